"""A strict reader of the file, and of format 1: whatever is not allowed is refused."""

import json
import os
import sys
from typing import BinaryIO

from .certificate import Certificate, Invalid, Point, Unreadable
from .problem_reader import read_problem
from .values import read_list, read_number, read_object, read_point, read_points

FORMAT = "exactloc-certificate/1"
MAX_BYTES = 2**30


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
    """The claim in a parsed file of format 1. Nothing is verified yet but its spelling."""
    keys = ["format", "problem", "objective", "locations", "demand_flows", "link_flows"]
    fields = read_object(document, "the top level", keys)
    known: dict[str, int] = {}
    vectors: list[Point] = []

    def flows(value: object, place: str) -> list[int]:
        indices = []
        for k, entry in enumerate(read_list(value, place)):
            spelling = repr(entry)
            if spelling not in known:
                known[spelling] = len(vectors)
                vectors.append(read_point(entry, f"{place}[{k}]"))
            indices.append(known[spelling])
        return indices

    rows = read_list(fields["demand_flows"], "demand_flows")
    return Certificate(
        read_problem(fields["problem"], is_general=False),
        read_number(fields["objective"], "objective"),
        read_points(fields["locations"], "locations"),
        vectors,
        [flows(row, f"demand_flows[{i}]") for i, row in enumerate(rows)],
        flows(fields["link_flows"], "link_flows"),
    )
