"""Whole columns of plain numbers, read with no look at each cell."""

import json
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact

_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_DIGITS = bytes.maketrans(b"0123456789", bytes(range(10)))
_TOO_LONG = b"0" * 300  # The ordinary parser applies the limits.


class Bulk(NamedTuple):
    """A column's values. `mark` is the decimal mark that each cell has, or else empty."""

    values: Sequence[Exact]
    mark: str = ""
    has_minus: bool = False


def bulk_of(cells: Sequence[str]) -> Bulk | None:
    """The values, if all cells are whole, or all have the same number of decimals."""
    data = ("\n".join(cells) + "\n").encode("ascii", "replace")
    shape, count = data.translate(_ZEROS), len(cells)
    if shape == b"0\n" * count:
        return Bulk(data[::2].translate(_DIGITS))
    if not count or _TOO_LONG in shape:
        return None
    marks, has_minus = shape.translate(None, b"0-"), b"-" in data
    with suppress(ValueError):  # an empty cell, a misplaced sign, or a padded whole number
        if marks == b"\n" * count and len(data) > count:
            return Bulk(_integers(data), has_minus=has_minus)
        mark = marks[:1]
        places = shape.index(b"\n") - shape.index(mark) - 1
        if mark not in b".," or marks != (mark + b"\n") * count or not places:
            return None
        if shape.count(b"0" + mark + b"0" * places + b"\n") == count:
            scaled = _integers(_unpadded(data.translate(None, mark), places))
            return Bulk(divided(scaled, 10**places), mark.decode(), has_minus)
    return None


def divided(numerators: Sequence[int], scale: int) -> list[Exact]:
    """Many quotients, with the whole ones as `int`."""
    divisor = mpq(scale)
    return [n / divisor if n % scale else n // scale for n in numerators]


def _integers(lines: bytes) -> list[int]:
    """The JSON parser is the fastest way from text to many integers."""
    numbers: list[int] = json.loads(b"[%b]" % lines[:-1].replace(b"\n", b","))
    return numbers


def _unpadded(lines: bytes, zeros: int) -> bytes:
    """The lines without up to so many leading zeros each."""
    lines = b"\n" + lines
    for _ in range(zeros):
        shorter = lines.replace(b"\n0", b"\n")
        if b"-" in lines:
            shorter = shorter.replace(b"-0", b"-")
        if len(shorter) == len(lines):
            break
        lines = shorter
    return lines[1:]
