"""Finding an object under any gauge, in O(R log² M).

Without symmetry a construction line is only a ray, and counting sides is not enough. The demands
that see a point within one cone K(b°_r) are those in a quadrant, in that cone's own coordinates.
"""

from collections import defaultdict
from itertools import accumulate

from gmpy2 import mpq

from exactloc.arrangement.lines import Scale, Site, count_below, heights
from exactloc.arrangement.objects import GeometricObject, assemble
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.generators import primitive
from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import ORIGIN, Vector

_Found = tuple[Exact, list[HalfPlane]]
"""The weight of some demands, and the walls that keep a point where they see it alike."""


class _Sector:
    """Which demands have a point strictly between their rays `first` and `second`."""

    def __init__(self, sites: list[Site], first: Vector, second: Vector) -> None:
        self._u, self._v = first.perpendicular(), -second.perpendicular()
        weights = [weight for _, _, weight in sites]
        rows = sorted(zip(heights(self._v, sites), heights(self._u, sites), weights, strict=True))
        rows.sort(key=lambda row: row[1])
        self._us = [u for _, u, _ in rows]
        # A Fenwick tree over u. Each node sorts its rows by v, with running weight and largest u.
        self._nodes = []
        for end in range(1, len(rows) + 1):
            vs, us, ws = zip(*sorted(rows[end & (end - 1) : end]), strict=True)
            self._nodes.append((list(vs), list(accumulate(us, max)), list(accumulate(ws))))

    def find(self, point: Vector, towards: Vector) -> _Found:
        end = count_below(self._us, self._u.dot(point), self._u.dot(towards))
        height, nudge = self._v.dot(point), self._v.dot(towards)
        parts = []
        while end:
            vs, largest_us, weights = self._nodes[end - 1]
            if k := count_below(vs, height, nudge):
                parts.append((largest_us[k - 1], vs[k - 1], weights[k - 1]))
            end &= end - 1
        if not parts:
            return 0, []
        us, tops, shares = zip(*parts, strict=True)
        return sum(shares), [
            HalfPlane(-self._u, -mpq(max(us))),
            HalfPlane(-self._v, -mpq(max(tops))),
        ]


class _Ray:
    """Which demands have a point on their ray `along`, beyond its start."""

    def __init__(self, sites: list[Site], along: Vector) -> None:
        self._along, self._normal = along, along.perpendicular()
        lines = defaultdict(list)
        columns = heights(self._normal, sites), heights(along, sites), sites
        for height, position, (_, _, weight) in zip(*columns, strict=True):
            lines[height].append((position, weight))
        self._lines = {height: Scale.of(starts) for height, starts in lines.items()}

    def find(self, point: Vector, towards: Vector) -> _Found:
        normal, along = self._normal, self._along
        height = normal.dot(point)
        if normal.dot(towards) or height not in self._lines:
            return 0, []
        positions, before = self._lines[height]
        k = count_below(positions, along.dot(point), along.dot(towards))
        if not k:
            return 0, []
        start = HalfPlane(-along, -mpq(positions[k - 1]))
        return before[k], [HalfPlane(normal, height), HalfPlane(-normal, -height), start]


class Fans:
    """The R rays that leave each demand, and the cones between them."""

    def __init__(self, sites: list[Site], gauge: Gauge) -> None:
        self._polar = polar = gauge.polar_vertices
        rays = [primitive(b) for b in gauge.vertices]
        self._parts: list[tuple[_Sector | _Ray, tuple[Vector, ...]]] = []
        for r, ray in enumerate(rays):
            self._parts.append((_Sector(sites, rays[r - 1], ray), (polar[r - 1],)))
            self._parts.append((_Ray(sites, ray), (polar[r - 1], polar[r])))
        self._weights: defaultdict[tuple[Exact, Exact], Exact] = defaultdict(int)
        for x, y, weight in sites:
            self._weights[x, y] += weight

    def locate(self, point: Vector, towards: Vector) -> GeometricObject:
        """The object whose relative interior holds point + ε·towards."""
        walls: list[HalfPlane] = []
        divergences = [[ORIGIN]]
        for part, flows in self._parts:
            weight, limits = part.find(point, towards)
            if weight:
                walls += limits
                divergences.append([p * weight for p in flows])
        if towards.is_zero() and point in self._weights:
            walls = [HalfPlane(p, p.dot(point)) for p in self._polar]
            divergences.append([p * self._weights[point] for p in self._polar])
        return assemble(walls, divergences)
