(* Real powers of numbers that are not negative, and Hoelder's inequality in the plane. *)

From Coq Require Import Lra QArith Reals.
From Exactloc Require Import Terms Model Curved Gauge.
Local Open Scope R_scope.

Lemma power_zero p : power 0 p = 0.
Proof. unfold power. destruct (Rlt_dec 0 0); lra. Qed.

Lemma power_exp x p : 0 < x -> power x p = Rpower x p.
Proof. unfold power. now destruct (Rlt_dec 0 x). Qed.

Lemma power_positive x p : 0 < x -> 0 < power x p.
Proof. intros H. rewrite power_exp by easy. apply exp_pos. Qed.

Lemma power_sign x p : 0 <= power x p.
Proof. unfold power. destruct (Rlt_dec 0 x); [left; apply exp_pos | lra]. Qed.

Lemma power_mult x y p : 0 <= x -> 0 <= y -> power (x * y) p = power x p * power y p.
Proof.
  intros [Hx | <-] [Hy | <-]; rewrite ?Rmult_0_l, ?Rmult_0_r, ?power_zero; try ring.
  rewrite !power_exp by nra. now rewrite Rpower_mult_distr.
Qed.

Lemma power_power x p q : 0 <= x -> power (power x p) q = power x (p * q).
Proof.
  intros [Hx | <-]; [| now rewrite !power_zero].
  rewrite power_exp by now apply power_positive. now rewrite !power_exp, Rpower_mult.
Qed.

Lemma power_whole x n : 0 <= x -> power x (IZR (Zpos n)) = x ^ Pos.to_nat n.
Proof.
  intros [Hx | <-]; [| now rewrite power_zero, pow_i by apply Pos2Nat.is_pos].
  now rewrite power_exp, <- Rpower_pow, INR_IZR_INZ, positive_nat_Z.
Qed.

Lemma power_undone x p q : 0 <= x -> p * q = 1 -> power (power x p) q = x.
Proof. intros Hx One. rewrite power_power, One, power_whole by easy. apply pow_1. Qed.

Lemma power_grows x y p : 0 < p -> 0 <= x <= y -> power x p <= power y p.
Proof.
  intros Hp [[Hx | <-] Hy]; [| rewrite power_zero; apply power_sign].
  rewrite !power_exp by lra. apply Rle_Rpower_l; lra.
Qed.

Lemma root_below x y p : 0 < p -> 0 <= x -> 0 <= y -> x <= power y p -> power x (/ p) <= y.
Proof.
  intros Hp Hx Hy H. rewrite <- (power_undone y p (/ p)) by (easy || apply Rinv_r; lra).
  apply power_grows; auto using Rinv_0_lt_compat.
Qed.

Definition lp_size (p : R) (z : vector) : R :=
  power (power (Rabs (fst z)) p + power (Rabs (snd z)) p) (/ p).

Lemma powers_sign x y p : 0 <= power x p + power y p.
Proof. apply Rplus_le_le_0_compat; apply power_sign. Qed.

(* Young's inequality, since exp lies above its tangents. *)
Lemma young u v p q : 0 <= u -> 0 <= v -> 0 < p -> 0 < q -> / p + / q = 1 ->
  u * v <= / p * power u p + / q * power v q.
Proof.
  intros Hu Hv Hp Hq One. pose proof (Rinv_0_lt_compat _ Hp). pose proof (Rinv_0_lt_compat _ Hq).
  pose proof (power_sign u p). pose proof (power_sign v q).
  destruct Hu as [Hu | <-]; [| nra]. destruct Hv as [Hv | <-]; [| nra].
  assert (Tangent : forall x, u * v * (1 + (x - (ln u + ln v))) <= exp x).
  { intros x. replace x with (ln u + ln v + (x - (ln u + ln v))) at 2 by ring.
    rewrite exp_plus, (exp_plus (ln u)), !exp_ln by easy.
    apply Rmult_le_compat_l; [nra | apply exp_ineq1_le]. }
  rewrite !power_exp by easy.
  eapply Rle_trans; [| apply Rplus_le_compat; (apply Rmult_le_compat_l; [lra | apply Tangent])].
  right. transitivity (u * v * ((/ p + / q) * (1 - (ln u + ln v)) + ln u + ln v));
    [rewrite One; ring | field; lra].
Qed.

Lemma on_sphere p z : 0 < p -> exists u v, 0 <= u /\ 0 <= v /\ power u p + power v p <= 1 /\
  Rabs (fst z) = lp_size p z * u /\ Rabs (snd z) = lp_size p z * v.
Proof.
  intros Hp. pose proof (Rabs_pos (fst z)) as Hx. pose proof (Rabs_pos (snd z)) as Hy.
  assert (Whole : power (lp_size p z) p = power (Rabs (fst z)) p + power (Rabs (snd z)) p)
    by (apply power_undone; [apply powers_sign | apply Rinv_l; lra]).
  assert (Sign : 0 <= lp_size p z) by apply power_sign.
  revert Hx Hy Whole Sign. generalize (lp_size p z) (Rabs (fst z)) (Rabs (snd z)).
  intros g x y Hx Hy Whole [Hg | <-].
  - pose proof (Rinv_0_lt_compat _ Hg). exists (x * / g), (y * / g).
    repeat split; try (field; lra); try nra.
    rewrite !power_mult, <- Rmult_plus_distr_r, <- Whole, <- power_mult, Rinv_r by lra.
    rewrite power_exp by lra. unfold Rpower. rewrite ln_1, Rmult_0_r, exp_0. lra.
  - exists 0, 0. rewrite power_zero in *. pose proof (power_sign x p). pose proof (power_sign y p).
    destruct Hx as [Hx%(power_positive _ p) |], Hy as [Hy%(power_positive _ p) |]; lra.
Qed.

Theorem hoelder p q f z : 0 < p -> 0 < q -> / p + / q = 1 -> dot f z <= lp_size q f * lp_size p z.
Proof.
  intros Hp Hq One. destruct (on_sphere p z Hp) as (x & y & Hx & Hy & Z & Zx & Zy).
  destruct (on_sphere q f Hq) as (u & v & Hu & Hv & F & Fx & Fy).
  pose proof (young x u p q Hx Hu Hp Hq One) as Yx.
  pose proof (young y v p q Hy Hv Hp Hq One) as Yy.
  apply (Rmult_le_compat_l (/ p)) in Z; [| left; now apply Rinv_0_lt_compat].
  apply (Rmult_le_compat_l (/ q)) in F; [| left; now apply Rinv_0_lt_compat].
  assert (Unit : x * u + y * v <= 1) by lra.
  apply (Rmult_le_compat_l (lp_size q f * lp_size p z)) in Unit;
    [| apply Rmult_le_pos; apply power_sign].
  pose proof (Rle_abs (fst f * fst z)) as Ax. pose proof (Rle_abs (snd f * snd z)) as Ay.
  rewrite Rabs_mult in Ax, Ay. rewrite Zx, Fx in Ax. rewrite Zy, Fy in Ay. unfold dot. lra.
Qed.
