"""The kinds of problem that break solvers, and a test for each."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.model.terms import Demand
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.solution import Solution
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.sizes import TINY, extent, magnitude, steepness
from exactloc_fuzz.generate.special_sets import (
    has_mean_on_demand,
    is_cocircular,
    is_collinear,
    is_near_120,
    is_one_point,
)

_THIN = 30
_FAR_APART = 10_000
_HUGE = 10**6


def _has_ties(draft: Draft) -> bool:
    """Two points of one facility share a construction line."""
    for group in draft.groups if draft.norm.exponent is None else ():
        points = {(demand.x, demand.y) for demand in group}
        for bx, by in draft.norm.vertices if len(points) > 1 else ():
            if len({bx * y - by * x for x, y in points}) < len(points):
                return True
    return False


def _has_duplicates(draft: Draft) -> bool:
    return len({(d.x, d.y) for d in draft.demands}) < len(draft.demands)


def _has_balanced_link(draft: Draft) -> bool:
    totals = [sum(demand.weight for demand in group) for group in draft.groups]
    return any(v > 0 and v in (totals[i], totals[j]) for i, j, v, _ in draft.links)


def _has_cycle(draft: Draft) -> bool:
    component = list(range(len(draft.groups)))
    for link in draft.links:
        old, new = component[link.i], component[link.j]
        if old == new:
            return True
        component = [new if c == old else c for c in component]
    return False


def is_thin(gauge: Gauge) -> bool:
    """Whether the squares about the origin inside and around the ball differ much in size."""
    return gauge.exponent is None and magnitude(gauge.vertices) * steepness(gauge) >= _THIN


def _has_large_offset(draft: Draft) -> bool:
    points = draft.points
    return magnitude(points) >= _FAR_APART * max(extent(points), mpq(1))


def _gaps(draft: Draft) -> list[mpq]:
    axes = (sorted({point[axis] for point in draft.points}) for axis in (0, 1))
    return [high - low for axis in axes for low, high in pairwise(axis)]


def _has_mixed_scales(draft: Draft) -> bool:
    weights = [term.weight for term in draft.terms if term.weight]
    return _are_far_apart(_gaps(draft)) or _are_far_apart(weights)


def _are_far_apart(sizes: Sequence[mpq]) -> bool:
    if not sizes:
        return False
    least, most = min(sizes), max(sizes)
    return most >= _FAR_APART * least


def _has_extreme_weights(draft: Draft) -> bool:
    weights = [term.weight for term in draft.terms if term.weight]
    return bool(weights) and (max(weights) < TINY or min(weights) > _HUGE)


def _has_extreme_coordinates(draft: Draft) -> bool:
    return 0 < extent(draft.points) < TINY or min(_gaps(draft), default=0) > _HUGE


def _has_few_points(group: Sequence[Demand]) -> bool:
    return len({demand.point for demand in group}) in (1, 2)


def _has_optimum_on_demand(solution: Solution) -> bool:
    pairs = zip(solution.locations, solution.problem.facilities, strict=True)
    return any(at == demand.point for at, facility in pairs for demand in facility.demands)


def _in_some_group(test: Callable[[Sequence[Demand]], bool]) -> Callable[[Draft], bool]:
    return lambda draft: any(map(test, draft.groups))


def _has_rule(*keys: str) -> Callable[[Draft], bool]:
    return lambda draft: any(rule.key in keys for rule in draft.rules)


AVOIDABLE: dict[str, Callable[[Draft], bool]] = {
    "duplicates": _has_duplicates,
    "zero-weights": lambda draft: not all(term.weight for term in draft.terms),
    "empty-facilities": lambda draft: not all(draft.groups),
    "thin-balls": lambda draft: any(map(is_thin, draft.gauges)),
    "large-offsets": _has_large_offset,
    "mixed-scales": _has_mixed_scales,
    "extreme-weights": _has_extreme_weights,
    "few-points": _in_some_group(_has_few_points),
    "collinear": _in_some_group(is_collinear),
    "mean-on-demand": _in_some_group(has_mean_on_demand),
}
"""The kinds that a user may leave out."""

_OF_PROBLEM: dict[str, Callable[[Draft], bool]] = {
    **AVOIDABLE,
    "ties": _has_ties,
    "balanced-links": _has_balanced_link,
    "cycles": _has_cycle,
    "asymmetric": lambda draft: not all(gauge.is_symmetric for gauge in draft.gauges),
    "mixed-norms": lambda draft: len({term.norm for term in draft.terms}) > 1,
    "extreme-coordinates": _has_extreme_coordinates,
    "all-equal": _in_some_group(is_one_point),
    "cocircular": _in_some_group(is_cocircular),
    "near-120": _in_some_group(is_near_120),
    "curved": lambda draft: draft.polygons != draft.gauges,
    "ranked": lambda draft: bool(draft.objectives),
    "regions": _has_rule("region"),
    "limits": _has_rule("within", "limits"),
    "forbidden": _has_rule("forbidden"),
}

_OF_SOLUTION: dict[str, Callable[[Solution], bool]] = {
    "coinciding": lambda solution: len(set(solution.locations)) < len(solution.locations),
    "non-unique": lambda solution: solution.problem.is_plain and not solution.optimal_set.unique,
    "optimum-on-demand": _has_optimum_on_demand,
}

INFEASIBLE = "infeasible"

MERGE_THRESHOLD = "merge-threshold"
"""Testing for this kind takes several solves, so the generator says when it has built one."""

REDRAWN = "redrawn"
"""It stands in for a problem that we could prove neither feasible nor infeasible."""

KINDS = (*_OF_PROBLEM, *_OF_SOLUTION, INFEASIBLE, MERGE_THRESHOLD, REDRAWN)


def kinds_of(result: Solution | InfeasibleError, known: Iterable[str] = ()) -> tuple[str, ...]:
    """The kinds that a solved problem shows, followed by those already known."""
    draft = Draft.of(result.problem)
    shown = [kind for kind, shows in _OF_PROBLEM.items() if shows(draft)]
    if isinstance(result, InfeasibleError):
        return (*shown, INFEASIBLE, *known)
    return (*shown, *(kind for kind, holds in _OF_SOLUTION.items() if holds(result)), *known)
