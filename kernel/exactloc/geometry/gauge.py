"""Gauges: polygons, of which block norms are the symmetric ones, and the ℓp norms."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NoReturn, TypeAlias

from gmpy2 import mpq

from exactloc.errors import InputError, ScopeError
from exactloc.geometry.balls import named_ball
from exactloc.geometry.cone import Cone
from exactloc.geometry.curved import exponent_of, length_bounds
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.predicates import angle_key
from exactloc.geometry.rationals import Number, rational
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.limits import MAX_BALL_VERTICES


@dataclass(frozen=True, init=False, repr=False)
class Gauge:
    """γ of Definition 2.1, for any convex polygon B with the origin strictly inside, or ℓp.

    Give a name (`l1`, `l2`, `linf`, `lp:P`, `hex`, `polygon:R`) or the vertices of B in any order.
    `exponent` is the P of a curved norm, and None for a polygon. What needs vertices raises
    `ScopeError` on a curved norm.

    >>> hexagon = Gauge("hex")
    >>> hexagon((3, -1))
    mpq(3,1)
    >>> hexagon.normal_cone((1, 1)).generators
    (Vector(1, 0), Vector(0, 1))
    """

    exponent: mpq | None
    name: str | None = field(compare=False)
    _vertices: tuple[Vector, ...]
    _polar_vertices: tuple[Vector, ...] = field(compare=False)

    def __init__(self, ball: "str | Iterable[PointLike]") -> None:
        object.__setattr__(self, "name", ball.strip().lower() if isinstance(ball, str) else None)
        object.__setattr__(self, "exponent", exponent_of(ball) if isinstance(ball, str) else None)
        if self.exponent is not None:
            self._become_curved(self.exponent)
            return
        points = named_ball(ball) if isinstance(ball, str) else _points(ball)
        vertices = _vertices(points)
        edges = zip(vertices, (*vertices[1:], vertices[0]), strict=True)
        polar = tuple(Vector(*polar_vertex(*a, *b)) for a, b in edges)
        object.__setattr__(self, "_vertices", vertices)
        object.__setattr__(self, "_polar_vertices", polar)
        for point in set(points).difference(vertices):
            if self(point) < 1:
                raise InputError(f"the unit ball is not convex: {point} lies inside the others")

    def _become_curved(self, exponent: mpq) -> None:
        vars(self).update(exponent=exponent, _vertices=(), _polar_vertices=())
        vars(self)["name"] = "l2" if exponent == 2 else f"lp:{exponent}"

    @staticmethod
    def of(norm: "NormLike") -> "Gauge":
        """`norm` itself if it is a gauge, or else the gauge that it names or lists."""
        return norm if isinstance(norm, Gauge) else Gauge(norm)

    @cached_property
    def vertices(self) -> tuple[Vector, ...]:
        """The b_r, by angle from the positive x axis."""
        return self._vertices or self._refuse()

    @cached_property
    def polar_vertices(self) -> tuple[Vector, ...]:
        """The b°_r: b°_r belongs to the edge from b_r to b_{r+1}."""
        return self._polar_vertices or self._refuse()

    def _refuse(self) -> NoReturn:
        raise ScopeError(
            f"this needs a polygon as the unit ball, and that of {self.name} is curved; "
            "use l1, linf, hex or polygon:R"
        )

    def __call__(self, point: PointLike) -> mpq:
        """γ(z), in O(log R). Raises `ScopeError` if it is irrational: see `bounds`."""
        z = Vector.of(point)
        if self.exponent is None:
            return mpq(0) if z.is_zero() else self.polar_vertices[self.sector(z)].dot(z)
        low, high = length_bounds(self.exponent, z, 1)
        if low != high:
            raise ScopeError(f"the {self.name} length of {z} is irrational; use bounds()")
        return low

    def bounds(self, point: PointLike, digits: int = 30) -> tuple[mpq, mpq]:
        """Rationals below and above γ(z), within 10^−digits of it, and equal if it is rational.

        >>> Gauge("l2").bounds((3, -4))
        (mpq(5,1), mpq(5,1))
        """
        if self.exponent is None:
            length = self(point)
            return length, length
        return length_bounds(self.exponent, Vector.of(point), digits * 10 // 3 + 1)

    def is_at_most(self, point: PointLike, length: Number) -> bool:
        """Whether γ(z) ≤ length, decided exactly."""
        z, limit, digits = Vector.of(point), rational(length), 15
        while True:  # An irrational γ(z) differs from the limit, so some precision shows it.
            low, high = self.bounds(z, digits)
            if high <= limit or low > limit:
                return high <= limit
            digits *= 2

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether B = −B, so that γ is a block norm."""
        return {-b for b in self._vertices} == set(self._vertices)

    @cached_property
    def polar(self) -> "Gauge":
        """γ° of Definition 2.2, whose unit ball is B°."""
        if self.exponent is None:
            return Gauge(self.polar_vertices)
        dual = object.__new__(Gauge)
        dual._become_curved(self.exponent / (self.exponent - 1))
        return dual

    @cached_property
    def _angles(self) -> list[mpq]:
        return [angle_key(b) for b in self.vertices]

    def sector(self, direction: PointLike) -> int:
        """The r for which a non-zero vector lies on b_r, or between b_r and b_{r+1}. O(log R)."""
        z = Vector.of(direction)
        if z.is_zero():
            raise InputError("the zero vector has no direction")
        return (bisect_right(self._angles, angle_key(z)) - 1) % len(self.vertices)

    def subdifferential(self, point: PointLike) -> tuple[Vector, ...]:
        """The vertices of {p in B° : z in K(p)}, counter-clockwise: one, two, or all at z = 0."""
        z = Vector.of(point)
        if z.is_zero():
            return self.polar_vertices
        r = self.sector(z)
        if self.vertices[r].cross(z):
            return (self.polar_vertices[r],)
        return self.polar_vertices[r - 1], self.polar_vertices[r]

    def normal_cone(self, flow: PointLike) -> Cone:
        """K(p) of Definition 2.3, for p in B°. O(log R)."""
        p = Vector.of(flow)
        size = self.polar(p)
        if size > 1:
            raise InputError(f"{p} lies outside the polar ball, and so has no normal cone")
        return Cone(self.polar.subdifferential(p) if size == 1 else ())

    def __repr__(self) -> str:
        return f"Gauge({self.name or list(self.vertices)!r})"


