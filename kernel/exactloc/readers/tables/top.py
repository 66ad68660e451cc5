"""Accounting for the rows at the top of a table, which may be data or something else."""

import re
from collections.abc import Mapping, Sequence

from exactloc.errors import InputError
from exactloc.readers.notes import Notes
from exactloc.readers.tables.cells import is_counter, looks_numeric
from exactloc.readers.tables.header import (
    Batch,
    Layout,
    Row,
    is_blank,
    is_comment,
    is_data,
    is_pandas_header,
    shown,
    skip_option,
    trimmed,
)
from exactloc.readers.tables.headings import meaning


class Top:
    """The rows that a layout was found in. `word` is what messages call a row."""

    def __init__(
        self, head: Batch, layout: Layout, notes: Notes, word: str, delimiter: str | None
    ) -> None:
        (self._rows, self._numbers), self._layout = head, layout
        self._notes, self._word, self._delimiter = notes, word, delimiter
        self._spell = notes.options.spell
        self._data = [row for row in self._rows[layout.start :] if is_data(row)]

    def account(self, roles: Mapping[str, int], by_position: bool) -> None:
        """Count the rows above the header or the data, and question those that may be points."""
        layout, options = self._layout, self._notes.options
        at = [roles[role] for role in "xy" if role in roles]
        for k in range(layout.start - (layout.header is not None)):
            if k == layout.count_row:
                self._notes.skip("count")
            else:
                self._skip_title(k, at)
        if layout.may_be_numbered and options.doubtful_rows is None:
            self._notes.warn(
                f"{self._quote(layout.start)} was read as a point; if it only numbers the columns, "
                f"leave it out with {self._spell('doubtful_rows', 'skip')}"
            )
        if by_position and options.header is None and self._may_be_faulty_row(at):
            self._notes.warn(f"{self._quote(layout.start - 1)} was taken as the header")
        if layout.header is None and options.header is None and len(self._data) > 2:
            self._require_full_first_row(max(roles.values()))

    def question_count(self, count: int) -> None:
        """Compare the first row with the number of rows that were taken as data."""
        layout, options = self._layout, self._notes.options
        if (k := layout.count_row) is not None:
            if not _states(self._rows[k], count):
                raise InputError(
                    f"{self._quote(k)} is too short for a point, and does not count the "
                    f"{count:,} rows below it; correct it, or leave it out with {self._skip(k)}"
                )
            self._notes.warn(f"{self._quote(k)} was left out as the count of the rows")
        elif layout.header is None and options.header is None and len(self._data) > 2:
            first, rest = self._rows[layout.start], self._data[1:]
            is_open = options.doubtful_rows != "read" and not options.skip_lines
            is_odd = _states(first, count - 1) and _stands_out(first, rest)
            is_usual = self._delimiter in (" ", "\t") and _is_usual_count(first, rest, count - 1)
            if is_open and (is_odd or is_usual):
                self._notes.warn(
                    f"{self._quote(layout.start)} was read as a point, but it may count the "
                    f"{count - 1:,} rows below it; leave it out with {self._skip(layout.start)}, "
                    f"or confirm it with {self._spell('header', 'no')}"
                )

    def _may_be_faulty_row(self, at: Sequence[int]) -> bool:
        """Whether a header does not name x and y, and repeats a word or follows another header."""
        header, k = self._layout.header, self._layout.start - 2
        if header is None or not at or {meaning(header[j]) for j in at} == {"x", "y"}:
            return False
        above = self._rows[k] if k >= 0 and self._delimiter != " " else ()
        is_second = len(trimmed(above)) >= len(header) and not is_comment(above)
        return header[at[0]] == header[at[1]] or (is_second and not is_blank(above))

    def _require_full_first_row(self, last: int) -> None:
        k = self._layout.start
        length, others = len(self._rows[k]), min(map(len, self._data[1:]))
        if length < others and self._delimiter and len(trimmed(self._data[1])) > length:
            as_point = f", or read it as a point with {self._spell('header', 'no')}"
            raise InputError(
                f"{self._quote(k)} has {length} cells, but the rows below it have {others} or "
                f"more; leave it out with {self._skip(k)}{as_point * (last < length)}"
            )

    def _skip_title(self, k: int, at: Sequence[int]) -> None:
        row, header, notes = self._rows[k], self._layout.header, self._notes
        if is_blank(row) or is_comment(row):
            notes.skip("comment" if is_comment(row) else "empty")
            return
        is_settled = notes.options.doubtful_rows == "skip"
        cure = f"leave it out with {self._spell('doubtful_rows', 'skip')}"
        is_point = header and at and all(j < len(row) and looks_numeric(row[j]) for j in at)
        if is_point and not is_settled:
            raise InputError(
                f"{self._word} {self._numbers[k]}: this looks like data, but stands above the "
                f"header; move it, or {cure}"
            )
        # A point that was written with another delimiter is a single cell.
        words = re.findall(r"[^\s,;|]+", " ".join(row).partition("#")[0])
        numbers = 0 if header else sum(map(looks_numeric, words))
        if numbers == len(words) > 1 and not is_settled and not is_pandas_header(row):
            raise InputError(
                f"{self._quote(k)} looks like a point, but is not split as the rows below it are; "
                f"correct it, or {cure}"
            )
        notes.skip("title")
        if header is None and (len(row) >= self._layout.width or numbers > 1):
            notes.warn(f"{self._word} {self._numbers[k]} was taken as a title")

    def _quote(self, k: int) -> str:
        return f"{self._word} {self._numbers[k]}: {shown(self._rows[k], self._delimiter)}"

    def _skip(self, k: int) -> str:
        return skip_option(self._numbers[k], self._notes.options)


def _states(row: Row, count: int) -> bool:
    """Whether a row has the count. In a longer table it may be one less, without the depot."""
    counts = {str(count), str(count - (count > 10))}
    return count > 1 and not counts.isdisjoint(map(str.strip, row))


def _is_usual_count(first: Row, rest: Sequence[Row], count: int) -> bool:
    """Whether a row is as instance files start: the count, then other sizes, such as "n p".

    Nothing tells such a line from a point, unless it fits the order of the first column.
    """
    if count < 3 or first[0] != str(count) or not all(c.isdecimal() for c in trimmed(first)):
        return False
    column = [(len(row[0]), row[0]) for row in (first, *rest)]
    return column not in (sorted(column), sorted(column, reverse=True))


def _stands_out(first: Row, rest: Sequence[Row]) -> bool:
    """Whether a row of numbers differs from all below it in some column."""
    if not all(map(looks_numeric, trimmed(first))):
        return False
    ids = [row[0] for row in rest]
    if len(ids) > 2 and is_counter(ids) and not is_counter([first[0], *ids]):
        return True
    for cell, column in zip(map(str.strip, first), zip(*rest, strict=False), strict=False):
        if not cell.isdecimal():
            continue
        if not any(other.strip().removeprefix("-").isdecimal() for other in column):
            return True
        # Among a few rows, any one is likely to be the least or the greatest.
        whole = [other.strip().partition(".")[0] for other in (cell, *column)]
        if len(column) >= 10 and all(text.isdecimal() and len(text) < 20 for text in whole):
            value, *others = map(int, whole)
            if not min(others) <= 2 * value <= 4 * max(others) and not is_counter(whole):
                return True
    return False
