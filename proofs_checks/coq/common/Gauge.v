(* The gauge of a polygon exists, is unique, and is the largest <q, z> over the polar ball. *)

From Coq Require Import List Lra QArith Reals.
From Exactloc Require Import Terms.
Import ListNotations.
Local Open Scope R_scope.

Definition cross (u v : vector) : R := fst u * snd v - snd u * fst v.

Ltac coordinates := unfold cross, dot, add, sub, scale in *; cbn [fst snd] in *.

Lemma square_positive p z : dot p z <> 0 -> 0 < dot z z.
Proof.
  destruct z as [x y]. coordinates. intros H. apply Rnot_le_lt. intros Small. apply H.
  replace x with 0 by nra. replace y with 0 by nra. ring.
Qed.

Lemma gauge_unique B z g h : gauge B z g -> gauge B z h -> g = h.
Proof. intros [G1 G2] [H1 H2]. apply Rle_antisym; auto. Qed.

Lemma hull_below B n m u : (forall b, In b B -> dot n (real b) <= m) -> hull B u -> dot n u <= m.
Proof.
  intros Corners. induction 1 as [b Hb | u v t _ Hu _ Hv Ht]; [auto |].
  replace (dot n _) with (t * dot n u + (1 - t) * dot n v) by (coordinates; ring).
  apply (Rmult_le_compat_l t) in Hu; [| lra]. apply (Rmult_le_compat_l (1 - t)) in Hv; lra.
Qed.

Lemma polar_bounds_within B q z mu : polar B q -> within B z mu -> dot q z <= mu.
Proof.
  intros Hq (Hmu & u & Hu & ->).
  pose proof (Rmult_le_compat_l mu _ _ Hmu (hull_below B q 1 u Hq Hu)). coordinates. lra.
Qed.

Lemma polar_bounds_gauge B q z g : polar B q -> gauge B z g -> dot q z <= g.
Proof. intros Hq [_ greatest]. apply greatest. intro. now apply polar_bounds_within. Qed.

(* z is a non-negative combination of two vertices, perhaps equal, at which <p, b> = 1. *)
Definition spanned (B : list point) (p z : vector) : Prop :=
  exists a b s t, In a B /\ In b B /\ dot p (real a) = 1 /\ dot p (real b) = 1 /\
    0 <= s /\ 0 <= t /\ z = add (scale s (real a)) (scale t (real b)).

Lemma spanned_within B p z : spanned B p z -> within B z (dot p z).
Proof.
  intros (a & b & s & t & Ha & Hb & Pa & Pb & Hs & Ht & ->).
  replace (dot p _) with (s * dot p (real a) + t * dot p (real b)) by (coordinates; ring).
  rewrite Pa, Pb, !Rmult_1_r. split; [lra |].
  destruct (Req_dec (s + t) 0) as [Zero | Positive].
  - exists (real a). split; [now constructor |].
    replace s with 0 by lra. replace t with 0 by lra. coordinates. f_equal; ring.
  - eexists. split.
    + apply (between B (real a) (real b) (s / (s + t))); try now constructor.
      assert (0 < / (s + t)) by (apply Rinv_0_lt_compat; lra).
      assert (0 <= s * / (s + t) /\ 0 <= t * / (s + t)) by (split; apply Rmult_le_pos; lra).
      pose proof (Rinv_r _ Positive). lra.
    + coordinates. f_equal; now field.
Qed.

Lemma spanned_gauge B p z : polar B p -> spanned B p z -> gauge B z (dot p z).
Proof.
  intros Hp Hz. split.
  - intro. now apply polar_bounds_within.
  - intros bound Hbound. now apply Hbound, spanned_within.
Qed.

