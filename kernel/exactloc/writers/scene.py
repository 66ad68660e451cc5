"""What a picture of a result shows, be it drawn by matplotlib or by TikZ."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.errors import ScopeError
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.constraints import Binding, Constraint
from exactloc.model.objective import Objective, rank_runs, rank_weights
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution
from exactloc.solvers.optimal_set.ranked import is_joint
from exactloc.writers.map_shapes import ball

Outline: TypeAlias = tuple[Vector, ...]
"""The corners of a point, a segment or a convex polygon."""

_MOST_BALLS, _MOST_WITHIN = 12, 200
_MOST_RANKED, _MOST_JOINT = 30_000, 1_200  # terms × vertices of the unit ball
_UNITS = {"metre": "m", "kilometre": "km", "foot": "ft", "US survey foot": "US survey ft"}


class Cover(NamedTuple):
    """Where a demand would cost at most as much as the least deciding term.

    `weight` is that of the demands meant, or None if no facility's weights differ. The ball
    `is_covering` if the largest cost alone decides, so that it holds all of them.
    """

    outline: Outline
    weight: mpq | None
    is_covering: bool


class Fence(NamedTuple):
    """A constraint as a shape, and the facilities that it is for, if not for all.

    A `ball` holds a facility. A `tie` joins two facilities whose distance is limited. A shape
    that `is_fixed` does not depend on the locations.
    """

    kind: Literal["region", "ball", "tie", "forbidden"]
    outline: Outline
    is_binding: bool
    owners: tuple[int, ...] = ()
    is_fixed: bool = True


def known_regions(solution: Solution) -> Sequence[Outline] | None:
    """The optimal regions, if the problem has any that can be listed, and that is not slow."""
    if not _is_affordable(solution.problem):
        return None
    try:
        return solution.optimal_set.regions
    except ScopeError:
        return None


def _is_affordable(problem: Problem) -> bool:
    """Ranks beyond the first are handled by cuts, and each cut sorts all the terms again."""
    cut = sum(len(terms) for terms, ranks in problem.rankings if rank_weights(ranks, 2)[1])
    polygons = [gauge for gauge in problem.gauges.values() if gauge.exponent is None]
    corners = max((len(gauge.vertices) for gauge in polygons), default=0)
    return cut * corners <= (_MOST_JOINT if is_joint(problem) else _MOST_RANKED)


def is_trajectory(problem: Problem) -> bool:
    """Whether each facility is linked to the next and no other, by the cost of moving there."""
    count, gauges = len(problem.facilities), problem.gauges
    pairs = {(min(i, j), max(i, j)) for i, j, _, _ in problem.links}
    is_forward = all(i > j or gauges[norm].is_symmetric for i, j, _, norm in problem.links)
    return count > 1 and is_forward and pairs == {(t, t + 1) for t in range(count - 1)}


def unit_of_length(problem: Problem) -> str | None:
    """The unit of the plane into which the input was projected."""
    projection = problem.metadata.projection
    return None if projection is None else _UNITS.get(projection.unit, projection.unit)


@lru_cache(maxsize=16)
def unit_ball(gauge: Gauge) -> Outline:
    """The corners of the unit ball, or points on its edge if it is curved."""
    return tuple(ball(gauge, ORIGIN, mpq(1)))


def _ball(gauge: Gauge, centre: Vector, radius: mpq) -> Outline:
    """centre + radius·B. A negative radius reflects it."""
    return tuple(centre + corner * radius for corner in unit_ball(gauge)) if radius else (centre,)


def deciding_marks(solution: Solution) -> tuple[list[Vector], list[Outline]]:
    """The points of the deciding demands, and the ends of the deciding links."""
    problem, places, terms = solution.problem, solution.locations, solution.deciding_terms
    points = [problem.facilities[i].demands[m].point for i, m in terms if i is not None]
    links = [problem.links[k] for i, k in terms if i is None]
    return list(dict.fromkeys(points)), [(places[link.i], places[link.j]) for link in links]


def covers(solution: Solution) -> list[Cover]:
    """The covering balls, if they are few. w·γ(x − d) ≤ c says that d lies in x − (c/w)·B."""
    problem = solution.problem
    if not problem.rankings or len(problem.facilities) > _MOST_BALLS:
        return []
    levels, kinds = _deciding_costs(solution)
    found, is_weighted = [], False
    for i, (facility, place) in enumerate(zip(problem.facilities, solution.locations, strict=True)):
        objective = problem.objective or facility.objective
        level = levels.get(i if problem.objective is None else None)
        if objective is None or not level:
            continue
        is_covering, demands = _counts_one(objective), facility.demands
        present = {kind for kind in zip(demands.weights, demands.norms, strict=True) if kind[0]}
        for w, norm in present if len(present) == 1 else kinds[i] if is_covering else ():
            is_weighted |= len(present) > 1
            found.append((problem.gauges[norm], place, -level / w, mpq(w), is_covering))
    if len(found) > _MOST_BALLS:
        return []
    return [
        Cover(_ball(gauge, x, radius), w if is_weighted else None, is_whole)
        for gauge, x, radius, w, is_whole in found
    ]


def _counts_one(objective: Objective) -> bool:
    return rank_weights(objective, 2)[1] == rank_runs(objective)[1]


def _deciding_costs(
    solution: Solution,
) -> tuple[dict[int | None, mpq], dict[int, dict[tuple[mpq, str | None], None]]]:
    """The least deciding cost of each ranking, and each facility's deciding weights and norms."""
    problem, places, gauges = solution.problem, solution.locations, solution.problem.gauges
    levels: dict[int | None, mpq] = {}
    kinds: dict[int, dict[tuple[mpq, str | None], None]] = defaultdict(dict)
    for i, k in solution.deciding_terms:
        if i is None:
            a, b, weight, norm = problem.links[k]
            offset = places[a] - places[b]
        else:
            x, y, weight, norm = problem.facilities[i].demands[k]
            offset, kinds[i][weight, norm] = places[i] - Vector(x, y), None
        cost = weight * gauges[norm].bounds(offset, 12)[1]
        ranking = i if problem.objective is None else None
        levels[ranking] = min(cost, levels.get(ranking, cost))
    return levels, kinds


