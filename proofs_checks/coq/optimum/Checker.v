(* The checker over Q: the rule of exactloc_check, with one function for each condition.
   Nothing here needs to be trusted. Soundness.v proves what follows when it accepts. *)

From Coq Require Import Bool List QArith.
From Exactloc Require Import Terms Problem Rationals Balls.
Import ListNotations.
Local Open Scope lazy_bool_scope.
Local Open Scope Q_scope.

(* Form: true balls, weights >= 0, and shapes that agree. *)

Definition is_term (P : problem) (t : term) : bool :=
  negb (is_negative (weight t)) && (N.to_nat (norm_number t) <? length (balls P))%nat &&
  ends_below (facilities P) t.

Definition check_form (P : problem) (locations flow : list point) : bool :=
  forallb is_polygon (balls P) && forallb (is_term P) (terms P) &&
  (length flow =? length (terms P))%nat &&
  (N.of_nat (length locations) =? facilities P)%N && (0 <? facilities P)%N.

(* Nearly every p is a polar vertex, and touches the two ends of its edge. *)

Definition same_spelling (a b : Q) : bool :=
  if (Qnum a =? Qnum b)%Z then (Qden a =? Qden b)%positive else false.

Fixpoint look_up (known : list sector) (B : list point) (p : point) : option (list point) :=
  match known with
  | [] => touching B p
  | (a, b, q) :: rest =>
      if same_spelling (fst q) (fst p) &&& same_spelling (snd q) (snd p) then Some [a; b]
      else look_up rest B p
  end.

Definition touching_in (P : problem) : term -> point -> option (list point) :=
  let tables := map sectors (balls P) in
  fun t => look_up (nth (N.to_nat (norm_number t)) tables []) (ball P t).

(* Condition 1, ball: <p, b> <= 1 for every vertex b. *)
Definition check_ball (P : problem) (flow : list point) : bool :=
  let touched := touching_in P in
  forallb (fun '(t, p) => if touched t p then true else false) (combine (terms P) flow).

(* Condition 2, cone: if w > 0, z is a non-negative combination of the b with <p, b> = 1. *)

Definition turn_left (a : point) : point := (- snd a, fst a).
Definition turn_right (a : point) : point := (snd a, - fst a).

Definition walls_of (directions : list point) : list point :=
  let origin := [(1, 0); (-1, 0); (0, 1); (0, -1)] in
  match directions with
  | [a] => [turn_left a; turn_right a; a]
  | [a; b] =>
      if is_positive (qcross a b) then [turn_left a; turn_right b]
      else if is_positive (qcross b a) then [turn_left b; turn_right a]
      else origin
  | _ => origin
  end.

Definition in_cone (directions : list point) (z : point) : bool :=
  forallb (fun n => negb (is_negative (qdot n z))) (walls_of directions).

Definition check_cone (P : problem) (locations flow : list point) : bool :=
  let touched := touching_in P in
  forallb
    (fun '(t, p) =>
       match touched t p with
       | Some directions =>
           negb (is_positive (weight t)) || in_cone directions (qoffset locations t)
       | None => false
       end)
    (combine (terms P) flow).

(* Condition 3, conservation: the w * p cancel at each facility, one coordinate at a time. *)

Definition flows_at (axis : point -> Q) (f : N) (tp : term * point) : list Q :=
  let (t, p) := tp in
  match t with
  | Demand i _ _ w _ => if (f =? i)%N then [w * axis p] else []
  | Link i j w _ =>
      (if (f =? i)%N then [w * axis p] else []) ++ (if (f =? j)%N then [- w * axis p] else [])
  end.

Definition facility_numbers (P : problem) : list N :=
  map N.of_nat (seq 0 (N.to_nat (facilities P))).

Definition check_conservation (P : problem) (flow : list point) : bool :=
  let pairs := combine (terms P) flow in
  let cancels axis f := Qeq_bool (total (flat_map (flows_at axis f) pairs)) 0 in
  forallb (fun f => cancels fst f && cancels snd f) (facility_numbers P).

(* Condition 4, objective: the sum of w * <p, z> is the stated value. *)
Definition check_objective (P : problem) (value : Q) (locations flow : list point) : bool :=
  let term_cost '(t, p) := weight t * qdot p (qoffset locations t) in
  Qeq_bool (total (map term_cost (combine (terms P) flow))) value.

Definition check (P : problem) (value : Q) (locations flow : list point) : bool :=
  check_form P locations flow && check_ball P flow && check_cone P locations flow &&
  check_conservation P flow && check_objective P value locations flow.
