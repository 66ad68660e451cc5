"""What other locations cost, beside a solution."""

from collections.abc import Iterable
from dataclasses import dataclass

from gmpy2 import mpq

from exactloc.geometry.rationals import decimal_exponent
from exactloc.geometry.vector import PointLike, items
from exactloc.limits import MAX_PROVED_DIGITS
from exactloc.model.constraints import Constraint
from exactloc.model.problem import Problem


@dataclass(frozen=True)
class Assessment:
    """What given locations cost, and their excess over the minimum. Get one from `Solution.at`.

    Each pair of bounds is equal under polygons. `violations` are the constraints that they break.
    """

    cost_bounds: tuple[mpq, mpq]
    excess_bounds: tuple[mpq, mpq]
    violations: tuple[Constraint, ...]

    @property
    def cost(self) -> mpq:
        """The cost, or its upper bound."""
        return self.cost_bounds[1]

    @property
    def excess(self) -> mpq:
        """The cost less the minimum, or its upper bound. Only infeasible locations go below 0."""
        return self.excess_bounds[1]

    @property
    def is_optimal(self) -> bool | None:
        """Whether the locations are feasible and optimal, or None if the bounds do not tell."""
        if self.violations or self.excess_bounds[0] > 0:
            return False
        return True if self.excess == 0 else None


def assess(problem: Problem, lower: mpq, upper: mpq, locations: Iterable[PointLike]) -> Assessment:
    """The assessment, given bounds on the minimum."""
    points = items(locations, "a list of locations")
    proved = 0 if lower == upper else -decimal_exponent((upper - lower) / (upper or lower))
    low, high = problem.cost_bounds(points, min(max(30, proved + 3), MAX_PROVED_DIGITS))
    violations = problem.violations(points)
    least = low - upper if violations else max(low - upper, mpq(0))
    return Assessment((low, high), (least, high - lower), violations)
