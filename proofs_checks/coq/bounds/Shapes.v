(* Regions and obstacles: tests that a point is in a hull, or not in its interior. *)

From Coq Require Import Bool List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Model Gauge Rationals Balls.
Import ListNotations.
Local Open Scope lazy_bool_scope.
Local Open Scope Q_scope.

(* Positive to the left of the edge from a to b, where a polygon's inside is. *)
Definition qdepth (a b x : point) : Q := qcross (qsub b a) (qsub x a).

Definition in_triangle (a b c x : point) : bool :=
  qle 0 (qdepth a b x) &&& qle 0 (qdepth b c x) &&& qle 0 (qdepth c a x) &&&
  is_positive (qdepth a b c).

Definition on_segment (a b x : point) : bool :=
  let t := qdot (qsub x a) (qsub b a) / qdot (qsub b a) (qsub b a) in
  qle 0 t &&& qle t 1 &&& is_origin (qsub (qsub x a) (qscale t (qsub b a))).

Definition in_hull (B : list point) (x : point) : bool :=
  existsb (fun '(b, c) => in_triangle (hd b B) b c x) (ring_of B) |||
  existsb (fun '(a, b) => on_segment a b x) (ring_of B).

(* x is on or beyond an edge that has the whole polygon on its left. *)
Definition is_outside (B : list point) (x : point) : bool :=
  let separates '(a, b) :=
    qle (qdepth a b x) 0 &&& is_positive (qdot (qsub b a) (qsub b a)) &&&
    forallb (fun c => qle 0 (qdepth a b c)) B in
  if find separates (ring_of B) then true else false.

(* Each corner turns left, and the outline goes round once. Soundness does not need this. *)
Definition is_convex (B : list point) : bool :=
  let before (a b : point) := match fst a ?= fst b with Eq => snd a ?= snd b | order => order end in
  let is_first '((a, b), (_, c)) :=
    match before b a, before b c with Lt, Lt => true | _, _ => false end in
  let corners := ring_of (ring_of B) in
  forallb (fun '((a, b), (_, c)) => is_positive (qdepth a b c)) corners &&
  (length (filter is_first corners) =? 1)%nat.

Definition is_region (B : list point) : bool :=
  match B with [_] => true | [a; b] => negb (is_origin (qsub a b)) | _ => is_convex B end.

Local Open Scope R_scope.

Definition depth (a b : point) (x : vector) : R := cross (sub (real b) (real a)) (sub x (real a)).

Lemma real_depth a b x : Q2R (qdepth a b x) = depth a b (real x).
Proof. unfold qdepth. now rewrite real_cross, !real_sub. Qed.

Lemma hull_left B a b x : (forall c, In c B -> 0 <= depth a b (real c)) -> hull B x ->
  0 <= depth a b x.
Proof.
  intros Corners. induction 1 as [| u v t _ Hu _ Hv Ht]; [auto |].
  replace (depth a b _) with (t * depth a b u + (1 - t) * depth a b v)
    by (unfold depth; coordinates; ring). nra.
Qed.

Lemma hull_mix B u v s t : hull B u -> hull B v -> 0 <= s -> 0 <= t ->
  exists w, hull B w /\ scale (s + t) w = add (scale s u) (scale t v).
Proof.
  intros Hu Hv Hs Ht. destruct (Req_dec (s + t) 0) as [Zero | Positive].
  - exists u. split; [easy |]. replace s with 0 by lra. replace t with 0 by lra.
    coordinates. f_equal; ring.
  - assert (0 < / (s + t)) by (apply Rinv_0_lt_compat; lra). pose proof (Rinv_r _ Positive).
    eexists. split; [apply (between B u v (s / (s + t))); auto; nra |].
    coordinates. f_equal; now field.
Qed.

(* The three depths are barycentric coordinates. *)
Lemma triangle_in_hull B a b c x : In a B -> In b B -> In c B ->
  0 <= depth a b x -> 0 <= depth b c x -> 0 <= depth c a x ->
  0 < depth a b x + depth b c x + depth c a x -> hull B x.
Proof.
  intros Ha%vertex Hb%vertex Hc%vertex Dc Da Db Area.
  destruct (hull_mix B _ _ _ _ Hc Ha Dc Da) as (u & Hu & Eu).
  destruct (hull_mix B _ _ (depth a b x + depth b c x) _ Hu Hb ltac:(lra) Db) as (w & Hw & Ew).
  rewrite Eu in Ew. injection Ew as Ex Ey. replace x with w; [easy |].
  apply injective_projections; apply Rmult_eq_reg_l with (2 := Rgt_not_eq _ _ Area);
    rewrite ?Ex, ?Ey; unfold depth, real; coordinates; ring.
Qed.

Lemma in_hull_sound B x : in_hull B x = true -> hull B (real x).
Proof.
  intros [H | H]%orb_prop; apply existsb_exists in H as ([b c] & [Hb Hc]%ring_in & H).
  - assert (Ha : In (hd b B) B) by (destruct B; [easy | now left]).
    apply andb_prop in H as [[[D1%real_le D2%real_le]%andb_prop D3%real_le]%andb_prop Area].
    apply real_positive in Area. rewrite real_depth, ?real_zero in *.
    apply (triangle_in_hull B (hd b B) b c); auto.
    apply Rlt_le_trans with (1 := Area), Req_le. unfold depth. coordinates. ring.
  - unfold on_segment in H. set (t := (_ / _)%Q) in H. clearbody t.
    apply andb_prop in H as [[Low%real_le High%real_le]%andb_prop Same%real_origin].
    rewrite real_zero in Low. rewrite real_one in High.
    rewrite !real_sub, real_scale, real_sub in Same.
    replace (real x) with (add (scale (Q2R t) (real c)) (scale (1 - Q2R t) (real b))).
    + apply between; auto using vertex.
    + injection Same as Ex Ey. unfold real. coordinates. f_equal; lra.
Qed.

Lemma is_outside_sound B x : is_outside B x = true -> ~ interior_of B (real x).
Proof.
  unfold is_outside.
  destruct (find _ _) as [[a b] |] eqn:Found; [intros _ (r & Hr & Square) | easy].
  apply find_some in Found as [_ [[Beyond%real_le Long%real_positive]%andb_prop Left]%andb_prop].
  rewrite real_depth, real_zero in Beyond. rewrite real_dot, real_sub in Long.
  assert (Near : forall s t, - r <= s <= r -> - r <= t <= r ->
            0 <= cross (sub (real b) (real a)) (s, t)).
  { intros s t Hs Ht.
    enough (0 <= depth a b (add (real x) (s, t))) by (unfold depth in *; coordinates; lra).
    apply (hull_left B); [| auto]. intros c Hc. rewrite <- real_depth, <- real_zero.
    now apply real_le, (proj1 (forallb_forall _ _) Left). }
  destruct (sub (real b) (real a)) as [u v]. clear - Near Long Hr. coordinates.
  assert (u = 0) by (generalize (Near 0 r) (Near 0 (- r)); intros [] []; nra).
  assert (v = 0) by (generalize (Near r 0) (Near (- r) 0); intros [] []; nra).
  subst. lra.
Qed.

(* Of the triangles that fan out from the first corner, one holds x. *)
Lemma left_of_all_edges B x : B <> [] -> (forall a b, In (a, b) (ring_of B) -> 0 < depth a b x) ->
  hull B x.
Proof.
  destruct B as [| first rest]; [easy | intros _]. cbn [ring_of].
  assert (Flip : forall a b, depth a b x = - depth b a x)
    by (intros; unfold depth; coordinates; ring).
  enough (Fan : forall B more a, In first B -> incl (a :: more) B -> 0 <= depth first a x ->
            (forall b c, In (b, c) (path_to first a more) -> 0 < depth b c x) -> hull B x).
  { apply Fan; [now left | apply incl_refl | specialize (Flip first first); lra]. }
  intros B. induction more as [| b more IH]; intros a Hf [Ha Part]%incl_cons_inv Left Edges;
    pose proof (Edges _ _ (or_introl eq_refl)) as Edge.
  - rewrite Flip in Edge. lra.
  - destruct (Rle_lt_dec 0 (depth first b x)) as [| Right].
    + apply (IH b); auto. intros. apply Edges. now right.
    + rewrite Flip in Right. apply (triangle_in_hull B first a b); auto with datatypes; lra.
Qed.

Lemma beyond_or_clear x edges :
  (exists a b, In (a, b) edges /\ depth a b x <= 0) \/
  exists r, 0 < r /\ forall s t, - r <= s <= r -> - r <= t <= r ->
    forall a b, In (a, b) edges -> 0 < depth a b (add x (s, t)).
Proof.
  induction edges as [| [a b] edges [(c & d & Listed & Beyond) | (r & Hr & Clear)]].
  - right. exists 1. split; [lra | easy].
  - left. exists c, d. auto with datatypes.
  - destruct (Rle_lt_dec (depth a b x) 0) as [| Deep];
      [left; exists a, b; auto with datatypes | right].
    set (e := sub (real b) (real a)). set (size := Rabs (fst e) + Rabs (snd e) + 1).
    assert (Size : 0 < size)
      by (generalize (Rabs_pos (fst e)) (Rabs_pos (snd e)); unfold size; lra).
    set (k := depth a b x / size). assert (Hk : 0 < k) by now apply Rdiv_lt_0_compat.
    exists (Rmin r k). split; [now apply Rmin_pos |]. pose proof (Rmin_l r k).
    pose proof (Rmin_r r k).
    intros s t Hs Ht c d [[= <- <-] | Listed]; [| apply Clear; auto; lra].
    replace (depth a b _) with (depth a b x + cross e (s, t))
      by (unfold depth, e; coordinates; ring).
    replace (depth a b x) with (k * size) by (unfold k; field; lra).
    assert (Near : - k <= s <= k /\ - k <= t <= k) by lra. unfold size, cross, Rabs. cbn [fst snd].
    clearbody e k. clear - Near Hk. destruct (Rcase_abs _), (Rcase_abs _); nra.
Qed.

Theorem beyond_an_edge B x : B <> [] -> ~ interior_of B x ->
  exists a b, In (a, b) (ring_of B) /\ depth a b x <= 0.
Proof.
  intros HB Outside. destruct (beyond_or_clear x (ring_of B)) as [| (r & Hr & Clear)]; [easy |].
  destruct Outside. exists r. auto using left_of_all_edges.
Qed.
