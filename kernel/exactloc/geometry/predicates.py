"""Exact predicates: each returns a bool, a sign or a sort key, and builds no geometry."""

from gmpy2 import mpq

from exactloc.geometry.vector import PointLike, Vector


def orientation(a: PointLike, b: PointLike, c: PointLike) -> int:
    """1 if a, b, c turn left, -1 if they turn right, 0 if they are collinear."""
    (ax, ay), (bx, by), (cx, cy) = Vector.of(a), Vector.of(b), Vector.of(c)
    area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
    return (area > 0) - (area < 0)


def same_direction(a: Vector, b: Vector) -> bool:
    """Whether `a` is a positive multiple of `b`."""
    return not a.cross(b) and a.dot(b) > 0


def angle_key(direction: Vector) -> mpq:
    """A rational in [0, 4) that orders non-zero vectors as their angles in [0, 2π) do."""
    x, y = direction
    share = x / (abs(x) + abs(y))
    return 1 - share if y >= 0 else 3 + share
