(* From the checker's booleans over Q to the theorem over the reals. *)

From Coq Require Import Bool FinFun Lia List Lra NArith QArith Qreals Reals.
From Exactloc Require Import Terms Problem Gauge Rationals Balls Checker Duality.
Import ListNotations.
Local Open Scope R_scope.

Lemma same_spelling_sound a b : same_spelling a b = true -> a = b.
Proof.
  destruct a as [m d], b as [n e]. unfold same_spelling. cbn.
  destruct (Z.eqb_spec m n) as [-> |]; [now intros ->%Pos.eqb_eq | easy].
Qed.

Lemma look_up_sound B p directions known : Forall (is_edge B) known ->
  look_up known B p = Some directions -> touches B p directions.
Proof.
  induction 1 as [| [[a b] q] rest (Ha & Hb & Polar & _ & Qa & Qb) _ IH]; cbn [look_up].
  - apply touching_sound.
  - destruct (if same_spelling _ _ then _ else _) eqn:Same; [intros [= <-] | easy].
    apply andb_true_iff in Same as [Hx%same_spelling_sound Hy%same_spelling_sound].
    rewrite <- (injective_projections q p Hx Hy). split; [easy | now intros c [<- | [<- | []]]].
Qed.

Lemma touching_in_sound P t p directions : is_polygon (ball P t) = true ->
  touching_in P t p = Some directions -> touches (ball P t) p directions.
Proof.
  unfold touching_in. change (@nil sector) with (sectors []). rewrite map_nth.
  intros HB. now apply look_up_sound, sectors_sound.
Qed.

Lemma dot_turn_left a z : dot (real (turn_left a)) z = cross (real a) z.
Proof. unfold real, turn_left. coordinates. rewrite Q2R_opp. ring. Qed.

Lemma dot_turn_right a z : dot (real (turn_right a)) z = - cross (real a) z.
Proof. unfold real, turn_right. coordinates. rewrite Q2R_opp. ring. Qed.

Lemma in_cone_sound B p directions z :
  (forall b, In b directions -> In b B /\ dot p (real b) = 1) ->
  in_cone directions z = true -> normal_cone B p (real z).
Proof.
  intros Touch Inside. unfold in_cone in Inside. rewrite forallb_forall in Inside.
  assert (Walls : Forall (fun n => 0 <= dot (real n) (real z)) (walls_of directions)).
  { apply Forall_forall. intros n Hn. rewrite <- real_dot. now apply real_not_negative, Inside. }
  clear Inside. apply Forall_forall in Touch. revert Walls Touch. generalize (real z). clear.
  intros z.
  assert (Origin : Forall (fun n => 0 <= dot (real n) z) (walls_of []) -> normal_cone B p z).
  { cbn [walls_of]. rewrite !Forall_cons_iff. unfold real, Q2R, normal_cone. coordinates. cbn.
    intros H q _. replace (fst z) with 0 by lra. replace (snd z) with 0 by lra. lra. }
  destruct directions as [| a [| b [| c rest]]]; cbn [walls_of]; auto.
  - rewrite !Forall_cons_iff, dot_turn_left, dot_turn_right. intros Walls Touch.
    apply spanned_normal_cone, (spanned_along B p z a); try apply Touch; lra.
  - destruct (is_positive (qcross a b)) eqn:Turn;
      [| clear Turn; destruct (is_positive (qcross b a)) eqn:Turn; [| auto]];
      rewrite real_positive, real_cross in Turn;
      rewrite !Forall_cons_iff, dot_turn_left, dot_turn_right; intros Walls Touch;
      apply spanned_normal_cone;
      [apply (spanned_between B p z a b) | apply (spanned_between B p z b a)];
      try apply Touch; lra.
Qed.

Lemma real_divergence axis f pairs :
  sum Q2R (flat_map (flows_at axis f) pairs) = divergence axis f pairs.
Proof.
  unfold divergence. induction pairs as [| [t p] rest IH]; [easy |].
  cbn [flat_map sum]. rewrite <- IH.
  destruct t; cbn [flows_at incidence weight]; unfold delta; repeat destruct (_ =? _)%N;
    cbn [app sum]; rewrite ?Q2R_mult, ?Q2R_opp; ring.
Qed.

Lemma objective_sound P value locations flow : check_objective P value locations flow = true ->
  lower_bound (placed_at locations) (combine (terms P) flow) = Q2R value.
Proof.
  intros <-%real_equal. rewrite real_total. unfold lower_bound.
  induction (combine _ _) as [| [t p] rest IH]; [easy |].
  cbn [map sum]. now rewrite IH, Q2R_mult, real_dot, real_offset.
Qed.

Lemma is_term_sound P t : is_term P t = true ->
  0 <= Q2R (weight t) /\ In (ball P t) (balls P) /\ ends_in (facility_numbers P) t.
Proof.
  unfold is_term. rewrite !andb_true_iff, Nat.ltb_lt. intros [[Hw%real_not_negative Hk] Ends].
  assert (Listed : forall i, (i <? facilities P)%N = true -> In i (facility_numbers P)).
  { intros i Hi%N.ltb_lt. rewrite <- (N2Nat.id i). apply in_map, in_seq. lia. }
  repeat split; [easy | now apply nth_In |].
  destruct t; [| apply andb_true_iff in Ends as []; split]; now apply Listed.
Qed.

Lemma conservation_sound P flow X Y :
  (forall t, In t (terms P) -> is_term P t = true) -> check_conservation P flow = true ->
  lower_bound X (combine (terms P) flow) = lower_bound Y (combine (terms P) flow).
Proof.
  intros Terms Cancels. apply (lower_bound_constant (facility_numbers P)).
  - apply Injective_map_NoDup; [exact Nat2N.inj | apply seq_NoDup].
  - now intros t p H%in_combine_l%Terms%is_term_sound.
  - unfold check_conservation in Cancels. rewrite forallb_forall in Cancels.
    intros f [Hx%real_equal Hy%real_equal]%Cancels%andb_true_iff.
    now rewrite real_total, real_divergence, real_zero in Hx, Hy.
Qed.

Lemma all_pairs {A B} (holds : A -> B -> Prop) xs : forall ys, length ys = length xs ->
  (forall x y, In (x, y) (combine xs ys) -> holds x y) -> Forall2 holds xs ys.
Proof. induction xs; intros [| y ys] [=] All; constructor; cbn in All; auto. Qed.

(* If the checker accepts: every real placement has exactly one cost; the stated locations cost
   the stated value; none costs less; and those that cost the same are those that meet the cone
   conditions [Theorem 2.4(ii)]. *)
Theorem check_sound P value locations flow : check P value locations flow = true ->
  (forall X, exists! c, cost P X c) /\
  cost P (placed_at locations) (Q2R value) /\
  (forall X c, cost P X c -> Q2R value <= c) /\
  (forall X, cost P X (Q2R value) <-> cone_conditions P flow X).
Proof.
  intros [[[[Form Ball]%andb_prop Cone]%andb_prop Cancels]%andb_prop Value]%andb_prop.
  apply andb_prop in Form as [[[[Balls Terms]%andb_prop Shape%Nat.eqb_eq]%andb_prop _]%andb_prop _].
  apply objective_sound in Value. unfold check_ball in Ball. unfold check_cone in Cone.
  rewrite forallb_forall in Balls, Terms, Ball, Cone.
  assert (Feasible : Forall2 (feasible P) (terms P) flow).
  { apply all_pairs; [easy |]. intros t p H. specialize (Ball _ H). cbn beta iota in Ball.
    apply in_combine_l, Terms, is_term_sound in H as (Hw & HB%Balls & _).
    destruct (touching_in _ _ _) eqn:Touch; [| easy].
    apply touching_in_sound in Touch as [Polar _]; [| easy]. now apply is_polygon_sound in HB. }
  assert (Cones : cone_conditions P flow (placed_at locations)).
  { apply all_pairs; [easy |]. intros t p Listed Hw%real_positive.
    pose proof (Cone _ Listed) as H. cbn beta iota in H. rewrite Hw in H.
    apply in_combine_l, Terms, is_term_sound in Listed as (_ & HB%Balls & _).
    destruct (touching_in _ _ _) eqn:Touch; [| easy].
    apply touching_in_sound in Touch as [_ Touch]; [| easy]. rewrite <- real_offset.
    now apply (in_cone_sound _ _ _ _ Touch). }
  assert (Bound : forall X c, cost P X c ->
            Q2R value <= c /\ (c = Q2R value <-> cone_conditions P flow X)).
  { intros X c. rewrite <- Value, (conservation_sound P flow _ X) by easy. now apply sum_bounded. }
  pose proof (fun X => sum_exists_once P X _ _ Feasible) as Once.
  assert (Optimal : forall X, cost P X (Q2R value) <-> cone_conditions P flow X).
  { intros X. split; [intros H; now apply (Bound X _ H) |].
    destruct (Once X) as (c & Hc & _). now intros <-%(Bound X c Hc). }
  split; [exact Once | split; [now apply Optimal | split; [apply Bound | exact Optimal]]].
Qed.
