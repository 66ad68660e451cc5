(* What the checker needs of a norm, and the rule of a polygon. A rule carries its own proof, so a
   theorem depends only on the kinds of norm that its problem has. *)

From Coq Require Import Bool List Lra QArith Reals.
From Exactloc Require Import Terms Model Gauge Rationals Balls.
Import ListNotations.
Local Open Scope R_scope.

(* Rounded roots from the exporter. A wrong hint can only make a test fail. *)
Definition hint : Type := list Z.

(* A test that a vector is at most so long. *)
Definition length_test : Type := hint -> point -> Q -> bool.

Record tests_hold (n : norm) (size : vector -> R) (at_most in_polar : length_test) : Prop := {
  size_is_length : forall z g, n z g <-> g = size z;
  size_sign : forall z, 0 <= size z;
  at_most_sound : forall h z m, at_most h z m = true -> size (real z) <= Q2R m;
  in_polar_sound : forall h q m z, in_polar h q m = true -> dot (real q) z <= Q2R m * size z }.

(* rounded h z is a guess at a length, which at_most must confirm. *)
Record rule : Type := Rule {
  meaning : norm;
  size : vector -> R;
  is_norm : bool;
  rounded : hint -> point -> Q;
  at_most : length_test;
  in_polar : length_test;
  rule_sound : is_norm = true -> tests_hold meaning size at_most in_polar }.

Definition no_rule : rule :=
  Rule (fun _ _ => False) (fun _ => 0) false (fun _ _ => 0%Q) (fun _ _ _ => false)
    (fun _ _ _ => false) (fun H => False_ind _ (diff_false_true H)).

(* Under a polygon, a vector is measured in the sector that holds it. *)

Definition in_arc (a b z : point) : bool :=
  if is_positive (qcross a b) then if is_negative (qcross a z) then false else qle (qcross b z) 0
  else if is_negative (qcross a z) then qle (qcross b z) 0 else true.

Fixpoint bisect (steps : nat) (fan : list sector) (z : point) : nat :=
  let half := Nat.div2 (length fan) in
  match steps, fan, skipn half fan with
  | S fewer, (a, _, _) :: _ :: _, (b, _, _) :: _ =>
      if in_arc a b z then bisect fewer (firstn half fan) z
      else (half + bisect fewer (skipn half fan) z)%nat
  | _, _, _ => O
  end.

Definition sector_length (fan : list sector) (z : point) : option Q :=
  match nth_error fan (bisect 64 fan z) with
  | Some (a, b, q) => if qle 0 (qcross a z) && qle (qcross b z) 0 then Some (qdot q z) else None
  | None => None
  end.

Definition sector_test (fan : list sector) : length_test :=
  fun _ z m => match sector_length fan z with Some g => qle g m | None => false end.

