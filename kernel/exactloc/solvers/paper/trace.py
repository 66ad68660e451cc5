"""The record of one update step."""

from dataclasses import dataclass

from gmpy2 import mpq

from exactloc.arrangement.objects import GeometricObject
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector


@dataclass(frozen=True, slots=True)
class Step:
    """One update step (14), (15) of Algorithm 4.1 or 4.4. Pairs are by facility.

    | field              | in the paper                                    |
    |--------------------|-------------------------------------------------|
    | `q`                | q = v₁p̃₁, before the step                       |
    | `objects`          | G₁ = GO₁(−q) and G₂ = GO₂(q)                    |
    | `cone`             | K(p̃₁)                                           |
    | `squared_distance` | the square of Dist(G₁, G₂ + K(p̃₁))              |
    | `direction`        | Δp                                              |
    | `faces`            | Ḡ₁ and Ḡ₂                                       |
    | `step_limits`      | λ¹ and λ²                                       |
    | `next_objects`     | G₁ and G₂ after the step                        |
    """

    q: Vector
    objects: tuple[GeometricObject, GeometricObject]
    cone: Region
    squared_distance: mpq
    direction: Vector
    faces: tuple[GeometricObject, GeometricObject]
    step_limits: tuple[mpq, mpq]
    next_objects: tuple[GeometricObject, GeometricObject]

    @property
    def step_length(self) -> mpq:
        """λ of (15a)."""
        return min(self.step_limits)

    @property
    def next_q(self) -> Vector:
        """q + λ·Δp."""
        return self.q + self.direction * self.step_length