NormLike: TypeAlias = Gauge | str | Iterable[PointLike]
"""What a user may pass as a norm: a gauge, a name, or the unit ball's vertices."""


def polar_vertex(ax: mpq, ay: mpq, bx: mpq, by: mpq) -> tuple[mpq, mpq]:
    """The p with ⟨p, a⟩ = ⟨p, b⟩ = 1."""
    determinant = ax * by - ay * bx
    return (by - ay) / determinant, (ax - bx) / determinant


def _points(ball: Iterable[PointLike]) -> list[Vector]:
    listed = items(ball, "a norm's name or a list of vertices")
    if len(listed) > MAX_BALL_VERTICES:
        raise InputError(f"{len(listed):,} vertices are more than the limit of {MAX_BALL_VERTICES}")
    points = []
    for index, point in enumerate(listed):
        try:
            points.append(Vector.of(point))
        except InputError as error:
            raise error.at(f"vertex {index}") from None
    return points


def _vertices(points: list[Vector]) -> tuple[Vector, ...]:
    hull = convex_hull(points)
    if len(hull) < 3:
        raise InputError("the unit ball is flat: it needs three vertices that are not on one line")
    if any(hull[r - 1].cross(hull[r]) <= 0 for r in range(len(hull))):
        raise InputError("the unit ball does not have the origin strictly inside")
    return tuple(sorted(hull, key=angle_key))
