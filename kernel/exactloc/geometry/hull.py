"""Convex hulls of finite sets."""

from collections.abc import Iterable

from exactloc.geometry.predicates import orientation
from exactloc.geometry.vector import PointLike, Vector


def convex_hull(points: Iterable[PointLike]) -> tuple[Vector, ...]:
    """The extreme points, counter-clockwise from the least: 1 for a point, 2 for a segment."""
    ordered = sorted(set(map(Vector.of, points)))
    if len(ordered) < 3:
        return tuple(ordered)
    return (*_chain(ordered)[:-1], *_chain(reversed(ordered))[:-1])


def _chain(ordered: Iterable[Vector]) -> list[Vector]:
    chain: list[Vector] = []
    for point in ordered:
        while len(chain) > 1 and orientation(chain[-2], chain[-1], point) <= 0:
            chain.pop()
        chain.append(point)
    return chain
