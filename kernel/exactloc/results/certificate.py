"""A certificate as a dict, and as a file."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.files import FilePath, replacing
from exactloc.geometry.rationals import Exact, fraction_text
from exactloc.model.document import demand_rows, outline, point_rows, problem_to_dict
from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem
from exactloc_check.numerals import MAX_DIGITS
from exactloc_check.reader import FORMAT, MAX_BYTES


def certificate_dict(problem: Problem, objective: mpq, result: Candidate) -> dict[str, object]:
    """The content of the certificate file."""
    vectors = point_rows(result.flow.vectors)
    return {
        "format": FORMAT,
        "problem": problem_to_dict(problem),
        "objective": fraction_text(objective),
        "locations": point_rows(result.locations),
        "demand_flows": [[[*vectors[k]] for k in row] for row in result.flow.demand_indices],
        "link_flows": [[*vectors[k]] for k in result.flow.link_indices],
    }


def write_certificate(problem: Problem, objective: mpq, result: Candidate, path: FilePath) -> None:
    """Write the certificate in pieces, so that millions of demands need little memory.

    It is refused, and the old file kept, if the checker's limits would not let it be read.
    """
    _require_readable(_numbers(problem, objective, result))
    vectors = point_rows(result.flow.vectors)
    document = {
        "format": FORMAT,
        "objective": fraction_text(objective),
        "locations": point_rows(result.locations),
        "problem": outline(problem, [demand_rows(f.demands) for f in problem.facilities]),
        "demand_flows": [map(vectors.__getitem__, row) for row in result.flow.demand_indices],
        "link_flows": map(vectors.__getitem__, result.flow.link_indices),
    }
    size = 0
    with replacing(path) as stream:
        for piece in _json(document):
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


def _numbers(problem: Problem, objective: mpq, result: Candidate) -> Iterator[Iterable[Exact]]:
    yield (objective, *(link.weight for link in problem.links))
    yield from (*result.locations, *result.flow.vectors)
    for gauge in problem.gauges.values():
        yield from gauge.vertices
    for facility in problem.facilities:
        yield from (facility.demands.xs, facility.demands.ys, facility.demands.weights)


def _require_readable(groups: Iterable[Iterable[Exact]]) -> None:
    bits = 3 * MAX_DIGITS  # fewer bits than this are surely few enough digits
    for group in groups:
        for value in group:
            for part in (value.numerator, value.denominator):
                if part.bit_length() > bits and len(fraction_text(abs(int(part)))) > MAX_DIGITS:
                    raise InputError(
                        f"a number in the certificate is past the limit of {MAX_DIGITS:,} digits"
                    )
