"""Factors whose solves cost what they touch. Most pivots of a path concern few facilities."""

from collections.abc import Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact
from exactloc.solvers.polyhedral.factors import Factors, Sparse

_Triangle: TypeAlias = Sequence[Sparse]
"""A triangular matrix with 1 on its diagonal, as the other entries of each column."""


class LocalFactors(Factors):
    """Those of a regular matrix L·D·U, with rows and columns numbered in the order of the steps."""

    def __init__(self, rows: Mapping[int, Mapping[int, Exact]]) -> None:
        super().__init__(rows)
        steps = self._steps
        self._of_slot = {step.slot: k for k, step in enumerate(steps)}
        self._of_variable = {step.variable: k for k, step in enumerate(steps)}
        self._lower = [{self._of_slot[s]: a for s, a in step.taken.items()} for step in steps]
        self._upper_transposed = [
            {self._of_variable[v]: a / step.pivot for v, a in step.rest.items()} for step in steps
        ]
        self._lower_transposed = _transposed(self._lower)
        self._upper = _transposed(self._upper_transposed)
        self._work = 0

    @property
    def is_stale(self) -> bool:
        """Whether the exchanges have cost the solves about as much as new factors would."""
        return self._work > 100 * len(self._steps)

    def shares(self, row: Mapping[int, Exact]) -> Sparse:
        """The multiples of the basis rows that add up to a row."""
        given = {self._of_variable[v]: mpq(a) for v, a in row.items() if a}
        found = self._through(given, self._upper_transposed, self._lower_transposed)
        shares = {self._steps[k].slot: a for k, a in found.items()}
        self._work += len(self._exchanges)
        for slot, pivot, others in self._exchanges:
            if slot in shares and (value := shares[slot]):
                share = shares[slot] = value / pivot
                self._work += 4 * len(others)
                for other, a in others.items():
                    shares[other] = shares.get(other, 0) - share * a
        return {slot: share for slot, share in shares.items() if share}

    def solve(self, sides: Sparse) -> Sparse:
        """The point at which each basis row has the given value."""
        left = dict(sides)
        self._work += 3 * len(self._exchanges)
        for slot, pivot, others in reversed(self._exchanges):
            value: Exact = left.pop(slot, 0)
            for other in others.keys() & left.keys():
                value -= others[other] * left[other]
            if value:
                left[slot] = value / pivot
        given = {self._of_slot[slot]: a for slot, a in left.items()}
        found = self._through(given, self._lower, self._upper)
        return {self._steps[k].variable: a for k, a in found.items()}

    def _through(self, sides: Sparse, lower: _Triangle, upper: _Triangle) -> Sparse:
        middle = _substituted(sides, lower, 1)
        scaled = {k: a / self._steps[k].pivot for k, a in middle.items()}
        return _substituted(scaled, upper, -1)


def _transposed(columns: _Triangle) -> _Triangle:
    rows: list[Sparse] = [{} for _ in columns]
    for k, column in enumerate(columns):
        for other, a in column.items():
            rows[other][k] = a
    return rows


def _substituted(left: Sparse, columns: _Triangle, way: int) -> Sparse:
    """Solve forwards (1) or backwards (−1), visiting only the entries that are not 0."""
    queue, found = [way * k for k in left], {}
    heapify(queue)
    while queue:
        k = way * heappop(queue)
        if value := left[k]:
            found[k] = value
            for other, a in columns[k].items():
                if other in left:
                    left[other] -= value * a
                else:
                    left[other] = -value * a
                    heappush(queue, way * other)
    return found
