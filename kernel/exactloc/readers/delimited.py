"""Text tables: finding the delimiter and the header."""

import re
from collections.abc import Sequence
from fractions import Fraction

from exactloc.errors import InputError, quoted
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.options import FOR_COLUMNS, Options
from exactloc.readers.splitting import Head, Splitter
from exactloc.readers.tables.cells import looks_geometric, looks_numeric
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.header import Layout, Row, is_data, layout_of, named_layout, trimmed
from exactloc.readers.tables.header_fitting import has_row_names, joined_words
from exactloc.readers.tables.rows import Grid

_NAMES = {"\t": "tab", ";": "semicolon", "|": "pipe", ",": "comma", " ": "space"}
_DECLARATION = r'(?i)\n*"?sep=(.)"?[,; \t]*\n'
_OPTIONS = ("delimiter", "doubtful_rows", "encoding", "skip_lines", "header", "quote")


def read_delimited(text: str, notes: Notes) -> Reading:
    """The points in a table whose cells are set apart by a delimiter or by spaces."""
    options = notes.options
    options.allow("a text table", *FOR_COLUMNS, *_OPTIONS)
    request = Request(options)
    declared = re.match(_DECLARATION, text) if "=" in text else None
    given = _delimiter(options.delimiter or (declared[1] if declared else None), options)
    quote = _quote(given, options)
    first = 1 + max(declared[0].count("\n") if declared else 0, options.skip_lines or 0)
    marks = [given] if given else [d for d in _NAMES if d in ", " or d in text]
    splitter, (rows, starts) = _choose(
        [Splitter(text, d, quote, notes) for d in marks], first, request
    )
    delimiter = splitter.delimiter
    if options.skip_lines:
        if not rows:
            raise InputError(f"{options.spell('skip_lines')} leaves no lines")
        notes.skip("leading", options.skip_lines)
    name = _NAMES.get(delimiter, delimiter)
    notes.note("format", "table", f"{name}-separated table")
    notes.note("delimiter", name)
    splitter.question_long_rows(rows, starts)
    layout = _fitted(layout_of(rows, request), rows, starts, splitter, request)
    grid = Grid((rows, starts), layout, request, notes, "line", delimiter)
    return grid.read(splitter.batches(starts[layout.start], layout.width))


def _delimiter(given: str | None, options: Options) -> str | None:
    spellings = {name: mark for mark, name in _NAMES.items()} | {"\\t": "\t"}
    mark = spellings.get(given or "", given)
    if mark is not None and (len(mark) != 1 or mark.isalnum() or mark in '\r\n\0"+-.'):
        raise InputError(
            f"{quoted(given)} cannot be the delimiter; give {options.spell('delimiter')} "
            f"one punctuation mark, or {', '.join(_NAMES.values())}"
        )
    return mark


def _quote(delimiter: str | None, options: Options) -> str | None:
    mark = options.quote or '"'
    if mark == "none":
        return None
    if mark.isalnum() or mark.isspace() or mark in "\0+-." or mark in (delimiter or _NAMES):
        raise InputError(
            f"{quoted(mark)} cannot be the quotation mark; give {options.spell('quote', 'none')}, "
            "or a punctuation mark that is no delimiter"
        )
    return mark


def _choose(splitters: list[Splitter], first: int, request: Request) -> tuple[Splitter, Head]:
    """The delimiter under which a row names x and y, or else under which there are points."""
    found, tables = {}, {}
    for splitter in splitters:
        rows, _ = head = splitter.head(first)
        # Split at spaces, a title such as "x and y by day" names both, but has no data below it.
        is_title = splitter.delimiter == " " and request.count and not any(map(is_data, rows))
        if request.options.header != "no" and not is_title and named_layout(rows, request):
            return splitter, head
        found[splitter.delimiter] = splitter, head
        # A stray quotation mark must not hide the rows of the true delimiter.
        is_joined = any("\n" in cell for row in rows for cell in row)
        tables[splitter.delimiter] = splitter.unquoted().head(first)[0] if is_joined else rows
    return found[_with_data(tables, request.options)]


def _with_data(heads: dict[str, list[Row]], options: Options) -> str:
    """The delimiter under which there are points."""
    # Split at spaces, POINT (3 4) would seem to hold numbers, and at semicolons it loses its SRID.
    whole = {
        delimiter: max(map(len, shapes))
        for delimiter, rows in heads.items()
        if (shapes := [cell for row in rows for cell in row if _is_one_geometry(cell)])
    }
    if whole:
        return max(whole, key=whole.__getitem__)
    counts = {delimiter: sum(map(is_data, rows)) for delimiter, rows in heads.items()}
    likely = [d for d, count in counts.items() if 2 * count > max(counts.values())]
    if likely != [",", " "]:
        split = (d for d, rows in heads.items() if any(len(row) > 1 for row in rows))
        return next(iter(likely or split), next(iter(heads)))
    # "1,5 2,5" has two cells, and "Gate 1 2,5,3" has three.
    comma, space = (_numeric_share(heads[delimiter]) for delimiter in likely)
    if comma == space:
        raise InputError(
            "the cells could be set apart by commas or by spaces; "
            f"choose with {options.spell('delimiter', 'comma', 'space')}"
        )
    return "," if comma > space else " "


def _is_one_geometry(cell: str) -> bool:
    return looks_geometric(cell) and bool(re.fullmatch(r"[^(]*+\([-+0-9.eE,() ]*\) *", cell))


def _numeric_share(rows: Sequence[Row]) -> Fraction:
    cells = [cell.strip() for row in rows if is_data(row) for cell in row]
    return Fraction(sum(looks_numeric(c) and " " not in c for c in cells), len(cells))


def _fitted(
    layout: Layout, rows: list[Row], starts: list[int], splitter: Splitter, request: Request
) -> Layout:
    """The layout with its header made to fit, if the rows agree on another length."""
    header = layout.header
    at = [k for k in range(layout.start, len(rows)) if is_data(rows[k])]
    widths = {len(rows[k]) for k in at}
    if header is None or layout.in_comment or len(widths) != 1:
        return layout
    (width,), first_line = widths, next(splitter.lines(starts[at[0]]))
    data = [rows[k] for k in at]
    if width == len(header) + 1 == max(len(trimmed(row)) for row in data):
        if request.count == width or has_row_names(header, data, first_line):
            if request.count == len(header):
                raise InputError(
                    f"line {starts[at[0]]}: the rows start with a name that has no header, so "
                    f"start {request.options.spell('columns')} with _ for it"
                )
            return layout._replace(header=["", *header], width=width)
    elif width < len(header) and splitter.delimiter == " ":
        line = next(splitter.lines(starts[layout.start - 1]))
        names = None if '"' in line else joined_words(line, first_line, width)
        if names and (request.is_stated or request.is_header(names)):
            return layout._replace(header=names, width=width)
    return layout
