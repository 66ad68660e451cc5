"""A certificate of format 2."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.geometry.rationals import fraction_text
from exactloc.model.document import point_rows
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded, Branch, Forces, Leaf, Proof
from exactloc.results.certificate import Document, problem_document, spelled_rows
from exactloc_check.bounds.reader import BOUNDS_FORMAT


def bounds_document(problem: Problem, result: Bounded, radii: Sequence[mpq | None]) -> Document:
    """The bounds with their proof, and each facility's location error if any is known."""
    document: Document = {
        "format": BOUNDS_FORMAT,
        "lower_bound": fraction_text(result.lower),
        "upper_bound": fraction_text(result.upper),
        "locations": point_rows(result.locations),
    }
    if any(radius is not None for radius in radii):
        document["location_error"] = [None if r is None else fraction_text(r) for r in radii]
    flows = list(map(forces_document, result.proof.flows))
    return document | _proof(problem, result.proof) | {"flows": flows}


def infeasibility_document(problem: Problem, proof: Proof) -> Document:
    """The proof that no placement is feasible."""
    return {"format": BOUNDS_FORMAT, "infeasible": True} | _proof(problem, proof)


def _proof(problem: Problem, proof: Proof) -> Document:
    return {
        "problem": problem_document(problem),
        "root_denominator": fraction_text(proof.root_denominator),
        "tree": map(node_document, proof.tree),
    }


def forces_document(forces: Forces) -> Document:
    """One flow."""
    document: Document = {
        "denominator": fraction_text(forces.denominator),
        "forces": spelled_rows(forces.xs, forces.ys),
    }
    if forces.multipliers is not None:
        document["multipliers"] = map(fraction_text, forces.multipliers)
    return document


def node_document(node: Branch | Leaf) -> Document:
    """A branch or a leaf."""
    if isinstance(node, Branch):
        return {"facility": node.facility, "obstacle": node.obstacle}
    return {
        "flow": node.flow,
        "limits": [list(map(fraction_text, limit)) for limit in node.limits],
        "sides": list(map(fraction_text, node.sides)),
    }
