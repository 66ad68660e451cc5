(* An objective grows with each cost, and is at least the sum of mu * cost for majorised mu. *)

From Coq Require Import Bool List Lra Mergesort Orders Permutation QArith Qreals Reals Sorted.
From Exactloc Require Import Terms Model Rationals.
Import ListNotations.
Local Open Scope R_scope.

Module Downwards <: TotalLeBool.
  Definition t := Q.
  Definition leb (a b : Q) : bool := qle b a.
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb. rewrite !real_le. lra. Qed.
End Downwards.
Module Falling := Sort Downwards.

(* Rank weights start above 0, and neither rise nor go below 0. *)
Fixpoint falls (first : list Q) (rest : Q) : bool :=
  match first with [] => qle 0 rest | a :: later => qle (hd rest later) a && falls later rest end.
Definition is_objective (o : objective) : bool :=
  match o with
  | Sum => true
  | Ranked first rest => is_positive (hd rest first) && falls first rest
  end.

Fixpoint products (first : list Q) (rest : Q) (costs : list Q) : list Q :=
  match costs with
  | [] => []
  | c :: later => (hd rest first * c)%Q :: products (tl first) rest later
  end.
Definition qvalue (o : objective) (costs : list Q) : Q :=
  match o with
  | Sum => total costs
  | Ranked first rest => total (products first rest (Falling.sort costs))
  end.

(* The first j multipliers sum to at most slack and the first j rank weights, for each j. *)
Fixpoint qfits (slack : Q) (first : list Q) (rest : Q) (mus : list Q) : bool :=
  qle 0 slack &&
  match mus with
  | [] => true
  | mu :: later =>
      qfits (reduced_sum (reduced_sum slack (hd rest first)) (- mu)) (tl first) rest later
  end.
Definition majorised (o : objective) (mus : list Q) : bool :=
  forallb (qle 0) mus &&
  match o with
  | Sum => forallb (fun mu => qle mu 1) mus
  | Ranked first rest => qfits 0 first rest (Falling.sort mus)
  end.

(* Sorting real numbers, in a way that is plainly monotone. *)
Fixpoint insert (c : R) (sorted : list R) : list R :=
  match sorted with [] => [c] | d :: later => Rmax c d :: insert (Rmin c d) later end.
Definition falling (costs : list R) : list R := fold_right insert [] costs.

Definition value (o : objective) (costs : list R) : R :=
  match o with Sum => add_up costs | Ranked first rest => weighted first rest (falling costs) end.

Ltac by_order := unfold Rmax, Rmin; repeat (destruct (Rle_dec _ _); try lra).

Lemma insert_permutes sorted : forall c, Permutation (c :: sorted) (insert c sorted).
Proof.
  induction sorted as [| d later IH]; intros c; cbn; [easy |]. rewrite <- IH.
  by_order; [apply perm_swap | easy].
Qed.

Lemma falling_permutes costs : Permutation costs (falling costs).
Proof. induction costs; cbn; [| rewrite <- insert_permutes]; auto. Qed.

Lemma insert_sorted sorted : Sorted Rge sorted -> forall c, Sorted Rge (insert c sorted).
Proof.
  induction 1 as [| d later _ IH Head]; intros c; cbn; constructor; auto.
  destruct Head; constructor; unfold Rmin; destruct (Rle_dec c d); by_order.
Qed.

Lemma falling_sorted costs : Sorted Rge (falling costs).
Proof. induction costs; cbn; auto using insert_sorted. Qed.

Lemma sorted_once left : forall right, Sorted Rge left -> Sorted Rge right ->
  Permutation left right -> left = right.
Proof.
  assert (Top : forall a later b, Sorted Rge (a :: later) -> In b (a :: later) -> a >= b).
  { intros a later b All%(Sorted_extends Rge_trans) [<- | Hb]; [lra |].
    now apply (proj1 (Forall_forall _ _) All). }
  induction left as [| a left IH]; intros [| b right] Hl Hr Same; [easy | | |].
  - now apply Permutation_nil in Same.
  - now apply Permutation_sym, Permutation_nil in Same.
  - assert (a = b) as <-.
    { apply Rge_antisym; eapply Top; try eassumption; [rewrite Same | rewrite <- Same]; now left. }
    apply Sorted_inv in Hl as [Hl _], Hr as [Hr _]. f_equal. eauto using Permutation_cons_inv.
Qed.

Lemma falling_is costs sorted : Permutation costs sorted -> Sorted Rge sorted ->
  falling costs = sorted.
Proof.
  intros Same Hs. apply sorted_once; auto using falling_sorted. now rewrite <- falling_permutes.
Qed.

Theorem combined_iff o costs c : combined o costs c <-> c = value o costs.
Proof.
  destruct o; [easy |]. split; cbn.
  - intros (sorted & Same & Hs & ->). now rewrite (falling_is _ _ Same Hs).
  - eauto using falling_permutes, falling_sorted.
Qed.

Lemma real_sort costs : falling (map Q2R costs) = map Q2R (Falling.sort costs).
Proof.
  apply falling_is; [apply Permutation_map, Falling.Permuted_sort |].
  induction (Falling.Sorted_sort costs) as [| a later _ IH Head]; constructor; [easy |].
  destruct Head as [| b ? H]; constructor. now apply Rle_ge, real_le.
Qed.

Lemma add_up_map {A} (f : A -> R) items : add_up (map f items) = sum f items.
Proof. induction items as [| a items IH]; cbn; [| rewrite <- IH]; easy. Qed.

