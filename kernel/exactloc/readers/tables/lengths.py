"""Rows with more or fewer cells than the table has columns."""

import re
from collections.abc import Mapping

from exactloc.errors import InputError
from exactloc.readers.notes import Notes
from exactloc.readers.tables.cells import looks_numeric
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.header import Layout, Row, shown, skip_option, trimmed
from exactloc.readers.tables.headings import ASIDE

_SPLIT_NUMBER = re.compile(r"-?[1-9][0-9]{0,2},[0-9]{3}(?:\.[0-9]*)?")


class Lengths:
    """Refuses a row whose cells may have slipped into the wrong columns."""

    def __init__(
        self,
        layout: Layout,
        request: Request,
        roles: Mapping[str, int],
        notes: Notes,
        word: str,
        delimiter: str | None,
        first: int,
    ) -> None:
        self._first = first  # the number of the header, or else of the first data
        self._width, self._has_header = layout.width, layout.header is not None
        self._request, self._notes, self._word, self._delimiter = request, notes, word, delimiter
        self._used = {k for role, k in roles.items() if role not in ASIDE}
        self.seen: set[int] = set()
        self._is_ragged = False

    def aligned(self, row: Row) -> Row:
        """The row with the cells that the options count from its end at the end of the table."""
        tail = self._request.from_end
        if not tail or len(row := trimmed(row) or row) <= tail:
            return row
        room = self._width - tail
        return [*row[:-tail][:room], *[""] * (self._width - len(row)), *row[-tail:]]

    def require_fit(self, row: Row, number: int) -> None:
        """Accept the next row of data, perhaps with a warning, or raise."""
        width, length = self._width, len(row)
        is_first_short = length < width <= min(self.seen, default=width)
        self.seen.add(length)
        if self._delimiter is None and (self._has_header or length <= width):
            return  # A worksheet's cells cannot slip.
        if self._request.is_stated and self._notes.options.header is not None:
            return  # The options state the whole layout.
        place = f"{self._word} {number}"
        if length < width:
            self._require_no_joined_cells(row, place)
            # Between spaces, or without a header, nothing shows which cell is the missing one.
            fits = self._has_header and self._delimiter != " "
            if fits and is_first_short:
                self._notes.warn(f"{place} has only {length} of {width} cells")
        else:
            fits = length == width or len(trimmed(row)) <= width
        # An unquoted 1,200 pushes a last, empty cell out of the row, which then seems to fit.
        ends_unused = self._delimiter == "," and width - 1 not in self._used
        if fits and ends_unused and len(self.seen) > 1 and max(self.seen) > width:
            raise self._misfit(row, place, min(self.seen - {length}))
        if fits:
            return
        if not self._request.is_stated or self._may_have_slipped(row):
            raise self._misfit(row, place, width)
        if not self._is_ragged:
            self._is_ragged = True
            self._notes.warn(
                f"{place} has {length} cells in place of {width}; such rows were read from the left"
            )

    def _may_have_slipped(self, row: Row) -> bool:
        last = max(self._used)
        if len(row) <= last:
            return True
        if self._delimiter == "," and len(row) > self._width:
            pairs = (",".join(row[k : k + 2]) for k in range(last + 1))
            if any(map(_SPLIT_NUMBER.fullmatch, pairs)):
                return True
        # A name such as Gate 1 adds a cell, which goes unnoticed if numbers follow.
        has_text = not all(looks_numeric(row[k]) for k in range(last) if k not in self._used)
        return has_text and (len(row) < self._width or looks_numeric(row[last + 1]))

    def _require_no_joined_cells(self, row: Row, place: str) -> None:
        """Two ditto marks side by side make one cell of two."""
        mark, options = self._delimiter or " ", self._notes.options
        if options.quote is None and mark != " " and mark.join(row).count(mark) + 1 == self._width:
            raise InputError(
                f"{place}: quotation marks join cells in {shown(row, mark)}; if they are ordinary "
                f"text, give {options.spell('quote', 'none')}, or else fill in the row"
            )

    def _misfit(self, row: Row, place: str, expected: int) -> InputError:
        spell, is_long = self._notes.options.spell, max(self.seen) > self._width
        hint = ""
        if self._delimiter == "," and is_long:
            hint = "; a number or a name that holds a comma must be in quotes"
        header = spell("header", "yes" if self._has_header else "no")
        if self._first > 1:
            header = f"{skip_option(self._first - 1, self._notes.options)} with {header}"
        if len(row) > max(self._used):
            hint += f"; to read ragged rows, give {header}"
            if not self._request.is_stated:
                hint += f" and {spell('columns')}"
            if self._delimiter == " " and not all(map(looks_numeric, row)):
                hint += f", where {spell('columns', 'x=-2,y=-1')} counts from the end"
        elif sum(map(looks_numeric, row)) < 2:
            hint += f"; leave such rows out with {spell('incomplete_rows', 'skip')}"
        return InputError(
            f"{place}: expected {expected} cells, "
            f"found {len(row)} in {shown(row, self._delimiter)}{hint}"
        )
