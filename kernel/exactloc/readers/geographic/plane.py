"""Bringing points and outlines into the plane of a problem, rounded to short fractions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exactloc.errors import InputError
from exactloc.geometry.rationals import Exact, decimal_text
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.metadata import LONLAT
from exactloc.readers.geographic.degrees import are_degrees
from exactloc.readers.geographic.systems import (
    Floats,
    all_moved,
    are_same,
    floats,
    moved,
    system,
    unit_of,
)
from exactloc.readers.ground import Convex
from exactloc.readers.shapes import Shape
from exactloc.readers.tables.bulk import divided


class Plane(NamedTuple):
    """The way from `source`, the system of the input, to `target`, that of the problem."""

    source: str
    target: str

    def columns(self, xs: Floats, ys: Floats) -> tuple[list[Exact], list[Exact]]:
        """Points to a thousandth of the plane's unit, or to 10⁻⁹ of a degree."""
        scale = 10**9 if system(self.target).is_geographic else 1000
        new_xs, new_ys = (
            divided(np.rint(column * scale).astype(np.int64).tolist(), scale)
            for column in all_moved(xs, ys, self.source, self.target)
        )
        return new_xs, new_ys

    def points(self, points: Sequence[Vector]) -> list[Vector]:
        """As `columns`, and with a look at the range of degrees."""
        xs, ys = [p.x for p in points], [p.y for p in points]
        if self.source == LONLAT and not are_degrees(xs, ys):
            point = next(p for p in points if not are_degrees([p.x], [p.y]))
            raise InputError(
                f"({decimal_text(point.x)}, {decimal_text(point.y)}) is no longitude and latitude; "
                "give degrees as the input has them, the longitude first"
            )
        return list(map(Vector, *self.columns(floats(xs), floats(ys))))

    def bulge(self, shape: Shape) -> float:
        """The most metres by which the middle of an edge misses the plane's straight edge."""
        way, ring = self._replace(source=shape.crs or self.source), shape.corners
        xs, ys = floats(p.x for p in ring), floats(p.y for p in ring)
        steps = np.roll(xs, 1) - xs
        if system(way.source).is_geographic:
            steps = (steps + 180) % 360 - 180
        ends, middles = (
            np.dot([1, 1j], moved(*points, *way))
            for points in ((xs, ys), (xs + steps / 2, (ys + np.roll(ys, 1)) / 2))
        )
        edges = np.roll(ends, 1) - ends
        kept = (edges != 0) & np.isfinite(middles)
        across = ((middles - ends)[kept] * edges[kept].conj()).imag / abs(edges[kept])
        return float(abs(across).max(initial=0)) * unit_of(self.target)[1]

    def lay(self, shape: Shape, convex: Convex) -> Region:
        """The convex shape with the outline's corners. Its edges are straight in the plane."""
        way = self._replace(source=shape.crs or self.source)
        if self.source == self.target and are_same(way.source, way.target):
            return convex(shape.corners)
        corners = way.points(shape.corners)
        try:
            return convex(corners)
        except InputError as bent:
            # Corners along a straight edge leave their line, and half of such edges bend inwards.
            ends = convex(shape.corners).vertices
            try:
                return convex(way.points(ends))
            except InputError:
                raise bent.at("once projected") from None
