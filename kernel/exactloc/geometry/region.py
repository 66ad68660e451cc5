"""Closed convex regions of the plane, bounded or not."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.generators import (
    AXES,
    extreme_points,
    extreme_rays,
    holds_line,
    minkowski_sum,
)
from exactloc.geometry.half_planes import HalfPlane, common_generators, scaled_slacks
from exactloc.geometry.rationals import Number, rational
from exactloc.geometry.vector import ORIGIN, PointLike, Vector, items


@dataclass(frozen=True, init=False, repr=False)
class Region:
    """conv(points) + cone(rays): a point, segment, ray, line or polygon, bounded or not.

    It is never empty, and equal sets compare equal. `vertices` run counter-clockwise: from the
    least if the region is bounded, and otherwise from where the boundary arrives against
    `rays[-1]` to where it leaves along `rays[0]`. `rays` are whole vectors, counter-clockwise.
    A region that contains a line has no corner: `vertices` then holds, for each bounding line,
    its point nearest the origin (for the plane, the origin).

    >>> wedge = Region([(0, 0), (2, 0), (1, 1)], [(0, 3)])
    >>> print(wedge)
    conv((0, 0), (2, 0)) + cone((0, 1))
    >>> (1, 5) in wedge, wedge.squared_distance(Region([(5, -4)]))
    (True, mpq(25,1))
    """

    vertices: tuple[Vector, ...]
    rays: tuple[Vector, ...]

    def __init__(self, points: Iterable[PointLike], rays: Iterable[PointLike] = ()) -> None:
        corners = [Vector.of(point) for point in items(points, "a list of points")]
        if not corners:
            raise InputError("a region needs at least one point")
        cone = extreme_rays(Vector.of(ray) for ray in items(rays, "a list of directions"))
        object.__setattr__(self, "vertices", extreme_points(corners, cone))
        object.__setattr__(self, "rays", cone)

    @staticmethod
    def from_half_planes(half_planes: Iterable[tuple[PointLike, Number]]) -> "Region | None":
        """The x with ⟨normal, x⟩ ≤ bound for each (normal, bound), or None if there are none."""
        planes = []
        for entry in items(half_planes, "a list of half-planes"):
            if not isinstance(entry, tuple | list) or len(entry) != 2:
                raise InputError(f"expected a half-plane (normal, bound), found {quoted(entry)}")
            planes.append(HalfPlane(Vector.of(entry[0]), rational(entry[1])))
        if any(bound < 0 and normal.is_zero() for normal, bound in planes):
            return None
        points, rays = common_generators([p for p in planes if not p.normal.is_zero()])
        return Region(points, rays) if points else None

    @property
    def is_bounded(self) -> bool:
        """Whether there are no rays."""
        return not self.rays

    @property
    def dimension(self) -> int:
        """0 for a point; 1 for a segment, ray or line; otherwise 2."""
        spread = len(self.vertices) - 1 + len(self.rays) - holds_line(self.rays)
        return min(spread, 2)

    @property
    def inner_point(self) -> Vector:
        """A point of the relative interior."""
        corners = self.vertices[:3]
        return sum(self.rays, sum(corners, ORIGIN) / len(corners))

    @cached_property
    def half_planes(self) -> tuple[HalfPlane, ...]:
        """Half-planes whose intersection this is. In dimension 2, one per edge, in their order."""
        vertices, rays = self.vertices, self.rays
        first, last = vertices[0], vertices[-1]
        if holds_line(rays):
            normal = rays[0].perpendicular()
            sides = [(-normal, first), (normal, last)][: 4 - len(rays)]
        elif self.dimension == 0:
            sides = [(axis, first) for axis in AXES]
        elif self.dimension == 1:
            along = rays[0] if rays else last - first
            normal = along.perpendicular()
            sides = [(-normal, first), (normal, first), (-along, first)]
            sides += [] if rays else [(along, last)]
        else:
            ends = zip(vertices, vertices[1:] if rays else (*vertices[1:], first), strict=False)
            sides = [(Vector(b[1] - a[1], a[0] - b[0]), a) for a, b in ends]
            if rays:
                sides = [
                    (rays[-1].perpendicular(), first),
                    *sides,
                    (-rays[0].perpendicular(), last),
                ]
        return tuple(HalfPlane(normal, normal.dot(point)) for normal, point in sides)

    def __contains__(self, point: PointLike) -> bool:
        slacks, _ = scaled_slacks(self.half_planes, Vector.of(point))
        return all(slack >= 0 for slack in slacks)

    def has_inside(self, point: PointLike) -> bool:
        """Whether the point lies in the relative interior. That of a point is the point."""
        z = Vector.of(point)
        return z in self and self.outward(z).is_zero()

    def outward(self, point: PointLike) -> Vector:
        """A direction whose `face` is the smallest that holds the point: zero if it is inside."""
        return sum(self._normals_at(point), ORIGIN)

    def normal_cone(self, point: PointLike) -> "Region":
        """The directions in which no point of the region lies further than this one."""
        return Region([ORIGIN], self._normals_at(point))

    def _normals_at(self, point: PointLike) -> list[Vector]:
        slacks, _ = self._slacks_within(point)
        return [p.normal for p, slack in zip(self.half_planes, slacks, strict=True) if not slack]

    def _slacks_within(self, point: PointLike) -> tuple[list[mpq], mpq]:
        z = Vector.of(point)
        slacks, scale = scaled_slacks(self.half_planes, z)
        if min(slacks, default=0) < 0:
            raise InputError(f"{z} lies outside {self}")
        return slacks, scale

    def face(self, direction: PointLike) -> "Region | None":
        """The points that lie furthest in a direction, or None if the region has no end there."""
        towards = Vector.of(direction)
        if any(ray.dot(towards) > 0 for ray in self.rays):
            return None
        heights = [vertex.dot(towards) for vertex in self.vertices]
        top = max(heights)
        points = [v for v, height in zip(self.vertices, heights, strict=True) if height == top]
        rays = [ray for ray in self.rays if not ray.dot(towards)]
        return (
            self if len(points + rays) == len(self.vertices + self.rays) else Region(points, rays)
        )

    def faces(self) -> "tuple[Region, ...]":
        """The corners and edges, other than the region itself."""
        corners = [] if holds_line(self.rays) else [Region([v]) for v in self.vertices]
        edges = [self.face(p.normal) for p in self.half_planes] if self.dimension == 2 else []
        return tuple(face for face in (*corners, *edges) if face is not None and face != self)

    def reach(self, point: PointLike, direction: PointLike) -> mpq | None:
        """The largest λ with point + λ·direction in the region, or None if there is no limit."""
        slacks, scale = self._slacks_within(point)
        towards = Vector.of(direction)
        rates = (plane.normal.dot(towards) for plane in self.half_planes)
        limits = [slack / rate for slack, rate in zip(slacks, rates, strict=True) if rate > 0]
        return min(limits) / scale if limits else None

    def intersection(self, other: "Region") -> "Region | None":
        """The common points, or None if there are none."""
        return Region.from_half_planes(self.half_planes + _region(other).half_planes)

    def nearest(self, point: PointLike) -> Vector:
        """The point of the region at the least Euclidean distance from the given one."""
        z = Vector.of(point)
        missed = [(excess, p.normal) for p in self.half_planes if (excess := p.excess(z)) > 0]
        if not missed:
            return z
        # The answer is a corner, or else it lies on the line that is furthest away.
        excess, normal = max(missed, key=lambda miss: miss[0] ** 2 / miss[1].dot(miss[1]))
        foot = z - normal * (excess / normal.dot(normal))
        if foot in self:
            return foot
        return min(self.vertices, key=lambda v: (v[0] - z[0]) ** 2 + (v[1] - z[1]) ** 2)

    def squared_distance(self, other: "Region") -> mpq:
        """The square of Dist (Definition 4.7), which itself is irrational in general."""
        gap = (self - other).nearest(ORIGIN)
        return gap.dot(gap)

    def closest_pair(self, other: "Region") -> tuple[Vector, Vector]:
        """A point of each region, at the least distance. Only their difference is unique."""
        gap = (self - other).nearest(ORIGIN)
        contact = self.intersection(other + Region([gap]))
        assert contact is not None
        return contact.vertices[0], contact.vertices[0] - gap

    def __add__(self, other: "Region") -> "Region":
        """The Minkowski sum."""
        points = minkowski_sum([self.vertices, _region(other).vertices])
        return Region(points, self.rays + other.rays)

    def __sub__(self, other: "Region") -> "Region":
        """All differences of a point here and a point there."""
        points = minkowski_sum([self.vertices, [-v for v in _region(other).vertices]])
        return Region(points, [*self.rays, *(-ray for ray in other.rays)])

    def __mul__(self, factor: Number) -> "Region":
        scale = rational(factor)
        return Region([v * scale for v in self.vertices], [ray * scale for ray in self.rays])

    def __neg__(self) -> "Region":
        return self * -1

    def __repr__(self) -> str:
        rays = f", {list(self.rays)}" if self.rays else ""
        return f"Region({list(self.vertices)}{rays})"

    def __str__(self) -> str:
        points = ", ".join(map(str, self.vertices))
        hull = points if len(self.vertices) == 1 else f"conv({points})"
        return f"{hull} + cone({', '.join(map(str, self.rays))})" if self.rays else hull


def _region(value: Region) -> Region:
    if not isinstance(value, Region):
        raise InputError(f"expected a Region, found {quoted(value)}")
    return value
