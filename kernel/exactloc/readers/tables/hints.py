"""Signs that a table which can be read may not mean what it seems to. Each gives a warning."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from exactloc.errors import quoted
from exactloc.geometry.rationals import Exact
from exactloc.readers.notes import Notes
from exactloc.readers.tables.cells import (
    Typed,
    is_counter,
    is_missing,
    looks_dated,
    looks_numeric,
    plain,
)
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.headings import LENGTHS, column_label, column_word, key_of, meaning
from exactloc.readers.tables.recognition import Sample

SAMPLE = 50
"""The rows that show what an unused column holds."""

_WEIGHT_LIKE = r"^pop|population|weight|demand|^(?:count|quantity|qty|mass|volume)$"
_NO_WEIGHT = (
    r"|x|y|z|step|i|no|nr|row|node|point|site|zip|alt|altitude|elev|elevation|height"
    r"|unnamed.*|(?:long|lat)itud.*|.*(?:(?<!pa)id|idx|index|key|code|name|label)"
)
_NUMBERING = r"(?i)id[\W_].*|.*[\W_](?:no|nr|number)\.?"
_WHOLE_OR_GROUPED = r"(?: *+(?:[1-9][0-9]{0,2}[.,][0-9]{3}|[0-9]++) *+\n)*+"


def warn_of_units(x: str, y: str, notes: Notes) -> None:
    """Warn if the headers of x and y, or their cells in a row of units, name different lengths."""
    units = []
    for cell in (x, y):
        words = re.findall(r"[a-z°]+", cell[-200:].lower())[-1:]
        units += [u for u, names in LENGTHS.items() for w in words if re.fullmatch(names, w)]
    if len(set(units)) == 2:
        notes.warn(
            f"x is in {units[0]} and y is in {units[1]}, but the numbers were taken as they stand; "
            "convert them to one unit"
        )


def warn_of_columns(
    request: Request, header: Sequence[str], roles: Mapping[str, int], sample: Sample, notes: Notes
) -> None:
    """Warn of mixed units, of a counter as a coordinate, and of overlooked weights."""
    if "x" in roles:
        warn_of_units(header[roles["x"]], header[roles["y"]], notes)
    if request.count:
        return
    unused = [k for k in range(len(header)) if k not in roles.values()]
    if "x" in roles and "x" not in request.names:
        _warn_of_counter(header, roles, unused, sample, notes)
    if "weight" not in roles and "weight" not in request.names:
        _warn_of_weights(header, unused, sample, notes)


def warn_of_cycle(step: str, cycle: str, cells: Iterable[str], notes: Notes) -> None:
    """Warn that times of several days, or weeks of several years, are ordered as if of one."""
    spell = notes.options.spell
    cure = "join the two in one column, as in 2026-03 or 2026-W11"
    if any(map(looks_dated, cells)):
        cure = f"give {spell('columns', 'date=NAME,time=NAME')}"
    notes.warn(
        f"the steps come from {step} alone, though {cycle} changes too; if both count, {cure}, "
        f"and if not, give {spell('columns', 'step=NAME')}"
    )


def _warn_of_counter(
    header: Sequence[str], roles: Mapping[str, int], unused: list[int], sample: Sample, notes: Notes
) -> None:
    """R names a column of row numbers X, and keeps it when the table is written again."""
    x, y = roles["x"], roles["y"]
    cells = list(sample(x))
    if header[x].strip() != "X" or len(cells) < 2 or not is_counter(cells):
        return
    others = [k for k in unused if header[k].strip() and _measures(sample(k))]
    if others and (x == 0 or not header[0].strip() or header[y].islower()):
        choice = f"x={column_word(header, others[0])},y={column_word(header, y)}"
        notes.warn(
            f"{column_label(header, x)} was taken as x, but it counts the rows; name x and y, "
            f"as in {notes.options.spell('columns', choice)}"
        )


def _warn_of_weights(
    header: Sequence[str], unused: list[int], sample: Sample, notes: Notes
) -> None:
    keys = {k: key_of(header[k]) for k in unused}
    box = ("w", "h") if {"w", "h"} <= {*keys.values()} else ()
    found = [k for k in unused if re.search(_WEIGHT_LIKE, keys[k])] or [
        k
        for k in unused
        if keys[k] not in box
        and not re.fullmatch(_NO_WEIGHT, meaning(header[k]))
        and not re.fullmatch(_NUMBERING, header[k][:200].strip())
        and (cells := _measures(sample(k)))
        and not any(cell[0] in "-(" for cell in cells)
    ]
    if found:
        words = (column_word(header, k) for k in found[:3])
        notes.warn(
            f"every weight is 1, though {column_label(header, found[0])} may hold weights; "
            f"choose with {notes.options.spell('weight', *words, 'none')}"
        )


def _measures(column: Iterable[str]) -> list[str]:
    """A column's values, if they are numbers that do not just count the rows."""
    cells = [plain(cell) for cell in column if not is_missing(cell)]
    are_numbers = all(looks_numeric(cell) and not looks_dated(cell) for cell in cells)
    return cells if are_numbers and not is_counter(cells) else []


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
        if marks and not re.fullmatch(_WHOLE_OR_GROUPED, text):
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
