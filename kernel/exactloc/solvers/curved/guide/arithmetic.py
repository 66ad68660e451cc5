"""Arrays of floats, or of mpfr with any number of bits, behind one interface."""

import math
import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias, cast

import gmpy2
import numpy as np
from gmpy2 import mpfr, mpq

from exactloc.geometry.rationals import Exact
from exactloc.solvers.curved.arrays import WORD, Array, two_to

Real: TypeAlias = float
"""A float, or an mpfr that is used as one."""

FLOAT_BITS = 53

_Elementwise: TypeAlias = Callable[..., Array]

_to_mpfr = cast(_Elementwise, np.frompyfunc(mpfr, 1, 1))
_to_int = cast(_Elementwise, np.frompyfunc(lambda value: operator.index(round(value)), 1, 1))
_sqrt = cast(_Elementwise, np.frompyfunc(gmpy2.sqrt, 1, 1))
_root = cast(_Elementwise, np.frompyfunc(gmpy2.rootn, 2, 1))


class Arithmetic:
    """Numbers of so many bits. All work on them belongs inside `with arithmetic.active()`."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.is_float = bits == FLOAT_BITS
        # A length or a long sum is right to so many bits. NumPy adds floats pairwise.
        self.sure_bits = bits - (6 if self.is_float else 32)

    @contextmanager
    def active(self) -> Iterator[None]:
        """Set the precision, and make every breakdown an `ArithmeticError`."""
        traps = gmpy2.context(precision=self.bits, trap_divzero=True, trap_invalid=True)
        with traps, np.errstate(all="raise", under="ignore"):
            yield

    def real(self, value: Exact) -> Real:
        """The nearest number."""
        return float(value) if self.is_float else cast(Real, mpfr(value))

    def two_to(self, exponent: int) -> Real:
        """2^exponent."""
        return math.ldexp(1, exponent) if self.is_float else self.real(2) ** exponent

    def array(self, values: Array, exponent: int = 0) -> Array:
        """The numbers nearest to values · 2^exponent, from numbers of any kind."""
        if not self.is_float:
            return _to_mpfr(values.astype(object)) * self.two_to(exponent)
        if abs(exponent) > 500:
            values, exponent = values.astype(object) * two_to(exponent), 0
        return cast(Array, values.astype(float) * self.two_to(exponent))

    def zeros(self, *shape: int) -> Array:
        """An array of zeros."""
        return np.full(shape, self.real(0), dtype=float if self.is_float else object)


def sqrt(values: Array) -> Array:
    """The square root of each."""
    return _sqrt(values) if values.dtype == object else np.sqrt(values)


def power(values: Array, exponent: mpq) -> Array:
    """Each to a rational power."""
    top, bottom = int(exponent.numerator), int(exponent.denominator)
    if values.dtype != object:
        return cast(Array, values ** (top / bottom))
    return _root(values, bottom) ** top


def whole(values: Array) -> Array:
    """The nearest whole numbers, as an exact array."""
    if values.dtype != object and abs(values).max(initial=0) < WORD:
        return np.rint(values).astype(np.int64)
    return _to_int(values)


def rational_of(value: Real) -> mpq:
    """The same number, exactly."""
    return mpq(*value.as_integer_ratio())


def exponent_of(value: Real) -> int:
    """The e with 2^(e−1) ≤ value < 2^e, for a positive value."""
    top, bottom = value.as_integer_ratio()
    return top.bit_length() - bottom.bit_length() + 1


def dot(a: Array, b: Array) -> Array:
    """The inner products of vectors that are stored as a row of x and a row of y."""
    return cast(Array, a[0] * b[0] + a[1] * b[1])
