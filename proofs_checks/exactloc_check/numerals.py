"""Numbers as text, at any length, without touching Python's own limit on digits."""

import re
from fractions import Fraction

from .certificate import Number, Point, Unreadable

MAX_DIGITS = 1_000_000
_NUMERAL = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")
_SHORT = 600  # Python converts this many digits whatever its limit is set to.


def parse_number(text: object) -> Number:
    """The value of "p" or "p/q". Raises ValueError for anything else."""
    match = _NUMERAL.fullmatch(text) if isinstance(text, str) else None
    if match is None:
        raise ValueError('expected a number as a string, "p" or "p/q"')
    top, bottom = match.groups()
    parse = int if match.end() <= _SHORT else _parse_digits
    numerator = parse(top)
    if bottom is None:
        return numerator
    denominator = parse(bottom)
    if denominator == 0:
        raise ValueError("the denominator is zero")
    return Fraction(numerator, denominator)


def _parse_digits(digits: str) -> int:
    if len(digits) <= _SHORT:
        return int(digits)
    if digits[0] == "-":
        return -_parse_digits(digits[1:])
    if len(digits) > MAX_DIGITS:
        raise Unreadable(f"a number has more digits than the limit of {MAX_DIGITS:,}")
    half = len(digits) // 2
    scale: int = 10**half
    return _parse_digits(digits[:-half]) * scale + _parse_digits(digits[-half:])


def show(value: Number) -> str:
    """`value` in lowest terms, as "p" or "p/q"."""
    try:
        return str(value)
    except ValueError:  # It is past Python's limit on digits.
        top = _show_integer(int(value.numerator))
        return top if value.denominator == 1 else f"{top}/{_show_integer(int(value.denominator))}"


def show_point(point: Point) -> str:
    """`point` as "(x, y)"."""
    return f"({show(point[0])}, {show(point[1])})"


def _show_integer(value: int) -> str:
    if value.bit_length() <= 3 * _SHORT:
        return str(value)
    if value < 0:
        return "-" + _show_integer(-value)
    half = value.bit_length() // 7
    high, low = divmod(value, 10**half)
    return _show_integer(high) + _show_integer(low).zfill(half)
