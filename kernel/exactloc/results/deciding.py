"""What decides a result: the terms that an ordered objective counts, and the binding constraints.

Under polygons both are exact. Under curved norms the locations are only near an optimum, so what
is as near to a tie as the bounds are to each other counts as one. No proof rests on this.
"""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property

from gmpy2 import isqrt, mpq

from exactloc.geometry.rationals import rational, total
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.constraints import Binding, Constraint
from exactloc.model.evaluation import obstacle_name, offsets
from exactloc.model.objective import rank_runs, rank_weights
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded, Leaf
from exactloc.model.terms import Term
from exactloc.results.claims import checker_points, problem_claim
from exactloc.results.constraints import leaves
from exactloc_check.bounds.rule import setting_of
from exactloc_check.bounds.terms import offsets_at, row_lengths

_NEAR, _FAR = mpq(1, 10**6), mpq(1, 10**3)


def deciding_terms(problem: Problem, result: Bounded) -> tuple[Term, ...]:
    """The terms whose rank has a weight, with their ties. Under `centdian`, the largest ones."""
    if not problem.rankings:
        return ()
    grid = result.proof.root_denominator
    setting = setting_of(problem_claim(problem), grid)
    ways = offsets_at(setting.terms, checker_points(result.locations), grid)
    lengths, weights = (
        row_lengths(setting.terms, setting.polars, ways, grid),
        setting.terms.amounts,
    )
    starts, nearness = [span.start for span in problem.spans], _nearness(problem, result)
    links_start, found = problem.demand_count, []
    for terms, objective in problem.rankings:
        costs = [weights.values[k] * lengths.values[k] for k in terms]
        rest = rank_runs(objective)[1]
        counted = sum(weight > rest for weight in rank_weights(objective, len(terms)))
        if not counted:
            continue
        least = rational(sorted(costs, reverse=True)[counted - 1]) * (1 - nearness)
        for k, cost in zip(terms, costs, strict=True):
            if weights.values[k] and rational(cost) >= least:
                i = bisect_right(starts, k) - 1
                found.append(
                    Term(i, k - starts[i]) if k < links_start else Term(None, k - links_start)
                )
    return tuple(found)


class _Near:
    """Whether a facility is as near to a constraint's edge as the bounds can tell."""

    def __init__(self, problem: Problem, result: Bounded) -> None:
        self._problem, self._locations = problem, result.locations
        self._share = _nearness(problem, result)

    def holds(self, slack: mpq, width: mpq, i: int) -> bool:
        """The slack must be small beside the constraint, and beside the facility's own terms."""
        if slack <= 0 or slack > self._share * width:
            return slack <= 0
        return slack <= self._share * (self._mean_lengths[i] or width)

    @cached_property
    def _mean_lengths(self) -> list[mpq]:
        sizes = [_size(z) for z, _, _ in offsets(self._problem, self._locations)]
        own = [sizes[span.start : span.stop] for span in self._problem.spans]
        for link, size in zip(
            self._problem.links, sizes[self._problem.demand_count :], strict=True
        ):
            own[link.i].append(size)
            own[link.j].append(size)
        return [mpq(total(lengths)) / max(len(lengths), 1) for lengths in own]


def binding_constraints(problem: Problem, result: Bounded) -> tuple[Binding, ...]:
    """The constraints that hold with equality at the locations, with the prices of the limits."""
    near, locations = _Near(problem, result), result.locations
    found = [Binding(name) for name in dict.fromkeys(_touched_shapes(problem, result, near))]
    prices = [mpq(limit.price) for limit in own_leaf(problem, result).limits]
    gauges = problem.gauges
    for reach, price in zip(problem.reaches, prices, strict=True):
        slack = reach.length - gauges[reach.norm].bounds(reach.offset(locations))[1]
        if any(near.holds(slack, reach.length, i) for i in (reach.i, reach.j) if i is not None):
            found.append(Binding(reach.name, price))
    return tuple(found)


def own_leaf(problem: Problem, result: Bounded) -> Leaf:
    """A leaf whose sides hold the locations: that of the first flow, if it does."""
    holding = (
        (leaf.flow, leaf)
        for leaf, way in leaves(problem, result.proof)
        if leaf.flow is not None
        and all(side.plane.excess(result.locations[side.facility]) <= 0 for _, side in way)
    )
    return min(holding, key=lambda pair: pair[0])[1]


def _touched_shapes(problem: Problem, result: Bounded, near: _Near) -> Iterator[Constraint]:
    for i, (facility, point) in enumerate(zip(problem.facilities, result.locations, strict=True)):
        if facility.region is not None and _is_on_edge(point, facility.region, near, i):
            yield Constraint("region", i)
        for k, obstacle in enumerate(problem.obstacles(i)):
            if _is_on_edge(point, obstacle, near, i):
                yield obstacle_name(problem, i, k)


def _is_on_edge(point: Vector, shape: Region, near: _Near, i: int) -> bool:
    plane = max(shape.half_planes, key=lambda plane: plane.excess(point) / _size(plane.normal))
    unit = _size(plane.normal)
    width = -min(map(plane.excess, shape.vertices)) / unit
    return near.holds(abs(plane.excess(point)) / unit, width, i)


def _size(z: Vector) -> mpq:
    return max(abs(z.x), abs(z.y))


def _nearness(problem: Problem, result: Bounded) -> mpq:
    """The root of the relative gap, as a location's error goes, but never much.

    What has a price is left slack by up to the gap itself, so a wide gap allows more.
    """
    if not problem.is_curved or not result.upper:
        return mpq(0)
    share = (result.upper - result.lower) / result.upper
    root = mpq(isqrt(share.numerator * share.denominator), share.denominator)
    return min(root, max(_NEAR, 10 * share), _FAR)
