"""Translation between a problem and the engine's state."""

from collections.abc import Sequence
from itertools import chain
from math import prod

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.geometry.vector import Vector
from exactloc.model.flow import Flow
from exactloc.model.problem import Problem
from exactloc.solvers.simplex.entries import Packing
from exactloc.solvers.simplex.fan import Fan, Sector
from exactloc.solvers.simplex.network import Bundle, Cluster, Demands, Link, Node, Row
from exactloc.solvers.simplex.scaling import common_denominator, scaled
from exactloc.solvers.simplex.start import Crowd, Forest


class Instance:
    """A problem with its denominators cleared, in a first basis: each cluster pinned in place."""

    def __init__(self, problem: Problem, guess: Sequence[Vector] | None) -> None:
        columns = [facility.demands for facility in problem.facilities]
        link_weights = [compact(link.weight) for link in problem.links]
        self._length_scale = common_denominator(chain(*((d.xs, d.ys) for d in columns)))
        self._weight_scale = common_denominator([link_weights, *(d.weights for d in columns)])
        self._gradient_scale = common_denominator(
            p for gauge in problem.gauges.values() for p in gauge.polar_vertices
        )
        self._fans: dict[str | None, Fan] = {}
        self._gradients: list[Vector] = []
        for name, gauge in problem.gauges.items():
            self._fans[name] = Fan(gauge, self._gradient_scale, len(self._gradients))
            self._gradients += gauge.polar_vertices
        self._finders = {name: fan.sector_of for name, fan in self._fans.items()}

        xs = [scaled(d.xs, self._length_scale) for d in columns]
        ys = [scaled(d.ys, self._length_scale) for d in columns]
        weights = [scaled(d.weights, self._weight_scale) for d in columns]
        pulls = scaled(link_weights, self._weight_scale)
        ends = [(link.i, link.j, v) for link, v in zip(problem.links, pulls, strict=True)]
        forest = Forest(list(map(Crowd.of, xs, ys)), weights, ends)
        whole = self._length_scale is not None
        if guess is None:
            centres = (forest.centres(axis, whole=whole) for axis in (0, 1))
            self.nodes = list(map(Node, *centres))
        else:
            self.nodes = [Node(*map(self._on_grid, guess[tree])) for tree in forest.trees]

        ground = Node(0, 0)
        Cluster(ground)
        packing = Packing.of(max(map(len, xs)), whole=whole)
        for node, x, y, w, demands in zip(self.nodes, xs, ys, weights, columns, strict=True):
            sectors = self._sectors(node, x, y, demands.norms)
            node.demands = Demands(node, ground, x, y, w, sectors, packing)
        self.links = []
        for k, (i, j, _, norm) in enumerate(problem.links):
            tail, head = self.nodes[i], self.nodes[j]
            sector = self._fans[norm].sector_of(tail.x - head.x, tail.y - head.y)
            self.links.append(Link(tail, head, pulls[k], sector, k in forest.joints))
        self.clusters = [Cluster(self.nodes[tree]) for tree in dict.fromkeys(forest.trees)]
        sector = self._fans[None].sectors[0]
        for cluster in self.clusters:
            for wall in (sector.right, sector.left):
                cluster.hold(Row(cluster.members[0].demands, -1, wall))

    def _on_grid(self, coordinate: mpq) -> Exact:
        return coordinate if self._length_scale is None else int(coordinate * self._length_scale)

    def _sectors(
        self, node: Node, xs: Sequence[Exact], ys: Sequence[Exact], norms: Sequence[str | None]
    ) -> list[Sector]:
        x, y, finders = node.x, node.y, self._finders
        return [finders[norm](x - dx, y - dy) for dx, dy, norm in zip(xs, ys, norms, strict=True)]

    def locations(self) -> tuple[Vector, ...]:
        """Where the facilities are now."""
        scale = self._length_scale or 1
        return tuple(Vector(mpq(node.x, scale), mpq(node.y, scale)) for node in self.nodes)

    def value(self) -> mpq:
        """−Σ w·⟨p, d⟩, taken on the scaled numbers."""
        parts: list[Exact] = []
        for demands in (node.demands for node in self.nodes):
            xs, ys = demands.xs, demands.ys
            columns = zip(demands.weights, demands.sectors, xs, ys, strict=True)
            parts += [w * (sector.px * x + sector.py * y) for w, sector, x, y in columns]
            for term, rows in demands.tight.items():
                if term >= 0:
                    parts += [-row.load * (row.nx * xs[term] + row.ny * ys[term]) for row in rows]
        scales = self._length_scale, self._weight_scale, self._gradient_scale
        return -mpq(total(parts)) / prod(filter(None, scales))

    def flow(self) -> Flow:
        """The p of every term: its sector's gradient, unless it is tight or a joint."""
        vectors = list(self._gradients)
        known: dict[tuple[Exact, Exact, Exact], int] = {}

        def number(bundle: Bundle, term: int, fx: Exact, fy: Exact) -> int:
            if not bundle.weights[term]:
                return bundle.sectors[term].number
            key = fx, fy, bundle.weights[term]
            if key not in known:
                known[key] = len(vectors)
                scale = key[2] * (self._gradient_scale or 1)
                vectors.append(Vector(mpq(fx, scale), mpq(fy, scale)))
            return known[key]

        def numbers(bundle: Bundle) -> list[int]:
            indices = [sector.number for sector in bundle.sectors]
            for term in bundle.tight:
                if term >= 0:
                    indices[term] = number(bundle, term, *bundle.force_of(term))
            return indices

        demands = tuple(tuple(numbers(node.demands)) for node in self.nodes)
        links = {link: numbers(link)[0] for link in self.links}
        for node in self.nodes:
            if node.joint is None and len(node.cluster.members) > 1:
                for link, fx, fy in node.cluster.joint_forces():
                    links[link] = number(link, 0, fx, fy)
        return Flow(tuple(vectors), demands, tuple(links.values()))
