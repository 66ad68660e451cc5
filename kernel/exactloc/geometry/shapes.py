"""Convex polygons as users list them. A list that is no convex ring is refused, never mended."""

from collections.abc import Iterable, Mapping
from itertools import groupby
from numbers import Number
from typing import Any, Protocol, TypeAlias, cast

from exactloc.errors import InputError, quoted
from exactloc.geometry.predicates import angle_key, orientation
from exactloc.geometry.region import Region
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.limits import MAX_SHAPE_CORNERS


class Geometry(Protocol):
    """A shapely geometry, or anything else that describes itself as GeoJSON."""

    @property
    def __geo_interface__(self) -> Mapping[str, object]: ...


ShapeLike: TypeAlias = Region | Geometry | Iterable[PointLike]
"""What a user may pass as a convex shape: corners in order, a bounded `Region` or a geometry."""

_Corner: TypeAlias = tuple[int, Vector]


def region_of(shape: ShapeLike) -> Region:
    """The polygon, segment or point that must hold a facility."""
    return _convex(shape, "split it into convex parts, solve with each, and take the best")


def obstacle_of(shape: ShapeLike) -> Region:
    """A polygon whose interior is forbidden."""
    polygon = _convex(shape, "cover it with convex polygons that overlap, and forbid each")
    if polygon.dimension < 2:
        raise InputError(
            "the corners lie on one line, so there is no interior to forbid; "
            "give three corners that do not"
        )
    return polygon


def _convex(shape: ShapeLike, way_out: str) -> Region:
    if isinstance(shape, Region):
        if not shape.is_bounded:
            raise InputError("the shape is unbounded; give a polygon")
        shape = shape.vertices
    if (geometry := getattr(shape, "__geo_interface__", None)) is not None:
        shape = _outline(geometry, way_out)
    points = _points(cast(Iterable[PointLike], shape), way_out)
    hull = Region(points)
    if hull.dimension == 2:
        ring = [next(run) for _, run in groupby(enumerate(points), key=lambda corner: corner[1])]
        _require_convex(ring[:-1] if ring[0][1] == ring[-1][1] else ring, hull, way_out)
    return hull


def _outline(geometry: Mapping[str, Any], way_out: str) -> list[Any]:
    """The corners of a GeoJSON geometry without their heights, or its rings if it has a hole."""
    kind, rings = geometry.get("type"), list(geometry.get("coordinates", ()))
    if kind == "Point":
        rings = [[rings] if rings else []]
    elif kind in ("LineString", "LinearRing"):
        rings = [rings]
    elif kind != "Polygon":
        raise InputError(
            f"expected one polygon, segment or point, found a {quoted(kind)}; {way_out}"
        )
    if len(rings) != 1:
        return rings
    corners = [corner[:2] for corner in rings[0]]
    if kind == "LineString" and corners[:1] != corners[-1:] and Region(corners).dimension == 2:
        raise InputError("the line bends, so it is not convex; give a polygon or one segment")
    return corners


def _points(shape: Iterable[PointLike], way_out: str) -> list[Vector]:
    listed = items(shape, "a list of corners [x, y]")
    if not listed:
        raise InputError("a shape needs at least one corner")
    if len(listed) > MAX_SHAPE_CORNERS + 1:  # A closed ring repeats its first corner.
        raise InputError(
            f"{len(listed):,} corners are more than the limit of {MAX_SHAPE_CORNERS:,}"
        )
    if all(map(_is_ring, listed)):
        if len(listed) > 1:
            first = next(c for c in cast(list[object], listed[1]) if isinstance(c, list | tuple))
            raise InputError(
                f"the shape has a hole or a second ring, with the corner {Vector.of(first[:2])}, "
                f"so it is not convex; {way_out}"
            )
        raise InputError("expected a list of corners, found a list of rings; drop one [ ]")
    if len(listed) == 2 and all(isinstance(c, str | Number) for c in listed):
        raise InputError(
            f"expected a list of corners, found the one point {quoted(listed)}; add one [ ] "
            "round the corners of each shape"
        )
    points = []
    for index, corner in enumerate(listed):
        try:
            points.append(Vector.of(corner))
        except InputError as error:
            raise error.at(f"corner {index}") from None
    return points


def _is_ring(entry: object) -> bool:
    return isinstance(entry, list | tuple) and any(isinstance(c, list | tuple) for c in entry)


def _require_convex(ring: list[_Corner], hull: Region, way_out: str) -> None:
    """The ring must go round its hull once, in either direction."""
    points = [point for _, point in ring]
    count = len(points)
    start = points.index(hull.vertices[0])  # A corner of the hull turns the way the ring does.
    turns = [orientation(points[k - 1], points[k], points[(k + 1) % count]) for k in range(count)]
    edges = [points[(k + 1) % count] - points[k] for k in range(count)]
    sense, laps = turns[start], 0
    for k in (*range(start, count), *range(start)):
        place = f"corner {ring[k][0]}, {points[k]}"
        if not turns[k] and edges[k - 1].dot(edges[k]) < 0:
            raise InputError(f"the outline doubles back at {place}; list the corners in order")
        if turns[k] * sense < 0:
            raise InputError(
                f"the outline bends inwards or crosses itself at {place}, so the shape is not "
                f"convex; list the corners in order round it, or if they are, {way_out}"
            )
        laps += sense * (angle_key(edges[k]) - angle_key(edges[k - 1])) < 0
        if laps > 1:
            raise InputError(
                f"the outline crosses itself, and is on its second lap at {place}; "
                "list the corners in order, once round"
            )
