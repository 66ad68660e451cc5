"""The small tables that come beside an input: its links, and locations to compare."""

import csv
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, cast

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact
from exactloc.readers.content import text_of
from exactloc.readers.notes import Notes
from exactloc.readers.options import Frame, Options
from exactloc.readers.tables.cells import cell_of, is_missing
from exactloc.readers.tables.numerals import Numerals

if TYPE_CHECKING:
    from exactloc.readers.dataframe import Table


class SideTable(NamedTuple):
    """Rows of equal width, each with its name for messages."""

    rows: list[list[str]]
    places: list[str]
    delimiter: str | None = None

    def header(self, words: Mapping[str, str]) -> dict[str, int]:
        """The column of each role for which the first row has one of its words, the first best."""
        keys = [re.sub(r"[\W_]|\(.*\)", "", cell.casefold()) for cell in self.rows[0]]
        found = {role: [w for w in names.split() if w in keys] for role, names in words.items()}
        return {role: keys.index(present[0]) for role, present in found.items() if present}

    def body(self) -> "SideTable":
        """The table without its first row."""
        return SideTable(self.rows[1:], self.places[1:], self.delimiter)

    def numbers(self, columns: Sequence[int], notes: Notes) -> list[list[Exact]]:
        """The numbers in some columns, under the decimal mark that they show."""
        numerals = Numerals(notes, self.delimiter)
        values: list[list[Exact]] = [[] for _ in columns]
        for k, column in zip(columns, values, strict=True):
            cells = [row[k] for row in self.rows]
            for cell, place in zip(cells, self.places, strict=True):
                if is_missing(cell):
                    raise InputError(f"{place}: column {k + 1} has no number")
            if cells:
                numerals.extend(column, cells, self.places.__getitem__)
        numerals.settle()
        return values


def side_text(content: str | bytes, notes: Notes) -> str:
    """The text of a file beside the input. The input's code page holds unless it is UTF-8."""
    try:
        text = content if isinstance(content, str) else content.decode()
    except UnicodeDecodeError:
        return text_of(content, notes)
    is_wide = isinstance(content, bytes) and "\0" in text  # UTF-16 without its mark
    return text_of(content, notes) if is_wide else text_of(text, Notes(Options()))


def text_table(text: str) -> SideTable:
    """Cells between tabs, semicolons, bars, commas or spaces. A line may be a # comment."""
    lines = [
        (f"line {number}", line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip() and not line.startswith("#")
    ]
    first = re.sub(r'"[^"]*"', "", lines[0][1]) if lines else ""
    delimiter = next((mark for mark in "\t;|," if mark in first), " ")
    rows: list[list[str]] = []
    for place, line in lines:
        spaced = line.strip() if delimiter == " " else line
        try:
            rows += csv.reader([spaced], delimiter=delimiter, skipinitialspace=True, strict=True)
        except csv.Error as error:
            raise InputError(f"{place}: {error}") from None
    return _checked(rows, [place for place, _ in lines], delimiter)


def sheet_table(data: bytes) -> SideTable:
    """The one sheet of a workbook that has any cells."""
    from exactloc.readers.workbook import _Book

    book = _Book(data)
    sheets = {title: rows for title in book.titles if any(rows := list(book.rows(title)))}
    if len(sheets) > 1 and list(sheets) != ["facilities", "summary"]:  # as we export them
        titles = ", ".join(map(quoted, sheets))
        raise InputError(f"the workbook has the sheets {titles}; save the right one on its own")
    rows = next(iter(sheets.values()), [])
    width = max(map(len, rows), default=0)
    padded = [[*row, *[""] * (width - len(row))] for row in rows]
    return _checked(padded, [f"row {k + 1}" for k in range(len(rows))])


def frame_table(source: Frame) -> SideTable:
    """A DataFrame, with its column names as the first row unless they are just 0, 1, …."""
    frame = cast("Table", source)
    columns = list(frame.items())
    cells = zip(*(map(cell_of, column.array) for _, column in columns), strict=True)
    rows = list(map(list, cells))
    places = [f"row {quoted(str(frame.index[k]))}" for k in range(len(rows))]
    names = [name for name, _ in columns]
    if names == list(range(len(names))):
        return _checked(rows, places)
    return _checked([list(map(str, names)), *rows], ["the header", *places])


def _checked(rows: list[list[str]], places: list[str], delimiter: str | None = None) -> SideTable:
    kept = [k for k, row in enumerate(rows) if any(map(str.strip, row))]
    if not kept:
        raise InputError("the table is empty")
    for k in kept:
        if len(rows[k]) != len(rows[kept[0]]):
            raise InputError(
                f"{places[k]} has {len(rows[k])} cells, and {places[kept[0]]} has "
                f"{len(rows[kept[0]])}"
            )
    return SideTable([rows[k] for k in kept], [places[k] for k in kept], delimiter)
