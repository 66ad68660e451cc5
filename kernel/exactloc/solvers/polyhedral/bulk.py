"""Passes over a large batch in NumPy's 64-bit integers, where it is shown that none overflows."""

from math import lcm
from operator import mul
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactloc.geometry.rationals import Exact, compact
from exactloc.solvers.polyhedral.batches import Batch, Tally, size_of
from exactloc.solvers.polyhedral.rows import Point, Priced, Row

_Integers: TypeAlias = NDArray[np.int64]
ROOM = 2**62
"""Two numbers below this in size can be added."""


class BulkSum:
    """t ≥ the sum of a batch. Raises `OverflowError` unless the batch is short whole numbers."""

    def __init__(self, batch: Batch, t: int) -> None:
        self._batch, self._t = batch, t
        self.variables = (*batch.variables, t)
        xs, ys, weights, reach = integer_columns(batch)
        self._walls = [_whole(*b) for b in batch.fan.gauge.vertices]
        factors = [int(weights.max()) * len(weights), *(abs(a) + abs(b) for a, b in self._walls)]
        if reach * max(factors) >= ROOM:
            raise OverflowError
        self._xs, self._ys, self._weights = xs, ys, weights
        self._addends = np.array([weights, weights * xs, weights * ys])
        self._at = np.zeros(len(weights), np.int16)
        self._sums = np.zeros((3, len(self._walls)), np.int64)
        self._sums[:, 0] = self._addends.sum(axis=1)

    def _sectors(self, x: Exact, y: Exact) -> NDArray[np.int16]:
        """For each z, the last wall that it has passed, counting round from the positive x axis."""
        xs, ys = self._xs, self._ys
        is_low = ys > _clipped(y)
        if y.denominator == 1:
            is_low |= (ys == _clipped(y)) & (xs > _clipped(x))
        passed = np.zeros(len(xs), np.int16)
        for a, b in self._walls:
            is_left = a * ys - b * xs <= _clipped(a * y - b * x)
            passed += is_low | is_left if (b, a) > (0, 0) else is_low & is_left
        passed[passed == 0] = len(self._walls)
        return passed - np.int16(1)

    def listed_rows(self) -> None:
        """There are too many."""

    def broken_row(self, point: Point) -> Row | None:
        """The tangent at the point, if t is below it. Only terms that change sector are added."""
        batch, at = self._batch, self._batch.position(point)
        sectors = self._sectors(*at)
        changed = np.flatnonzero(sectors != self._at)
        old, new = self._at[changed], sectors[changed]
        for sums, addends in zip(self._sums, self._addends, strict=True):
            moved = addends[changed]
            np.subtract.at(sums, old, moved)
            np.add.at(sums, new, moved)
        self._at = sectors
        (weights, xs, ys), (pxs, pys) = self._sums.tolist(), zip(*batch.fan.gradients, strict=True)
        force = sum(map(mul, pxs, weights)), sum(map(mul, pys, weights))
        work = sum(map(mul, pxs, xs)) + sum(map(mul, pys, ys))
        row = Row({self._t: 1, **batch.coefficients(*force)}, -work, self, at)
        return row if row.shortfall(point) > 0 else None

    def exert(self, priced: Priced, tally: Tally) -> None:
        """Add the forces of some of its rows. Most terms have the same in all of them."""
        prices = [price for _, price in priced]
        whole = compact(sum(prices))
        sectors = np.array([self._sectors(*row.at) for row, _ in priced])
        mixed = np.flatnonzero((sectors != sectors[0]).any(axis=0))
        choices = list(map(tuple, sectors[:, mixed].T.tolist()))
        forces = []
        for gradients in zip(*self._batch.fan.gradients, strict=True):
            column = np.array([whole * p for p in gradients], object)[sectors[0]]
            mixes = {rs: sum(map(mul, prices, (gradients[r] for r in rs))) for rs in set(choices)}
            column[mixed] = [compact(mixes[rs]) for rs in choices]
            forces.append(map(mul, self._batch.weights, column.tolist()))
        tally.push(self._batch, *forces)


def falling_costs(batch: Batch, x: int, y: int) -> tuple[list[int], list[Exact]]:
    """The places of the terms in falling order of cost at a position, and the cost at each place.

    Raises `OverflowError` unless all is in short whole numbers.
    """
    xs, ys, weights, reach = integer_columns(batch)
    gradients = batch.fan.gradients
    steepest = 2 * max(size_of(*p) for p in gradients)
    is_whole = all(type(c) is int for p in gradients for c in p)
    if not is_whole or (reach + abs(x) + abs(y)) * steepest * int(weights.max()) >= ROOM:
        raise OverflowError
    xs, ys, lengths = x - xs, y - ys, np.zeros_like(xs)
    for a, b in gradients:
        np.maximum(lengths, int(a) * xs + int(b) * ys, out=lengths)
    costs = lengths * weights
    return np.argsort(-costs, kind="stable").tolist(), costs.tolist()


def integer_columns(batch: Batch) -> tuple[_Integers, _Integers, _Integers, int]:
    """The coordinates, the weights, and a bound on the size of the coordinates."""
    if not batch.is_whole:
        raise OverflowError
    xs, ys, weights = (
        np.fromiter(c, np.int64, len(c)) for c in (batch.xs, batch.ys, batch.weights)
    )
    return xs, ys, weights, 1 + max(max(-int(c.min()), int(c.max())) for c in (xs, ys))


def _whole(x: Exact, y: Exact) -> tuple[int, int]:
    unit = lcm(x.denominator, y.denominator)
    return int(x * unit), int(y * unit)


def _clipped(value: Exact) -> int:
    """A 64-bit integer that is below the same whole numbers of the batch as the value is."""
    return max(-ROOM, min(ROOM, int(value // 1)))
