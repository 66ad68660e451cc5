"""The objects that can be optimal beside a link, and the subdivision that they span (§4.1)."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from exactloc.arrangement.objects import GeometricObject
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector


@dataclass(frozen=True)
class FeasibleObjects:
    """FG(v) of Definition 4.1. Get it from `Arrangement.feasible_objects`.

    `ball` is vB°, and `objects` are those whose divergence set meets it.
    """

    ball: Region
    objects: tuple[GeometricObject, ...]

    @cached_property
    def interior(self) -> tuple[GeometricObject, ...]:
        """intObj of Definition 4.2: DiVal(G) lies in the interior of vB°."""
        ball = self.ball
        return tuple(
            g
            for g in (self.objects if ball.dimension == 2 else ())
            if ball.has_inside(g.divergence.inner_point)
            and all(corner in ball for corner in g.divergence.vertices)
        )

    @cached_property
    def boundary(self) -> tuple[GeometricObject, ...]:
        """bdObj of Definition 4.2: DiVal(G) meets the boundary of vB°."""
        inside = set(self.interior)
        return tuple(g for g in self.objects if g not in inside)

    @cached_property
    def adjacent_pairs(self) -> tuple[tuple[GeometricObject, GeometricObject], ...]:
        """Definition 4.3: boundary objects that meet, and have no third within their meeting."""
        objects = self.boundary
        # Objects meet in a common face, so those that meet share a corner.
        around: defaultdict[Vector, list[int]] = defaultdict(list)
        for k, g in enumerate(objects):
            for corner in g.region.vertices:
                around[corner].append(k)
        regions = {g.region for g in objects}
        pairs = []
        for i, j in sorted({pair for star in around.values() for pair in combinations(star, 2)}):
            first, second = objects[i].region, objects[j].region
            meeting = first.intersection(second)
            assert meeting is not None
            if regions.intersection((meeting, *meeting.faces())) <= {first, second}:
                pairs.append((objects[i], objects[j]))
        return tuple(pairs)

    @property
    def subdivision(self) -> Mapping[GeometricObject, tuple[Region, ...]]:
        """Cone(G) of Theorem 4.4 for each object, as a union of convex pieces.

        Only the part of DiVal(G) within vB° counts. An interior object is its own piece, and
        only a vertex, or an edge that crosses vB° twice, can have several.
        """
        return dict(self._pieces)

    @cached_property
    def _pieces(self) -> dict[GeometricObject, tuple[Region, ...]]:
        pieces: dict[GeometricObject, tuple[Region, ...]] = {g: (g.region,) for g in self.objects}
        return pieces | {g: self._cone(g) for g in self.boundary}

    def _cone(self, g: GeometricObject) -> tuple[Region, ...]:
        part = g.divergence.intersection(self.ball)
        assert part is not None
        # K(q/v) is the same all over the relative interior of each face of that part.
        samples = [face.inner_point for face in (*part.faces(), part)]
        cones = dict.fromkeys(self.ball.normal_cone(q) for q in samples if g.has_divergence(q))
        widest = [a for a in cones if not any(set(a.rays) < set(b.rays) for b in cones)]
        return tuple(dict.fromkeys(g.region + cone for cone in widest))


def is_feasible(g: GeometricObject, ball: Region) -> bool:
    """Whether DiVal(G), which is relatively open, meets the ball."""
    if g.divergence.inner_point in ball:
        return True
    part = g.divergence.intersection(ball)
    return part is not None and g.has_divergence(part.inner_point)
