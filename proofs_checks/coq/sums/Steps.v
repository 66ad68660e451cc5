(* No optimum leaves an outline: each of its half-planes is a sum of bounds over faces. *)

From Coq Require Import Bool Lia List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Model Optima Gauge Rationals Norms Shapes Affine Rule Bounds.
From Exactloc Require Import Dual Outlines Gluing Faces RegionsRule.
Import ListNotations.
Local Open Scope R_scope.

Definition step_holds (X : placement) (s : step) : Prop :=
  dot (real (normal s)) (X (facility s)) <= Q2R (bound s).

Lemma real_minus_one : Q2R (-1) = -1.
Proof. unfold Q2R. cbn. lra. Qed.

Lemma at_plane i n most X : at_place (plane_function i n most) X = dot (real n) (X i) - Q2R most.
Proof.
  unfold at_place. cbn [plane_function constant pulls linear sum fst snd]. rewrite Q2R_opp. ring.
Qed.

Lemma from_wall_sound P rules w n f X : sound_row P rules (row w) -> from_wall rules w n = Some f ->
  behind rules w (offset X (row w)) -> at_place f X <= 0.
Proof.
  intros (_ & Tests & _). unfold from_wall, behind.
  destruct (in_polar _ _ _ _) eqn:Test; [intros [= <-] | easy].
  apply (in_polar_sound _ _ _ _ Tests _ _ _ (offset X (row w))) in Test.
  rewrite real_sub, real_scale, real_minus_one in Test. rewrite at_add, at_work. unfold at_place.
  cbn [constant pulls linear sum fst snd]. rewrite Q2R_opp. coordinates. lra.
Qed.

Lemma use_sound P rules forces prices X known u f : formed P rules ->
  on_faces P rules forces prices X ->
  Forall (step_holds X) known -> use_function (setting_of P rules forces prices) known u = Some f ->
  at_place f X <= 0.
Proof.
  intros Form (Sites & Walls & Pulls) Known.
  assert (Sign : forall a, qle 0 a = true -> 0 <= Q2R a)
    by (intros a; now rewrite real_le, real_zero).
  destruct u as [k n tilt | k n tilt reach | i n tilt | k factor];
    cbn [use_function setting_of posed measures loaded limited].
  - destruct (nth_error _ _) as [[t q] |] eqn:Row; [| easy].
    destruct (qle 0 tilt) eqn:Tilt; [| easy].
    apply nth_error_In in Row. apply Sign in Tilt. intros Use.
    apply (from_wall_sound P _ _ _ _ X) in Use; [easy | eauto using term_sound, in_combine_l |].
    pose proof (Walls _ (in_or_app _ _ _ (or_introl (in_map term_wall _ _ Row)))) as Face.
    unfold behind in *. cbn [term_wall row steepness lean leeway] in *.
    rewrite Q2R_mult, real_scale, real_zero in *. apply Rmult_le_compat_l with (1 := Tilt) in Face.
    coordinates. lra.
  - destruct (nth_error _ _) as [[t q] |] eqn:Row; [| easy]. destruct (_ && _) eqn:Tilt; [| easy].
    apply nth_error_In in Row. apply andb_prop in Tilt as [Tilt%Sign Reach%Sign]. intros Use.
    apply (from_wall_sound P _ _ _ _ X) in Use; [easy | apply Form, (in_combine_l _ _ _ _ Row) |].
    destruct (proj1 (limit_walls_iff rules X t q)) as [Short Face].
    { intros w Hw. apply Walls, in_or_app. right. apply in_flat_map. eauto. }
    apply Rmult_le_compat_l with (1 := Tilt) in Face.
    apply Rmult_le_compat_l with (1 := Reach) in Short.
    unfold behind, span in *. cbn [row steepness lean leeway].
    rewrite Q2R_mult, Q2R_minus, Q2R_mult, real_scale. coordinates. lra.
  - destruct (region _) as [B |] eqn:Region; [| easy].
    destruct (qle 0 tilt) eqn:Tilt; [intros [= <-] | easy].
    apply Sign in Tilt. set (pull := face_pull _ i).
    assert (Face : dot (real (fst pull)) (X i) <= Q2R (snd pull)).
    { unfold pull, face_pull. destruct (find _ _) as [[j g] |] eqn:Found.
      - apply find_some in Found as [Listed%Pulls <-%N.eqb_eq]. exact Listed.
      - unfold real. coordinates. rewrite real_zero. lra. }
    pose proof (least_on_hull B (qsub (qscale tilt (fst pull)) n) _ (proj1 (Sites i) B Region))
      as Least.
    rewrite real_sub, real_scale in Least. apply Rmult_le_compat_l with (1 := Tilt) in Face.
    rewrite at_plane, Q2R_minus, Q2R_mult. coordinates. lra.
  - destruct (nth_error _ _) as [s |] eqn:Row; [| easy].
    destruct (qle 0 factor) eqn:Tilt; [intros [= <-] | easy].
    apply nth_error_In, (proj1 (Forall_forall _ _) Known), (Rmult_le_compat_l _ _ _ (Sign _ Tilt))
      in Row.
    rewrite at_plane, real_scale, Q2R_mult. coordinates. lra.
