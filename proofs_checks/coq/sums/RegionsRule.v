(* The checker of regions: the rule of exactloc_check.regions, with one function per condition.
   Nothing here needs to be trusted. Regions.v proves what follows when it accepts. *)

From Coq Require Import Bool List QArith.
From Exactloc Require Import Terms Model Rationals Norms Shapes Affine Rule.
From Exactloc Require Import Dual Outlines Gluing Faces.
Import ListNotations.
Local Open Scope lazy_bool_scope.
Local Open Scope Q_scope.

(* An inequality that holds in every optimum. The first three bound <n, z> over a face. The
   exporter finds a tilt for which that face is where <n + tilt * q, z> is greatest. *)
Inductive use : Type :=
| OfTerm (k : N) (n : point) (tilt : Q)
| OfLimit (k : N) (n : point) (tilt reach : Q)
| OfRegion (i : N) (n : point) (tilt : Q)
| OfStep (k : N) (factor : Q).

(* <normal, X facility> <= bound. *)
Record step : Type := Step { facility : N; normal : point; bound : Q; reasons : list use }.

Record setting : Type := Setting
  { posed : problem; measures : list rule; loaded : list (term * point);
    limited : list (term * force); net_pulls : list (N * point) }.

Definition setting_of P rules forces prices : setting :=
  Setting P rules (combine (terms_of P) forces) (combine (limits P) prices)
    (pulls (dual P forces prices)).

Definition plane_function (i : N) (n : point) (most : Q) : affine := Affine [(i, n)] (- most).

Definition from_wall (rules : list rule) (w : wall) (n : point) : option affine :=
  if in_polar (rule_of rules (row w)) [] (qsub n (qscale (-1) (lean w))) (steepness w)
  then Some (add_affine (work [(row w, n)]) (Affine [] (- leeway w))) else None.

Definition face_pull (S : setting) (i : N) : point * Q :=
  match find (fun p => (fst p =? i)%N) (net_pulls S) with
  | Some (_, f) => (f, least_on (corners (posed S) i) f)
  | None => ((0, 0), 0)
  end.

(* A function that is at most 0 in every optimum. *)
Definition use_function (S : setting) (known : list step) (u : use) : option affine :=
  match u with
  | OfTerm k n tilt =>
      match nth_error (loaded S) (N.to_nat k), qle 0 tilt with
      | Some (t, q), true => from_wall (measures S) (Wall t (tilt * weight t) (qscale tilt q) 0) n
      | _, _ => None
      end
  | OfLimit k n tilt reach =>
      match nth_error (limited S) (N.to_nat k), qle 0 tilt && qle 0 reach with
      | Some (t, f), true =>
          let most := (reach - tilt * multiplier f) * weight t in
          from_wall (measures S) (Wall t reach (qscale tilt (push f)) most) n
      | _, _ => None
      end
  | OfRegion i n tilt =>
      match region (site_of (posed S) i), qle 0 tilt with
      | Some B, true =>
          let f := face_pull S i in
          Some (plane_function i n (tilt * snd f - least_on B (qsub (qscale tilt (fst f)) n)))
      | _, _ => None
      end
  | OfStep k factor =>
      match nth_error known (N.to_nat k), qle 0 factor with
      | Some s, true =>
          Some (plane_function (facility s) (qscale factor (normal s)) (factor * bound s))
      | _, _ => None
      end
  end.

Fixpoint summed (S : setting) (known : list step) (uses : list use) : option affine :=
  match uses with
  | [] => Some (Affine [] 0)
  | u :: rest =>
      match use_function S known u, summed S known rest with
      | Some f, Some g => Some (add_affine f g)
      | _, _ => None
      end
  end.

(* The uses add up to <n, X i> <= most, for a number most that passes the test. *)
Definition adds_up (S : setting) known (i : N) (n : point) (test : Q -> bool) (uses : list use) :=
  match summed S known uses with
  | Some f => if net ((i, qscale (-1) n) :: pulls f) then test (- constant f) else false
  | None => false
  end.

