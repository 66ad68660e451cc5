(* The Euclidean norm and the lp norms, by the standard library's real sqrt and Rpower. *)

From Coq Require Import QArith Reals.
From Exactloc Require Import Terms Model.
Local Open Scope R_scope.

Definition euclidean : norm := fun z g => g = sqrt (fst z * fst z + snd z * snd z).

(* x to the power p, for x >= 0. Rpower x p is exp (p * ln x), which is only right for x > 0. *)
Definition power (x p : R) : R := if Rlt_dec 0 x then Rpower x p else 0.

Definition lp (p : Q) : norm :=
  fun z g => g = power (power (Rabs (fst z)) (Q2R p) + power (Rabs (snd z)) (Q2R p)) (/ Q2R p).
