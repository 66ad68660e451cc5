"""How far an answer in floating point may be off."""

from typing import NamedTuple

from gmpy2 import mpq

from exactloc.results.solution import Solution
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.sizes import TINY, cost_steepness, extent, magnitude
from exactloc_fuzz.judge.reference import Reference

DEFAULT_TOLERANCE = "1e-6"

# Rounding error grows with the distance from the origin. Counting that distance in full would
# excuse any answer to a small problem far away, so it counts for a thousandth.
_OFFSET_SHARE = mpq(1, 1000)


class Allowance(NamedTuple):
    """The error allowed in a coordinate, in a cost, and in a coordinate of a weighted flow w·p."""

    length: mpq
    cost: mpq
    flow: mpq


NO_ALLOWANCE = Allowance(mpq(0), mpq(0), mpq(0))


def allowance_for(reference: Reference, tolerance: mpq) -> Allowance:
    """Enough for an optimum with each coordinate off by `tolerance` times the problem's size.

    An error relative to the optimum would not do: the optimum may be 0, or tiny beside the
    coordinates and weights whose rounding a solver cannot avoid. Weights have no unit here.
    """
    draft = Draft.of(reference.problem)
    given = draft.points
    points = [*given, *(reference.locations if isinstance(reference, Solution) else ())]
    # Six decimals serve a problem of everyday size, and a single point has no size of its own.
    least = mpq(0 if 0 < extent(given) < TINY else 1)
    length = tolerance * max(least, extent(points), _OFFSET_SHARE * magnitude(points))
    slope = cost_steepness(reference.problem)
    weight = sum((term.weight for term in draft.terms), mpq(0))
    return Allowance(length, length * slope, tolerance * max(slope, weight))
