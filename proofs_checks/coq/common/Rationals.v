(* Arithmetic over Q for the checkers, and what it means over the reals. Q multiplies bit by bit
   and never reduces a fraction, so these functions keep a denominator that is shared. *)

From Coq Require Import Bool Lia List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Gauge.
Import ListNotations.
Local Open Scope Q_scope.

Definition qadd (a b : Q) : Q :=
  if (Qden a =? Qden b)%positive then (Qnum a + Qnum b) # Qden a else a + b.
Definition reduced_sum (a b : Q) : Q :=
  if (Qden a =? Qden b)%positive then qadd a b else Qred (a + b).

Definition is_positive (a : Q) : bool := (0 <? Qnum a)%Z.
Definition is_negative (a : Q) : bool := (Qnum a <? 0)%Z.
Definition qle (a b : Q) : bool := negb (is_negative (qadd b (- a))).

Definition qdot (u v : point) : Q := qadd (fst u * fst v) (snd u * snd v).
Definition qcross (u v : point) : Q := qadd (fst u * snd v) (- (snd u * fst v)).
Definition qsub (u v : point) : point := (qadd (fst u) (- fst v), qadd (snd u) (- snd v)).
Definition qscale (t : Q) (v : point) : point := (t * fst v, t * snd v).
Definition is_origin (v : point) : bool := Qeq_bool (fst v) 0 && Qeq_bool (snd v) 0.

