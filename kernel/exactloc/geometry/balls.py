"""The unit balls that have names."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial

import gmpy2
from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.vector import Vector
from exactloc.limits import MAX_BALL_VERTICES

_FIXED = {
    "l1": ((1, 0), (0, 1), (-1, 0), (0, -1)),
    "linf": ((1, 1), (-1, 1), (-1, -1), (1, -1)),
    "hex": ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)),
}
_ALIASES = {"manhattan": "l1", "rectilinear": "l1", "chebyshev": "linf"}


def named_ball(name: str) -> list[Vector]:
    """The vertices of `l1`, `linf`, `hex` or `polygon:R`."""
    key = name.strip().lower()
    key = _ALIASES.get(key, key)
    if key in _FIXED:
        return [Vector(x, y) for x, y in _FIXED[key]]
    if match := re.fullmatch(r"polygon:0*([0-9]+)", key):
        if len(match[1]) > 9 or not 3 <= int(match[1]) <= MAX_BALL_VERTICES:
            raise InputError(
                f"{quoted(name)}: R must be from 3 to the limit of {MAX_BALL_VERTICES}"
            )
        count = int(match[1])
        in_octant = cache(partial(_in_first_octant, precision=max(64, 4 * count)))
        return [_on_circle(4 * k, 4 * count, in_octant) for k in range(count)]
    raise InputError(
        f"unknown norm {quoted(name)}; use l1, l2, linf, lp:P, hex, polygon:R, "
        "or the unit ball's vertices"
    )


def _on_circle(turn: int, full: int, in_octant: Callable[[int, int], Vector]) -> Vector:
    """A rational point of the unit circle, near so many parts of a full turn. 4 divides `full`.

    Only the first octant is computed, so the polygon keeps the mirror symmetries that it can.
    Stored problem files name these balls: the points may never change.
    """
    if 2 * turn > full:
        x, y = _on_circle(full - turn, full, in_octant)
        return Vector(x, -y)
    if 4 * turn > full:
        x, y = _on_circle(full // 2 - turn, full, in_octant)
        return Vector(-x, y)
    if 8 * turn > full:
        x, y = _on_circle(full // 4 - turn, full, in_octant)
        return Vector(y, x)
    return in_octant(turn, full)


def _in_first_octant(parts: int, full: int, precision: int) -> Vector:
    turn = Fraction(parts, full)
    # MPFR rounds correctly, so every machine is offered the same t. Any t is on the circle.
    with gmpy2.context(precision=128):
        half_angle = gmpy2.const_pi() * turn.numerator / turn.denominator
        top, bottom = gmpy2.tan(half_angle).as_integer_ratio()
    near = Fraction(int(top), int(bottom)).limit_denominator(precision)
    t = mpq(near.numerator, near.denominator)
    return Vector(1 - t * t, 2 * t) / (1 + t * t)
