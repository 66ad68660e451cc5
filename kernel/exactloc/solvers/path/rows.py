"""The tight rows as a matrix: how the facilities move, and what load each row bears."""

from collections.abc import Iterable, Mapping

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact
from exactloc.solvers.path.local_factors import LocalFactors
from exactloc.solvers.path.parts import Pair, Row


class Rows:
    """Two rows per facility. Facility i has the coordinates 2i and 2i + 1; the ground has none."""

    def __init__(self, rows: Iterable[Row], ground: int) -> None:
        self._ground = ground
        self._rows = list(rows)
        self._slots = {row: slot for slot, row in enumerate(self._rows)}
        self._factors = self._factorised()

    def _factorised(self) -> LocalFactors:
        forms = (self.form(row.i, row.j, row.normal) for row in self._rows)
        return LocalFactors(dict(enumerate(forms)))

    def form(self, i: int, j: int, vector: Pair) -> dict[int, Exact]:
        """⟨vector, x_i − x_j⟩, by coordinate."""
        a, b = vector
        own = {2 * i: a, 2 * i + 1: b}
        return own if j == self._ground else own | {2 * j: -a, 2 * j + 1: -b}

    def exchange(self, old: Iterable[Row], new: Iterable[Row]) -> None:
        """Replace some rows by as many, with which the matrix is regular again."""
        free = [self._slots.pop(row) for row in old]
        for row in new:
            shares = self._factors.shares(self.form(row.i, row.j, row.normal))
            slot = next(slot for slot in free if slot in shares)
            free.remove(slot)
            self._factors.exchange(slot, shares)
            self._rows[slot], self._slots[row] = row, slot
        if self._factors.is_stale:
            self._factors = self._factorised()

    def motion(self, rates: Mapping[Row, Exact]) -> dict[int, Pair]:
        """The velocities, other than 0, at which these rows change so fast and no other does."""
        speeds = self._factors.solve({self._slots[row]: mpq(rate) for row, rate in rates.items()})
        moving = sorted({coordinate // 2 for coordinate in speeds})
        return {
            i: (compact(speeds.get(2 * i, 0)), compact(speeds.get(2 * i + 1, 0))) for i in moving
        }

    def shares(self, forces: Mapping[int, Exact]) -> dict[Row, mpq]:
        """The multiples of the rows, other than 0, that add up to the forces."""
        found = self._factors.shares(forces) if any(forces.values()) else {}
        return {self._rows[slot]: share for slot, share in found.items()}
