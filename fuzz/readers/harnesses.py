"""One harness for each reader. Any exception that leaves a harness is a finding."""

import gzip
import io
import json
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cache
from unittest import mock

import exactloc_check
from exactloc import InfeasibleError, InputError, Problem, problem_from_dict, problem_to_dict, solve
from exactloc.geometry.rationals import Exact, parse
from exactloc.readers.reading import Options, Reading, load
from exactloc.readers.tables.bulk import bulk_of
from exactloc_check.numerals import parse_number

TABLE_OPTIONS = (
    Options(),
    Options(move_cost=2),
    Options(move_cost=2, columns="step,_,x,y"),
    Options(columns="x,y,weight", decimal="comma"),
    Options(weight="3", incomplete_rows="skip", doubtful_rows="skip"),
    Options(move_cost=2, date_order="mdy", empty_weight=1, doubtful_rows="read"),
    Options(move_cost=2, step_order="file", delimiter="space"),
    Options(columns="x=a,y=b,step=none", encoding="cp932"),
    Options(columns="facility=1,name=2", quote="none"),
    Options(columns="x=-2,y=-1", header="no", skip_lines=1),
    Options(columns="date,time,x,y", header="yes", quote="'", move_cost=2),
    Options(columns="_,x,y,weight"),
)
PROBLEM_OPTIONS = (Options(), Options(norm="hex"), Options(norm="l1", move_cost=2))


def number(data: bytes) -> None:
    """Every number parser agrees with `fractions.Fraction`, alone and in a column."""
    text = data.decode("utf-8", "replace")
    with suppress(InputError):
        value = parse(text)
        assert _fraction(value) == Fraction(text.replace("−", "-").replace(" ", ""))
        assert (type(value) is int) == (value.denominator == 1)
    try:
        checked = parse_number(text)
    except ValueError:
        pass
    else:
        assert checked == Fraction(text)
    cell = text.replace('"', '""')
    reading = _load(f'x;y\n0.5;0\n"{cell}";0\n'.encode(), Options(norm="l1", decimal="point"))
    if reading and reading.problem.demand_count == 2 and re.fullmatch(r"[-+0-9.,eE]*\d", text):
        found = reading.problem.facilities[0].demands.xs[1]
        assert _fraction(found) == Fraction(text.replace(",", ""))
    cells = text.split(" ")
    if bulk := bulk_of(cells):
        expected = [parse(cell.replace(",", ".")) for cell in cells]
        assert [(v, type(v)) for v in bulk.values] == [(v, type(v)) for v in expected]


def table(data: bytes) -> None:
    """Each line of a text table is a point, the header, or counted as skipped."""
    options = TABLE_OPTIONS[sum(data[:1]) % len(TABLE_OPTIONS)]._replace(norm="l1")
    content = data[1:]
    reading = _load(content, options)
    if not reading or reading.details["format"] != "table":
        return
    if content.isascii() and not re.search(rb'(?i)["\'`\0\x1a]|sep=', content):
        skipped = reading.details.get("skipped_rows", {})
        assert isinstance(skipped, dict)
        others = len(content.splitlines()) - reading.problem.demand_count - sum(skipped.values())
        assert others in (0, 1)


def packed(data: bytes) -> None:
    """A gzip file gives the problem of its content, and a damaged one is refused."""
    options, archive = Options(norm="l1"), gzip.compress(data, mtime=0)
    plain, unpacked = _load(data, options), _load(archive, options)
    if not data.startswith(archive[:2]):
        assert (plain and plain.problem) == (unpacked and unpacked.problem)
    assert _load(archive[: 2 + sum(data) % (len(archive) - 2)], options) is None


def problem(data: bytes) -> None:
    """A problem file means what it does to the standard library's JSON parser."""
    options = PROBLEM_OPTIONS[sum(data[:1]) % len(PROBLEM_OPTIONS)]
    content = data[1:]
    reading = _load(content, options)
    if reading and reading.details["format"] == "problem" and options == Options():
        try:
            document = json.loads(content.decode("utf-8"), parse_float=_json_number)
        except ValueError:  # in another encoding, or with a fence round it
            return
        assert reading.problem == problem_from_dict(document)


def certificate(data: bytes) -> None:
    """A certificate that the checker accepts is also input, and agrees with the solver."""
    with mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(data))):
        try:
            summary = exactloc_check.verify_file("-")
        except (exactloc_check.Invalid, exactloc_check.Unreadable):
            _load(data, Options())
            return
    try:
        stated = load(io.BytesIO(data)).problem
    except InputError as error:
        # Such a problem has a minimum too, but the solver refuses to pick a location for it.
        assert "nothing ties" in str(error)
        return
    bounds = _bounds(stated)
    assert summary.is_infeasible == (bounds is None)
    if bounds and "path" not in json.loads(data):
        assert summary.lower_bound <= bounds[1]
        assert summary.upper_bound >= bounds[0]


@cache
def _bounds(stated: Problem) -> tuple[Fraction, Fraction] | None:
    """The solver's bounds on the minimum, or None if there is no feasible placement."""
    try:
        solution = solve(stated)
    except InfeasibleError:
        return None
    return _fraction(solution.lower_bound), _fraction(solution.upper_bound)


def _load(content: bytes, options: Options) -> Reading | None:
    """The reading, or None for a refusal. Either must be fit to print."""
    try:
        reading = load(io.BytesIO(content), options)
    except InputError as error:
        assert str(error).isprintable()
        return None
    assert all(line.isprintable() for line in (reading.summary, *reading.warnings))
    json.dumps(reading.details)
    document = problem_to_dict(reading.problem)
    if len(json.dumps(document)) < 10_000:  # Longer numbers may be past an input's limit.
        assert problem_from_dict(document) == reading.problem
    return reading


def _fraction(value: Exact) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def _json_number(text: str) -> Fraction | int:
    value = Fraction(text)
    return int(value) if value.denominator == 1 else value


HARNESSES: dict[str, Callable[[bytes], None]] = {
    harness.__name__: harness for harness in (number, table, packed, problem, certificate)
}
