"""A problem as a linear program, and the program's answer as a proof."""

from collections.abc import Callable, Sequence

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.model.proof import LimitForce, Relaxation, Side
from exactloc.solvers.polyhedral.batches import Layout
from exactloc.solvers.polyhedral.constraints import Ball, Floor, Loosened, Planes
from exactloc.solvers.polyhedral.dual_simplex import Contradiction, Optimum, Start, minimise
from exactloc.solvers.polyhedral.objective import Epigraph
from exactloc.solvers.polyhedral.rows import Priced, Row, Source

GUIDED_VARIABLES = 120
"""From so many variables on, floats find the first basis."""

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
        found = self._solve(tuple(sides), [*planes, *self._constraints])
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

    def _solve(self, sides: tuple[Side, ...], limiting: list[Source]) -> Optimum | Contradiction:
        """Start from the optimum within the most of the first sides, or from a guess in floats."""
        epigraph, centres = self._epigraph, self._layout.centres()
        sources = [*limiting, *epigraph.sources, *epigraph.floors]
        floors = [floor.row for floor in epigraph.floors]
        start, work = Start([floors], [*centres, *[0] * len(floors)]), len(centres) + len(floors)
        for count in range(len(sides), -1, -1):
            if (known := self._optima.get(sides[:count])) is not None:
                start = Start([[*(row for row, _ in known.priced), *known.idle]], known.point)
                work = min(work, 4 * (len(sides) - count))
                break
        if work >= GUIDED_VARIABLES:
            from exactloc.solvers.polyhedral.guide import Frame, guess

            frame = Frame([*centres, *[0] * len(floors)], len(centres), *self._layout.typical())
            if (guessed := guess(epigraph.cost, sources, frame, self._report)) is not None:
                return minimise(epigraph.cost, sources, guessed, self._report)
            if (found := self._guided_conflict(limiting)) is not None:
                return found
        return minimise(epigraph.cost, sources, start, self._report)

    def _guided_conflict(self, limiting: list[Source]) -> Contradiction | None:
        """If the constraints must give way by a positive amount, its proof is a contradiction."""
        from exactloc.solvers.polyhedral.guide import Frame, guess

        centres = self._layout.centres()
        slack = len(centres)
        sources: list[Source] = [*(Loosened(source, slack) for source in limiting), Floor(slack)]
        frame = Frame([*centres, 0], slack, self._layout.typical()[0], mpq(1))
        if (start := guess({slack: 1}, sources, frame, self._report)) is None:
            return None
        found = minimise({slack: 1}, sources, start, self._report)
        assert isinstance(found, Optimum)
        return Contradiction(found.priced) if found.point[slack] else None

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
