"""The rows of the constraints."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import Exact, compact
from exactloc.model.constraints import Reach
from exactloc.model.proof import LimitForce
from exactloc.solvers.polyhedral.batches import Batch, Layout
from exactloc.solvers.polyhedral.rows import Point, Priced, Row, Source


class Floor:
    """t ≥ 0, for a variable that bounds a cost."""

    def __init__(self, t: int) -> None:
        self.variables = (t,)
        self.row = Row({t: 1}, 0)

    def broken_row(self, point: Point) -> Row | None:
        """Its one row, if the point breaks it."""
        return self.row if point[self.variables[0]] < 0 else None

    def listed_rows(self) -> list[Row]:
        """Its one row."""
        return [self.row]


class Planes:
    """A facility lies in some half-planes: those of its region, or one side of an obstacle."""

    def __init__(self, i: int, planes: Sequence[HalfPlane], length_unit: int) -> None:
        self.variables = (2 * i, 2 * i + 1)
        self.rows = [
            Row({2 * i: -compact(a), 2 * i + 1: -compact(b)}, -bound * length_unit, self)
            for (a, b), bound in planes
        ]
        self._sizes = [abs(a) + abs(b) for (a, b), _ in planes]

    def broken_row(self, point: Point) -> Row | None:
        """The half-plane that is furthest away."""
        pairs = zip(self.rows, self._sizes, strict=True)
        distances = [row.shortfall(point) / size for row, size in pairs]
        furthest = max(distances)
        return self.rows[distances.index(furthest)] if furthest > 0 else None

    def listed_rows(self) -> list[Row] | None:
        """All, unless there are many."""
        return self.rows if len(self.rows) <= 64 else None


class Ball:
    """A limit: ⟨p, z⟩ ≤ L for each gradient p."""

    def __init__(self, reach: Reach, layout: Layout) -> None:
        x, y = (compact(c * layout.length_unit) for c in reach.centre)
        self._batch = Batch(reach.i, reach.j, layout.fans[reach.norm], (), [x], [y], [1])
        self._gradient_unit = layout.gradient_unit
        self._length = compact(reach.length * layout.length_unit * layout.gradient_unit)
        self.variables = self._batch.variables

    def broken_row(self, point: Point) -> Row | None:
        """The edge of the ball that the point is beyond."""
        batch = self._batch
        (x, y), cx, cy = batch.position(point), batch.xs[0], batch.ys[0]
        a, b = batch.fan.gradient(x - cx, y - cy)
        return self._row(a, b) if a * (x - cx) + b * (y - cy) > self._length else None

    def listed_rows(self) -> list[Row] | None:
        """One per edge of the ball, unless there are many."""
        fan = self._batch.fan
        return [self._row(a, b) for a, b in fan.gradients] if fan.is_small else None

    def _row(self, a: Exact, b: Exact) -> Row:
        bound = self._length + a * self._batch.xs[0] + b * self._batch.ys[0]
        return Row(self._batch.coefficients(a, b), -bound, self, (a, b))

    def force(self, priced: Priced, unit: Exact) -> LimitForce:
        """The force and the price of some of its rows, over a unit."""
        x, y = (sum(price * row.at[axis] for row, price in priced) for axis in (0, 1))
        price = self._gradient_unit * sum(price for _, price in priced)
        return LimitForce(*(compact(mpq(value, unit)) for value in (x, y, price)))


class Loosened:
    """A constraint that gives way by the variable `slack`."""

    def __init__(self, source: Source, slack: int) -> None:
        self._source, self._slack = source, slack
        self.variables = (*source.variables, slack)

    def broken_row(self, point: Point) -> Row | None:
        """The constraint's broken row, if the slack does not make up for it.

        Another row may be broken still. That can only hide a conflict, which is then found later.
        """
        row = self._source.broken_row(point)
        row = row and self._loose(row)
        return row if row is not None and row.shortfall(point) > 0 else None

    def listed_rows(self) -> list[Row] | None:
        """Those of the constraint."""
        rows = self._source.listed_rows()
        return None if rows is None else list(map(self._loose, rows))

    def _loose(self, row: Row) -> Row:
        size = max(max(a, -a) for a in row.coefficients.values())
        return row._replace(coefficients={**row.coefficients, self._slack: size})
