"""The kernel's values in the checker's types, and back."""

from collections.abc import Sequence
from typing import cast

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, exact
from exactloc.geometry.vector import Vector
from exactloc.model.flow import Candidate, Flow
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands, Facility
from exactloc_check import certificate as checker


def problem_claim(problem: Problem) -> checker.Problem:
    """The problem as the checker takes it."""
    return checker.Problem(
        {name: _points(gauge.vertices) for name, gauge in problem.gauges.items()},
        [
            checker.Demands(_column(d.xs), _column(d.ys), _column(d.weights), d.norms)
            for d in (facility.demands for facility in problem.facilities)
        ],
        [checker.Link(i, j, _number(v), norm) for i, j, v, norm in problem.links],
        [facility.name for facility in problem.facilities],
    )


def claim(problem: Problem, objective: mpq, candidate: Candidate) -> checker.Certificate:
    """The claim that the candidate is optimal, as the checker takes it."""
    flow = candidate.flow
    return checker.Certificate(
        problem_claim(problem),
        _number(objective),
        _points(candidate.locations),
        _points(flow.vectors),
        flow.demand_indices,
        flow.link_indices,
    )


def claimed(certificate: checker.Certificate) -> tuple[Problem, Candidate]:
    """The problem, locations and flow of a well-formed certificate."""
    balls, columns, links, names = certificate.problem
    facilities = [
        Facility(Demands(_exact(xs), _exact(ys), _exact(weights), tuple(norms)), name)
        for (xs, ys, weights, norms), name in zip(columns, names, strict=True)
    ]
    norms = {name: ball for name, ball in balls.items() if name is not None}
    flow = Flow(
        tuple(map(Vector.of, certificate.vectors)),
        tuple(map(tuple, certificate.demand_flows)),
        tuple(certificate.link_flows),
    )
    problem = Problem(facilities, links, norm=balls[None], norms=norms)
    return problem, Candidate(tuple(map(Vector.of, certificate.locations)), flow)


# The checker is annotated with Fraction, since it may not import gmpy2. Its rule uses only
# operations in which mpq agrees with Fraction, so it is handed mpq, which is ten times faster.
def _column(values: Sequence[Exact]) -> Sequence[checker.Number]:
    return cast("Sequence[checker.Number]", values)


def _number(value: Exact) -> checker.Number:
    return cast("checker.Number", compact(value))


def _points(points: Sequence[Vector]) -> list[checker.Point]:
    return cast("list[checker.Point]", [(compact(x), compact(y)) for x, y in points])


def _exact(values: Sequence[checker.Number]) -> tuple[Exact, ...]:
    return tuple(map(exact, values))
