"""Validation of the options that the command and the library share."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Number, rational

_MAX_SECONDS = 10**8


def whole_number(value: object, name: str, low: int, high: int | None = None) -> int:
    """`value`, if it is an int in the range."""
    if type(value) is not int or value < low or (high is not None and value > high):
        span = f"of at least {low}" if high is None else f"from {low} to {high:,}"
        raise InputError(f"{name}: expected a whole number {span}, found {quoted(value)}")
    return value


def one_of(value: object, choices: Sequence[str], name: str) -> str:
    """`value`, if it is among the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {name} {quoted(value)}; use one of {', '.join(choices)}")
    return value


def duration(value: object, name: str) -> float:
    """`value`, if it is a positive number of seconds that a timer can hold."""
    if isinstance(value, int | float) and not isinstance(value, bool) and 0 < value <= _MAX_SECONDS:
        return float(value)
    raise InputError(
        f"{name}: expected seconds above 0 and up to {_MAX_SECONDS:,}, found {quoted(value)}"
    )


def tolerance_of(value: Number) -> mpq:
    """The exact value of a tolerance."""
    try:
        tolerance = rational(value)
    except InputError as error:
        raise error.at("tolerance") from None
    if tolerance < 0:
        raise InputError(f"tolerance: {quoted(value)} is negative")
    return tolerance
