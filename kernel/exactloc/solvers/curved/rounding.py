"""Short rationals near long ones."""

from gmpy2 import mpq

from exactloc.geometry.vector import Vector
from exactloc.solvers.curved.arrays import magnitude

_ODDS = 2000  # Against a random number being taken for a simple one.


def decimal_step(most: mpq) -> mpq:
    """The greatest power of ten that is at most this positive number."""
    step = mpq(10) ** (magnitude(most) * 30103 // 100000 + 1)
    while step > most:
        step /= 10
    return step


def nearest_multiple(value: mpq, step: mpq) -> mpq:
    """The multiple of the step that is nearest."""
    return (2 * value + step) // (2 * step) * step


def simple_fraction(value: mpq, radius: mpq) -> mpq | None:
    """A short decimal or a fraction within the radius, too simple to be there by chance."""
    decimal = nearest_multiple(value, decimal_step(radius * _ODDS * 10))
    if abs(decimal - value) <= radius:
        return decimal
    top, bottom = int(value.numerator), int(value.denominator)
    (a, b), (c, d) = (top // bottom, 1), (1, 0)  # The continued fraction's last two convergents.
    top, bottom = bottom, top % bottom
    while b * b * radius * _ODDS <= 1:
        if abs(mpq(a, b) - value) <= radius:
            return mpq(a, b)
        whole = top // bottom
        top, bottom = bottom, top % bottom
        (a, b), (c, d) = (whole * a + c, whole * b + d), (a, b)
    return None


def simplified(value: mpq, radius: mpq, step: mpq) -> mpq:
    """The simple fraction within the radius, or failing that the nearest multiple of the step."""
    simple = simple_fraction(value, radius)
    return nearest_multiple(value, step) if simple is None else simple


def simplified_point(point: Vector, radius: mpq, step: mpq) -> Vector:
    """`simplified`, for both coordinates."""
    return Vector(simplified(point[0], radius, step), simplified(point[1], radius, step))
