(* The rule of the Euclidean norm. It compares squares, and the hint is a length times grid. *)

From Coq Require Import Bool List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Model Curved Gauge Rationals Norms.
Local Open Scope R_scope.

Definition square_test : length_test := fun _ z m => qle 0 m && qle (qdot z z) (m * m).

Lemma square_test_sound h z m : square_test h z m = true -> sqrt (dot (real z) (real z)) <= Q2R m.
Proof.
  intros [Sign%real_le Square%real_le]%andb_prop. rewrite real_zero in Sign.
  rewrite real_dot, Q2R_mult in Square. rewrite <- (sqrt_square _ Sign). now apply sqrt_le_1_alt.
Qed.

Lemma euclidean_tests : true = true ->
  tests_hold euclidean (fun z => sqrt (dot z z)) square_test square_test.
Proof.
  split; [easy | intros; apply sqrt_pos | exact square_test_sound |].
  intros h q m z Test%square_test_sound.
  eapply Rle_trans; [apply sqrt_cauchy |]. apply Rmult_le_compat_r; [apply sqrt_pos | exact Test].
Qed.

Definition euclidean_rule (grid : positive) : rule :=
  Rule euclidean _ true (fun h _ => hd 0%Z h # grid) square_test square_test euclidean_tests.
