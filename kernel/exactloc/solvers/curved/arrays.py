"""Exact numbers in NumPy arrays: in machine words where nothing can overflow, else as objects."""

from array import array
from collections.abc import Iterable, Sequence
from operator import mul
from typing import Any, TypeAlias, cast

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactloc.geometry.rationals import Exact, total

Array: TypeAlias = NDArray[Any]
"""Of indices, floats, mpfr or exact numbers. NumPy's types cannot tell the last two apart."""

WORD = 2**61
"""Numbers in machine words stay below this, so that a few of them can be added."""

_LIMB = 21  # 2^20 products of two limbs add up within a word.


def exact_array(values: Sequence[Exact]) -> Array:
    """The numbers, in words if they fit."""
    try:
        words = np.array(array("q", cast("Sequence[int]", values)), dtype=np.int64)
    except (TypeError, OverflowError):
        return object_array(values)
    fits = -WORD < words.min(initial=0) <= words.max(initial=0) < WORD
    return words if fits else words.astype(object)


def object_array(values: Iterable[object]) -> Array:
    """An array of the very objects."""
    return np.fromiter(values, dtype=object)


def sums(values: Array, spans: Sequence[range]) -> list[Exact]:
    """The sum over each span."""
    if values.dtype == object:
        return [total(values[span.start : span.stop].tolist()) for span in spans]
    starts, stops = [span.start for span in spans], [span.stop for span in spans]
    halves = (np.concatenate([[0], half.cumsum()]) for half in (values >> 31, values & 2**31 - 1))
    high, low = ((half[stops] - half[starts]).tolist() for half in halves)
    return [(a << 31) + b for a, b in zip(high, low, strict=True)]


def inner_product(a: Array, b: Array) -> Exact:
    """Σ a·b."""
    if object in (a.dtype, b.dtype) or len(a) < 256:
        used = np.flatnonzero(a)
        return total(map(mul, a[used].tolist(), b[used].tolist()))
    result = 0
    for start in range(0, len(a), 2**20):
        ours, theirs = (_limbs(values[start : start + 2**20]) for values in (a, b))
        result += sum(int(x @ y) << _LIMB * (i + j) for i, x in ours for j, y in theirs)
    return result


def _limbs(values: Array) -> list[tuple[int, Array]]:
    mask = 2**_LIMB - 1
    return [(0, values & mask), (1, values >> _LIMB & mask), (2, values >> 2 * _LIMB)]


def magnitude(value: Exact) -> int:
    """Within one of log₂ |value|."""
    return value.numerator.bit_length() - value.denominator.bit_length()


def two_to(exponent: int) -> mpq:
    """2^exponent."""
    return mpq(2) ** exponent
