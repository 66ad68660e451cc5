(* Theorem 2.4(ii) over the reals: a flow in the polar balls bounds the cost from below, the bound
   is met exactly under the cone conditions, and conservation makes it one and the same number. *)

From Coq Require Import List Lra QArith Reals.
From Exactloc Require Import Terms Problem Gauge Rationals.
Import ListNotations.
Local Open Scope R_scope.

Lemma dot_sub q p z : dot (sub q p) z = dot q z - dot p z.
Proof. coordinates. ring. Qed.

Theorem normal_cone_iff B p z g : polygon B -> polar B p -> gauge B z g ->
  normal_cone B p z <-> g = dot p z.
Proof.
  intros HB Hp Hg. split.
  - intros Cone. destruct (gauge_exists B z HB) as (q & Hq & Hqz & _).
    pose proof (gauge_unique _ _ _ _ Hg Hqz). pose proof (polar_bounds_gauge _ _ _ _ Hp Hg).
    specialize (Cone q Hq). rewrite dot_sub in Cone. lra.
  - intros -> q Hq. pose proof (polar_bounds_gauge _ _ _ _ Hq Hg). rewrite dot_sub. lra.
Qed.

Lemma spanned_normal_cone B p z : spanned B p z -> normal_cone B p z.
Proof.
  intros Hz%spanned_within q Hq. pose proof (polar_bounds_within _ _ _ _ Hq Hz).
  rewrite dot_sub. lra.
Qed.

Lemma sum_zero {A} (f : A -> R) items : (forall a, In a items -> f a = 0) -> sum f items = 0.
Proof. induction items; cbn; intros H; [easy |]. rewrite H, IHitems; auto. ring. Qed.

Lemma sum_linear {A} (f g : A -> R) s t items :
  sum (fun a => s * f a + t * g a) items = s * sum f items + t * sum g items.
Proof. induction items; cbn; lra. Qed.

Lemma sum_swap {A B} (f : A -> B -> R) rows columns :
  sum (fun a => sum (f a) columns) rows = sum (fun b => sum (fun a => f a b) rows) columns.
Proof.
  induction rows as [| a rows IH]; cbn; [now rewrite sum_zero |].
  rewrite IH. clear. induction columns; cbn; lra.
Qed.

Definition delta (f i : N) : R := if (f =? i)%N then 1 else 0.

Lemma sum_delta (g : N -> R) i numbers : NoDup numbers -> In i numbers ->
  sum (fun f => delta f i * g f) numbers = g i.
Proof.
  unfold delta. induction 1 as [| f rest Fresh _ IH]; cbn; [easy |].
  destruct (N.eqb_spec f i) as [-> | Other].
  - intros _. rewrite sum_zero; [ring |]. intros f Hf.
    destruct (N.eqb_spec f i) as [-> |]; [easy | ring].
  - intros [| Hi]; [easy |]. rewrite IH by easy. ring.
Qed.

(* How the offset of t moves with facility f. *)
Definition incidence (f : N) (t : term) : R :=
  match t with Demand i _ _ _ _ => delta f i | Link i j _ _ => delta f i - delta f j end.

Definition ends_in (numbers : list N) (t : term) : Prop :=
  match t with
  | Demand i _ _ _ _ => In i numbers
  | Link i j _ _ => In i numbers /\ In j numbers
  end.

