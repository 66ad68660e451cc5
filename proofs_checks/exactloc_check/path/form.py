"""What must hold before the rule of a path has a meaning."""

from collections.abc import Sequence
from itertools import pairwise

from ..certificate import Invalid
from ..form import check_length
from ..rows import Rows
from .claim import PathClaim


def check_path_form(claim: PathClaim, rows: Rows) -> None:
    """There is a piece, a proof for each start and for the end, and each index means something."""
    if not claim.pieces:
        raise Invalid("form", "path.pieces", "there is no piece")
    check_length(claim.proofs, len(claim.pieces) + 1, "path.proofs")
    for k, piece in enumerate(claim.pieces):
        moved = [i for i, _ in piece.moves]
        check_rising(moved, len(claim.problem.facilities), f"path.pieces[{k}].moves")
    for k, (terms, limits) in enumerate(claim.proofs):
        check_rising([c.row for c in terms], len(rows.terms), f"path.proofs[{k}].forces")
        check_rising([c.row for c in limits], len(rows.limits), f"path.proofs[{k}].limits")


def check_rising(indices: Sequence[int], count: int, place: str) -> None:
    """The indices rise, from 0 or more to less than `count`."""
    if any(a >= b for a, b in pairwise([-1, *indices, count])):
        raise Invalid("form", place, f"expected rising indices from 0 to {count - 1}")
