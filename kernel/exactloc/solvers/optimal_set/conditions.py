"""Complementary slackness: what one optimal flow asks of all optimal locations.

For terms these are the cone conditions (6) and (7). A limit or a region keeps to the face that its
force presses on.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import compress
from operator import mul
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.geometry.cone import Cone
from exactloc.geometry.generators import AXES
from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import Exact, total
from exactloc.geometry.region import Region
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.flow import Candidate, Flow
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded, Forces, Leaf, LimitForce, term_weights
from exactloc.solvers.optimal_set.inequalities import reduced

_Kind: TypeAlias = tuple[str | None, int]
"""A term's norm, by name, and its flow vector, by index. Terms of one kind have one cone."""

Source: TypeAlias = tuple[str, int]
"""Where a condition comes from: "term", "limit" or "region", and its number."""


class Infeasible(Exception):
    """No locations meet the conditions. Only fixing facilities can lead here."""


class Tie(NamedTuple):
    """The condition that x_i − x_j lies in a face: a link's cone, or a part of a limit's ball."""

    i: int
    j: int
    face: Region
    source: Source


def at_point(point: Vector) -> list[HalfPlane]:
    """Half-planes that have only this point in common."""
    return [HalfPlane(axis, axis.dot(point)) for axis in AXES]


def common(planes: Iterable[HalfPlane]) -> Region:
    """The intersection, which must not be empty."""
    region = Region.from_half_planes(planes)
    if region is None:
        raise Infeasible
    return region


def tightest(planes: Iterable[HalfPlane]) -> list[HalfPlane]:
    """For each normal, only the least bound."""
    return [HalfPlane(*plane) for plane in sorted(dict(sorted(planes, reverse=True)).items())]


