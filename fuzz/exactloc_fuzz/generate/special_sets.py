"""Tests for special layouts of one facility's demands."""

from collections.abc import Sequence

from exactloc.geometry.hull import convex_hull
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.terms import Demand


def _distinct(group: Sequence[Demand]) -> list[Vector]:
    return list(dict.fromkeys(demand.point for demand in group))


def is_one_point(group: Sequence[Demand]) -> bool:
    """Several demands, all at one point."""
    return len(group) > 1 and len(_distinct(group)) == 1


def is_collinear(group: Sequence[Demand]) -> bool:
    """Three or more points, all on one line."""
    points = _distinct(group)
    return len(points) > 2 and len(convex_hull(points)) == 2


def is_cocircular(group: Sequence[Demand]) -> bool:
    """Four or more points, all on one circle."""
    points = _distinct(group)
    if len(points) < 4:
        return False
    a, b, *rest = (point - points[0] for point in points[1:])
    if not a.cross(b):
        return False
    centre = (a * b.dot(b) - b * a.dot(a)).perpendicular() / (2 * a.cross(b))
    return all(point.dot(point) == 2 * point.dot(centre) for point in rest)


def has_mean_on_demand(group: Sequence[Demand]) -> bool:
    """The weighted mean of three or more points of positive weight is one of them."""
    points, weight = _distinct([d for d in group if d.weight]), sum(d.weight for d in group)
    if len(points) < 3:
        return False
    return sum((demand.point * demand.weight for demand in group), ORIGIN) / weight in points


def is_near_120(group: Sequence[Demand]) -> bool:
    """A triangle with an angle whose squared cosine is within 1/50 of that of 120°."""
    points = _distinct(group)
    if len(points) != 3:
        return False
    arms = ((points[k - 1] - points[k], points[k - 2] - points[k]) for k in range(3))
    return any(
        a.dot(b) < 0 and 23 <= 100 * a.dot(b) ** 2 / (a.dot(a) * b.dot(b)) <= 27 for a, b in arms
    )
