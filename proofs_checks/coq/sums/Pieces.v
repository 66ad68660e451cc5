(* The rule of exactloc_check.path, and its soundness. With D the cost of the demands and M that
   of the links, a proof at the factors (s, t) is a leaf for the cost s * D + t * M. *)

From Coq Require Import Bool List Lra QArith Qreals Reals Sorted.
From Exactloc Require Import Terms Model Path Gauge Rationals Norms Ranks Affine Rule Bounds Dual.
Import ListNotations.
Local Open Scope Q_scope.

(* From now on, a row has the force and price s * fixed + t * growing. *)
Record change : Type := Change { changed_row : N; fixed : force; growing : force }.
Definition changes : Type := list change * list change.

Definition factors_at (t : option Q) : point := match t with Some t => (1, t) | None => (0, 1) end.
Definition share (factors : point) (u : term) : Q :=
  match u with Link _ _ _ _ => snd factors | _ => fst factors end.
Definition line (p : piece) (factors : point) : Q := qdot factors (demand_cost p, link_cost p).

(* The changes come in the order of their rows. *)
Fixpoint updated (k : N) (rows news : list change) : list change :=
  match rows, news with
  | old :: rest, new :: later =>
      if (changed_row new =? k)%N then new :: updated (N.succ k) rest later
      else old :: updated (N.succ k) rest news
  | [], _ => news
  | _, [] => rows
  end.

Definition force_at (factors : point) (c : change) : force :=
  let mix part := qdot factors (part (fixed c), part (growing c)) in
  force_of (mix (fun f => fst (push f))) (mix (fun f => snd (push f))) (mix multiplier) [].

(* What one proof shows. *)
Record fact : Type := Fact { where_at : point; in_ball : bool; cancels : bool; at_least : Q }.

Definition fact_of (P : problem) (rules : list rule) (factors : point) (now : changes) : fact :=
  let forces := map (fun c => push (force_at factors c)) (fst now) in
  let prices := map (force_at factors) (snd now) in
  let bound := dual P forces prices in
  Fact factors (in_balls P rules (share factors) forces && check_holds P rules prices)
    (is_conserved P bound) (least P bound).

Fixpoint facts_of P rules (before : changes) (proofs : list (point * changes)) : list fact :=
  match proofs with
  | [] => []
  | (factors, news) :: later =>
      let now := (updated 0 (fst before) (fst news), updated 0 (snd before) (snd news)) in
      fact_of P rules factors now :: facts_of P rules now later
  end.

(* Condition 1, corners: the pieces run from start to stop, meet, and grow less steep. *)
Fixpoint check_corners (start : Q) (stop : option Q) (pieces : list piece) : bool :=
  match pieces with
  | [] => false
  | p :: rest =>
      Qeq_bool (since p) start &&
      match rest, until p, stop with
      | [], None, None => true
      | [], Some b, Some c => is_positive (b - start) && Qeq_bool b c
      | next :: _, Some b, _ =>
          is_positive (b - start) && Qeq_bool (line p (1, b)) (line next (1, b)) &&
          is_positive (link_cost p - link_cost next) && check_corners b stop rest
      | _, _, _ => false
      end
  end.

(* Condition 2, feasible. *)
Definition check_stands (P : problem) (rules : list rule) (p : piece) : bool :=
  check_feasible P rules (Witness (stands p) [] (map (fun _ => []) (limits P))).

(* Condition 3, costs: the locations have the stated D and M. *)
Definition check_costs (P : problem) (rules : list rule) (p : piece) : bool :=
  let lengths := map (fun t => (t, measured rules t (qoffset (stands p) t))) (terms_of P) in
  let part factors '(t, g) :=
    share factors t * weight t * match g with Some g => g | None => 0 end in
  forallb (fun row : term * option Q => if snd row then true else false) lengths &&
  Qeq_bool (total (map (part (1, 0)) lengths)) (demand_cost p) &&
  Qeq_bool (total (map (part (0, 1)) lengths)) (link_cost p).

(* Condition 6, lower bound: the proofs at both ends of a piece reach its line. *)
Definition reaches (p : piece) (t : option Q) (f : fact) : bool :=
  is_origin (qsub (where_at f) (factors_at t)) && qle (line p (factors_at t)) (at_least f).
Definition check_line (p : piece) (ends : fact * fact) : bool :=
  reaches p (Some (since p)) (fst ends) && reaches p (until p) (snd ends).

