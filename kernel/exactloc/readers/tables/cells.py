"""A table's cells, which are all text: what they look like, and how values become cells."""

import numbers
import re
from collections.abc import Sequence
from decimal import Decimal

from exactloc.geometry.rationals import exact, fraction_text


class Typed(str):
    """A value that its source stored as a number, so its point is surely a decimal point."""

    __slots__ = ()


_ASCII = str.maketrans(
    "０１２３４５６７８９．，＋／：－−–\u2010\u2011\u00a0\u2007\u2009\u202f’",
    "0123456789.,+/:-----    '",
    "\u200b\u200e\u200f\u2060\ufeff",
)
_NUMERIC = re.compile(r"\(?[+-]?[.,]?[0-9]++(?:[.,' /][0-9]++)*+\.?(?:[eE][+-]?[0-9]++)?[-)]?")
_MISSING = re.compile(r"|-{1,2}|\?|\.|na|n/a|#n/a|#[a-z/0]+[!?]|<na>|nan|nat|null|none")
_GEOMETRY = (
    r"(?i)\s*(?:srid=[0-9]+;\s*)?(?:(?:multi)?(?:point|linestring|polygon)|geometrycollection)"
    r"\s*[zm]{0,2}\s*(?:\(+\s*(?:[-+.0-9]++\S*\s+[-+.0-9]|point)|empty\s*$)"
)
_DATE = r"(?:[0-9]{4}|[0-9]{1,2})([-./])[0-9]{1,2}\1[0-9]"
_NO_DIGIT = re.compile(r"\n[^0-9\n]*+\n")


def plain(cell: str) -> str:
    """A cell without padding, and with ASCII for typographic digits, signs and spaces."""
    return (cell if cell.isascii() else cell.translate(_ASCII)).strip()


def looks_numeric(cell: str) -> bool:
    """Whether a cell is meant as a number, under whichever decimal mark."""
    return _NUMERIC.fullmatch(plain(cell)) is not None


def looks_geometric(cell: str) -> bool:
    """Whether a cell is meant as well-known text (WKT), such as POINT (3 4)."""
    return len(cell) > 8 and re.match(_GEOMETRY, cell) is not None  # POINT(0 0 is the least.


def looks_dated(cell: str) -> bool:
    """Whether a cell starts as a date in digits does."""
    return re.match(_DATE, plain(cell)) is not None


def is_counter(cells: Sequence[str]) -> bool:
    """Whether a column counts its rows, from 0 or from 1."""
    texts = [cell.strip() for cell in cells]
    return any(texts == [*map(str, range(first, first + len(texts)))] for first in (0, 1))


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or says that it has no value."""
    return _MISSING.fullmatch(plain(cell).lower()) is not None


def all_have_digits(cells: Sequence[str]) -> bool:
    """A quick test that spares a clean column a look at each cell."""
    return _NO_DIGIT.search("\n" + "\n".join(cells) + "\n") is None


def cell_of(value: object) -> str:
    """The cell for a value from a workbook, a DataFrame or JSON."""
    if isinstance(value, str):
        return str(value)
    if value is None:
        return ""
    if isinstance(value, float):
        return Typed(float.__repr__(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Typed(fraction_text(exact(value)))
    if isinstance(value, numbers.Real | Decimal):
        return Typed(value)
    if isinstance(value, list | dict):
        return f"a {type(value).__name__}"
    return str(value)
