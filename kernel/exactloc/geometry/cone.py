"""The normal cones of a polygon."""

from dataclasses import dataclass

from exactloc.geometry.predicates import same_direction
from exactloc.geometry.vector import PointLike, Vector


@dataclass(frozen=True, slots=True)
class Cone:
    """K(p) of Definition 2.3: the origin, a ray, or a sector narrower than a half-plane.

    `generators` holds none, one or two vertices of the unit ball, counter-clockwise.
    """

    generators: tuple[Vector, ...]

    @property
    def dimension(self) -> int:
        """0 for the origin, 1 for a ray, 2 for a sector."""
        return len(self.generators)

    def __contains__(self, point: PointLike) -> bool:
        z = Vector.of(point)
        if len(self.generators) == 2:
            first, second = self.generators
            return first.cross(z) >= 0 and z.cross(second) >= 0
        return z.is_zero() or any(same_direction(z, ray) for ray in self.generators)
