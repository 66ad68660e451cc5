"""What other locations cost, beside a solution."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import mul, sub
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.geometry.rationals import decimal_exponent
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.limits import MAX_PROVED_DIGITS
from exactloc.model.constraints import Constraint
from exactloc.model.evaluation import objective_value, term_costs
from exactloc.model.problem import Problem

Stretches: TypeAlias = Callable[[Problem, Vector], Sequence[mpq]]
"""How much longer than on the Earth each demand's distance from a point is."""


@dataclass(frozen=True)
class Assessment:
    """What given locations cost, and their excess over the minimum. Get one from `Solution.at`.

    Each pair of bounds is equal under polygons. `violations` are the constraints that they break.
    Where the optimum's cost is geodesic, so is theirs, with each distance true to a millimetre.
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
        """The cost less the minimum, or its upper bound.

        It is below 0 only if the locations are infeasible, or beat a local optimum on the globe.
        """
        return self.excess_bounds[1]

    @property
    def is_optimal(self) -> bool | None:
        """Whether the locations are feasible and optimal, or None if the bounds do not tell."""
        if self.violations or self.excess_bounds[0] > 0:
            return False
        return True if self.excess == 0 else None


def assess(
    problem: Problem,
    lower: mpq,
    upper: mpq,
    locations: Iterable[PointLike],
    stretches: Stretches | None = None,
) -> Assessment:
    """The assessment, given bounds on the minimum."""
    points = items(locations, "a list of locations")
    proved = 0 if lower == upper else -decimal_exponent((upper - lower) / (upper or lower))
    digits = min(max(30, proved + 3), MAX_PROVED_DIGITS)
    violations = problem.violations(points)
    if stretches is None:
        low, high = problem.cost_bounds(points, digits)
    else:
        low, high = _on_earth(problem, Vector.of(points[0]), digits, stretches)
    least = low - upper if violations or high < lower else max(low - upper, mpq(0))
    return Assessment((low, high), (least, high - lower), violations)


def _on_earth(problem: Problem, point: Vector, digits: int, stretches: Stretches) -> list[mpq]:
    """Bounds on the cost of one facility, with each distance rid of the plane's stretch."""
    cuts = list(map(mul, problem.facilities[0].demands.weights, stretches(problem, point)))
    return [
        objective_value(problem, [*map(sub, costs, cuts), *costs[len(cuts) :]])
        for costs in term_costs(problem, [point], digits)
    ]
