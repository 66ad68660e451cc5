"""A strict reader: whatever the format does not allow is refused."""

import json
import os
import sys
from collections.abc import Sequence
from typing import BinaryIO

from .certificate import Certificate, Demands, Invalid, Link, Number, Point, Problem, Unreadable
from .numerals import parse_number

FORMAT = "exactloc-certificate/1"
MAX_BYTES = 2**30
MAX_VERTICES = 4096


def load_document(path: str | os.PathLike[str]) -> object:
    """The JSON value in a file, or on standard input for "-"."""
    try:
        if path == "-":
            return json.loads(_read_text(sys.stdin.buffer, 0), object_pairs_hook=_no_repeats)
        with open(path, "rb") as stream:
            text = _read_text(stream, os.fstat(stream.fileno()).st_size)
        return json.loads(text, object_pairs_hook=_no_repeats)
    except OSError as error:
        raise Unreadable(error.strerror or str(error)) from None
    except RecursionError:
        raise Unreadable("the nesting is far deeper than that of a certificate") from None
    except ValueError as error:
        raise Unreadable(f"not complete, valid JSON: {error}") from None


def _read_text(stream: BinaryIO, known_size: int) -> str:
    data = bytearray()
    while max(known_size, len(data)) <= MAX_BYTES:
        chunk = stream.read(2**20)
        if not chunk:
            return data.decode(json.detect_encoding(data))
        data += chunk
    raise Unreadable(f"the file is larger than the limit of {MAX_BYTES:,} bytes")


def _no_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for key, value in pairs:
        if key in fields:
            raise Invalid("form", f"{key!a:.60}", "the key is repeated")
        fields[key] = value
    return fields


def read_certificate(document: object) -> Certificate:
    """The claim in a parsed certificate file. Nothing is verified yet but its spelling."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Unreadable(f'not a certificate that this checker knows: "format" is not "{FORMAT}"')
    keys = ["format", "problem", "objective", "locations", "demand_flows", "link_flows"]
    fields = _object(document, "the top level", keys, [])
    known: dict[str, int] = {}
    vectors: list[Point] = []

    def flows(value: object, place: str) -> list[int]:
        indices = []
        for k, entry in enumerate(_list(value, place)):
            spelling = repr(entry)
            if spelling not in known:
                known[spelling] = len(vectors)
                vectors.append(_point(entry, f"{place}[{k}]"))
            indices.append(known[spelling])
        return indices

    rows = _list(fields["demand_flows"], "demand_flows")
    return Certificate(
        _problem(fields["problem"]),
        _number(fields["objective"], "objective"),
        _points(fields["locations"], "locations"),
        vectors,
        [flows(row, f"demand_flows[{i}]") for i, row in enumerate(rows)],
        flows(fields["link_flows"], "link_flows"),
    )


def _problem(value: object) -> Problem:
    fields = _object(value, "problem", ["norm", "facilities"], ["links", "norms"])
    balls: dict[str | None, Sequence[Point]] = {None: _ball(fields["norm"], "norm")}
    norms = fields.get("norms", {})
    if not isinstance(norms, dict):
        raise Invalid("form", "norms", "expected an object")
    for name, ball in norms.items():
        balls[_text(name, "norms")] = _ball(ball, f"norms[{name!a}]")
    facilities, names = [], []
    for i, entry in enumerate(_list(fields["facilities"], "facilities")):
        place = f"facilities[{i}]"
        facility = _object(entry, place, ["demands"], ["name"])
        facilities.append(_demands(facility["demands"], f"{place}.demands"))
        names.append(_text(facility["name"], f"{place}.name") if "name" in facility else None)
    rows = _list(fields.get("links", []), "links")
    links = [_link(row, f"links[{k}]") for k, row in enumerate(rows)]
    return Problem(balls, facilities, links, names)


def _demands(value: object, place: str) -> Demands:
    xs, ys, weights, norms = [], [], [], []
    for m, row in enumerate(_list(value, place)):
        here = f"{place}[{m}]"
        x, y, weight, norm = _term(row, here)
        xs.append(_number(x, here))
        ys.append(_number(y, here))
        weights.append(weight)
        norms.append(norm)
    return Demands(xs, ys, weights, norms)


def _link(value: object, place: str) -> Link:
    i, j, weight, norm = _term(value, place)
    if type(i) is not int or type(j) is not int:
        raise Invalid("form", place, "a facility index must be a JSON integer")
    return Link(i, j, weight, norm)


def _term(value: object, place: str) -> tuple[object, object, Number, str | None]:
    row = _list(value, place)
    if len(row) not in (3, 4):
        raise Invalid("form", place, "expected three items, or four with the name of a norm")
    return row[0], row[1], _number(row[2], place), _text(row[3], place) if row[3:] else None


def _ball(value: object, place: str) -> list[Point]:
    if len(_list(value, place)) > MAX_VERTICES:
        raise Unreadable(f"{place} has more vertices than the limit of {MAX_VERTICES}")
    return _points(value, place)


def _points(value: object, place: str) -> list[Point]:
    return [_point(entry, f"{place}[{k}]") for k, entry in enumerate(_list(value, place))]


def _point(value: object, place: str) -> Point:
    pair = _list(value, place)
    if len(pair) != 2:
        raise Invalid("form", place, "expected [x, y]")
    return _number(pair[0], place), _number(pair[1], place)


def _number(value: object, place: str) -> Number:
    try:
        return parse_number(value)
    except ValueError as error:
        raise Invalid("form", place, str(error)) from None


def _text(value: object, place: str) -> str:
    if not isinstance(value, str):
        raise Invalid("form", place, "expected a name as a string")
    return value


def _list(value: object, place: str) -> list[object]:
    if not isinstance(value, list):
        raise Invalid("form", place, "expected a list")
    return value


def _object(
    value: object, place: str, required: list[str], optional: list[str]
) -> dict[str, object]:
    if not isinstance(value, dict):
        raise Invalid("form", place, "expected an object")
    for key in value:
        if key not in required + optional:
            raise Invalid("form", place, f"unknown key {key!a:.60}")
    for key in required:
        if key not in value:
            raise Invalid("form", place, f"the key {key!a} is missing")
    return value
