"""The cone conditions (6) and (7) of an optimal flow, as linear inequalities."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import compress
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.geometry.cone import Cone
from exactloc.geometry.generators import AXES
from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.region import Region
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem

_Kind: TypeAlias = tuple[str | None, int]
"""A term's norm, by name, and its flow vector, by index. Terms of one kind have one cone."""


class Infeasible(Exception):
    """No locations meet the conditions. Only fixing facilities can lead here."""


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


class Tie(NamedTuple):
    """The condition that x_i − x_j lies in a cone."""

    i: int
    j: int
    cone: Region


def at_point(point: Vector) -> list[HalfPlane]:
    """Half-planes that have only this point in common."""
    return [HalfPlane(axis, axis.dot(point)) for axis in AXES]


def common(planes: Iterable[HalfPlane]) -> Region:
    """The intersection, which must not be empty."""
    region = Region.from_half_planes(planes)
    if region is None:
        raise Infeasible
    return region


class Conditions:
    """What Theorem 2.4(ii) asks of optimal locations. A term of weight 0 asks nothing."""

    def __init__(self, problem: Problem, result: Candidate) -> None:
        self.problem = problem
        self.result = result
        self._cones: dict[_Kind, Region] = {}
        self._half_planes: dict[int, list[HalfPlane]] = {}
        self._pinned: dict[int, bool] = {}

    @cached_property
    def ties(self) -> list[Tie]:
        """The conditions of the links."""
        links = zip(self.problem.links, self.result.flow.link_indices, strict=True)
        return [Tie(i, j, self._cone((norm, p))) for (i, j, v, norm), p in links if v and i != j]

    def is_pinned(self, i: int) -> bool:
        """Whether a facility's demands plainly leave it one point: by an apex, or by two rays."""
        if i not in self._pinned:
            kinds = set(compress(self._kinds(i), self.problem.facilities[i].demands.weights))
            thin = [cone.rays for cone in map(self._cone, kinds) if len(cone.rays) < 2]
            self._pinned[i] = not all(thin) or any(ray.cross(thin[0][0]) for (ray,) in thin)
        return self._pinned[i]

    def half_planes(self, i: int) -> list[HalfPlane]:
        """The conditions of one facility's demands: for each normal, only the tightest."""
        if i not in self._half_planes:
            point = self.result.locations[i]
            self._half_planes[i] = at_point(point) if self.is_pinned(i) else self._tightest(i)
        return self._half_planes[i]

    def _tightest(self, i: int) -> list[HalfPlane]:
        demands = self.problem.facilities[i].demands
        groups = defaultdict(list)
        for m, kind in compress(enumerate(self._kinds(i)), demands.weights):
            groups[kind].append(m)
        xs, ys = demands.xs, demands.ys
        bounds: dict[Vector, mpq] = {}
        for kind, members in groups.items():
            for normal, _ in self._cone(kind).half_planes:
                a, b = int(normal[0]), int(normal[1])  # A region's rays are whole vectors.
                bound = mpq(min([a * xs[m] + b * ys[m] for m in members]))
                bounds[normal] = min(bound, bounds.get(normal, bound))
        return [HalfPlane(*plane) for plane in sorted(bounds.items())]

    def _kinds(self, i: int) -> Iterator[_Kind]:
        norms = self.problem.facilities[i].demands.norms
        return zip(norms, self.result.flow.demand_indices[i], strict=True)

    def _cone(self, kind: _Kind) -> Region:
        """K(p) of Definition 2.3."""
        if kind not in self._cones:
            norm, p = kind
            cone = self.problem.gauges[norm].normal_cone(self.result.flow.vectors[p])
            self._cones[kind] = _region(cone)
        return self._cones[kind]


@lru_cache(maxsize=1024)
def _region(cone: Cone) -> Region:
    """Each link has a flow vector of its own, but few distinct cones occur."""
    return Region([ORIGIN], cone.generators)
