"""The order and the names of a table's steps."""

import re
from collections.abc import Callable, Sequence

from exactloc.errors import InputError
from exactloc.geometry.rationals import Exact, decimal_text, fraction_text
from exactloc.readers.notes import Notes
from exactloc.readers.tables.cells import Typed, looks_numeric, plain
from exactloc.readers.tables.numerals import Numerals
from exactloc.readers.tables.rival_orders import of_moments, of_numbers, question, with_separators

_YEAR, _MONTH = "(?:19|20)[0-9]{2}", "(?:0?[1-9]|1[0-2])"
_MONTHS = f"{_YEAR}/{_MONTH}|{_MONTH}/{_YEAR}"


def ordered_steps(
    cells: Sequence[str],
    column: str,
    place: Callable[[int], str],
    numerals: Numerals,
    notes: Notes,
) -> tuple[list[int], list[str]]:
    """The step number of each distinct cell, and the name of each step. Settles `numerals`."""
    order = notes.options.step_order
    texts = [plain(cell) for cell in cells]
    keys: list[Exact] = []
    if order == "file":
        numerals.settle()
        first: dict[str, int] = {}
        return [first.setdefault(text, len(first)) for text in texts], list(first)
    if order is None and notes.options.date_order is not None:
        dated = with_separators(texts, notes.options.date_order)
        if dated != texts:
            cells = texts = dated
    if order == "numeric" or _are_numbers(cells, texts):
        try:
            numerals.extend(keys, cells, place)
        except InputError as error:
            cure = notes.options.spell("step_order", "file")
            raise InputError(f"{error}; {cure} takes the steps as they first appear") from None
        numerals.settle()
        # A stored number such as 0.5 may come as 1/2, which its author did not write.
        if order is None and not any(isinstance(cell, Typed) and "/" in cell for cell in cells):
            ours = f"numbers ({notes.options.spell('step_order', 'numeric')})"
            question(of_numbers(texts, keys, column, notes), texts, keys, ours, place, notes)
        names = [f"step {_number_name(key)}" for key in keys]
    else:
        from exactloc.readers.tables.dates import moments

        numerals.settle()
        keys, names = moments(texts, place, notes)
        question(of_moments(texts, keys, names), texts, keys, None, place, notes)
    name_of = dict(zip(reversed(keys), reversed(names), strict=True))
    rank_of = {key: rank for rank, key in enumerate(sorted(name_of))}
    return [rank_of[key] for key in keys], [name_of[key] for key in rank_of]


def _are_numbers(cells: Sequence[str], texts: list[str]) -> bool:
    if isinstance(cells[0], Typed):
        return True
    if not looks_numeric(texts[0]) or all(map(re.compile(_MONTHS).fullmatch, texts)):
        return False
    return not re.fullmatch(r"[0-9]+([./])[0-9]{1,2}\1[0-9]+", texts[0])


def _number_name(value: Exact) -> str:
    if value.denominator == 1 or 10**20 % value.denominator or abs(value) > 10**20:
        return fraction_text(value)
    return decimal_text(value, 41)
