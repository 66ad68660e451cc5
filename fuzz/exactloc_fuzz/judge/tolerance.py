"""How far an answer in floating point may be off."""

from typing import NamedTuple

from gmpy2 import mpq

from exactloc.results.solution import Solution
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.sizes import cost_steepness, extent, magnitude

DEFAULT_TOLERANCE = "1e-6"

# Rounding error grows with the distance from the origin. Counting that distance in full would
# excuse any answer to a small problem far away, so it counts for a thousandth.
_OFFSET_SHARE = mpq(1, 1000)


class Allowance(NamedTuple):
    """The error allowed in a cost, and in each coordinate of a weighted flow w·p."""

    cost: mpq
    flow: mpq


NO_ALLOWANCE = Allowance(mpq(0), mpq(0))


def allowance_for(solution: Solution, tolerance: mpq) -> Allowance:
    """Enough for an optimum with each coordinate off by `tolerance` times the problem's size.

    An error relative to the optimum would not do: the optimum may be 0, or tiny beside the
    coordinates and weights whose rounding a solver cannot avoid.
    """
    draft = Draft.of(solution.problem)
    points = [*(demand.point for demand in draft.demands), *solution.locations]
    size = max(mpq(1), extent(points), _OFFSET_SHARE * magnitude(points))
    slope = max(mpq(1), cost_steepness(solution.problem))
    weight = sum((term.weight for term in draft.terms), mpq(0))
    return Allowance(tolerance * size * slope, tolerance * max(slope, weight))
