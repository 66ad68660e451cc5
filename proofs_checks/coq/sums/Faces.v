(* Complementary slackness: a placement is optimal exactly when each term, limit and region keeps
   to its face. Faces are cut out by walls, and each wall is convex. *)

From Coq Require Import Bool List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Model Optima Gauge Rationals Balls Norms Affine.
From Exactloc Require Import Rule Bounds Dual Gluing.
Import ListNotations.
Local Open Scope Q_scope.

(* The condition steepness * length z <= <lean, z> + leeway, on the offset z of a row. *)
Record wall : Type := Wall { row : term; steepness : Q; lean : point; leeway : Q }.

Definition term_wall '((t, q) : term * point) : wall := Wall t (weight t) q 0.
Definition limit_walls '((t, f) : term * force) : list wall :=
  [Wall t 1 (0, 0)%Q (weight t); Wall t 0 (push f) (- (multiplier f * weight t))].
Definition walls_of (P : problem) (forces : list point) (prices : list force) : list wall :=
  map term_wall (combine (terms_of P) forces) ++ flat_map limit_walls (combine (limits P) prices).

Definition wall_test (rules : list rule) (w : wall) (z : point) : bool :=
  match measured rules (row w) z with
  | Some g => qle (steepness w * g) (qadd (qdot (lean w) z) (leeway w))
  | None => false
  end.

Local Open Scope R_scope.

Definition behind (rules : list rule) (w : wall) (z : vector) : Prop :=
  Q2R (steepness w) * size (rule_of rules (row w)) z <= dot (real (lean w)) z + Q2R (leeway w).

Lemma walls_sound P rules forces prices w : formed P rules -> In w (walls_of P forces prices) ->
  sound_row P rules (row w) /\ 0 <= Q2R (steepness w).
Proof.
  intros Form [([t q] & <- & Ht%in_combine_l)%in_map_iff
    | ([t f] & Ht%in_combine_l & Hw)%in_flat_map]%in_app_or.
  - apply (term_sound P rules t Form) in Ht. split; [easy | apply Ht].
  - apply Form in Ht. destruct Hw as [<- | [<- | []]]; cbn [row steepness];
      rewrite ?real_zero, ?real_one; (split; [easy | lra]).
Qed.

Lemma wall_test_sound P rules w z : sound_row P rules (row w) /\ 0 <= Q2R (steepness w) ->
  wall_test rules w z = true -> behind rules w (real z).
Proof.
  intros [Row Sign]. unfold wall_test, behind. destruct (measured _ _ _) eqn:Length; [| easy].
  apply (measured_sound P _ _ _ _ Row) in Length. rewrite real_le, Q2R_mult, real_add, real_dot.
  nra.
Qed.

Lemma behind_convex balls w : 0 <= Q2R (steepness w) -> convex (behind (map polygon_rule balls) w).
Proof.
  intros Sign u v t. unfold behind. set (length := size _). intros Hu Hv Ht.
  assert (Below : length (mix t u v) <= t * length u + (1 - t) * length v).
  { unfold length, rule_of. clear - Ht.
    destruct (nth_in_or_default (N.to_nat (norm_number (row w))) (map polygon_rule balls) no_rule)
      as [(B & <- & _)%in_map_iff | ->]; cbn [size polygon_rule no_rule]; [| lra].
    induction (sectors B) as [| s fan IH]; cbn [widest fold_right]; [lra |]. fold (widest fan).
    apply Rmax_lub;
      [replace (dot _ (mix t u v)) with (t * dot (real (snd s)) u + (1 - t) * dot (real (snd s)) v)
                       by (unfold mix; coordinates; ring) | apply Rle_trans with (1 := IH)];
      apply Rplus_le_compat; (apply Rmult_le_compat_l; [lra | auto using Rmax_l, Rmax_r]). }
  apply Rmult_le_compat_l with (1 := Sign) in Below. apply Rle_trans with (1 := Below).
  apply (Rmult_le_compat_l t) in Hu; [| lra]. apply (Rmult_le_compat_l (1 - t)) in Hv; [| lra].
  unfold mix. coordinates. lra.
Qed.

Definition on_faces P rules forces prices (X : placement) : Prop :=
  (forall i, allowed (site_of P i) (X i)) /\
  (forall w, In w (walls_of P forces prices) -> behind rules w (offset X (row w))) /\
  forall p, In p (pulls (dual P forces prices)) ->
    dot (real (snd p)) (X (fst p)) <= Q2R (least_on (corners P (fst p)) (snd p)).

(* What the rule of bounds has checked. *)
Definition is_dual P rules forces prices : Prop :=
  formed P rules /\ (forall X, cost_at P rules X = sum (price rules X) (terms_of P)) /\
  in_balls P rules (fun _ => 1%Q) forces = true /\ check_holds P rules prices = true /\
  is_conserved P (dual P forces prices) = true.

Lemma sum_tight {A} (f g : A -> R) items : (forall a, In a items -> f a <= g a) ->
  sum f items <= sum g items /\ (sum g items <= sum f items <-> forall a, In a items -> g a <= f a).
Proof.
  intros Each. split; [now apply sum_le |]. split; [| apply sum_le].
  induction items as [| b items IH]; [easy |]. cbn [sum]. pose proof (Each b (or_introl eq_refl)).
  pose proof (sum_le f g items (fun a H => Each a (or_intror H))).
  intros Tight a [<- | Ha]; [lra |]. apply IH; auto with datatypes. lra.
