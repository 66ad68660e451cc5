(* The checker of format 2: the rule of exactloc_check.bounds, with one function per condition.
   Nothing here needs to be trusted. Bounds.v proves what follows when it accepts. *)

From Coq Require Import Bool List QArith.
From Exactloc Require Import Terms Model Rationals Balls Norms Shapes Ranks Affine.
Import ListNotations.
Local Open Scope Q_scope.

(* The force q of a term with its multiplier mu, or that of a limit with its price nu. *)
Record force : Type := Force { push : point; multiplier : Q; clue : hint }.

(* For each group, the force of each term. *)
Definition flow : Type := list (list force).

Definition force_of (x y mu : Q) : hint -> force := Force (x, y) mu.
Definition over (denominator : positive) : list force -> list force :=
  map (fun f => Force (qscale (1 # denominator) (push f)) (multiplier f) (clue f)).

(* Which flow to use, if any; a force for each limit; and a price for each branch above. *)
Record leaf : Type := Prices { used : option N; holds : list force; sigmas : list Q }.
Inductive node : Type := Branch (facility obstacle : N) | Leaf (l : leaf).

(* The stated locations, with a hint for the length of each term and of each limit there. *)
Record witness : Type :=
  Witness { places : list point; term_hints : list (list hint); limit_hints : list hint }.

Fixpoint all2 {A B} (test : A -> B -> bool) (xs : list A) (ys : list B) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs, y :: ys => if test x y then all2 test xs ys else false
  | _, _ => false
  end.

Definition rule_of (rules : list rule) (t : term) : rule :=
  nth (N.to_nat (norm_number t)) rules no_rule.

(* Form: true norms, falling rank weights, convex shapes, and no negative weight or limit. *)

Definition is_row (rules : list rule) (count : N) (t : term) : bool :=
  qle 0 (weight t) && is_norm (rule_of rules t) && ends_below count t.

Definition is_site (s : site) : bool :=
  match region s with Some B => is_region B | None => true end && forallb is_convex (obstacles s).

Definition check_form (P : problem) (rules : list rule) : bool :=
  let count := N.of_nat (length (sites P)) in
  forallb (fun g => is_objective (fst g) && forallb (is_row rules count) (snd g)) (groups P) &&
  forallb (is_row rules count) (limits P) &&
  (forallb is_norm rules && forallb is_site (sites P) && (0 <? count)%N).

(* Condition 1, feasible: the stated locations meet every constraint. *)

Definition is_allowed (s : site) (x : point) : bool :=
  match region s with Some B => in_hull B x | None => true end &&
  forallb (fun B => is_outside B x) (obstacles s).

Definition check_feasible (P : problem) (rules : list rule) (w : witness) : bool :=
  all2 is_allowed (sites P) (places w) &&
  all2 (fun t h => at_most (rule_of rules t) h (qoffset (places w) t) (weight t))
    (limits P) (limit_hints w).

(* Condition 2, upper bound: with each length rounded up, they cost at most the upper bound. *)

Definition check_upper (P : problem) (rules : list rule) (w : witness) (upper : Q) : bool :=
  let guess t h := rounded (rule_of rules t) h (qoffset (places w) t) in
  let confirmed t h := at_most (rule_of rules t) h (qoffset (places w) t) (guess t h) in
  let part '((o, ts), hints) :=
    qvalue o (map (fun '(t, h) => weight t * guess t h) (combine ts hints)) in
  all2 (fun g => all2 confirmed (snd g)) (groups P) (term_hints w) &&
  qle (total (map part (combine (groups P) (term_hints w)))) upper.

(* Condition 3, multipliers: mu >= 0, and the j largest sum to at most the first j rank weights. *)
Definition check_multipliers (P : problem) (f : flow) : bool :=
  all2 (fun g forces => majorised (fst g) (map multiplier forces)) (groups P) f.

(* Condition 4, ball: q lies in mu * w times the polar ball. *)
Definition check_ball (P : problem) (rules : list rule) (f : flow) : bool :=
  let fits t q := in_polar (rule_of rules t) (clue q) (push q) (multiplier q * weight t) in
  all2 (fun g => all2 fits (snd g)) (groups P) f.

Definition loads (ts : list term) (forces : list force) : list (term * point) :=
  map (fun '(t, q) => (t, push q)) (combine ts forces).
Definition flow_work (P : problem) (f : flow) : affine :=
  work (flat_map (fun '(g, forces) => loads (snd g) forces) (combine (groups P) f)).

(* Condition 5, tree: in preorder, a branch has a child for each edge of an obstacle.
   The result is each leaf, with the facility and the edge of each branch on the way to it. *)

Definition side : Type := N * (point * point).

Fixpoint leaves_of (P : problem) (tree : list node) (waiting : list (list side))
    : option (list (leaf * list side)) :=
  match tree, waiting with
  | [], [] => Some []
  | Leaf l :: rest, way :: later =>
      if (length (sigmas l) =? length way)%nat
      then option_map (cons (l, way)) (leaves_of P rest later)
      else None
  | Branch i k :: rest, way :: later =>
      match nth_error (obstacles (site_of P i)) (N.to_nat k) with
      | Some ((_ :: _) as B) =>
          leaves_of P rest (map (fun e => way ++ [(i, e)]) (ring_of B) ++ later)
      | _ => None
      end
  | _, _ => None
  end.

(* Condition 6, prices: none is negative, and a limit's q lies in nu times the polar ball. *)
Definition check_holds (P : problem) (rules : list rule) : list force -> bool :=
  let fits t q := in_polar (rule_of rules t) (clue q) (push q) (multiplier q) in
  all2 (fun t q => qle 0 (multiplier q) && fits t q) (limits P).
Definition check_prices (P : problem) (rules : list rule) (l : leaf) : bool :=
  check_holds P rules (holds l) && forallb (qle 0) (sigmas l).

(* The sum of <q, z> - nu * L over the limits, and of sigma * depth over the edges. *)
Definition limit_penalty (P : problem) (forces : list force) : affine :=
  let paid := map (fun '(t, q) => multiplier q * weight t) (combine (limits P) forces) in
  add_affine (work (loads (limits P) forces)) (Affine [] (- total paid)).
Definition side_load '(((i, (a, b)), sigma) : side * Q) : term * point :=
  (Demand i (fst a) (snd a) 0 0, qscale sigma (- snd (qsub b a), fst (qsub b a))).
Definition penalty (P : problem) (l : leaf) (way : list side) : affine :=
  add_affine (limit_penalty P (holds l)) (work (map side_load (combine way (sigmas l)))).

(* Condition 7, conservation, is that this is_conserved. *)
Definition leaf_bound (P : problem) (works : list affine) (l : leaf) (way : list side) : affine :=
  let none := Affine [] 0 in
  let own := match used l with Some k => nth (N.to_nat k) works none | None => none end in
  settled (add_affine own (penalty P l way)).

(* Condition 8, lower bound. A leaf without a flow must show that it is empty. *)
Definition check_lower (P : problem) (flows : nat) (lower : Q) (l : leaf) (bound : affine) : bool :=
  match used l with
  | Some k => (N.to_nat k <? flows)%nat && qle lower (least P bound)
  | None => is_positive (least P bound)
  end.

(* Conditions 3 to 8, in that order. *)
Definition lower_verdicts (P : problem) (rules : list rule) (flows : list flow) (tree : list node)
    (lower : Q) : list bool :=
  let works := map (flow_work P) flows in
  forallb (check_multipliers P) flows :: forallb (check_ball P rules) flows ::
  match leaves_of P tree [[]] with
  | None => [false]
  | Some leaves =>
      let bounds := map (fun '(l, way) => (l, leaf_bound P works l way)) leaves in
      [true; forallb (fun b => check_prices P rules (fst b)) bounds;
       forallb (fun b => is_conserved P (snd b)) bounds;
       forallb (fun b => check_lower P (length flows) lower (fst b) (snd b)) bounds]
  end.

Definition verdicts P rules w flows tree lower upper : list bool :=
  check_form P rules :: check_feasible P rules w :: check_upper P rules w upper ::
  lower_verdicts P rules flows tree lower.

(* With no flow, every leaf must be empty. *)
Definition infeasibility_verdicts P rules tree : list bool :=
  check_form P rules :: lower_verdicts P rules [] tree 0.

Definition all_true (verdicts : list bool) : bool := forallb (fun b => b) verdicts.
