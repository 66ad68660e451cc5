"""Movable facilities on cycles, where what each link allows is not yet what all allow together."""

from collections.abc import Mapping, Sequence

from gmpy2 import mpq

from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.solvers.optimal_set.conditions import Infeasible
from exactloc.solvers.optimal_set.polytope import Form, Polytope, Row, feasible_point


class Core:
    """Connected nodes, each within its region, with x_a − x_b in `cones[a][b]`."""

    def __init__(
        self,
        regions: Mapping[int, Region],
        cones: Mapping[int, Mapping[int, Region]],
        guess: Sequence[Vector],
    ) -> None:
        self._variable = {a: 2 * k for k, a in enumerate(regions)}
        self._rows: list[Row] = []
        for a, region in regions.items():
            self._rows += [Row(self._form(a, n), bound) for n, bound in region.half_planes]
            self._rows += [
                Row(self._form(a, n) + self._form(b, -n), mpq(0))
                for b, cone in cones[a].items()
                if a < b
                for n, _ in cone.half_planes
            ]
        start = feasible_point(self._rows, [c for a in regions for c in guess[a]])
        if start is None:
            raise Infeasible
        self._start = start

    @property
    def locations(self) -> dict[int, Vector]:
        """One solution."""
        return {a: Vector(*self._start[v : v + 2]) for a, v in self._variable.items()}

    def regions(self) -> dict[int, Region]:
        """The polytope's projection on each node's plane."""
        polytope = Polytope(self._rows, self._start)
        return {a: polytope.shadow(v, v + 1) for a, v in self._variable.items()}

    def _form(self, a: int, normal: Vector) -> Form:
        return tuple((v, c) for v, c in enumerate(normal, self._variable[a]) if c)