(* Cramer's rule. *)
Lemma spanned_between B p z a b :
  In a B -> In b B -> dot p (real a) = 1 -> dot p (real b) = 1 ->
  0 < cross (real a) (real b) -> 0 <= cross (real a) z -> cross (real b) z <= 0 -> spanned B p z.
Proof.
  intros Ha Hb Pa Pb Hab Haz Hbz. pose proof (Rinv_0_lt_compat _ Hab).
  exists a, b, (- cross (real b) z / cross (real a) (real b)),
    (cross (real a) z / cross (real a) (real b)).
  repeat split; auto; try (apply Rmult_le_pos; lra).
  destruct z. coordinates. f_equal; field; lra.
Qed.

Lemma spanned_along B p z a :
  In a B -> dot p (real a) = 1 -> cross (real a) z = 0 -> 0 <= dot (real a) z -> spanned B p z.
Proof.
  intros Ha Pa Hcross Hdot.
  assert (Hz : z = scale (dot p z) (real a)).
  { destruct z as [x y], (real a) as [ax ay], p as [px py]. coordinates.
    pose proof (f_equal (Rmult x) Pa). pose proof (f_equal (Rmult y) Pa).
    pose proof (f_equal (Rmult px) Hcross). pose proof (f_equal (Rmult py) Hcross).
    f_equal; lra. }
  exists a, a, (dot p z), 0. repeat split; auto; try lra.
  - rewrite Hz in Hdot. apply (Rmult_le_reg_r (dot (real a) (real a))).
    + apply (square_positive p). lra.
    + coordinates. lra.
  - rewrite Hz at 1. coordinates. f_equal; ring.
Qed.

(* An edge runs counter-clockwise from a to b, on the line <q, x> = 1 for one of the normals q. *)
Definition edge (normal : vector -> Prop) (B : list point) (a b : point) : Prop :=
  In b B /\ 0 < cross (real a) (real b) /\
  exists q, normal q /\ dot q (real a) = 1 /\ dot q (real b) = 1.

Definition closed (normal : vector -> Prop) (B : list point) : Prop :=
  B <> [] /\ forall a, In a B -> exists b, edge normal B a b.
Definition polygon (B : list point) : Prop := closed (polar B) B.

Lemma largest {A} (test score : A -> R) (items : list A) :
  (forall a, In a items -> test a <= 0) \/
  exists a, In a items /\ 0 < test a /\ forall b, In b items -> 0 < test b -> score b <= score a.
Proof.
  induction items as [| c items [Nothing | (a & Ha & Ta & Best)]]; [now left | |].
  - destruct (Rle_lt_dec (test c) 0); [left; intros a [<- | Ha]; auto |].
    right. exists c. repeat split; cbn; auto. intros b [<- | Hb%Nothing]; lra.
  - right. destruct (Rle_lt_dec (test c) 0), (Rle_lt_dec (score c) (score a));
      [exists a | exists a | exists a | exists c]; repeat split; cbn; auto;
      intros b [<- | Hb] Tb; try specialize (Best b Hb Tb); lra.
Qed.

(* Of the vertices on the right of z, take the nearest in angle. Its edge must reach z. *)
Lemma edge_leaves_right_side normal B z c : closed normal B -> In c B -> 0 < cross (real c) z ->
  exists a b, In a B /\ edge normal B a b /\ 0 <= cross (real a) z /\ cross (real b) z <= 0.
Proof.
  intros [_ Edges] Hc Hcz.
  destruct (largest (fun a => cross (real a) z) (fun a => dot (real a) z / cross (real a) z) B)
    as [Nothing | (a & Ha & Haz & Best)]; [apply Nothing in Hc; lra |].
  destruct (Edges a Ha) as [b Hab]. exists a, b. split; [| split; [| split]]; auto; [lra |].
  destruct Hab as (Hb & Hab & _). apply Rnot_lt_le. intros Hbz. specialize (Best b Hb Hbz).
  assert (Hz : 0 < dot z z)
    by (apply (square_positive (- snd (real c), fst (real c))); coordinates; lra).
  assert (Gain : dot (real b) z / cross (real b) z - dot (real a) z / cross (real a) z
                 = dot z z * cross (real a) (real b) / (cross (real a) z * cross (real b) z))
    by (coordinates; field; lra).
  pose proof (Rdiv_lt_0_compat _ _ (Rmult_lt_0_compat _ _ Hz Hab) (Rmult_lt_0_compat _ _ Haz Hbz)).
  lra.
Qed.

Lemma edge_across normal B z : closed normal B ->
  exists a b, In a B /\ edge normal B a b /\ 0 <= cross (real a) z /\ cross (real b) z <= 0.
Proof.
  intros HB. assert (exists a, In a B /\ 0 <= cross (real a) z) as (a & Ha & Haz).
  { assert (exists c, In c B) as [c Hc] by (destruct B as [| c], HB; [easy | now exists c; left]).
    destruct (Rle_lt_dec 0 (cross (real c) z)); [eauto |].
    destruct (edge_leaves_right_side _ B (scale (-1) z) c HB Hc) as (a & b & _ & [Hb _] & _ & Hbz).
    - coordinates. lra.
    - exists b. split; [easy |]. coordinates. lra. }
  destruct (proj2 HB a Ha) as [b Hab]. destruct (Rle_lt_dec (cross (real b) z) 0).
  - now exists a, b.
  - apply (edge_leaves_right_side _ B z b); auto. apply Hab.
Qed.

(* Equation (4), with the infimum of (2) attained. *)
Theorem gauge_exists B z : polygon B ->
  exists q, polar B q /\ gauge B z (dot q z) /\ within B z (dot q z).
Proof.
  intros HB.
  destruct (edge_across _ B z HB) as (a & b & Ha & (Hb & Hab & q & Hq & Qa & Qb) & Haz & Hbz).
  pose proof (spanned_between B q z a b Ha Hb Qa Qb Hab Haz Hbz).
  exists q. auto using spanned_gauge, spanned_within.
Qed.
