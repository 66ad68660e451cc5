"""Lengths under a norm: exact under a polygon, and rounded up under l2 and lp.

A norm is a polygon's corners counter-clockwise, or the exponent of lp. Roots are taken of whole
numbers only, and `grid` says how finely they are rounded.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from math import isqrt, lcm, log2
from operator import gt

from ..certificate import Number, Point, Polygon
from .columns import Column, Vectors, ceiling, quotient, vectors_of

Norm = Polygon | Fraction


def polar_of(norm: Norm) -> Norm:
    """The norm whose ball is the polar ball: the p with <p, z> <= 1 for all z in the ball."""
    if isinstance(norm, Fraction):
        return norm / (norm - 1)
    return [
        (quotient(by - ay, ax * by - ay * bx), quotient(ax - bx, ax * by - ay * bx))
        for (ax, ay), (bx, by) in edges_of(norm)
    ]


def edges_of(polygon: Polygon) -> list[tuple[Point, Point]]:
    """Each corner with the next."""
    return list(zip(polygon, [*polygon[1:], polygon[0]], strict=True))


def lengths_above(polar: Norm, z: Vectors, grid: int) -> Column:
    """For each z, a number that is at least its length under the norm with this polar."""
    if not isinstance(polar, Fraction):
        return support(polar, z)  # A length is the greatest <p, z> over the polar ball.
    if polar == 2:
        return euclidean_above(z, grid)
    exponent = polar / (polar - 1)
    pairs = zip(z.xs, z.ys, strict=True)
    return Column([lp_above(exponent, x, y, grid) for x, y in pairs], z.unit * grid)


def too_long(polar: Norm, z: Vectors, most: Column, grid: int) -> list[bool]:
    """For each z, False only if its length is at most the given one, which is not negative."""
    if isinstance(polar, Fraction) and (polar / (polar - 1)).denominator == 1:
        n, unit = int(polar / (polar - 1)), lcm(z.unit, most.unit)
        rows = zip(*z.over(unit)[:2], most.over(unit), strict=True)
        if n == 2:
            return [x * x + y * y > m * m for x, y, m in rows]
        return [max(x, -x) ** n + max(y, -y) ** n > m**n for x, y, m in rows]
    if not isinstance(polar, Fraction) and not any(_longer(polar, *_distinct(z, most), grid)):
        return [False] * len(z.xs)  # Under a polygon, most forces are one of a few.
    return _longer(polar, z, most, grid)


def _longer(polar: Norm, z: Vectors, most: Column, grid: int) -> list[bool]:
    lengths = lengths_above(polar, z, grid)
    unit = lcm(lengths.unit, most.unit)
    return list(map(gt, lengths.over(unit), most.over(unit)))


def _distinct(z: Vectors, most: Column) -> tuple[Vectors, Column]:
    rows = set(zip(z.xs, z.ys, most.values, strict=True))
    xs, ys, values = ([row[k] for row in rows] for k in range(3))
    return Vectors(xs, ys, z.unit), Column(values, most.unit)


def euclidean_above(z: Vectors, grid: int) -> Column:
    """Each length, rounded up to a multiple of 1 / grid."""
    xs, ys, unit = z.over(lcm(z.unit, grid))
    step = (unit // grid) ** 2
    squares = [-((-x * x - y * y) // step) for x, y in zip(xs, ys, strict=True)]
    return Column([isqrt(n - 1) + 1 if n else 0 for n in squares], grid)


def lp_above(exponent: Fraction, x: Number, y: Number, grid: int) -> Number:
    """At least grid * the length, which for x >= y >= 0 is x * (1 + (y/x)^P)^(1/P)."""
    y, x = sorted([max(x, -x), max(y, -y)])
    if y == 0:
        return x * grid
    a, b = exponent.numerator, exponent.denominator
    power = power_above(ceiling(y * grid, x), a, b, grid)
    return x * power_above(grid + power, b, a, grid)


def power_above(n: int, a: int, b: int, grid: int) -> int:
    """grid * (n / grid)^(a/b), rounded up."""
    if a > b:
        return root_above(ceiling(n**a, grid ** (a - b)), b)
    return root_above(n**a * grid ** (b - a), b)


def root_above(n: int, degree: int) -> int:
    """The least r with r^degree >= n, for n >= 1. The loops decide, whatever the estimate."""
    root = estimate_root(n, degree)
    while root**degree >= n:
        root -= 1
    while (root + 1) ** degree < n:
        root += 1
    return root + 1


def estimate_root(n: int, degree: int) -> int:
    """Within a few units of the root: a float gives 32 bits, and Newton's step doubles them."""
    bits = n.bit_length() // degree
    if bits <= 32:
        return int(2 ** (log2(n) / degree))
    shift = bits // 2 - 8
    root = (estimate_root(n >> shift * degree, degree) + 1) << shift
    power: int = root ** (degree - 1)
    return ((degree - 1) * root + n // power) // degree


def support(polygon: Polygon, z: Vectors) -> Column:
    """For each z, the greatest <c, z> over the corners c of a ball."""
    cxs, cys, unit = vectors_of([x for x, _ in polygon], [y for _, y in polygon])
    corners = list(zip(cxs, cys, strict=True))
    if len(corners) <= 12:
        return Column(greatest_products(corners, z), unit * z.unit)
    rows = list(zip(z.xs, z.ys, strict=True))
    normals = [(by - ay, ax - bx) for (ax, ay), (bx, by) in edges_of(corners)]
    bearings, starts = zip(*sorted((bearing(*n), r) for r, n in enumerate(normals)), strict=True)
    guesses = (starts[bisect_left(bearings, bearing(*row)) % len(starts)] for row in rows)
    tops = [climb(corners, r, *row) for r, row in zip(guesses, rows, strict=True)]
    return Column(tops, unit * z.unit)


def greatest_products(corners: Sequence[Point], z: Vectors) -> list[Number]:
    """For each z, the greatest <c, z>, by trying each c. One product serves both c and -c."""
    is_symmetric = set(corners) == {(-a, -b) for a, b in corners}
    tried = corners[: len(corners) // 2] if is_symmetric else corners
    tops: list[Number] = []
    for x, y in zip(z.xs, z.ys, strict=True):
        top: Number = 0  # The origin is in the ball.
        for a, b in tried:
            if (product := a * x + b * y) > top:
                top = product
            elif is_symmetric and -product > top:
                top = -product
        tops.append(top)
    return tops


def climb(corners: Sequence[Point], r: int, x: Number, y: Number) -> Number:
    """The greatest <c, z>, from any corner r. On a convex polygon, a local maximum is global."""
    best = corners[r][0] * x + corners[r][1] * y
    for step in (1, -1):
        while True:
            a, b = corners[(r + step) % len(corners)]
            if (product := a * x + b * y) <= best:
                break
            best, r = product, r + step
    return best


def bearing(x: Number, y: Number) -> int:
    """A whole number that grows with the angle of (x, y). It only says where to start."""
    share = ceiling(x * 2**40, max(x, -x) + max(y, -y) or 1)
    return -share if y >= 0 else 2**41 + share
