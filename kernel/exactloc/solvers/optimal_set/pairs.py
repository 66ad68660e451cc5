"""The optimal solutions of two facilities, as a polytope in R⁴."""

from collections.abc import Iterable, Sequence
from functools import partial

from exactloc.geometry.region import Region
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.solvers.optimal_set.carving import carve
from exactloc.solvers.optimal_set.conditions import Infeasible, Tie
from exactloc.solvers.optimal_set.graph import meet
from exactloc.solvers.optimal_set.inequalities import Inequality, JointInequality
from exactloc.solvers.optimal_set.network import Network
from exactloc.solvers.optimal_set.ranked import RankedConditions


def pair_vertices(
    regions: Sequence[Sequence[Vector]], ties: Iterable[Tie]
) -> tuple[tuple[Vector, Vector], ...]:
    """The vertices (x_0, x_1), in increasing order, given the exact regions.

    Four independent inequalities are tight at a vertex. So two of them hold x_0, or x_1, or
    x_0 − x_1 at a vertex of the polygon in which it ranges.
    """
    first, second = map(Region, regions)
    gaps = first - second
    for face in {tie.face if tie.i == 0 else -tie.face for tie in ties}:
        gaps = meet(gaps, face)
    found = {(a, b) for a in first.vertices for b in meet(second, Region([a]) - gaps).vertices}
    found |= {(a, b) for b in second.vertices for a in meet(first, Region([b]) + gaps).vertices}
    found |= {(a, a - z) for z in gaps.vertices for a in meet(first, second + Region([z])).vertices}
    return tuple(sorted(found))


class RankedPair:
    """What is left of a network's solutions when the costs of both facilities are ranked."""

    def __init__(
        self, conditions: RankedConditions, network: Network, inequalities: Iterable[Inequality]
    ) -> None:
        assert conditions.problem.objective is not None
        cut_at = partial(conditions.cut_at, conditions.problem.objective, (0, 1))
        corners = pair_vertices(network.regions, conditions.ties)
        left, self.cuts = carve(corners, list(map(_joint, inequalities)), cut_at)
        if not left:
            raise Infeasible
        self.vertices = tuple((a, b) for a, b in left)
        self.locations = left[0]
        self.regions = tuple(Region(points).vertices for points in zip(*left, strict=True))


def _joint(inequality: Inequality) -> JointInequality:
    i, j, normal, bound = inequality
    normals = normal, ORIGIN if j is None else -normal
    return JointInequality(normals[::-1] if i else normals, bound)
