"""The divergence of a flow."""

from collections.abc import Iterable

from exactloc.arrangement.flows import vectors_of, weighted_sum
from exactloc.arrangement.links import require_problem
from exactloc.errors import InputError
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.model.problem import Problem


def divergences(
    problem: Problem, demand_flows: Iterable[Iterable[PointLike]], link_flows: Iterable[PointLike]
) -> tuple[Vector, ...]:
    """div_t(P) of Definition 2.5 at each facility, for any link graph. (5) asks for all zero.

    >>> problem = Problem([[(0, 0, 3)], [(5, 1)]], [(0, 1, 2)], norm="l1")
    >>> divergences(problem, [[(1, 0)], [(-1, 1)]], [(-1, 0)])
    (Vector(1, 0), Vector(1, 1))
    """
    require_problem(problem)
    rows = items(demand_flows, "a list of flows for each facility")
    if len(rows) != len(problem.facilities):
        raise InputError(
            f"expected flows for {len(problem.facilities)} facilities, found {len(rows)}"
        )
    sums = []
    for i, (facility, row) in enumerate(zip(problem.facilities, rows, strict=True)):
        weights = facility.demands.weights
        sums.append(weighted_sum(vectors_of(row, len(weights), f"demand_flows[{i}]"), weights))
    on_links = vectors_of(link_flows, len(problem.links), "link_flows")
    for (i, j, weight, _), p in zip(problem.links, on_links, strict=True):
        sums[i] += p * weight
        sums[j] -= p * weight
    return tuple(sums)
