(* The rule of an lp norm. Whole powers are compared, first on their leading bits alone. *)

From Coq Require Import Bool Lia List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Model Curved Gauge Rationals Norms Powers.
Import ListNotations.
Local Open Scope lazy_bool_scope.
Local Open Scope Z_scope.

(* Multiplication that skips trailing zeros. *)
Fixpoint shifted_mul (x y : positive) : positive :=
  match y with xO half => xO (shifted_mul x half) | _ => Pos.mul x y end.
Definition times (x y : Z) : Z :=
  match x, y with Zpos a, Zpos b => Zpos (shifted_mul a b) | _, _ => x * y end.

Definition keep_bits (bits n : Z) : Z :=
  let dropped := Z.max 0 (Z.log2 (Z.abs n) - bits) in Z.shiftl (Z.shiftr n dropped) dropped.

Fixpoint raised (round : Z -> Z) (x : Z) (n : positive) : Z :=
  match n with
  | xH => x
  | xO half => let y := raised round x half in round (times y y)
  | xI half => let y := raised round x half in round (times x (round (times y y)))
  end.

(* A test gets a power that is rounded up and one that is rounded down. If it fails, exact ones. *)
Definition decide (bits : Z) (test : (Z -> positive -> Z) -> (Z -> positive -> Z) -> bool) : bool :=
  test (raised (fun n => - keep_bits bits (- n))) (raised (keep_bits bits)) |||
  test (raised (fun n => n)) (raised (fun n => n)).

(* u ^ a <= v ^ b. *)
Definition powers_ordered (u : Q) (a : positive) (v : Q) (b : positive) : bool :=
  let (un, ud) := Qred u in let (vn, vd) := Qred v in
  (0 <=? un) && (0 <=? vn) &&&
  decide (Z.log2 (Zpos (Pos.max ud vd)) + 64) (fun above below =>
    times (above un a) (above (Zpos vd) b) <=? times (below vn b) (below (Zpos ud) a)).

(* |x| ^ n + |y| ^ n <= m ^ n. *)
Definition whole_test (n : positive) (z : point) (m : Q) : bool :=
  let (x, y) := z in
  let cleared a b c := Z.abs (Qnum a) * Zpos (Qden b) * Zpos (Qden c) in
  qle 0 m &&&
  decide (Z.log2 (cleared m x y) + 64) (fun above below =>
    above (cleared x y m) n + above (cleared y m x) n <=? below (cleared m x y) n).

Local Open Scope Q_scope.

Definition magnitude (a : Q) : Q := Z.abs (Qnum a) # Qden a.
Definition by_size (z : point) : point :=
  let (x, y) := (magnitude (fst z), magnitude (snd z)) in if qle y x then (x, y) else (y, x).

(* For x >= y >= 0 the length is x * (1 + (y/x)^p)^(1/p). The hint has y/x, its power and the
   root, each rounded up and times grid. *)
