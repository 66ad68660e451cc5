"""A path's proof as the checker takes it, as a certificate, and back."""

from collections.abc import Sequence

from exactloc.geometry.rationals import exact, fraction_text, rational
from exactloc.geometry.vector import Vector
from exactloc.model.path import Change, Changes, Sweep, Turn
from exactloc.model.problem import Problem
from exactloc.results.certificate import Document, problem_document
from exactloc.results.claims import checker_column, checker_number, problem_claim
from exactloc_check.bounds.reader import BOUNDS_FORMAT
from exactloc_check.path import claim as checker


def path_claim(problem: Problem, sweep: Sweep) -> checker.PathClaim:
    """The claim that the sweep is the optimum over its range."""
    pieces = [
        checker.Piece(
            checker_number(start),
            checker_number(demand_cost),
            checker_number(link_cost),
            [(i, (checker_number(x), checker_number(y))) for i, (x, y) in moves],
        )
        for start, demand_cost, link_cost, moves in sweep.turns
    ]
    proofs = [checker.Changes(*map(_changes_claim, proof)) for proof in sweep.proofs]
    end = None if sweep.end is None else checker_number(sweep.end)
    return checker.PathClaim(problem_claim(problem), pieces, end, proofs)


def _changes_claim(changes: Sequence[Change]) -> list[checker.Change]:
    rows = ((k, checker_column(numbers), len(numbers) // 2) for k, numbers in changes)
    return [checker.Change(k, numbers[:half], numbers[half:]) for k, numbers, half in rows]


def claimed_sweep(claim: checker.PathClaim) -> Sweep:
    """The inverse of `path_claim`."""
    turns = [
        Turn(rational(start), rational(d), rational(m), [(i, Vector.of(x)) for i, x in moves])
        for start, d, m, moves in claim.pieces
    ]
    proofs = [
        Changes(*([(k, (*map(exact, a), *map(exact, b))) for k, a, b in rows] for rows in proof))
        for proof in claim.proofs
    ]
    return Sweep(turns, None if claim.end is None else rational(claim.end), proofs)


def path_document(problem: Problem, sweep: Sweep) -> Document:
    """The certificate."""
    pieces = (
        {
            "from": fraction_text(turn.start),
            "demand_cost": fraction_text(turn.demand_cost),
            "link_cost": fraction_text(turn.link_cost),
            "moves": _rows(turn.moves),
        }
        for turn in sweep.turns
    )
    proofs = ({"forces": _rows(terms), "limits": _rows(limits)} for terms, limits in sweep.proofs)
    end = None if sweep.end is None else fraction_text(sweep.end)
    path: Document = {"pieces": pieces, "to": end, "proofs": proofs}
    return {"format": BOUNDS_FORMAT, "problem": problem_document(problem), "path": path}


def _rows(rows: Sequence[Change]) -> list[list[int | str]]:
    return [[k, *map(fraction_text, numbers)] for k, numbers in rows]
