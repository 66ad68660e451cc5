(* The general problem: any norms, ranked costs, regions, limits and forbidden polygons. *)

From Coq Require Import List Permutation QArith Reals Sorted.
From Exactloc Require Import Terms.
Import ListNotations.
Local Open Scope R_scope.

(* Under the norm n, the length of z is g if n z g holds. For a polygon B, n is gauge B. *)
Definition norm : Type := vector -> R -> Prop.

(* Costs are added, or put in falling order and weighted by the list first, and then by rest. *)
Inductive objective : Type := Sum | Ranked (first : list Q) (rest : Q).

(* Where one facility may stand. Each shape is the hull of its corners. *)
Record site : Type := Site { region : option (list point); obstacles : list (list point) }.

(* Each group of terms has its own objective. A limit is written as a term, and asks that the
   term's length be at most its weight. *)
Record problem : Type :=
  { norms : list norm; groups : list (objective * list term); sites : list site;
    limits : list term }.

Definition length_of (P : problem) (X : placement) (t : term) (g : R) : Prop :=
  nth (N.to_nat (norm_number t)) (norms P) (fun _ _ => False) (offset X t) g.

Definition term_cost (P : problem) (X : placement) (t : term) (c : R) : Prop :=
  exists g, length_of P X t g /\ c = Q2R (weight t) * g.

Definition add_up (costs : list R) : R := fold_right Rplus 0 costs.

Fixpoint weighted (first : list Q) (rest : Q) (costs : list R) : R :=
  match costs with
  | [] => 0
  | c :: later => Q2R (hd rest first) * c + weighted (tl first) rest later
  end.

Definition combined (o : objective) (costs : list R) (c : R) : Prop :=
  match o with
  | Sum => c = add_up costs
  | Ranked first rest =>
      exists sorted, Permutation costs sorted /\ Sorted Rge sorted /\ c = weighted first rest sorted
  end.

Definition group_cost (P : problem) (X : placement) (group : objective * list term) (c : R) :=
  exists costs, Forall2 (term_cost P X) (snd group) costs /\ combined (fst group) costs c.

(* The cost of X is c: the sum over the groups. *)
Definition cost (P : problem) (X : placement) (c : R) : Prop :=
  exists parts, Forall2 (group_cost P X) (groups P) parts /\ c = add_up parts.

(* The polygon holds a square round x. So its boundary is not part of its interior. *)
Definition interior_of (B : list point) (x : vector) : Prop :=
  exists r, 0 < r /\ forall s t, - r <= s <= r -> - r <= t <= r -> hull B (add x (s, t)).

Definition site_of (P : problem) (i : N) : site := nth (N.to_nat i) (sites P) (Site None []).

Definition allowed (s : site) (x : vector) : Prop :=
  (forall B, region s = Some B -> hull B x) /\ (forall B, In B (obstacles s) -> ~ interior_of B x).

Definition feasible (P : problem) (X : placement) : Prop :=
  (forall i, allowed (site_of P i) (X i)) /\
  (forall t, In t (limits P) -> exists g, length_of P X t g /\ g <= Q2R (weight t)).
