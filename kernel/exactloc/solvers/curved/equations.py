"""Linear equations on the coordinates of the facilities, met exactly by moving few of them."""

from collections.abc import Mapping, Sequence
from heapq import heapify, heappop, heappush

from gmpy2 import mpq

from exactloc.geometry.vector import Vector


class Equations:
    """A growing system in echelon form. Coordinate 2i is the x of facility i, and 2i + 1 its y."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._ages: dict[int, int] = {}
        self._solved: list[tuple[int, dict[int, mpq], mpq]] = []  # pivot = constant − Σ others

    def __len__(self) -> int:
        return len(self._solved)

    def require(self, head: int, tail: int, normal: Vector, value: mpq) -> None:
        """Ask for ⟨normal, x_head − x_tail⟩ = value, unless earlier equations settle the left side.

        A tail past the last facility is the origin.
        """
        row = {2 * head + axis: c for axis, c in enumerate(normal) if c}
        if tail < self._count:
            row.update({2 * tail + axis: -c for axis, c in enumerate(normal) if c})
        row, value = self._reduced(row, value)
        if not row:
            return
        pivot = max(row, key=lambda k: (abs(row[k]), k))
        lead = row.pop(pivot)
        self._ages[pivot] = len(self._solved)
        self._solved.append((pivot, {k: c / lead for k, c in row.items()}, value / lead))

    def fix(self, head: int, tail: int, offset: Vector) -> None:
        """Ask for x_head − x_tail = offset."""
        for axis, value in zip(_AXES, offset, strict=True):
            self.require(head, tail, axis, value)

    def _reduced(self, given: Mapping[int, mpq], value: mpq) -> tuple[dict[int, mpq], mpq]:
        row, ages = dict(given), self._ages
        waiting = [ages[k] for k in row if k in ages]
        heapify(waiting)
        while waiting:
            pivot, others, constant = self._solved[heappop(waiting)]
            factor = row.pop(pivot)
            value -= factor * constant
            for k, c in others.items():
                if k in ages and k not in row:
                    heappush(waiting, ages[k])
                row[k] = row.get(k, 0) - factor * c
        return {k: c for k, c in row.items() if c}, value

    def solution(self, points: Sequence[Vector]) -> list[Vector]:
        """The points, with one coordinate changed for each equation."""
        values = [c for point in points for c in point]
        for pivot, others, constant in reversed(self._solved):
            values[pivot] = constant - sum(c * values[k] for k, c in others.items())
        return list(map(Vector, values[::2], values[1::2]))


_AXES = Vector(1, 0), Vector(0, 1)
