"""The top of a table: its titles, its header, and where its data starts."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from exactloc.errors import InputError, quoted
from exactloc.limits import MAX_HEAD_ROWS
from exactloc.readers.options import Options
from exactloc.readers.tables.cells import is_missing, looks_geometric, looks_numeric
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.headings import listing

Row: TypeAlias = Sequence[str]

Batch: TypeAlias = tuple[Sequence[Row], Sequence[int]]
"""Some rows, and the number of each in the file."""

_COMMENT = re.compile(r"\s*(?:#(?!N/A$|[A-Z/0]+[!?]$)|%|//)")
_PLACEHOLDER = r"(?i)tb[acd]|todo|unknown|missing|pending|n\.[ad]\.|\?+"


class Layout(NamedTuple):
    """`start` is the index of the first row below the header, or else of the first data."""

    header: Row | None
    width: int
    start: int
    in_comment: bool = False
    may_be_numbered: bool = False  # The first data may be the header 0,1,… that pandas writes.
    count_row: int | None = None  # Too short for a point, it should count the rows below it.


def shown(row: Row, delimiter: str | None) -> str:
    """A row as messages quote it."""
    return quoted((delimiter or ", ").join(row))


def skip_option(count: int, options: Options) -> str:
    """The option that leaves out so many lines."""
    return f"{options.spell('skip_lines')}{' ' * options.as_flags}{count}"


def is_comment(row: Row) -> bool:
    """Whether a row starts with #, % or //. A spreadsheet's #N/A or #REF! is no comment."""
    return bool(row) and _COMMENT.match(row[0]) is not None


def is_blank(row: Row) -> bool:
    """Whether a row is empty, or only a ruled line."""
    text = "".join(row).strip()
    return not text or (not text.strip("-=:+ ") and ("---" in text or "===" in text))


def is_data(row: Row) -> bool:
    """Whether a row has enough numbers to be a point, or has WKT."""
    return not is_comment(row) and (
        sum(map(looks_numeric, row)) >= 2 or any(map(looks_geometric, row))
    )


def trimmed(row: Row) -> Row:
    """A row without its trailing comment and empty cells."""
    end = next((k for k, cell in enumerate(row) if k and cell.startswith("# ")), len(row))
    end = next((k for k, cell in enumerate(row[:end]) if k and cell == "#"), end)
    while end and not row[end - 1].strip():
        end -= 1
    return row[:end]


def comment_headers(row: Row) -> tuple[Row, Row]:
    """The headers that a comment could hold: its words, and its cells."""
    cells = [row[0].lstrip("#%/ "), *row[1:]]
    return re.findall(r"[^\s,;]+", " ".join(cells).rpartition(":")[2]), cells


def is_pandas_header(row: Row) -> bool:
    """Whether a row is ",0,1,…", as pandas numbers the columns beside its index."""
    return list(row) == ["", *map(str, range(len(row) - 1))]


def layout_of(head: Sequence[Row], request: Request) -> Layout:
    """The layout that the options state, or else the one that the first rows show."""
    stated = request.options.header
    named = None if stated == "no" else named_layout(head, request)
    if stated is None:
        return named or _unnamed_layout(head, request)
    if named and not is_data(named.header or ()):
        return named
    filled = [k for k, row in enumerate(head) if not is_blank(row) and not is_comment(row)]
    if not filled:
        raise _no_points(head)
    first = head[filled[0]]
    widest = max(len(trimmed(head[k])) for k in filled)
    if stated == "no":
        return Layout(None, max(widest, 1) if request.is_stated else len(trimmed(first)), filled[0])
    header = [*first, *[""] * (widest - len(first))] if request.is_stated else first
    return Layout(header, len(header), filled[0] + 1)


def named_layout(head: Sequence[Row], request: Request) -> Layout | None:
    """The layout under a row that names x and y, if there is one."""
    named = [k for k, row in enumerate(head) if not is_comment(row) and request.is_header(row)]
    start = next(
        (k for k, row in enumerate(head) if is_data(row) and k > min(named, default=-1)), 0
    )
    width = len(trimmed(head[start])) if head else 0
    if named:
        # A title may mention x and y too, but is seldom as wide as the data.
        k = next((k for k in named if k < start and len(trimmed(head[k])) == width), named[0])
        return Layout(head[k], len(head[k]), k + 1)
    # numpy.savetxt and gnuplot put the header in a comment, and a column may be named "#".
    for k in reversed(range(start)):
        if is_comment(head[k]):
            for row in comment_headers(head[k]):
                if len(trimmed(row)) == width and request.is_header(row):
                    return Layout(row, len(row), k + 1, in_comment=True)
    return None


