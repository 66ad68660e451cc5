"""What a valid certificate of a path proves, in words."""

from ..numerals import show
from .claim import PathClaim


def path_statement(claim: PathClaim) -> str:
    """The range of t, and the number of pieces."""
    first, count = show(claim.pieces[0].start), len(claim.pieces)
    span = f"t >= {first}" if claim.end is None else f"t from {first} to {show(claim.end)}"
    pieces = "1 stated piece gives" if count == 1 else f"{count} stated pieces give"
    return f"for every link factor {span}, the {pieces} the minimum and locations that attain it"
