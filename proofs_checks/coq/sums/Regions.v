(* Each point of an outline is in some optimum. With Steps.v, the outlines are exact. *)

From Coq Require Import Bool Lia List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Model Optima Gauge Rationals Norms Shapes Affine Rule Bounds.
From Exactloc Require Import Dual Outlines Gluing Faces RegionsRule Steps.
Import ListNotations.
Local Open Scope R_scope.

Lemma same_point a b : is_origin (qsub a b) = true -> real a = real b.
Proof.
  intros Same%real_origin. rewrite real_sub in Same. injection Same as Hx Hy. unfold real.
  f_equal; lra.
Qed.

Lemma all_over_sound rules outlines w X : convex (behind rules w) ->
  (forall z, wall_test rules w z = true -> behind rules w (real z)) -> inside outlines X ->
  holds_all_over rules outlines w = true -> behind rules w (offset X (row w)).
Proof.
  intros Convex Test Inside. assert (Pairs : forall A B x y, hull A x -> hull B y ->
    forallb (fun a => forallb (fun b => wall_test rules w (qsub a b)) B) A = true ->
      behind rules w (sub x y)).
  { intros A B x y Hx Hy All. apply (hull_differences A B); auto. intros a b Ha Hb.
    rewrite <- real_sub.
    now apply Test, (proj1 (forallb_forall _ _) (proj1 (forallb_forall _ _) All a Ha)). }
  unfold holds_all_over. destruct (row w) as [i x y | i j]; cbn [offset].
  - apply Pairs; auto using vertex with datatypes.
  - destruct (N.eqb_spec i j) as [<- | _]; [| now apply Pairs]. intros Zero%Test.
    refine (eq_ind _ _ Zero _ _). unfold real. coordinates. rewrite real_zero. f_equal; ring.
Qed.

Lemma block_sound rules outlines ties b :
  (forall w z, In w ties -> wall_test rules w z = true -> behind rules w (real z)) ->
  check_block rules outlines ties b = true ->
  witnessed outlines (fun t C => exists w, In w ties /\ t = row w /\ C = behind rules w) b.
Proof.
  intros Test [Suit Take]%andb_prop i c Hi Hc. rewrite forallb_forall in Suit, Take.
  apply (proj1 (forallb_forall _ _) (Take i Hi)), existsb_exists in Hc
    as (x & Taken & Same%same_point).
  apply in_map_iff in Taken as (Y & <- & [Fits Ties]%Suit%andb_prop).
  rewrite forallb_forall in Fits, Ties.
  exists (fun j => real (Y j)). repeat split; [| | easy].
  - intros j [(d & Hd & ->%same_point)%existsb_exists | H%in_hull_sound]%Fits%orb_prop;
      auto using vertex.
  - intros t C (w & Hw & -> & ->) Joins. specialize (Ties w ltac:(now apply filter_In)).
    apply (Test w _ Hw) in Ties. destruct (row w); [easy |]. now rewrite real_sub in Ties.
Qed.

Lemma own_sound S outlines X : (forall i, obstacles (site_of (posed S) i) = []) ->
  check_own S outlines = true -> inside outlines X ->
  (forall i, allowed (site_of (posed S) i) (X i)) /\
  forall p, In p (net_pulls S) ->
    dot (real (snd p)) (X (fst p)) <= Q2R (least_on (corners (posed S) (fst p)) (snd p)).
Proof.
  intros Free [Sites Pulls]%andb_prop Inside. rewrite forallb_forall in Pulls. split.
  - intros i. split; [| now rewrite Free]. intros B Region.
    apply (all2_nth _ (Site None []) [(0, 0)%Q] _ eq_refl _ (N.to_nat i)) in Sites.
    rewrite forallb_forall in Sites.
    apply (hull_least (outline_of outlines i)); [exact (between B) | | apply Inside].
    intros c [Held _]%Sites%is_allowed_sound. now apply Held.
  - intros [i f] Least%Pulls. rewrite forallb_forall in Least.
    apply (hull_below (outline_of outlines i)); [| apply Inside].
    intros c H%Least%real_le. now rewrite real_dot in H.
Qed.

Theorem regions_sound P balls forces prices outlines steps sides blocks :
  let rules := map polygon_rule balls in norms P = map meaning rules ->
  all_true (regions_verdicts P rules forces prices outlines steps sides blocks) = true ->
  optimal_regions P outlines.
