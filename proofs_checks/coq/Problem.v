(* The location problem and its cost. These definitions are all that the final theorem uses.
   Numbers in brackets refer to A. Maier, A new solution approach for solving the 2-facility
   location problem in the plane with block norms, University of Kaiserslautern, 2015. *)

From Coq Require Import List QArith Reals.
Import ListNotations.
Local Open Scope R_scope.

(* The data are rational, and a # b is the fraction a/b. Locations range over the real plane. *)
Definition point : Type := Q * Q.
Definition vector : Type := R * R.
Definition real (p : point) : vector := (Q2R (fst p), Q2R (snd p)).

Definition add (u v : vector) : vector := (fst u + fst v, snd u + snd v).
Definition sub (u v : vector) : vector := (fst u - fst v, snd u - snd v).
Definition scale (t : R) (v : vector) : vector := (t * fst v, t * snd v).
Definition dot (u v : vector) : R := fst u * fst v + snd u * snd v.

(* The unit ball: the least convex set that holds the vertices B. It need not be symmetric. *)
Inductive unit_ball (B : list point) : vector -> Prop :=
| vertex b : In b B -> unit_ball B (real b)
| between u v t : unit_ball B u -> unit_ball B v -> 0 <= t <= 1 ->
    unit_ball B (add (scale t u) (scale (1 - t) v)).

(* mu >= 0, and z lies in mu times the unit ball. *)
Definition within (B : list point) (z : vector) (mu : R) : Prop :=
  0 <= mu /\ exists u, unit_ball B u /\ z = scale mu u.

(* The gauge of z is g: the infimum of those mu [Definition 2.1, equation (2)]. *)
Definition gauge (B : list point) (z : vector) (g : R) : Prop :=
  (forall mu, within B z mu -> g <= mu) /\
  (forall bound, (forall mu, within B z mu -> bound <= mu) -> bound <= g).

(* Facilities and balls are numbered from 0. Under the gauge of ball k,
   Demand i x y w k  costs  w * gauge (X i - (x, y)),  and
   Link i j w k      costs  w * gauge (X i - X j). *)
Inductive term : Type :=
| Demand (i : N) (x y w : Q) (k : N)
| Link (i j : N) (w : Q) (k : N).

Record problem : Type := { facilities : N; balls : list (list point); terms : list term }.

Definition weight (t : term) : Q := match t with Demand _ _ _ w _ | Link _ _ w _ => w end.
Definition ball_number (t : term) : N := match t with Demand _ _ _ _ k | Link _ _ _ k => k end.
Definition ball (P : problem) (t : term) : list point :=
  nth (N.to_nat (ball_number t)) (balls P) [].

(* A placement X puts facility i at X i. *)
Definition placement : Type := N -> vector.
Definition placed_at (locations : list point) : placement :=
  fun i => real (nth (N.to_nat i) locations (0, 0)%Q).

Definition offset (X : placement) (t : term) : vector :=
  match t with
  | Demand i x y _ _ => sub (X i) (real (x, y))
  | Link i j _ _ => sub (X i) (X j)
  end.

(* The cost of X is c: the sum over all terms of weight times gauge [equation (1)]. *)
Inductive sum_of_terms (P : problem) (X : placement) : list term -> R -> Prop :=
| no_term : sum_of_terms P X [] 0
| next_term t rest g c : gauge (ball P t) (offset X t) g -> sum_of_terms P X rest c ->
    sum_of_terms P X (t :: rest) (Q2R (weight t) * g + c).

Definition cost (P : problem) (X : placement) (c : R) : Prop := sum_of_terms P X (terms P) c.

(* q lies in the polar ball [Definition 2.2], and z in its normal cone at p [Definition 2.3]. *)
Definition polar (B : list point) (q : vector) : Prop := forall b, In b B -> dot q (real b) <= 1.
Definition normal_cone (B : list point) (p z : vector) : Prop :=
  forall q, polar B q -> dot (sub q p) z <= 0.

(* The cone conditions [(6) and (7)], for a flow that lists one p per term.
   A term of weight 0 imposes none. *)
Definition cone_conditions (P : problem) (flow : list point) (X : placement) : Prop :=
  Forall2 (fun t p => 0 < Q2R (weight t) -> normal_cone (ball P t) (real p) (offset X t))
    (terms P) flow.
