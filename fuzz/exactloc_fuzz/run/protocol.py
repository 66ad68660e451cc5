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
from exactloc.geometry.rationals import Exact, decimal_text, exact, fraction_text
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.objective import Objective
from exactloc.model.problem import Problem
from exactloc.model.terms import Facility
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
    return value.denominator == 1 or (is_double(value) and exact(float(value)) == value)


def is_double(value: Exact) -> bool:
    """Whether a double holds `value`."""
    is_in_range = -_LARGEST_DOUBLE <= value <= _LARGEST_DOUBLE
    return is_in_range and mpq(*float(value).as_integer_ratio()) == value


def _numeral(value: Exact) -> str:
    """The JSON number that is `value` both to a reader of doubles and to a reader of decimals."""
    if not is_double(value):
        raise InputError(
            f"no double holds {quoted(fraction_text(value))}, so the solver might read another "
            f"problem than it is judged on; {USE_FRACTIONS}"
        )
    return str(int(value)) if value.denominator == 1 else f"{Decimal(float(value)):f}"


def problem_text(problem: Problem, *, fractions: bool) -> str:
    """The problem as a solver gets it: one line, which is also a problem file."""
    return _spelled(_Writer(fractions).problem(problem)) + "\n"


class _Writer(NamedTuple):
    """Builds the document. A key that not every solver knows is left out unless it is needed."""

    fractions: bool

    def problem(self, problem: Problem) -> dict[str, object]:
        document = {"norm": self._ball(problem.norm)}
        if problem.norms:
            document["norms"] = {name: self._ball(gauge) for name, gauge in problem.norms.items()}
        document["facilities"] = [self._facility(facility) for facility in problem.facilities]
        document["links"] = [[i, j, *self._row(n, v)] for i, j, v, n in problem.links]
        if problem.limits:
            document["limits"] = [[i, j, *self._row(n, v)] for i, j, v, n in problem.limits]
        return document | self._shared_keys(problem.objective, problem.forbidden)

    def _facility(self, facility: Facility) -> dict[str, object]:
        entry: dict[str, object] = {
            "demands": [self._row(n, x, y, w) for x, y, w, n in facility.demands]
        }
        if facility.region is not None:
            entry["region"] = self._points(facility.region.vertices)
        if facility.within:
            entry["within"] = [self._row(n, x, y, length) for x, y, length, n in facility.within]
        return entry | self._shared_keys(facility.objective, facility.forbidden)

    def _shared_keys(
        self, objective: Objective | None, forbidden: tuple[Region, ...]
    ) -> dict[str, object]:
        keys: dict[str, object] = {}
        if objective is not None and not objective.is_sum:
            keys["objective"] = self._objective(objective.spec)
        if forbidden:
            keys["forbidden"] = [self._points(polygon.vertices) for polygon in forbidden]
        return keys

    def _objective(self, spec: str | tuple[str, ...]) -> object:
        return self._name(spec) if isinstance(spec, str) else self._row(None, *map(exact, spec))

    def _ball(self, gauge: Gauge) -> object:
        if gauge.exponent is None:
            return self._points(gauge.vertices)
        return self._name(str(gauge.name))

    def _name(self, name: str) -> str:
        """A reader of doubles gets `lp:1.5` for `lp:3/2`, wherever a decimal is exact."""
        kind, _, argument = name.partition(":")
        if self.fractions or "/" not in argument:
            return name
        decimal = decimal_text(exact(argument), 17)
        return f"{kind}:{decimal}" if exact(decimal) == exact(argument) else name

    def _points(self, points: Iterable[Vector]) -> list[list[object]]:
        return [self._row(None, x, y) for x, y in points]

    def _row(self, norm: str | None, *values: Exact) -> list[object]:
        cells = (fraction_text(v) if self.fractions else Numeral(_numeral(v)) for v in values)
        return [*cells] if norm is None else [*cells, norm]


def _spelled(value: object) -> str:
    """As json.dumps, which cannot be made to write all the digits of a double."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)}: {_spelled(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_spelled, value)) + "]"
    return value.text if isinstance(value, Numeral) else json.dumps(value)


def answer_of(solution: Solution) -> dict[str, object]:
    """A solution under the protocol's keys."""
    flows = ("demand_flows", "link_flows") if solution.problem.is_plain else ()
    return {key: getattr(solution, key) for key in ("locations", "objective", *flows)}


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
