"""Rows for thousands of rank weights: floats choose the order, and integers add it up."""

from collections.abc import Sequence
from operator import mul

import numpy as np

from exactloc.geometry.rationals import Exact
from exactloc.solvers.polyhedral.batches import Batch, size_of
from exactloc.solvers.polyhedral.bulk import ROOM, integer_columns
from exactloc.solvers.polyhedral.ranks import Ranked, Tangent
from exactloc.solvers.polyhedral.rows import Point, Row


class LongRanked(Ranked):
    """`Ranked` for one batch. Raises `OverflowError` unless all is in short whole numbers.

    Every order gives a true row. Only if that row holds does the exact order have to be found.
    """

    def __init__(self, batch: Batch, weights: Sequence[Exact], t: int) -> None:
        super().__init__([batch], weights, t)
        self._batch, gradients = batch, batch.fan.gradients
        self._xs, self._ys, self._pulls, _ = integer_columns(batch)
        largest = weights[0] * int(self._pulls.max()) * max(size_of(*p) for p in gradients)
        if {*map(type, weights), *(type(c) for p in gradients for c in p)} != {
            int
        } or largest >= ROOM:
            raise OverflowError
        self._gradients, self._ranks = np.array(gradients, np.int64), np.array(weights, np.int64)
        self._terms = np.array(batch.terms)

    def broken_row(self, point: Point) -> Row | None:
        """As `Ranked.broken_row`."""
        x, y = self._batch.position(point)
        if size_of(x, y) < ROOM and (row := self._likely_row(x, y)).shortfall(point) > 0:
            return row
        return super().broken_row(point)

    def _likely_row(self, x: Exact, y: Exact) -> Row:
        xs, ys = float(x) - self._xs, float(y) - self._ys
        lengths, sectors = np.zeros(len(xs)), np.zeros(len(xs), np.intp)
        for r, (a, b) in enumerate(self._gradients):
            products = a * xs + b * ys
            sectors[products > lengths] = r
            np.maximum(lengths, products, out=lengths)
        top = np.argsort(-lengths * self._pulls, kind="stable")[: len(self._ranks)]
        fxs, fys = (self._gradients[sectors[top]].T * (self._ranks * self._pulls[top])).tolist()
        work = sum(map(mul, fxs, self._xs[top].tolist())) + sum(
            map(mul, fys, self._ys[top].tolist())
        )
        coefficients = {self._t: 1, **self._batch.coefficients(sum(fxs), sum(fys))}
        return Row(coefficients, -work, Tangent(self._terms[top].tolist(), fxs, fys, self._weights))
