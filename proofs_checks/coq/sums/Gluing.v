(* Every point of an outline extends to a whole placement. Each wall is a convex condition on the
   offset of one term. It holds all over the outlines, or at the witnesses of a block. *)

From Coq Require Import Bool List Lra NArith QArith Reals.
From Exactloc Require Import Terms Gauge Rationals.
Import ListNotations.
Local Open Scope Q_scope.

(* Each witness has a location for each member. *)
Record block : Type := Block { members : list N; witnesses : list (list point) }.

Definition outline_of (outlines : list (list point)) (i : N) : list point :=
  nth (N.to_nat i) outlines [(0, 0)%Q].

Fixpoint is_member (i : N) (listed : list N) : bool :=
  match listed with [] => false | j :: rest => if (i =? j)%N then true else is_member i rest end.

Definition joins (b : block) (t : term) : bool :=
  match t with
  | Link i j _ _ => if is_member i (members b) then is_member j (members b) else false
  | _ => false
  end.

(* Each block shares at most one facility with those that follow it in this list. *)
Fixpoint hinged (blocks : list block) : bool :=
  match blocks with
  | [] => true
  | b :: others =>
      let taken := flat_map members others in
      (length (filter (fun i => is_member i taken) (members b)) <=? 1)%nat && hinged others
  end.

Local Open Scope R_scope.

Lemma is_member_iff i listed : is_member i listed = true <-> In i listed.
Proof.
  induction listed as [| j rest IH]; [easy |]. cbn. rewrite <- IH.
  destruct (N.eqb_spec i j); intuition congruence.
Qed.

Definition mix (t : R) (u v : vector) : vector := add (scale t u) (scale (1 - t) v).
Definition convex (C : vector -> Prop) : Prop :=
  forall u v t, C u -> C v -> 0 <= t <= 1 -> C (mix t u v).

Lemma hull_least B C x : convex C -> (forall c, In c B -> C (real c)) -> hull B x -> C x.
Proof. intros Convex Corners. induction 1; [auto | now apply Convex]. Qed.

Lemma hull_differences A B C x y : convex C ->
  (forall a b, In a A -> In b B -> C (sub (real a) (real b))) -> hull A x -> hull B y ->
    C (sub x y).
Proof.
  intros Convex Corners Hx Hy. apply (hull_least A (fun x => C (sub x y))); [| | easy].
  - intros u v t Hu Hv Ht. refine (eq_ind _ C (Convex _ _ t Hu Hv Ht) _ _).
    unfold mix. coordinates. f_equal; ring.
  - intros a Ha. apply (hull_least B (fun y => C (sub (real a) y))); auto.
    intros u v t Hu Hv Ht. refine (eq_ind _ C (Convex _ _ t Hu Hv Ht) _ _).
    unfold mix. coordinates. f_equal; ring.
Qed.

Definition walls : Type := term -> (vector -> Prop) -> Prop.

Definition inside (outlines : list (list point)) (X : placement) : Prop :=
  forall i, hull (outline_of outlines i) (X i).
Definition keeps (W : walls) (b : block) (X : placement) : Prop :=
  forall t C, W t C -> joins b t = true -> C (offset X t).
Definition suits outlines (W : walls) (b : block) (X : placement) : Prop :=
  (forall i, In i (members b) -> hull (outline_of outlines i) (X i)) /\ keeps W b X.
Definition witnessed outlines (W : walls) (b : block) : Prop :=
  forall i c, In i (members b) -> In c (outline_of outlines i) ->
    exists X, suits outlines W b X /\ X i = real c.

Lemma keeps_alike W b X Y : (forall i, In i (members b) -> Y i = X i) -> keeps W b X -> keeps W b Y.
Proof.
  intros Same Keeps t C Wall Joins. specialize (Keeps t C Wall Joins). destruct t; [easy |].
  apply andb_prop in Joins as [Hi%is_member_iff Hj%is_member_iff]. cbn. now rewrite !Same.
Qed.

Lemma block_extends outlines (W : walls) b i x : (forall t C, W t C -> convex C) ->
  witnessed outlines W b -> In i (members b) -> hull (outline_of outlines i) x ->
  exists X, suits outlines W b X /\ X i = x.
