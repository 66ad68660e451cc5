"""The shapes of the options `region` and `forbid`: corners, WKT, geometries or their files."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, cast

from exactloc.errors import InputError, quoted
from exactloc.geometry.region import Region
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.readers.content import content_of, text_of
from exactloc.readers.extras import needs_extra
from exactloc.readers.notes import Notes
from exactloc.readers.strict_json import parse_json

_WKT = re.compile(
    r"(?is)\s*(?:SRID=([0-9]{1,9})\s*;)?"
    r"\s*((?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|LINEARRING|GEOMETRYCOLLECTION)"
    r"\s*(?:ZM?|M)?\s*(?:\(.*|EMPTY\s*))"
)


class Shape(NamedTuple):
    """An outline that has yet to be found convex. Without a `crs` it is in the input's."""

    corners: list[Vector]
    has_hole: bool = False
    crs: str | None = None
    place: str = ""


def read_shapes(source: object, notes: Notes) -> list[Shape]:
    """Every shape in a value of `region` or `forbid`."""
    if isinstance(source, str) and _is_written_out(source):
        shapes = _of_text(source, notes)
    elif isinstance(source, str | os.PathLike):
        shapes = _of_file(os.fsdecode(source), notes)
    else:
        shapes = _of_value(source, notes)
    if not shapes:
        raise InputError("there is no shape in it")
    return shapes


def corners_of(ring: object) -> list[Vector]:
    """The points of a list of corners."""
    corners = []
    for k, corner in enumerate(items(cast(Iterable[object], ring), "a list of corners [x, y]")):
        try:
            corners.append(Vector.of(cast(PointLike, corner)))
        except InputError as error:
            raise error.at(f"corner {k}") from None
    return corners


def _is_written_out(text: str) -> bool:
    is_text = text.lstrip().startswith(("[", "{")) or _WKT.fullmatch(text) is not None
    return is_text and not os.path.isfile(text)


def _of_file(path: str, notes: Notes) -> list[Shape]:
    if not os.path.exists(path):
        raise InputError(
            "there is no such file; a shape is a list of corners such as [[0,0],[9,0],[0,9]], "
            "WKT such as POLYGON((0 0,9 0,0 9,0 0)), or a geographic file"
        )
    return _of_text(text_of(content_of(path), notes), notes)


def _of_text(text: str, notes: Notes) -> list[Shape]:
    if text.lstrip().startswith(("[", "{")):
        return _of_value(parse_json(text), notes)
    if not (wkt := _WKT.fullmatch(text)):
        raise InputError("this is neither JSON, WKT nor a geographic file with shapes")
    with needs_extra("geo", "reading WKT", "give the corners as JSON"):
        import shapely
    try:
        geometry = shapely.from_wkt(wkt[2].strip())
    except (shapely.errors.ShapelyError, NotImplementedError) as error:
        raise InputError(f"the WKT is not valid: {str(error).strip()}") from None
    return list(_parts(geometry.__geo_interface__, wkt[1] and f"EPSG:{wkt[1]}", ""))


def _of_value(value: object, notes: Notes) -> list[Shape]:
    if isinstance(value, Region):
        if not value.is_bounded:
            raise InputError("the shape is unbounded; give a polygon")
        return [Shape(list(value.vertices))]
    if isinstance(value, Mapping):
        return list(_parts(value, None, ""))
    if hasattr(value, "__geo_interface__"):
        return list(_parts(value.__geo_interface__, None, ""))
    listed = items(cast(Iterable[object], value), "a shape")
    if listed and all(isinstance(r, list | tuple) and r and _is_list(r[0]) for r in listed):
        return [Shape(corners_of(listed[0]), len(listed) > 1)]  # Rings, as GeoJSON has them.
    return [Shape(corners_of(listed))] if listed else []


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple)


def _parts(geometry: object, crs: str | None, place: str) -> Iterator[Shape]:
    """The simple shapes in a GeoJSON object."""
    try:
        if not isinstance(geometry, Mapping):
            raise InputError(f"expected a geometry, found {quoted(geometry)}")
        members = _members(geometry)
        shape = _simple(geometry) if members is None else None
    except InputError as error:
        raise (error.at(place) if place else error) from None
    if shape is not None and shape.corners:
        yield shape._replace(crs=crs, place=place)
    for label, member in members or ():
        yield from _parts(member, crs, ", ".join(filter(None, (place, label))))


def _members(geometry: Mapping[str, object]) -> list[tuple[str, object]] | None:
    def under(key: str) -> list[object]:
        return items(cast(Iterable[object], geometry.get(key)), f"a list as {quoted(key)}")

    kind = geometry.get("type")
    if kind == "Feature":
        return [("", geometry.get("geometry"))]
    if kind in ("FeatureCollection", "GeometryCollection"):
        key = "features" if kind == "FeatureCollection" else "geometries"
        return [(f"{key}[{k}]", member) for k, member in enumerate(under(key))]
    if kind in ("MultiPoint", "MultiLineString", "MultiPolygon"):
        parts = [{"type": str(kind)[5:], "coordinates": part} for part in under("coordinates")]
        return [(f"part {k}" if parts[1:] else "", part) for k, part in enumerate(parts)]
    return None


def _simple(geometry: Mapping[str, object]) -> Shape:
    kind = geometry.get("type")
    if kind not in ("Point", "LineString", "LinearRing", "Polygon"):
        raise InputError(f"expected a polygon, a segment or a point, found {quoted(kind)}")
    coordinates = items(cast(Iterable[object], geometry.get("coordinates")), "coordinates")
    if not coordinates:
        return Shape([])
    rings = (
        coordinates if kind == "Polygon" else [[coordinates] if kind == "Point" else coordinates]
    )
    positions = items(cast(Iterable[object], rings[0]), "a ring")
    corners = corners_of([p[:2] if isinstance(p, list | tuple) else p for p in positions])
    if kind == "LineString" and corners[0] != corners[-1] and Region(corners).dimension == 2:
        raise InputError("the line bends, so it is not convex; give a polygon or one segment")
    return Shape(corners, len(rings) > 1)