def _unnamed_layout(head: Sequence[Row], request: Request, *, may_count: bool = True) -> Layout:
    """The layout of a table whose header, if it has one, does not name x and y."""
    filled = [k for k, row in enumerate(head) if not is_blank(row) and not is_comment(row)]
    start = next((k for k in filled if _has_value(head[k], request)), None)
    if start is None or not any(map(is_data, head)):
        if len(filled) > 1 and len(head[filled[0]]) > 1 and len(head) < MAX_HEAD_ROWS:
            raise InputError(
                f"found no rows with two numbers below {listing(head[filled[0]])}; "
                "x and y need a column each, or one column of WKT such as POINT (3 4)"
            )
        raise _no_points(head)
    below = [k for k in filled if k > start and is_data(head[k])]
    if may_count and _is_count(head[start], [head[k] for k in below], request):
        rest = _unnamed_layout([*[()] * (start + 1), *head[start + 1 :]], request, may_count=False)
        return rest._replace(count_row=start)
    first = head[start]
    if is_pandas_header(first):
        return Layout(None, len(first), start + 1)
    width = max(len(trimmed(row)) for row in head[start:] if is_data(row))
    above = [k for k in filled if k < start]
    least = 2
    if any(map(looks_geometric, first)):
        # No name is known that would tell the header from a faulty row, so the first one is it.
        least, above = 1, [k for k in above if len(trimmed(head[k])) >= len(trimmed(first))][:1]
    if above and len(trimmed(head[above[-1]])) >= max(least, len(trimmed(first))):
        return Layout(head[above[-1]], len(head[above[-1]]), above[-1] + 1)
    if _may_be_numbering(first, [row for row in head[start + 1 :] if is_data(row)]):
        is_skipped = request.options.doubtful_rows == "skip"
        return Layout(None, len(first), start + is_skipped, may_be_numbered=not is_skipped)
    if is_data(first) and len(first) >= request.count:
        width = min(width, len(first))
    return Layout(None, width, start)


def _no_points(head: Sequence[Row]) -> InputError:
    if len(head) == MAX_HEAD_ROWS:
        return InputError(f"found no points within the limit of {MAX_HEAD_ROWS:,} rows at the top")
    return InputError(
        "found no rows with two numbers; expected a problem file, a table of points, "
        "TSPLIB, CVRPLIB or GeoJSON"
    )


def _is_count(first: Row, rest: Sequence[Row], request: Request) -> bool:
    """Whether a first row has only whole numbers, and too few of them for a point."""
    numbers = [int(name) for name in request.names.values() if name.isdecimal() and len(name) < 9]
    needed = max([2, *numbers, *(k + 1 for k in request.positions.values())])
    is_short = len(rest) > 1 and len(first) < needed <= min(map(len, rest))
    return is_short and all(cell.strip().isdecimal() for cell in first)


def _may_be_numbering(first: Row, rest: Sequence[Row]) -> bool:
    """Whether a row is 0,1,…, above some column that has no other cell of a single digit."""
    return list(first) == [*map(str, range(max(2, len(first))))] and any(
        all(len(cell.strip()) > 1 for cell in column) for column in zip(*rest, strict=False)
    )


def _has_value(row: Row, request: Request) -> bool:
    """Whether a row is data, even if faulty: such a row must never pass for a title."""
    if is_data(row):
        return True
    at = request.positions.values() if request.count else range(len(row))
    cells = [row[k].strip() for k in at if k < len(row)]
    if len(row) > 1 and all(map(is_missing, cells)) and any(cells):
        return True
    coordinates = [row[k] for role, k in request.positions.items() if role in "xy" and k < len(row)]
    if len(row) > 1 and any(re.fullmatch(_PLACEHOLDER, cell.strip()) for cell in coordinates):
        return True
    return any(re.match(r"[-+−.]*\d\S*$", cell) for cell in cells) and (
        bool(request.count) or len(row) <= 2 or looks_numeric(row[0])
    )
