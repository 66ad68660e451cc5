"""The ℓp norms. Their lengths are irrational in general, so they come as rational bounds."""

from gmpy2 import iroot, mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import rational
from exactloc.geometry.vector import Vector
from exactloc.limits import MAX_NORM_NUMERATOR


def exponent_of(name: str) -> mpq | None:
    """The P of `l2` or `lp:P`, or None if the name is that of no curved norm."""
    key = name.strip().lower()
    if key in ("l2", "euclidean", "euclid"):
        return mpq(2)
    if not key.startswith("lp:"):
        return None
    if key[3:].strip() in ("inf", "infinity"):
        raise InputError(f"{quoted(name)}: P must be finite; the maximum norm is linf")
    try:
        exponent = rational(key[3:])
    except InputError as error:
        raise error.at(quoted(name)) from None
    if exponent <= 1:
        cause = "P = 1 is the polygon l1" if exponent == 1 else "below 1 the ball is not convex"
        raise InputError(f"{quoted(name)}: P must be above 1; {cause}")
    if exponent.numerator > MAX_NORM_NUMERATOR:
        raise InputError(
            f"{quoted(name)}: in lowest terms, the numerator of P is past the limit of "
            f"{MAX_NORM_NUMERATOR:,}; round P to fewer digits, or for a large P use linf"
        )
    return exponent


def length_bounds(exponent: mpq, z: Vector, bits: int) -> tuple[mpq, mpq]:
    """Bounds on ‖z‖ that differ by at most 2^−bits of it, and are equal if it is rational.

    With t the smaller coordinate over the larger, ‖z‖ = larger · (1 + t^P)^(1/P).
    """
    small, large = sorted(map(abs, z))
    if not small:
        return large, large
    if exponent == 2:
        low, high = _power_bounds(1 + (small / large) ** 2, mpq(1, 2), bits + 1)
        return large * low, large * high
    low, high = _power_bounds(small / large, exponent, bits + 4)
    outer = 1 / exponent
    return (
        large * _power_bounds(1 + low, outer, bits + 4)[0],
        large * _power_bounds(1 + high, outer, bits + 4)[1],
    )


def _power_bounds(base: mpq, exponent: mpq, bits: int) -> tuple[mpq, mpq]:
    """Bounds within a few 2^−bits on a power of a base in [0, 2], equal if it is rational."""
    top, bottom = int(exponent.numerator), int(exponent.denominator)
    (a, is_whole), (b, is_also) = iroot(base.numerator, bottom), iroot(base.denominator, bottom)
    if is_whole and is_also:
        power = mpq(a, b) ** top
        return power, power
    grid = 2 ** (bits + top.bit_length())
    below = base * grid // 1
    low, high = (iroot(n**top * grid**bottom // grid**top, bottom)[0] for n in (below, below + 1))
    return mpq(low, grid), mpq(high + 1, grid)
