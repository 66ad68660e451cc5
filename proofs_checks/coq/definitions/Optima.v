(* Where a facility stands in some optimum. *)

From Coq Require Import List QArith Reals.
From Exactloc Require Import Terms Model.
Local Open Scope R_scope.

Definition optimal (P : problem) (X : placement) : Prop :=
  feasible P X /\ exists c, cost P X c /\ forall Y d, feasible P Y -> cost P Y d -> c <= d.

(* The optimal locations of each facility are the hull of its outline, no more and no less. *)
Definition optimal_regions (P : problem) (outlines : list (list point)) : Prop :=
  length outlines = length (sites P) /\
  forall i B, nth_error outlines (N.to_nat i) = Some B ->
    forall x, hull B x <-> exists X, optimal P X /\ X i = x.

(* Every optimum has each facility at its stated location. *)
Definition only_optimum (P : problem) (locations : list point) : Prop :=
  forall X, optimal P X -> forall i, (N.to_nat i < length (sites P))%nat ->
    X i = placed_at locations i.