(* Form, and then conditions 1 to 6. *)
Definition path_verdicts P rules start stop (pieces : list piece) (proofs : list changes) :=
  let none := force_of 0 0 0 [] in
  let zeros := map (fun _ : term => Change 0 none none) in
  let factors := map (fun p => (1, since p)) pieces ++ [factors_at stop] in
  let facts := facts_of P rules (zeros (terms_of P), zeros (limits P)) (combine factors proofs) in
  [check_sum_form P rules && (length proofs =? length factors)%nat;
   forallb (fun p => qle 0 (since p)) pieces && check_corners start stop pieces;
   forallb (check_stands P rules) pieces; forallb (check_costs P rules) pieces;
   forallb in_ball facts; forallb cancels facts; all2 check_line pieces (combine facts (tl facts))].

Local Open Scope R_scope.

Definition mixed (P : problem) (rules : list rule) (X : placement) (s t : R) : R :=
  sum (fun u => match u with Link _ _ _ _ => t | _ => s end * price rules X u) (terms_of P).

Lemma mixed_linear P rules X s t :
  mixed P rules X s t = dot (s, t) (mixed P rules X 1 0, mixed P rules X 0 1).
Proof. unfold mixed. coordinates. induction (terms_of P) as [| [] rest IH]; cbn [sum]; lra. Qed.

Lemma mixed_shares P rules X factors :
  sum (fun u => Q2R (share factors u) * price rules X u) (terms_of P)
  = mixed P rules X (Q2R (fst factors)) (Q2R (snd factors)).
Proof. apply sum_ext. now intros []. Qed.

Lemma cost_with_iff P rules t X c : formed P rules -> cost_with P t X c <-> c = mixed P rules X 1 t.
Proof.
  intros Form. unfold cost_with, mixed. rewrite <- add_up_map. fold (terms_of P).
  set (scaled u part := exists own, _ /\ part = link_factor t u * own).
  enough (Parts : forall parts, Forall2 scaled (terms_of P) parts <->
            parts = map (fun u => link_factor t u * price rules X u) (terms_of P)).
  { split; [now intros (parts & ->%Parts & ->) | intros ->; eexists; now rewrite Parts]. }
  apply Forall2_function. intros u (_ & _ & Length)%(term_sound P rules u Form) part. split.
  - now intros (own & (g & ->%Length & ->) & ->).
  - intros ->. exists (price rules X u). split; [| easy]. eexists. now rewrite Length.
Qed.

Lemma facts_sound P rules X f : formed P rules -> feasible P X -> forall proofs before,
  In f (facts_of P rules before proofs) -> in_ball f = true -> cancels f = true ->
  Q2R (at_least f) <= dot (real (where_at f)) (mixed P rules X 1 0, mixed P rules X 0 1).
Proof.
  intros Form Feasible. induction proofs as [| [factors news] later IH]; [easy |].
  intros before [<- | Later]; [| eauto]. intros [Balls Holds]%andb_prop Conserved.
  unfold real. rewrite <- mixed_linear, <- mixed_shares. now apply dual_sound.
Qed.

Lemma costs_sound P rules p : formed P rules -> check_costs P rules p = true ->
  mixed P rules (placed_at (stands p)) 1 0 <= Q2R (demand_cost p) /\
  mixed P rules (placed_at (stands p)) 0 1 <= Q2R (link_cost p).
Proof.
  intros Form [[Known <-%real_equal]%andb_prop <-%real_equal]%andb_prop.
  rewrite forallb_forall in Known. rewrite !real_total, !sum_map.
  split; apply sum_le; intros u Hu; pose proof (Known _ (in_map _ _ _ Hu)) as Some_length;
    cbn [snd] in Some_length; apply (term_sound P rules u Form) in Hu;
    (destruct (measured _ _ _) eqn:Length; [| easy]);
    apply (measured_sound P _ _ _ _ Hu) in Length; rewrite real_offset in Length;
    destruct Hu as [Sign _]; rewrite !Q2R_mult; unfold price, span;
    destruct u; cbn [share fst snd]; rewrite ?real_zero, ?real_one; nra.
Qed.

Lemma corners_sound stop pieces : forall start, check_corners start stop pieces = true ->
  Sorted bends pieces /\
  forall t, in_range start stop t -> Exists (fun p => in_range (since p) (until p) t) pieces.
