"""The rows of a text table or a worksheet: which are data, and which are something else."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, total
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.tables.block import Block
from exactloc.readers.tables.cells import (
    all_have_digits,
    is_missing,
    looks_geometric,
    looks_numeric,
)
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.header import (
    Batch,
    Layout,
    Row,
    comment_headers,
    is_blank,
    is_comment,
    is_data,
    shown,
    trimmed,
)
from exactloc.readers.tables.headings import ASIDE, column_label, meaning
from exactloc.readers.tables.hints import warn_of_columns, warn_of_units
from exactloc.readers.tables.lengths import Lengths
from exactloc.readers.tables.numerals import Numerals
from exactloc.readers.tables.points import Points
from exactloc.readers.tables.top import Top
from exactloc.readers.tables.totals import STEMS, is_labelled_total, mentions_total

_SUSPECT = ("#", "%", "//", *STEMS)
_UNIT = r"-?|\[.*\]|\(.*\)|[kcm]?m|ft|mi|°|deg(?:rees?)?|met(?:re|er)s?|kg|t|s|h|min|units?"


class Grid:
    """Screens the rows of a table. `head` has those that the layout was found in.

    `word` is what messages call a row.
    """

    def __init__(
        self,
        head: Batch,
        layout: Layout,
        request: Request,
        notes: Notes,
        word: str,
        delimiter: str | None,
    ) -> None:
        self._layout, self._notes, self._word, self._delimiter = layout, notes, word, delimiter
        first = [row for row in head[0][layout.start :] if is_data(row)]
        roles = request.assign(layout.header, layout.width, notes, sample=partial(_column, first))
        self.roles = roles
        self._values = {k for role, k in roles.items() if role not in ASIDE}
        # The columns of the coordinates, and what shows that they hold a point.
        self._at = [roles.get(role, roles.get("geometry", 0)) for role in "xy"]
        self._is_value = looks_geometric if "geometry" in roles else looks_numeric
        labels = {role: column_label(layout.header, k) for role, k in roles.items()}
        self._points = Points(notes, labels, lambda number: f"{word} {number}", delimiter)
        top = head[1][layout.start - (layout.header is not None)]
        self._lengths = Lengths(layout, request, roles, notes, word, delimiter, top)
        self._is_aligned = not request.from_end
        self._held_total: tuple[Row, int] | None = None
        self._totals: list[int] = []  # the rows that were left out as such
        measured = (roles.get(role) for role in ("x", "y", "geometry", "weight"))
        self._label_columns = {0, *set(range(layout.width)).difference(measured)}
        if layout.in_comment and len(self._values) < layout.width:
            names = quoted(" ".join(layout.header or ()))
            notes.warn(f"the comment {names} was taken as the header")
        self._top = Top(head, layout, notes, word, delimiter)
        self._top.account(roles, bool(request.count))
        if layout.header is not None:
            points = list(filter(self._is_point, first))
            warn_of_columns(request, layout.header, roles, partial(_column, points), notes)

    def read(self, body: Iterable[Batch]) -> Reading:
        """The problem, from the rows from the layout's start on."""
        count = 0
        for written, numbers in body:
            rows = written if self._is_aligned else list(map(self._lengths.aligned, written))
            columns = self._clean_columns(rows)
            if columns is None:
                kept = [pair for pair in zip(rows, numbers, strict=True) if self._keeps(*pair)]
                numbers = [number for _, number in kept]
                cells = [self._emptied(row) for row, _ in kept]
                columns = {
                    role: [row[k] if k < len(row) else "" for row in cells]
                    for role, k in self.roles.items()
                }
            else:
                self._lengths.require_fit(rows[0], numbers[0])
            if numbers:
                self._points.add(columns, numbers)
            count += len(numbers)
        self._top.question_count(count)
        if self._held_total is not None:
            self._require_sums(*self._held_total)
        if len(self._totals) == 1:
            self._notes.warn(f"{self._word} {self._totals[0]} was left out as a total")
        elif self._totals:
            self._notes.warn(
                f"{len(self._totals):,} rows were left out as totals, "
                f"starting with {self._word} {self._totals[0]}"
            )
        has_total = max(self._totals, default=0) > self._points.last_row
        return self._points.reading(may_end_in_total=not has_total)

    def _clean_columns(self, rows: Sequence[Row]) -> dict[str, Row] | None:
        """The batch by role, if no row of it needs a closer look."""
        column: Callable[[int], Row]
        if self._held_total:
            return None
        if isinstance(rows, Block):
            column = rows.column
        elif set(map(len, rows)) == {self._layout.width}:
            column = list(zip(*rows, strict=True)).__getitem__
        else:
            return None
        xs = column(self._at[0])
        if isinstance(rows, Block) and rows.is_numeric:  # At most it has an empty or a unit row.
            if not all(xs) or not all_have_digits(xs[:1]):
                return None
        else:
            text = "\n".join("\n".join(column(k)) for k in self._label_columns).lower()
            if not all_have_digits(xs) or any(word in text for word in _SUSPECT):
                return None
        return {role: column(k) for role, k in self.roles.items()}

    def _lacks_coordinates(self, row: Row) -> bool:
        """Whether a row, such as a footer, is to be left out as incomplete whatever its shape."""
        return self._notes.options.incomplete_rows is not None and (
            len(row) <= max(self._at) or not any(map(self._is_value, self._coordinates(row)))
        )

    def _emptied(self, row: Row) -> Row:
        return () if self._lacks_coordinates(row) else row

    def _keeps(self, row: Row, number: int) -> bool:
        """Whether a row is data. Any other row is accounted for."""
        kind = self._kind(row, number)
        if kind is not None:
            self._notes.skip(kind)
            return False
        if self._held_total is not None:
            raise self._doubt(*self._held_total, "a total")
        if not self._is_point(row) and self._notes.options.incomplete_rows is None:
            self._require_no_note(row, number)
        if not self._lacks_coordinates(row):
            self._lengths.require_fit(row, number)
        return True

    def _require_no_note(self, row: Row, number: int) -> None:
        """Refuse a row of mere text, such as a footer, as a whole and not for one empty cell."""
        has_gap = any(is_missing(cell) for cell in self._coordinates(row))
        if has_gap and not any(map(looks_numeric, row)) and not all(map(is_missing, row)):
            raise InputError(
                f"{self._word} {number}: {self._shown(trimmed(row))} has no coordinates; "
                "fill them in, remove the row, or leave such rows out with "
                f"{self._notes.options.spell('incomplete_rows', 'skip')}"
            )

    def _require_same_order(self, comment: Row, number: int) -> None:
        """Refuse a comment that is the header in another order, as in files that were joined."""
        header = [*map(meaning, trimmed(self._layout.header or ()))]
        for row in map(trimmed, comment_headers(comment)):
            names = [*map(meaning, row)] if len(row) == len(header) else header
            if names != header and sorted(names) == sorted(header):
                raise InputError(
                    f"{self._word} {number}: {self._shown(comment)} names the columns in another "
                    "order than the header; give all rows one order, or take it as a mere comment "
                    f"with {self._notes.options.spell('doubtful_rows', 'skip')}"
                )

    def _kind(self, row: Row, number: int) -> str | None:
        choice = self._notes.options.doubtful_rows
        if is_blank(row):
            return "empty"
        if is_comment(row):
            if self._layout.header and choice != "skip":
                self._require_same_order(row, number)
            # An identifier may start with #, as in #12; a comment has a space there.
            if 0 in self._values or not self._is_point(row) or row[0].lstrip("#%/")[:1] == " ":
                return "comment"
            if choice is None:
                raise self._doubt(row, number, "a comment")
            return "comment" if choice == "skip" else None
        is_point, header = self._is_point(row), self._layout.header or ()
        if not is_point and [*map(str.strip, row)] == [*map(str.strip, header)]:
            return "repeated header"
        if self._is_total(row) and not (is_point and choice == "read"):
            if is_point and choice is None:
                if self._held_total is not None:
                    raise self._doubt(*self._held_total, "a total")
                self._held_total = row, number
            self._totals.append(number)
            return "total"
        if is_point:
            return None
        may_be_units = self._layout.header is not None and not self._lengths.seen
        if (
            may_be_units
            and not is_data(row)
            and all(re.fullmatch(_UNIT, c.strip().lower()) for c in row)
        ):
            warn_of_units(*self._coordinates(row), self._notes)
            return "unit"
        return None

    def _is_point(self, row: Row) -> bool:
        x, y = self._at
        return max(x, y) < len(row) and self._is_value(row[x]) and self._is_value(row[y])

    def _coordinates(self, row: Row) -> tuple[str, str]:
        x, y = (row[k] if k < len(row) else "" for k in self._at)
        return x, y

    def _is_total(self, row: Row) -> bool:
        if is_labelled_total(row):
            return True
        # With one coordinate, "Total Wine" is a faulty point.
        return mentions_total(trimmed(row)) and sum(map(looks_numeric, self._coordinates(row))) != 1

    def _require_sums(self, row: Row, number: int) -> None:
        """A last row that is labelled as a total, and is one, needs no option."""
        if "geometry" in self.roles:
            raise self._doubt(row, number, "a total")
        for role in "xy":
            stated: list[Exact] = []
            scratch = Numerals(Notes(self._notes.options), None)
            scratch.extend(stated, [row[self.roles[role]]], lambda _: f"{self._word} {number}")
            above = self._points.values[role]
            if len(above) < 2 or stated[0] != total(above):
                raise self._doubt(row, number, "a total")

    def _doubt(self, row: Row, number: int, what: str) -> InputError:
        spell = self._notes.options.spell
        return InputError(
            f"{self._word} {number}: {self._shown(row)} could be {what} "
            f"({spell('doubtful_rows', 'skip')}) or a point ({spell('doubtful_rows', 'read')})"
        )

    def _shown(self, row: Row) -> str:
        return shown(row, self._delimiter)


def _column(rows: Iterable[Row], k: int) -> list[str]:
    return [row[k] for row in rows if k < len(row)]
