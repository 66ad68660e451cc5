"""Numbers that stand for every value at once."""

import operator
from collections.abc import Callable

from sympy import QQ
from sympy.polys.rings import PolyElement, ring

_RING, *_SYMBOLS = ring("u:64", QQ)


class Unproved(Exception):
    """A sign or an identity does not follow from what was assumed."""


class Assumptions:
    """A source of unknowns, and the polynomials in them that are taken to be positive."""

    def __init__(self) -> None:
        self._unused = iter(_SYMBOLS)
        self._positive: list[PolyElement] = []

    def unknown(self) -> "Unknown":
        """A new real number, about which nothing is known."""
        return Unknown(next(self._unused), _RING.one, self)

    def point(self) -> "Point":
        """A new point, about which nothing is known."""
        return self.unknown(), self.unknown()

    def positive(self, value: "Unknown | None" = None) -> "Unknown":
        """Assume that `value`, a polynomial, is positive. By default it is a new unknown."""
        value = self.unknown() if value is None else value
        require(value.bottom == 1 and not value.top.is_ground, "only a polynomial can be assumed")
        self._positive.append(value.top)
        return value

    def sign(self, polynomial: PolyElement) -> int:
        """The sign that a polynomial has for all values that meet the assumptions."""
        if not polynomial:
            return 0
        for sign in (1, -1):
            if all(self._is_positive(_RING({m: sign * c})) for m, c in polynomial.terms()):
                return sign
        for factor in self._positive:
            quotient, remainder = divmod(polynomial, factor)
            if not remainder:
                return self.sign(quotient)
        raise Unproved(f"the sign of {polynomial} is unknown")

    def _is_positive(self, term: PolyElement) -> bool:
        symbols = (u for u, power in zip(_SYMBOLS, term.LM, strict=True) if power)
        return term.LC > 0 and all(u in self._positive for u in symbols)


def _comparison(holds: Callable[[int, int], bool]) -> "Callable[[Unknown, Unknown | int], bool]":
    return lambda a, b: holds(a.assumptions.sign((a - b).top), 0)


class Unknown:
    """A quotient of polynomials, the lower one positive, that code can branch on.

    A comparison answers only if the answer is the same for all values that meet the assumptions,
    and raises Unproved otherwise. So one run of the code covers all those values.
    """

    def __init__(self, top: PolyElement, bottom: PolyElement, assumptions: Assumptions) -> None:
        quotient, remainder = (top, 0) if bottom == 1 else divmod(top, bottom)
        self.top, self.bottom = (top, bottom) if remainder else (quotient, _RING.one)
        self.assumptions = assumptions

    def __add__(self, other: "Unknown | int") -> "Unknown":
        top, bottom = _parts(other)
        return Unknown(
            self.top * bottom + top * self.bottom, self.bottom * bottom, self.assumptions
        )

    def __mul__(self, other: "Unknown | int") -> "Unknown":
        top, bottom = _parts(other)
        return Unknown(self.top * top, self.bottom * bottom, self.assumptions)

    def __truediv__(self, other: "Unknown | int") -> "Unknown":
        top, bottom = _parts(other)
        sign = self.assumptions.sign(top)
        require(sign != 0, "division by zero")
        return self * Unknown(sign * bottom, sign * top, self.assumptions)

    def __neg__(self) -> "Unknown":
        return self * -1

    def __sub__(self, other: "Unknown | int") -> "Unknown":
        return self + -other

    def __rsub__(self, other: int) -> "Unknown":
        return -self + other

    def __bool__(self) -> bool:
        return self != 0

    __radd__, __rmul__ = __add__, __mul__
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)


def _parts(value: Unknown | int) -> tuple[PolyElement, PolyElement]:
    if isinstance(value, Unknown):
        return value.top, value.bottom
    return _RING(operator.index(value)), _RING.one


Point = tuple[Unknown, Unknown]


class _Least:
    """The minimum of values whose order is open. It can only be asked if it lies below another."""

    def __init__(self, values: list[Unknown]) -> None:
        self._values = values

    def __lt__(self, bound: Unknown | int) -> bool:
        return any(value < bound for value in self._values)


def least(values: list[Unknown], **options: int) -> Unknown | int | _Least:
    """`min`, for code that only tests the result and so need not know which value it is."""
    try:
        return min(values, **options)
    except Unproved:
        return _Least(values)


def require(claim: bool, what: str) -> None:
    """Unlike `assert`, this also runs under python -O."""
    if not claim:
        raise Unproved(what)


def dot(u: Point, v: Point) -> Unknown:
    """⟨u, v⟩, written apart from the code under proof."""
    return u[0] * v[0] + u[1] * v[1]


def cross(u: Point, v: Point) -> Unknown:
    """The determinant of u and v, written apart from the code under proof."""
    return u[0] * v[1] - u[1] * v[0]