Definition polar_sectors (fan : list sector) : list sector :=
  map (fun '((_, b, p), (_, _, q)) => (p, q, b)) (ring_of fan).

(* Equation (4): the gauge is the largest <q, z> over the polar vertices. *)
Definition widest (fan : list sector) (z : vector) : R :=
  fold_right (fun s => Rmax (dot (real (snd s)) z)) 0 fan.

Lemma widest_above fan z s : In s fan -> dot (real (snd s)) z <= widest fan z.
Proof.
  induction fan as [| t fan IH]; [easy | intros [-> | H%IH]; [apply Rmax_l |]].
  apply Rle_trans with (1 := H), Rmax_r.
Qed.

Lemma widest_is_gauge B z : is_polygon B = true -> gauge B z (widest (sectors B) z).
Proof.
  intros HB. pose proof (sectors_sound B HB) as Edges.
  destruct (edge_across (fun q => polar B q /\ dot q z <= widest (sectors B) z) B z)
    as (a & b & Ha & (Hb & Turn & q & [Polar Below] & Qa & Qb) & Az & Bz).
  { apply sectors_close; auto using widest_above. }
  pose proof (spanned_between B q z a b Ha Hb Qa Qb Turn Az Bz) as Spanned.
  pose proof (spanned_gauge _ _ _ Polar Spanned) as Hg. apply spanned_within in Spanned as [Sign _].
  replace (widest _ z) with (dot q z); [easy | apply Rle_antisym; [easy | clear Below]].
  induction Edges as [| [[c d] p] fan (_ & _ & Hp & _) _ IH]; [easy |].
  apply Rmax_lub; [now apply (polar_bounds_gauge B) | easy].
Qed.

Lemma sector_length_sound fan z g : sector_length fan z = Some g ->
  exists a b q, In (a, b, q) fan /\ 0 <= cross (real a) (real z) /\ cross (real b) (real z) <= 0 /\
    Q2R g = dot (real q) (real z).
Proof.
  unfold sector_length. destruct (nth_error _ _) as [[[a b] q] |] eqn:Found; [| discriminate].
  destruct (_ && _) eqn:Inside; [intros [= <-] | discriminate]. apply nth_error_In in Found.
  apply andb_prop in Inside as [Ha%real_le Hb%real_le]. rewrite real_cross, real_zero in Ha, Hb.
  exists a, b, q. auto using real_dot.
Qed.

Lemma sector_length_exact B z g : is_polygon B = true -> sector_length (sectors B) z = Some g ->
  widest (sectors B) (real z) = Q2R g.
Proof.
  intros HB (a & b & q & Listed & Az & Bz & ->)%sector_length_sound.
  destruct (proj1 (Forall_forall _ _) (sectors_sound B HB) _ Listed) as (Ha & Hb & ? & ? & ? & ?).
  apply (gauge_unique B (real z)); [now apply widest_is_gauge |].
  now apply spanned_gauge, (spanned_between B _ _ a b).
Qed.

Definition is_ball (B : list point) : bool :=
  is_polygon B && forallb is_sector (polar_sectors (sectors B)).

Lemma polygon_tests B : is_ball B = true ->
  let fan := sectors B in
  tests_hold (gauge B) (widest fan) (sector_test fan) (sector_test (polar_sectors fan)).
Proof.
  intros [HB Polars]%andb_prop fan. rewrite forallb_forall in Polars.
  pose proof (fun z => widest_is_gauge B z HB) as Hg.
  assert (Sign : forall z, 0 <= widest fan z) by (intros z; apply (Hg z); now intros mu []).
  split; unfold sector_test.
  - split; [eauto using gauge_unique | intros ->; apply Hg].
  - exact Sign.
  - intros _ z m. destruct (sector_length _ _) eqn:Length; [intros Hm%real_le | discriminate].
    now rewrite <- (sector_length_exact B z q HB Length) in Hm.
  - intros _ f m z. destruct (sector_length _ _) eqn:Length; [intros Hm%real_le | discriminate].
    apply sector_length_sound in Length as (u & v & b & Listed & Uf & Vf & Length).
    destruct (is_sector_sound _ _ _ (Polars _ Listed)) as (Turn & Bu & Bv).
    apply in_map_iff in Listed as ([[[? ?] ?] [[? ?] ?]] & [= -> -> ->] & [Hu Hv]%ring_in).
    apply (widest_above _ z) in Hu, Hv. fold fan in Hu, Hv. cbn [snd] in Hu, Hv.
    assert (Hf : spanned [u; v] (real b) (real f))
      by (apply (spanned_between _ _ _ u v); cbn [In]; auto).
    apply spanned_within in Hf as (Size & w & Hw & Hf). rewrite <- Length in Size, Hf. rewrite Hf.
    apply (hull_below _ z (widest fan z)) in Hw; [| intros c [<- | [<- | []]]; coordinates; lra].
    replace (dot _ z) with (Q2R q * dot z w) by (coordinates; ring).
    specialize (Sign z). clear - Hw Size Sign Hm. nra.
Qed.

Definition polygon_rule (B : list point) : rule :=
  let fan := sectors B in
  Rule (gauge B) (widest fan) (is_ball B)
    (fun _ z => match sector_length fan z with Some g => g | None => 0%Q end)
    (sector_test fan) (sector_test (polar_sectors fan)) (polygon_tests B).
