"""The dual simplex method in rationals, on rows that are found as they are needed.

A basis is as many independent rows as there are variables. They meet in one point, and the cost is
a combination of them with multipliers ≥ 0, so no feasible point costs less. A pivot takes in a row
that the point breaks. Two kinds of artificial row make any start a basis, and never return:

- A pin holds a variable where it is. Its multiplier is 0.
- A fence stands in for a row whose multiplier would be negative. It faces the other way, some way
  off, and retreats whenever a result would rest on it.
"""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact
from exactloc.solvers.polyhedral.factors import Factors, Sparse
from exactloc.solvers.polyhedral.rows import Point, Priced, Row, Source

_ZERO = mpq(0)


class Start(NamedTuple):
    """Rows to make the first basis of, the likeliest tier first, and a point for the pins."""

    tiers: Sequence[Sequence[Row]]
    point: Point


class Optimum(NamedTuple):
    """A feasible point, and rows through it that add up to the cost. `idle` ends the basis."""

    point: Point
    priced: Priced
    idle: Sequence[Row]


class Contradiction(NamedTuple):
    """Rows that add up to 0 ≥ a positive number. Without any one of them there is a solution."""

    priced: Priced


def minimise(
    cost: Mapping[int, Exact],
    sources: Sequence[Source],
    start: Start,
    report: Callable[[str], None],
) -> Optimum | Contradiction:
    """The least cost over the rows of all sources, which must bound it from below."""
    basis = _Basis(cost, start)
    agenda = _Agenda(sources)
    pivots = 0
    while True:
        row = agenda.broken_row(basis.point)
        if row is None:
            if not basis.rests_on_fence(basis.multipliers):
                return basis.optimum()
            agenda.wake(basis.retreat())
            continue
        shares = basis.factors.shares(row.coefficients)
        slot = basis.leaving(shares)
        if slot is not None:
            agenda.wake(basis.pivot(slot, row, shares))
        elif basis.rests_on_fence(shares):
            agenda.wake(basis.retreat())
        else:
            return Contradiction([(row, 1), *((basis.rows[s], -a) for s, a in shares.items())])
        pivots += 1
        if not pivots % 256:
            report(f"solving: {pivots:,} pivots")


