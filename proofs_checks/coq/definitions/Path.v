(* The cost when every link's weight is multiplied by a real t, and its minimum piece by piece. *)

From Coq Require Import List QArith Reals.
From Exactloc Require Import Terms Model.
Import ListNotations.
Local Open Scope R_scope.

Definition link_factor (t : R) (u : term) : R := match u with Link _ _ _ _ => t | _ => 1 end.

(* With the link factor t, the costs of all terms at X add up to c. *)
Definition cost_with (P : problem) (t : R) (X : placement) (c : R) : Prop :=
  let scaled u part := exists own, term_cost P X u own /\ part = link_factor t u * own in
  exists parts, Forall2 scaled (flat_map snd (groups P)) parts /\ c = add_up parts.

(* t is from start to stop. Without a stop, the range has no end. *)
Definition in_range (start : Q) (stop : option Q) (t : R) : Prop :=
  Q2R start <= t /\ forall b, stop = Some b -> t <= Q2R b.

Record piece : Type :=
  Piece { since : Q; until : option Q; demand_cost : Q; link_cost : Q; stands : list point }.

(* Over the piece's range, the minimum is demand_cost + t * link_cost, and is at its locations. *)
Definition is_minimum (P : problem) (p : piece) : Prop :=
  forall t, in_range (since p) (until p) t ->
    let least := Q2R (demand_cost p) + t * Q2R (link_cost p) in
    feasible P (placed_at (stands p)) /\ cost_with P t (placed_at (stands p)) least /\
    forall X c, feasible P X -> cost_with P t X c -> least <= c.

(* The later piece is less steep, so there is a corner between the two. *)
Definition bends (p later : piece) : Prop := Q2R (link_cost later) < Q2R (link_cost p).
