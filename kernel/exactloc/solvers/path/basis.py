"""The tight rows, whose loads are linear in t, and the pivot that exchanges one of them."""

from collections.abc import Iterable, Iterator
from heapq import heapify, heappop, heappush
from itertools import count
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact
from exactloc.solvers.path.parts import ZERO, Fence, Force, Pair, Row, Term
from exactloc.solvers.path.perturbation import Tie
from exactloc.solvers.path.placement import Placement, Stop
from exactloc.solvers.path.rows import Rows

_AXES: tuple[Pair, Pair] = (1, 0), (0, 1)


class Exit(NamedTuple):
    """Past the factor `due`, it pays to leave a row. The most `urgent` is the least.

    `way` is the sign in which the row's value changes, or at an apex, the ray to leave along.
    """

    due: mpq
    urgent: Pair
    serial: int
    row: Row
    way: int


class Basis:
    """Two rows per facility. The placement is optimal from `t` until the next exit is due.

    `changed` and `moved` gather the owners whose force, and the facilities whose place, is new.
    """

    def __init__(self, placement: Placement, t: mpq) -> None:
        self.placement, self.t = placement, t
        self.changed: dict[Term | Fence, None] = dict.fromkeys(placement.terms.values())
        ground = placement.ground
        self.moved = set(range(ground))
        self._rows = Rows((Row(None, (i, ground), n) for i in range(ground) for n in _AXES), ground)
        self._exits: dict[Row, Exit] = {}
        self._queue: list[Exit] = []
        self._serials = count()
        # Within a pivot: the rows that go and come, and the forces that no load balances yet.
        self._old: list[Row] = []
        self._new: list[Row] = []
        self._surplus = [dict(enumerate(forces[: 2 * ground])) for forces in placement.forces]
        self._rebalance()

    def next_exit(self) -> Exit | None:
        """The first to be due. There is none if the basis is optimal for ever."""
        if len(self._queue) > 4 * len(self._exits) + 64:
            self._queue = list(self._exits.values())
            heapify(self._queue)
        while self._queue and self._exits.get(self._queue[0].row) is not self._queue[0]:
            heappop(self._queue)
        return self._queue[0] if self._queue else None

    def pivot(self, leaving: Exit) -> None:
        """Raise t to the exit, take it, and move until something else is tight."""
        self.t, row = leaving.due, leaving.row
        velocities = self._rows.motion(self._release(row, leaving.way))
        stop = self.placement.first_stop(velocities)
        if stop.time == ZERO:
            raise Tie
        self.placement.advance(velocities, stop.time)
        if stop.time[0]:
            self.moved.update(velocities)
        self._seat(stop)
        self._rows.exchange(self._old, self._new)
        self._rebalance()

    def _release(self, row: Row, way: int) -> dict[Row, Exact]:
        """Take the row out. Returns how fast the rows of the old basis change."""
        owner = row.owner
        if isinstance(owner, Term) and len(owner.rows) == 2:
            rates = dict(zip(owner.rows, owner.sectors.rays[way], strict=True))
            self._put_on_ray(owner, way)
            return rates
        if isinstance(owner, Term):
            self._reshape(owner, (owner.sector - (way > 0)) % len(owner.sectors.rays), ())
            return {row: way}
        self._count(row, row.force, -1)
        if owner is None:
            self._drop(row)
        else:
            self._set_rows(owner, ())
        return {row: way}

    def _seat(self, stop: Stop) -> None:
        if isinstance(stop.owner, Fence):
            self._set_rows(stop.owner, [stop.owner.normal])
        elif stop.ray is None:
            self._reshape(stop.owner, stop.owner.sector, _AXES)
        else:
            self._put_on_ray(stop.owner, stop.ray)

    def _put_on_ray(self, term: Term, ray: int) -> None:
        self._reshape(term, ray, [term.sectors.walls[ray][0][1]])

    def _reshape(self, term: Term, sector: int, normals: Iterable[Pair]) -> None:
        self.placement.withdraw(term)
        self._count(term, term.force, -1)
        term.sector = sector
        self._set_rows(term, normals)
        self._count(term, term.force, 1)
        self.placement.enter(term)

    def _set_rows(self, owner: Term | Fence, normals: Iterable[Pair]) -> None:
        for row in owner.rows:
            self._drop(row)
        owner.rows = [Row(owner, (owner.i, owner.j), normal) for normal in normals]
        self._new += owner.rows
        self.changed[owner] = None

    def _drop(self, row: Row) -> None:
        self._old.append(row)
        self._exits.pop(row, None)

    def _count(self, ends: Term | Row, force: Force, sign: int) -> None:
        for surplus, vector in zip(self._surplus, (force[:2], force[2:]), strict=True):
            for v, c in self._rows.form(ends.i, ends.j, vector).items():
                surplus[v] = surplus.get(v, 0) + sign * c

    def _rebalance(self) -> None:
        """Let the rows take up the surplus, and price those whose load is new."""
        fixed, growing = map(self._rows.shares, self._surplus)
        to_price: dict[Row, None] = {}
        for row in dict.fromkeys([*self._new, *fixed, *growing]):
            row.load = row.load[0] - fixed.get(row, 0), row.load[1] - growing.get(row, 0)
            to_price[row if row.owner is None else row.owner.rows[0]] = None
        for row in to_price:
            self._price(row)
            if row.owner is not None:
                self.changed[row.owner] = None
        self._old, self._new, self._surplus = [], [], [{}, {}]

    def _price(self, row: Row) -> None:
        t, options = self.t, []
        for a, b, way in _margins(row):
            if (now := a + t * b) < 0:
                options.append((t, (now, b), way))
            elif b < 0:
                options.append((mpq(-a, b), (mpq(0), b), way))
        self._exits.pop(row, None)
        if options:
            due, urgent, way = min(options)
            self._exits[row] = Exit(due, urgent, next(self._serials), row, way)
            heappush(self._queue, self._exits[row])


def _margins(row: Row) -> Iterator[tuple[Exact, Exact, int]]:
    """Each a + t·b that must not be negative, with the way out if it is."""
    owner, (a, b) = row.owner, row.load
    if isinstance(owner, Term) and len(owner.rows) == 2:
        (w, v), (c, d) = owner.weight, owner.rows[1].load
        for r, (x, y) in enumerate(owner.sectors.rays):
            yield w - a * x - c * y, v - b * x - d * y, r
        return
    yield a, b, -1
    if not isinstance(owner, Fence):
        w, v = ZERO if owner is None else owner.weight
        yield w - a, v - b, 1
