"""Roots for the checker in Coq, rounded as the checker in Python rounds them.

Coq confirms each by taking powers. Since both round alike, they accept the same bounds.
"""

from fractions import Fraction
from math import isqrt

from exactloc.writers.coq.syntax import inline_list, integer
from exactloc_check.bounds.columns import ceiling
from exactloc_check.bounds.lengths import power_above
from exactloc_check.certificate import Point


def length_hint(exponent: Fraction | None, z: Point, grid: int) -> str:
    """For a length rounded up. A polygon has no exponent, and needs no hint."""
    if exponent is None:
        return "[]"
    small, large = sorted(max(part, -part) for part in z)
    if exponent == 2:
        square = ceiling((small * small + large * large) * grid * grid)
        return _hint(isqrt(square - 1) + 1 if square else 0)
    if not small:
        return "[]"
    a, b = exponent.numerator, exponent.denominator
    ratio = ceiling(small * grid, large)
    power = power_above(ratio, a, b, grid)
    return _hint(ratio, power, power_above(grid + power, b, a, grid))


def limit_hint(exponent: Fraction | None, z: Point, grid: int) -> str:
    """For a length that is compared with a number. A whole exponent needs no root for that."""
    is_whole = exponent is not None and exponent.denominator == 1
    return "[]" if is_whole else length_hint(exponent, z, grid)


def force_hint(exponent: Fraction | None, q: Point, grid: int) -> str:
    """For a force, which is measured by the polar norm."""
    return limit_hint(None if exponent is None else exponent / (exponent - 1), q, grid)


def _hint(*numbers: int) -> str:
    return inline_list(map(integer, numbers)) + "%Z"
