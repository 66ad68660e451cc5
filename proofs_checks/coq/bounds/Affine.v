(* Affine functions of a placement, and their least value over the regions. *)

From Coq Require Import Bool List Lra NArith QArith Qreals Reals.
From Exactloc Require Import Terms Model Gauge Rationals.
Import ListNotations.
Local Open Scope Q_scope.

(* The function constant + the sum of <f, X i> over the pulls (i, f). *)
Record affine : Type := Affine { pulls : list (N * point); constant : Q }.

Definition add_affine (f g : affine) : affine :=
  Affine (pulls f ++ pulls g) (reduced_sum (constant f) (constant g)).

(* A binary trie collects the pulls on each facility. *)
Inductive trie : Type := Bare | Fork (here : list point) (even odd : trie).

Fixpoint put (key : positive) (f : point) (t : trie) : trie :=
  let '(here, even, odd) := match t with Bare => ([], Bare, Bare) | Fork h e o => (h, e, o) end in
  match key with
  | xH => Fork (f :: here) even odd
  | xO rest => Fork here (put rest f even) odd
  | xI rest => Fork here even (put rest f odd)
  end.

Fixpoint totals (name : positive -> N) (t : trie) : list (N * point) :=
  match t with
  | Bare => []
  | Fork here even odd =>
      (name xH, (total (map fst here), total (map snd here))) ::
      totals (fun k => name (xO k)) even ++ totals (fun k => name (xI k)) odd
  end.

(* The same function, with one pull for each facility. *)
Definition net (pulls : list (N * point)) : list (N * point) :=
  let t := fold_right (fun p => put (N.succ_pos (fst p)) (snd p)) Bare pulls in
  filter (fun p => negb (is_origin (snd p))) (totals Pos.pred_N t).
Definition settled (f : affine) : affine := Affine (net (pulls f)) (constant f).

(* The sum of <q, z> over some terms, each with its force q. *)
Definition work (loads : list (term * point)) : affine :=
  let on_ends '(t, q) :=
    match t with Demand i _ _ _ _ => [(i, q)] | Link i j _ _ => [(i, q); (j, qscale (-1) q)] end in
  let at_point '(t, q) := match t with Demand _ x y _ _ => - qdot q (x, y) | _ => 0 end in
  Affine (net (flat_map on_ends loads)) (total (map at_point loads)).

Definition corners (P : problem) (i : N) : list point :=
  match region (site_of P i) with Some B => B | None => [] end.

Definition least_on (B : list point) (f : point) : Q :=
  let values := map (qdot f) B in
  fold_right (fun a b => if qle a b then a else b) (hd 0 values) values.

(* A settled function must not depend on a facility that has no region. *)
Definition is_conserved (P : problem) (f : affine) : bool :=
  forallb (fun p => if region (site_of P (fst p)) then true else false) (pulls f).
Definition least (P : problem) (f : affine) : Q :=
  total (constant f :: map (fun p => least_on (corners P (fst p)) (snd p)) (pulls f)).

Local Open Scope R_scope.

Definition linear (X : placement) : list (N * point) -> R :=
  sum (fun p => dot (real (snd p)) (X (fst p))).
Definition at_place (f : affine) (X : placement) : R := Q2R (constant f) + linear X (pulls f).

Lemma at_add f g X : at_place (add_affine f g) X = at_place f X + at_place g X.
Proof.
  unfold at_place, linear. cbn [add_affine pulls constant]. rewrite sum_app, real_reduced_sum. ring.
Qed.

Fixpoint held (X : positive -> vector) (t : trie) : R :=
  match t with
  | Bare => 0
  | Fork here even odd =>
      sum (fun f => dot (real f) (X xH)) here
      + held (fun k => X (xO k)) even + held (fun k => X (xI k)) odd
  end.

