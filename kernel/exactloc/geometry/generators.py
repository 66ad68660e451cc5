"""The one shortest way to write a convex set as conv(points) + cone(directions)."""

from collections.abc import Collection, Iterable, Sequence

from gmpy2 import mpq

from exactloc.geometry.hull import convex_hull
from exactloc.geometry.predicates import angle_key
from exactloc.geometry.vector import ORIGIN, Vector

AXES = (Vector(1, 0), Vector(0, 1), Vector(-1, 0), Vector(0, -1))


def primitive(direction: Vector) -> Vector:
    """The shortest whole vector in a non-zero direction."""
    x, y = direction
    if not y:
        return AXES[0 if x > 0 else 2]
    slope = x / abs(y)
    return Vector(mpq(slope.numerator), mpq(slope.denominator if y > 0 else -slope.denominator))


def extreme_rays(directions: Iterable[Vector]) -> tuple[Vector, ...]:
    """The fewest primitive directions that span the same cone, counter-clockwise.

    A line has two opposite ones, a half-plane three, and the plane the four axes.
    """
    rays = list({primitive(d) for d in directions if not d.is_zero()})
    if len(rays) < 2:
        return tuple(rays)
    rays.sort(key=angle_key)
    if len(rays) == 2 and not rays[0].cross(rays[1]):
        return tuple(rays)
    for k, first in enumerate(rays):
        last = rays[k - 1]
        turn = last.cross(first)
        if turn < 0:
            return first, last
        if not turn:
            return first, first.perpendicular(), last
    return AXES


def holds_line(rays: Sequence[Vector]) -> bool:
    """Whether the cone of these extreme rays contains a whole line."""
    return len(rays) > 2 or (len(rays) == 2 and not rays[0].cross(rays[1]))


def extreme_points(points: Collection[Vector], rays: Sequence[Vector]) -> tuple[Vector, ...]:
    """The vertices of conv(points) + cone(rays), in the order that `Region` documents."""
    if len(rays) == 4:
        return (ORIGIN,)
    if holds_line(rays):
        normal = rays[0].perpendicular()
        levels = [normal.dot(point) / normal.dot(normal) for point in points]
        sides = {min(levels)} if len(rays) == 3 else {min(levels), max(levels)}
        return tuple(normal * level for level in sorted(sides))
    hull = convex_hull(points)
    if not rays or len(hull) == 1:
        return hull
    # The boundary arrives against the last ray and leaves along the first.
    first, last = rays[0], rays[-1]
    start = min(range(len(hull)), key=lambda k: (hull[k].cross(last), hull[k].dot(last)))
    stop = min(range(len(hull)), key=lambda k: (first.cross(hull[k]), hull[k].dot(first)))
    return hull[start : stop + 1] if start <= stop else hull[start:] + hull[: stop + 1]


def minkowski_sum(polygons: Iterable[Sequence[Vector]]) -> tuple[Vector, ...]:
    """The vertices of a sum of convex polygons, segments and points, as `convex_hull` lists them.

    Each summand lists its vertices counter-clockwise. The sum has all their edges, by angle.
    """
    corner = ORIGIN
    edges: dict[mpq, Vector] = {}
    for polygon in polygons:
        corner += min(polygon)
        for k in range(len(polygon) if len(polygon) > 1 else 0):
            edge = polygon[k] - polygon[k - 1]
            # From the least vertex, the edges turn from just past straight down to straight down.
            key = angle_key(Vector(-edge[1], edge[0])) or mpq(4)
            edges[key] = edges[key] + edge if key in edges else edge
    vertices = [corner]
    for key in sorted(edges)[:-1]:
        vertices.append(vertices[-1] + edges[key])
    return tuple(vertices)
