(* From the booleans of Rule.v to the theorems over the reals: weak duality, over a tree. *)

From Coq Require Import Bool Lia List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Model Gauge Rationals Balls Norms Shapes Ranks Affine Rule.
Import ListNotations.
Local Open Scope R_scope.

Lemma all2_sound {A B} (test : A -> B -> bool) xs : forall ys, all2 test xs ys = true ->
  map fst (combine xs ys) = xs /\ map snd (combine xs ys) = ys /\
  forall x y, In (x, y) (combine xs ys) -> In x xs /\ test x y = true.
Proof.
  induction xs as [| a xs IH]; intros [| b ys]; try easy. intros [Head Tail]%andb_prop.
  apply IH in Tail as (Xs & Ys & All). cbn. rewrite Xs, Ys. do 2 (split; [easy |]).
  intros x y [[= <- <-] | []%All]; auto.
Qed.

Lemma all2_nth {A B} (test : A -> B -> bool) a b xs : test a b = true -> forall ys n,
  all2 test xs ys = true -> test (nth n xs a) (nth n ys b) = true.
Proof.
  intros Default. induction xs as [| x xs IH]; intros [| y ys] n; try discriminate.
  - now destruct n.
  - intros [Head Tail]%andb_prop. destruct n; cbn [nth]; auto.
Qed.

Lemma Forall2_function {A B} (holds : A -> B -> Prop) f xs :
  (forall x, In x xs -> forall y, holds x y <-> y = f x) ->
  forall ys, Forall2 holds xs ys <-> ys = map f xs.
Proof.
  induction xs as [| x xs IH]; intros Each ys;
    [split; [now inversion 1 | intros ->; constructor] |].
  specialize (IH (fun x H => Each x (or_intror H))). specialize (Each x (or_introl eq_refl)). split.
  - inversion 1 as [| ? ? ? ? Head Tail]; subst. cbn. f_equal; [now apply Each | now apply IH].
  - intros ->. constructor; [now apply Each | now apply IH].
Qed.

(* The cost as a function. *)
Definition span (rules : list rule) (X : placement) (t : term) : R :=
  size (rule_of rules t) (offset X t).
Definition price (rules : list rule) (X : placement) (t : term) : R :=
  Q2R (weight t) * span rules X t.
Definition cost_at (P : problem) (rules : list rule) (X : placement) : R :=
  sum (fun g => value (fst g) (map (price rules X) (snd g))) (groups P).

Definition sound_row (P : problem) (rules : list rule) (t : term) : Prop :=
  let r := rule_of rules t in
  0 <= Q2R (weight t) /\ tests_hold (meaning r) (size r) (at_most r) (in_polar r) /\
  forall X g, length_of P X t g <-> g = span rules X t.

Definition formed (P : problem) (rules : list rule) : Prop :=
  (forall g, In g (groups P) -> is_objective (fst g) = true) /\
  (forall g t, In g (groups P) -> In t (snd g) -> sound_row P rules t) /\
  (forall t, In t (limits P) -> sound_row P rules t).

Lemma form_sound P rules : norms P = map meaning rules -> check_form P rules = true ->
  formed P rules.
Proof.
  intros Norms [[Groups Limits]%andb_prop _]%andb_prop. rewrite forallb_forall in Groups, Limits.
  assert (Row : forall n t, is_row rules n t = true -> sound_row P rules t).
  { intros n t [[Sign%real_le Tests%rule_sound]%andb_prop _]%andb_prop. rewrite real_zero in Sign.
    do 2 (split; [easy |]). intros X g. unfold length_of.
    rewrite Norms, (map_nth meaning rules no_rule). apply Tests. }
  split; [| split; [| eauto]].
  - now intros g []%Groups%andb_prop.
  - intros g t [_ Terms]%Groups%andb_prop. rewrite forallb_forall in Terms. eauto.
Qed.