class _Agenda:
    """The sources that may have a broken row. They take turns."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self._sources = sources
        self._queue = deque(range(len(sources)))
        self._waiting = set(self._queue)
        self._watchers: dict[int, list[int]] = {}
        for k, source in enumerate(sources):
            for variable in source.variables:
                self._watchers.setdefault(variable, []).append(k)

    def broken_row(self, point: Point) -> Row | None:
        while self._queue:
            row = self._sources[self._queue[0]].broken_row(point)
            if row is not None:
                self._queue.rotate(-1)
                return row
            self._waiting.remove(self._queue.popleft())
        return None

    def wake(self, moved: Iterable[int]) -> None:
        for variable in moved:
            for k in self._watchers.get(variable, ()):
                if k not in self._waiting:
                    self._waiting.add(k)
                    self._queue.append(k)


class _Basis:
    """The rows by slot, their point and their multipliers."""

    def __init__(self, cost: Mapping[int, Exact], start: Start) -> None:
        pins = [Row({variable: 1}, value) for variable, value in enumerate(start.point)]
        offered = [(tier, row) for tier, rows in enumerate([*start.tiers, pins]) for row in rows]
        self.factors = Factors(
            {slot: row.coefficients for slot, (_, row) in enumerate(offered)},
            {slot: tier for slot, (tier, _) in enumerate(offered)},
        )
        self.rows = {slot: offered[slot][1] for slot in self.factors.slots}
        self.multipliers = dict.fromkeys(self.rows, _ZERO) | self.factors.shares(cost)
        self._pins = {slot for slot in self.rows if offered[slot][0] == len(start.tiers)}
        self._fences: set[int] = set()
        self._stride = mpq(1)
        self._reference: list[Mapping[int, Exact]] | None = None
        for slot, multiplier in self.multipliers.items():
            if multiplier < 0 or (multiplier and slot in self._pins):
                self._fence(slot)
        meeting = self.factors.solve({slot: mpq(row.bound) for slot, row in self.rows.items()})
        self.point = [meeting.get(variable, _ZERO) for variable in range(len(pins))]

    def _fence(self, slot: int) -> None:
        sign = 1 if self.multipliers[slot] > 0 else -1
        coefficients, bound, _, _ = self.rows[slot]
        self.rows[slot] = Row({v: sign * a for v, a in coefficients.items()}, sign * bound - 1)
        self.factors.exchange(slot, {slot: mpq(sign)})
        self.multipliers[slot] *= sign
        self._pins.discard(slot)
        self._fences.add(slot)

    def rests_on_fence(self, multiples: Sparse) -> bool:
        return any(multiples.get(slot) for slot in self._fences)

    def retreat(self) -> Sparse:
        """Move the fences back, further each time. Returns how the point moved."""
        self._stride *= 16 * self._stride
        for slot in self._fences:
            self.rows[slot] = self.rows[slot]._replace(bound=self.rows[slot].bound - self._stride)
        return self._move(dict.fromkeys(self._fences, -self._stride))

    def leaving(self, shares: Sparse) -> int | None:
        """The slot whose multiplier reaches 0 first as that of a row with these shares grows."""
        for slot in shares:
            if slot in self._pins:
                return slot
        ratios = {slot: self.multipliers[slot] / a for slot, a in shares.items() if a > 0}
        if not ratios:
            return None
        tied = _least(ratios)
        return tied[0] if len(tied) == 1 else self._break_tie(tied, shares)

    def _break_tie(self, tied: list[int], shares: Sparse) -> int:
        """The lexicographic rule: as if the cost held ε^k times the k-th of the reference rows."""
        if self._reference is None:
            rows = [row.coefficients for s, row in self.rows.items() if s not in self._pins]
            self._reference = [_blend(rows), *rows]
        for row in self._reference:
            nudges = self.factors.shares(row)
            tied = _least({slot: nudges.get(slot, _ZERO) / shares[slot] for slot in tied})
            if len(tied) == 1:
                break
        return tied[0]

    def pivot(self, slot: int, row: Row, shares: Sparse) -> Sparse:
        """Put a row into a slot. Returns how the point moved."""
        moved = self._move({slot: row.shortfall(self.point) / shares[slot]})
        if step := self.multipliers[slot] / shares[slot]:
            for other, share in shares.items():
                self.multipliers[other] -= step * share
        self.multipliers[slot], self.rows[slot] = step, row
        if slot in self._pins:
            self._pins.remove(slot)
            self._reference = None
        self._fences.discard(slot)
        if self.factors.is_stale:
            self.factors = Factors({s: kept.coefficients for s, kept in self.rows.items()})
        else:
            self.factors.exchange(slot, shares)
        return moved

    def _move(self, changes: Sparse) -> Sparse:
        moved = self.factors.solve(changes)
        for variable, change in moved.items():
            self.point[variable] += change
        return moved

    def optimum(self) -> Optimum:
        real = [s for s in self.rows if s not in self._pins and s not in self._fences]
        priced = [(self.rows[s], self.multipliers[s]) for s in real if self.multipliers[s]]
        return Optimum(self.point, priced, [self.rows[s] for s in real if not self.multipliers[s]])


def _least(values: Mapping[int, Exact]) -> list[int]:
    least = min(values.values())
    return [slot for slot, value in values.items() if value == least]


def _blend(rows: Sequence[Mapping[int, Exact]]) -> dict[int, Exact]:
    """A sum of the rows with scattered positive factors. Alone, it breaks nearly every tie."""
    blend: dict[int, Exact] = {}
    for k, row in enumerate(rows):
        for variable, a in row.items():
            blend[variable] = blend.get(variable, 0) + pow(7, k + 5, 10_007) * a
    return blend