(* Condition 1, step. *)
Fixpoint check_steps (S : setting) (known steps : list step) : bool :=
  match steps with
  | [] => true
  | s :: later =>
      adds_up S known (facility s) (normal s) (fun most => qle most (bound s)) (reasons s) &&&
      check_steps S (known ++ [s]) later
  end.

(* Condition 2, outline. *)
Fixpoint check_outlines S steps (i : N) (outlines : list (list point))
    (sides : list (list (list use))) : bool :=
  match outlines, sides with
  | [], [] => true
  | B :: outlines, own :: sides =>
      let supports '(n, C) :=
        adds_up S steps i n (fun most => existsb (fun c => qle most (qdot n c)) C) in
      all2 supports (planes_of B) own &&& check_outlines S steps (N.succ i) outlines sides
  | _, _ => false
  end.

(* Conditions 3 and 6, corner and tie: a wall holds at all corners, or pairs of them. *)
Definition holds_all_over (rules : list rule) (outlines : list (list point)) (w : wall) : bool :=
  let pairs A B := forallb (fun a => forallb (fun b => wall_test rules w (qsub a b)) B) A in
  match row w with
  | Demand i x y _ _ => pairs (outline_of outlines i) [(x, y)]
  | Link i j _ _ =>
      if (i =? j)%N then wall_test rules w (0, 0)
      else pairs (outline_of outlines i) (outline_of outlines j)
  end.

Definition check_own (S : setting) (outlines : list (list point)) : bool :=
  let is_least '(i, f) :=
    let most := least_on (corners (posed S) i) f in
    forallb (fun c => qle (qdot f c) most) (outline_of outlines i) in
  all2 (fun s => forallb (is_allowed s)) (sites (posed S)) outlines &&
  forallb is_least (net_pulls S).

(* Condition 5, witness. *)
Definition placed_by (b : block) (points : list point) : N -> point :=
  let table := combine (members b) points in
  fun i => match find (fun p => (fst p =? i)%N) table with Some p => snd p | None => (0, 0) end.

Definition check_block (rules : list rule) outlines (ties : list wall) (b : block) : bool :=
  let own := filter (fun w => joins b (row w)) ties in
  let places := map (placed_by b) (witnesses b) in
  let offset_in Y t := match t with Link i j _ _ => qsub (Y i) (Y j) | _ => (0, 0) end in
  let is_corner x := existsb (fun c => is_origin (qsub x c)) in
  let fits Y i :=
    is_corner (Y i) (outline_of outlines i) ||| in_hull (outline_of outlines i) (Y i) in
  let keeps_walls Y := forallb (fun w => wall_test rules w (offset_in Y (row w))) own in
  let takes i :=
    let taken := map (fun Y => Y i) places in
    forallb (fun c => is_corner c taken) (outline_of outlines i) in
  forallb (fun Y => forallb (fits Y) (members b) && keeps_walls Y) places &&
  forallb takes (members b).

Definition is_tie (w : wall) : bool := if row w then false else true.

(* Form, the leaf, and then conditions 1 to 6. *)
Definition regions_verdicts P rules (forces : list point) (prices : list force)
    outlines steps sides (blocks : list block) : list bool :=
  let S := setting_of P rules forces prices in
  let walls := walls_of P forces prices in
  let ties := filter is_tie walls in
  let in_block w := existsb (fun b => joins b (row w)) blocks in
  [check_sum_form P rules && forallb is_outline outlines &&
    (length outlines =? length (sites P))%nat;
   in_balls P rules (fun _ => 1) forces && check_holds P rules prices &&
     is_conserved P (dual P forces prices);
   check_steps S [] steps; check_outlines S steps 0 outlines sides;
   check_own S outlines && forallb (fun w => is_tie w ||| holds_all_over rules outlines w) walls;
   hinged (rev blocks); forallb (check_block rules outlines ties) blocks;
   forallb (fun w => in_block w ||| holds_all_over rules outlines w) ties].
