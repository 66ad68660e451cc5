"""A problem as a linear program, and the program's answer as a proof."""

from collections.abc import Callable, Sequence

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.model.proof import LimitForce, Relaxation, Side
from exactloc.solvers.polyhedral.batches import Layout
from exactloc.solvers.polyhedral.constraints import Ball, Planes
from exactloc.solvers.polyhedral.dual_simplex import Contradiction, Optimum, Start, minimise
from exactloc.solvers.polyhedral.objective import Epigraph
from exactloc.solvers.polyhedral.rows import Priced, Row, Source

_SMALL_CONFLICT = 50
"""Up to so many constraints, a conflict is pared down until each of them is needed."""


def relax(
    problem: Problem, sides: Sequence[Side], digits: int, report: Callable[[str], None]
) -> Relaxation:
    """The exact optimum within the sides, obstacles apart, or a proof that there is none.

    An exact result meets any `digits`.
    """
    return Program(problem, report).relax(sides)


class Program:
    """One problem, to be solved within various sides. Each solve starts from a related one."""

    def __init__(self, problem: Problem, report: Callable[[str], None]) -> None:
        self._problem, self._report = problem, report
        self._layout = layout = Layout(problem)
        self._epigraph = Epigraph(problem, layout)
        self._balls = [Ball(reach, layout) for reach in problem.reaches]
        self._constraints: list[Source] = [
            Planes(i, facility.region.half_planes, layout.length_unit)
            for i, facility in enumerate(problem.facilities)
            if facility.region is not None
        ]
        pairs = zip(self._balls, problem.reaches, strict=True)
        self._constraints += [ball for ball, reach in pairs if reach.i != reach.j]
        self._planes: dict[Side, Planes] = {}
        self._optima: dict[tuple[Side, ...], Optimum] = {}

    def relax(self, sides: Sequence[Side]) -> Relaxation:
        """As the function `relax`."""
        epigraph = self._epigraph
        for side in sides:
            if side not in self._planes:
                self._planes[side] = Planes(side.facility, [side.plane], self._layout.length_unit)
        planes = [self._planes[side] for side in sides]
        sources = [*planes, *self._constraints, *epigraph.sources, *epigraph.floors]
        found = minimise(epigraph.cost, sources, self._start(tuple(sides)), self._report)
        if isinstance(found, Contradiction):
            priced = _by_origin((found if sides else self._pared(found)).priced)
            return Relaxation((), mpq(0), mpq(0), None, *self._prices(priced, planes, 1))
        self._optima[tuple(sides)] = found
        priced, unit = _by_origin(found.priced), self._layout.length_unit
        coordinates = [mpq(c, unit) for c in found.point[: 2 * len(self._problem.facilities)]]
        locations = tuple(map(Vector, coordinates[::2], coordinates[1::2]))
        value = mpq(
            total(c * found.point[t] for t, c in epigraph.cost.items()), unit * epigraph.unit
        )
        prices = self._prices(priced, planes, epigraph.unit)
        return Relaxation(locations, value, value, epigraph.forces(priced), *prices)

    def _start(self, sides: tuple[Side, ...]) -> Start:
        """The optimum within the most of the first sides, or else each cost at 0."""
        for count in range(len(sides), -1, -1):
            if (known := self._optima.get(sides[:count])) is not None:
                return Start([[*(row for row, _ in known.priced), *known.idle]], known.point)
        floors = [floor.row for floor in self._epigraph.floors]
        return Start([floors], [*self._centres(), *[0] * len(floors)])

    def _centres(self) -> list[Exact]:
        """For each facility, the middle of the box round its demands."""
        centres: list[Exact] = []
        for batches in self._layout.demands:
            for columns in ([b.xs for b in batches], [b.ys for b in batches]):
                low, high = min(map(min, columns), default=0), max(map(max, columns), default=0)
                centres.append(int((low + high) // 2))
        return centres

    def _pared(self, found: Contradiction) -> Contradiction:
        """Drop each constraint in turn, and leave it out if the others still conflict."""
        start = Start([], [0] * (2 * len(self._problem.facilities)))
        conflict = _used(self._constraints, found)
        for suspect in conflict if len(conflict) <= _SMALL_CONFLICT else ():
            if suspect in conflict:
                others = [source for source in conflict if source is not suspect]
                if isinstance(less := minimise({}, others, start, self._report), Contradiction):
                    found, conflict = less, _used(others, less)
        return found

    def _prices(
        self, priced: dict[int, Priced], planes: Sequence[Planes], unit: int
    ) -> tuple[tuple[LimitForce, ...], tuple[Exact, ...]]:
        idle = LimitForce(0, 0, 0)
        limits = (b.force(priced[id(b)], unit) if id(b) in priced else idle for b in self._balls)
        # A side that is listed twice is priced once.
        sides = (sum(price for _, price in priced.pop(id(plane), ())) for plane in planes)
        return tuple(limits), tuple(compact(mpq(price, unit)) for price in sides)


def _by_origin(priced: Priced) -> dict[int, Priced]:
    groups: dict[int, list[tuple[Row, Exact]]] = {}
    for row, price in priced:
        groups.setdefault(id(row.origin), []).append((row, price))
    return dict(groups)


def _used(sources: Sequence[Source], found: Contradiction) -> list[Source]:
    origins = _by_origin(found.priced)
    return [source for source in sources if id(source) in origins]
