"""Formulas whose stored value may be a placeholder.

A library that writes a formula without calculating it stores 0, and a spreadsheet program may keep
that 0 when it saves the file again. No mark of this survives, so the values themselves are judged.
"""

from collections.abc import Iterable, Iterator, Mapping

from exactloc.errors import InputError, quoted
from exactloc.readers.notes import Notes
from exactloc.readers.tables.cells import Typed
from exactloc.readers.tables.header import Row
from exactloc.readers.tables.headings import ASIDE, column_label
from exactloc.readers.tables.numerals import RECALCULATE


class Formula(Typed):
    """The number that is stored with the formula `text`."""

    text: str

    @staticmethod
    def of(text: str, value: str) -> "Formula":
        """The cell for a formula and its stored number."""
        cell = Formula(value)
        cell.text = text
        return cell


class Placeholders:
    """Watches the columns that have a role. `is_stale` says that the workbook is uncalculated."""

    def __init__(
        self, header: Row | None, roles: Mapping[str, int], is_stale: bool, notes: Notes
    ) -> None:
        self._header, self._is_stale, self._notes = header, is_stale, notes
        self._used = sorted(k for role, k in roles.items() if role not in ASIDE)
        self._x = roles.get("x", roles.get("geometry", 0))
        self._zeros: dict[int, tuple[int, Formula]] = {}  # the first of each column, with its row
        self._count = 0
        self._calculated: set[int] = set()  # the columns in which some formula has another value

    def watch(self, rows: Iterable[Row], start: int) -> Iterator[Row]:
        """The rows after the first `start`, which are judged once the last has passed."""
        for number, row in enumerate(rows, start + 1):
            is_point = self._x < len(row) and row[self._x] != ""
            for k, cell in enumerate(row):
                if not isinstance(cell, Formula):
                    continue
                if cell not in ("0", "0.0"):
                    self._calculated.add(k)
                elif is_point and k in self._used:
                    self._zeros.setdefault(k, (number, cell))
                    self._count += 1
            yield row
        if self._notes.options.doubtful_rows != "read":
            self._judge()

    def _judge(self) -> None:
        doubtful = [k for k in self._zeros if self._is_stale or k not in self._calculated]
        if not doubtful:
            return
        number, cell = self._zeros[doubtful[0]]
        place = f"row {number}, {column_label(self._header, doubtful[0])}"
        cure = (
            f"{RECALCULATE}, or if 0 is right, give "
            f"{self._notes.options.spell('doubtful_rows', 'read')}"
        )
        if self._is_stale or (self._count > 1 and not self._calculated):
            raise InputError(
                f"{place}: the formula {quoted(cell.text)} has no stored value but 0, "
                f"which seems to be a placeholder; {cure}"
            )
        self._notes.warn(
            f"{place}: no formula in this column stores another value than 0, "
            f"which may be a placeholder; {cure}"
        )