(* One coordinate of the divergence at f [Definition 2.5]. *)
Definition divergence (axis : point -> Q) (f : N) : list (term * point) -> R :=
  sum (fun '(t, p) => incidence f t * Q2R (weight t) * Q2R (axis p)).

Definition lower_bound (X : placement) : list (term * point) -> R :=
  sum (fun '(t, p) => Q2R (weight t) * dot (real p) (offset X t)).

Lemma offset_change numbers X Y t p : NoDup numbers -> ends_in numbers t ->
  dot p (offset X t) - dot p (offset Y t)
  = sum (fun f => incidence f t * dot p (sub (X f) (Y f))) numbers.
Proof.
  intros Distinct Ends. set (move f := dot p (sub (X f) (Y f))).
  destruct t as [i x y w k | i j w k]; cbn [incidence offset].
  - rewrite (sum_delta move) by easy. unfold move. coordinates. ring.
  - rewrite (sum_ext _ (fun f => 1 * (delta f i * move f) + -1 * (delta f j * move f)))
      by (intros; unfold move; ring).
    destruct Ends. rewrite sum_linear, !sum_delta by easy. unfold move. coordinates. ring.
Qed.

Theorem lower_bound_constant numbers pairs X Y : NoDup numbers ->
  (forall t p, In (t, p) pairs -> ends_in numbers t) ->
  (forall f, In f numbers -> divergence fst f pairs = 0 /\ divergence snd f pairs = 0) ->
  lower_bound X pairs = lower_bound Y pairs.
Proof.
  intros Distinct Ends Conserved.
  enough (1 * lower_bound X pairs + -1 * lower_bound Y pairs = 0) by lra.
  set (share (tp : term * point) f :=
    Q2R (weight (fst tp)) * (incidence f (fst tp) * dot (real (snd tp)) (sub (X f) (Y f)))).
  unfold lower_bound. rewrite <- sum_linear, (sum_ext _ (fun tp => sum (share tp) numbers)).
  - rewrite sum_swap. apply sum_zero. intros f [Hx Hy]%Conserved.
    transitivity (fst (sub (X f) (Y f)) * divergence fst f pairs
                  + snd (sub (X f) (Y f)) * divergence snd f pairs); [| rewrite Hx, Hy; ring].
    unfold divergence. rewrite <- sum_linear. apply sum_ext. intros [t p] _.
    unfold share, real. coordinates. ring.
  - intros [t p] Ht%Ends.
    transitivity (Q2R (weight t) * (dot (real p) (offset X t) - dot (real p) (offset Y t)));
      [ring |].
    rewrite (offset_change numbers) by easy. clear.
    induction numbers as [| f rest IH]; cbn [sum]; [ring |]. rewrite <- IH. unfold share.
    cbn [fst snd]. ring.
Qed.

Definition feasible (P : problem) (t : term) (p : point) : Prop :=
  polygon (ball P t) /\ 0 <= Q2R (weight t) /\ polar (ball P t) (real p).

Theorem sum_exists_once P X ts flow : Forall2 (feasible P) ts flow ->
  exists! c, sum_of_terms P X ts c.
Proof.
  induction 1 as [| t p ts flow [HB _] _ (c & Hc & Once)].
  - exists 0. split; [constructor | now inversion 1].
  - destruct (gauge_exists _ (offset X t) HB) as (q & _ & Hg & _).
    eexists. split; [constructor; eassumption |].
    inversion 1 as [| ? ? g c' Hg' Hc']; subst.
    now rewrite (Once c' Hc'), (gauge_unique _ _ _ _ Hg Hg').
Qed.

Theorem sum_bounded P X ts flow c : Forall2 (feasible P) ts flow -> sum_of_terms P X ts c ->
  lower_bound X (combine ts flow) <= c /\
  (c = lower_bound X (combine ts flow) <->
   Forall2 (fun t p => 0 < Q2R (weight t) -> normal_cone (ball P t) (real p) (offset X t)) ts flow).
Proof.
  intros Feasible. revert c. unfold lower_bound.
  induction Feasible as [| t p ts flow (HB & Hw & Hp) _ IH]; intros c;
    inversion 1 as [| ? ? g c' Hg Hc']; subst; cbn [combine sum].
  - split; [lra | now split].
  - destruct (IH c' Hc') as [Below Tight].
    pose proof (Rmult_le_compat_l _ _ _ Hw (polar_bounds_gauge _ _ _ _ Hp Hg)).
    pose proof (normal_cone_iff _ _ _ _ HB Hp Hg) as Cone.
    split; [lra | split].
    + intros Equal. constructor; [| apply Tight; lra].
      intros Positive. apply Cone, (Rmult_eq_reg_l (Q2R (weight t))); lra.
    + inversion 1 as [| ? ? ? ? Head Tail]; subst. apply Tight in Tail. rewrite <- Tail.
      destruct Hw as [Positive | <-]; [| ring]. apply Head, Cone in Positive. now rewrite Positive.
Qed.
