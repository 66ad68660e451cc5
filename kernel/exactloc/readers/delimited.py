"""Text tables: finding the delimiter, and splitting lines into cells."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, chain, islice

from exactloc.errors import InputError, quoted
from exactloc.limits import MAX_HEAD_ROWS, MAX_LINE_LENGTH
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.options import FOR_COLUMNS, Options
from exactloc.readers.tables.cells import looks_numeric
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.header import (
    Layout,
    Row,
    is_comment,
    is_data,
    named_layout,
    unnamed_layout,
)
from exactloc.readers.tables.points import BATCH
from exactloc.readers.tables.rows import Batch, Grid

_NAMES = {"\t": "tab", ";": "semicolon", "|": "pipe", ",": "comma", " ": "space"}
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_DECLARATION = re.compile(r'(?i)\n*"?sep=(.)"?[,; \t]*\n')


def read_delimited(text: str, notes: Notes) -> Reading:
    """The points in a table whose cells are set apart by a delimiter or by spaces."""
    options = notes.options
    options.allow("a text table", *FOR_COLUMNS, "delimiter", "doubtful_rows", "encoding")
    request = Request(options)
    declared = _DECLARATION.match(text)
    given = _delimiter(options.delimiter or (declared[1] if declared else None), options)
    skipped = declared[0].count("\n") if declared else 0
    heads = {
        d: _head(text, d, skipped)
        for d in ([given] if given else _NAMES)
        if given or d == " " or d in text
    }
    delimiter, layout = _choose({d: rows for d, (rows, _) in heads.items()}, request)
    name = _NAMES.get(delimiter, delimiter)
    notes.note("format", "table", f"{name}-separated table")
    notes.note("delimiter", name)
    rows, starts = heads[delimiter]
    _require_no_swallowed_rows(rows[: layout.start], starts, delimiter, layout.width)
    body = _batches(text, delimiter, starts[layout.start], layout.width)
    return Grid(layout, request, notes, "line", delimiter).read((rows, starts), body)


def _delimiter(given: str | None, options: Options) -> str | None:
    spellings = {name: mark for mark, name in _NAMES.items()} | {"\\t": "\t"}
    mark = spellings.get(given or "", given)
    if mark is not None and (len(mark) != 1 or mark.isalnum() or mark in '\r\n\0"+-.'):
        raise InputError(
            f"{quoted(given)} cannot be the delimiter; give {options.spell('delimiter')} "
            f"one punctuation mark, or {', '.join(_NAMES.values())}"
        )
    return mark


def _choose(heads: dict[str, list[Row]], request: Request) -> tuple[str, Layout]:
    """The delimiter under which there is a header, or else under which there are numbers."""
    for delimiter, rows in heads.items():
        layout = named_layout(rows, request)
        # Split at spaces, a title such as "x and y by day" names both, but has no data below it.
        if layout and not (delimiter == " " and request.count and not any(map(is_data, rows))):
            return delimiter, layout
    counts = {delimiter: sum(map(is_data, rows)) for delimiter, rows in heads.items()}
    likely = [d for d, count in counts.items() if 2 * count > max(counts.values())]
    if not likely:
        chosen = next(iter(heads))
    elif likely == [",", " "]:  # "1,5 2,5" has two cells, and "Gate 1 2,5,3" has three.
        comma, space = (_numeric_share(heads[delimiter]) for delimiter in likely)
        if comma == space:
            raise InputError(
                "the cells could be set apart by commas or by spaces; "
                f"choose with {request.options.spell('delimiter', 'comma', 'space')}"
            )
        chosen = "," if comma > space else " "
    else:
        chosen = likely[0]
    return chosen, unnamed_layout(heads[chosen], request)


def _numeric_share(rows: Sequence[Row]) -> Fraction:
    cells = [cell.strip() for row in rows if is_data(row) for cell in row]
    return Fraction(sum(looks_numeric(c) and " " not in c for c in cells), len(cells))


def _lines(text: str) -> Iterator[str]:
    """The lines, through small buffers: a StringIO takes four bytes a character."""

    def blocks() -> Iterator[io.StringIO]:
        start = 0
        while start < len(text):
            end = text.rfind("\n", start, start + MAX_LINE_LENGTH + 1) + 1
            if not end and len(text) - start > MAX_LINE_LENGTH:
                line = text.count("\n", 0, start) + 1
                raise InputError(
                    f"line {line} is longer than the limit of {MAX_LINE_LENGTH:,} characters"
                )
            yield io.StringIO(text[start : end or None])
            start = end or len(text)

    return chain.from_iterable(blocks())


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [bare or inside.replace('""', '"') for inside, bare in _WORD.findall(line)]


def _head(text: str, delimiter: str, skipped: int) -> tuple[list[Row], list[int]]:
    """The first rows, the line on which each starts, and the line after them."""
    rows: list[Row] = []
    starts = [skipped + 1]
    lines = islice(_lines(text), skipped, None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")
    data_rows = cells = 0
    with suppress(csv.Error):  # Under a wrong delimiter anything may happen.
        for row in islice(map(_words, lines) if delimiter == " " else reader, MAX_HEAD_ROWS):
            rows.append(row)
            starts.append(starts[-1] + 1 if delimiter == " " else skipped + reader.line_num + 1)
            data_rows += is_data(row)
            cells += len(row)
            if data_rows >= 50 or cells > MAX_LINE_LENGTH:
                break
    return rows, starts


def _batches(text: str, delimiter: str, line: int, width: int) -> Iterator[Batch]:
    """The rows from the given line on."""
    lines = islice(_lines(text), line - 1, None)
    if delimiter == " ":
        while rows := list(map(_words, islice(lines, BATCH))):
            yield rows, range(line, line + len(rows))
            line += len(rows)
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    first = line
    while True:
        rows = []
        try:
            rows.extend(islice(reader, BATCH))
        except csv.Error as error:
            cause = "a quotation mark is not closed, or is followed by more text"
            if "limit" in str(error):
                limit = csv.field_size_limit()
                cause = (
                    f"a cell is past the limit of {limit:,} characters, or a quote is not closed"
                )
            raise InputError(f"line {_starts(rows, line)[-1]}: {cause}") from None
        if not rows:
            return
        if first + reader.line_num == line + len(rows):
            yield rows, range(line, line + len(rows))
        else:
            starts = _starts(rows, line)[:-1]
            _require_no_swallowed_rows(rows, starts, delimiter, width)
            yield rows, starts
        line = first + reader.line_num


def _starts(rows: Sequence[Row], line: int) -> list[int]:
    return list(accumulate((1 + "".join(row).count("\n") for row in rows), initial=line))


def _require_no_swallowed_rows(
    rows: Sequence[Row], starts: list[int], delimiter: str, width: int
) -> None:
    """Two stray quotation marks make one valid cell of all the rows between them."""
    for row, line in zip(rows, starts, strict=False):
        for cell in row:
            parts = [part.split(delimiter) for part in cell.split("\n")]
            if len(parts) > 1 and (
                is_comment(row) or any(len(part) == width and is_data(part) for part in parts)
            ):
                raise InputError(
                    f"line {line}: the quoted cell {quoted(cell)} seems to hold rows of the table; "
                    "look for a stray quotation mark"
                )
