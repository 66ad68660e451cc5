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
        row = self._row(*self._batch.position(point))
        return row if row.shortfall(point) > 0 else None

    def listed_rows(self) -> list[Row] | None:
        """For a single term, one per sector."""
        batch = self._batch
        if len(batch.terms) > 1 or not batch.fan.is_small:
            return None
        return [self._row(batch.xs[0] + x, batch.ys[0] + y) for x, y in batch.fan.insides]

    def _row(self, x: Exact, y: Exact) -> Row:
        fxs, fys = self._batch.forces(x, y)
        coefficients = {self._t: 1, **self._batch.coefficients(total(fxs), total(fys))}
        return Row(coefficients, -self._batch.work(fxs, fys), self, (x, y))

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
    """t ≥ Σ w·|⟨h, z⟩| over a batch of demands, for a `direction` h.

    The `heights` ⟨h, d⟩ are sorted, and `weights` and `moments` hold the running sums of w and
    w·⟨h, d⟩. So a row takes one bisection.
    """

    def __init__(self, batch: Batch, direction: tuple[Exact, Exact], t: int) -> None:
        self._batch, self.direction, self._t = batch, direction, t
        self.variables = (*batch.variables, t)
        a, b = direction
        self._unsorted = heights = [a * x + b * y for x, y in zip(batch.xs, batch.ys, strict=True)]
        order = sorted(range(len(heights)), key=heights.__getitem__)
        weights = [batch.weights[k] for k in order]
        self.heights = [heights[k] for k in order]
        self.weights = list(accumulate(weights, initial=0))
        self.moments = list(accumulate(map(mul, weights, self.heights), initial=0))

    def height(self, point: Point) -> Exact:
        """⟨h, x⟩."""
        (a, b), (x, y) = self.direction, self._batch.position(point)
        return a * x + b * y

    def broken_row(self, point: Point) -> Row | None:
        """The tangent at the point, if t is below it."""
        height = self.height(point)
        below = bisect_right(self.heights, height)
        slope, bound = self._line(below)
        return self.row(below) if point[self._t] < slope * height + bound else None

    def listed_rows(self) -> None:
        """There are too many."""

    def row(self, below: int) -> Row:
        """The tangent where so many terms are below. Equal heights must not be parted."""
        (a, b), (slope, bound) = self.direction, self._line(below)
        coefficients = {self._t: 1, **self._batch.coefficients(slope * a, slope * b)}
        last = self.heights[below - 1] if below else self.heights[0] - 1
        return Row(coefficients, bound, self, (last,))

    def _line(self, below: int) -> tuple[Exact, Exact]:
        weights, moments = self.weights, self.moments
        return 2 * weights[below] - weights[-1], moments[-1] - 2 * moments[below]

    def exert(self, priced: Priced, tally: Tally) -> None:
        """Add the forces of some of its rows. A row is `at` the highest term that is below."""
        splits = [(row.at[0], price) for row, price in priced]
        low, high = min(splits)[0], max(splits)[0]
        whole = compact(sum(price for _, price in splits))

        def between(height: Exact) -> Exact:
            return compact(sum(price if height <= top else -price for top, price in splits))

        pulls = [
            w * (whole if height <= low else -whole if height > high else between(height))
            for w, height in zip(self._batch.weights, self._unsorted, strict=True)
        ]
        a, b = self.direction
        tally.push(self._batch, [a * pull for pull in pulls], [b * pull for pull in pulls])


def slope_directions(batch: Batch) -> Iterator[tuple[Exact, Exact]]:
    """The h with γ(z) = Σ |⟨h, z⟩|, for a block norm: half of each edge of B°, up to its sign."""
    gradients = batch.fan.gradients
    for r in range(len(gradients) // 2):
        (ax, ay), (bx, by) = gradients[r], gradients[r + 1]
        yield compact(mpq(bx - ax, 2)), compact(mpq(by - ay, 2))
