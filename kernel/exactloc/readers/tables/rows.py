"""The rows of a text table or a worksheet: which are data, and which are something else."""

import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, total
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.tables.cells import all_have_digits, is_missing, looks_numeric
from exactloc.readers.tables.columns import Request, column_label, meaning
from exactloc.readers.tables.header import (
    Layout,
    Row,
    comment_headers,
    is_blank,
    is_comment,
    is_data,
    is_pandas_header,
    trimmed,
)
from exactloc.readers.tables.hints import warn_of_columns, warn_of_units
from exactloc.readers.tables.numerals import Numerals
from exactloc.readers.tables.points import Points
from exactloc.readers.tables.totals import STEMS, is_labelled_total, mentions_total

Batch: TypeAlias = tuple[Sequence[Row], Sequence[int]]
"""Some rows, and the number of each in the file."""

_SUSPECT = ("#", "%", "//", *STEMS)
_UNIT = re.compile(
    r"-?|\[.*\]|\(.*\)|[kcm]?m|ft|mi|°|deg(?:rees?)?|met(?:re|er)s?|kg|t|s|h|min|units?"
)


class Grid:
    """Screens the rows of a table. `word` is what messages call a row."""

    def __init__(
        self, layout: Layout, request: Request, notes: Notes, word: str, delimiter: str | None
    ) -> None:
        self._layout, self._notes, self._word, self._delimiter = layout, notes, word, delimiter
        self.roles = request.assign(layout.header, layout.width, notes)
        self._unused = sorted(set(range(layout.width)).difference(self.roles.values()))
        labels = {role: column_label(layout.header, k) for role, k in self.roles.items()}
        self._points = Points(notes, labels, lambda number: f"{word} {number}", delimiter)
        self._lengths: set[int] = set()  # of the rows of data so far
        self._held_total: tuple[Row, int] | None = None
        self._totals: list[int] = []  # the rows that were left out as such
        self._request = request
        steps = [k for role, k in self.roles.items() if role == "step"]
        self._label_columns = {0, *self._unused, *steps}
        if layout.in_comment and self._unused:
            names = quoted(" ".join(layout.header or ()))
            notes.warn(f"the comment {names} was taken as the header")

    def read(self, head: Batch, body: Iterable[Batch]) -> Reading:
        """The problem, from the rows that the layout was found in and those from its start on."""
        above = self._layout.start - (self._layout.header is not None)
        for row, number in zip(head[0][:above], head[1], strict=False):
            self._skip_title(row, number)
        self._question_top(head)
        for rows, numbers in body:
            columns = self._clean_columns(rows)
            if columns is None:
                kept = [pair for pair in zip(rows, numbers, strict=True) if self._keeps(*pair)]
                numbers = [number for _, number in kept]
                columns = {
                    role: [row[k] if k < len(row) else "" for row, _ in kept]
                    for role, k in self.roles.items()
                }
            else:
                self._require_shape(rows[0], numbers[0])
            if numbers:
                self._points.add(columns, numbers)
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

    def _question_top(self, head: Batch) -> None:
        """Warn of a first row that may be data or a header, and of what a header suggests."""
        header, start, notes = self._layout.header, self._layout.start, self._notes
        if self._layout.may_be_numbered and notes.options.doubtful_rows is None:
            notes.warn(
                f"{self._word} {head[1][start]}: {self._shown(head[0][start])} was read as a "
                "point; if it only numbers the columns, leave it out with "
                f"{notes.options.spell('doubtful_rows', 'skip')}"
            )
        if header is None:
            return
        if self._request.count and header[self.roles["x"]] == header[self.roles["y"]]:
            notes.warn(
                f"{self._word} {head[1][start - 1]}: {self._shown(header)} was taken as the header"
            )
        rows = [row for row in head[0][start:] if self._is_point(row) and not is_comment(row)]
        warn_of_columns(
            self._request, header, self.roles, lambda k: (r[k] for r in rows if k < len(r)), notes
        )

    def _skip_title(self, row: Row, number: int) -> None:
        if is_blank(row) or is_comment(row):
            self._notes.skip("comment" if is_comment(row) else "empty")
            return
        at = self.roles["x"], self.roles["y"]
        is_point = self._layout.header and all(k < len(row) and looks_numeric(row[k]) for k in at)
        if is_point and self._notes.options.doubtful_rows != "skip":
            raise InputError(
                f"{self._word} {number}: this looks like data, but stands above the header; move "
                f"it, or leave it out with {self._notes.options.spell('doubtful_rows', 'skip')}"
            )
        # A point that was written with another delimiter is a single cell.
        words = re.findall(r"[^\s,;|]+", " ".join(row).partition("#")[0])
        numbers = 0 if self._layout.header else sum(map(looks_numeric, words))
        is_settled = self._notes.options.doubtful_rows == "skip" or is_pandas_header(row)
        if numbers == len(words) > 1 and not is_settled:
            raise InputError(
                f"{self._word} {number}: {self._shown(row)} looks like a point, but is not split "
                "as the rows below it are; correct it, or leave it out with "
                f"{self._notes.options.spell('doubtful_rows', 'skip')}"
            )
        self._notes.skip("title")
        if self._layout.header is None and (len(row) >= self._layout.width or numbers > 1):
            self._notes.warn(f"{self._word} {number} was taken as a title")

    def _clean_columns(self, rows: Sequence[Row]) -> dict[str, Row] | None:
        """The batch by role, if no row of it needs a closer look."""
        if self._held_total or set(map(len, rows)) != {self._layout.width}:
            return None
        columns: list[Row] = list(zip(*rows, strict=True))
        if not all_have_digits(columns[self.roles["x"]]):
            return None
        text = "\n".join("\n".join(columns[k]) for k in self._label_columns).lower()
        if any(word in text for word in _SUSPECT):
            return None
        return {role: columns[k] for role, k in self.roles.items()}

    def _keeps(self, row: Row, number: int) -> bool:
        """Whether a row is data. Any other row is accounted for."""
        kind = self._kind(row, number)
        if kind is not None:
            self._notes.skip(kind)
            return False
        if self._held_total is not None:
            raise self._doubt(*self._held_total, "a total")
        self._require_shape(row, number)
        if not self._is_point(row) and self._notes.options.incomplete_rows is None:
            self._require_no_note(row, number)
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
            if (
                0 in self.roles.values()
                or not self._is_point(row)
                or row[0].lstrip("#%/")[:1] == " "
            ):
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
        may_be_units = self._layout.header is not None and not self._lengths
        if (
            may_be_units
            and not is_data(row)
            and all(_UNIT.fullmatch(c.strip().lower()) for c in row)
        ):
            warn_of_units(*self._coordinates(row), self._notes)
            return "unit"
        return None

    def _is_point(self, row: Row) -> bool:
        x, y = self.roles["x"], self.roles["y"]
        return max(x, y) < len(row) and looks_numeric(row[x]) and looks_numeric(row[y])

    def _coordinates(self, row: Row) -> tuple[str, str]:
        x, y = (row[k] if k < len(row) else "" for k in (self.roles["x"], self.roles["y"]))
        return x, y

    def _is_total(self, row: Row) -> bool:
        if is_labelled_total(row):
            return True
        # With one coordinate, "Total Wine" is a faulty point.
        return mentions_total(trimmed(row)) and sum(map(looks_numeric, self._coordinates(row))) != 1

    def _require_sums(self, row: Row, number: int) -> None:
        """A last row that is labelled as a total, and is one, needs no option."""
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

    def _require_shape(self, row: Row, number: int) -> None:
        """Refuse a row whose cells may have slipped into the wrong columns."""
        width, length, has_header = self._layout.width, len(row), self._layout.header is not None
        is_first_short = length < width <= min(self._lengths, default=width)
        self._lengths.add(length)
        if self._delimiter is None and (has_header or length <= width):
            return  # A worksheet's cells cannot slip.
        if length < width:
            # Between spaces, or without a header, nothing shows which cell is the missing one.
            fits = has_header and self._delimiter != " "
            if fits and is_first_short:
                self._notes.warn(f"{self._word} {number} has only {length} of {width} cells")
        else:
            fits = length == width or len(trimmed(row)) <= width
        expected = width
        # An unquoted 1,200 pushes a last, empty cell out of the row, which then seems to fit.
        ends_unused = self._delimiter == "," and width - 1 not in self.roles.values()
        if fits and ends_unused and len(self._lengths) > 1 and max(self._lengths) > width:
            fits, expected = False, min(self._lengths - {length})
        if not fits:
            hint = ""
            if self._delimiter == "," and max(self._lengths) > width:
                hint = "; a number or a name that holds a comma must be in quotes"
            raise InputError(
                f"{self._word} {number}: expected {expected} cells, "
                f"found {length} in {self._shown(row)}{hint}"
            )

    def _shown(self, row: Row) -> str:
        return quoted((self._delimiter or ", ").join(row))
