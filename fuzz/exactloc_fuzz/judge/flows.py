"""Theorem 2.4's conditions on a solver's flow, each with room for rounding.

The checker has no such room. With none allowed, these are exactly its conditions.
"""

from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.rationals import decimal_text
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.problem import Problem
from exactloc.writers.report import number_text
from exactloc_fuzz.judge.answers import Answer
from exactloc_fuzz.judge.tolerance import Allowance


class _Term(NamedTuple):
    place: str
    gauge: Gauge
    weight: mpq
    z: Vector
    p: Vector
    source: int
    sink: int | None


def flow_fault(problem: Problem, answer: Answer, allowance: Allowance) -> str | None:
    """The first condition that the given flows break, with its exact residual."""
    terms = list(_terms(problem, answer))
    if not terms:
        return None
    # A term of weight 0 is held to the ball as the lightest other term is.
    lightest = min((term.weight for term in terms if term.weight), default=mpq(1))
    text = decimal_text if allowance.flow else number_text

    def pair(vector: Vector) -> str:
        return f"({text(vector.x)}, {text(vector.y)})" if allowance.flow else str(vector)

    for place, gauge, weight, _, p, _, _ in terms:
        for b in gauge.vertices:
            excess = p.dot(b) - 1
            # Solvers compute w·p and divide, so a light term's p is the less accurate.
            if excess > 0 and excess * (weight or lightest) > allowance.flow * _length(b):
                return f"ball: {place} = {pair(p)} has <p, b> - 1 = {text(excess)} at b = {b}"
    for place, gauge, weight, z, p, _, _ in terms:
        slack = gauge(z) - p.dot(z)
        # Both the locations and the flow may be off by the allowance in cost.
        if weight * slack > 2 * allowance.cost + allowance.flow * _length(z):
            return (
                f"cone: {place} = {pair(p)} has gauge(z) - <p, z> = {text(slack)} at z = {pair(z)}"
            )
    if answer.demand_flows is None or (answer.link_flows is None and problem.links):
        return None
    sums = [ORIGIN] * len(problem.facilities)
    for term in terms:
        sums[term.source] += term.p * term.weight
        if term.sink is not None:
            sums[term.sink] -= term.p * term.weight
    for i, total in enumerate(sums):
        if max(map(abs, total)) > allowance.flow:
            return (
                f"conservation: the weighted flows at facility {i} sum to {pair(total)}, "
                "not to zero"
            )
    return None


def _terms(problem: Problem, answer: Answer) -> Iterator[_Term]:
    gauges, at = problem.gauges, answer.locations
    for i, flows in enumerate(answer.demand_flows or ()):
        for m, (d, p) in enumerate(zip(problem.facilities[i].demands, flows, strict=True)):
            place = f"demand_flows[{i}][{m}]"
            yield _Term(place, gauges[d.norm], d.weight, at[i] - d.point, p, i, None)
    for k, p in enumerate(answer.link_flows or ()):
        i, j, weight, norm = problem.links[k]
        yield _Term(f"link_flows[{k}]", gauges[norm], weight, at[i] - at[j], p, i, j)


def _length(vector: Vector) -> mpq:
    return abs(vector.x) + abs(vector.y)
