"""What must hold before the rule has a meaning: true balls, weights >= 0, shapes that agree."""

from collections.abc import Sequence, Sized
from fractions import Fraction

from .certificate import Certificate, Invalid, Link, Number, Point, Problem
from .numerals import show, show_point


def check_form(certificate: Certificate) -> None:
    """Raise Invalid unless the problem is well formed, and has its locations and flows."""
    problem = certificate.problem
    if any(problem[problem._fields.index("exponents") :]):
        raise Invalid("form", "problem", "format 1 has no curved norm, objective or constraint")
    check_terms_of(problem)
    count = len(problem.facilities)
    check_length(certificate.locations, count, "locations")
    check_length(certificate.demand_flows, count, "demand_flows")
    check_length(certificate.link_flows, len(problem.links), "link_flows")
    for i, demands in enumerate(problem.facilities):
        check_length(certificate.demand_flows[i], len(demands.xs), f"demand_flows[{i}]")


def check_terms_of(problem: Problem) -> None:
    """The balls, the demands and the links."""
    for name, ball in problem.balls.items():
        _check_polygon(ball, "norm" if name is None else f"norms[{name!a}]")
    if not problem.facilities:
        raise Invalid("form", "facilities", "there is no facility")
    for i, demands in enumerate(problem.facilities):
        check_terms(problem, demands.weights, demands.norms, f"facilities[{i}].demands")
    check_links(problem, problem.links, "links")


def check_links(problem: Problem, links: Sequence[Link], key: str) -> None:
    """Each joins two facilities that exist."""
    count = len(problem.facilities)
    check_terms(problem, [link.weight for link in links], [link.norm for link in links], key)
    for k, link in enumerate(links):
        if not (0 <= link.i < count and 0 <= link.j < count):
            raise Invalid("form", f"{key}[{k}]", f"facilities are numbered 0 to {count - 1}")


def check_length(values: Sized, expected: int, place: str) -> None:
    """A list has as many entries as it must."""
    if len(values) != expected:
        raise Invalid("form", place, f"expected {expected} entries, found {len(values)}")


def check_terms(
    problem: Problem, weights: Sequence[Number], norms: Sequence[str | None], place: str
) -> None:
    """No weight is negative, and each norm is defined."""
    for k, weight in enumerate(weights):
        if weight < 0:
            raise Invalid("form", f"{place}[{k}]", f"the weight {show(weight)} is negative")
    for name in dict.fromkeys(norms):
        if name not in problem.balls and name not in problem.exponents:
            raise Invalid("form", f"{place}[{norms.index(name)}]", f"no norm is named {name!a}")


def _check_polygon(ball: Sequence[Point], place: str) -> None:
    """The points, in any order, must be the vertices of a convex polygon round the origin."""
    if len(ball) < 3:
        raise Invalid("form", place, "a ball needs at least three vertices")
    if (0, 0) in ball:
        raise Invalid("form", place, "the origin is a vertex")
    ring = counter_clockwise(ball)
    for r, (cx, cy) in enumerate(ring):
        (ax, ay), (bx, by) = ring[r - 2], ring[r - 1]
        if bx * cy <= by * cx:
            reason = "the origin is not strictly inside, or two vertices lie in one direction"
            raise Invalid("form", place, reason)
        if (bx - ax) * (cy - by) <= (by - ay) * (cx - bx):
            raise Invalid("form", place, f"{show_point((bx, by))} is no corner of a convex ball")


def counter_clockwise(ball: Sequence[Point]) -> list[Point]:
    """A ball's vertices, in order round the origin."""
    return sorted(ball, key=_angle)


def _angle(point: Point) -> tuple[bool, Number]:
    """A key that orders directions counter-clockwise."""
    x, y = point
    share = x * Fraction(1) / (max(x, -x) + max(y, -y))
    return (True, share) if y < 0 else (False, -share)
