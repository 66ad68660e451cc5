"""The arrangement of one facility's construction lines, and the divergence grid dual to it."""

from collections.abc import Callable, Iterable
from functools import cached_property
from math import comb

from gmpy2 import mpq

from exactloc.arrangement.fans import Fans
from exactloc.arrangement.feasible import FeasibleObjects, is_feasible
from exactloc.arrangement.flows import PossibleFlows, vectors_of, weighted_sum
from exactloc.arrangement.lines import LineFamilies, heights
from exactloc.arrangement.links import require_problem
from exactloc.arrangement.objects import GeometricObject, in_order, require_object
from exactloc.errors import InputError, ScopeError, quoted
from exactloc.geometry.gauge import Gauge, NormLike
from exactloc.geometry.generators import primitive
from exactloc.geometry.rationals import Number, total
from exactloc.geometry.region import Region
from exactloc.geometry.vector import ORIGIN, PointLike, Vector
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands, Facility, Rows, weight_of

MAX_STORED_VERTICES = 50_000
"""No list of objects grows past this many vertices: about 130 demands under `hex`."""


class Arrangement:
    """The geometric objects of one facility (Definition 2.6), under a block norm or a gauge.

    Each demand is (x, y) or (x, y, weight). One of weight 0 draws no construction line. Objects
    are computed on demand, in O(R log M) each (O(R log² M) under an asymmetric gauge). With
    `stored`, all are built at once and then looked up (Remarks 4.13 and 4.16).

    >>> morning = Arrangement([(2, 5), (2, 10), (4, 9), (0, 7), (3, 7, 2)], norm="hex")
    >>> len(morning.cells), len(morning.edges), len(morning.vertices)
    (53, 84, 32)
    >>> print(morning.object_with_divergence((4, 3)))
    cell conv((3, 9), (4, 8), (4, 9))
    """

    def __init__(self, demands: Facility | Rows, *, norm: NormLike, stored: bool = False) -> None:
        self._gauge = Gauge.of(norm)
        self._demands = rows = (
            demands if isinstance(demands, Facility) else Facility(demands)
        ).demands
        if any(name is not None for name in rows.norms):
            raise InputError("a demand names its own norm; use Arrangement.of(problem, facility)")
        self._sites = [site for site in zip(rows.xs, rows.ys, rows.weights, strict=True) if site[2]]
        self._by_region: dict[Region, GeometricObject] = {}
        self._by_divergence: dict[Region, GeometricObject] = {}
        if stored:
            _ = self.objects

    @staticmethod
    def of(problem: Problem, facility: int = 0, *, stored: bool = False) -> "Arrangement":
        """The arrangement of one facility of a problem. Its demands must share one gauge."""
        require_problem(problem)
        count = len(problem.facilities)
        if type(facility) is not int or not 0 <= facility < count:
            raise InputError(
                f"there is no facility {quoted(facility)}; they are numbered 0 to {count - 1}"
            )
        rows = problem.facilities[facility].demands
        names = {name for name, weight in zip(rows.norms, rows.weights, strict=True) if weight}
        gauges = {problem.gauges[name] for name in names} or {problem.norm}
        if len(gauges) > 1:
            raise ScopeError(
                f"facilities[{facility}]: its demands mix {len(gauges)} norms, "
                "and an arrangement is drawn from one"
            )
        plain = Demands(rows.xs, rows.ys, rows.weights, (None,) * len(rows))
        return Arrangement(Facility(plain), norm=gauges.pop(), stored=stored)

    @property
    def gauge(self) -> Gauge:
        """γ, whose unit ball gives the fundamental directions."""
        return self._gauge

    @cached_property
    def divergence_range(self) -> Region:
        """(Σ w)·B°, which the divergence sets of all objects fill (Theorem 3.9)."""
        return Region(self._gauge.polar_vertices) * mpq(total(self._demands.weights))

    @property
    def construction_lines(self) -> tuple[Region, ...]:
        """The distinct L^r(d) of Definition 3.3: a ray from each demand in each direction b_r."""
        starts = dict.fromkeys(Vector(x, y) for x, y, _ in self._sites)
        return tuple(Region([d], [b]) for d in starts for b in self._gauge.vertices)

    @cached_property
    def vertex_bound(self) -> int:
        """At least the number of vertices, found without building any."""
        rays = {primitive(b) for b in self._gauge.vertices}
        axes = {max(ray, -ray).perpendicular() for ray in rays}
        lines = [len(set(heights(axis, self._sites))) for axis in axes]
        crossings = comb(sum(lines), 2) - sum(comb(count, 2) for count in lines)
        # Two fans cross at most once for each pair of directions.
        fans = len({site[:2] for site in self._sites})
        return min(crossings, fans + comb(fans, 2) * comb(len(rays), 2))

    def object_at(self, point: PointLike, *, towards: PointLike = ORIGIN) -> GeometricObject:
        """The smallest object that holds a point, with its DiVal (Procedure 4.2).

        With `towards`, the one that holds point + ε·towards for every small enough ε > 0.
        """
        return self._finder.locate(Vector.of(point), Vector.of(towards))

    def face(self, g: GeometricObject, direction: PointLike) -> GeometricObject | None:
        """Ḡ of (14): the part of G that lies furthest in a direction. None if G has no end."""
        require_object(g)
        region = g.region.face(direction)
        if region is None:
            return None
        return g if region is g.region else self._with_region(region)

    def next_object(self, g: GeometricObject, divergence: PointLike) -> GeometricObject:
        """Procedure 4.3: GO(p) for a p in the closure of DiVal(G). It is G, or has G as a face."""
        require_object(g)
        outward = g.divergence.outward(divergence)
        if outward.is_zero():
            return g
        side = g.divergence.face(outward) if self._by_divergence else None
        if side in self._by_divergence:
            return self._by_divergence[side]
        return self._finder.locate(g.region.inner_point, outward)

    def object_with_divergence(
        self, divergence: PointLike, *, near: PointLike | None = None
    ) -> GeometricObject | None:
        """GO(p) of Definition 4.8: the object with p in its DiVal. None if p is out of range.

        It is found by a straight walk over the divergence grid. The walk starts from the object
        at `near`, so a point close to the answer makes it short.
        """
        target = Vector.of(divergence)
        if target not in self.divergence_range:
            return None
        g = self.object_at(self._middle if near is None else near)
        position = g.divergence.nearest(target)
        direction = target - position
        while target not in g.divergence:
            ahead = self.face(self.next_object(g, position), direction)
            assert ahead is not None  # The walk stays within the divergence range.
            g = ahead
            position += direction * (g.divergence.reach(position, direction) or 0)
        return self.next_object(g, target)

    def object_of_flow(self, flow: Iterable[PointLike]) -> GeometricObject | None:
        """G^p of Definition 2.6, for one p in B° per demand. None if it is empty."""
        vectors = vectors_of(flow, len(self._demands), "flow")
        for m, p in enumerate(vectors):
            if self._gauge.polar(p) > 1:
                raise InputError(f"flow[{m}]: {p} lies outside the polar ball")
        # By Remark 2.8, only the object that has the flow's divergence can be the one it defines.
        g = self.object_with_divergence(weighted_sum(vectors, self._demands.weights))
        return g if g is not None and vectors in self.possible_flows(g) else None

    def surrounding_cells(self, point: PointLike) -> tuple[GeometricObject, ...]:
        """SurCells of Definition 3.5: the cells that hold a point, counter-clockwise."""
        g = self.object_at(point)
        return tuple(self.next_object(g, corner) for corner in g.divergence.vertices)

    def possible_flows(self, g: GeometricObject) -> PossibleFlows:
        """P^G of Definition 2.7, with one entry per demand in the order given."""
        require_object(g)
        x, y = inside = g.region.inner_point
        if self.object_at(inside) != g:
            raise InputError(f"the {g} is not an object of this arrangement")
        rows, gauge = self._demands, self._gauge
        ball = Region(gauge.polar_vertices)
        known = {face.vertices: face for face in ball.faces()}
        choices = []
        for dx, dy, weight in zip(rows.xs, rows.ys, rows.weights, strict=True):
            corners = gauge.subdifferential(Vector(x - dx, y - dy)) if weight else ()
            choices.append(known[tuple(sorted(corners))] if 0 < len(corners) < 3 else ball)
        return PossibleFlows(tuple(choices), tuple(map(mpq, rows.weights)), g.divergence)

    @cached_property
    def objects(self) -> tuple[GeometricObject, ...]:
        """The whole arrangement: cells, then edges, then vertices. It is stored from now on."""
        if self.vertex_bound > MAX_STORED_VERTICES:
            raise ScopeError(
                f"the whole arrangement may have {self.vertex_bound:,} vertices, and at most "
                f"{MAX_STORED_VERTICES:,} are stored; objects computed on demand have no limit"
            )
        found = self._explore(self.object_at(self._middle), lambda g: True)
        self._by_region = {g.region: g for g in found}
        self._by_divergence = {g.divergence: g for g in found}
        return found

    @property
    def cells(self) -> tuple[GeometricObject, ...]:
        """The objects of dimension 2."""
        return tuple(g for g in self.objects if g.kind == "cell")

    @property
    def edges(self) -> tuple[GeometricObject, ...]:
        """The objects of dimension 1."""
        return tuple(g for g in self.objects if g.kind == "edge")

    @property
    def vertices(self) -> tuple[GeometricObject, ...]:
        """The objects of dimension 0: I(D), the intersection points."""
        return tuple(g for g in self.objects if g.kind == "vertex")

    @property
    def divergence_grid(self) -> tuple[Region, ...]:
        """Remark 3.8: a node for each cell, then a closed segment for each edge."""
        return tuple(g.divergence for g in self.objects if g.kind != "vertex")

    def feasible_objects(self, weight: Number | Region) -> FeasibleObjects:
        """FG(v) of Definition 4.1. It is found without building the whole arrangement.

        In place of v, a bounded region that holds the origin may stand for vB°. In a problem
        with any links, that is −link_range for facility 0, and link_range for facility 1.
        """
        if not isinstance(weight, Region):
            ball = Region(self._gauge.polar_vertices) * weight_of(weight)
        elif weight.is_bounded and ORIGIN in weight:
            ball = weight
        else:
            raise InputError(f"{weight} cannot stand for vB°, which is bounded and holds (0, 0)")
        start = self.object_with_divergence(ORIGIN)
        assert start is not None
        return FeasibleObjects(ball, self._explore(start, lambda g: is_feasible(g, ball)))

    def __repr__(self) -> str:
        return f"<Arrangement: demands={len(self._demands)}, norm={self._gauge!r}>"

    @cached_property
    def _finder(self) -> LineFamilies | Fans:
        return (LineFamilies if self._gauge.is_symmetric else Fans)(self._sites, self._gauge)

    @cached_property
    def _middle(self) -> Vector:
        """The median of each coordinate: close to GO(0) for most data."""
        xs, ys = (sorted(site[axis] for site in self._sites) or [0] for axis in (0, 1))
        return Vector(xs[len(xs) // 2], ys[len(ys) // 2])

    def _with_region(self, region: Region) -> GeometricObject:
        known = self._by_region.get(region) if self._by_region else None
        return known or self._finder.locate(region.inner_point, ORIGIN)

    def _explore(
        self, start: GeometricObject, wanted: Callable[[GeometricObject], bool]
    ) -> tuple[GeometricObject, ...]:
        """The wanted objects that are joined to `start`, each a face of the next or the last."""
        found, regions, divergences = [start], {start.region}, {start.divergence}
        vertex_count = 0
        for g in found:
            smaller = [self._with_region(r) for r in g.region.faces() if r not in regions]
            sides = [side for side in g.divergence.faces() if side not in divergences]
            for other in (*smaller, *(self.next_object(g, side.inner_point) for side in sides)):
                regions.add(other.region)
                divergences.add(other.divergence)
                if wanted(other):
                    found.append(other)
            vertex_count += g.kind == "vertex"
            if vertex_count > MAX_STORED_VERTICES:
                raise ScopeError(
                    f"more than the limit of {MAX_STORED_VERTICES:,} vertices are asked for"
                )
        return in_order(found)
