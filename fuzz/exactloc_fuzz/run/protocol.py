"""The JSON that goes to a solver, and the JSON of what a Python solver returns."""

import json
import numbers
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.rationals import Exact, exact, fraction_text
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution

USE_FRACTIONS = 'use --fractions, or fractions=True, if the solver reads "p/q" strings'

_LARGEST = 2**53
_LARGEST_DOUBLE = int(sys.float_info.max)


class Numeral(NamedTuple):
    """A JSON number, as it is spelled."""

    text: str

    def __repr__(self) -> str:
        return self.text


def fits_double(value: mpq) -> bool:
    """Whether a double holds `value`, and prints as just that value.

    Then a solver may also print a number that it was given, and read it back as a decimal.
    """
    if not -_LARGEST <= value <= _LARGEST:
        return False
    return value.denominator == 1 or (_is_double(value) and exact(float(value)) == value)


def _is_double(value: Exact) -> bool:
    is_in_range = -_LARGEST_DOUBLE <= value <= _LARGEST_DOUBLE
    return is_in_range and mpq(*float(value).as_integer_ratio()) == value


def _numeral(value: Exact) -> str:
    """The JSON number that is `value` both to a reader of doubles and to a reader of decimals."""
    if not _is_double(value):
        raise InputError(
            f"no double holds {quoted(fraction_text(value))}, so the solver might read another "
            f"problem than it is judged on; {USE_FRACTIONS}"
        )
    return str(int(value)) if value.denominator == 1 else f"{Decimal(float(value)):f}"


def problem_text(problem: Problem, *, fractions: bool) -> str:
    """The problem as a solver gets it: one line, which is also a problem file."""

    def number(value: Exact) -> object:
        return fraction_text(value) if fractions else Numeral(_numeral(value))

    def ball(gauge: Gauge) -> list[list[object]]:
        return [[number(x), number(y)] for x, y in gauge.vertices]

    def named(norm: str | None) -> list[str]:
        return [] if norm is None else [norm]

    document: dict[str, object] = {"norm": ball(problem.norm)}
    if problem.norms:
        document["norms"] = {name: ball(gauge) for name, gauge in problem.norms.items()}
    document["facilities"] = [
        {"demands": [[number(x), number(y), number(w), *named(n)] for x, y, w, n in f.demands]}
        for f in problem.facilities
    ]
    document["links"] = [[i, j, number(v), *named(n)] for i, j, v, n in problem.links]
    return _spelled(document) + "\n"


def _spelled(value: object) -> str:
    """As json.dumps, which cannot be made to write all the digits of a double."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)}: {_spelled(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_spelled, value)) + "]"
    return value.text if isinstance(value, Numeral) else json.dumps(value)


def answer_of(solution: Solution) -> dict[str, object]:
    """A solution under the protocol's keys."""
    keys = ("locations", "objective", "demand_flows", "link_flows")
    return {key: getattr(solution, key) for key in keys}


def answer_text(answer: object) -> str:
    """What a Python solver returned, as a command would have printed it."""
    if isinstance(answer, Solution):
        answer = answer_of(answer)
    try:
        return json.dumps(answer, default=_plain, skipkeys=True)
    except (ValueError, RecursionError):  # It holds itself, or an int too long to print.
        return quoted(answer)


def _plain(value: object) -> object:
    if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
        listed = value.tolist()
        return str(value) if type(listed) is type(value) else listed  # A long double stays one.
    if isinstance(value, numbers.Rational):
        return fraction_text(exact(value))
    if isinstance(value, Decimal):
        return f"{value:e}"  # Spelled as a decimal even if whole, since it may have been rounded.
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    return quoted(value)
