"""A gauge as the engine sees it: cones on which it is linear, and the walls between them."""

from bisect import bisect_right
from collections.abc import Sequence
from math import gcd

from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.rationals import Exact, compact
from exactloc.geometry.vector import Vector
from exactloc.solvers.scaling import common_denominator, quotient, scaled


class Sector:
    """The cone from b_r to b_{r+1}, where the gauge has the gradient (px, py), a scaled b°_r."""

    __slots__ = ("fan", "left", "number", "px", "py", "right")
    right: "Wall"
    left: "Wall"

    def __init__(self, fan: "Fan", number: int, px: Exact, py: Exact) -> None:
        self.fan, self.number, self.px, self.py = fan, number, px, py

    @property
    def next(self) -> "Sector":
        """The sector beyond the left wall."""
        return self.left.twin.sector

    def holds(self, x: Exact, y: Exact) -> bool:
        """Whether the closed cone contains (x, y)."""
        a, b = self.right, self.left
        return a.nx * x + a.ny * y >= 0 and b.nx * x + b.ny * y >= 0


class Wall:
    """One side of a sector: the ray along (ux, uy), with the inward normal (nx, ny).

    Beyond it lies the sector of `twin`, whose gradient is less by `jump` times that normal:
    it differs by (gx, gy). `other` is the second wall of the same sector.
    """

    __slots__ = ("gx", "gy", "jump", "nx", "ny", "other", "sector", "twin", "ux", "uy")
    twin: "Wall"
    other: "Wall"
    jump: Exact
    gx: Exact
    gy: Exact

    def __init__(self, sector: Sector, ux: int, uy: int, turn: int) -> None:
        self.sector, self.ux, self.uy = sector, ux, uy
        self.nx, self.ny = -turn * uy, turn * ux


class Compass:
    """Finds, in O(log R), between which two of some directions a vector lies."""

    def __init__(self, directions: Sequence[Vector], sectors: Sequence[Sector]) -> None:
        """Sector r is the answer from direction r, counter-clockwise, to direction r + 1."""
        upper = sorted((-x / y, r) for r, (x, y) in enumerate(directions) if y > 0)
        lower = sorted((-x / y, r) for r, (x, y) in enumerate(directions) if y < 0)
        slopes = [compact(key) for key, _ in upper], [compact(key) for key, _ in lower]
        self._scale = common_denominator(slopes)
        self._upper_keys, self._lower_keys = (scaled(keys, self._scale) for keys in slopes)
        self._upper = [sectors[upper[0][1] - 1], *(sectors[r] for _, r in upper)]
        self._lower = [sectors[lower[0][1] - 1], *(sectors[r] for _, r in lower)]

    def find(self, x: Exact, y: Exact) -> Sector:
        """The answer for a closed cone that contains (x, y)."""
        if not y:
            return self._upper[0] if x > 0 else self._lower[0]
        # Against whole keys, the floor of a slope compares just as the slope does.
        slope = -x * self._scale // y if self._scale else mpq(-x, y)
        if y > 0:
            return self._upper[bisect_right(self._upper_keys, slope)]
        return self._lower[bisect_right(self._lower_keys, slope)]

    def find_all(
        self, x: Exact, y: Exact, xs: Sequence[Exact], ys: Sequence[Exact]
    ) -> list[Sector]:
        """The answer for (x, y) less each point. This is `find`, written out for speed."""
        points, scale, find = zip(xs, ys, strict=True), self._scale, self.find
        if not scale:
            return [find(x - dx, y - dy) for dx, dy in points]
        upper, above, lower, below = self._upper, self._upper_keys, self._lower, self._lower_keys
        return [
            upper[bisect_right(above, (dx - x) * scale // (y - dy))]
            if y > dy
            else lower[bisect_right(below, (dx - x) * scale // (y - dy))]
            if y < dy
            else find(x - dx, 0)
            for dx, dy in points
        ]


class Fan:
    """All sectors of one gauge. They are numbered from `first`, and gradients are scaled."""

    def __init__(self, gauge: Gauge, scale: int | None, first: int) -> None:
        self.sectors = [
            Sector(self, first + r, *scaled((compact(x), compact(y)), scale))
            for r, (x, y) in enumerate(gauge.polar_vertices)
        ]
        compass = Compass(gauge.vertices, self.sectors)
        self.sector_of, self.sectors_around = compass.find, compass.find_all
        self._gradients = Compass(gauge.polar_vertices, self.sectors)
        for r, sector in enumerate(self.sectors):
            before = self.sectors[r - 1]
            ux, uy = _primitive(gauge.vertices[r])
            right = sector.right = Wall(sector, ux, uy, 1)
            left = before.left = Wall(before, ux, uy, -1)
            right.twin, left.twin = left, right
            left.gx, left.gy = sector.px - before.px, sector.py - before.py
            right.gx, right.gy = -left.gx, -left.gy
            right.jump = left.jump = quotient(left.gy * ux - left.gx * uy, ux * ux + uy * uy)
        for sector in self.sectors:
            sector.right.other, sector.left.other = sector.left, sector.right

    def overload(self, fx: Exact, fy: Exact, weight: Exact) -> tuple[Exact, Wall] | None:
        """If the force is outside weight·B°: by how much, and the ray that it pulls along most."""
        sector = self._gradients.find(fx, fy)
        wall = sector.left
        excess = (fx - weight * sector.px) * wall.ux + (fy - weight * sector.py) * wall.uy
        return (excess, wall) if excess > 0 else None


def _primitive(direction: Vector) -> tuple[int, int]:
    x, y = direction
    ux, uy = int(x.numerator * y.denominator), int(y.numerator * x.denominator)
    divisor = gcd(ux, uy)
    return ux // divisor, uy // divisor
