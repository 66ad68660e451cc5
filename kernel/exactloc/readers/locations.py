"""Locations that a user wants to compare with the optimum: one for each facility."""

import os
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias, cast

from exactloc.errors import InputError, InputWarning, quoted
from exactloc.files import FilePath
from exactloc.geometry.rationals import one_file
from exactloc.geometry.shapes import Geometry
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.model.constraints import each
from exactloc.model.metadata import LONLAT
from exactloc.model.problem import Problem
from exactloc.readers.content import content_of
from exactloc.readers.facility_names import Directory
from exactloc.readers.geographic.degrees import are_degrees
from exactloc.readers.geographic.formats import format_of
from exactloc.readers.geographic.names import stated_crs
from exactloc.readers.notes import Notes, counted
from exactloc.readers.options import Frame, Options
from exactloc.readers.shapes import Shape, depth_of, read_shapes
from exactloc.readers.side_table import SideTable, frame_table, sheet_table, side_text, text_table
from exactloc.readers.strict_json import in_json_terms, parse_json
from exactloc.readers.tables.cells import looks_numeric

Locations: TypeAlias = (
    FilePath | Frame | Geometry | Iterable[PointLike | Geometry] | Mapping[str, object]
)
"""Points in order or by name, their JSON, a table, a geographic file, or an earlier result."""

_WORDS = {
    "name": "name facility step time id",
    "number": "facility",
    "x": "xexact x easting east",
    "y": "yexact y northing north",
    "lon": "longitude lon long lng",
    "lat": "latitude lat",
}
_PAIR = re.compile(r"\s*\(?\s*([-+.0-9/eE]+)\s*,\s*([-+.0-9/eE]+)\s*\)?\s*")


class _Listed(NamedTuple):
    """Points, perhaps with names. Without a `crs` they are in the coordinates of the input."""

    points: Sequence[Vector]
    names: Sequence[object] | None = None
    crs: str | None = None


def read_locations(source: Locations, problem: Problem) -> tuple[Vector, ...]:
    """One point for each facility, in the problem's plane, as `Solution.at` takes them.

    They are given as the input gave its points: in degrees, if those were projected.

    >>> from exactloc import Facility
    >>> problem = Problem([Facility([(0, 0)], "a"), Facility([(4, 2)], "b")], norm="l1")
    >>> read_locations('{"b": [3, 2], "a": [0, 1]}', problem)
    (Vector(0, 1), Vector(3, 2))
    """
    notes = Notes(Options())
    points = load_locations(source, problem, notes, "locations")
    for message in notes.warnings:
        warnings.warn(message, InputWarning, stacklevel=2)
    return points


def load_locations(
    source: Locations, problem: Problem, notes: Notes, option: str = "at"
) -> tuple[Vector, ...]:
    """As `read_locations`, with the warnings left in `notes`."""
    with notes.aside(option, source) as own, one_file():
        listed = _listed(source, problem, own)
        return tuple(_in_plane(_ordered(listed, problem, own), listed.crs, problem, own))


def _listed(source: object, problem: Problem, notes: Notes) -> _Listed:
    if hasattr(type(source), "__geo_interface__"):
        return _of_shapes(read_shapes(source, notes))
    if hasattr(type(source), "itertuples"):
        return _of_table(frame_table(cast(Frame, source)), problem, notes)
    if not isinstance(source, str | os.PathLike):
        return _of_value(source, problem, notes)
    if isinstance(source, str) and source != "-" and not os.path.exists(source):
        if pair := _PAIR.fullmatch(source):
            return _Listed([Vector.of(pair.groups())])
        if not source.lstrip().startswith(("[", "{")):
            raise InputError(
                "there is no such file; give a file, X,Y or JSON such as [[2,5],[3,7]]"
            )
        content: str | bytes = source
    elif format_of(content := content_of(source)):
        return _of_shapes(read_shapes(source, notes))
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        return _of_table(sheet_table(content), problem, notes)
    text = side_text(content, notes)
    if not text.lstrip().startswith(("[", "{")):
        return _of_table(text_table(text), problem, notes)
    try:
        return _of_value(parse_json(text), problem, notes)
    except InputError as error:
        raise in_json_terms(error) from None


def _of_value(value: object, problem: Problem, notes: Notes) -> _Listed:
    if isinstance(value, Mapping):
        if isinstance(value.get("type"), str):
            return _of_shapes(read_shapes(_only_locations(value, problem), notes))
        if "lonlat" in value and problem.metadata.crs is not None:
            return _Listed(each(value["lonlat"], "lonlat", _point), crs=LONLAT)
        if "locations" in value:
            is_result = "objective" in value or "upper_bound" in value  # It is in the plane.
            listed = _of_value(value["locations"], problem, notes)
            return listed._replace(crs=problem.metadata.crs) if is_result else listed
        return _Listed(each(list(value.values()), "locations", _point), list(value))
    points = items(cast(Iterable[object], value), "a list of points [x, y]")
    is_bare = bool(points) and not depth_of(points[0]) and not hasattr(points[0], "geom_type")
    return _Listed(each([points] if is_bare else points, "locations", _point))


