"""A problem as the plain lists and dicts of a problem file."""

from collections.abc import Iterable, Iterator, Mapping
from typing import cast

from exactloc.errors import InputError, quoted
from exactloc.geometry.gauge import Gauge, NormLike
from exactloc.geometry.rationals import Exact, fraction_text
from exactloc.geometry.region import Region
from exactloc.geometry.vector import items
from exactloc.model.constraints import Limit
from exactloc.model.objective import Objective
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands, Facility, Link, Rows

_TOP_KEYS = ("objective", "limits", "forbidden")
_FACILITY_KEYS = ("objective", "region", "within", "forbidden")


def problem_from_dict(document: object) -> Problem:
    """The problem that a parsed problem file describes.

    >>> problem_from_dict({"norm": "l1", "facilities": [{"demands": [[0, 0], [1, "1/3", 2]]}]})
    <Problem: facilities=1, demands=2, links=0>
    """
    fields = _fields(document, ("norm", "facilities"), ("links", "norms", *_TOP_KEYS))
    # The casts promise nothing: the constructors test every value that they are given.
    facilities = []
    listed = items(cast(Iterable[object], fields["facilities"]), "a list of facilities")
    for i, entry in enumerate(listed):
        try:
            facility = _fields(entry, (), ("demands", "name", *_FACILITY_KEYS))
            facilities.append(
                Facility(
                    cast(Rows, facility.get("demands", ())),
                    cast(str | None, facility.get("name")),
                    objective=cast(str | None, facility.get("objective")),
                    region=cast(Region | None, facility.get("region")),
                    within=cast(Rows, facility.get("within", ())),
                    forbidden=cast(Iterable[Region], facility.get("forbidden", ())),
                )
            )
        except InputError as error:
            raise error.at(f"facilities[{i}]") from None
    return Problem(
        facilities,
        cast(Rows, fields.get("links", ())),
        norm=cast(NormLike, fields["norm"]),
        norms=cast(Mapping[str, NormLike], fields.get("norms", {})),
        objective=cast(str | None, fields.get("objective")),
        limits=cast(Rows, fields.get("limits", ())),
        forbidden=cast(Iterable[Region], fields.get("forbidden", ())),
    )


def _fields(
    value: object, required: tuple[str, ...], optional: tuple[str, ...]
) -> Mapping[str, object]:
    known = ", ".join(required + optional)
    if not isinstance(value, Mapping):
        raise InputError(f"expected an object with the keys {known}, found {quoted(value)}")
    for key in value:
        if key not in required + optional:
            raise InputError(f"unknown key {quoted(key)}; the keys here are {known}")
    for key in required:
        if key not in value:
            raise InputError(f"the key {quoted(key)} is missing")
    return value


def problem_to_dict(problem: Problem) -> dict[str, object]:
    """A problem file's content: polygons as vertex lists, weights written out, numbers as text."""
    return outline(problem, [list(demand_rows(f.demands)) for f in problem.facilities])


def outline(problem: Problem, demands: Iterable[object]) -> dict[str, object]:
    """`problem_to_dict`, with the given stand-in for each facility's list of demands."""
    document: dict[str, object] = {"norm": _ball(problem.norm)}
    if problem.norms:
        document["norms"] = {name: _ball(gauge) for name, gauge in problem.norms.items()}
    document["facilities"] = [
        _facility(facility, rows)
        for facility, rows in zip(problem.facilities, demands, strict=True)
    ]
    document["links"] = _pairs(problem.links)
    if problem.limits:
        document["limits"] = _pairs(problem.limits)
    return document | _shared_keys(problem.objective, problem.forbidden)


def _facility(facility: Facility, rows: object) -> dict[str, object]:
    entry: dict[str, object] = {} if facility.name is None else {"name": facility.name}
    entry["demands"] = rows
    if facility.region is not None:
        entry["region"] = point_rows(facility.region.vertices)
    if facility.within:
        entry["within"] = [
            [*map(fraction_text, (x, y, length)), *(() if norm is None else (norm,))]
            for x, y, length, norm in facility.within
        ]
    return entry | _shared_keys(facility.objective, facility.forbidden)


def _pairs(rows: Iterable[Link | Limit]) -> list[list[int | str]]:
    return [[i, j, fraction_text(v), *(() if norm is None else (norm,))] for i, j, v, norm in rows]


def _shared_keys(objective: Objective | None, forbidden: tuple[Region, ...]) -> dict[str, object]:
    keys: dict[str, object] = {}
    if objective is not None and not objective.is_sum:
        keys["objective"] = spec if isinstance(spec := objective.spec, str) else list(spec)
    if forbidden:
        keys["forbidden"] = [point_rows(polygon.vertices) for polygon in forbidden]
    return keys


def demand_rows(demands: Demands) -> Iterator[list[str]]:
    """Each demand as it stands in a file."""
    columns = (map(fraction_text, c) for c in (demands.xs, demands.ys, demands.weights))
    for x, y, weight, norm in zip(*columns, demands.norms, strict=True):
        yield [x, y, weight] if norm is None else [x, y, weight, norm]


def point_rows(points: Iterable[tuple[Exact, Exact]]) -> list[list[str]]:
    """Each point as it stands in a file."""
    return [[fraction_text(x), fraction_text(y)] for x, y in points]


def _ball(gauge: Gauge) -> list[list[str]] | str | None:
    return point_rows(gauge.vertices) if gauge.exponent is None else gauge.name
