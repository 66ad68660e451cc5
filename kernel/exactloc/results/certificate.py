"""A certificate as a dict, and as a file."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.files import FilePath, replacing
from exactloc.geometry.rationals import fraction_text
from exactloc.model.document import demand_rows, outline, point_rows
from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem
from exactloc_check.numerals import MAX_DIGITS
from exactloc_check.reader import FORMAT, MAX_BYTES

Document: TypeAlias = dict[str, object]
"""A certificate that can be written once. An iterator in it stands for a long list."""


def optimum_document(problem: Problem, objective: mpq, result: Candidate) -> Document:
    """A certificate of format 1."""
    vectors = point_rows(result.flow.vectors)
    return {
        "format": FORMAT,
        "objective": fraction_text(objective),
        "locations": point_rows(result.locations),
        "problem": problem_document(problem),
        "demand_flows": [map(vectors.__getitem__, row) for row in result.flow.demand_indices],
        "link_flows": map(vectors.__getitem__, result.flow.link_indices),
    }


def problem_document(problem: Problem) -> Document:
    """The problem inside a certificate."""
    return outline(problem, [demand_rows(f.demands) for f in problem.facilities])


def certificate_dict(document: Document) -> dict[str, object]:
    """The content of the certificate file, in which no two places share a list."""
    return {key: _filled(value) for key, value in document.items()}


def _filled(value: object) -> object:
    if isinstance(value, dict):
        return certificate_dict(value)
    if isinstance(value, list | Iterator):
        return [item if type(item) is str else _filled(item) for item in value]
    return value


def write_certificate(document: Document, path: FilePath) -> None:
    """Write the certificate in pieces, so that millions of demands need little memory.

    It is refused, and the old file kept, if the checker's limits would not let it be read.
    """
    size = 0
    with replacing(path) as stream:
        for piece in _json(document):
            _require_readable(piece)
            size += stream.write(piece.encode("ascii"))
            if size >= MAX_BYTES:
                raise InputError(f"the certificate would pass the limit of {MAX_BYTES:,} bytes")
        stream.write(b"\n")


def _json(value: object) -> Iterator[str]:
    """JSON text in pieces. An iterator stands for a list, and is taken a batch at a time."""
    if isinstance(value, dict):
        yield "{"
        for k, (key, item) in enumerate(value.items()):
            yield (",\n" if k else "") + json.dumps(key) + ":"
            yield from _json(item)
        yield "}"
    elif isinstance(value, list) and value and isinstance(value[0], dict | Iterator):
        for k, item in enumerate(value):
            yield ",\n" if k else "[\n"
            yield from _json(item)
        yield "]"
    elif isinstance(value, Iterator):
        separator = ""
        yield "["
        while batch := list(islice(value, 500)):
            yield separator + json.dumps(batch, separators=(",", ":"))[1:-1]
            separator = ",\n"
        yield "]"
    else:
        yield json.dumps(value, separators=(",", ":"))


def _require_readable(piece: str) -> None:
    if len(piece) > MAX_DIGITS and max(map(len, re.findall("[0-9]+|$", piece))) > MAX_DIGITS:
        raise InputError(f"a number in the certificate is past the limit of {MAX_DIGITS:,} digits")