def _point(value: object) -> Vector:
    geometry = getattr(value, "__geo_interface__", None)
    xy = items(geometry.get("coordinates"), "a point")[:2] if geometry else value
    return Vector.of(cast(PointLike, xy))


def _only_locations(document: Mapping[str, object], problem: Problem) -> Mapping[str, object]:
    """Our own GeoJSON without its regions and constraints, and with its fractions if they apply."""
    features = document.get("features")
    if not isinstance(features, list):
        return document
    about = [f.get("properties") if isinstance(f, dict) else None for f in features]
    kinds = [p.get("kind") if isinstance(p, dict) else None for p in about]
    own = [feature for feature, kind in zip(features, kinds, strict=True) if kind == "location"]
    crs, projection, _ = problem.metadata
    if (
        projection is None
        and "plane" not in document
        and crs in (None, stated_crs(document) or LONLAT)
    ):
        own = [_exact(feature) for feature in own]
    return {**document, "features": own or features}


def _exact(feature: dict[str, object]) -> dict[str, object]:
    match feature["properties"]:
        case {"exact": [point]}:
            return {**feature, "geometry": {"type": "Point", "coordinates": point}}
    return feature


def _of_shapes(shapes: Sequence[Shape]) -> _Listed:
    for shape in shapes:
        if len(shape.corners) != 1:
            raise InputError(f"{shape.place or 'the geometry'} is no point")
    names = [shape.name for shape in shapes]
    return _Listed([s.corners[0] for s in shapes], names if all(names) else None, shapes[0].crs)


def _of_table(table: SideTable, problem: Problem, notes: Notes) -> _Listed:
    roles, first, crs = table.header(_WORDS), table.rows[0], None
    has_xy, has_degrees = {"x", "y"} <= roles.keys(), {"lon", "lat"} <= roles.keys()
    if has_degrees and (problem.metadata.projection is not None or not has_xy):
        columns, crs = [roles["lon"], roles["lat"]], _degrees_of(problem)
    elif has_xy:
        columns = [roles["x"], roles["y"]]
    elif len(first) in (2, 3) and all(map(looks_numeric, first[-2:])):
        columns, roles = [len(first) - 2, len(first) - 1], {"name": 0} if first[2:] else {}
    else:
        raise InputError("name the table's columns x and y, or lon and lat, and perhaps facility")
    table = table.body() if has_xy or has_degrees else table
    if has_xy and not crs and not all(row[k].strip() for row in table.rows for k in columns):
        plain = SideTable([first], []).header({"x": "x", "y": "y"})  # The exact ones are empty.
        columns = [plain.get("x", columns[0]), plain.get("y", columns[1])]
    points = list(map(Vector, *table.numbers(columns, notes)))
    for role in ("name", "number"):
        names = [row[roles[role]] for row in table.rows] if role in roles else [""]
        if all(map(str.strip, names)):
            # Our CSV puts a quote before what a spreadsheet would take for a formula.
            return _Listed(points, [re.sub(r"^'(?=[-+=@])", "", name) for name in names], crs)
    return _Listed(points, None, crs)


def _degrees_of(problem: Problem) -> str | None:
    """The system of columns named lon and lat: the input's if that is in degrees, else WGS 84."""
    crs, projection, _ = problem.metadata
    crs = crs if projection is None else projection.source_crs
    if crs in (None, LONLAT):
        return None
    from exactloc.readers.geographic.systems import system

    return None if system(crs).is_geographic else LONLAT


def _ordered(listed: _Listed, problem: Problem, notes: Notes) -> Sequence[Vector]:
    count, names = len(problem.facilities), [facility.name for facility in problem.facilities]
    if len(listed.points) != count:
        raise InputError(
            f"expected {counted(count, 'location')}, one for each facility, "
            f"found {len(listed.points):,}"
        )
    if listed.names is None or count == 1:
        return listed.points
    if not any(names) and not all(str(name).strip().isdecimal() for name in listed.names):
        return listed.points
    directory, found = Directory(names, notes, one_scheme=True), {}
    for name, point in zip(listed.names, listed.points, strict=True):
        if (i := directory.find(name)) in found:
            raise InputError(f"the facility {quoted(name)} has two locations")
        found[i] = point
    return [found[i] for i in range(count)]


def _in_plane(
    points: Sequence[Vector], crs: str | None, problem: Problem, notes: Notes
) -> Sequence[Vector]:
    target, projection, _ = problem.metadata
    source = crs or (target if projection is None else projection.source_crs)
    if target is None or source is None or crs == target or (crs, projection) == (None, None):
        return points
    from exactloc.readers.geographic.distance_doubts import is_remote, remoteness
    from exactloc.readers.geographic.plane import Plane

    moved = Plane(source, target).points(points)
    if projection is None or not is_remote(moved, problem):
        return moved
    if crs is None and are_degrees([p.x for p in points], [p.y for p in points]):
        # We give degrees back whatever the input is in, so a user may well answer in them.
        degrees = Plane(LONLAT, target).points(points)
        if not is_remote(degrees, problem):
            notes.warn("taken as longitude and latitude, since that puts it among the demands")
            return degrees
    notes.warn(remoteness(source))
    return moved
