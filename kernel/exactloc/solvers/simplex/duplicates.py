"""Merging equal demands, which would otherwise cross every wall one at a time."""

from collections.abc import Sequence
from math import isqrt

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.model.flow import Flow
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands, Facility


def merged(problem: Problem) -> tuple[Problem, dict[int, Sequence[int]]]:
    """A problem with the same cost, and for each changed facility where its demands went."""
    facilities = list(problem.facilities)
    destinations: dict[int, Sequence[int]] = {}
    for i, facility in enumerate(facilities):
        if _has_many_copies(facility.demands):
            demands, destinations[i] = _merge(facility.demands)
            facilities[i] = Facility(demands)
    if destinations:
        problem = Problem(facilities, problem.links, norm=problem.norm, norms=problem.norms)
    return problem, destinations


def spread(flow: Flow, destinations: dict[int, Sequence[int]]) -> Flow:
    """The flow of the original problem: each copy takes the p of the merged demand."""
    rows = list(flow.demand_indices)
    for i, places in destinations.items():
        rows[i] = tuple(map(rows[i].__getitem__, places))
    return Flow(flow.vectors, tuple(rows), flow.link_indices)


def _has_many_copies(demands: Demands) -> bool:
    """Judged from a few of them, since a handful of copies does no harm."""
    if len(demands.xs) < 2:
        return False
    stride = 1 + isqrt(len(demands)) // 2
    points = list(zip(demands.xs[::stride], demands.ys[::stride], strict=True))
    return len(set(points)) < len(points)


def _merge(demands: Demands) -> tuple[Demands, list[int]]:
    known: dict[tuple[Exact, Exact, str | None], int] = {}
    keys = zip(demands.xs, demands.ys, demands.norms, strict=True)
    places = [known.setdefault(key, len(known)) for key in keys]
    weights: list[list[Exact]] = [[] for _ in known]
    for place, weight in zip(places, demands.weights, strict=True):
        weights[place].append(weight)
    xs, ys, norms = zip(*known, strict=True)
    return Demands(xs, ys, tuple(compact(total(group)) for group in weights), norms), places