Theorem real_value o costs : Q2R (qvalue o costs) = value o (map Q2R costs).
Proof.
  destruct o as [| first rest]; cbn [qvalue value]; rewrite real_total; [now rewrite add_up_map |].
  rewrite real_sort. revert first. induction (Falling.sort costs) as [| c later IH]; [easy |].
  intros first. cbn [products sum map weighted]. now rewrite IH, Q2R_mult.
Qed.

Lemma falls_sound rest first : falls first rest = true ->
  0 <= Q2R (hd rest first) /\ falls (tl first) rest = true.
Proof.
  induction first as [| a later IH]; cbn [falls hd tl].
  - intros H. split; [| easy]. now rewrite <- real_zero, <- real_le.
  - intros [Step%real_le H]%andb_prop. split; [apply IH in H; lra | easy].
Qed.

Theorem value_grows o costs larger : is_objective o = true -> Forall2 Rle costs larger ->
  value o costs <= value o larger.
Proof.
  destruct o as [| first rest]; cbn; [unfold add_up; induction 2; cbn; lra |].
  intros [_ Falls]%andb_prop Each. assert (Both : Forall2 Rle (falling costs) (falling larger)).
  { induction Each as [| c d costs larger Step _ IH]; [constructor |]. cbn.
    fold (falling costs) (falling larger).
    revert c d Step. induction IH as [| a b ? ? Next _ IH]; intros; cbn; constructor; auto.
    - by_order.
    - apply IH. by_order. }
  revert first Falls. induction Both as [| c d ? ? Step _ IH]; intros first; cbn; [lra |].
  intros [Sign Later%IH]%falls_sound. nra.
Qed.

Fixpoint fits (slack : R) (first : list Q) (rest : Q) (mus : list R) : Prop :=
  0 <= slack /\
  match mus with
  | [] => True
  | mu :: later => fits (slack + Q2R (hd rest first) - mu) (tl first) rest later
  end.

Lemma real_fits rest mus : forall slack first, qfits slack first rest mus = true ->
  fits (Q2R slack) first rest (map Q2R mus).
Proof.
  induction mus as [| mu later IH]; intros slack first [Sign%real_le Later]%andb_prop;
    rewrite real_zero in Sign; split; auto.
  apply IH in Later. now rewrite !real_reduced_sum, Q2R_opp in Later.
Qed.

(* The falling order is the hardest to fit. *)
Lemma fits_in_any_order rest mus : forall slack first,
  fits slack first rest (falling mus) -> fits slack first rest mus.
Proof.
  assert (Step : forall later c slack first,
            fits slack first rest (insert c later) -> fits slack first rest (c :: later)).
  { induction later as [| d later IH]; intros c slack first; [easy |].
    intros [Sign [Next Later]%IH]. pose proof (Rmax_l c d). repeat split; [easy | lra |].
    refine (eq_ind _ (fun s => fits s _ _ _) Later _ _). by_order. }
  induction mus as [| mu later IH]; intros slack first; [easy |]. intros [Sign Later%IH]%Step.
  now split.
Qed.

(* Abel's summation, on pairs of mu and cost. *)
Lemma fits_bound rest pairs : forall slack first top,
  fits slack first rest (map fst pairs) -> Sorted Rge (top :: map snd pairs) -> 0 <= top ->
  Forall (fun p => 0 <= snd p) pairs ->
  sum (fun p => fst p * snd p) pairs <= slack * top + weighted first rest (map snd pairs).
Proof.
  induction pairs as [| [mu c] later IH]; intros slack first top [Sign Fits]; cbn; [intros; nra |].
  intros [Hs Head%HdRel_inv]%Sorted_inv Top [Hc Signs]%Forall_cons_iff.
  specialize (IH _ _ c Fits Hs Hc Signs). cbn in IH. nra.
Qed.

Theorem value_above {A} o (mu : A -> Q) (cost : A -> R) items :
  majorised o (map mu items) = true -> (forall a, In a items -> 0 <= cost a) ->
  sum (fun a => Q2R (mu a) * cost a) items <= value o (map cost items).
Proof.
  intros [_ Fits]%andb_prop Signs. destruct o as [| first rest]; cbn [value].
  - rewrite add_up_map. rewrite forallb_forall in Fits. apply sum_le. intros a Ha.
    pose proof (Fits _ (in_map mu _ _ Ha)) as Small%real_le. rewrite real_one in Small.
    apply Signs in Ha. nra.
  - destruct (Permutation_map_inv _ _ (Permutation_sym (falling_permutes (map cost items))))
      as (order & Order & Same).
    pose proof (falling_sorted (map cost items)) as Hs. rewrite Order in *.
    apply real_fits in Fits. rewrite <- real_sort, real_zero, map_map in Fits.
    rewrite (falling_is _ (falling (map (fun a => Q2R (mu a)) order))) in Fits;
      [| now rewrite <- falling_permutes, Same | apply falling_sorted].
    apply fits_in_any_order in Fits.
    assert (Signs' : Forall (fun a => 0 <= cost a) order)
      by now rewrite <- Same; apply Forall_forall.
    replace (sum _ items) with (sum (fun a => Q2R (mu a) * cost a) order)
      by (clear - Same; induction Same; cbn; lra).
    pose proof (fits_bound rest (map (fun a => (Q2R (mu a), cost a)) order) 0 first
                  (hd 0 (map cost order))) as Bound.
    rewrite sum_map, !map_map, Forall_map, Rmult_0_l, Rplus_0_l in Bound.
    apply Bound; auto; destruct Signs'; cbn; auto with real.
Qed.
