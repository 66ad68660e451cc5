"""Signs that a table which can be read may not mean what it seems to. Each gives a warning."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from exactloc.errors import quoted
from exactloc.geometry.rationals import Exact
from exactloc.readers.notes import Notes
from exactloc.readers.tables.cells import Typed, is_missing, looks_numeric, plain
from exactloc.readers.tables.columns import WEIGHT_LIKE, Request, column_label, meaning

SAMPLE = 50
"""The rows that show what an unused column holds."""

_LENGTHS = {
    "mm": "mm|millimet(?:re|er)s?",
    "cm": "cm|centimet(?:re|er)s?",
    "m": "m|met(?:re|er)s?",
    "km": "km|kilomet(?:re|er)s?",
    "in": "in|inch(?:es)?",
    "ft": "ft|feet|foot",
    "yd": "yds?|yards?",
    "mi": "mi|miles?",
    "deg": "°|deg(?:rees?)?",
    "px": "px|pixels?",
}
_NO_WEIGHT = re.compile(
    r"|x|y|z|step|i|no|nr|num|row|node|point|site|zip|alt|altitude|elev|elevation|height"
    r"|(?:unnamed|id).*|.*(?:id|idx|index|key|code|name|label|number)"
)
_WHOLE_OR_GROUPED = re.compile(r"(?: *+(?:[1-9][0-9]{0,2}[.,][0-9]{3}|[0-9]++) *+\n)*+")


def warn_of_units(x: str, y: str, notes: Notes) -> None:
    """Warn if the headers of x and y, or their cells in a row of units, name different lengths."""
    units = []
    for cell in (x, y):
        words = re.findall(r"[a-z°]+", cell[-200:].lower())[-1:]
        units += [u for u, names in _LENGTHS.items() for w in words if re.fullmatch(names, w)]
    if len(set(units)) == 2:
        notes.warn(
            f"x is in {units[0]} and y is in {units[1]}, but the numbers were taken as they stand; "
            "convert them to one unit"
        )


def warn_of_columns(
    request: Request,
    header: Sequence[str],
    roles: Mapping[str, int],
    sample: Callable[[int], Iterable[str]],
    notes: Notes,
) -> None:
    """Warn of mixed units and of overlooked weights. `sample` gives a column's first cells."""
    if "x" in roles:
        warn_of_units(header[roles["x"]], header[roles["y"]], notes)
    if "weight" in roles or "weight" in request.names or request.count:
        return
    unused = [k for k, name in enumerate(header) if k not in roles.values() and name.strip()]
    if len(unused) != 1:
        return
    (k,) = unused
    if _NO_WEIGHT.fullmatch(meaning(header[k])) or WEIGHT_LIKE.search(meaning(header[k])):
        return  # The second kind has had its warning.
    cells = [plain(cell) for cell in sample(k) if not is_missing(cell)]
    is_index = any(cells == [str(n + first) for n in range(len(cells))] for first in (0, 1))
    if not is_index and all(looks_numeric(cell) and cell[0] not in "-(" for cell in cells):
        notes.warn(
            f"every weight is 1, though {column_label(header, k)} may hold weights; "
            f"choose with {notes.options.spell('weight', header[k].strip(), 'none')}"
        )


class Thousands:
    """Watches for weights such as 980 and 1.200, whose mark more likely groups thousands."""

    def __init__(self, notes: Notes) -> None:
        self._notes = notes
        self._is_possible = notes.options.decimal is None
        self._has_whole = False
        self._example: tuple[int, str, str] | None = None

    def see(self, cells: Sequence[str], start: int, place: Callable[[int], str]) -> None:
        """Take the weights from the index `start` on."""
        if not self._is_possible or not cells:
            return
        text = "\n".join(cells) + "\n"
        marks = text.count(".") + text.count(",")
        self._has_whole |= marks < len(cells)
        if marks and not _WHOLE_OR_GROUPED.fullmatch(text):
            self._is_possible = False
        elif marks and self._example is None:
            for k, cell in enumerate(cells):
                if not isinstance(cell, Typed) and ("." in cell or "," in cell):
                    self._example = start + k, place(k), cell.strip()
                    break

    def warn(self, weights: Sequence[Exact]) -> None:
        """Warn if such cells were read as decimals in the end."""
        if not (self._is_possible and self._has_whole and self._example):
            return
        k, place, cell = self._example
        if weights[k] < 1000 and not any(w.startswith(f"{place}:") for w in self._notes.warnings):
            mark, other = ("point", "comma") if "." in cell else ("comma", "point")
            spell = self._notes.options.spell
            self._notes.warn(
                f"{place}: {quoted(cell)} was read with a decimal {mark} "
                f"({spell('decimal', mark)}), but beside whole weights it may be "
                f"{cell[:-4]}{cell[-3:]} ({spell('decimal', other)}, or remove the {mark}s)"
            )
