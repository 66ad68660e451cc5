"""The proof of a path: the minimum for every link factor in a range."""

from collections.abc import Iterator, Sequence

from exactloc.writers.coq.bounds import CERTIFICATE_LEGEND
from exactloc.writers.coq.library import proof_file
from exactloc.writers.coq.model import only_polygons, problem_definitions, rules_definition, shape
from exactloc.writers.coq.syntax import inline_list, list_definition, numeral
from exactloc_check.certificate import Number, Point
from exactloc_check.path.claim import Change, PathClaim

_THEOREM = """\
(* At each link factor t, every real placement has exactly one cost. The pieces cover the whole
   range of t, each is less steep than the one before, and each gives the minimum. *)
Theorem path :
  (forall t X, exists! c, cost_with the_problem t X c) /\\
  (forall t, in_range the_start the_stop t ->
     Exists (fun p => in_range (since p) (until p) t) the_pieces) /\\
  Sorted bends the_pieces /\\
  Forall (is_minimum the_problem) the_pieces.
Proof.
  apply (Proofs.path_sound _ the_rules _ _ _ the_proofs).
  - reflexivity.
  - vm_cast_no_check (eq_refl true).
Qed.

Print Assumptions path.
"""


def path_proof(claim: PathClaim) -> str:
    """Its theorem states each piece's line, and that the piece's locations attain it."""
    return proof_file(claim.problem, ["Pieces"], path_data(claim), _THEOREM)


def path_data(claim: PathClaim) -> str:
    """All that the theorem names, whether or not it makes a certificate."""
    problem = only_polygons(claim.problem)
    proofs = [f"({_changes(terms)}, {_changes(limits)})" for terms, limits in claim.proofs]
    parts = [
        problem_definitions(problem),
        f"Definition the_start : Q := {numeral(claim.pieces[0].start)}.",
        f"Definition the_stop : option Q := {_stop(claim.end)}.\n",
        "(* Piece from to demand_cost link_cost locations. *)",
        list_definition("the_pieces", "piece", list(_pieces(claim))),
        CERTIFICATE_LEGEND,
        rules_definition(problem, 1),
        list_definition("the_proofs", "Proofs.changes", proofs),
    ]
    return "\n".join(parts)


def _pieces(claim: PathClaim) -> Iterator[str]:
    locations: dict[int, Point] = dict.fromkeys(range(len(claim.problem.facilities)), (0, 0))
    stops = [*(piece.start for piece in claim.pieces[1:]), claim.end]
    for (start, demand_cost, link_cost, moves), stop in zip(claim.pieces, stops, strict=True):
        locations.update(moves)
        costs = f"{numeral(demand_cost)} {numeral(link_cost)}"
        yield f"Piece {numeral(start)} {_stop(stop)} {costs} {shape([*locations.values()])}"


def _stop(stop: Number | None) -> str:
    return "None" if stop is None else f"(Some {numeral(stop)})"


def _changes(changes: Sequence[Change]) -> str:
    return inline_list(
        f"Proofs.Change {row} {_force(fixed)} {_force(growing)}" for row, fixed, growing in changes
    )


def _force(numbers: Sequence[Number]) -> str:
    """A term's force has no price."""
    return f"(Proofs.force_of {' '.join(map(numeral, [*numbers, 0][:3]))} [])"
