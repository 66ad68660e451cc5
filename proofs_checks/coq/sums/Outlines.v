(* The half-planes that make up an outline: a point that is in all of them is in its hull. *)

From Coq Require Import Bool List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Gauge Rationals Balls Shapes.
Import ListNotations.
Local Open Scope Q_scope.

Fixpoint fans_out (first a : point) (more : list point) : bool :=
  match more with
  | [] => true
  | b :: rest => is_positive (qdepth first a b) && fans_out first b rest
  end.

Definition is_outline (B : list point) : bool :=
  is_region B &&
  match B with [] => false | [_] => true | first :: a :: more => fans_out first a more end.

(* A pair (n, C) asks that <n, x> be at most <n, c> for some c in C. The edges, then the box. *)
Definition planes_of (B : list point) : list (point * list point) :=
  map (fun '(a, b) => ((snd (qsub b a), - fst (qsub b a)), [a])) (ring_of B) ++
  map (fun n => (n, B)) [(1, 0); (0, 1); (-1, 0); (0, -1)].

Local Open Scope R_scope.

Definition in_plane (x : vector) (plane : point * list point) : Prop :=
  Exists (fun c => dot (real (fst plane)) x <= dot (real (fst plane)) (real c)) (snd plane).

Lemma fan_in_hull B first x more : forall a b, In first B -> incl (a :: b :: more) B ->
  fans_out first a (b :: more) = true -> 0 <= depth first a x ->
  Forall (fun e => 0 <= depth (fst e) (snd e) x) (path_to first a (b :: more)) -> hull B x.
Proof.
  assert (Flip : forall a b, depth a b x = - depth b a x)
    by (intros; unfold depth; coordinates; ring).
  assert (Last : forall a b, In first B -> In a B -> In b B ->
    is_positive (qdepth first a b) = true ->
            0 <= depth first a x -> 0 <= depth a b x -> 0 <= depth b first x -> hull B x).
  { intros a b ? ? ? Area%real_positive ? ? ?. rewrite real_depth in Area.
    apply (triangle_in_hull B first a b); auto.
    apply Rlt_le_trans with (1 := Area), Req_le. unfold depth. coordinates. ring. }
  induction more as [| c more IH];
    intros a b Hf [Ha Part]%incl_cons_inv [Area Fans]%andb_prop Left [Edge Edges]%Forall_cons_iff.
  - apply Forall_inv in Edges. apply (Last a b); auto with datatypes.
  - destruct (Rle_lt_dec 0 (depth first b x)) as [| Right]; [now apply (IH b c) |].
    rewrite Flip in Right. apply (Last a b); auto with datatypes. lra.
Qed.

Lemma segment_in_hull a b x : depth a b x = 0 ->
  Rmin (fst (real a)) (fst (real b)) <= fst x <= Rmax (fst (real a)) (fst (real b)) ->
  Rmin (snd (real a)) (snd (real b)) <= snd x <= Rmax (snd (real a)) (snd (real b)) ->
    hull [a; b] x.
Proof.
  assert (Mix : forall t, 0 <= t <= 1 -> x = add (scale t (real b)) (scale (1 - t) (real a)) ->
    hull [a; b] x)
    by (intros t Ht ->; apply between; auto using vertex with datatypes).
  assert (Share : forall p q v, Rmin p q <= v <= Rmax p q ->
    exists t, 0 <= t <= 1 /\ v = p + t * (q - p)).
  { intros p q v. unfold Rmin, Rmax. destruct (Req_dec p q) as [-> | Apart].
    - exists 0. destruct (Rle_dec q q); lra.
    - exists ((v - p) / (q - p)). assert (E : v = p + (v - p) / (q - p) * (q - p)) by (field; lra).
      split; [| easy]. destruct (Rle_dec p q); nra. }
  unfold depth. destruct (real a) as [ax ay], (real b) as [bx by_], x as [x y]. coordinates.
  intros Line (s & Hs & ->)%Share (t & Ht & ->)%Share. destruct (Req_dec ax bx) as [<- | Apart].
  - apply (Mix t Ht). f_equal; ring.
  - apply (Mix s Hs). f_equal; [ring |]. apply (Rmult_eq_reg_l (bx - ax)); lra.
Qed.

Theorem planes_sound B x : is_outline B = true -> Forall (in_plane x) (planes_of B) -> hull B x.
Proof.
  intros [_ Fans]%andb_prop [Sides Box]%Forall_app.
  assert (Edges : Forall (fun e => 0 <= depth (fst e) (snd e) x) (ring_of B)).
  { rewrite Forall_map in Sides. revert Sides. apply Forall_impl.
    intros [a b] [H | []%Exists_nil]%Exists_cons. unfold depth. cbn [fst snd] in *.
    rewrite <- real_sub.
    revert H. generalize (qsub b a). intros e. unfold real. coordinates. rewrite Q2R_opp. lra. }
  clear Sides. cbn [map] in Box. unfold in_plane in Box. rewrite !Forall_cons_iff in Box.
  cbn [fst snd] in Box.
  replace (real (1, 0)%Q) with (1, 0) in Box by (unfold real, Q2R; cbn; f_equal; lra).
  replace (real (0, 1)%Q) with (0, 1) in Box by (unfold real, Q2R; cbn; f_equal; lra).
  replace (real (-1, 0)%Q) with (-1, 0) in Box by (unfold real, Q2R; cbn; f_equal; lra).
  replace (real (0, -1)%Q) with (0, -1) in Box by (unfold real, Q2R; cbn; f_equal; lra).
  destruct B as [| first [| a [| b more]]]; [easy | | |].
  - rewrite !Exists_cons, !Exists_nil in Box.
    replace x with (real first); [now apply vertex; left |].
    unfold dot in Box. cbn [fst snd] in Box. apply injective_projections; lra.
  - rewrite !Exists_cons, !Exists_nil in Box. unfold dot in Box. cbn [fst snd] in Box.
    apply segment_in_hull; [| unfold Rmin, Rmax; destruct (Rle_dec _ _); lra ..].
    cbn [ring_of path_to] in Edges. rewrite !Forall_cons_iff in Edges.
    destruct Edges as (? & ? & _).
    clear Box. unfold depth in *. coordinates. lra.
  - apply Forall_cons_iff in Edges as [Left Edges].
    apply (fan_in_hull _ first x more a b); auto with datatypes.
Qed.
