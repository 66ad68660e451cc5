"""An exact, sparse simplex method for many objectives over one polytope."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from random import Random
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.geometry.predicates import angle_key
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector

Form: TypeAlias = tuple[tuple[int, mpq], ...]
"""A linear form, as (variable, coefficient) pairs."""

_ZERO = mpq(0)


class Row(NamedTuple):
    """The constraint form ≤ bound."""

    form: Form
    bound: mpq

    def slack(self, point: Sequence[mpq]) -> mpq:
        """The bound less the form's value: negative if the point violates the row."""
        return self.bound - sum(c * point[v] for v, c in self.form)

    def opposite(self) -> "Row":
        """The constraint form ≥ bound."""
        return Row(tuple((v, -c) for v, c in self.form), -self.bound)


class Polytope:
    """The points that meet all rows, and one of them, `point`, which `maximise` moves.

    The basis is kept as its edges: one direction per degree of freedom, which loosens one tight
    row and keeps the others tight. An edge without a row is free to be taken either way. Two
    opposite rows are an equation, and remove a degree of freedom for good. Only `multipliers`
    needs its edge after that.
    """

    def __init__(
        self, rows: Iterable[Row], start: Sequence[mpq], *, with_multipliers: bool = False
    ) -> None:
        self.point = list(start)
        self._edges = {v: {v: mpq(1)} for v in range(len(start))}
        self._edges_moving = [{v} for v in range(len(start))]
        self._row_of_edge: dict[int, int] = {}
        self._rows: list[Row] = []
        self._equations: dict[int, Row] = {}
        distinct = dict.fromkeys(rows)
        for row in distinct:
            if row.opposite() not in distinct:
                self._rows.append(row)
            elif free := (rates := self._rates(row.form)).keys() - self._equations.keys():
                edge = min(free, key=lambda e: (len(self._edges[e]), e))
                self._pivot(edge, rates)
                self._equations[edge] = row
                for v in () if with_multipliers else self._edges.pop(edge):
                    self._edges_moving[v].remove(edge)
        self._rows_with: list[list[tuple[int, mpq]]] = [[] for _ in start]
        for k, row in enumerate(self._rows):
            for v, c in row.form:
                self._rows_with[v].append((k, c))
        self._slacks = [row.slack(start) for row in self._rows]
        # Very many rows meet where facilities coincide. A second, infinitely smaller slack breaks
        # most ties between them. Its values change the path taken, but never the maximum.
        random = Random(0)
        self._tie_breaks = [mpq(random.randrange(1 << 20, 1 << 21)) for _ in self._rows]

    def maximise(self, form: Form, second: Form = ()) -> None:
        """Move `point` to a maximum of `form`, and among those of `second`. Both must exist.

        This ends: a pivot uses up a free edge, or raises the perturbed objective, or is a stall,
        and after a stall the choice follows Bland's rule, which cannot cycle.
        """
        stalled = False
        while True:
            rates = self._rates(second) | self._rates(form)
            gains = {e: gain for e, gain in rates.items() if e not in self._equations}
            if free := [e for e in gains if e not in self._row_of_edge]:
                edge = free[0]
            elif not (rising := [e for e, gain in gains.items() if gain > 0]):
                return
            elif stalled:
                edge = min(rising, key=self._row_of_edge.__getitem__)
            else:
                edge = max(rising, key=lambda e: gains[e] / self._size(e))
            if gains[edge] < 0:
                self._edges[edge] = {v: -d for v, d in self._edges[edge].items()}
            stalled = not self._follow(edge)

    def multipliers(self, form: Form) -> list[tuple[Row, mpq]]:
        """Rows and positive factors whose sum is the form, and whose bound is its maximum."""
        self.maximise(form)
        shares = []
        for edge, gain in self._rates(form).items():
            row = self._equations.get(edge) or self._rows[self._row_of_edge[edge]]
            shares.append((row, -gain) if gain < 0 else (row.opposite(), gain))
        return shares

    def shadow(self, u: int, v: int) -> Region:
        """The projection on the variables u and v.

        The objective makes one full turn, and stops wherever an edge begins to gain. So the
        walk follows the shadow's boundary, with few pivots between one vertex and the next.
        """

        def form(direction: Vector) -> Form:
            return (u, direction.x), (v, direction.y)

        points = []
        outward: Vector | None = Vector(1, 0)
        while outward is not None:
            self.maximise(form(outward), form(outward.perpendicular()))
            points.append(Vector(self.point[u], self.point[v]))
            edges = (self._edges[e] for e in self._edges_moving[u] | self._edges_moving[v])
            normals = (Vector(edge.get(v, _ZERO), -edge.get(u, _ZERO)) for edge in edges)
            passed = angle_key(outward)
            ahead = [(angle, n) for n in normals if (angle := angle_key(n)) > passed]
            outward = min(ahead)[1] if ahead else None
        return Region(points)

    def _follow(self, edge: int) -> bool:
        """Go along the edge to the first row in the way. Return whether that was any distance."""
        speeds: defaultdict[int, mpq] = defaultdict(mpq)
        for v, d in self._edges[edge].items():
            for k, c in self._rows_with[v]:
                speeds[k] += c * d
        slacks, tie_breaks = self._slacks, self._tie_breaks
        step, nudge, blocking = min(
            (slacks[k] / speed, tie_breaks[k] / speed, k)
            for k, speed in speeds.items()
            if speed > 0
        )
        for k, speed in speeds.items():
            slacks[k] -= step * speed
            tie_breaks[k] -= nudge * speed
        for v, d in self._edges[edge].items():
            self.point[v] += step * d
        self._pivot(edge, self._rates(self._rows[blocking].form))
        self._row_of_edge[edge] = blocking
        return bool(step or nudge)

    def _size(self, edge: int) -> mpq:
        """A cheap stand-in for an edge's length. It favours edges that move few variables."""
        direction = self._edges[edge]
        return len(direction) * max(map(abs, direction.values()))

    def _rates(self, form: Form) -> dict[int, mpq]:
        """How fast the form grows along each edge that changes it."""
        rates: defaultdict[int, mpq] = defaultdict(mpq)
        for v, c in form:
            for edge in self._edges_moving[v]:
                rates[edge] += c * self._edges[edge][v]
        return {edge: rate for edge, rate in rates.items() if rate}

    def _pivot(self, edge: int, rates: dict[int, mpq]) -> None:
        """Make `edge` the only edge that changes the form with these rates, and lower it by 1."""
        leading = self._edges[edge] = {v: -d / rates[edge] for v, d in self._edges[edge].items()}
        for other, rate in rates.items():
            if other == edge:
                continue
            direction = self._edges[other]
            for v, d in leading.items():
                if value := direction.get(v, _ZERO) + rate * d:
                    direction[v] = value
                    self._edges_moving[v].add(other)
                else:
                    del direction[v]
                    self._edges_moving[v].remove(other)


def feasible_point(rows: Sequence[Row], guess: Sequence[mpq]) -> list[mpq] | None:
    """A point that meets all rows, or None if there is none. It is `guess`, if that will do."""
    if all(row.slack(guess) >= 0 for row in rows):
        return list(guess)
    # One more variable t loosens the rows, so that the guess meets them at t = 1.
    t = len(guess)
    known = set(rows)
    loosened = [Row(((t, mpq(-1)),), _ZERO)]
    for row in rows:
        slack = row.slack(guess)
        if slack < 0 or (slack and row.opposite() in known):
            row = Row((*row.form, (t, slack)), row.bound)
        loosened.append(row)
    polytope = Polytope(loosened, [*guess, mpq(1)])
    polytope.maximise(((t, mpq(-1)),))
    return None if polytope.point[t] else polytope.point[:t]