Proof.
  intros Convex Witnessed Hi.
  induction 1 as [| u v t _ (X & [InX KeepsX] & <-) _ (Y & [InY KeepsY] & <-) Ht]; [auto |].
  exists (fun j => mix t (X j) (Y j)). repeat split; [intros; apply between; auto |].
  intros [] C Wall Joins; [easy |].
  refine (eq_ind _ C
    (Convex _ C Wall _ _ t (KeepsX _ C Wall Joins) (KeepsY _ C Wall Joins) Ht) _ _).
  unfold mix. cbn [offset]. coordinates. f_equal; ring.
Qed.

Lemma hinge_of b others : hinged (b :: others) = true ->
  exists s, forall i c, In i (members b) -> In c others -> In i (members c) -> i = s.
Proof.
  intros [Few _]%andb_prop. set (shared := filter _ _) in Few. exists (hd 0%N shared).
  intros i c Hb Hc Hi. assert (Shared : In i shared).
  { apply filter_In. rewrite is_member_iff, in_flat_map. eauto. }
  destruct shared as [| s []]; [easy | now destruct Shared as [<- | []] | easy].
Qed.

Theorem blocks_extend outlines (W : walls) blocks : (forall t C, W t C -> convex C) ->
  (forall i, outline_of outlines i <> []) -> hinged blocks = true ->
  Forall (witnessed outlines W) blocks -> forall i x, hull (outline_of outlines i) x ->
  exists X, X i = x /\ inside outlines X /\ forall b, In b blocks -> keeps W b X.
Proof.
  intros Convex Filled. set (base j := real (hd (0, 0)%Q (outline_of outlines j))).
  assert (Base : inside outlines base).
  { intros j. apply vertex. specialize (Filled j).
    destruct (outline_of outlines j); [easy | now left]. }
  intros Hinged Witnessed. revert Hinged.
  induction Witnessed as [| b others Witnessed _ IH]; intros Hinged i x Hx.
  { exists (fun j => if (j =? i)%N then x else base j). rewrite N.eqb_refl. repeat split; [| easy].
    intros j. now destruct (N.eqb_spec j i) as [-> |]. }
  destruct (hinge_of _ _ Hinged) as [s Hinge]. apply andb_prop in Hinged as [_ Hinged].
  specialize (IH Hinged).
  pose proof (fun j y => block_extends outlines W b j y Convex Witnessed) as Extend.
  assert (Any : exists Y, suits outlines W b Y).
  { destruct (members b) as [| j rest] eqn:Members.
    - exists base. split; [auto |]. intros [] C _; cbn; now rewrite ?Members.
    - destruct (Extend j (base j)) as (Y & HY & _); eauto with datatypes. }
  (* Start on the side of the hinge where i is, and extend across it. *)
  assert (exists X Y, (inside outlines X /\ forall c, In c others -> keeps W c X) /\
    suits outlines W b Y /\
            (In s (members b) -> Y s = X s) /\ (if is_member i (members b) then Y i else X i) = x)
    as (X & Y & [InX KeepsX] & [InY KeepsY] & Meet & At).
  { destruct (is_member i (members b)) eqn:Here, (in_dec N.eq_dec s (members b)) as [Hs | Hs].
    - apply is_member_iff in Here. destruct (Extend i x Here Hx) as (Y & HY & Yi).
      destruct (IH s (Y s) (proj1 HY s Hs)) as (X & Xs & HX). now exists X, Y.
    - apply is_member_iff in Here. destruct (Extend i x Here Hx) as (Y & HY & Yi).
      destruct (IH i x Hx) as (X & _ & HX). now exists X, Y.
    - destruct (IH i x Hx) as (X & Xi & HX).
      destruct (Extend s (X s) Hs (proj1 HX s)) as (Y & HY & Ys).
      now exists X, Y.
    - destruct (IH i x Hx) as (X & Xi & HX), Any as [Y HY]. now exists X, Y. }
  exists (fun j => if is_member j (members b) then Y j else X j). split; [easy | split].
  - intros j. destruct (is_member j _) eqn:Here; [now apply InY, is_member_iff | easy].
  - intros c [<- | Hc]; [apply (keeps_alike W b Y); [now intros j ->%is_member_iff | easy] |].
    apply (keeps_alike W c X); [| auto]. intros j Hj. destruct (is_member j _) eqn:Here; [| easy].
    apply is_member_iff in Here. rewrite (Hinge j c) in * by easy. auto.
Qed.
