(* A sum of terms under polygonal gauges: its cost, and the cone conditions. *)

From Coq Require Import List QArith Reals.
From Exactloc Require Import Terms.
Import ListNotations.
Local Open Scope R_scope.

Record problem : Type := { facilities : N; balls : list (list point); terms : list term }.

Definition ball (P : problem) (t : term) : list point :=
  nth (N.to_nat (norm_number t)) (balls P) [].

(* The cost of X is c: the sum over all terms of weight times gauge [equation (1)]. *)
Inductive sum_of_terms (P : problem) (X : placement) : list term -> R -> Prop :=
| no_term : sum_of_terms P X [] 0
| next_term t rest g c : gauge (ball P t) (offset X t) g -> sum_of_terms P X rest c ->
    sum_of_terms P X (t :: rest) (Q2R (weight t) * g + c).

Definition cost (P : problem) (X : placement) (c : R) : Prop := sum_of_terms P X (terms P) c.

(* z lies in the normal cone of the polar ball at p [Definition 2.3]. *)
Definition normal_cone (B : list point) (p z : vector) : Prop :=
  forall q, polar B q -> dot (sub q p) z <= 0.

(* The cone conditions [(6) and (7)], for a flow that lists one p per term.
   A term of weight 0 imposes none. *)
Definition cone_conditions (P : problem) (flow : list point) (X : placement) : Prop :=
  Forall2 (fun t p => 0 < Q2R (weight t) -> normal_cone (ball P t) (real p) (offset X t))
    (terms P) flow.
