"""A certificate as a dict, and as a file."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.files import FilePath, replacing
from exactloc.geometry.rationals import Exact, fraction_text
from exactloc.model.document import demand_rows, outline, point_rows
from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands
from exactloc_check.numerals import MAX_DIGITS
from exactloc_check.reader import FORMAT, MAX_BYTES

Document: TypeAlias = dict[str, object]
"""A certificate that can be written once. An iterator in it stands for a long list."""

_BATCH = 500


class Spelled:
    """A long list as JSON text, a batch of items at a time, which is several times quicker."""

    def __init__(self, batches: Iterator[str]) -> None:
        self.batches = batches

    @staticmethod
    def of(items: Iterator[str]) -> "Spelled":
        """The list of these texts."""
        return Spelled(iter(lambda: ",".join(islice(items, _BATCH)), ""))


def optimum_document(problem: Problem, objective: mpq, result: Candidate) -> Document:
    """A certificate of format 1."""
    vector = [_compact(row) for row in point_rows(result.flow.vectors)].__getitem__
    return {
        "format": FORMAT,
        "objective": fraction_text(objective),
        "locations": point_rows(result.locations),
        "problem": problem_document(problem),
        "demand_flows": [Spelled.of(map(vector, row)) for row in result.flow.demand_indices],
        "link_flows": Spelled.of(map(vector, result.flow.link_indices)),
    }


def problem_document(problem: Problem) -> Document:
    """The problem inside a certificate."""
    return outline(problem, [_demands(f.demands) for f in problem.facilities])


def _demands(demands: Demands) -> "Spelled | Iterator[list[str]]":
    if any(name is not None for name in set(demands.norms)):
        return demand_rows(demands)
    return spelled_rows(demands.xs, demands.ys, demands.weights)


def spelled_rows(*columns: Sequence[Exact]) -> Spelled:
    """The rows of numbers that the columns make."""
    row = "[" + ",".join(['"%s"'] * len(columns)) + "]"

    def batches() -> Iterator[str]:
        numbers = chain.from_iterable(zip(*columns, strict=True))
        while batch := tuple(islice(numbers, _BATCH * len(columns))):
            rows = ",".join([row] * (len(batch) // len(columns)))
            try:
                yield rows % batch
            except ValueError:  # An int is past Python's limit on digits.
                yield rows % tuple(map(fraction_text, batch))

    return Spelled(batches())


def certificate_dict(document: Document) -> dict[str, object]:
    """The content of the certificate file, in which no two places share a list."""
    return {key: _filled(value) for key, value in document.items()}


def _filled(value: object) -> object:
    if isinstance(value, dict):
        return certificate_dict(value)
    if isinstance(value, Spelled):
        return json.loads(f"[{','.join(value.batches)}]")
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
    elif isinstance(value, list) and value and isinstance(value[0], dict | Iterator | Spelled):
        for k, item in enumerate(value):
            yield ",\n" if k else "[\n"
            yield from _json(item)
        yield "]"
    elif isinstance(value, Iterator | Spelled):
        spelled = value if isinstance(value, Spelled) else Spelled.of(map(_compact, value))
        yield "["
        for k, batch in enumerate(spelled.batches):
            yield ",\n" + batch if k else batch
        yield "]"
    else:
        yield _compact(value)


_compact = json.JSONEncoder(separators=(",", ":")).encode


def _require_readable(piece: str) -> None:
    if len(piece) > MAX_DIGITS and max(map(len, re.findall("[0-9]+|$", piece))) > MAX_DIGITS:
        raise InputError(f"a number in the certificate is past the limit of {MAX_DIGITS:,} digits")