Qed.

Definition uses_hold (S : setting) (X : placement) : Prop :=
  forall known u f, Forall (step_holds X) known -> use_function S known u = Some f ->
    at_place f X <= 0.

Lemma adds_up_sound S X known i n test uses : uses_hold S X -> Forall (step_holds X) known ->
  adds_up S known i n test uses = true ->
    exists most, test most = true /\ dot (real n) (X i) <= Q2R most.
Proof.
  intros Uses Known. unfold adds_up. destruct (summed _ _ _) as [f |] eqn:Sum; [| easy].
  assert (Below : at_place f X <= 0).
  { revert f Sum. induction uses as [| u rest IH]; cbn [summed]; intros f.
    - intros [= <-]. unfold at_place. cbn [constant pulls linear sum]. rewrite real_zero. lra.
    - destruct (use_function _ _ _) as [g |] eqn:Use; [| easy].
      destruct (summed _ _ _) as [h |]; intros [= <-].
      rewrite at_add. specialize (IH h eq_refl). apply (Uses _ _ _ Known) in Use. lra. }
  pose proof (linear_net X ((i, qscale (-1) n) :: pulls f)) as Net. destruct (net _); [| easy].
  intros Test. eexists. split; [exact Test |]. unfold at_place, linear in *.
  cbn [sum fst snd] in Net.
  rewrite real_scale, real_minus_one in Net. rewrite Q2R_opp. unfold dot at 1 in Net.
  unfold dot at 1.
  cbn [scale fst snd] in Net. lra.
Qed.

Lemma steps_sound S X steps : uses_hold S X -> forall known, Forall (step_holds X) known ->
  check_steps S known steps = true -> Forall (step_holds X) steps.
Proof.
  intros Uses. induction steps as [| s later IH]; intros known Known; [constructor |].
  intros [(most & Most%real_le & Below)%(adds_up_sound S X _ _ _ _ _ Uses Known) Later]%andb_prop.
  assert (step_holds X s) by (unfold step_holds; lra). constructor; [easy |].
  apply (IH (known ++ [s])); [apply Forall_app; auto | easy].
Qed.

Lemma outlines_sound S X steps B outlines : uses_hold S X -> Forall (step_holds X) steps ->
  is_outline B = true -> forall i k sides, check_outlines S steps i outlines sides = true ->
  nth_error outlines k = Some B -> hull B (X (i + N.of_nat k)%N).
Proof.
  intros Uses Steps Outline.
  induction outlines as [| A outlines IH]; intros i [| k] [| own sides]; try easy.
  - intros [(Listed & _ & Sides)%all2_sound _]%andb_prop [= ->]. rewrite N.add_0_r.
    apply planes_sound; [easy |]. rewrite <- Listed. apply Forall_map, Forall_forall.
    intros [[n C] uses] [_ (most & Test & Below)%(adds_up_sound S X _ _ _ _ _ Uses Steps)]%Sides.
    apply existsb_exists in Test as (c & Hc & Most%real_le). rewrite real_dot in Most.
    apply Exists_exists. exists c. cbn [fst snd]. split; [easy | lra].
  - intros [_ Later]%andb_prop Found. replace (i + _)%N with (N.succ i + N.of_nat k)%N by lia.
    eauto.
Qed.
