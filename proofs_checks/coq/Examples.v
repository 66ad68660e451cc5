(* Evidence that Problem.v says what it means: its gauge is the familiar one on familiar balls,
   and the condition on zero weights is needed. Exported proofs do not include this file. *)

From Coq Require Import List Lra QArith Reals.
From Exactloc Require Import Terms Problem Gauge Checker.
Import ListNotations.
Local Open Scope R_scope.

Definition diamond : list point := [(1, 0); (0, 1); (-1, 0); (0, -1)]%Q.
Definition square : list point := [(1, 1); (-1, 1); (-1, -1); (1, -1)]%Q.
Definition triangle : list point := [(1, 0); (0, 1); (-1, -1)]%Q.

Ltac arithmetic := unfold real, Q2R; coordinates; cbn; lra.

(* Prove a gauge's value from a polar vertex p and the two vertices of its edge. *)
Ltac on_edge p a b :=
  match goal with |- gauge ?B ?z ?g =>
    refine (eq_ind (dot p z) (gauge B z) _ g _); [apply spanned_gauge | arithmetic];
    [ intros ? Hb; repeat (destruct Hb as [<- | Hb]; [arithmetic |]); destruct Hb
    | apply (spanned_between B p z a b); solve [cbn; auto | arithmetic] ]
  end.

Theorem diamond_gives_l1 x y : gauge diamond (x, y) (Rabs x + Rabs y).
Proof.
  unfold Rabs. destruct (Rcase_abs x), (Rcase_abs y).
  - on_edge (-1, -1) (-1, 0)%Q (0, -1)%Q.
  - on_edge (-1, 1) (0, 1)%Q (-1, 0)%Q.
  - on_edge (1, -1) (0, -1)%Q (1, 0)%Q.
  - on_edge (1, 1) (1, 0)%Q (0, 1)%Q.
Qed.

Theorem square_gives_linf x y : gauge square (x, y) (Rmax (Rabs x) (Rabs y)).
Proof.
  unfold Rmax, Rabs. destruct (Rcase_abs x), (Rcase_abs y); destruct (Rle_dec _ _);
    first [ on_edge (1, 0) (1, -1)%Q (1, 1)%Q | on_edge (0, 1) (1, 1)%Q (-1, 1)%Q
          | on_edge (-1, 0) (-1, 1)%Q (-1, -1)%Q | on_edge (0, -1) (-1, -1)%Q (1, -1)%Q ].
Qed.

Theorem direction_matters : gauge triangle (1, 1) 2 /\ gauge triangle (-1, -1) 1.
Proof.
  split; [on_edge (1, 1) (1, 0)%Q (0, 1)%Q | on_edge (-2, 1) (0, 1)%Q (-1, -1)%Q].
Qed.

(* The optimum (0, 0) lies outside the cone of the second demand, whose weight is 0. *)
Definition idle : problem :=
  {| facilities := 1; balls := [diamond]; terms := [Demand 0 0 0 1 0; Demand 0 5 0 0 0] |}.

Theorem zero_weight_imposes_no_cone :
  check idle 0 [(0, 0)%Q] [(0, 0); (0, 0)]%Q = true /\
  ~ normal_cone diamond (real (0, 0)%Q) (offset (placed_at [(0, 0)%Q]) (Demand 0 5 0 0 0)).
Proof.
  split; [now vm_compute |]. intros Cone.
  assert (Polar : polar diamond (-1, 0))
    by (intros ? Hb; repeat (destruct Hb as [<- | Hb]; [arithmetic |]); destruct Hb).
  generalize (Cone _ Polar). unfold offset, placed_at. cbn [N.to_nat nth]. arithmetic.
Qed.
