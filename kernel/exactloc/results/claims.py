"""The kernel's values in the checker's types, and back."""

from collections.abc import Sequence
from fractions import Fraction
from typing import cast

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, exact
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.constraints import Limit
from exactloc.model.flow import Candidate, Flow
from exactloc.model.objective import Objective, rank_runs
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands, Facility, Link
from exactloc_check import certificate as checker


def problem_claim(problem: Problem) -> checker.Problem:
    """The problem as the checker takes it."""
    gauges = problem.gauges.items()
    sites = {} if problem.is_plain else dict(enumerate(map(_site, problem.facilities)))
    return checker.Problem(
        {name: checker_points(g.vertices) for name, g in gauges if g.exponent is None},
        [
            checker.Demands(
                checker_column(d.xs), checker_column(d.ys), checker_column(d.weights), d.norms
            )
            for d in (facility.demands for facility in problem.facilities)
        ],
        _pairs(problem.links),
        [facility.name for facility in problem.facilities],
        {name: _fraction(g.exponent) for name, g in gauges if g.exponent is not None},
        _ranks(problem.objective),
        {i: site for i, site in sites.items() if site is not checker.ANYWHERE},
        _pairs(problem.limits),
        _polygons(problem.forbidden),
    )


def _site(facility: Facility) -> checker.Site:
    ranks, region, within = _ranks(facility.objective), facility.region, facility.within
    if ranks is None and region is None and not within and not facility.forbidden:
        return checker.ANYWHERE
    rows = [(*map(checker_number, (x, y, length)), norm) for x, y, length, norm in within]
    return checker.Site(
        ranks,
        None if region is None else checker_points(region.vertices),
        checker.Demands(*zip(*rows, strict=True)) if rows else checker.NO_DEMANDS,
        _polygons(facility.forbidden),
    )


def _ranks(objective: Objective | None) -> checker.Ranks | None:
    if objective is None or objective.is_sum:
        return None
    runs, rest = rank_runs(objective)
    return checker.Ranks([(n, checker_number(w)) for n, w in runs], checker_number(rest))


def _pairs(rows: Sequence[Link | Limit]) -> list[checker.Link]:
    return [checker.Link(i, j, checker_number(v), norm) for i, j, v, norm in rows]


def _polygons(shapes: Sequence[Region]) -> list[checker.Polygon]:
    return [checker_points(shape.vertices) for shape in shapes]


def _fraction(value: mpq) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def claim(problem: Problem, objective: mpq, candidate: Candidate) -> checker.Certificate:
    """The claim that the candidate is optimal, as the checker takes it."""
    flow = candidate.flow
    return checker.Certificate(
        problem_claim(problem),
        checker_number(objective),
        checker_points(candidate.locations),
        checker_points(flow.vectors),
        flow.demand_indices,
        flow.link_indices,
    )


def claimed(certificate: checker.Certificate) -> tuple[Problem, Candidate]:
    """The problem, locations and flow of a well-formed certificate."""
    balls, columns, links, names = certificate.problem[:4]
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
def checker_column(values: Sequence[Exact]) -> Sequence[checker.Number]:
    """Numbers as the checker takes them."""
    return cast("Sequence[checker.Number]", values)


def checker_number(value: Exact) -> checker.Number:
    """A number as the checker takes it."""
    return cast("checker.Number", compact(value))


def checker_points(points: Sequence[Vector]) -> list[checker.Point]:
    """Points as the checker takes them."""
    return cast("list[checker.Point]", [(compact(x), compact(y)) for x, y in points])


def _exact(values: Sequence[checker.Number]) -> tuple[Exact, ...]:
    return tuple(map(exact, values))