Qed.

Lemma limit_walls_iff rules X t f :
  (forall w, In w (limit_walls (t, f)) -> behind rules w (offset X (row w))) <->
  span rules X t <= Q2R (weight t) /\
  0 <= dot (real (push f)) (offset X t) - Q2R (multiplier f) * Q2R (weight t).
Proof.
  rewrite <- Forall_forall. cbn [limit_walls]. rewrite !Forall_cons_iff, Forall_nil_iff.
  unfold behind, span, real at 1. cbn [row steepness lean leeway fst snd].
  rewrite Q2R_opp, Q2R_mult, real_zero, real_one. unfold dot at 1. cbn [fst snd]. intuition lra.
Qed.

Lemma term_wall_iff rules X t q :
  behind rules (term_wall (t, q)) (offset X t) <-> price rules X t <= dot (real q) (offset X t).
Proof.
  unfold behind. cbn [term_wall row steepness lean leeway]. now rewrite real_zero, Rplus_0_r.
Qed.

Lemma faces_feasible P rules forces prices X : is_dual P rules forces prices ->
  on_faces P rules forces prices X -> feasible P X.
Proof.
  intros (Form & _ & _ & (Listed & _)%all2_sound & _) (Sites & Walls & _). split; [easy |].
  intros t Ht. exists (span rules X t). split; [now apply (proj2 (proj2 Form) t Ht) |].
  rewrite <- Listed in Ht. apply in_map_iff in Ht as ([u f] & <- & Hu).
  apply (limit_walls_iff rules X u f). intros w Hw. apply Walls, in_or_app. right.
  apply in_flat_map. eauto.
Qed.

Theorem slackness P rules forces prices X : is_dual P rules forces prices -> feasible P X ->
  Q2R (least P (dual P forces prices)) <= cost_at P rules X /\
  (cost_at P rules X <= Q2R (least P (dual P forces prices)) <-> on_faces P rules forces prices X).
Proof.
  intros (Form & Cost & Balls & Holds & Conserved) Feasible.
  assert (Value : at_place (dual P forces prices) X = _)
    by (unfold dual; now rewrite at_settled, at_add, at_work, at_limit_penalty).
  rewrite Cost, real_least, <- (proj1 (all2_sound _ _ _ Balls)), sum_map.
  unfold at_place, linear in Value.
  destruct (sum_tight (fun load => dot (real (snd load)) (offset X (fst load)))
              (fun load => price rules X (fst load)) (combine (terms_of P) forces))
                as [Terms TermsTight].
  { intros [t q] H%(in_balls_sound P rules _ _ X t q Form Balls).
    now rewrite real_one, Rmult_1_l in H. }
  destruct (sum_tight (fun '(t, q) =>
    dot (real (push q)) (offset X t) - Q2R (multiplier q) * Q2R (weight t))
              (fun _ => 0) (combine (limits P) prices)) as [Limits LimitsTight].
  { intros [t q]. now apply (holds_sound P rules). }
  assert (Zero : sum (fun _ => 0) (combine (limits P) prices) = 0)
    by (clear; induction (combine _ _); cbn; lra).
  destruct (sum_tight _ _ _ (fun p => pull_sound P _ X p Conserved Feasible)) as [Pulls PullsTight].
  split; [lra | split].
  - intros Tight. split; [apply Feasible | split; [| apply PullsTight; lra]].
    intros w [([t q] & <- & Ht)%in_map_iff | ([t f] & Ht & Hw)%in_flat_map]%in_app_or.
    + apply term_wall_iff. revert Ht. apply (proj1 TermsTight). lra.
    + revert w Hw. apply limit_walls_iff.
      split; [| revert Ht; apply (proj1 LimitsTight ltac:(lra) (t, f))].
      apply in_combine_l in Ht. destruct (proj2 Feasible t Ht) as (g & Length & Short).
      now apply (proj2 (proj2 Form) t Ht) in Length as ->.
  - intros (_ & Walls & Least%PullsTight). apply proj2 in TermsTight, LimitsTight.
    lapply TermsTight; [lapply LimitsTight; [lra |] |].
    + intros [t f] Ht. apply (limit_walls_iff rules X t f). intros w Hw.
      apply Walls, in_or_app. right. apply in_flat_map. eauto.
    + intros [t q] Ht. apply term_wall_iff, (Walls (term_wall (t, q))), in_or_app. left.
      now apply in_map.
Qed.

(* Once some placement keeps to all faces, those that do are the optima. *)
Theorem optimal_iff P rules forces prices Y X : is_dual P rules forces prices ->
  on_faces P rules forces prices Y -> optimal P X <-> on_faces P rules forces prices X.
Proof.
  intros Dual HY. pose proof (fun X => slackness P rules forces prices X Dual) as Slack.
  pose proof (fun X c => cost_iff P rules X c (proj1 Dual)) as Cost.
  pose proof (fun X => faces_feasible P rules forces prices X Dual) as Feasible. split.
  - intros (HX & c & ->%Cost & Best). apply (Slack X HX).
    apply Rle_trans with (cost_at P rules Y);
      [apply (Best Y); [auto | now apply Cost] | apply Slack; auto].
  - intros HX. split; [auto |]. eexists. split; [now apply Cost |]. intros Z d HZ ->%Cost.
    eapply Rle_trans; [apply Slack; auto | now apply Slack].
Qed.