Definition lp_rounded (grid : positive) (h : hint) (z : point) : Q :=
  match h with [_; _; r] => fst (by_size z) * (r # grid) | _ => fst (by_size z) end.

Definition rounded_test (a b grid : positive) : length_test := fun h z m =>
  let (x, y) := by_size z in
  qle (lp_rounded grid h z) m &&&
  match h with
  | [t; s; r] =>
      qle y (x * (t # grid)) && powers_ordered (t # grid) a (s # grid) b &&
      powers_ordered (1 + (s # grid)) b (r # grid) a
  | _ => qle y 0
  end.

Definition lp_test (a b grid : positive) : length_test := fun h z m =>
  rounded_test a b grid h z m ||| ((b =? 1)%positive &&& whole_test a z m).

Local Open Scope Z_scope.

Lemma times_sound x y : times x y = x * y.
Proof.
  destruct x as [| a |], y as [| b |]; try easy. cbn. f_equal.
  induction b as [| b IH |]; cbn [shifted_mul]; [easy | now rewrite IH, Pos.mul_xO_r | easy].
Qed.

Lemma keep_bits_sound bits n : keep_bits bits n <= n /\ (0 <= n -> 0 <= keep_bits bits n).
Proof.
  unfold keep_bits. rewrite Z.shiftl_mul_pow2, Z.shiftr_div_pow2 by apply Z.le_max_l.
  assert (H : 0 < 2 ^ Z.max 0 (Z.log2 (Z.abs n) - bits)) by (apply Z.pow_pos_nonneg; lia).
  revert H. generalize (2 ^ Z.max 0 (Z.log2 (Z.abs n) - bits)). intros d Hd.
  pose proof (Z.mul_div_le n d Hd). split; [lia |]. intros Hn.
  apply Z.mul_nonneg_nonneg; [now apply Z.div_pos | lia].
Qed.

Lemma raised_grows small large x n : 0 <= x ->
  (forall a b, 0 <= a <= b -> 0 <= small a <= large b) -> 0 <= raised small x n <= raised large x n.
Proof.
  intros Hx Round.
  assert (Times : forall a b c d, 0 <= a <= b -> 0 <= c <= d -> 0 <= times a c <= times b d)
    by (intros; rewrite !times_sound; nia).
  assert (0 <= x <= x) by lia. induction n; cbn [raised]; auto.
Qed.

Lemma raised_exact x n : raised (fun n => n) x n = x ^ Zpos n.
Proof.
  induction n as [n IH | n IH |]; cbn [raised]; rewrite ?times_sound, ?IH.
  - rewrite Pos2Z.inj_xI, Z.pow_add_r, Z.pow_twice_r by easy. ring.
  - now rewrite Pos2Z.inj_xO, Z.pow_twice_r.
  - ring.
Qed.

Lemma decide_sound bits test : decide bits test = true ->
  exists above below, test above below = true /\
    forall x n, 0 <= x -> 0 <= below x n <= x ^ Zpos n /\ x ^ Zpos n <= above x n.
Proof.
  intros [H | H]%orb_prop; do 2 eexists; (split; [exact H |]); intros x n Hx;
    rewrite <- raised_exact; split; apply raised_grows; auto; intros a b Hab.
  - pose proof (keep_bits_sound bits a). lia.
  - pose proof (keep_bits_sound bits (- b)). lia.
Qed.

Local Open Scope R_scope.

Lemma real_pow x n : (0 <= x)%Z -> IZR (x ^ Zpos n) = power (IZR x) (IZR (Zpos n)).
Proof. intros H%IZR_le. now rewrite power_whole, pow_IZR, positive_nat_Z. Qed.

Lemma positive_real n : 0 < IZR (Zpos n).
Proof. now apply IZR_lt. Qed.

Lemma real_cleared n d : Q2R (n # d) * IZR (Zpos d) = IZR n.
Proof. unfold Q2R. cbn [Qnum Qden]. field. apply Rgt_not_eq, positive_real. Qed.

Lemma powers_ordered_sound u a v b : powers_ordered u a v b = true ->
  0 <= Q2R u /\ 0 <= Q2R v /\ power (Q2R u) (Q2R (Zpos a # b)) <= Q2R v.
Proof.
  unfold powers_ordered. rewrite <- (real_reduced u), <- (real_reduced v).
  destruct (Qred u) as [un ud], (Qred v) as [vn vd].
  intros [[Un%Z.leb_le Vn%Z.leb_le]%andb_prop Test%decide_sound]%andb_prop.
  destruct Test as (above & below & Test%Z.leb_le & Round). rewrite !times_sound in Test.
  assert (Exact : (un ^ Zpos a * Zpos vd ^ Zpos b <= vn ^ Zpos b * Zpos ud ^ Zpos a)%Z).
  { destruct (Round un a Un), (Round vn b Vn), (Round (Zpos ud) a), (Round (Zpos vd) b); try easy.
    eapply Z.le_trans; [| eapply Z.le_trans; [exact Test |]]; apply Z.mul_le_mono_nonneg; lia. }
  assert (Sign : forall n d, (0 <= n)%Z -> 0 <= Q2R (n # d)).
  { intros n d H%IZR_le. rewrite <- (real_cleared n d) in H. pose proof (positive_real d). nra. }
  apply IZR_le in Exact. rewrite !mult_IZR, !real_pow in Exact by easy.
  rewrite <- (real_cleared un ud), <- (real_cleared vn vd), !power_mult in Exact
    by auto using Rlt_le, positive_real.
  repeat split; auto. unfold Q2R at 2. cbn [Qnum Qden]. rewrite <- power_power by auto.
  apply root_below; auto using positive_real, power_sign.
  apply (Rmult_le_reg_r
    (power (IZR (Zpos ud)) (IZR (Zpos a)) * power (IZR (Zpos vd)) (IZR (Zpos b))));
    [apply Rmult_lt_0_compat; apply power_positive, positive_real | lra].
Qed.

Lemma real_magnitude a : Q2R (magnitude a) = Rabs (Q2R a).
Proof.
  unfold Q2R, magnitude. cbn [Qnum Qden]. rewrite abs_IZR, Rabs_mult, (Rabs_pos_eq (/ _)); [easy |].
  left. apply Rinv_0_lt_compat, positive_real.
Qed.

Lemma whole_test_sound n z m : whole_test n z m = true -> lp_size (IZR (Zpos n)) (real z) <= Q2R m.
Proof.
  destruct z as [x y]. intros [Sign%real_le Test%decide_sound]%andb_prop. rewrite real_zero in Sign.
  destruct Test as (above & below & Test%Z.leb_le & Round).
  set (d a := IZR (Zpos (Qden a))).
  set (cleared a b c := (Z.abs (Qnum a) * Zpos (Qden b) * Zpos (Qden c))%Z).
  assert (Whole : forall a b c, (0 <= cleared a b c)%Z) by (intros; unfold cleared; lia).
  assert (Exact : (cleared x y m ^ Zpos n + cleared y m x ^ Zpos n <= cleared m x y ^ Zpos n)%Z).
  { eapply Z.le_trans; [| eapply Z.le_trans; [exact Test |]]; [apply Z.add_le_mono |];
      apply Round, Whole. }
  assert (Real : forall a b c, IZR (cleared a b c) = Rabs (Q2R a) * (d a * d b * d c)).
  { intros. unfold cleared.
    rewrite !mult_IZR, <- real_magnitude, <- (real_cleared (Z.abs _) (Qden a)).
    unfold d, magnitude. ring. }
  assert (Unit : 0 < d x * d y * d m) by (repeat apply Rmult_lt_0_compat; apply positive_real).
  apply IZR_le in Exact. rewrite plus_IZR, !real_pow, !Real in Exact by easy.
  replace (d y * d m * d x) with (d x * d y * d m) in Exact by ring.
  replace (d m * d x * d y) with (d x * d y * d m) in Exact by ring.
  rewrite !(power_mult (Rabs _)), (Rabs_pos_eq (Q2R m)) in Exact by auto using Rabs_pos, Rlt_le.
  apply root_below; auto using positive_real, powers_sign. cbn [real fst snd].
  apply Rmult_le_reg_r with (1 := power_positive _ (IZR (Zpos n)) Unit). lra.
Qed.

Lemma by_size_sound p z : let (x, y) := by_size z in
  0 <= Q2R x /\ 0 <= Q2R y /\ lp_size p (real z) = power (power (Q2R x) p + power (Q2R y) p) (/ p).
Proof.
  unfold by_size. destruct (qle _ _); rewrite !real_magnitude; [| rewrite Rplus_comm];
    auto using Rabs_pos.
Qed.

Lemma exponent_positive a b : 0 < Q2R (Zpos a # b).
Proof. now apply real_positive. Qed.

Lemma rounded_test_sound a b grid h z m : rounded_test a b grid h z m = true ->
  lp_size (Q2R (Zpos a # b)) (real z) <= Q2R m.
Proof.
  unfold rounded_test, lp_rounded. pose proof (exponent_positive a b) as Hp.
  pose proof (by_size_sound (Q2R (Zpos a # b)) z) as Size. destruct (by_size z) as [x y].
  destruct Size as (Hx & Hy & ->). intros [Most%real_le Test]%andb_prop.
  apply Rle_trans with (2 := Most). clear Most. cbn [fst]. set (p := Q2R (Zpos a # b)) in *.
  assert (Axis : qle y 0 = true -> power (power (Q2R x) p + power (Q2R y) p) (/ p) <= Q2R x).
  { intros Zero%real_le. rewrite real_zero in Zero. replace (Q2R y) with 0 by lra.
    apply root_below; auto using powers_sign. rewrite power_zero. lra. }
  destruct h as [| t [| s [| r []]]]; auto. clear Axis.
  apply andb_prop in Test as [[Ratio%real_le Inner]%andb_prop Outer].
  apply powers_ordered_sound in Inner as (Ht & Hs & Inner), Outer as (Hu & Hr & Outer).
  rewrite Q2R_mult in *. rewrite Q2R_plus, real_one in Hu, Outer. fold p in Inner.
  apply root_below; auto using powers_sign, Rmult_le_pos.
  pose proof (power_grows _ _ p Hp (conj Hy Ratio)) as Small.
  pose proof (power_grows _ _ p Hp (conj (power_sign _ _) Outer)) as Large.
  rewrite power_undone in Large;
    [| easy | unfold p, Q2R; cbn [Qnum Qden]; field; split; apply Rgt_not_eq, positive_real].
  rewrite power_mult in * by easy. pose proof (power_sign (Q2R x) p) as Sign.
  apply Rmult_le_compat_l with (1 := Sign) in Inner.
  apply Rmult_le_compat_l with (1 := Sign) in Large.
  lra.
Qed.

Lemma lp_test_sound a b grid h z m : lp_test a b grid h z m = true ->
  lp_size (Q2R (Zpos a # b)) (real z) <= Q2R m.
Proof.
  intros [H%rounded_test_sound | [->%Pos.eqb_eq H%whole_test_sound]%andb_prop]%orb_prop; [easy |].
  now rewrite <- (real_cleared (Zpos a) 1), Rmult_1_r in H.
Qed.

(* The polar of l(a/b) is l(a/(a - b)). *)
Lemma lp_tests a b grid : (b <? a)%positive = true ->
  tests_hold (lp (Zpos a # b)) (lp_size (Q2R (Zpos a # b))) (lp_test a b grid)
    (lp_test a (a - b) grid).
Proof.
  intros Above%Pos.ltb_lt. split; [easy | intros; apply power_sign | apply lp_test_sound |].
  intros h q m z Test%lp_test_sound.
  eapply Rle_trans; [| apply Rmult_le_compat_r; [apply power_sign | exact Test]].
  apply hoelder; try apply exponent_positive. pose proof (positive_real (a - b)) as Gap.
  unfold Q2R. cbn [Qnum Qden]. rewrite Pos2Z.inj_sub, minus_IZR in * by easy.
  pose proof (positive_real b). field. lra.
Qed.

Definition lp_rule (a b grid : positive) : rule :=
  Rule _ _ (b <? a)%positive (lp_rounded grid) _ _ (lp_tests a b grid).
