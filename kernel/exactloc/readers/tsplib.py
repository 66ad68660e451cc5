"""TSPLIB and CVRPLIB files: the nodes are one facility's demands."""

import re
from typing import TypeAlias

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, decimal_text, exact, parse
from exactloc.model.terms import Demands, Facility, weight_of
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.options import Options

_Lines: TypeAlias = list[tuple[int, str]]
_Nodes: TypeAlias = dict[Exact, list[Exact]]

_COORDINATES = ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")
_SECTION = re.compile(r"([A-Z_]+_SECTION)\s*:?")


def read_tsplib(text: str, notes: Notes) -> Reading:
    """The nodes, weighted by their demands if the file has any."""
    notes.options.allow("a TSPLIB or CVRPLIB file", "encoding", "weight")
    keywords, sections = _parts(text)
    name = next((name for name in _COORDINATES if name in sections), None)
    if name is None:
        has = "a distance matrix but " if "EDGE_WEIGHT_SECTION" in sections else ""
        raise InputError(f"the file has {has}no coordinates ({' or '.join(_COORDINATES)})")
    kind = "CVRPLIB" if "DEMAND_SECTION" in sections else "TSPLIB"
    notes.note("format", kind.lower(), f"{kind} file")
    nodes = _nodes(sections[name], ("x", "y"))
    _require_dimension(keywords, name, len(nodes), notes)
    weights = _weights(sections, nodes, keywords.get("TYPE") == "CVRP", notes.options)
    columns = {"x": name, "y": name, "weight": "DEMAND_SECTION" if weights else None}
    weighted = "weights from DEMAND_SECTION" if weights else "every weight 1"
    notes.note("columns", columns, f"points from {name}, {weighted}")
    if keywords.get("EDGE_WEIGHT_TYPE") in ("GEO", "GEOM"):
        notes.warn_planar("the GEO latitudes (x) and longitudes (y), as written,")
    xs, ys = zip(*nodes.values(), strict=True)
    demands = Demands(xs, ys, weights or (1,) * len(xs), (None,) * len(xs))
    return notes.of_steps([Facility(demands)], "node")


def _parts(text: str) -> tuple[dict[str, str], dict[str, _Lines]]:
    keywords: dict[str, str] = {}
    sections: dict[str, _Lines] = {}
    section: _Lines | None = None
    ended = False
    for number, written in enumerate(text.split("\n"), 1):
        line = written.strip()
        if not line or line[0] == "#" or (ended and line.upper() == "EOF"):
            continue
        if ended:
            raise InputError(f"line {number}: {quoted(line)} stands after EOF")
        if section is not None and not line[0].isalpha():
            section.append((number, line))
        elif line.upper() == "EOF":
            ended = True
        elif heading := _SECTION.fullmatch(line.upper()):
            if heading[1] in sections:
                raise InputError(f"line {number}: {heading[1]} is repeated")
            section = sections[heading[1]] = []
        elif ":" in line:
            key, _, value = (part.strip() for part in line.upper().partition(":"))
            if keywords.setdefault(key, value) != value and key == "DIMENSION":
                raise InputError(f"line {number}: DIMENSION is repeated")
            section = None
        elif sections or not line[0].isalpha():  # Above the data, a comment may run on.
            raise InputError(f"line {number}: expected KEY : value or a node, found {quoted(line)}")
    return keywords, sections


def _nodes(lines: _Lines, fields: tuple[str, ...]) -> _Nodes:
    nodes: _Nodes = {}
    for number, line in lines:
        try:
            cells = line.split()
            if len(cells) != 1 + len(fields):
                shape = " and ".join(fields)
                raise InputError(f"expected a node's number with its {shape}, found {quoted(line)}")
            node, *values = map(parse, cells)
            if node in nodes:
                raise InputError(f"node {quoted(cells[0])} is repeated")
            nodes[node] = [exact(weight_of(cells[1]))] if fields == ("demand",) else values
        except InputError as error:
            raise error.at(f"line {number}") from None
    return nodes


def _require_dimension(keywords: dict[str, str], name: str, count: int, notes: Notes) -> None:
    if not count:
        raise InputError(f"{name} has no nodes")
    stated = keywords.get("DIMENSION")
    if stated is None:
        notes.warn("there is no DIMENSION, so missing nodes would go unnoticed")
    elif stated.lstrip("0") != str(count):
        raise InputError(f"DIMENSION is {quoted(stated)}, but {name} has {count} nodes")


def _weights(
    sections: dict[str, _Lines], nodes: _Nodes, expected: bool, options: Options
) -> tuple[Exact, ...]:
    """Each node's demand, or nothing if all weigh 1."""
    choice = None if options.weight is None else str(options.weight).lower()
    if choice not in (None, "none", "demand"):
        raise InputError(f"this format takes only {options.spell('weight', 'demand', 'none')}")
    if choice == "none":
        return ()
    if "DEMAND_SECTION" not in sections:
        if choice or expected:
            raise InputError(
                "there is no DEMAND_SECTION, so the file may be cut short; "
                f"{options.spell('weight', 'none')} gives every node the weight 1"
            )
        return ()
    demands = _nodes(sections["DEMAND_SECTION"], ("demand",))
    if unmatched := nodes.keys() ^ demands.keys():
        node = min(unmatched)
        lacks = "demand" if node in nodes else "coordinates"
        raise InputError(f"DEMAND_SECTION: node {decimal_text(node)} has no {lacks}")
    return tuple(demands[node][0] for node in nodes)
