"""Solve with the rows that are known, add rows near the answer, and again."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from random import Random

from exactloc.geometry.rationals import Exact
from exactloc.solvers.polyhedral.dual_simplex import Start
from exactloc.solvers.polyhedral.guide.columns import Answer, Columns, Frame, maximise
from exactloc.solvers.polyhedral.guide.slopes import Buckets
from exactloc.solvers.polyhedral.rows import Point, Row, Source
from exactloc.solvers.polyhedral.sums import Slope

_ROUNDS = 40
_PROBES = 3
_CLOSE = 1e-9


def guess(
    cost: Mapping[int, Exact],
    sources: Sequence[Source],
    frame: Frame,
    report: Callable[[str], None],
) -> Start | None:
    """The rows that seem to meet at the optimum. None if the floats fail, or see no solution."""
    try:
        model = _Model(cost, sources, frame)
        for number in range(1, _ROUNDS + 1):
            report(f"solving: round {number} in floats")
            answer = model.solve()
            if answer is None:
                return None
            if number == _ROUNDS or not model.improve(answer.point):
                return model.start(answer)
    except (OverflowError, ZeroDivisionError):  # The data's sizes are beyond a float's range.
        pass
    return None


class _Model:
    """All slopes in buckets, the rows of short sources, and some rows of the others."""

    def __init__(self, cost: Mapping[int, Exact], sources: Sequence[Source], frame: Frame) -> None:
        self._frame, self._random = frame, Random(0)
        slopes = {s.variables[-1]: s for s in sources if isinstance(s, Slope)}
        self._buckets = [Buckets(slope, cost[t], frame) for t, slope in slopes.items()]
        self._cost = {t: value for t, value in cost.items() if t not in slopes}
        self._rows: dict[object, tuple[Row, Columns]] = {}
        self._unlisted: list[Source] = []
        for source in sources:
            if source.variables[-1] not in slopes:
                rows = source.listed_rows()
                self._unlisted += [source] if rows is None else []
                for row in rows or ():
                    self._add(row)
        self._solved: list[Row] = []
        self._last = [0.0] * len(frame.centre)
        self._add_near(self._last, list(frame.centre), [0.5] * len(frame.centre))

    def _add(self, row: Row) -> bool:
        key = tuple(row.coefficients.items()), row.bound
        is_new = key not in self._rows
        if is_new:
            self._rows[key] = row, Columns.of(row, self._frame)
        return is_new

    def solve(self) -> Answer | None:
        self._solved = [row for row, _ in self._rows.values()]
        groups = [*(c for _, c in self._rows.values()), *(b.columns() for b in self._buckets)]
        return maximise(groups, self._cost, self._last)

    def improve(self, values: list[float]) -> bool:
        """Make the model truer near a point. False if it was true there already."""
        point = self._exact(values)
        changes = [buckets.refine(point) for buckets in self._buckets]
        changes.append(self._add_near(values, point, self._last))
        self._last = values
        return any(changes)

    def _add_near(self, values: list[float], point: list[Exact], last: list[float]) -> bool:
        """Add each source's broken row, and others from nearby. False if none is new."""
        is_new = False
        for source in self._unlisted:
            row = source.broken_row(point)
            if row is not None and _shortfall(Columns.of(row, self._frame), values) > _CLOSE:
                is_new |= self._add(row)
                radius = max(abs(values[v] - last[v]) for v in self._free(source)) / 2
                for probe in self._probes(source, values, point, radius):
                    self._add(probe)
        return is_new

    def _free(self, source: Source) -> Sequence[int]:
        """Its variables, but for the cost that it bounds."""
        is_cost = source.variables[-1] >= self._frame.coordinates
        return source.variables[:-1] if is_cost else source.variables

    def _probes(
        self, source: Source, values: list[float], point: list[Exact], radius: float
    ) -> Iterator[Row]:
        """Rows from random places round a point, which is left as it was."""
        kept = {v: point[v] for v in source.variables}
        for _ in range(_PROBES):
            point[source.variables[-1]] = -1
            for v in self._free(source):
                point[v] = self._frame.exact(v, values[v] + self._random.uniform(-radius, radius))
            if (row := source.broken_row(point)) is not None:
                yield row
        for v, value in kept.items():
            point[v] = value

    def _exact(self, values: list[float]) -> list[Exact]:
        return [self._frame.exact(v, value) for v, value in enumerate(values)]

    def start(self, answer: Answer) -> Start:
        """The rows with a multiplier, and then those without slack."""
        point: Point = self._exact(answer.point)
        priced, tight = [], []
        for row, multiplier, slack in zip(self._solved, *answer[1:], strict=False):
            if multiplier > 0:
                priced.append(row)
            elif slack < _CLOSE:
                tight.append(row)
        rest = answer.multipliers[len(self._solved) :]
        for buckets, multiplier in zip(self._buckets, rest, strict=True):
            mixed, near = buckets.rows(multiplier, point)
            priced += mixed
            tight += near
        return Start([priced, tight], point)


def _shortfall(column: Columns, values: list[float]) -> float:
    pairs = zip(column.variables, column.entries, strict=True)
    return column.gains[0] - sum(a * values[v] for v, a in pairs)
