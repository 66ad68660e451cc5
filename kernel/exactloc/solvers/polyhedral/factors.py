"""A sparse basis in rationals: its LU factors, and the exchanges made since."""

from collections.abc import Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact

Sparse: TypeAlias = dict[int, mpq]
"""A vector, as its entries that are not 0."""


class _Step(NamedTuple):
    """The row in `slot` is pivot·variable + rest, and was taken so many times from later rows."""

    slot: int
    variable: int
    pivot: mpq
    rest: Sparse
    taken: Sparse


class Factors:
    """A largest independent set among some rows, each of which is known by its slot.

    Rows of a low tier are preferred. Within a tier the shortest goes first, to keep the rest short.
    """

    def __init__(
        self, rows: Mapping[int, Mapping[int, Exact]], tiers: Mapping[int, int] | None = None
    ) -> None:
        self._steps: list[_Step] = []
        self._exchanges: list[tuple[int, mpq, Sparse]] = []
        left = {slot: {v: mpq(a) for v, a in row.items() if a} for slot, row in rows.items()}
        users: dict[int, set[int]] = {}
        for slot, row in left.items():
            for variable in row:
                users.setdefault(variable, set()).add(slot)
        tier = tiers or dict.fromkeys(rows, 0)
        queue = [(tier[slot], len(row), slot) for slot, row in left.items()]
        heapify(queue)
        while queue:
            _, length, slot = heappop(queue)
            if length and slot in left and length == len(left[slot]):
                step = _eliminate(slot, left, users)
                self._steps.append(step)
                for other in step.taken:
                    heappush(queue, (tier[other], len(left[other]), other))

    @property
    def slots(self) -> list[int]:
        """The rows that were chosen."""
        return sorted(step.slot for step in self._steps)

    @property
    def is_stale(self) -> bool:
        """Whether so many exchanges have piled up that new factors would be quicker."""
        return len(self._exchanges) ** 2 > 36 + 2 * len(self._steps)

    def exchange(self, slot: int, shares: Sparse) -> None:
        """Put into a slot the row that has these `shares`."""
        others = dict(shares)
        self._exchanges.append((slot, others.pop(slot), others))

    def shares(self, row: Mapping[int, Exact]) -> Sparse:
        """The multiples of the basis rows that add up to a row."""
        left: dict[int, Exact] = dict(row)
        shares: Sparse = {}
        for slot, variable, pivot, rest, _ in self._steps:
            if variable in left and (value := left[variable]):
                share = shares[slot] = value / pivot
                for other, a in rest.items():
                    left[other] = left.get(other, 0) - share * a
        for slot, _, _, _, taken in reversed(self._steps):
            for other, a in taken.items():
                if other in shares:
                    shares[slot] = shares.get(slot, 0) - shares[other] * a
        for slot, pivot, others in self._exchanges:
            if slot in shares and (value := shares[slot]):
                share = shares[slot] = value / pivot
                for other, a in others.items():
                    shares[other] = shares.get(other, 0) - share * a
        return {slot: share for slot, share in shares.items() if share}

    def solve(self, sides: Sparse) -> Sparse:
        """The point at which each basis row has the given value."""
        left = dict(sides)
        for slot, pivot, others in reversed(self._exchanges):
            for other, a in others.items():
                if other in left:
                    left[slot] = left.get(slot, 0) - a * left[other]
            if slot in left:
                left[slot] /= pivot
        for slot, _, _, _, taken in self._steps:
            if slot in left and (side := left[slot]):
                for other, a in taken.items():
                    left[other] = left.get(other, 0) - side * a
        point: Sparse = {}
        for slot, variable, pivot, rest, _ in reversed(self._steps):
            value: Exact = left.get(slot, 0)
            for other, a in rest.items():
                if other in point:
                    value -= a * point[other]
            if value:
                point[variable] = value / pivot
        return point


def _eliminate(slot: int, left: dict[int, Sparse], users: dict[int, set[int]]) -> _Step:
    """Clear a row's rarest variable from all other rows."""
    row = left.pop(slot)
    for variable in row:
        users[variable].remove(slot)
    chosen = min(row, key=lambda variable: len(users[variable]))
    pivot = row.pop(chosen)
    taken = {}
    for other in sorted(users.pop(chosen)):
        target = left[other]
        ratio = taken[other] = target.pop(chosen) / pivot
        for variable, a in row.items():
            if value := target.get(variable, 0) - ratio * a:
                target[variable] = value
                users[variable].add(other)
            else:
                del target[variable]
                users[variable].remove(other)
    return _Step(slot, chosen, pivot, row, taken)
