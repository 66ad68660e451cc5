"""Rows that sum up other rows: their labels, and their numbers."""

import re
from collections.abc import Mapping, Sequence

from exactloc.geometry.rationals import Exact, total
from exactloc.readers.tables.cells import plain

_TOTALS = ("total", "totaal", "sum", "gesamt", "итого", "合计", "合計", "합계")
_AVERAGES = ("average", "mean", "median")
_TOTAL = rf"(?:grand |sub-?)?(?:{'|'.join(_TOTALS)})(?:s|e|me|ma)?:?"
_WORD = r"(?<![^\W\d_])(?:sub|grand)?totals?(?![^\W\d_])"

STEMS = (*_TOTALS, *_AVERAGES)
"""Every label of a total or an average contains one of these, in lower case."""


def is_labelled_total(row: Sequence[str]) -> bool:
    """Whether a row's label is nothing but a word for a total or an average."""
    label = next((cell for cell in map(plain, row) if cell[:1].isalpha()), "")
    return bool(re.fullmatch(_TOTAL, label.lower())) or plain(row[0]).lower() in _AVERAGES


def mentions_total(row: Sequence[str]) -> bool:
    """Whether a cell has the word total or subtotal, as in "North Total"."""
    return re.search(_WORD, " ".join(row).lower()) is not None


def ends_with_sums(columns: Mapping[str, Sequence[Exact]]) -> bool:
    """Whether the last value of each column is the sum of two or more above it."""
    if len(columns["x"]) < 3 or not any(values[-1] for values in columns.values()):
        return False
    # No weight is negative, so the first few spare most tables a pass over their columns.
    weights = columns.get("weight")
    if weights and total(weights[: min(100, len(weights) - 1)]) > weights[-1]:
        return False
    return all(total(values) == 2 * values[-1] for values in columns.values())
