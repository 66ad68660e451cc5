"""What the parametric simplex is made of: terms, fences, and the rows that they make tight.

The module `perturbation` explains ε.
"""

from typing import TypeAlias

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.rationals import Exact, compact

Pair: TypeAlias = tuple[Exact, Exact]
"""A vector; or a + t·b; or a + ε·b, which orders as the tuple does."""

Force: TypeAlias = tuple[Exact, Exact, Exact, Exact]
"""The vector a + t·b: first a, then b."""

ZERO: Pair = (0, 0)


class Sectors:
    """Sector r lies between `rays[r]` and the next ray, and there the gauge has `gradients[r]`.

    `walls[r]` has two (ray, normal): the sector is where ⟨normal, z⟩ ≤ 0 for both.
    """

    def __init__(self, gauge: Gauge) -> None:
        self.gauge = gauge
        self.rays = [(compact(x), compact(y)) for x, y in gauge.vertices]
        self.gradients = [(compact(x), compact(y)) for x, y in gauge.polar_vertices]
        count = len(self.rays)
        self.walls = [
            ((r, self._jump(r, r - 1)), ((r + 1) % count, self._jump(r, (r + 1) % count)))
            for r in range(count)
        ]

    def _jump(self, r: int, other: int) -> Pair:
        (x, y), (u, v) = self.gradients[r], self.gradients[other]
        return compact(u - x), compact(v - y)


class Term:
    """w·γ(z) for a demand, or t·w·γ(z) for a link: z = x_i − x_j − point − ε·shift.

    A demand's j is the ground. With no row, z lies in `sector`. With one row it lies on that
    sector's first ray, and with two it is zero.
    """

    __slots__ = ("i", "j", "number", "point", "rows", "sector", "sectors", "shift", "weight")

    def __init__(
        self, number: int, ends: tuple[int, int], point: Pair, weight: Pair, sectors: Sectors
    ) -> None:
        self.number, (self.i, self.j), self.point = number, ends, point
        self.weight, self.sectors = weight, sectors
        self.shift, self.sector = ZERO, 0
        self.rows: list[Row] = []

    @property
    def gradient(self) -> Pair:
        """The p that the term has if its rows bear no load."""
        return ZERO if len(self.rows) == 2 else self.sectors.gradients[self.sector]

    @property
    def force(self) -> Force:
        """Its q, with what its rows bear."""
        (px, py), (w, v) = self.gradient, self.weight
        ax, ay, bx, by = w * px, w * py, v * px, v * py
        for cx, cy, dx, dy in (row.force for row in self.rows):
            ax, ay, bx, by = ax + cx, ay + cy, bx + dx, by + dy
        return compact(ax), compact(ay), compact(bx), compact(by)


class Fence:
    """⟨normal, x_i − x_j⟩ ≤ bound: an edge of a region, or of the limit with this number."""

    __slots__ = ("bound", "i", "j", "limit", "normal", "rows")

    def __init__(self, limit: int | None, ends: tuple[int, int], normal: Pair, bound: Pair) -> None:
        self.limit, (self.i, self.j), self.normal, self.bound = limit, ends, normal, bound
        self.rows: list[Row] = []


class Row:
    """⟨normal, x_i − x_j⟩ is held fixed, by the force load·normal. A starting pin has no owner."""

    __slots__ = ("i", "j", "load", "normal", "owner")

    def __init__(self, owner: Term | Fence | None, ends: tuple[int, int], normal: Pair) -> None:
        self.owner, (self.i, self.j), self.normal = owner, ends, normal
        self.load = ZERO

    @property
    def force(self) -> Force:
        """load·normal."""
        (a, b), (x, y) = self.load, self.normal
        return a * x, a * y, b * x, b * y
