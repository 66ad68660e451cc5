"""From the guide's estimate to rational locations that are exactly feasible."""

from collections.abc import Iterator, Sequence

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.solvers.curved.arrays import magnitude, two_to
from exactloc.solvers.curved.equations import Equations
from exactloc.solvers.curved.guide.estimate import Estimate
from exactloc.solvers.curved.rounding import decimal_step, nearest_multiple, simplified_point
from exactloc.solvers.curved.rows import Rows

_FEW = 64  # With more facilities than this, one would often look like a simple fraction by chance.


def length_above(gauge: Gauge, z: Vector, grid: int, step: mpq) -> mpq:
    """A length that the checker allows z, if it rounds roots up to multiples of 1 / grid.

    It is within about a step of the least such length.
    """
    if gauge.exponent is None or z.is_zero():
        return gauge(z)
    high = gauge.bounds(z, max(1, magnitude(max(map(abs, z)) / step) // 3 + 2))[1]
    is_sharp = gauge.exponent.denominator == 1 or not (z[0] and z[1])
    return high if is_sharp else high + high * 4 / grid


def is_within(gauge: Gauge, z: Vector, length: mpq, grid: int) -> bool:
    """Whether the checker will find γ(z) ≤ length."""
    if gauge.exponent is not None and gauge.exponent.denominator == 1:
        n = int(gauge.exponent)
        return abs(z[0]) ** n + abs(z[1]) ** n <= length**n
    return length_above(gauge, z, grid, (length or mpq(1)) / grid) <= length


class Placing:
    """The placements that an estimate suggests."""

    def __init__(self, estimate: Estimate, grid: int) -> None:
        self._estimate, self._grid = estimate, grid
        self._rows: Rows = estimate.scaled.rows
        frame = estimate.scaled.frame
        nodes = estimate.nodes[:, : self._rows.ground].T.tolist()
        self._points = [frame.location(x, y) for x, y in nodes]
        self._step = decimal_step(two_to(frame.length_unit - estimate.fineness - 2))
        z = abs(estimate.scaled.offsets(estimate.nodes))
        self._distances = np.maximum(z[0], z[1])

    def candidates(self) -> Iterator[tuple[Vector, ...]]:
        """Feasible placements, the most telling first: on demands, on walls, at simple fractions.

        Where a force just holds a facility in place, the path nears that place only as ε^(2/3).
        """
        level, step = self._estimate.level, self._step
        plain = [Vector(*(nearest_multiple(c, step) for c in point)) for point in self._points]
        loose, tight = self._touching(level * 5 // 9), self._touching(level)
        for radius in self._radii():
            simple = plain
            if len(plain) <= _FEW:
                simple = [simplified_point(point, radius, step) for point in self._points]
            tried = []
            for attempt in (simple, loose), (simple, tight), (plain, tight), (plain, []):
                if attempt not in tried:
                    tried.append(attempt)
                    if (locations := self._settled(*attempt, radius)) is not None:
                        yield tuple(locations)

    def _radii(self) -> list[mpq]:
        """How far a simple point may be. Where flat balls touch, it is a root of 1 / M or ε."""
        estimate = self._estimate
        bits = [estimate.fineness - estimate.raised - 8]
        depth = max(estimate.raised, estimate.level if estimate.is_costless else 0)
        bits += [n for root in (2, 4, 8, 16) if 12 <= (n := depth // root) < bits[0]]
        return [two_to(estimate.scaled.frame.length_unit - n) for n in bits]

    def _touching(self, bits: int) -> list[int]:
        """The terms whose z is under 2^−bits, the shortest first, and the walls that push."""
        rows, estimate = self._rows, self._estimate
        short = self._distances <= estimate.scaled.arithmetic.two_to(-bits)
        terms = np.flatnonzero(short & rows.costly)
        terms = terms[np.argsort(self._distances[terms], kind="stable")]
        ends = rows.heads[terms] * (rows.ground + 1) + rows.tails[terms]
        terms = terms[np.sort(np.unique(ends, return_index=True)[1])]
        pushing = np.flatnonzero((estimate.forces[:, rows.first_wall :] != 0).any(axis=0))
        return [*terms.tolist(), *(pushing + rows.first_wall).tolist()]

    def _settled(
        self, points: list[Vector], touching: list[int], radius: mpq
    ) -> list[Vector] | None:
        """The points, moved so that these rows are tight, and with them each that they break."""
        rows, equations = self._rows, Equations(len(points))
        for row, reach in enumerate(rows.reaches, rows.terms):
            if not reach.length:
                equations.fix(*rows.ends(row), reach.centre)
        for i, region in rows.regions.items():
            if region.dimension == 0:
                equations.fix(i, rows.ground, region.vertices[0])
        size = -1
        while True:
            for row in touching:
                self._tighten(row, points, equations, radius)
            if len(equations) == size:
                return None
            points, size = equations.solution(points), len(equations)
            if not (touching := list(self._broken(points))):
                return points

    def _broken(self, points: Sequence[Vector]) -> Iterator[int]:
        rows = self._rows
        for row, wall in enumerate(rows.walls, rows.first_wall):
            if wall.plane.excess(points[wall.facility]) > 0:
                yield row
        for row, reach in enumerate(rows.reaches, rows.terms):
            if not is_within(rows.gauge(row), rows.offset(row, points), reach.length, self._grid):
                yield row

    def _tighten(
        self, row: int, points: Sequence[Vector], equations: Equations, radius: mpq
    ) -> None:
        rows = self._rows
        head, tail = rows.ends(row)
        if row < rows.terms:
            equations.fix(head, tail, rows.point(row))
        elif row >= rows.first_wall:
            equations.require(head, tail, *rows.walls[row - rows.first_wall].plane)
        elif (gauge := rows.gauge(row)).exponent is None:
            normal = gauge.subdifferential(rows.offset(row, points))[0]
            length = rows.reaches[row - rows.terms].length
            equations.require(head, tail, normal, length + normal.dot(rows.point(row)))
        else:
            equations.fix(head, tail, self._allowed_offset(row, radius) + rows.point(row))

    def _allowed_offset(self, row: int, radius: mpq) -> Vector:
        """A z that a curved limit allows, near the estimate. Where balls touch, only one does."""
        rows, step = self._rows, self._step
        gauge, length = rows.gauge(row), rows.reaches[row - rows.terms].length
        z = rows.offset(row, self._points)
        simple = simplified_point(z, radius, step)
        if is_within(gauge, simple, length, self._grid):
            return simple
        if length <= 4 * step:
            return ORIGIN
        z *= (length - 4 * step) / max(length, length_above(gauge, z, self._grid, step))
        return Vector(nearest_multiple(z[0], step), nearest_multiple(z[1], step))
