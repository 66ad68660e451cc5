(* The test that a list of points, counter-clockwise, is a polygon round the origin. *)

From Coq Require Import Bool List Lra QArith Qreals Reals.
From Exactloc Require Import Terms Gauge Rationals.
Import ListNotations.
Local Open Scope Q_scope.

(* Each item with the next, and the last with the first. *)
Fixpoint path_to {A} (last a : A) (rest : list A) : list (A * A) :=
  match rest with [] => [(a, last)] | b :: more => (a, b) :: path_to last b more end.
Definition ring_of {A} (items : list A) : list (A * A) :=
  match items with [] => [] | a :: rest => path_to a a rest end.

(* The b with <p, b> = 1, or None if some b has <p, b> > 1. *)
Fixpoint scan (B : list point) (p : point) : option (list point) :=
  match B with
  | [] => Some []
  | b :: rest =>
      match qdot p b ?= 1 with
      | Lt => scan rest p
      | Eq => option_map (cons b) (scan rest p)
      | Gt => None
      end
  end.
Definition touching (B : list point) (p : point) : option (list point) := scan B (common p).

(* Two directions a and b, counter-clockwise, and the q with <q, a> = <q, b> = 1. *)
Definition sector : Type := point * point * point.
Definition is_sector '((a, b, q) : sector) : bool :=
  is_positive (qcross a b) && Qeq_bool (qdot q a) 1 && Qeq_bool (qdot q b) 1.

Definition polar_vertex (a b : point) : point :=
  (Qred ((snd b - snd a) / qcross a b), Qred ((fst a - fst b) / qcross a b)).
Definition sectors (B : list point) : list sector :=
  map (fun '(a, b) => (a, b, polar_vertex a b)) (ring_of B).

(* Each edge has the origin and all other vertices strictly on its left. *)
Definition is_polygon (B : list point) : bool :=
  let supports s := match touching B (snd s) with Some [_; _] => is_sector s | _ => false end in
  match B with [] => false | _ => forallb supports (sectors B) end.

Local Open Scope R_scope.

Lemma path_to_in {A} (last : A) u v rest : forall a, In (u, v) (path_to last a rest) ->
  In u (a :: rest) /\ In v (last :: rest).
Proof.
  induction rest as [| b rest IH]; cbn in *; intros a [[= <- <-] | H]; try apply IH in H; tauto.
Qed.

Lemma ring_in {A} (items : list A) u v : In (u, v) (ring_of items) -> In u items /\ In v items.
Proof. destruct items; [easy | apply path_to_in]. Qed.

Lemma ring_starts {A} (items : list A) : map fst (ring_of items) = items.
Proof.
  destruct items as [| a rest]; [easy |]. cbn. generalize a at 1. revert a.
  induction rest as [| b rest IH]; intros; cbn; [| rewrite IH]; easy.
Qed.

Definition touches (B : list point) (p : point) (directions : list point) : Prop :=
  polar B (real p) /\ forall b, In b directions -> In b B /\ dot (real p) (real b) = 1.

Lemma touching_sound B p directions : touching B p = Some directions -> touches B p directions.
Proof.
  unfold touching, touches. rewrite <- (real_common p). generalize (common p). clear p. intros p.
  revert directions.
  induction B as [| a B IH]; cbn [scan]; intros directions; [now intros [= <-] |].
  destruct (Qcompare_spec (qdot p a) 1) as [H%Qeq_eqR | H%Qlt_Rlt |]; [| | easy];
    rewrite real_dot, real_one in H; (destruct (scan B p) as [rest |]; [| easy]);
    destruct (IH rest eq_refl) as [Polar Touch]; intros [= <-];
    (split; [intros b [<- | Hb]; [lra | auto] |]).
  - intros b [<- | []%Touch]; split; cbn [In]; auto.
  - intros b []%Touch; split; cbn [In]; auto.
Qed.

Lemma is_sector_sound a b q : is_sector (a, b, q) = true ->
  0 < cross (real a) (real b) /\ dot (real q) (real a) = 1 /\ dot (real q) (real b) = 1.
Proof.
  intros [[Turn%real_positive Qa%real_equal]%andb_prop Qb%real_equal]%andb_prop.
  now rewrite <- real_cross, <- !real_dot, Qa, Qb, real_one.
Qed.

Definition is_edge (B : list point) '((a, b, q) : sector) : Prop :=
  In a B /\ In b B /\ polar B (real q) /\
  0 < cross (real a) (real b) /\ dot (real q) (real a) = 1 /\ dot (real q) (real b) = 1.

Lemma sectors_sound B : is_polygon B = true -> Forall (is_edge B) (sectors B).
Proof.
  intros H. apply Forall_forall. intros s Hs. destruct B as [| c B]; [easy |].
  apply (proj1 (forallb_forall _ _) H) in Hs as Supports.
  apply in_map_iff in Hs as ([a b] & <- & [Ha Hb]%ring_in).
  destruct (touching _ _) as [[| ? [| ? []]] |] eqn:Touch; try discriminate.
  apply touching_sound in Touch as [Polar _]. apply is_sector_sound in Supports.
  exact (conj Ha (conj Hb (conj Polar Supports))).
Qed.

Lemma sectors_close (normal : vector -> Prop) B : is_polygon B = true ->
  (forall s, In s (sectors B) -> polar B (real (snd s)) -> normal (real (snd s))) ->
    closed normal B.
Proof.
  intros H Normals. split; [now destruct B |]. intros a Ha. rewrite <- (ring_starts B) in Ha.
  apply in_map_iff in Ha as ([c b] & <- & Hab). apply sectors_sound in H.
  apply (in_map (fun '(a, b) => (a, b, polar_vertex a b))) in Hab. rewrite Forall_forall in H.
  destruct (H _ Hab) as (_ & Hb & Polar%(Normals _ Hab) & Turn & Ends).
  exists b. repeat split; eauto.
Qed.

Lemma is_polygon_sound B : is_polygon B = true -> polygon B.
Proof. intros H. now apply sectors_close. Qed.