Proof.
  unfold in_range. induction pieces as [| p rest IH]; intros start; [easy |].
  intros [<-%real_equal Rest]%andb_prop. fold check_corners in Rest. destruct rest as [| next rest].
  - split; [auto |]. intros t [Low High]. left. split; [easy |]. intros b Until.
    rewrite Until in Rest. destruct stop; [| easy]. apply andb_prop in Rest as [_ ->%real_equal].
    auto.
  - destruct (until p) as [b |] eqn:Until; [| easy].
    apply andb_prop in Rest as [[_ Less%real_positive]%andb_prop [Later Covered]%IH].
    rewrite Q2R_minus in Less. split; [constructor; [easy | constructor; unfold bends; lra] |].
    intros t [Low High]. destruct (Rle_lt_dec t (Q2R b)).
    + left. rewrite Until. split; [easy | now intros c [= <-]].
    + right. apply Covered. split; [lra | easy].
Qed.

Lemma reaches_sound p t f costs : reaches p t f = true ->
  Q2R (at_least f) <= dot (real (where_at f)) costs ->
  dot (real (factors_at t)) (real (demand_cost p, link_cost p)) <= dot (real (factors_at t)) costs.
Proof.
  intros [Same%real_origin Line%real_le]%andb_prop. unfold line in Line. rewrite real_dot in Line.
  rewrite real_sub in Same. replace (real (where_at f)) with (real (factors_at t)); [lra |].
  injection Same as Hs Ht. unfold real. f_equal; lra.
Qed.

(* What holds at the two ends of a range holds between them. *)
Lemma between_ends start stop t gap : in_range start stop t ->
  0 <= dot (real (1%Q, start)) gap -> 0 <= dot (real (factors_at stop)) gap -> 0 <= dot (1, t) gap.
Proof.
  intros [Low High]. unfold real. destruct stop as [b |]; cbn [factors_at]; coordinates;
    rewrite ?real_zero, real_one; [specialize (High b eq_refl) |];
      destruct (Rle_lt_dec 0 (snd gap)); nra.
Qed.

(* If the checker accepts: every placement has one cost at each t; the pieces cover the range, with
   a corner between each two; and each gives the minimum, and locations that attain it. *)
Theorem path_sound P rules start stop pieces proofs : norms P = map meaning rules ->
  all_true (path_verdicts P rules start stop pieces proofs) = true ->
  (forall t X, exists! c, cost_with P t X c) /\
  (forall t, in_range start stop t -> Exists (fun p => in_range (since p) (until p) t) pieces) /\
  Sorted bends pieces /\ Forall (is_minimum P) pieces.
Proof.
  intros Norms [[[Form _]%(sum_form_sound _ _ Norms) _]%andb_prop Rest]%andb_prop.
  apply andb_prop in Rest as [[Starts [Bends Covered]%corners_sound]%andb_prop Rest].
  apply andb_prop in Rest
    as [Stands [Costs [Balls [Cancels [Lines _]%andb_prop]%andb_prop]%andb_prop]%andb_prop].
  rewrite forallb_forall in Starts, Stands, Costs, Balls, Cancels.
  pose proof (fun t X c => cost_with_iff P rules t X c Form) as Cost.
  split; [intros t X; eexists; split; [now apply Cost | now intros c ->%Cost] |].
  do 2 (split; [easy |]). apply all2_sound in Lines as (Listed & _ & Lines).
  rewrite <- Listed. apply Forall_map, Forall_forall. intros [p [f g]] Both t Range least.
  pose proof (in_combine_r _ _ _ _ Both) as Ends.
  apply Lines in Both as [Hp [Left Right]%andb_prop].
  pose proof (in_combine_l _ _ _ _ Ends) as Hf. apply in_combine_r in Ends.
  assert (Tail : forall (facts : list fact), In g (tl facts) -> In g facts)
    by (intros []; cbn; auto).
  apply Tail in Ends. cbn [fst snd] in Left, Right, Range, least |- *.
  assert (Lower : forall X, feasible P X -> least <= mixed P rules X 1 t).
  { intros X HX. rewrite mixed_linear.
    eapply reaches_sound in Left, Right; [| eapply (facts_sound P rules X); eauto ..].
    set (costs := (mixed P rules X 1 0, mixed P rules X 0 1)) in *.
    apply (between_ends _ _ _ (sub costs (real (demand_cost p, link_cost p)))) in Range;
      unfold least, real in *; cbn [factors_at] in Left; coordinates; lra. }
  pose proof (feasible_sound _ _ _ Form (Stands p Hp)) as Feasible. cbn [places] in Feasible.
  split; [easy | split; [| intros X c HX ->%Cost; auto]]. apply Cost, Rle_antisym; [auto |].
  destruct (costs_sound P rules p Form (Costs p Hp)) as [Demands Links], Range as [Low _].
  apply Starts, real_le in Hp. rewrite real_zero in Hp. rewrite mixed_linear. unfold least.
  coordinates. clear - Demands Links Low Hp. nra.
Qed.
