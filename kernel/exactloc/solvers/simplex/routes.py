"""The ways to an optimum: pivots from a plain start, minimum cuts, or pivots after a guide."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from exactloc.geometry.vector import Vector
from exactloc.model.flow import Candidate, Flow
from exactloc.model.problem import Problem
from exactloc.solvers.simplex import effort
from exactloc.solvers.simplex.duplicates import merged, spread
from exactloc.solvers.simplex.engine import pivots
from exactloc.solvers.simplex.instance import Instance
from exactloc.solvers.simplex.scaled import Scaled
from exactloc.solvers.simplex.sketches import sketch
from exactloc.solvers.simplex.start import Outset

_Report: TypeAlias = Callable[[str], None]


class _Optimum(NamedTuple):
    """Optimal locations. The rest is worked out on request, since a sketch needs none of it."""

    locations: tuple[Vector, ...]
    candidate: Callable[[], Candidate]


def solve_simplex(problem: Problem, report: _Report | None = None) -> Candidate:
    """Optimal locations, and the flow that proves them so."""
    distinct, destinations = merged(problem)
    locations, flow, value = _optimum(distinct, report or (lambda _: None)).candidate()
    return Candidate(locations, spread(flow, destinations), value)


def _optimum(problem: Problem, report: _Report) -> _Optimum:
    scaled = Scaled.of(problem)
    if effort.suits_cuts(scaled):
        return _by_cuts(problem, scaled, report)
    easier = sketch(problem)
    near = None if easier is None else _optimum(easier, report).locations
    if near is None and effort.suits_guide(scaled) and (found := _guided(scaled, report, None)):
        return found
    outset = Outset.of(scaled, near)
    if effort.is_tangled(scaled, outset.trees) and (found := _guided(scaled, report, None)):
        return found
    instance = Instance(scaled, outset.basis(scaled))
    steps = pivots(instance, report)
    if not _ends_within(steps, effort.patience(scaled)):
        if effort.is_separable(scaled):
            return _by_cuts(problem, scaled, report)
        if found := _guided(scaled, report, steps):
            return found
    return _finished(instance, steps, lambda flow: flow)


def _ends_within(steps: Iterator[int], work: int) -> bool:
    return all(done <= work for done in steps)


def _by_cuts(problem: Problem, scaled: Scaled, report: _Report) -> _Optimum:
    from exactloc.solvers.simplex.separable import solve_separable

    locations, flow = solve_separable(scaled, report)
    return _Optimum(locations, lambda: Candidate(locations, flow, flow.dual_value(problem)))


def _guided(scaled: Scaled, report: _Report, steps: Iterator[int] | None) -> _Optimum | None:
    """None if the guide is too costly or has no guess, or if the pivots under way end first."""
    ordering = effort.affordable_ordering(scaled)
    if ordering is None or (steps and _ends_within(steps, effort.patience(scaled, ordering))):
        return None
    from exactloc.solvers.simplex.crossover import cross_over
    from exactloc.solvers.simplex.guide.guessing import guesses

    latest = None
    for guess in guesses(scaled, ordering, report):
        instance, split = cross_over(scaled, guess)
        latest = instance, pivots(instance, report), split.mended
        if _ends_within(latest[1], effort.patience(scaled) // 4):
            break
    return latest and _finished(*latest)


def _finished(instance: Instance, steps: Iterator[int], mend: Callable[[Flow], Flow]) -> _Optimum:
    deque(steps, maxlen=0)
    instance.drop_heaps()
    locations = instance.locations()
    return _Optimum(
        locations, lambda: Candidate(locations, mend(instance.flow()), instance.value())
    )
