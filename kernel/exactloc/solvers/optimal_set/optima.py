"""The set of optimal solutions, as users ask about it."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property

from exactloc.errors import InputError, ScopeError, quoted
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded
from exactloc.model.terms import link_of
from exactloc.solvers.optimal_set.conditions import Conditions, Infeasible, at_point
from exactloc.solvers.optimal_set.inequalities import Inequality, JointInequality, reduced
from exactloc.solvers.optimal_set.network import Network
from exactloc.solvers.optimal_set.pairs import RankedPair, pair_vertices
from exactloc.solvers.optimal_set.ranked import RankedConditions, is_joint
from exactloc.solvers.scope import require_convex_polygons


def require_listable(problem: Problem) -> None:
    """Refuse a problem whose optimal solutions cannot all be described."""
    require_convex_polygons(problem, "listing all optima", "ask for one optimum only")
    if is_joint(problem) and len(problem.facilities) > 2:
        raise ScopeError(
            f"listing all optima under the objective {problem.objective} over all terms needs one "
            f"or two facilities, and this problem has {len(problem.facilities):,}; use max or sum, "
            "rank each facility's demands on their own, or ask for one optimum only"
        )


class OptimalSet:
    """The polytope X* of all optimal solutions. Get one from `Solution.optimal_set`.

    By Theorem 2.4(ii), locations are optimal exactly when they meet the cone conditions of one
    optimal flow, and their like for constraints and ranks. Each answer is computed when first
    asked for. `locations in optimal_set` tests a list of one point per facility.

    >>> import exactloc
    >>> problem = exactloc.Problem([[(0, 0)], [(4, 0)]], [(0, 1, 1)], norm="l1")
    >>> optima = exactloc.solve(problem).optimal_set
    >>> optima.unique, [(1, 0), (3, 0)] in optima, [(3, 0), (1, 0)] in optima
    (False, True, False)
    >>> optima.regions[1]
    (Vector(0, 0), Vector(4, 0))
    >>> optima.fix({0: (3, 0)}).regions[1]
    (Vector(3, 0), Vector(4, 0))
    """

    def __init__(self, problem: Problem, result: Candidate | Bounded) -> None:
        require_listable(problem)
        if isinstance(result, Bounded) and result.lower != result.upper:
            raise ScopeError("listing all optima needs bounds that meet; solve the problem anew")
        if isinstance(result, Bounded) and problem.rankings:
            self._conditions: Conditions = RankedConditions(problem, result)
        else:
            self._conditions = Conditions(problem, result)
        self._count = len(problem.facilities)
        self._fixed: dict[int, Vector] = {}

    @property
    def unique(self) -> bool:
        """Whether the set holds only one solution."""
        return all(len(region) == 1 for region in self.regions)

    @cached_property
    def regions(self) -> tuple[tuple[Vector, ...], ...]:
        """For each facility, the polygon of the points that it takes in some solution.

        Vertices run counter-clockwise from the least: 1 for a point, 2 for a segment. Points from
        different regions need not be optimal together: see `fix`.
        """
        return self._network.regions

    @property
    def locations(self) -> tuple[Vector, ...]:
        """One solution in the set. Until a facility is fixed, it is the solver's own."""
        return self._network.locations if self._fixed else tuple(self._conditions.locations)

    @cached_property
    def inequalities(self) -> tuple[Inequality, ...]:
        """Linear inequalities whose solutions are this set, but see `joint_inequalities`.

        Some may be redundant.
        """
        planes = [(i, self._conditions.half_planes(i)) for i in range(self._count)]
        planes += [(i, at_point(point)) for i, point in self._fixed.items()]
        own = [Inequality(i, None, *plane) for i, listed in planes for plane in listed]
        ties = dict.fromkeys(tie[:3] for tie in self._conditions.ties)
        sides = {face: list(map(reduced, face.half_planes)) for face in {tie[2] for tie in ties}}
        return (*own, *(Inequality(i, j, *plane) for i, j, face in ties for plane in sides[face]))

    @property
    def joint_inequalities(self) -> tuple[JointInequality, ...]:
        """What it takes besides, where an objective other than `max` ranks two facilities' costs.

        For every other problem there are none.
        """
        pair = self._network if is_joint(self._conditions.problem) else None
        return tuple(pair.cuts) if isinstance(pair, RankedPair) else ()

    @cached_property
    def vertices(self) -> tuple[tuple[Vector, Vector], ...]:
        """For two facilities, the vertices (x_0, x_1) of the set in R⁴, in increasing order."""
        if self._count != 2:
            raise ScopeError(
                f"vertices are listed for two facilities, and this problem has {self._count:,}; "
                "use the regions or the inequalities"
            )
        if isinstance(self._network, RankedPair):
            return self._network.vertices
        return pair_vertices(self.regions, self._conditions.ties)

    def fix(self, points: Mapping[int, PointLike]) -> "OptimalSet":
        """The solutions in this set that put each given facility, by index, at its given point.

        Raises `InputError` if there is none.
        """
        if not isinstance(points, Mapping):
            raise InputError(
                f"expected a mapping from facilities to points, found {quoted(points)}"
            )
        added = {}
        for key, point in points.items():
            i = link_of((key, key, 0), self._count, {}).i  # An index is checked as in a link.
            added[i] = _point(point, f"facility {i}")
        rest = OptimalSet.__new__(OptimalSet)
        rest._conditions, rest._count = self._conditions, self._count
        rest._fixed = self._fixed | added
        if all(rest._fixed[i] == point for i, point in self._fixed.items()):
            with suppress(Infeasible):
                rest._network = rest._solved()
                return rest
        places = [f"facility {i} at {point}" for i, point in added.items()]
        more = f" and {len(places) - 3:,} more as given" if len(places) > 3 else ""
        earlier = ", with the facilities fixed before" if self._fixed else ""
        raise InputError(f"no optimal solution has {' and '.join(places[:3])}{more}{earlier}")

    def __contains__(self, locations: Iterable[PointLike]) -> bool:
        listed = items(locations, "a list of locations")
        if len(listed) != self._count:
            raise InputError(f"expected {self._count} locations, found {len(listed)}")
        points = [_point(point, f"locations[{i}]") for i, point in enumerate(listed)]
        rows = self.inequalities + self.joint_inequalities
        return all(inequality.holds(points) for inequality in rows)

    def __repr__(self) -> str:
        return f"<OptimalSet: facilities={self._count}, fixed={len(self._fixed)}>"

    @cached_property
    def _network(self) -> Network | RankedPair:
        return self._solved()

    def _solved(self) -> Network | RankedPair:
        conditions, network = self._conditions, Network(self._conditions, self._fixed)
        if isinstance(conditions, RankedConditions) and is_joint(conditions.problem):
            return RankedPair(conditions, network, self.inequalities)
        return network


def _point(point: PointLike, place: str) -> Vector:
    try:
        return Vector.of(point)
    except InputError as error:
        raise error.at(place) from None
