(* The plane, a polygon's gauge, and the terms of a cost.
   Numbers in brackets refer to A. Maier, A new solution approach for solving the 2-facility
   location problem in the plane with block norms, University of Kaiserslautern, 2015. *)

From Coq Require Import List QArith Reals.
Import ListNotations.
Local Open Scope R_scope.

(* The data are rational, and a # b is the fraction a/b. Locations range over the real plane. *)
Definition point : Type := Q * Q.
Definition vector : Type := R * R.
Definition real (p : point) : vector := (Q2R (fst p), Q2R (snd p)).

Definition add (u v : vector) : vector := (fst u + fst v, snd u + snd v).
Definition sub (u v : vector) : vector := (fst u - fst v, snd u - snd v).
Definition scale (t : R) (v : vector) : vector := (t * fst v, t * snd v).
Definition dot (u v : vector) : R := fst u * fst v + snd u * snd v.

(* The polygon with the corners B: the least convex set that holds them. *)
Inductive hull (B : list point) : vector -> Prop :=
| vertex b : In b B -> hull B (real b)
| between u v t : hull B u -> hull B v -> 0 <= t <= 1 ->
    hull B (add (scale t u) (scale (1 - t) v)).

(* mu >= 0, and z lies in mu times the unit ball B, which need not be symmetric. *)
Definition within (B : list point) (z : vector) (mu : R) : Prop :=
  0 <= mu /\ exists u, hull B u /\ z = scale mu u.

(* The gauge of z is g: the infimum of those mu [Definition 2.1, equation (2)]. *)
Definition gauge (B : list point) (z : vector) (g : R) : Prop :=
  (forall mu, within B z mu -> g <= mu) /\
  (forall bound, (forall mu, within B z mu -> bound <= mu) -> bound <= g).

(* q lies in the polar ball [Definition 2.2]. *)
Definition polar (B : list point) (q : vector) : Prop := forall b, In b B -> dot q (real b) <= 1.

(* Facilities and norms are numbered from 0. With lengths under norm k,
   Demand i x y w k  costs  w * length (X i - (x, y)),  and
   Link i j w k      costs  w * length (X i - X j). *)
Inductive term : Type :=
| Demand (i : N) (x y w : Q) (k : N)
| Link (i j : N) (w : Q) (k : N).

Definition weight (t : term) : Q := match t with Demand _ _ _ w _ | Link _ _ w _ => w end.
Definition norm_number (t : term) : N := match t with Demand _ _ _ _ k | Link _ _ _ k => k end.

(* A placement X puts facility i at X i. *)
Definition placement : Type := N -> vector.
Definition placed_at (locations : list point) : placement :=
  fun i => real (nth (N.to_nat i) locations (0, 0)%Q).

Definition offset (X : placement) (t : term) : vector :=
  match t with
  | Demand i x y _ _ => sub (X i) (real (x, y))
  | Link i j _ _ => sub (X i) (X j)
  end.