class Conditions:
    """Theorem 2.4(ii), for an exact result with one leaf. A term of weight μ·w = 0 asks nothing."""

    def __init__(self, problem: Problem, result: Candidate | Bounded) -> None:
        self.problem, self.locations = problem, result.locations
        self._prices: Sequence[LimitForce] = ()
        self._sizes = term_weights(problem)
        if isinstance(result, Candidate):
            self._flow = result.flow
        else:
            [leaf] = result.proof.tree
            assert isinstance(leaf, Leaf) and leaf.flow is not None
            self.forces, self._prices = result.proof.flows[leaf.flow], leaf.limits
            for terms, _ in problem.rankings:  # Any other term counts in full, whatever its μ.
                span, mu = slice(terms.start, terms.stop), self.forces.multipliers or ()
                self._sizes[span] = map(mul, self._sizes[span], mu[span])
            self._flow = _flow_of(problem, self.forces, self._sizes)
        self._cones: dict[_Kind, Region] = {}
        self._half_planes: dict[int, list[HalfPlane]] = {}
        self._pinned: dict[int, bool] = {}

    @cached_property
    def ties(self) -> list[Tie]:
        """The conditions of the links, and of the limits between two facilities."""
        links = zip(self.problem.links, self._flow.link_indices, strict=True)
        ties = [
            Tie(i, j, self._cone((norm, p)), ("term", k))
            for k, ((i, j, _, norm), p) in enumerate(links, self.problem.demand_count)
            if self._sizes[k] and i != j
        ]
        return ties + [
            Tie(reach.i, reach.j, self._limit_face(k), ("limit", k))
            for k, reach in enumerate(self.problem.reaches)
            if reach.j is not None and reach.i != reach.j
        ]

    def is_pinned(self, i: int) -> bool:
        """Whether a facility's demands plainly leave it one point: by an apex, or by two rays."""
        if i not in self._pinned:
            kinds = set(compress(self._kinds(i), self._own_sizes(i)))
            thin = [cone.rays for cone in map(self._cone, kinds) if len(cone.rays) < 2]
            self._pinned[i] = not all(thin) or any(ray.cross(thin[0][0]) for (ray,) in thin)
        return self._pinned[i]

    def half_planes(self, i: int) -> list[HalfPlane]:
        """The conditions on one facility alone: for each normal, only the tightest."""
        if i not in self._half_planes:
            is_pinned = self.is_pinned(i)
            self._half_planes[i] = at_point(self.locations[i]) if is_pinned else self._own(i)
        return self._half_planes[i]

    def _own(self, i: int) -> list[HalfPlane]:
        return tightest(plane for plane, _ in self.sourced_planes(i))

    def sourced_planes(self, i: int) -> Iterator[tuple[HalfPlane, Source]]:
        """Enough of the conditions of a facility's demands, `within` limits and region."""
        yield from self._demand_planes(i)
        for k in self._within[i]:
            centre = self.problem.reaches[k].centre
            for normal, bound in map(reduced, self._limit_face(k).half_planes):
                yield HalfPlane(normal, bound + normal.dot(centre)), ("limit", k)
        if (region := self.problem.facilities[i].region) is not None:
            for plane in _face(region, -self._net_forces[i]).half_planes:
                yield reduced(plane), ("region", i)

    def _demand_planes(self, i: int) -> Iterator[tuple[HalfPlane, Source]]:
        demands, first = self.problem.facilities[i].demands, self.problem.spans[i].start
        groups = defaultdict(list)
        for m, kind in compress(enumerate(self._kinds(i)), self._own_sizes(i)):
            groups[kind].append(m)
        xs, ys = demands.xs, demands.ys
        for kind, members in groups.items():
            cone = self._cone(kind)
            for normal, _ in () if len(cone.rays) > 1 and self.is_pinned(i) else cone.half_planes:
                a, b = int(normal[0]), int(normal[1])  # A region's rays are whole vectors.
                levels = [a * xs[m] + b * ys[m] for m in members]
                least = min(levels)
                yield HalfPlane(normal, mpq(least)), ("term", first + members[levels.index(least)])

    def _own_sizes(self, i: int) -> list[Exact]:
        span = self.problem.spans[i]
        return self._sizes[span.start : span.stop]

    def _kinds(self, i: int) -> Iterator[_Kind]:
        norms = self.problem.facilities[i].demands.norms
        return zip(norms, self._flow.demand_indices[i], strict=True)

    def _cone(self, kind: _Kind) -> Region:
        """K(p) of Definition 2.3."""
        if kind not in self._cones:
            norm, p = kind
            cone = self.problem.gauges[norm].normal_cone(self._flow.vectors[p])
            self._cones[kind] = _region(cone)
        return self._cones[kind]

    @cached_property
    def _within(self) -> defaultdict[int, list[int]]:
        numbers = defaultdict(list)
        for k, reach in enumerate(self.problem.reaches):
            if reach.j is None:
                numbers[reach.i].append(k)
        return numbers

    def _limit_face(self, k: int) -> Region:
        reach, (x, y, _) = self.problem.reaches[k], self._prices[k]
        return _face(ball(self.problem.gauges[reach.norm].vertices, reach.length), Vector(x, y))

    @cached_property
    def _net_forces(self) -> list[Vector]:
        """What all terms and limits together press each facility with."""
        problem, (xs, ys, unit, _) = self.problem, self.forces
        own = (slice(span.start, span.stop) for span in problem.spans)
        net = [Vector(total(xs[span]), total(ys[span])) / unit for span in own]
        pulls: list[tuple[int, int | None, Vector]] = [
            (link.i, link.j, Vector(xs[k], ys[k]) / unit)
            for k, link in enumerate(problem.links, problem.demand_count)
        ]
        limits = zip(problem.reaches, self._prices, strict=True)
        for i, j, force in pulls + [(r.i, r.j, Vector(x, y)) for r, (x, y, _) in limits]:
            net[i] += force
            if j is not None:
                net[j] -= force
        return net


def _flow_of(problem: Problem, forces: Forces, sizes: Sequence[Exact]) -> Flow:
    """As `Forces.flow`, but dividing only once for each distinct force."""
    known: dict[tuple[Exact, Exact, Exact], int] = {}
    indices = [known.setdefault(q, len(known)) for q in zip(*forces[:2], sizes, strict=True)]
    vectors = [Vector(x, y) / (w * forces.denominator) if w else ORIGIN for x, y, w in known]
    rows = tuple(tuple(indices[span.start : span.stop]) for span in problem.spans)
    return Flow(tuple(vectors), rows, tuple(indices[problem.demand_count :]))


def _face(polygon: Region, direction: Vector) -> Region:
    face = polygon.face(direction)
    assert face is not None
    return face


@lru_cache(maxsize=64)
def ball(vertices: tuple[Vector, ...], radius: mpq) -> Region:
    """A gauge's ball, scaled."""
    return Region([b * radius for b in vertices])


@lru_cache(maxsize=1024)
def _region(cone: Cone) -> Region:
    """Each link has a flow vector of its own, but few distinct cones occur."""
    return Region([ORIGIN], cone.generators)
