"""Reading what a solver printed."""

import json
import re
from collections.abc import Mapping
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import rational
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc_fuzz.run.protocol import Numeral

_WHOLE_OR_FRACTION = re.compile(r"[^.eE]*")
_MAX_LABEL = 60


class Answer(NamedTuple):
    """A well-formed answer. `rounded` holds the keys whose numbers get the tolerance.

    `places` gives the most decimal places under each key that is not written in fractions.
    """

    locations: list[Vector]
    objective: mpq | None
    demand_flows: list[list[Vector]] | None
    link_flows: list[Vector] | None
    rounded: frozenset[str]
    places: Mapping[str, int]
    label: str | None


class Declined(NamedTuple):
    """The answer of a solver that does not support the problem."""

    reason: str


class NoPlacement(NamedTuple):
    """The answer of a solver that calls the problem infeasible."""

    label: str | None


def read_answer(output: str, problem: Problem) -> Answer | Declined | NoPlacement:
    """Raises InputError, with the place and the cause, if the output is malformed."""
    document = _document(output)
    if document.get("unsupported"):
        return Declined(str(document["unsupported"]))
    label = document.get("label")
    shown = label[:_MAX_LABEL] if isinstance(label, str) else None
    if document.get("infeasible") is True:
        return NoPlacement(shown)
    if "locations" not in document:
        raise InputError('the key "locations" is missing')
    reader = _Reader()
    count = len(problem.facilities)
    locations = reader.points(document["locations"], count, "locations")
    objective = demand_flows = link_flows = None
    if (value := document.get("objective")) is not None:
        objective = reader.number(value, "objective")
    # Elsewhere flows alone prove nothing: the rule needs multipliers, or irrational lengths.
    if problem.is_plain and (value := document.get("demand_flows")) is not None:
        demand_flows = [
            reader.points(row, len(problem.facilities[i].demands), f"demand_flows[{i}]")
            for i, row in enumerate(_listed(value, count, "demand_flows"))
        ]
    if problem.is_plain and (value := document.get("link_flows")) is not None:
        link_flows = reader.points(value, len(problem.links), "link_flows")
    exact = reader.exact_keys()
    places = {key: count for key, count in reader.places.items() if key not in exact}
    # No fraction is an irrational optimum, so under a curved norm fractions are rounded too.
    rounded = frozenset(reader.places if problem.is_curved else places)
    return Answer(locations, objective, demand_flows, link_flows, rounded, places, shown)


def _document(output: str) -> dict[str, object]:
    text = output.removeprefix("\ufeff").strip()
    if not text:
        raise InputError("the solver printed nothing on standard output")
    try:
        document = json.loads(text, parse_int=Numeral, parse_float=Numeral, parse_constant=Numeral)
    except json.JSONDecodeError as error:
        raise InputError(
            f"standard output is not one JSON object ({error}); logs belong on standard error"
        ) from None
    except RecursionError:
        raise InputError("the output is nested too deeply") from None
    if not isinstance(document, dict):
        raise InputError(f'expected {{"locations": [[x, y], …]}}, found {quoted(document)}')
    return document


def _listed(value: object, count: int, place: str) -> list[object]:
    if not isinstance(value, list) or len(value) != count:
        raise InputError(f"{place}: expected a list of length {count}, found {quoted(value)}")
    return value


class _Reader:
    """Reads numbers, and notes how those under each key were spelled."""

    def __init__(self) -> None:
        self.places: dict[str, int] = {}
        self._with_fractions: set[str] = set()
        self._with_decimals: set[str] = set()

    def number(self, value: object, place: str) -> mpq:
        if not isinstance(value, Numeral | str):
            raise InputError(f"{place}: expected a number, found {quoted(value)}")
        text = value if isinstance(value, str) else value.text
        try:
            number = rational(text)
        except InputError as error:
            raise error.at(place) from None
        key = place.partition("[")[0]
        self.places[key] = max(self.places.get(key, 0), _places(text))
        if not _WHOLE_OR_FRACTION.fullmatch(text):
            self._with_decimals.add(key)
        elif isinstance(value, str):
            self._with_fractions.add(key)
        return number

    def points(self, value: object, count: int, place: str) -> list[Vector]:
        points = []
        for k, pair in enumerate(_listed(value, count, place)):
            x, y = (self.number(c, f"{place}[{k}]") for c in _listed(pair, 2, f"{place}[{k}]"))
            points.append(Vector(x, y))
        return points

    def exact_keys(self) -> frozenset[str]:
        """A bare JSON integer shows nothing: many languages print a rounded double that way."""
        return frozenset(self._with_fractions - self._with_decimals)


def _places(numeral: str) -> int:
    """The decimal places of a valid number: 2 for 1.50, and 8 for 1.5e-7."""
    figures, _, exponent = numeral.strip().lower().partition("e")
    return len(figures.partition(".")[2]) - (int(rational(exponent)) if exponent else 0)
