"""Closed half-planes, and what they have in common."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import lcm, mpq

from exactloc.geometry.generators import AXES
from exactloc.geometry.predicates import same_direction
from exactloc.geometry.vector import ORIGIN, Vector


class HalfPlane(NamedTuple):
    """The points x with ⟨normal, x⟩ ≤ bound."""

    normal: Vector
    bound: mpq

    def excess(self, point: Vector) -> mpq:
        """⟨normal, x⟩ − bound: positive outside, zero on the line."""
        (a, b), bound = self
        return a * point[0] + b * point[1] - bound


def scaled_slacks(planes: Sequence[HalfPlane], point: Vector) -> tuple[list[mpq], mpq]:
    """bound − ⟨normal, x⟩ for each half-plane, times a positive scale, and that scale.

    The scale clears the point's denominators. Those of q reach thousands of bits in Algorithm
    4.1, and every sum of two such fractions would cost a long gcd.
    """
    scale = mpq(lcm(point[0].denominator, point[1].denominator))
    x, y = point[0] * scale, point[1] * scale
    return [bound * scale - a * x - b * y for (a, b), bound in planes], scale


def common_generators(planes: Sequence[HalfPlane]) -> tuple[list[Vector], list[Vector]]:
    """Points and directions that span the intersection. There is no point if it is empty.

    No normal may be zero. A convex set is the hull of its boundary, unless it is the plane or
    a half-plane, so it is enough to find the stretch of each line that the others allow.
    """
    if not planes:
        return [ORIGIN], list(AXES)
    points: list[Vector] = []
    rays: list[Vector] = []
    rows = [(a, b, c) for (a, b), c in planes]
    for (a, b), c in planes:
        x, y = (c / a, ORIGIN[1]) if a else (ORIGIN[0], c / b)
        stretch = _stretch(x, y, -b, a, rows)
        if stretch is None:
            continue
        if stretch == (None, None):
            points.append(Vector(x, y))
        for end, sign in zip(stretch, (-1, 1), strict=True):
            if end is None:
                rays.append(Vector(-b * sign, a * sign))
            else:
                points.append(Vector(x - b * end, y + a * end))
    if all(same_direction(plane.normal, planes[0].normal) for plane in planes):
        rays.append(-planes[0].normal)
    return points, rays


def _stretch(
    x: mpq, y: mpq, dx: mpq, dy: mpq, rows: list[tuple[mpq, mpq, mpq]]
) -> tuple[mpq | None, mpq | None] | None:
    """The range of t for which (x, y) + t·(dx, dy) meets every row, with None for an open end."""
    low: mpq | None = None
    high: mpq | None = None
    for k, (a, b, c) in enumerate(rows):
        rate, slack = a * dx + b * dy, c - a * x - b * y
        if rate:
            t = slack / rate
            if rate > 0:
                high = t if high is None or t < high else high
            else:
                low = t if low is None or t > low else low
            if low is None or high is None or low <= high:
                continue
        elif slack >= 0:
            continue
        # What rules out one line tends to rule out the next, so it is tried first from now on.
        rows.insert(0, rows.pop(k))
        return None
    return low, high