Lemma held_put f key : forall X t, held X (put key f t) = dot (real f) (X key) + held X t.
Proof. induction key as [key IH | key IH |]; intros X []; cbn; rewrite ?IH; cbn; ring. Qed.

Lemma held_totals X t : forall name, linear X (totals name t) = held (fun k => X (name k)) t.
Proof.
  unfold linear. induction t as [| here even IHe odd IHo]; intros name; [easy |].
  cbn [totals sum held fst snd]. rewrite sum_app, IHe, IHo, Rplus_assoc. f_equal.
  unfold real. coordinates. rewrite !real_total. induction here; cbn [map sum]; lra.
Qed.

Lemma linear_net X pulls : linear X (net pulls) = linear X pulls.
Proof.
  assert (Drop : forall l, linear X (filter (fun p => negb (is_origin (snd p))) l) = linear X l).
  { unfold linear. induction l as [| p l IH]; [easy |]. cbn [filter sum]. rewrite <- IH.
    destruct (is_origin _) eqn:Zero; [| easy]. rewrite (real_origin _ Zero). cbn.
    coordinates. ring. }
  unfold net. rewrite Drop, held_totals. induction pulls as [| p pulls IH]; [easy |].
  cbn [fold_right]. now rewrite held_put, IH, N.pos_pred_succ.
Qed.

Lemma at_settled f X : at_place (settled f) X = at_place f X.
Proof. unfold at_place. cbn [settled pulls constant]. now rewrite linear_net. Qed.

Theorem at_work loads X :
  at_place (work loads) X = sum (fun load => dot (real (snd load)) (offset X (fst load))) loads.
Proof.
  unfold at_place, work. cbn [pulls constant]. rewrite linear_net, real_total. unfold linear.
  induction loads as [| [t q] loads IH]; [cbn; ring |]. cbn [map flat_map sum]. rewrite <- IH.
  destruct t; cbn [app sum offset fst snd]; rewrite ?Q2R_opp, ?real_dot, ?real_scale, ?real_zero;
    [| replace (Q2R (-1)) with (-1) by (unfold Q2R; cbn; lra)]; coordinates; ring.
Qed.

Lemma least_on_corner B f c : In c B -> Q2R (least_on B f) <= dot (real f) (real c).
Proof.
  unfold least_on. rewrite <- real_dot. generalize (hd 0%Q (map (qdot f) B)). intros start.
  induction B as [| b B IH]; [easy |]. cbn [map fold_right]. destruct (qle _ _) eqn:Order;
    [| apply not_true_iff_false in Order]; rewrite real_le in Order; intros [<- | H%IH]; lra.
Qed.

Lemma least_on_hull B f x : hull B x -> Q2R (least_on B f) <= dot (real f) x.
Proof.
  intros H%(hull_below B (scale (-1) (real f)) (- Q2R (least_on B f))); [coordinates; lra |].
  intros c Hc%(least_on_corner B f). coordinates. lra.
Qed.

Lemma pull_sound P f X p : is_conserved P f = true -> feasible P X -> In p (pulls f) ->
  Q2R (least_on (corners P (fst p)) (snd p)) <= dot (real (snd p)) (X (fst p)).
Proof.
  unfold is_conserved, corners. rewrite forallb_forall. intros Conserved [Sites _] H%Conserved.
  destruct (Sites (fst p)) as [Inside _]. destruct (region _); [auto using least_on_hull | easy].
Qed.

Lemma real_least P f : Q2R (least P f) =
  Q2R (constant f) + sum (fun p => Q2R (least_on (corners P (fst p)) (snd p))) (pulls f).
Proof. unfold least. rewrite real_total. cbn [sum]. now rewrite sum_map. Qed.

Theorem least_sound P f X : is_conserved P f = true -> feasible P X ->
  Q2R (least P f) <= at_place f X.
Proof.
  intros Conserved Feasible. rewrite real_least. apply Rplus_le_compat_l, sum_le.
  intros p. now apply pull_sound.
Qed.
