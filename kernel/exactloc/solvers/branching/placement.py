"""A feasible placement without a convex solve, for when the budget has run out."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.vector import Vector
from exactloc.model.evaluation import objective_value
from exactloc.model.problem import Problem
from exactloc.model.proof import term_weights
from exactloc.solvers.branching.obstacles import Obstacles


class Placement(NamedTuple):
    """Feasible locations. With roots rounded up to this denominator, they cost at most `upper`."""

    locations: tuple[Vector, ...]
    upper: mpq
    root_denominator: int


def pushed_out(
    problem: Problem, obstacles: Obstacles, locations: Sequence[Vector], digits: int
) -> Placement | None:
    """Each facility on free ground nearby, or else all on one spot, if the constraints allow it."""
    moved = tuple(obstacles.free_point(i, point) for i, point in enumerate(locations))
    grid = 10 ** (digits + 3) if problem.is_curved else 1
    for points in (moved, moved[:1] * len(moved)):
        if not problem.violations(points) and _has_margin(problem, points, grid):
            upper = problem.cost_bounds(points, digits)[1]
            if problem.is_curved:
                # The checker's rounding adds at most 1 / grid to an ℓ₂ length, and a share of
                # 4 / grid to an ℓp length.
                upper += (4 * upper + objective_value(problem, term_weights(problem))) / grid
            return Placement(points, upper, grid)
    return None


def _has_margin(problem: Problem, points: tuple[Vector, ...], grid: int) -> bool:
    """Whether the curved limits still hold once their lengths are rounded up."""
    gauges = problem.gauges
    return all(
        gauges[reach.norm].is_at_most(reach.offset(points), reach.length * mpq(grid, grid + 4))
        for reach in problem.reaches
        if gauges[reach.norm].exponent not in (None, 2)
    )
