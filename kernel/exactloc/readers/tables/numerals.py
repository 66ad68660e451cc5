"""Columns of numbers, with the decimal mark that the table as a whole shows."""

import re
from array import array
from collections.abc import Callable, Sequence

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, compact, parse, parse_decimals
from exactloc.readers.notes import Notes
from exactloc.readers.tables.bulk import Bulk
from exactloc.readers.tables.cells import Typed, looks_numeric, plain

RECALCULATE = (
    "open the file in a spreadsheet program, recalculate all formulas (Ctrl+Alt+F9 in Excel, "
    "Ctrl+Shift+F9 in LibreOffice) and save it"
)
"""Saving alone keeps a placeholder."""

_NAMES = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}

_INTEGERS = r"(?:-?[0-9]{1,600}+\n)*+"
_DECIMALS = r"(?:-?[0-9]{1,300}+(?:[%s][0-9]{1,300}+)?(?:[eE][+-]?[0-9]{1,2})?\n)*+"
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_ALL_EITHER_WAY = r"(?:-?[1-9][0-9]{0,2}+[.,][0-9]{3}(?: |$))*+"
_GROUPED = re.compile(
    r"([+-]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*+)(?:(?!\2)([.,])([0-9]*))?"
)
_ACCOUNTING = r"\(([0-9.,][^()]*)\)|([0-9.,][^-]*)-"


class Numerals:
    """Reads the numbers of one table.

    A cell such as 1,234 is read as a decimal for the time being. `settle` confirms that,
    multiplies it by 1,000, or refuses, once every other cell has been seen.
    """

    def __init__(self, notes: Notes, delimiter: str | None) -> None:
        self._notes = notes
        self._delimiter = delimiter
        self._proof: dict[str, str] = {}  # decimal mark → the first cell that shows it
        self._has_groups = False
        self._first_open: dict[str, tuple[str, str]] = {}
        self._open: list[tuple[str, list[Exact], Sequence[int]]] = []

    def extend(
        self,
        values: list[Exact],
        cells: Sequence[str],
        place: Callable[[int], str],
        bulk: Bulk | None = None,
    ) -> None:
        """Append the cells' numbers to `values`. `place` describes the cell at an index."""
        if bulk and (not bulk.mark or bulk.mark in self._proof):
            values += bulk.values
        elif (
            bulk
            and set(map(type, cells)) == {str}
            and re.fullmatch(_ALL_EITHER_WAY, " ".join(cells))
        ):
            self._first_open.setdefault(bulk.mark, (place(0), cells[0]))
            self._open.append((bulk.mark, values, range(len(values), len(values) + len(cells))))
            values += bulk.values
        else:
            self._extend(values, cells, place)

    def _extend(
        self, values: list[Exact], cells: Sequence[str], place: Callable[[int], str]
    ) -> None:
        text = "\n".join(cells) + "\n"
        one_line_each = text.count("\n") == len(cells)
        if one_line_each and re.fullmatch(_INTEGERS, text):
            values.extend(map(int, cells))
            return
        start = len(values)
        unsettled = {mark: array("q") for mark in _NAMES}
        mark = "," if "," in text else "."
        clean = one_line_each and re.fullmatch(_DECIMALS % mark, text) is not None
        for k, cell in enumerate(cells):
            if clean and mark in self._proof:  # The rest has nothing to add.
                rest = text.replace(",", ".").split()[k:]
                try:
                    has_exponents = "e" in text or "E" in text
                    values.extend(map(parse, rest) if has_exponents else parse_decimals(rest))
                except InputError as error:
                    raise error.at(place(len(values) - start)) from None
                break
            try:
                if isinstance(cell, Typed):
                    values.append(parse(cell))
                    continue
                spelling = self._signed(plain(cell))
                if either := _EITHER_WAY.fullmatch(spelling):
                    unsettled[either[1]].append(start + k)
                    if either[1] not in self._first_open:
                        self._first_open[either[1]] = place(k), spelling
                    values.append(parse(spelling.replace(",", ".")))
                    continue
                value, shown = self._certain(spelling)
                values.append(value)
                if shown is not None and shown not in self._proof:
                    self._prove(shown, f"{quoted(cell)} at {place(k)}", cell)
            except InputError as error:
                raise error.at(place(k)) from None
        self._open += [(mark, values, indices) for mark, indices in unsettled.items() if indices]

    def _signed(self, spelling: str) -> str:
        if spelling.endswith((")", "-")) and (match := re.fullmatch(_ACCOUNTING, spelling)):
            self._notes.warn("numbers written as (2) or 2- were read as negative")
            return "-" + (match[1] or match[2])
        return spelling

    def _certain(self, spelling: str) -> tuple[Exact, str | None]:
        """The value of a cell that has only one, and the decimal mark that it implies."""
        if grouped := _GROUPED.fullmatch(spelling):
            whole, separator, mark, decimals = grouped.groups("")
            self._has_groups |= separator in _OTHER
            value = parse(f"{whole.replace(separator, '')}.{decimals}")
            return value, mark or _OTHER.get(separator)
        if spelling.count(",") == 1 and "." not in spelling and looks_numeric(spelling):
            return parse(spelling.replace(",", ".")), ","
        if spelling.startswith("="):
            raise InputError(f"the formula {quoted(spelling)} has no stored value; {RECALCULATE}")
        return parse(spelling), "." if "." in spelling else None

    def _prove(self, mark: str, where: str, cell: str) -> None:
        options = self._notes.options
        claim = f"{quoted(cell)} is written for a decimal {_NAMES[mark]}"
        if options.decimal not in (None, _NAMES[mark]):
            raise InputError(f"{claim}, against {options.spell('decimal', options.decimal or '')}")
        if other := self._proof.get(_OTHER[mark]):
            raise InputError(f"{claim}, unlike {other}; use one mark throughout")
        self._proof[mark] = where

    def settle(self) -> None:
        """Decide the cells that could be read either way, or raise."""
        grouping = [mark for mark in self._first_open if not self._is_decimal(mark)]
        for mark, values, indices in self._open:
            if mark in grouping:
                for k in indices:
                    values[k] = compact(values[k] * 1000)
        if "," in self._proof or "." in grouping or "," in self._first_open.keys() - grouping:
            self._notes.note("decimal", "comma", "decimal comma")

    def _is_decimal(self, mark: str) -> bool:
        options = self._notes.options
        if options.decimal is not None:
            return options.decimal == _NAMES[mark]
        if mark in self._proof:
            return True
        if self._has_groups:
            return False
        place, cell = self._first_open[mark]
        doubt = (
            f"{place}: {quoted(cell)} could have a decimal {_NAMES[mark]} "
            f"({options.spell('decimal', _NAMES[mark])}) or be {cell.replace(mark, '')} "
            f"({options.spell('decimal', _NAMES[_OTHER[mark]])})"
        )
        # Spreadsheets write semicolons where the point groups thousands, and tabs anywhere.
        if mark == "," or self._proof or self._delimiter == ";":
            raise InputError(doubt)
        if self._delimiter == "\t":
            self._notes.warn(f"{doubt}; it was read as a decimal")
        return True
