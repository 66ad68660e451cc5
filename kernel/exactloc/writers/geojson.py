"""The locations, optimal regions and constraints as GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactloc.errors import ScopeError
from exactloc.geometry.rationals import decimal_text, fraction_text
from exactloc.geometry.vector import Vector
from exactloc.model.constraints import Constraint
from exactloc.model.document import point_rows
from exactloc.results.solution import Solution
from exactloc.writers.bounds_report import float_radii
from exactloc.writers.digits import rounded_up
from exactloc.writers.map_shapes import Map, ball

_TOO_LARGE = 2**1024 - 2**970  # From here on, the nearest float is infinite.


class _Feature(NamedTuple):
    kind: str
    facility: int | None
    corners: Sequence[Vector]
    properties: dict[str, object]


def geojson_text(solution: Solution) -> str:
    """The locations, then the optimal regions, the deciding terms and the constraints.

    The property `exact` holds the fractions. What is only bounded has none, and says so.
    """
    problem = solution.problem
    about = _value(solution)
    features = list(_locations(solution))
    try:
        optima = solution.optimal_set
        regions, about["unique"] = optima.regions, optima.unique
    except ScopeError:  # The optimal set is not known under curved norms, or among obstacles.
        regions = ()
    features += [_Feature("region", i, r, {"exact": point_rows(r)}) for i, r in enumerate(regions)]
    features += [*_deciding(solution), *_constraints(solution)]
    if problem.metadata.projection is not None:
        about["plane"] = problem.metadata.crs
    return json.dumps(_collection(solution, Map(problem), about, features)) + "\n"


def geo_interface(solution: Solution) -> dict[str, object]:
    """The locations alone, in longitude and latitude if their place is known."""
    chart = Map(solution.problem, is_standard=True)
    return _collection(solution, chart, {}, list(_locations(solution)))


def _value(solution: Solution) -> dict[str, object]:
    if solution.is_exact:
        return {"objective": fraction_text(solution.objective)}
    return {
        "approximate": True,
        "gap_open": solution.is_gap_open,
        "lower_bound": fraction_text(solution.lower_bound),
        "upper_bound": fraction_text(solution.upper_bound),
    }


def _locations(solution: Solution) -> Iterator[_Feature]:
    for i, (point, radius) in enumerate(
        zip(solution.locations, float_radii(solution), strict=True)
    ):
        properties: dict[str, object] = {"exact": point_rows([point])}
        if not solution.is_exact:
            error = None if radius is None else fraction_text(rounded_up(radius))
            properties = {"approximate": True, "location_error": error}
        yield _Feature("location", i, [point], properties)


def _deciding(solution: Solution) -> Iterator[_Feature]:
    problem, places = solution.problem, solution.locations
    names = problem.metadata.demand_names
    for term in solution.deciding_terms:
        properties: dict[str, object] = {"term": str(term)}
        if term.facility is None:
            link = problem.links[term.position]
            corners = [places[link.i], places[link.j]]
        else:
            corners = [problem.facilities[term.facility].demands[term.position].point]
            if names is not None:
                properties["name"] = names[problem.spans[term.facility][term.position]]
        yield _Feature("deciding", term.facility, corners, properties)


def _constraints(solution: Solution) -> Iterator[_Feature]:
    problem, places = solution.problem, solution.locations
    prices = dict(solution.binding)

    def feature(kind: str, name: Constraint, corners: Sequence[Vector], **more: object) -> _Feature:
        properties = {"constraint": str(name), "binding": name in prices, **more}
        if (price := prices.get(name)) is not None:
            properties["price"] = (
                fraction_text(price) if solution.is_exact else decimal_text(price, 6)
            )
        return _Feature(kind, name.facility, corners, properties)

    for i, facility in enumerate(problem.facilities):
        if facility.region is not None:
            corners = facility.region.vertices
            yield feature("allowed", Constraint("region", i), corners, exact=point_rows(corners))
    for name, i, j, centre, length, norm in problem.reaches:
        shape = ball(problem.gauges[norm], centre, length) if j is None else [places[i], places[j]]
        yield feature("within" if j is None else "limit", name, shape, limit=fraction_text(length))
    owners = [(None, problem.forbidden), *enumerate(f.forbidden for f in problem.facilities)]
    for owner, polygons in owners:
        for k, polygon in enumerate(polygons):
            name, corners = Constraint("forbidden", owner, k), polygon.vertices
            yield feature("forbidden", name, corners, exact=point_rows(corners))


def _collection(
    solution: Solution, chart: Map, about: dict[str, object], features: Sequence[_Feature]
) -> dict[str, object]:
    for feature in features:
        if any(abs(c) >= _TOO_LARGE for corner in feature.corners for c in corner):
            place = feature.properties.get("constraint", f"facilities[{feature.facility}]")
            raise ScopeError(
                f"{place}: a coordinate is too large for the floating-point numbers "
                "of GeoJSON; `exactloc solve --json --all` gives it exactly"
            )
    facilities = solution.problem.facilities
    geometries = chart.geometries([feature.corners for feature in features])
    listed = [
        {
            "type": "Feature",
            "properties": {
                "kind": kind,
                "facility": i,
                "name": None if i is None else facilities[i].name,
                **properties,
            },
            "geometry": geometry,
        }
        for (kind, i, _, properties), geometry in zip(features, geometries, strict=True)
    ]
    return {"type": "FeatureCollection", **chart.member, **about, "features": listed}
