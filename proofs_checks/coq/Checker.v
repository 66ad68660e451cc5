(* The checker over Q: the rule of exactloc_check, with one function for each condition.
   Nothing here needs to be trusted. Soundness.v proves what follows when it accepts. *)

From Coq Require Import Bool List QArith.
From Exactloc Require Import Problem.
Import ListNotations.
Local Open Scope Q_scope.

Definition qdot (u v : point) : Q := fst u * fst v + snd u * snd v.
Definition qcross (u v : point) : Q := fst u * snd v - snd u * fst v.
Definition qsub (u v : point) : point := (fst u - fst v, snd u - snd v).
Definition is_positive (a : Q) : bool := (0 <? Qnum a)%Z.
Definition is_negative (a : Q) : bool := (Qnum a <? 0)%Z.

(* A sum is taken as a tree, in lowest terms: Q itself never reduces a fraction, and a running
   sum over many denominators would carry its largest numbers through every step. *)
Fixpoint add_pairs (values : list Q) : list Q :=
  match values with a :: b :: rest => Qred (a + b) :: add_pairs rest | _ => values end.
Definition total (values : list Q) : Q := fold_right Qplus 0 (Nat.iter 30 add_pairs values).

(* The b with <p, b> = 1, or None if some b has <p, b> > 1. *)
Fixpoint touching (B : list point) (p : point) : option (list point) :=
  match B with
  | [] => Some []
  | b :: rest =>
      match qdot p b ?= 1 with
      | Lt => touching rest p
      | Eq => option_map (cons b) (touching rest p)
      | Gt => None
      end
  end.

(* Form: true balls, weights >= 0, and shapes that agree. *)

(* The first vertex counter-clockwise from a. *)
Definition next_vertex (B : list point) (a : point) : point :=
  match filter (fun b => is_positive (qcross a b)) B with
  | [] => a
  | b :: rest => fold_left (fun best c => if is_positive (qcross c best) then c else best) rest b
  end.

Definition polar_vertex (a b : point) : point :=
  (Qred ((snd b - snd a) / qcross a b), Qred ((fst a - fst b) / qcross a b)).

(* An edge starts at a, with the origin and all other vertices strictly on its left. *)
Definition starts_edge (B : list point) (a : point) : bool :=
  let b := next_vertex B a in
  let q := polar_vertex a b in
  is_positive (qcross a b) && Qeq_bool (qdot q a) 1 && Qeq_bool (qdot q b) 1 &&
  match touching B q with Some [_; _] => true | _ => false end.

Definition is_polygon (B : list point) : bool :=
  match B with [] => false | _ => forallb (starts_edge B) B end.

Definition is_term (P : problem) (t : term) : bool :=
  negb (is_negative (weight t)) && (N.to_nat (ball_number t) <? length (balls P))%nat &&
  match t with
  | Demand i _ _ _ _ => (i <? facilities P)%N
  | Link i j _ _ => (i <? facilities P)%N && (j <? facilities P)%N
  end.

Definition check_form (P : problem) (locations flow : list point) : bool :=
  forallb is_polygon (balls P) && forallb (is_term P) (terms P) &&
  (length flow =? length (terms P))%nat &&
  (N.of_nat (length locations) =? facilities P)%N && (0 <? facilities P)%N.

(* Nearly every p is a polar vertex, so `touching` is computed once for each of those. *)

Definition table : Type := list (point * option (list point)).

Definition table_of (B : list point) : table :=
  map (fun a => let q := polar_vertex a (next_vertex B a) in (q, touching B q)) B.

Definition same_spelling (a b : Q) : bool :=
  if (Qnum a =? Qnum b)%Z then (Qden a =? Qden b)%positive else false.

Fixpoint look_up (known : table) (B : list point) (p : point) : option (list point) :=
  match known with
  | [] => touching B p
  | (q, answer) :: rest =>
      if same_spelling (fst q) (fst p) && same_spelling (snd q) (snd p) then answer
      else look_up rest B p
  end.

Definition touching_in (P : problem) : term -> point -> option (list point) :=
  let tables := map table_of (balls P) in
  fun t => look_up (nth (N.to_nat (ball_number t)) tables []) (ball P t).

(* Condition 1, ball: <p, b> <= 1 for every vertex b. *)
Definition check_ball (P : problem) (flow : list point) : bool :=
  let touched := touching_in P in
  forallb (fun '(t, p) => if touched t p then true else false) (combine (terms P) flow).

(* Condition 2, cone: if w > 0, z is a non-negative combination of the b with <p, b> = 1. *)

Definition qoffset (locations : list point) (t : term) : point :=
  let location i := nth (N.to_nat i) locations (0, 0) in
  match t with
  | Demand i x y _ _ => qsub (location i) (x, y)
  | Link i j _ _ => qsub (location i) (location j)
  end.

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
