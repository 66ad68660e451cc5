"""Rows that bound a ranked sum from below: t ≥ Σ μ·w·⟨p, z⟩, for rank weights μ in some order."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from math import lcm
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.solvers.polyhedral.batches import BULK, Batch, Tally, add_at
from exactloc.solvers.polyhedral.rows import Point, Priced, Row


class Tangent(NamedTuple):
    """What a row of this module is made of: some terms, with the force μ·w·p and the μ of each."""

    terms: Sequence[int]
    fxs: Sequence[Exact]
    fys: Sequence[Exact]
    multipliers: Sequence[Exact]

    def exert(self, priced: Priced, tally: Tally) -> None:
        """Add the forces and multipliers of its row."""
        price = compact(sum(price for _, price in priced))
        for column, values in zip(tally, (self.fxs, self.fys, self.multipliers), strict=True):
            add_at(column, self.terms, [price * value for value in values])


def _tangent_row(
    chosen: Iterable[tuple[Batch, list[Exact]]], bounding: dict[int, Exact], point: Point
) -> Row:
    """Σ coefficient·variable over `bounding` ≥ Σ μ·w·⟨p, z⟩, with the gradients at a point."""
    coefficients, works = dict(bounding), []
    terms: list[int] = []
    columns: tuple[list[Exact], list[Exact], list[Exact]] = [], [], []
    for batch, multipliers in chosen:
        fxs, fys = (list(map(mul, multipliers, f)) for f in batch.forces(*batch.position(point)))
        for variable, a in batch.coefficients(total(fxs), total(fys)).items():
            coefficients[variable] = coefficients.get(variable, 0) + a
        works.append(batch.work(fxs, fys))
        terms += batch.terms
        for column, values in zip(columns, (fxs, fys, multipliers), strict=True):
            column += values
    return Row(coefficients, -total(works), Tangent(terms, *columns))


class _Leaders:
    """A batch in falling order of cost at an anchor. Near it, only the first few can lead."""

    def __init__(self, batch: Batch) -> None:
        self.batch = batch
        self._anchor: tuple[Exact, Exact] = (0, 0)
        self._order: list[int] = []
        self._costs: list[Exact] = []
        self._unit = 1
        self._heads: dict[int, Batch] = {}
        self._heaviest = max(batch.weights)

    def among(self, depth: int, count: int, point: Point) -> tuple[list[tuple[Exact, int]], int]:
        """The `count` largest (cost, place) of the first `depth` terms, and their denominator."""
        x, y = self.batch.position(point)
        size = len(self.batch.terms)
        if size >= BULK and (not self._order or 16 * depth > size):
            self._anchor_near(int(x), int(y))
        if not self._order or (depth >= len(self._order) and (x, y) != self._anchor):
            self._anchor, self._heads = (x, y), {}
            self._costs, self._unit = self.batch.costs(x, y)
            self._order = _falling(self._costs)
        if (x, y) == self._anchor:
            return [(self._costs[k], k) for k in self._order[:count]], self._unit
        if depth not in self._heads:
            self._heads[depth] = self.batch.only(self._order[:depth])
        costs, unit = self._heads[depth].costs(x, y)
        return [(costs[k], self._order[k]) for k in _falling(costs)[:count]], unit

    def _anchor_near(self, x: int, y: int) -> None:
        """With NumPy, a new anchor at whole coordinates is quicker than a deep look."""
        from exactloc.solvers.polyhedral.bulk import falling_costs

        if not self._order or (x, y) != self._anchor:
            with suppress(OverflowError):
                self._order, self._costs = falling_costs(self.batch, x, y)
                self._anchor, self._unit, self._heads = (x, y), 1, {}

    def may_hide(self, depth: int, cost: mpq, point: Point) -> bool:
        """Whether a term that `among` left out could cost more, by the triangle inequality."""
        x, y = self.batch.position(point)
        if (x, y) == self._anchor:
            return False
        x, y = x - self._anchor[0], y - self._anchor[1]
        a, b = self.batch.fan.gradient(x, y)
        then = mpq(self._costs[self._order[depth]], self._unit)
        return then + self._heaviest * (a * x + b * y) > cost


def _falling(costs: Sequence[Exact]) -> list[int]:
    return sorted(range(len(costs)), key=costs.__getitem__, reverse=True)


def _unbeaten(batch: Batch, a: Exact, b: Exact) -> Iterator[int]:
    """The terms that are heavier than all that lie further back along the gradient (a, b)."""
    depths = [-a * x - b * y for x, y in zip(batch.xs, batch.ys, strict=True)]
    heaviest: Exact = 0
    for k in _falling(depths):
        if batch.weights[k] > heaviest:
            heaviest = batch.weights[k]
            yield k


class Ranked:
    """t ≥ Σ λ_k·c_k over some batches, for positive λ. One sort gives one row."""

    def __init__(self, batches: Sequence[Batch], weights: Sequence[Exact], t: int) -> None:
        self._leaders = list(map(_Leaders, batches))
        self._weights, self._t = weights, t
        self.variables = (*dict.fromkeys(v for batch in batches for v in batch.variables), t)

    def broken_row(self, point: Point) -> Row | None:
        """A row from the likeliest terms if they suffice, and from ever more terms if not."""
        depth = 2 * len(self._weights) + 62
        while True:
            top, unit = self._top(depth, point)
            if total(map(mul, self._weights, (cost for cost, _, _ in top))) > point[self._t] * unit:
                return self._row(top, point)
            last = mpq(top[-1][0], unit)
            if not any(leaders.may_hide(depth, last, point) for leaders in self._leaders):
                return None
            depth *= 4

    def listed_rows(self) -> list[Row] | None:
        """For the maximum of one batch: the terms that can lead with each gradient."""
        batch = self._leaders[0].batch
        if len(self._weights) > 1 or len(self._leaders) > 1 or not batch.fan.is_small:
            return None
        rows, (mu,) = [], self._weights
        for a, b in batch.fan.gradients:
            for k in _unbeaten(batch, a, b):
                pull = mu * batch.weights[k]
                tangent = Tangent([batch.terms[k]], [pull * a], [pull * b], [mu])
                coefficients = {self._t: 1, **batch.coefficients(pull * a, pull * b)}
                bound = -pull * (a * batch.xs[k] + b * batch.ys[k])
                rows.append(Row(coefficients, bound, tangent))
        return rows

    def _top(self, depth: int, point: Point) -> tuple[list[tuple[Exact, int, int]], int]:
        """The largest (cost, batch, place), and their denominator."""
        found = [leaders.among(depth, len(self._weights), point) for leaders in self._leaders]
        unit = lcm(*(own for _, own in found))
        top = [(c * (unit // own), b, k) for b, (pairs, own) in enumerate(found) for c, k in pairs]
        return sorted(top, reverse=True)[: len(self._weights)], unit

    def _row(self, top: list[tuple[Exact, int, int]], point: Point) -> Row:
        chosen: dict[int, dict[int, Exact]] = {}
        for weight, (_, b, k) in zip(self._weights, top, strict=False):
            chosen.setdefault(b, {})[k] = weight
        parts = [
            (self._leaders[b].batch.only(list(mu)), list(mu.values())) for b, mu in chosen.items()
        ]
        return _tangent_row(parts, {self._t: 1}, point)


class Excess:
    """t ≥ Σ max(0, c − θ) over a batch.

    The K largest costs of several batches sum to the least K·θ + Σ t. That keeps the rows short.
    """

    def __init__(self, batch: Batch, threshold: int, t: int) -> None:
        self._batch, self._threshold, self._t = batch, threshold, t
        self.variables = (*batch.variables, threshold, t)

    def broken_row(self, point: Point) -> Row | None:
        """The tangent at the point, if t is below it."""
        costs, unit = self._batch.costs(*self._batch.position(point))
        level = point[self._threshold] * unit
        above = [k for k, cost in enumerate(costs) if cost > level]
        if (
            not above
            or total(costs[k] for k in above) - len(above) * level <= point[self._t] * unit
        ):
            return None
        bounding: dict[int, Exact] = {self._t: 1, self._threshold: len(above)}
        return _tangent_row([(self._batch.only(above), [1] * len(above))], bounding, point)

    def listed_rows(self) -> None:
        """There are too many."""
