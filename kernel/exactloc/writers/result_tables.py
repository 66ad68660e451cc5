"""A result as columns: one row per facility, or one per demand. CSV, xlsx and pandas share them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, decimal_text, fraction_text, total
from exactloc.model.evaluation import offsets
from exactloc.model.metadata import LONLAT
from exactloc.model.objective import ranked_sum
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution
from exactloc.writers.bounds_report import float_radii
from exactloc.writers.lonlat import positions


class Numeral(str):
    """A number that only text can hold: a fraction, or a decimal past the range of floats."""

    __slots__ = ()


Cell: TypeAlias = str | bool | int | float | None
Columns: TypeAlias = dict[str, list[Cell]]

_DIGITS = 20  # more than a float shows
_ABOVE = 1 + mpq(1, 2**50)  # so that the nearest float is no smaller than a proved radius
_LEAST, _MOST = mpq(1, 10**300), mpq(10**300)


class _Amount(NamedTuple):
    """A number, or one just above it if it is irrational."""

    value: Exact
    is_exact: bool


def columns_of(solution: Solution, per_demand: bool) -> Columns:
    """The table of the demands, or else that of the facilities."""
    return _demand_columns(solution) if per_demand else _facility_columns(solution)


def _facility_columns(solution: Solution) -> Columns:
    """Each facility's place, and what its own demands cost under its own objective."""
    problem, distances = solution.problem, _distances(solution)
    costs = []
    for facility, span in zip(problem.facilities, problem.spans, strict=True):
        own = distances[span.start : span.stop]
        parts = _costs(own, facility.demands.weights)
        values, ranks = [part.value for part in parts], facility.objective
        value = total(values) if ranks is None else ranked_sum(ranks, values)
        costs.append(_Amount(value, solution.is_exact and all(part.is_exact for part in parts)))
    xs, ys = ([_Amount(p[axis], solution.is_exact) for p in solution.locations] for axis in (0, 1))
    columns: Columns = {
        "facility": list(range(len(costs))),
        "name": [facility.name for facility in problem.facilities],
        **place_columns(solution.problem, solution.locations, 10),
        "demands": [len(facility.demands) for facility in problem.facilities],
        "weight": [number(total(facility.demands.weights)) for facility in problem.facilities],
        "cost": [number(cost.value) for cost in costs],
    }
    if problem.is_curved:
        radii = float_radii(solution)
        columns["location_error"] = [None if r is None else number(r * _ABOVE) for r in radii]
    columns["approximate"] = [not cost.is_exact for cost in costs]
    return columns | {"x_exact": _exact(xs), "y_exact": _exact(ys), "cost_exact": _exact(costs)}


def _demand_columns(solution: Solution) -> Columns:
    """Each demand with its distance from its facility, and its weight times that."""
    problem, distances = solution.problem, _distances(solution)
    facilities = problem.facilities
    owners = [i for i, facility in enumerate(facilities) for _ in facility.demands.xs]
    weights = [weight for facility in facilities for weight in facility.demands.weights]
    costs = _costs(distances, weights)
    columns: Columns = {
        "facility": list(owners),
        "facility_name": [facilities[i].name for i in owners],
        "demand": [m for facility in facilities for m in range(len(facility.demands))],
        "name": list(problem.metadata.demand_names or [None] * len(owners)),
        **place_columns(solution.problem, demand_points(solution), 7),  # Millimetres blur the 8th.
        "weight": list(map(number, weights)),
        "distance": [number(distance.value) for distance in distances],
        "cost": [number(cost.value) for cost in costs],
    }
    if problem.rankings:
        deciding = _deciding_demands(solution)
        columns["deciding"] = [k in deciding for k in range(len(owners))]
    columns["approximate"] = [not distance.is_exact for distance in distances]
    return columns | {"distance_exact": _exact(distances), "cost_exact": _exact(costs)}


def demand_points(solution: Solution) -> list[tuple[Exact, Exact]]:
    """The demands of each facility in turn."""
    all_demands = (facility.demands for facility in solution.problem.facilities)
    return [point for own in all_demands for point in zip(own.xs, own.ys, strict=True)]


def _deciding_demands(solution: Solution) -> set[int]:
    """The positions, among all demands, of those that an ordered objective counts."""
    spans = solution.problem.spans
    return {
        spans[t.facility][t.position] for t in solution.deciding_terms if t.facility is not None
    }


def summary_rows(solution: Solution) -> list[tuple[str, Cell]]:
    """What no row shows: the value of the whole, and the plane."""
    crs, projection, _ = solution.problem.metadata
    rows: list[tuple[str, Cell]] = [
        ("objective", number(solution.objective)),
        ("approximate", not solution.is_exact),
        ("lower_bound", Numeral(fraction_text(solution.lower_bound))),
        ("upper_bound", Numeral(fraction_text(solution.upper_bound))),
    ]
    if solution.is_gap_open:
        rows.append(("gap_open", True))
    if crs is not None:
        rows.append(("crs", crs))
    if projection is not None:
        rows += [("unit", projection.unit), ("distortion", number(projection.distortion))]
    return rows


def number(value: Exact) -> int | float | Numeral:
    """For display: a whole number that a float holds, or the nearest float, or else text."""
    if value.denominator == 1 and -(2**53) <= value <= 2**53:
        return int(value)
    size = abs(mpq(value))
    return float(value) if _LEAST < size < _MOST else Numeral(decimal_text(value, 17))


def _distances(solution: Solution) -> list[_Amount]:
    """Each demand's distance. It is exact only if it is rational, and the location is optimal."""
    problem, is_exact = solution.problem, solution.is_exact
    gauges, terms = problem.gauges, offsets(problem, solution.locations)
    pairs = zip(range(problem.demand_count), terms, strict=False)
    bounds = (gauges[norm].bounds(z, _DIGITS) for _, (z, _, norm) in pairs)
    return [_Amount(high, is_exact and low == high) for low, high in bounds]


def _costs(distances: Iterable[_Amount], weights: Iterable[Exact]) -> list[_Amount]:
    pairs = zip(distances, weights, strict=True)
    return [_Amount(d.value * weight, d.is_exact or not weight) for d, weight in pairs]


def _exact(amounts: Iterable[_Amount]) -> list[Cell]:
    return [Numeral(fraction_text(value)) if is_exact else None for value, is_exact in amounts]


def place_columns(
    problem: Problem, points: Sequence[tuple[Exact, Exact]], decimals: int
) -> Columns:
    """The x and y of some points, and their degrees if the problem lies on the Earth."""
    columns: Columns = {"x": [number(x) for x, _ in points], "y": [number(y) for _, y in points]}
    crs, projection, _ = problem.metadata
    if projection is not None or crs == LONLAT:
        degrees = positions(problem, points)
        if projection is not None:
            degrees = [(round(lon, decimals), round(lat, decimals)) for lon, lat in degrees]
        columns["longitude"] = [lon for lon, _ in degrees]
        columns["latitude"] = [lat for _, lat in degrees]
    return columns