(* The same point, with one denominator for both coordinates. *)
Definition expand (k : positive) (a : Q) : Q := (Qnum a * Zpos k) # (Qden a * k).
Definition common (p : point) : point :=
  let ratio := Qred (Zpos (Qden (fst p)) # Qden (snd p)) in
  (expand (Qden ratio) (fst p), expand (Z.to_pos (Qnum ratio)) (snd p)).

(* A sum is taken as a tree. A running sum over many denominators would carry its largest numbers
   through every step. *)
Fixpoint add_pairs (values : list Q) : list Q :=
  match values with a :: b :: rest => reduced_sum a b :: add_pairs rest | _ => values end.
Definition total (values : list Q) : Q := fold_right qadd 0 (Nat.iter 30 add_pairs values).

Definition qoffset (locations : list point) (t : term) : point :=
  let location i := nth (N.to_nat i) locations (0, 0) in
  match t with
  | Demand i x y _ _ => qsub (location i) (x, y)
  | Link i j _ _ => qsub (location i) (location j)
  end.

Definition ends_below (count : N) (t : term) : bool :=
  match t with
  | Demand i _ _ _ _ => (i <? count)%N
  | Link i j _ _ => (i <? count)%N && (j <? count)%N
  end.

Local Open Scope R_scope.

Fixpoint sum {A} (f : A -> R) (items : list A) : R :=
  match items with [] => 0 | a :: rest => f a + sum f rest end.

Lemma sum_ext {A} (f g : A -> R) items : (forall a, In a items -> f a = g a) ->
  sum f items = sum g items.
Proof. induction items; cbn; intros H; [easy |]. rewrite H, IHitems; auto. Qed.

Lemma sum_le {A} (f g : A -> R) items : (forall a, In a items -> f a <= g a) ->
  sum f items <= sum g items.
Proof. induction items; cbn; intros H; [apply Rle_refl | apply Rplus_le_compat; auto]. Qed.

Lemma sum_map {A B} (f : B -> R) (g : A -> B) items :
  sum f (map g items) = sum (fun a => f (g a)) items.
Proof. induction items; cbn; congruence. Qed.

Lemma sum_app {A} (f : A -> R) some more : sum f (some ++ more) = sum f some + sum f more.
Proof. induction some; cbn; lra. Qed.

Lemma real_zero : Q2R 0 = 0.
Proof. unfold Q2R. cbn. lra. Qed.

Lemma real_one : Q2R 1 = 1.
Proof. unfold Q2R. cbn. lra. Qed.

Lemma real_add a b : Q2R (qadd a b) = Q2R a + Q2R b.
Proof.
  unfold qadd. destruct (Pos.eqb_spec (Qden a) (Qden b)) as [Same |]; [| apply Q2R_plus].
  unfold Q2R. cbn [Qnum Qden]. rewrite plus_IZR, Same. ring.
Qed.

Lemma real_reduced a : Q2R (Qred a) = Q2R a.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Lemma real_reduced_sum a b : Q2R (reduced_sum a b) = Q2R a + Q2R b.
Proof.
  unfold reduced_sum. destruct (_ =? _)%positive; [apply real_add |].
  now rewrite real_reduced, Q2R_plus.
Qed.

Lemma real_dot u v : Q2R (qdot u v) = dot (real u) (real v).
Proof. unfold qdot. now rewrite real_add, !Q2R_mult. Qed.

Lemma real_cross u v : Q2R (qcross u v) = cross (real u) (real v).
Proof. unfold qcross. now rewrite real_add, Q2R_opp, !Q2R_mult. Qed.

Lemma real_sub u v : real (qsub u v) = sub (real u) (real v).
Proof. unfold qsub, real. cbn [fst snd]. now rewrite !real_add, !Q2R_opp. Qed.

Lemma real_scale t v : real (qscale t v) = scale (Q2R t) (real v).
Proof. unfold qscale, real. cbn [fst snd]. now rewrite !Q2R_mult. Qed.

Lemma real_common p : real (common p) = real p.
Proof.
  unfold common, real. cbn [fst snd]. f_equal; apply Qeq_eqR; unfold Qeq, expand;
    cbn [Qnum Qden]; rewrite Pos2Z.inj_mul; ring.
Qed.

Lemma real_offset locations t : real (qoffset locations t) = offset (placed_at locations) t.
Proof. destruct t; apply real_sub. Qed.

Lemma real_equal a b : Qeq_bool a b = true -> Q2R a = Q2R b.
Proof. intros H. now apply Qeq_eqR, Qeq_bool_eq. Qed.

Lemma real_origin v : is_origin v = true -> real v = (0, 0).
Proof.
  intros [Hx%real_equal Hy%real_equal]%andb_prop. unfold real. now rewrite Hx, Hy, real_zero.
Qed.

Lemma real_positive a : is_positive a = true <-> 0 < Q2R a.
Proof.
  unfold is_positive. rewrite <- real_zero, Z.ltb_lt. split.
  - intros H. apply Qlt_Rlt. unfold Qlt. cbn. lia.
  - intros H%Rlt_Qlt. unfold Qlt in H. cbn in H. lia.
Qed.

Lemma real_not_negative a : negb (is_negative a) = true <-> 0 <= Q2R a.
Proof.
  unfold is_negative. rewrite <- real_zero, negb_true_iff, Z.ltb_ge. split.
  - intros H. apply Qle_Rle. unfold Qle. cbn. lia.
  - intros H%Rle_Qle. unfold Qle in H. cbn in H. lia.
Qed.

Lemma real_le a b : qle a b = true <-> Q2R a <= Q2R b.
Proof. unfold qle. rewrite real_not_negative, real_add, Q2R_opp. lra. Qed.

Lemma real_add_pairs : forall values, sum Q2R (add_pairs values) = sum Q2R values.
Proof.
  fix IH 1. intros [| a [| b rest]]; [reflexivity | reflexivity |]. cbn [add_pairs sum].
  rewrite (IH rest), real_reduced_sum. ring.
Qed.

Lemma real_total values : Q2R (total values) = sum Q2R values.
Proof.
  unfold total. generalize 30%nat. intros n.
  transitivity (sum Q2R (Nat.iter n add_pairs values)).
  - induction (Nat.iter n add_pairs values) as [| a rest IH]; [apply real_zero |].
    cbn [fold_right sum]. now rewrite real_add, IH.
  - induction n as [| n IH]; [easy |]. rewrite <- IH. apply real_add_pairs.
Qed.
