"""The links of the option `links`: a table of from, to and weight, a graph, or rows."""

import os
from collections.abc import Iterator, Sequence
from numbers import Real
from typing import cast

from exactloc.errors import InputError, quoted
from exactloc.geometry.vector import items
from exactloc.model.terms import Link, Rows, link_rows, weight_of
from exactloc.readers.content import content_of
from exactloc.readers.facility_names import Directory
from exactloc.readers.notes import Notes
from exactloc.readers.options import Frame
from exactloc.readers.side_table import SideTable, frame_table, sheet_table, side_text, text_table
from exactloc.readers.strict_json import parse_json
from exactloc.readers.tables.cells import looks_numeric

_WORDS = {
    "from": "from source origin start i u",
    "to": "to target destination dest end j v",
    "weight": "weight w cost flow",
}

_Placed = Iterator[tuple[str, Sequence[object]]]


def read_links(names: Sequence[str | None], notes: Notes) -> list[Link]:
    """The links among facilities with the given names."""
    source = notes.options.links
    links = []
    with notes.aside("links", source) as own:
        directory = Directory(names, own, one_scheme=True)
        for place, row in _rows(source, directory, own):
            try:
                if len(row) not in (2, 3):
                    raise InputError(f"expected from, to and weight, found {quoted(row)}")
                i, j = directory.find(row[0]), directory.find(row[1])
                links.append(Link(i, j, weight_of(row[2] if row[2:] else 1)))
            except InputError as error:
                raise error.at(place) from None
    return links


def _rows(source: object, directory: Directory, notes: Notes) -> _Placed:
    if hasattr(type(source), "itertuples"):
        return _table_rows(frame_table(cast(Frame, source)), directory, notes)
    if isinstance(source, str | os.PathLike):
        content = source if isinstance(source, str) and source[:1] == "[" else content_of(source)
        if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
            return _table_rows(sheet_table(content), directory, notes)
        text = side_text(content, notes)
        if not text.lstrip().startswith("["):
            return _table_rows(text_table(text), directory, notes)
        source = parse_json(text)
    if hasattr(source, "is_multigraph") and hasattr(source, "edges"):
        _question_attributes([edge[2] for edge in source.edges(data=True)], notes)
    rows = items(link_rows(cast(Rows, source)), "a table, a graph or a list of links")
    return (
        (f"link {k}", items(cast(Rows, row), "[from, to, weight]")) for k, row in enumerate(rows)
    )


def _question_attributes(edges: Sequence[dict[str, object]], notes: Notes) -> None:
    """Warn of numbers on a graph's edges under another name, if no edge has a weight."""
    keys = [key for edge in edges for key, value in edge.items() if isinstance(value, Real)]
    if keys and not any("weight" in edge for edge in edges):
        notes.warn(
            f"every link weighs 1, though the edges have {quoted(keys[0])}; to use it, pass "
            f"graph.edges(data={keys[0]!r})"
        )


def _table_rows(table: SideTable, directory: Directory, notes: Notes) -> _Placed:
    first, roles = table.rows[0], table.header(_WORDS)
    is_link = all(cell.strip() in directory for cell in first[:2]) or any(map(looks_numeric, first))
    if {"from", "to"} <= roles.keys() and not is_link:
        others = [k for k in range(len(first)) if k not in roles.values() and first[k].strip()]
        if "weight" not in roles and len(others) > 1:
            listing = ", ".join(quoted(first[k]) for k in others[:5])
            raise InputError(f"name one of the columns {listing} weight")
        columns = [
            roles["from"],
            roles["to"],
            *([roles["weight"]] if "weight" in roles else others),
        ]
        table = table.body()
    elif len(first) in (2, 3):
        columns = list(range(len(first)))
        if table.rows[1:] and not is_link and not any(cell.strip() in directory for cell in first):
            notes.warn(f"{table.places[0]} was taken for a header of from, to and weight")
            table = table.body()
    else:
        raise InputError(
            f"the table has {len(first)} columns; name three of them from, to and weight"
        )
    weights = table.numbers(columns[2:], notes)
    for k, (place, row) in enumerate(zip(table.places, table.rows, strict=True)):
        yield place, [row[columns[0]], row[columns[1]], *(column[k] for column in weights)]
