"""Rows that bound a sum of terms from below: t ≥ Σ w·⟨p, z⟩, for a gradient p of each term."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from operator import mul

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.solvers.polyhedral.batches import Batch, Tally
from exactloc.solvers.polyhedral.rows import Point, Priced, Row


class Sum:
    """t ≥ the sum of a batch. A row takes one pass over the terms."""

    def __init__(self, batch: Batch, t: int) -> None:
        self._batch, self._t = batch, t
        self.variables = (*batch.variables, t)

    def broken_row(self, point: Point) -> Row | None:
        """The tangent at the point, if t is below it."""
        batch, at = self._batch, self._batch.position(point)
        fxs, fys = batch.forces(*at)
        coefficients = {self._t: 1, **batch.coefficients(total(fxs), total(fys))}
        row = Row(coefficients, -batch.work(fxs, fys), self, at)
        return row if row.shortfall(point) > 0 else None

    def exert(self, priced: Priced, tally: Tally) -> None:
        """Add the forces of some of its rows. Most terms have the same in all of them."""
        prices = [price for _, price in priced]
        whole = compact(sum(prices))
        xs, ys = zip(*(self._batch.forces(*row.at) for row, _ in priced), strict=True)
        fxs, fys = (
            [
                whole * fs[0] if fs.count(fs[0]) == len(fs) else sum(map(mul, prices, fs))
                for fs in zip(*columns, strict=True)
            ]
            for columns in (xs, ys)
        )
        tally.push(self._batch, fxs, fys)


class Slope:
    """t ≥ Σ w·|⟨h, z⟩| over a batch. Once the ⟨h, d⟩ are sorted, a row takes one bisection."""

    def __init__(self, batch: Batch, h: tuple[Exact, Exact], t: int) -> None:
        self._batch, self._h, self._t = batch, h, t
        self.variables = (*batch.variables, t)
        a, b = h
        self._heights = heights = [a * x + b * y for x, y in zip(batch.xs, batch.ys, strict=True)]
        order = sorted(range(len(heights)), key=heights.__getitem__)
        weights = [batch.weights[k] for k in order]
        self._sorted = [heights[k] for k in order]
        self._weights = list(accumulate(weights, initial=0))
        self._moments = list(accumulate(map(mul, weights, self._sorted), initial=0))

    def broken_row(self, point: Point) -> Row | None:
        """The tangent at the point, if t is below it."""
        (a, b), (x, y) = self._h, self._batch.position(point)
        height = a * x + b * y
        below = bisect_right(self._sorted, height)
        slope = 2 * self._weights[below] - self._weights[-1]
        bound = self._moments[-1] - 2 * self._moments[below]
        if point[self._t] >= slope * height + bound:
            return None
        coefficients = {self._t: 1, **self._batch.coefficients(slope * a, slope * b)}
        return Row(coefficients, bound, self, (self._sorted[below - 1],) if below else ())

    def exert(self, priced: Priced, tally: Tally) -> None:
        """Add the forces of some of its rows. A row is `at` the highest term that is below."""
        never = self._sorted[0] - 1
        splits = [(row.at[0] if row.at else never, price) for row, price in priced]
        low, high = min(splits)[0], max(splits)[0]
        whole = compact(sum(price for _, price in splits))

        def between(height: Exact) -> Exact:
            return compact(sum(price if height <= top else -price for top, price in splits))

        pulls = [
            w * (whole if height <= low else -whole if height > high else between(height))
            for w, height in zip(self._batch.weights, self._heights, strict=True)
        ]
        a, b = self._h
        tally.push(self._batch, [a * pull for pull in pulls], [b * pull for pull in pulls])


def slope_directions(batch: Batch) -> Iterator[tuple[Exact, Exact]]:
    """The h with γ(z) = Σ |⟨h, z⟩|, for a block norm: half of each edge of B°, up to its sign."""
    gradients = batch.fan.gradients
    for r in range(len(gradients) // 2):
        (ax, ay), (bx, by) = gradients[r], gradients[r + 1]
        yield compact(mpq(bx - ax, 2)), compact(mpq(by - ay, 2))