Theorem cost_iff P rules X c : formed P rules -> cost P X c <-> c = cost_at P rules X.
Proof.
  intros (_ & Terms & _). unfold cost, cost_at. rewrite <- add_up_map.
  enough (Parts : forall parts, Forall2 (group_cost P X) (groups P) parts <->
            parts = map (fun g => value (fst g) (map (price rules X) (snd g))) (groups P)).
  { split; [now intros (parts & ->%Parts & ->) | intros ->; eexists; now rewrite Parts]. }
  apply Forall2_function. intros g Hg part.
  enough (Costs : forall costs,
            Forall2 (term_cost P X) (snd g) costs <-> costs = map (price rules X) (snd g)).
  { split; [now intros (costs & ->%Costs & ->%combined_iff) |].
    intros ->. eexists. now rewrite Costs, combined_iff. }
  apply Forall2_function. intros t (_ & _ & Length)%(Terms g) y; [| easy].
  split; [now intros (l & ->%Length & ->) | intros ->; eexists; now rewrite Length].
Qed.

Lemma is_allowed_sound s x : is_allowed s x = true -> allowed s (real x).
Proof.
  intros [Inside Outside]%andb_prop. rewrite forallb_forall in Outside.
  split; [intros B Region; rewrite Region in Inside |]; auto using in_hull_sound, is_outside_sound.
Qed.

Theorem feasible_sound P rules w : formed P rules -> check_feasible P rules w = true ->
  feasible P (placed_at (places w)).
Proof.
  intros (_ & _ & Limits) [Sites (Listed & _ & Short)%all2_sound]%andb_prop. split.
  - intros i. now apply is_allowed_sound, all2_nth.
  - intros t Ht. rewrite <- Listed in Ht. apply in_map_iff in Ht as ([u h] & <- & [Hu Test]%Short).
    destruct (Limits u Hu) as (_ & Tests & Length). eexists. split; [now apply Length |].
    unfold span. rewrite <- real_offset. eapply Tests, Test.
Qed.

Theorem upper_sound P rules w upper : formed P rules -> check_upper P rules w upper = true ->
  cost_at P rules (placed_at (places w)) <= Q2R upper.
Proof.
  intros (Objectives & Terms & _) [(Listed & _ & Groups)%all2_sound Sum%real_le]%andb_prop.
  apply Rle_trans with (2 := Sum). unfold cost_at. rewrite real_total, <- Listed at 1.
  rewrite !sum_map.
  apply sum_le. intros [[o ts] hints] [Hg (Own & _ & Short)%all2_sound]%Groups. cbn [fst snd] in *.
  rewrite real_value. apply value_grows; [apply (Objectives _ Hg) |]. rewrite <- Own at 1.
  clear Own.
  induction (combine ts hints) as [| [t h] rest IH]; constructor; [| auto with datatypes].
  destruct (Short t h (or_introl eq_refl)) as [(Sign & Tests & _)%(Terms _ t Hg) Test].
  rewrite Q2R_mult. apply Rmult_le_compat_l; [easy |].
  unfold span. rewrite <- real_offset. eapply Tests, Test.
Qed.

Lemma sum_flat_map {A B} (f : B -> R) (g : A -> list B) items :
  sum f (flat_map g items) = sum (fun a => sum f (g a)) items.
Proof. induction items; cbn; [| rewrite sum_app]; congruence. Qed.

Theorem flow_sound P rules f X : formed P rules ->
  check_multipliers P f = true -> check_ball P rules f = true ->
  at_place (flow_work P f) X <= cost_at P rules X.
Proof.
  intros (_ & Terms & _) (Listed & _ & Mus)%all2_sound (_ & _ & Balls)%all2_sound.
  unfold flow_work, cost_at. rewrite at_work, sum_flat_map. rewrite <- Listed at 2. rewrite sum_map.
  apply sum_le. intros [g forces] Both. destruct (Mus _ _ Both) as [Hg Mu].
  apply Balls in Both as [_ (Ts & Forces & Ball)%all2_sound]. cbn [fst].
  rewrite <- Forces, map_map in Mu. rewrite <- Ts at 2. rewrite map_map.
  eapply Rle_trans; [| apply value_above with (1 := Mu)].
  - unfold loads. rewrite sum_map. apply sum_le.
    intros [t q] [(_ & Tests & _)%(Terms g t Hg) Test]%Ball.
    unfold price. cbn [fst snd]. rewrite <- Rmult_assoc, <- Q2R_mult. eapply Tests, Test.
  - intros [t q] [(Sign & Tests & _)%(Terms g t Hg) _]%Ball.
    apply Rmult_le_pos; [easy | apply Tests].
