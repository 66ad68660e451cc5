"""Convex shapes of a problem's plane as GeoJSON geometries, at their place on the Earth."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import cast

from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.vector import Vector
from exactloc.model.metadata import LONLAT
from exactloc.model.problem import Problem
from exactloc.readers.geographic.names import urn_of
from exactloc.writers.lonlat import Position, positions

_BALL_CORNERS = 180
_STEP = 2000  # units of the plane between the points of an edge that bends on the map
_MOST_STEPS = 64


class Map:
    """The coordinates of a GeoJSON file.

    A plane with a code keeps its own, and `member` names it, unless we did the projecting. Every
    other known system becomes longitude and latitude.
    """

    def __init__(self, problem: Problem, *, is_standard: bool = False) -> None:
        crs, projection, _ = problem.metadata
        self._problem = problem
        urn = None if crs in (None, LONLAT) or projection or is_standard else urn_of(str(crs))
        self.member = {} if urn is None else {"crs": {"type": "name", "properties": {"name": urn}}}
        self._is_moved = crs not in (None, LONLAT) and urn is None

    def geometries(self, shapes: Sequence[Sequence[Vector]]) -> list[dict[str, object]]:
        """The point, segment or polygon of each list of corners."""
        # Rounding can flatten a small polygon, and map software refuses a flat ring.
        hulls = [convex_hull([Vector(*map(_rounded, p)) for p in shape]) for shape in shapes]
        if not self._is_moved:
            return [_geometry([(float(x), float(y)) for x, y in hull]) for hull in hulls]
        outlines = list(map(_outline, hulls))
        moved = iter(positions(self._problem, (p for outline in outlines for p in outline)))
        return [
            _on_the_globe([next(moved) for _ in outline], len(hull) > 2)
            for hull, outline in zip(hulls, outlines, strict=True)
        ]


def ball(gauge: Gauge, centre: Vector, radius: mpq) -> list[Vector]:
    """The corners of a ball, or points on its edge if it is curved."""
    if gauge.exponent is None:
        return [centre + corner * radius for corner in gauge.vertices]
    angles = (2 * math.pi * k / _BALL_CORNERS for k in range(_BALL_CORNERS))
    rays = [Vector.of((round(math.cos(a), 9), round(math.sin(a), 9))) for a in angles]
    return [centre + ray * (radius / gauge.bounds(ray, 12)[1]) for ray in rays]


def _rounded(value: mpq) -> mpq:
    return mpq(*float(value).as_integer_ratio())


def _geometry(points: Sequence[Position]) -> dict[str, object]:
    listed = list(map(list, points))
    if len(listed) == 1:
        return {"type": "Point", "coordinates": listed[0]}
    if len(listed) == 2:
        return {"type": "LineString", "coordinates": listed}
    return {"type": "Polygon", "coordinates": [[*listed, listed[0]]]}


def _outline(corners: Sequence[Vector]) -> list[Vector]:
    """The way along a shape, closed if it is a polygon, with more points on its long edges."""
    way = [*corners, corners[0]] if len(corners) > 2 else corners
    points = [way[0]]
    for start, end in pairwise(way):
        steps = min(int(max(map(abs, end - start)) // _STEP) + 1, _MOST_STEPS)
        points += [start + (end - start) * mpq(k, steps) for k in range(1, steps + 1)]
    return points


def _on_the_globe(way: list[Position], is_ring: bool) -> dict[str, object]:
    """A way in degrees, cut at the antimeridian as RFC 7946 asks, and closed over a pole."""
    if len(set(way)) == 1:
        return _geometry(way[:1])
    import numpy as np
    import shapely

    unrolled = way[:1]
    for lon, lat in way[1:]:
        unrolled.append((lon + 360 * round((unrolled[-1][0] - lon) / 360), lat))
    if is_ring and abs(unrolled[-1][0] - unrolled[0][0]) > 180:
        pole = math.copysign(90, sum(lat for _, lat in way))
        unrolled += [(unrolled[-1][0], pole), (unrolled[0][0], pole)]
    shape = shapely.make_valid((shapely.Polygon if is_ring else shapely.LineString)(unrolled))
    if not -180 <= shape.bounds[0] <= shape.bounds[2] <= 180:
        world = shapely.box(-180, -90, 180, 90)
        turned = (
            shapely.transform(shape, lambda xy, by=by: np.add(xy, (by, 0))) for by in (-360, 0, 360)
        )
        shape = shapely.union_all([part & world for part in turned if part.intersects(world)])
    shape = shapely.reverse(shapely.normalize(shape)) if is_ring else shape  # anticlockwise
    return cast(dict[str, object], shape.__geo_interface__)
