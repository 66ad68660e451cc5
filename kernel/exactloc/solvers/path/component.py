"""Facilities that tight rows connect, and the two linear solves on them."""

from collections.abc import Iterable, Mapping

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact
from exactloc.solvers.path.parts import Pair, Row
from exactloc.solvers.polyhedral.factors import Factors


class Component:
    """Facility i has the coordinates 2i and 2i + 1. The ground has none."""

    def __init__(self, members: Iterable[int], rows: Iterable[Row], ground: int) -> None:
        self.rows = list(rows)
        self._coordinates = [2 * i + axis for i in members for axis in (0, 1)]
        self._factors = Factors({k: _equation(row, ground) for k, row in enumerate(self.rows)})

    def motion(self, rates: Mapping[Row, Exact]) -> dict[int, Pair]:
        """The velocities, other than 0, at which these rows change so fast and no other does."""
        speeds = self._factors.solve({self.rows.index(row): mpq(r) for row, r in rates.items()})
        moving = sorted({coordinate // 2 for coordinate in speeds})
        return {
            i: (compact(speeds.get(2 * i, 0)), compact(speeds.get(2 * i + 1, 0))) for i in moving
        }

    def loads(self, forces: list[Exact]) -> list[Exact]:
        """For each row, the load at which all of them together cancel the forces."""
        shares = self._factors.shares({v: -forces[v] for v in self._coordinates})
        return [shares.get(k, 0) for k in range(len(self.rows))]


def _equation(row: Row, ground: int) -> dict[int, Exact]:
    (a, b), i, j = row.normal, 2 * row.i, 2 * row.j
    return {i: a, i + 1: b} if row.j == ground else {i: a, i + 1: b, j: -a, j + 1: -b}