Qed.

Definition beyond (X : placement) '((i, (a, b)) : side) : Prop := depth a b (X i) <= 0.

Theorem tree_sound P X tree : feasible P X -> forall waiting leaves,
  leaves_of P tree waiting = Some leaves -> Exists (Forall (beyond X)) waiting ->
  exists l way, In (l, way) leaves /\ Forall (beyond X) way.
Proof.
  intros [Sites _]. induction tree as [| [i k | l] rest IH]; intros [| way later] leaves;
    cbn [leaves_of]; try discriminate; [now inversion 2 | |].
  - destruct (nth_error _ _) as [[| c B] |] eqn:Obstacle; try discriminate.
    intros Leaves Some_way. apply (IH _ _ Leaves), Exists_app.
    apply Exists_cons in Some_way as [Way |]; [left | now right].
    apply nth_error_In, (Sites i), beyond_an_edge in Obstacle as (a & b & Edge & Beyond);
      [| discriminate].
    apply Exists_map, Exists_exists. exists (a, b). split; [easy |]. apply Forall_app. auto.
  - destruct (_ =? _)%nat; [| discriminate].
    destruct (leaves_of _ _ _) eqn:Leaves; [| discriminate].
    intros [= <-] [Way | (m & other & Listed & Way)%(IH _ _ Leaves)]%Exists_cons;
      eauto with datatypes.
Qed.

