"""The JSON that goes to a solver, and the JSON of what a Python solver returns."""

import json
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.rationals import Exact, exact, fraction_text
from exactloc.model.problem import Problem
from exactloc.solving.solution import Solution

_LARGEST = 2**53


def fits_double(value: mpq) -> bool:
    """Whether a double holds `value`, and prints as just that value.

    Then a reader of doubles and a reader of decimals are given the same number.
    """
    denominator = int(value.denominator)
    return denominator & (denominator - 1) == 0 and _json_number(value) is not None


def _json_number(value: Exact) -> int | float | None:
    if not -_LARGEST <= value <= _LARGEST:
        return None
    if value.denominator == 1:
        return int(value)
    return float(value) if exact(float(value)) == value else None


def problem_text(problem: Problem, *, fractions: bool) -> str:
    """The problem as a solver gets it: one line, which is also a problem file."""

    def number(value: Exact) -> object:
        if fractions:
            return fraction_text(value)
        if (plain := _json_number(value)) is None:
            raise InputError(
                f"{quoted(fraction_text(value))} cannot be sent as a JSON number; "
                'use --fractions, or fractions=True, if the solver reads "p/q" strings'
            )
        return plain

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
    return json.dumps(document) + "\n"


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
