"""Columns of rationals over one denominator, since whole numbers are many times faster."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from ..certificate import Number

_LONGEST = 1024  # Bits of a common denominator. Past that, the fractions are the quicker way.


class Column(NamedTuple):
    """The numbers value / unit. The values are whole as a rule, but need not be."""

    values: Sequence[Number]
    unit: int

    def over(self, unit: int) -> Sequence[Number]:
        """The values for another unit, which is a multiple of this one."""
        factor = unit // self.unit
        return self.values if factor == 1 else [value * factor for value in self.values]

    def at(self, index: int) -> Number:
        """One of the numbers."""
        return quotient(self.values[index], self.unit)


class Vectors(NamedTuple):
    """The vectors (x, y) / unit."""

    xs: Sequence[Number]
    ys: Sequence[Number]
    unit: int

    def over(self, unit: int) -> "Vectors":
        """The same vectors for another unit, which is a multiple of this one."""
        xs, ys = (Column(values, self.unit).over(unit) for values in (self.xs, self.ys))
        return Vectors(xs, ys, unit)

    def only(self, indices: Sequence[int]) -> "Vectors":
        """The vectors with the given indices."""
        return Vectors([self.xs[k] for k in indices], [self.ys[k] for k in indices], self.unit)


def column_of(numbers: Sequence[Number], multiple_of: int = 1) -> Column:
    """The numbers over their common denominator, unless that is very long."""
    if set(map(type, numbers)) <= {int}:
        return Column(Column(numbers, 1).over(multiple_of), multiple_of)
    denominators = {number.denominator for number in filter(None, numbers)}
    unit = multiple_of
    for denominator in denominators:
        unit = lcm(unit, denominator)
        if unit.bit_length() > multiple_of.bit_length() + _LONGEST:
            return Column(Column(numbers, 1).over(multiple_of), multiple_of)
    factors = {denominator: unit // int(denominator) for denominator in denominators}
    return Column([int(n.numerator) * factors[n.denominator] if n else 0 for n in numbers], unit)


def vectors_of(xs: Sequence[Number], ys: Sequence[Number], multiple_of: int = 1) -> Vectors:
    """As `column_of`, for both coordinates."""
    values, unit = column_of([*xs, *ys], multiple_of)
    return Vectors(values[: len(xs)], values[len(xs) :], unit)


def quotient(a: Number, b: Number) -> Number:
    """a / b, which between two ints would be a float."""
    return a * Fraction(1) / b


def ceiling(a: Number, b: Number = 1) -> int:
    """a / b, rounded up."""
    return int(-(-a // b))