Lemma at_limit_penalty P forces X : at_place (limit_penalty P forces) X =
  sum (fun '(t, q) => dot (real (push q)) (offset X t) - Q2R (multiplier q) * Q2R (weight t))
    (combine (limits P) forces).
Proof.
  unfold limit_penalty, loads. rewrite at_add, at_work. unfold at_place.
  cbn [constant pulls linear sum].
  rewrite Q2R_opp, real_total. induction (combine _ _) as [| [t q] rest IH]; cbn [map sum fst snd];
    rewrite ?Q2R_mult; lra.
Qed.

Lemma sum_not_positive {A} (f : A -> R) items : (forall a, In a items -> f a <= 0) ->
  sum f items <= 0.
Proof. intros H%sum_le. apply Rle_trans with (1 := H). clear. induction items; cbn; lra. Qed.

Lemma holds_sound P rules forces X t q : formed P rules -> check_holds P rules forces = true ->
  feasible P X -> In (t, q) (combine (limits P) forces) ->
  dot (real (push q)) (offset X t) - Q2R (multiplier q) * Q2R (weight t) <= 0.
Proof.
  intros (_ & _ & Limits) (_ & _ & Balls)%all2_sound [_ Short].
  intros [Ht [Sign%real_le Test]%andb_prop]%Balls. rewrite real_zero in Sign.
  destruct (Limits t Ht) as (_ & Tests & Length), (Short t Ht) as (g & ->%Length & Hg).
  apply (in_polar_sound _ _ _ _ Tests _ _ _ (offset X t)) in Test. unfold span in Hg. nra.
Qed.

Theorem penalty_sound P rules l way X : formed P rules -> check_prices P rules l = true ->
  feasible P X -> Forall (beyond X) way -> at_place (penalty P l way) X <= 0.
Proof.
  intros Form [Holds Sigmas]%andb_prop Feasible Way.
  rewrite forallb_forall in Sigmas. rewrite Forall_forall in Way.
  unfold penalty. rewrite at_add, at_limit_penalty, at_work, sum_map, <- (Rplus_0_r 0).
  apply Rplus_le_compat; apply sum_not_positive.
  - intros [t q]. now apply (holds_sound P rules).
  - intros [[i [a b]] sigma] Both. pose proof (Way _ (in_combine_l _ _ _ _ Both)) as Beyond.
    apply in_combine_r, Sigmas, real_le in Both. rewrite real_zero in Both. cbn in Beyond.
    replace (dot _ _) with (Q2R sigma * depth a b (X i)); [nra |].
    cbn [side_load fst snd offset]. rewrite real_scale. unfold depth. rewrite <- real_sub.
    generalize (qsub b a). intros e. unfold real. coordinates. rewrite Q2R_opp. ring.
Qed.

Theorem lower_sound P rules flows tree lower X : formed P rules ->
  all_true (lower_verdicts P rules flows tree lower) = true -> feasible P X ->
  flows <> [] /\ Q2R lower <= cost_at P rules X.
Proof.
  intros Form [Mus [Balls Rest]%andb_prop]%andb_prop Feasible.
  destruct (leaves_of _ _ _) as [leaves |] eqn:Leaves; [| discriminate].
  apply andb_prop in Rest as [_ [Prices [Conserved [Lower _]%andb_prop]%andb_prop]%andb_prop].
  rewrite forallb_forall in Mus, Balls, Prices, Conserved, Lower.
  destruct (tree_sound P X tree Feasible _ _ Leaves) as (l & way & Listed & Way); [auto |].
  apply (in_map (fun '(l, way) => (l, leaf_bound P (map (flow_work P) flows) l way))) in Listed.
  pose proof (penalty_sound P rules l way X Form (Prices _ Listed) Feasible Way) as Penalty.
  pose proof (least_sound P _ X (Conserved _ Listed) Feasible) as Least.
  specialize (Lower _ Listed). cbn [fst snd] in Least, Lower. unfold check_lower in Lower.
  unfold leaf_bound at 2 in Least. rewrite at_settled, at_add in Least. destruct (used l) as [k |].
  - apply andb_prop in Lower as [Known%Nat.ltb_lt Lower%real_le]. split; [now intros -> |].
    rewrite <- (map_length (flow_work P)) in Known.
    apply (nth_In _ (Affine [] 0)), in_map_iff in Known as (f & Work & Hf).
    rewrite <- Work in Least.
    pose proof (flow_sound P rules f X Form (Mus _ Hf) (Balls _ Hf)). lra.
  - apply real_positive in Lower. unfold at_place at 1 in Least.
    cbn [constant pulls linear sum] in Least.
    rewrite real_zero in Least. lra.
Qed.

(* If the checker accepts: every real placement has exactly one cost; the stated locations are
   feasible and cost at most upper; and no feasible placement costs less than lower. *)
Theorem bounds_sound P rules locations hints reaches flows tree lower upper :
  norms P = map meaning rules ->
  all_true (verdicts P rules (Witness locations hints reaches) flows tree lower upper) = true ->
  (forall X, exists! c, cost P X c) /\
  feasible P (placed_at locations) /\
  (forall c, cost P (placed_at locations) c -> c <= Q2R upper) /\
  (forall X c, feasible P X -> cost P X c -> Q2R lower <= c).
Proof.
  intros Norms [Form%(form_sound _ _ Norms) [Feasible [Upper Lower]%andb_prop]%andb_prop]%andb_prop.
  pose proof (fun X c => cost_iff P rules X c Form) as Cost. split; [| split; [| split]].
  - intros X. exists (cost_at P rules X). split; [now apply Cost | now intros c ->%Cost].
  - exact (feasible_sound _ _ _ Form Feasible).
  - intros c ->%Cost. exact (upper_sound _ _ _ _ Form Upper).
  - intros X c HX ->%Cost. apply (lower_sound _ _ _ _ _ _ Form Lower HX).
Qed.

Theorem infeasibility_sound P rules tree : norms P = map meaning rules ->
  all_true (infeasibility_verdicts P rules tree) = true -> forall X, ~ feasible P X.
Proof.
  intros Norms [Form%(form_sound _ _ Norms) Lower]%andb_prop X HX.
  now destruct (lower_sound _ _ _ _ _ _ Form Lower HX).
Qed.
