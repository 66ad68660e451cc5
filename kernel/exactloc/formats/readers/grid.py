"""The rows of a text table or a worksheet: which are data, and which are something else."""

import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from exactloc.errors import InputError, quoted
from exactloc.formats.readers.account import Account, Reading
from exactloc.formats.readers.cells import all_have_digits, looks_numeric, plain
from exactloc.formats.readers.layout import Layout, Row, is_blank, is_comment, is_data, trimmed
from exactloc.formats.readers.numerals import Numerals
from exactloc.formats.readers.points import Points
from exactloc.formats.readers.roles import Request, column_label
from exactloc.geometry.rationals import Exact, total

Batch: TypeAlias = tuple[Sequence[Row], Sequence[int]]
"""Some rows, and the number of each in the file."""

_TOTAL = re.compile(r"(?:grand |sub-?)?totals?:?|sum(?:me)?:?|gesamt:?")
_SUSPECT = ("#", "%", "//", "total", "sum", "gesamt")
_UNIT = re.compile(
    r"-?|\[.*\]|\(.*\)|[kcm]?m|ft|mi|°|deg(?:rees?)?|met(?:re|er)s?|kg|t|s|h|min|units?"
)


class Grid:
    """Screens the rows of a table. `word` is what messages call a row."""

    def __init__(
        self, layout: Layout, request: Request, account: Account, word: str, delimiter: str | None
    ) -> None:
        self._layout, self._account, self._word, self._delimiter = layout, account, word, delimiter
        self._roles = request.assign(layout.header, layout.width, account)
        self._unused = sorted(set(range(layout.width)).difference(self._roles.values()))
        labels = {role: column_label(layout.header, k) for role, k in self._roles.items()}
        self._points = Points(account, labels, lambda number: f"{word} {number}", delimiter)
        self._has_data = self._has_short_rows = False
        self._held_total: tuple[Row, int] | None = None
        if layout.in_comment and self._unused:
            names = quoted(" ".join(layout.header or ()))
            account.warn(f"the comment {names} was taken as the header")

    def read(self, head: Batch, body: Iterable[Batch]) -> Reading:
        """The problem, from the rows that the layout was found in and those from its start on."""
        above = self._layout.start - (self._layout.header is not None)
        for row, number in zip(head[0][:above], head[1], strict=False):
            self._skip_title(row, number)
        for rows, numbers in body:
            columns = self._clean_columns(rows)
            if columns is None:
                pairs = zip(rows, numbers, strict=True)
                kept = [(cells, n) for row, n in pairs if (cells := self._screen(row, n))]
                columns = list(zip(*(cells for cells, _ in kept), strict=True))
                numbers = [number for _, number in kept]
            if numbers:
                self._has_data = True
                self._points.add({role: columns[k] for role, k in self._roles.items()}, numbers)
        if self._held_total is not None:
            self._require_sums(*self._held_total)
        return self._points.reading()

    def _skip_title(self, row: Row, number: int) -> None:
        if is_blank(row) or is_comment(row):
            self._account.skip("comment" if is_comment(row) else "empty")
            return
        at = self._roles["x"], self._roles["y"]
        is_point = self._layout.header and all(k < len(row) and looks_numeric(row[k]) for k in at)
        if is_point and self._account.options.doubtful_rows != "skip":
            raise InputError(
                f"{self._word} {number}: this looks like data, but stands above the header; move "
                f"it, or leave it out with {self._account.options.spell('doubtful_rows', 'skip')}"
            )
        self._account.skip("title")
        if self._layout.header is None and len(trimmed(row)) == self._layout.width:
            self._account.warn(f"{self._word} {number} was taken as a title")

    def _clean_columns(self, rows: Sequence[Row]) -> list[Row] | None:
        """The batch by column, if no row of it needs a closer look."""
        if self._held_total or set(map(len, rows)) != {self._layout.width}:
            return None
        columns: list[Row] = list(zip(*rows, strict=True))
        if not all_have_digits(columns[self._roles["x"]]):
            return None
        if self._layout.header and self._layout.header[0] in columns[0]:
            return None
        text = "\n".join("\n".join(columns[k]) for k in {0, *self._unused}).lower()
        return None if any(word in text for word in _SUSPECT) else columns

    def _screen(self, row: Row, number: int) -> Row | None:
        """A row of data at the table's width, or None for a row that has been accounted for."""
        kind = self._kind(row, number)
        if kind is not None:
            self._account.skip(kind)
            return None
        if self._held_total is not None:
            raise self._doubt(*self._held_total, "a total")
        self._has_data = True
        return row if len(row) == self._layout.width else self._fitted(row, number)

    def _kind(self, row: Row, number: int) -> str | None:
        choice = self._account.options.doubtful_rows
        if is_blank(row):
            return "empty"
        if is_comment(row):
            # An identifier may start with #, as in #12; a comment has a space there.
            if 0 not in self._unused or not self._is_point(row) or row[0].lstrip("#%/")[:1] == " ":
                return "comment"
            if choice is None:
                raise self._doubt(row, number, "a comment")
            return "comment" if choice == "skip" else None
        if self._is_total(row):
            if not self._is_point(row):
                self._account.warn(f"{self._word} {number} was left out as a total")
            elif choice is None:
                if self._held_total is not None:
                    raise self._doubt(*self._held_total, "a total")
                self._held_total = row, number
            return None if choice == "read" and self._is_point(row) else "total"
        if self._is_point(row):
            return None
        if [c.strip() for c in row] == [c.strip() for c in self._layout.header or ()]:
            return "repeated header"
        may_be_units = self._layout.header is not None and not self._has_data
        if (
            may_be_units
            and not is_data(row)
            and all(_UNIT.fullmatch(c.strip().lower()) for c in row)
        ):
            return "unit"
        return None

    def _is_point(self, row: Row) -> bool:
        x, y = self._roles["x"], self._roles["y"]
        return max(x, y) < len(row) and looks_numeric(row[x]) and looks_numeric(row[y])

    def _is_total(self, row: Row) -> bool:
        label = next((cell for cell in map(plain, row) if cell[:1].isalpha()), "")
        return _TOTAL.fullmatch(label.lower()) is not None

    def _require_sums(self, row: Row, number: int) -> None:
        """A last row that is labelled as a total, and is one, needs no option."""
        for role in "xy":
            stated: list[Exact] = []
            scratch = Numerals(Account(self._account.options), None)
            scratch.extend(stated, [row[self._roles[role]]], lambda _: f"{self._word} {number}")
            above = self._points.values[role]
            if len(above) < 2 or stated[0] != total(above):
                raise self._doubt(row, number, "a total")
        self._account.warn(f"{self._word} {number} was left out as a total")

    def _doubt(self, row: Row, number: int, what: str) -> InputError:
        spell = self._account.options.spell
        return InputError(
            f"{self._word} {number}: {self._shown(row)} could be {what} "
            f"({spell('doubtful_rows', 'skip')}) or a point ({spell('doubtful_rows', 'read')})"
        )

    def _fitted(self, row: Row, number: int) -> Row:
        width, length = self._layout.width, len(row)
        if length > width and len(trimmed(row)) <= width:
            return row[:width]
        # Between spaces, or without a header, nothing shows which cell a short row lacks.
        by_position = self._layout.header is not None and self._delimiter != " "
        if length < width and (by_position or self._delimiter is None):
            unnamed = not "".join((self._layout.header or ())[length:]).strip()
            if self._delimiter and not unnamed and not self._has_short_rows:
                self._has_short_rows = True
                self._account.warn(f"{self._word} {number} has only {length} of {width} cells")
            return [*row, *[""] * (width - length)]
        hint = ""
        if length > width and self._delimiter == ",":
            hint = "; a number or a name that holds a comma must be in quotes"
        raise InputError(
            f"{self._word} {number}: expected {width} cells, "
            f"found {length} in {self._shown(row)}{hint}"
        )

    def _shown(self, row: Row) -> str:
        return quoted((self._delimiter or ", ").join(row))
