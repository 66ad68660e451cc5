"""Cells, edges and vertices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from exactloc.errors import InputError, quoted
from exactloc.geometry.generators import minkowski_sum
from exactloc.geometry.half_planes import HalfPlane, common_generators
from exactloc.geometry.region import Region
from exactloc.geometry.vector import PointLike, Vector


@dataclass(frozen=True, slots=True)
class GeometricObject:
    """G of Definition 2.6, with its divergence set. Get one from an `Arrangement`.

    `region` is G itself, which is closed. `divergence` is the closure of DiVal(G) (Definition
    3.1), and DiVal(G) is its relative interior: a point for a cell, an open segment for an edge,
    and an open polygon for a vertex.
    """

    region: Region
    divergence: Region

    @property
    def kind(self) -> Literal["vertex", "edge", "cell"]:
        """The paper's word for an object of dimension 0, 1 or 2."""
        return ("vertex", "edge", "cell")[self.region.dimension]

    def has_divergence(self, divergence: PointLike) -> bool:
        """Whether this value lies in DiVal(G)."""
        return self.divergence.has_inside(divergence)

    def __str__(self) -> str:
        return f"{self.kind} {self.region}"


def assemble(
    walls: Sequence[HalfPlane], divergences: Iterable[Sequence[Vector]]
) -> GeometricObject:
    """The object inside all the walls, whose divergence set is the sum of the given polygons."""
    return GeometricObject(Region(*common_generators(walls)), Region(minkowski_sum(divergences)))


def in_order(objects: Iterable[GeometricObject]) -> tuple[GeometricObject, ...]:
    """Cells, then edges, then vertices, each by their coordinates."""
    return tuple(
        sorted(objects, key=lambda g: (-g.region.dimension, g.region.vertices, g.region.rays))
    )


def require_object(value: GeometricObject) -> None:
    """Refuse a point or a region where an object is expected."""
    if not isinstance(value, GeometricObject):
        raise InputError(f"expected a GeometricObject, found {quoted(value)}; see object_at")
