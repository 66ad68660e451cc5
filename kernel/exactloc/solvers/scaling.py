"""Clearing denominators, since integers are just as exact and several times faster."""

from collections.abc import Iterable, Sequence
from itertools import chain
from math import gcd, lcm
from operator import attrgetter
from typing import cast

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact

_MOST_BITS = 384
_denominator = attrgetter("denominator")


def common_denominator(columns: Iterable[Sequence[Exact]]) -> int | None:
    """The least common denominator, or None if it is so large that fractions are cheaper."""
    values = chain.from_iterable(column for column in columns if not are_whole(column))
    scale = 1
    for denominator in set(map(_denominator, values)):
        scale = lcm(scale, denominator)
        if scale.bit_length() > _MOST_BITS:
            return None
    return scale


def are_whole(values: Iterable[Exact]) -> bool:
    """Whether all are integers by type."""
    try:
        gcd(1, *cast("Iterable[int]", values))  # This looks only at the types, and is the quickest.
    except TypeError:
        return False
    return True


def scaled(values: Sequence[Exact], scale: int | None) -> Sequence[Exact]:
    """The values times their common denominator, if they have one. Whole ones must be `int`s."""
    if scale is None or scale == 1:
        return values
    return list(map(int, map(mpq(scale).__mul__, values)))


def quotient(top: Exact, bottom: Exact) -> Exact:
    """top / bottom, as an `int` if it is whole."""
    if bottom == 1:
        return top
    if bottom == -1:
        return -top
    if type(top) is int and type(bottom) is int:
        return mpq(top, bottom) if top % bottom else top // bottom
    value = mpq(top, bottom)
    return int(value) if value.denominator == 1 else value
