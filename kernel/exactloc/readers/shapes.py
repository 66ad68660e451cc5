"""The shapes of the options `region` and `forbid`: corners, WKT, geometries or their files."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import NamedTuple, cast

from exactloc.errors import InputError, quoted
from exactloc.geometry.region import Region
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.model.metadata import LONLAT
from exactloc.readers.content import content_of
from exactloc.readers.geographic.degrees import are_degrees
from exactloc.readers.geographic.formats import format_of
from exactloc.readers.geographic.names import crs_text, stated_crs
from exactloc.readers.notes import Notes
from exactloc.readers.optional_packages import needs_extra
from exactloc.readers.side_table import side_text
from exactloc.readers.strict_json import parse_json

_WKT = re.compile(
    r"(?is)\s*(?:SRID=([0-9]{1,9})\s*;)?"
    r"\s*((?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|LINEARRING|GEOMETRYCOLLECTION)"
    r"\s*(?:ZM?|M)?\s*(?:\(.*|EMPTY\s*))"
)
_NAMES = ("name", "facility")


class Shape(NamedTuple):
    """An outline that has yet to be found convex. Without a `crs` it is in the input's."""

    corners: list[Vector]
    hole: Sequence[Vector] = ()
    crs: str | None = None
    place: str = ""
    name: str | None = None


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
    layer = None
    if not os.path.exists(path) and "#" in path:
        path, _, layer = path.rpartition("#")
    if not os.path.exists(path):
        raise InputError(
            "there is no such file; a shape is a list of corners such as [[0,0],[9,0],[0,9]], "
            "WKT such as POLYGON((0 0,9 0,0 9,0 0)), or a geographic file"
        )
    content = content_of(path)
    if format_of(content):
        return _of_layers(content, path, layer, notes)
    if layer is not None:
        raise InputError("this file has no layers")
    return _of_text(side_text(content, notes), notes)


def _of_layers(content: bytes | str, path: str, name: str | None, notes: Notes) -> list[Shape]:
    from exactloc.readers.geographic.layers import layers_of, named, outline_layer

    layers = layers_of(content, path, notes)
    layer = outline_layer(layers, path) if name is None else named(layers, name)
    names = next((v for key, v in layer.columns.items() if key.lower() in _NAMES), None)
    return _of_geometries(layer.geometries, names, layer.crs)


def _of_geometries(
    geometries: Iterable[object], names: Iterable[object] | None, crs: str | None
) -> list[Shape]:
    shapes = []
    for k, (geometry, name) in enumerate(
        zip(geometries, chain(() if names is None else names, repeat(None)), strict=False)
    ):
        parts = _parts(getattr(geometry, "__geo_interface__", None), crs, f"feature {k + 1}")
        shapes += [part._replace(name=_text(name)) for part in parts]
    return shapes


def _of_geojson(document: Mapping[str, object]) -> list[Shape]:
    """GeoJSON that names no system is in degrees, if its numbers allow that."""
    shapes = list(_parts(document, stated_crs(document), ""))
    corners = [corner for shape in shapes for corner in shape.corners]
    if are_degrees([p.x for p in corners], [p.y for p in corners]):
        return [shape._replace(crs=shape.crs or LONLAT) for shape in shapes]
    return shapes


def _text(name: object) -> str | None:
    return None if name is None else str(name)


def _of_text(text: str, notes: Notes) -> list[Shape]:
    if text.lstrip().startswith(("[", "{")):
        return _of_value(parse_json(text), notes)
    if not (wkt := _WKT.fullmatch(text)):
        raise InputError("this is neither JSON, WKT nor a geographic file with shapes")
    with needs_extra("geo", "reading WKT", "give the corners as JSON"):
        import numpy as np
        import shapely
    try:
        with np.errstate(all="ignore"):  # An infinite corner gets our own message.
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
        return _of_geojson(value)
    if hasattr(type(value), "crs") and hasattr(value, "geometry"):  # geopandas
        crs = getattr(value, "crs", None)
        columns = (
            dict(value.items()) if hasattr(value, "items") and hasattr(value, "columns") else {}
        )
        names = next((v for key, v in columns.items() if str(key).lower() in _NAMES), None)
        return _of_geometries(value.geometry, names, None if crs is None else crs_text(crs))
    if hasattr(value, "__geo_interface__"):
        return list(_parts(value.__geo_interface__, None, ""))
    listed = items(cast(Iterable[object], value), "a shape")
    if listed and all(depth_of(ring) > 1 for ring in listed):
        return [_of_rings([corners_of(ring) for ring in listed])]  # As GeoJSON has them.
    return [Shape(corners_of(listed))] if listed else []


def depth_of(value: object) -> int:
    """0 for a number, 1 for a point, 2 for a ring, whether as lists or as an array."""
    if isinstance(value, list | tuple):
        return 1 + depth_of(value[0]) if value else 1
    return int(getattr(value, "ndim", 0))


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
    about = geometry.get("properties")
    names = (v for k, v in about.items() if k.lower() in _NAMES) if isinstance(about, dict) else ()
    name = _text(min(names, key=lambda value: not isinstance(value, str), default=None))
    for label, member in members or ():
        parts = _parts(member, crs, ", ".join(filter(None, (place, label))))
        yield from (part if name is None else part._replace(name=name) for part in parts)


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
    shape = _of_rings([_without_heights(ring) for ring in rings])
    corners = shape.corners
    if kind == "LineString" and corners[0] != corners[-1] and Region(corners).dimension == 2:
        raise InputError("the line bends, so it is not convex; give a polygon or one segment")
    return shape


def _of_rings(rings: list[list[Vector]]) -> Shape:
    return Shape(rings[0], next(filter(None, rings[1:]), ()))


def _without_heights(ring: object) -> list[Vector]:
    positions = items(cast(Iterable[object], ring), "a ring")
    return corners_of([p[:2] if isinstance(p, list | tuple) else p for p in positions])
