"""Movable facilities on cycles, where what each link allows is not yet what all allow together."""

from collections.abc import Iterable, Mapping, Sequence

from gmpy2 import mpq

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.solvers.optimal_set.conditions import Infeasible
from exactloc.solvers.optimal_set.extremes import Extremes
from exactloc.solvers.optimal_set.polytope import Form, Row, feasible_point


class Variables:
    """The coordinates of some nodes, as the variables of a polytope."""

    def __init__(self, nodes: Iterable[int]) -> None:
        self.first = {a: 2 * k for k, a in enumerate(nodes)}

    def form(self, a: int, normal: Vector) -> Form:
        """⟨normal, x_a⟩."""
        return tuple((v, c) for v, c in enumerate(normal, self.first[a]) if c)

    def row(self, a: int, b: int | None, plane: HalfPlane) -> Row:
        """x_a, or x_a − x_b, lies in the half-plane."""
        theirs = () if b is None else self.form(b, -plane.normal)
        return Row(self.form(a, plane.normal) + theirs, plane.bound)

    def point(self, locations: Sequence[Vector]) -> list[mpq]:
        """The values of the variables, given a location for every facility."""
        return [c for a in self.first for c in locations[a]]

    def locations(self, point: Sequence[mpq]) -> dict[int, Vector]:
        """The inverse of `point`, for these nodes."""
        return {a: Vector(*point[v : v + 2]) for a, v in self.first.items()}


class Core:
    """Connected nodes, each within its region, with x_a − x_b in `faces[a][b]`."""

    def __init__(
        self,
        regions: Mapping[int, Region],
        faces: Mapping[int, Mapping[int, Region]],
        guess: Sequence[Vector],
    ) -> None:
        self._regions, self._variables = regions, Variables(regions)
        self._rows: list[Row] = []
        for a, region in regions.items():
            self._rows += [self._variables.row(a, None, plane) for plane in region.half_planes]
            self._rows += [
                self._variables.row(a, b, plane)
                for b, face in faces[a].items()
                if a < b
                for plane in face.half_planes
            ]
        start = feasible_point(self._rows, self._variables.point(guess))
        if start is None:
            raise Infeasible
        self._start = start

    @property
    def locations(self) -> dict[int, Vector]:
        """One solution."""
        return self._variables.locations(self._start)

    def regions(self) -> dict[int, Region]:
        """The polytope's projection on each node's plane."""
        extremes = Extremes(self._rows, self._start)
        return {a: extremes.shadow(v, v + 1) for a, v in self._variables.first.items()}

    def witnesses(self) -> list[list[Vector]]:
        """Solutions that take each node to each corner of its region, which must be exact."""
        extremes, found = Extremes(self._rows, self._start), []
        taken: set[tuple[int, Vector]] = set()
        for a, region in self._regions.items():
            for corner in region.vertices:
                if (a, corner) not in taken:
                    outward = region.outward(corner)
                    point = extremes.reaching(self._variables.form(a, outward), outward.dot(corner))
                    locations = self._variables.locations(point)
                    taken.update(locations.items())
                    found.append(list(locations.values()))
        return found