def fences(
    problem: Problem, places: Sequence[Vector] = (), binding: Iterable[Binding] = ()
) -> list[Fence]:
    """The constraints, with equal shapes as one. Limits between facilities need their `places`."""
    tight = {name for name, _ in binding}
    owners: dict[Fence, list[int]] = defaultdict(list)
    pressed = set()
    for name, fence in _fences(problem, places, tight):
        owners[fence] += fence.owners if name.facility is None else [name.facility]
        if name in tight:
            pressed.add(fence)
    everyone = len(problem.facilities)
    return [
        fence._replace(
            is_binding=fence in pressed, owners=tuple(own) if len(set(own)) < everyone else ()
        )
        for fence, own in owners.items()
    ]


def corners_near(listed: Iterable[Fence], core: Sequence[tuple[Exact, Exact]]) -> list[Vector]:
    """The corners of the shapes that a picture of `core` can take in without shrinking it much."""
    shapes = [fence for fence in listed if fence.is_fixed]
    if not shapes:
        return []
    low, high = (Vector(*map(end, zip(*core, strict=True))) for end in (min, max))
    corners: list[Vector] = []
    for fence in shapes:
        reach = max(high - low) * (4 if fence.is_binding else 1)
        (a, b), (c, d) = low - Vector(reach, reach), high + Vector(reach, reach)
        if not reach or all(a <= x <= c and b <= y <= d for x, y in fence.outline):
            corners += fence.outline
    return corners


def _fences(
    problem: Problem, places: Sequence[Vector], tight: set[Constraint]
) -> Iterator[tuple[Constraint, Fence]]:
    for i, facility in enumerate(problem.facilities):
        if facility.region is not None:
            yield Constraint("region", i), Fence("region", facility.region.vertices, False)
    own = enumerate(facility.forbidden for facility in problem.facilities)
    for owner, polygons in ((None, problem.forbidden), *own):
        for k, polygon in enumerate(polygons):
            yield Constraint("forbidden", owner, k), Fence("forbidden", polygon.vertices, False)
    gauges, within = problem.gauges, len(problem.reaches) - len(problem.limits)
    for name, i, j, centre, length, norm in problem.reaches:
        if j is None and (within <= _MOST_WITHIN or name in tight):
            yield name, Fence("ball", _ball(gauges[norm], centre, length), False)
        elif j is not None and places and i != j:
            if places[i] != places[j] and (name in tight or len(problem.limits) <= _MOST_BALLS):
                yield name, Fence("tie", (places[i], places[j]), False, is_fixed=False)
            if len(problem.limits) == 1:  # The ball is about the earlier facility.
                outline = _ball(gauges[norm], places[min(i, j)], length if j < i else -length)
                yield name, Fence("ball", outline, False, (max(i, j),), is_fixed=False)
