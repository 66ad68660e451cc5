(* Many demands are written as a table, since Coq reads plain digits much faster than a Q. *)

From Coq Require Import List QArith.
From Exactloc Require Import Terms.
Import ListNotations.

(* Under %int, a numeral stays the list of its digits. Z.of_num_int is how Coq reads it as a Z. *)
Delimit Scope dec_int_scope with int.

(* A row is a demand at (x, y) / unit with weight w and norm k, and the vector p of its flow.
   It belongs to the facility that was named last. *)
Inductive table : Type :=
| Facility (i : N) (rest : table)
| Row (w : Q) (k : N) (p : point) (x y : Number.int) (rest : table)
| Done.

Fixpoint rows_of (unit : positive) (i : N) (t : table) : list (term * point) :=
  match t with
  | Facility j rest => rows_of unit j rest
  | Row w k p x y rest =>
      (Demand i (Z.of_num_int x # unit) (Z.of_num_int y # unit) w k, p) :: rows_of unit i rest
  | Done => []
  end.