Proof.
  intros rules Norms [[[Form Shapes]%andb_prop Count%Nat.eqb_eq]%andb_prop Rest]%andb_prop.
  apply andb_prop in Rest
    as [[[Balls Holds]%andb_prop Conserved]%andb_prop [Steps [Sides Rest]%andb_prop]%andb_prop].
  apply andb_prop in Rest
    as [[Own Corners]%andb_prop [Hinged [Blocks [Ties _]%andb_prop]%andb_prop]%andb_prop].
  apply (sum_form_sound _ _ Norms) in Form as (Form & Free & Cost).
  rewrite forallb_forall in Shapes, Corners, Blocks, Ties.
  assert (Dual : is_dual P rules forces prices) by easy.
  pose proof (fun w => walls_sound P rules forces prices w Form) as Walls.
  assert (Convex : forall w, In w (walls_of P forces prices) -> convex (behind rules w))
    by (intros w [_ Sign]%Walls; now apply behind_convex).
  assert (Filled : forall i, outline_of outlines i <> []).
  { intros i. unfold outline_of.
    destruct (nth_in_or_default (N.to_nat i) outlines [(0, 0)%Q]) as [H%Shapes | ->];
      [intros Empty; now rewrite Empty in H | easy]. }
  assert (Extends : forall i x, hull (outline_of outlines i) x ->
    exists X, on_faces P rules forces prices X /\ X i = x).
  { intros i x Hx. set (ties := filter is_tie (walls_of P forces prices)) in *.
    destruct (blocks_extend outlines
                (fun t C => exists w, In w ties /\ t = row w /\ C = behind rules w) (rev blocks))
      with (i := i) (x := x) as (X & At & Inside & Keeps); auto.
    - intros t C (w & [Hw _]%filter_In & _ & ->). auto.
    - apply Forall_forall. intros b Hb%in_rev%Blocks. revert Hb. apply block_sound.
      intros w z [Hw%Walls _]%filter_In. now apply (wall_test_sound P).
    - destruct (own_sound (setting_of P rules forces prices) outlines X Free Own Inside)
        as [Sites Pulls].
      exists X. repeat (split; trivial). intros w Hw.
      pose proof (all_over_sound rules outlines w X (Convex w Hw)
        (fun z => wall_test_sound P rules w z (Walls w Hw)) Inside) as Loose.
      destruct (orb_prop _ _ (Corners w Hw)) as [Tie |]; [| auto].
      assert (Listed : In w ties) by now apply filter_In.
      destruct (orb_prop _ _ (Ties w Listed)) as [(b & Hb%in_rev & Joins)%existsb_exists |];
        [| auto].
      apply (Keeps b Hb); eauto. }
  assert (exists Y, on_faces P rules forces prices Y) as [Y HY].
  { specialize (Filled 0%N). specialize (Extends 0%N).
    destruct (outline_of outlines 0) as [| c]; [easy |].
    destruct (Extends (real c)) as (Y & HY & _); eauto using vertex with datatypes. }
  pose proof (fun X => optimal_iff P rules forces prices Y X Dual HY) as Optimal.
  split; [easy |]. intros i B Found x. split.
  - rewrite <- (nth_error_nth _ _ [(0, 0)%Q] Found). intros (X & HX%Optimal & At)%Extends. eauto.
  - intros (X & HX%Optimal & <-). rewrite <- (Nnat.N2Nat.id i).
    assert (Uses : uses_hold (setting_of P rules forces prices) X)
      by (intros known u f; now apply use_sound).
    apply (outlines_sound _ X steps B outlines Uses) with (i := 0%N) (sides := sides); auto.
    + now apply (steps_sound _ X steps Uses []).
    + eauto using nth_error_In.
Qed.

Theorem unique_sound P locations : optimal_regions P (map (fun c => [c]) locations) ->
  only_optimum P locations.
Proof.
  intros [Count Regions] X HX i Hi. rewrite <- Count, map_length in Hi.
  apply (nth_error_nth' _ (0, 0)%Q), (map_nth_error (fun c => [c])) in Hi.
  apply (hull_least _ (fun x => x = placed_at locations i))
    with (3 := proj2 (Regions i _ Hi (X i)) ltac:(eauto)).
  - intros u v t -> -> _. unfold mix. apply injective_projections; coordinates; ring.
  - now intros c [<- | []].
Qed.
