"""What decides a result: the terms that an ordered objective counts, and the binding constraints.

Under polygons both are exact. Under curved norms the locations are only near an optimum, so what
is as near to a tie as the bounds are to each other counts as one. No proof rests on this.
"""

from bisect import bisect_right
from collections.abc import Iterator

from gmpy2 import isqrt, mpq

from exactloc.geometry.rationals import rational
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.constraints import Binding, Constraint
from exactloc.model.evaluation import obstacle_name
from exactloc.model.objective import rank_runs, rank_weights
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded, Leaf
from exactloc.model.terms import Term
from exactloc.results.claims import checker_points, problem_claim
from exactloc.results.constraints import leaves
from exactloc_check.bounds.rule import setting_of
from exactloc_check.bounds.terms import offsets_at, row_lengths

_NEAR = mpq(1, 10**6)


def deciding_terms(problem: Problem, result: Bounded) -> tuple[Term, ...]:
    """The terms whose rank has a weight, with their ties. Under `centdian`, the largest ones."""
    if not problem.rankings:
        return ()
    grid = result.proof.root_denominator
    setting = setting_of(problem_claim(problem), grid)
    offsets = offsets_at(setting.terms, checker_points(result.locations), grid)
    lengths, weights = (
        row_lengths(setting.terms, setting.polars, offsets, grid),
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


def binding_constraints(problem: Problem, result: Bounded) -> tuple[Binding, ...]:
    """The constraints that hold with equality at the locations, with the prices of the limits."""
    nearness, locations = _nearness(problem, result), result.locations
    found = [Binding(name) for name in dict.fromkeys(_touched_shapes(problem, result, nearness))]
    prices = [mpq(limit.price) for limit in own_leaf(problem, result).limits]
    gauges = problem.gauges
    for reach, price in zip(problem.reaches, prices, strict=True):
        if gauges[reach.norm].bounds(reach.offset(locations))[1] >= reach.length * (1 - nearness):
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


def _touched_shapes(problem: Problem, result: Bounded, nearness: mpq) -> Iterator[Constraint]:
    for i, (facility, point) in enumerate(zip(problem.facilities, result.locations, strict=True)):
        if facility.region is not None and _is_on_edge(point, facility.region, nearness):
            yield Constraint("region", i)
        for k, obstacle in enumerate(problem.obstacles(i)):
            if _is_on_edge(point, obstacle, nearness):
                yield obstacle_name(problem, i, k)


def _is_on_edge(point: Vector, shape: Region, nearness: mpq) -> bool:
    plane = max(shape.half_planes, key=lambda plane: plane.excess(point))
    width = -min(map(plane.excess, shape.vertices))
    return abs(plane.excess(point)) <= nearness * width


def _nearness(problem: Problem, result: Bounded) -> mpq:
    """The root of the relative gap, as a location's error goes, but never much."""
    if not problem.is_curved or not result.upper:
        return mpq(0)
    share = (result.upper - result.lower) / result.upper
    return min(_NEAR, mpq(isqrt(share.numerator * share.denominator), share.denominator))
