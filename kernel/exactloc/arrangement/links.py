"""The flow between two facilities."""

from gmpy2 import mpq

from exactloc.arrangement.flows import split
from exactloc.errors import InputError, ScopeError, quoted
from exactloc.geometry.generators import minkowski_sum
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem


def link_range(problem: Problem) -> Region:
    """v₁B°: the values that q = v₁·p̃₁ may take, in a problem of two facilities.

    In general q is the net flow from facility 0 to facility 1. Parallel links add their balls,
    and a link (1, 0, v) adds −vB°.

    >>> print(link_range(Problem([[(0, 0)], [(5, 1)]], [(0, 1, 2), (1, 0, 1)], norm="l1")))
    conv((-3, -3), (3, -3), (3, 3), (-3, 3))
    """
    require_problem(problem)
    if len(problem.facilities) != 2:
        raise ScopeError(f"expected two facilities, found {len(problem.facilities):,}")
    terms = zip(*_terms(problem), strict=True)
    return Region(minkowski_sum([p * v for p in ball.vertices] for ball, v in terms if v))


def link_flows(problem: Problem, q: Vector) -> list[Vector]:
    """A p for each link, so that the net flow is q."""
    shares = zip(split(q, *_terms(problem)), problem.links, strict=True)
    return [p if link.i == 0 else -p for p, link in shares]


def require_problem(problem: Problem) -> None:
    """Refuse anything else where a problem is expected."""
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, found {quoted(problem)}")


def _terms(problem: Problem) -> tuple[list[Region], list[mpq]]:
    """Each link's polar ball as facility 0 sees it, and its weight. A loop carries nothing."""
    gauges = problem.gauges
    kinds = {(link.i, link.norm) for link in problem.links}
    balls = {(i, norm): Region(gauges[norm].polar_vertices) * (1 - 2 * i) for i, norm in kinds}
    weights = [link.weight if link.i != link.j else mpq(0) for link in problem.links]
    return [balls[link.i, link.norm] for link in problem.links], weights
