(* From the checker's booleans over Q to the theorem over the reals. *)

From Coq Require Import Bool FinFun Lia List Lra NArith QArith Qreals Reals.
From Exactloc Require Import Problem Checker Gauge Duality.
Import ListNotations.
Local Open Scope R_scope.

Lemma real_zero : Q2R 0 = 0.
Proof. unfold Q2R. cbn. lra. Qed.

Lemma real_one : Q2R 1 = 1.
Proof. unfold Q2R. cbn. lra. Qed.

Lemma real_dot u v : Q2R (qdot u v) = dot (real u) (real v).
Proof. unfold qdot. now rewrite Q2R_plus, !Q2R_mult. Qed.

Lemma real_cross u v : Q2R (qcross u v) = cross (real u) (real v).
Proof. unfold qcross. now rewrite Q2R_minus, !Q2R_mult. Qed.

Lemma real_offset locations t : real (qoffset locations t) = offset (placed_at locations) t.
Proof. destruct t; unfold qoffset, qsub, real; cbn [fst snd]; now rewrite !Q2R_minus. Qed.

Lemma real_equal a b : Qeq_bool a b = true -> Q2R a = Q2R b.
Proof. intros H. now apply Qeq_eqR, Qeq_bool_eq. Qed.

Lemma real_positive a : is_positive a = true <-> 0 < Q2R a.
Proof.
  unfold is_positive. rewrite <- real_zero, Z.ltb_lt. split.
  - intros H. apply Qlt_Rlt. unfold Qlt. cbn. lia.
  - intros H%Rlt_Qlt. unfold Qlt in H. cbn in H. lia.
Qed.

Lemma real_not_negative a : negb (is_negative a) = true -> 0 <= Q2R a.
Proof.
  unfold is_negative. rewrite <- real_zero, negb_true_iff, Z.ltb_ge.
  intros H. apply Qle_Rle. unfold Qle. cbn. lia.
Qed.

Lemma real_add_pairs : forall values, sum Q2R (add_pairs values) = sum Q2R values.
Proof.
  fix IH 1. intros [| a [| b rest]]; [reflexivity | reflexivity |]. cbn [add_pairs sum].
  rewrite (IH rest), (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus. ring.
Qed.

Lemma real_total values : Q2R (total values) = sum Q2R values.
Proof.
  unfold total. generalize 30%nat. intros n.
  transitivity (sum Q2R (Nat.iter n add_pairs values)).
  - induction (Nat.iter n add_pairs values) as [| a rest IH]; [apply real_zero |].
    cbn [fold_right sum]. now rewrite Q2R_plus, IH.
  - induction n as [| n IH]; [easy |]. rewrite <- IH. apply real_add_pairs.
Qed.

Lemma touching_sound B p : forall directions, touching B p = Some directions ->
  polar B (real p) /\ forall b, In b directions -> In b B /\ dot (real p) (real b) = 1.
Proof.
  induction B as [| a B IH]; cbn [touching]; intros directions; [now intros [= <-] |].
  destruct (Qcompare_spec (qdot p a) 1) as [H%Qeq_eqR | H%Qlt_Rlt |]; [| | easy];
    rewrite real_dot, real_one in H; (destruct (touching B p) as [rest |]; [| easy]);
    destruct (IH rest eq_refl) as [Polar Touch]; intros [= <-];
    (split; [intros b [<- | Hb]; [lra | auto] |]).
  - intros b [<- | []%Touch]; split; cbn [In]; auto.
  - intros b []%Touch; split; cbn [In]; auto.
Qed.

Lemma next_vertex_in B a : In a B -> In (next_vertex B a) B.
Proof.
  intros Ha. unfold next_vertex.
  pose proof (incl_filter (fun b => is_positive (qcross a b)) B) as Part.
  destruct (filter _ B) as [| b rest]; [easy |]. apply incl_cons_inv in Part as [Hb Part].
  revert b Hb. induction rest as [| c rest IH]; intros b Hb; [easy |].
  apply incl_cons_inv in Part as [Hc Part]. apply (IH Part). now destruct (is_positive _).
Qed.

Lemma is_polygon_sound B : is_polygon B = true -> polygon B.
Proof.
  intros H. split; [now destruct B |]. intros a Ha.
  assert (Edge : starts_edge B a = true)
    by (destruct B; [easy | now apply (proj1 (forallb_forall _ _) H)]).
  unfold starts_edge in Edge. rewrite !andb_true_iff in Edge.
  destruct Edge as [[[Turn%real_positive Qa%real_equal] Qb%real_equal] Touch].
  rewrite real_cross in Turn. rewrite real_dot, real_one in Qa, Qb.
  destruct (touching B _) eqn:Polar; [| easy]. apply touching_sound in Polar as [Polar _].
  exists (next_vertex B a). repeat split; eauto using next_vertex_in.
Qed.

Lemma same_spelling_sound a b : same_spelling a b = true -> a = b.
Proof.
  destruct a as [m d], b as [n e]. unfold same_spelling. cbn.
  destruct (Z.eqb_spec m n) as [-> |]; [now intros ->%Pos.eqb_eq | easy].
Qed.

Lemma look_up_sound B p (key : point -> point) vertices :
  look_up (map (fun a => (key a, touching B (key a))) vertices) B p = touching B p.
Proof.
  induction vertices as [| a rest IH]; [easy |].
  cbn [map look_up]. destruct (_ && _) eqn:Same; [| easy]. f_equal.
  apply andb_true_iff in Same as [Hx%same_spelling_sound Hy%same_spelling_sound].
  now apply injective_projections.
Qed.

Lemma touching_in_sound P t p : touching_in P t p = touching (ball P t) p.
Proof.
  unfold touching_in. change (@nil (point * option (list point))) with (table_of []).
  rewrite map_nth. apply look_up_sound.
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
  unfold check, check_form, check_ball, check_cone.
  rewrite !andb_true_iff, !forallb_forall, Nat.eqb_eq.
  intros [[[[[[[[Balls Terms] Shape] _] _] Ball] Cone] Cancels] Value%objective_sound].
  assert (Feasible : Forall2 (feasible P) (terms P) flow).
  { apply all_pairs; [easy |]. intros t p H. specialize (Ball _ H). cbn beta iota in Ball.
    apply in_combine_l, Terms, is_term_sound in H as (Hw & HB%Balls%is_polygon_sound & _).
    rewrite touching_in_sound in Ball. destruct (touching _ _) eqn:Touch; [| easy].
    now apply touching_sound in Touch. }
  assert (Cones : cone_conditions P flow (placed_at locations)).
  { apply all_pairs; [easy |]. intros t p H%Cone Hw%real_positive.
    rewrite touching_in_sound, Hw in H. destruct (touching _ _) eqn:Touch; [| easy].
    apply touching_sound in Touch as [_ Touch]. rewrite <- real_offset.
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
