"""The exact cost of one facility's demands, kept up to date as the facility moves.

gauge(z) is <p, z> for a corner p of the polar ball that neither of its two neighbours beats. Each
demand keeps such a corner, so the cost is an affine function of the location. For each corner and
neighbour, a heap has on top the demand at which the neighbour wins first. A move therefore only
visits the demands whose corner changes.
"""

from bisect import bisect_left
from heapq import heappop, heappush

from .bounds.columns import column_of, quotient, vectors_of
from .bounds.lengths import bearing
from .certificate import Number, Point
from .rows import Rows, whole_if_possible


class Corners:
    """The corners of all polar balls in one list, over one denominator, with their neighbours."""

    def __init__(self, rows: Rows) -> None:
        listed = [p for polar in rows.polars.values() for p in polar]
        self.xs, self.ys, self.unit = vectors_of([x for x, _ in listed], [y for _, y in listed])
        self.neighbours: list[tuple[int, int]] = []
        self._bearings: dict[str | None, list[tuple[int, int]]] = {}
        for name, ball in rows.balls.items():
            first, count = len(self.neighbours), len(ball)
            ring = range(first, first + count)
            self.neighbours += [(ring[r - 1], ring[(r + 1) % count]) for r in range(count)]
            self._bearings[name] = sorted((bearing(*b), r) for r, b in enumerate(ball, first))

    def guess(self, norm: str | None, x: Number, y: Number) -> int:
        """A corner of this norm that is likely to be best for (x, y). Any would do."""
        bearings = self._bearings[norm]
        return bearings[bisect_left(bearings, (bearing(x, y) + 1, 0)) - 1][1]


class Meter:
    """The demands of facility i, first seen from `start`."""

    def __init__(self, rows: Rows, corners: Corners, i: int, start: Point) -> None:
        demands = rows.problem.facilities[i]
        self._corners = corners
        self._xs, self._ys, self._unit = vectors_of(demands.xs, demands.ys)
        self._weights, self._weight_unit = column_of(demands.weights)
        self._heaps: dict[tuple[int, int], list[tuple[Number, int]]] = {}
        self._chosen = [0] * len(demands.xs)
        self._sums: tuple[Number, Number, Number] = (0, 0, 0)  # of w * p, and of w * <p, d>
        x, y = self._scaled(start)
        for k, norm in enumerate(demands.norms):
            self._choose(k, corners.guess(norm, x - self._xs[k], y - self._ys[k]))

    def cost_at(self, point: Point) -> Number:
        """The sum of w * gauge(point - d)."""
        x, y = self._scaled(point)
        while any([self._hand_over(*pair, x, y) for pair in list(self._heaps)]):  # noqa: C419
            pass  # This ends, since each hand-over raises a demand's <p, z>.
        fx, fy, constant = self._sums
        units = self._unit * self._weight_unit * self._corners.unit
        return quotient(fx * x + fy * y - constant, units)

    def _scaled(self, point: Point) -> Point:
        return whole_if_possible(point[0] * self._unit), whole_if_possible(point[1] * self._unit)

    def _hand_over(self, corner: int, neighbour: int, x: Number, y: Number) -> bool:
        """Give the neighbour each demand at which it beats the corner. Were there any?"""
        heap, level = self._heaps[corner, neighbour], self._lead(corner, neighbour, x, y)
        found = False
        while heap and heap[0][0] < level:
            _, k = heappop(heap)
            if self._chosen[k] == corner:  # Otherwise it has left by the other side.
                self._count(k, corner, -self._weights[k])
                self._choose(k, neighbour)
                found = True
        return found

    def _lead(self, corner: int, neighbour: int, x: Number, y: Number) -> Number:
        xs, ys = self._corners.xs, self._corners.ys
        return (xs[neighbour] - xs[corner]) * x + (ys[neighbour] - ys[corner]) * y

    def _choose(self, k: int, corner: int) -> None:
        self._chosen[k] = corner
        self._count(k, corner, self._weights[k])
        for neighbour in self._corners.neighbours[corner]:
            lead = self._lead(corner, neighbour, self._xs[k], self._ys[k])
            heappush(self._heaps.setdefault((corner, neighbour), []), (lead, k))

    def _count(self, k: int, corner: int, weight: Number) -> None:
        px, py = weight * self._corners.xs[corner], weight * self._corners.ys[corner]
        fx, fy, constant = self._sums
        self._sums = fx + px, fy + py, constant + px * self._xs[k] + py * self._ys[k]
