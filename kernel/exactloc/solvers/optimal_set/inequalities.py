"""The linear inequalities that describe a set of optimal solutions."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.generators import primitive
from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.vector import Vector


class Inequality(NamedTuple):
    """⟨normal, x_i⟩ ≤ bound if `j` is None, and otherwise ⟨normal, x_i − x_j⟩ ≤ bound.

    The normal is a pair of coprime integers.
    """

    i: int
    j: int | None
    normal: Vector
    bound: mpq

    def holds(self, locations: Sequence[Vector]) -> bool:
        """Whether the locations, one per facility, meet this inequality."""
        z = locations[self.i] if self.j is None else locations[self.i] - locations[self.j]
        return self.normal.dot(z) <= self.bound


class JointInequality(NamedTuple):
    """Σ ⟨normals[i], x_i⟩ ≤ bound. Such arise where the costs of two facilities are ranked."""

    normals: tuple[Vector, ...]
    bound: mpq

    def excess(self, locations: Sequence[Vector]) -> mpq:
        """The left side less the bound."""
        return sum(map(Vector.dot, self.normals, locations), -self.bound)

    def holds(self, locations: Sequence[Vector]) -> bool:
        """Whether the locations, one per facility, meet this inequality."""
        return self.excess(locations) <= 0


def reduced(plane: HalfPlane) -> HalfPlane:
    """The same half-plane, with coprime integers as its normal."""
    normal = primitive(plane.normal)
    axis = 0 if normal[0] else 1
    return HalfPlane(normal, plane.bound * normal[axis] / plane.normal[axis])
