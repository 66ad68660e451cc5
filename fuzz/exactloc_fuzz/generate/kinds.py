"""The kinds of problem that break solvers, and a test for each."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.vector import Vector
from exactloc.results.solution import Solution
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.sizes import extent, magnitude, steepness

_THIN = 30
_FAR_APART = 10_000


def _points(draft: Draft) -> list[Vector]:
    return [demand.point for demand in draft.demands]


def _has_ties(draft: Draft) -> bool:
    """Two points of one facility share a construction line."""
    for group in draft.groups:
        points = {(demand.x, demand.y) for demand in group}
        for bx, by in draft.norm.vertices if len(points) > 1 else ():
            if len({bx * y - by * x for x, y in points}) < len(points):
                return True
    return False


def _has_duplicates(draft: Draft) -> bool:
    return len({(d.x, d.y) for d in draft.demands}) < len(draft.demands)


def _is_collinear(draft: Draft) -> bool:
    groups = ({demand.point for demand in group} for group in draft.groups)
    return any(len(points) > 2 and len(convex_hull(points)) == 2 for points in groups)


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
    return magnitude(gauge.vertices) * steepness(gauge) >= _THIN


def _has_large_offset(draft: Draft) -> bool:
    points = _points(draft)
    return magnitude(points) >= _FAR_APART * max(extent(points), mpq(1))


def _has_mixed_scales(draft: Draft) -> bool:
    axes = (sorted({point[axis] for point in _points(draft)}) for axis in (0, 1))
    gaps = [high - low for axis in axes for low, high in pairwise(axis)]
    return _are_far_apart(gaps) or _are_far_apart([t.weight for t in draft.terms if t.weight])


def _are_far_apart(sizes: Sequence[mpq]) -> bool:
    if not sizes:
        return False
    least, most = min(sizes), max(sizes)
    return most >= _FAR_APART * least


AVOIDABLE: dict[str, Callable[[Draft], bool]] = {
    "duplicates": _has_duplicates,
    "zero-weights": lambda draft: not all(term.weight for term in draft.terms),
    "empty-facilities": lambda draft: not all(draft.groups),
    "thin-balls": lambda draft: any(map(is_thin, draft.gauges)),
    "large-offsets": _has_large_offset,
    "mixed-scales": _has_mixed_scales,
}
"""The kinds that a user may leave out."""

_OF_PROBLEM: dict[str, Callable[[Draft], bool]] = {
    **AVOIDABLE,
    "ties": _has_ties,
    "collinear": _is_collinear,
    "balanced-links": _has_balanced_link,
    "cycles": _has_cycle,
    "asymmetric": lambda draft: not all(gauge.is_symmetric for gauge in draft.gauges),
    "mixed-norms": lambda draft: len({term.norm for term in draft.terms}) > 1,
}

_OF_SOLUTION: dict[str, Callable[[Solution], bool]] = {
    "coinciding": lambda solution: len(set(solution.locations)) < len(solution.locations),
    "non-unique": lambda solution: not solution.optimal_set.unique,
}

MERGE_THRESHOLD = "merge-threshold"
"""Testing for this kind takes several solves, so the generator says when it has built one."""

KINDS = (*_OF_PROBLEM, *_OF_SOLUTION, MERGE_THRESHOLD)


def kinds_of(solution: Solution, known: Iterable[str] = ()) -> tuple[str, ...]:
    """The kinds that a solved problem shows, followed by those already known."""
    draft = Draft.of(solution.problem)
    return (
        *(kind for kind, shows in _OF_PROBLEM.items() if shows(draft)),
        *(kind for kind, holds in _OF_SOLUTION.items() if holds(solution)),
        *known,
    )
