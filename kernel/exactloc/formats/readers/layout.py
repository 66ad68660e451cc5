"""The top of a table: its titles, its header, and where its data starts."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from exactloc.errors import InputError
from exactloc.formats.readers.cells import is_missing, looks_numeric
from exactloc.formats.readers.roles import Request
from exactloc.limits import MAX_HEAD_ROWS

Row: TypeAlias = Sequence[str]

_COMMENT = re.compile(r"\s*(?:#(?!N/A$|[A-Z/0]+[!?]$)|%|//)")


class Layout(NamedTuple):
    """`start` is the index of the first row below the header, or else of the first data."""

    header: Row | None
    width: int
    start: int
    in_comment: bool = False


def is_comment(row: Row) -> bool:
    """Whether a row starts with #, % or //. A spreadsheet's #N/A or #REF! is no comment."""
    return bool(row) and _COMMENT.match(row[0]) is not None


def is_blank(row: Row) -> bool:
    """Whether a row is empty, or only a ruled line."""
    text = "".join(row).strip()
    return not text or (not text.strip("-=:+ ") and ("---" in text or "===" in text))


def is_data(row: Row) -> bool:
    """Whether a row has enough numbers to be a point."""
    return not is_comment(row) and sum(map(looks_numeric, row)) >= 2


def trimmed(row: Row) -> Row:
    """A row without its trailing comment and empty cells."""
    end = next((k for k, cell in enumerate(row) if k and cell.startswith("# ")), len(row))
    end = next((k for k, cell in enumerate(row[:end]) if k and cell == "#"), end)
    while end and not row[end - 1].strip():
        end -= 1
    return row[:end]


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
            cells = [head[k][0].lstrip("#%/ "), *head[k][1:]]
            words = re.findall(r"[^\s,;]+", " ".join(cells).rpartition(":")[2])
            for row in (words, cells):
                if len(trimmed(row)) == width and request.is_header(row):
                    return Layout(row, len(row), k + 1, in_comment=True)
    return None


def unnamed_layout(head: Sequence[Row], request: Request) -> Layout:
    """The layout of a table whose header, if it has one, does not name x and y."""
    filled = [k for k, row in enumerate(head) if not is_blank(row) and not is_comment(row)]
    start = next((k for k in filled if _has_value(head[k], request)), None)
    if start is None or not any(map(is_data, head)):
        if len(head) == MAX_HEAD_ROWS:
            raise InputError(
                f"found no points within the limit of {MAX_HEAD_ROWS:,} rows at the top"
            )
        if filled and len(head[filled[0]]) > 1 and not request.count:
            raise request.no_coordinates(head[filled[0]])
        raise InputError(
            "found no rows with two numbers; expected a problem file, a table of points, "
            "TSPLIB, CVRPLIB or GeoJSON"
        )
    first = head[start]
    if list(first) == ["", *map(str, range(len(first) - 1))]:  # as pandas numbers its columns
        return Layout(None, len(first), start + 1)
    width = max(len(trimmed(row)) for row in head[start:] if is_data(row))
    above = [k for k in filled if k < start]
    if above and len(trimmed(head[above[-1]])) >= max(2, len(trimmed(first))):
        return Layout(head[above[-1]], len(head[above[-1]]), above[-1] + 1)
    return Layout(None, min(width, len(first)) if is_data(first) else width, start)


def _has_value(row: Row, request: Request) -> bool:
    """Whether a row is data, even if faulty: such a row must never pass for a title."""
    if is_data(row):
        return True
    at = request.positions.values() if request.count else range(len(row))
    cells = [row[k].strip() for k in at if k < len(row)]
    if len(row) > 1 and all(map(is_missing, cells)) and any(cells):
        return True
    return any(re.match(r"[-+−.]*\d\S*$", cell) for cell in cells) and (
        bool(request.count) or len(row) <= 2 or looks_numeric(row[0])
    )
