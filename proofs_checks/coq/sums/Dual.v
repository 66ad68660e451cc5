(* One leaf for a sum of terms, as the proofs of a path and of regions use it. *)

From Coq Require Import Bool List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Model Rationals Norms Ranks Affine Rule Bounds.
Import ListNotations.
Local Open Scope Q_scope.

Definition terms_of (P : problem) : list term := flat_map snd (groups P).

Definition check_sum_form (P : problem) (rules : list rule) : bool :=
  check_form P rules &&
  forallb (fun g : objective * _ => if fst g then true else false) (groups P) &&
  forallb (fun s => if obstacles s then true else false) (sites P).

(* Each force lies in factor * w times the polar ball. *)
Definition in_balls (P : problem) (rules : list rule) (factor : term -> Q) : list point -> bool :=
  all2 (fun t q => in_polar (rule_of rules t) [] q (factor t * weight t)) (terms_of P).

Definition dual (P : problem) (forces : list point) (prices : list force) : affine :=
  settled (add_affine (work (combine (terms_of P) forces)) (limit_penalty P prices)).

(* A length that is not too small. Under a polygon it is exact. *)
Definition measured (rules : list rule) (t : term) (z : point) : option Q :=
  let g := rounded (rule_of rules t) [] z in
  if at_most (rule_of rules t) [] z g then Some g else None.

Local Open Scope R_scope.

Lemma term_sound P rules t : formed P rules -> In t (terms_of P) -> sound_row P rules t.
Proof. intros (_ & Terms & _) (g & Hg & Ht)%in_flat_map. eauto. Qed.

Lemma measured_sound P rules t z g : sound_row P rules t -> measured rules t z = Some g ->
  size (rule_of rules t) (real z) <= Q2R g.
Proof.
  intros (_ & Tests & _). unfold measured. destruct (at_most _ _ _ _) eqn:Test; intros [= <-].
  eapply Tests, Test.
Qed.

Lemma sum_form_sound P rules : norms P = map meaning rules -> check_sum_form P rules = true ->
  formed P rules /\ (forall i, obstacles (site_of P i) = []) /\
  forall X, cost_at P rules X = sum (price rules X) (terms_of P).
Proof.
  intros Norms [[Form%(form_sound _ _ Norms) Sums]%andb_prop Free]%andb_prop.
  rewrite forallb_forall in Sums, Free. split; [easy | split].
  - intros i. unfold site_of.
    destruct (nth_in_or_default (N.to_nat i) (sites P) (Site None [])) as [H%Free | ->]; [| easy].
    now destruct (obstacles _).
  - intros X. unfold terms_of. rewrite sum_flat_map. apply sum_ext.
    intros [[] ts] H%Sums; [apply add_up_map | easy].
Qed.

Lemma in_balls_sound P rules factor forces X t q : formed P rules ->
  in_balls P rules factor forces = true -> In (t, q) (combine (terms_of P) forces) ->
  dot (real q) (offset X t) <= Q2R (factor t) * price rules X t.
Proof.
  intros Form (_ & _ & Balls)%all2_sound [(_ & Tests & _)%(term_sound P rules t Form) Test]%Balls.
  unfold price. rewrite <- Rmult_assoc, <- Q2R_mult. eapply Tests, Test.
Qed.

Theorem dual_sound P rules factor forces prices X : formed P rules ->
  in_balls P rules factor forces = true -> check_holds P rules prices = true ->
  is_conserved P (dual P forces prices) = true -> feasible P X ->
  Q2R (least P (dual P forces prices))
  <= sum (fun t => Q2R (factor t) * price rules X t) (terms_of P).
Proof.
  intros Form Balls Holds Conserved Feasible.
  apply Rle_trans with (1 := least_sound _ _ _ Conserved Feasible).
  unfold dual. rewrite at_settled, at_add, at_work, at_limit_penalty, <- Rplus_0_r.
  apply Rplus_le_compat.
  - rewrite <- (proj1 (all2_sound _ _ _ Balls)) at 2. rewrite sum_map. apply sum_le.
    intros [t q]. now apply (in_balls_sound P).
  - apply sum_not_positive. intros [t q]. now apply (holds_sound P rules).
Qed.
