"""Bounds that meet, where the locations are optimal and the forces that show it are rational.

At a rational length, the direction of a term's force is rational and known. Its size, if that is
not the weight, is guessed as a simple fraction. Terms of length 0 take up what is left.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np
from gmpy2 import lcm, mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.evaluation import objective_value
from exactloc.model.objective import rank_weights
from exactloc.model.proof import Relaxation
from exactloc.solvers.curved.arrays import object_array, two_to
from exactloc.solvers.curved.balance import DEMANDS, REGION, Balance, Route
from exactloc.solvers.curved.guide.arithmetic import rational_of
from exactloc.solvers.curved.guide.estimate import Estimate
from exactloc.solvers.curved.placing import is_within, length_above
from exactloc.solvers.curved.rounding import decimal_step, simplified, simplified_point
from exactloc.solvers.curved.rows import Rows

_MOST_ROWS = 5000


def rational_optimum(
    estimate: Estimate, places: tuple[Vector, ...], grid: int
) -> Relaxation | None:
    """A proof that the places are optimal, if this simple guess gives one."""
    rows = estimate.scaled.rows
    if rows.count > _MOST_ROWS:
        return None
    pulling = (estimate.forces[:, : rows.first_wall] != 0).any(axis=0)
    for row in np.flatnonzero(pulling).tolist():
        length = _rational_length(rows, row, rows.offset(row, places))
        if length is None:
            return None
        grid = int(lcm(grid, length.denominator))
    return _Guess(estimate, places, grid).proof()


def _rational_length(rows: Rows, row: int, z: Vector) -> mpq | None:
    """γ(z), if the checker finds it without rounding."""
    gauge = rows.gauge(row)
    if gauge.exponent not in (None, 2) and z[0] and z[1]:
        return None
    low, high = gauge.bounds(z, 1)
    return low if low == high else None


class _Guess:
    """Exact forces, and for each row the size that its force may have: μ·w, or a price."""

    def __init__(self, estimate: Estimate, places: tuple[Vector, ...], grid: int) -> None:
        self._rows = rows = estimate.scaled.rows
        self._places, self._grid = places, grid
        self._offsets = [rows.offset(row, places) for row in range(rows.first_wall)]
        self._weights = [mpq(weight) for weight in rows.weights.tolist()]
        self._least_ranks = {
            row: least
            for terms, objective in rows.problem.rankings
            for least in rank_weights(objective, len(terms))[-1:]
            for row in terms
        }
        self._radius = two_to(-min(estimate.level + 4, estimate.fineness * 2 // 3))
        self._step = decimal_step(two_to(-estimate.fineness))
        self._unit = two_to(estimate.scaled.frame.force_unit)
        hints = [Vector(*map(rational_of, q)) * self._unit for q in estimate.forces.T.tolist()]
        self._forces = [self._force(row, hints[row]) for row in range(rows.first_wall)]
        self._prices = [
            self._amount(max(mpq(0), hint.dot(normal)) / normal.dot(normal) * size) / size
            for hint, (_, (normal, _), _), size in zip(
                hints[rows.first_wall :], rows.walls, estimate.scaled.frame.wall_sizes, strict=True
            )
        ]

    def _amount(self, value: mpq) -> mpq:
        return simplified(value / self._unit, self._radius, self._step) * self._unit

    def _force(self, row: int, hint: Vector) -> Vector:
        rows, z = self._rows, self._offsets[row]
        if hint.is_zero() or (z.is_zero() and row < rows.demands):
            return ORIGIN
        if z.is_zero() or rows.gauge(row).exponent is None:
            return simplified_point(hint / self._unit, self._radius, self._step) * self._unit
        direction = z / rows.gauge(row)(z)
        if row >= rows.terms:
            return direction * self._amount(hint.dot(direction))
        weight = self._weights[row]
        if row not in self._least_ranks:
            return direction * weight
        share = simplified(hint.dot(direction) / weight, self._radius, self._step)
        return direction * (share * weight)

    def _resting(self, terms: range) -> list[int]:
        """The terms of length 0 that may bear a force."""
        return [k for k in terms if self._offsets[k].is_zero() and self._capacity(k)]

    def _capacity(self, row: int) -> mpq:
        return self._weights[row] * self._least_ranks.get(row, 1)

    def _routes(self) -> Iterator[Route]:
        rows = self._rows
        for i, span in enumerate(rows.problem.spans):
            if self._resting(span):
                yield Route(1, DEMANDS, i, rows.ground)
        for row in self._resting(range(rows.demands, rows.terms)):
            yield Route(1, row, *rows.ends(row))
        for row, reach in enumerate(rows.reaches, rows.terms):
            if not reach.length:
                yield Route(0, row, *rows.ends(row))
        for i, region in rows.regions.items():
            yield Route(2 if region.dimension else 0, REGION, i, rows.ground)

    def _balanced(self) -> Balance | None:
        rows = self._rows
        columns = [[compact(force[axis]) for force in self._forces] for axis in (0, 1)]
        demands = [object_array(column[: rows.demands]) for column in columns]
        balance = Balance(rows, demands, [c[rows.demands :] for c in columns], self._prices)
        left = balance.conserve(self._routes())
        if left is None:
            return None
        for i, net in left.items():
            resting = self._resting(rows.problem.spans[i])
            capacity = total(map(self._capacity, resting))
            for row in resting:
                for column, value in zip(demands, net, strict=True):
                    column[row] = compact(-value * self._capacity(row) / capacity)
        return balance

    def _size(self, row: int, force: Vector) -> mpq:
        return length_above(self._rows.gauge(row).polar, force, self._grid, self._unit * self._step)

    def _multipliers(self, balance: Balance) -> list[Exact] | None:
        """The μ of each term, or None if the forces are too large for any."""
        rows, multipliers = self._rows, list[Exact]()
        for row, weight in enumerate(self._weights):
            force, polar = balance.force(row), rows.gauge(row).polar
            multiplier = self._least_ranks.get(row, 1)
            if not is_within(polar, force, multiplier * weight, self._grid):
                if row not in self._least_ranks:
                    return None
                multiplier = self._size(row, force) / weight
            multipliers.append(multiplier)
        for terms, objective in rows.problem.rankings:
            largest = sorted(multipliers[terms.start : terms.stop], reverse=True)
            if not _stays_below(largest, rank_weights(objective, len(terms))):
                return None
        return multipliers

    def _cost(self) -> mpq:
        """At least the cost that the checker finds."""
        rows, step, costs = self._rows, mpq(1, self._grid), []
        for row, (z, weight) in enumerate(zip(self._offsets, self._weights, strict=False)):
            length = length_above(rows.gauge(row), z, self._grid, step)
            is_rounded = rows.gauge(row).exponent == 2
            costs.append(weight * (-(-length // step) * step if is_rounded else length))
        return objective_value(rows.problem, costs)

    def proof(self) -> Relaxation | None:
        """The result, if the forces pass the rule and their bound is the cost."""
        rows, balance = self._rows, self._balanced()
        if balance is None or (multipliers := self._multipliers(balance)) is None:
            return None
        prices = [self._size(k, balance.force(k)) for k in range(rows.terms, rows.first_wall)]
        leaf = balance.leaf(prices, mpq(1), self._grid)
        if leaf.lower != self._cost():
            return None
        flow = balance.flow(mpq(1), multipliers if rows.problem.rankings else None)
        return leaf._replace(locations=self._places, forces=flow)


def _stays_below(values: Sequence[Exact], limits: Sequence[Exact]) -> bool:
    """Whether each partial sum is at most that of the limits."""
    return all(a <= b for a, b in zip(accumulate(values), accumulate(limits), strict=True))
