"""Translation between a problem and the engine's state."""

from collections.abc import Collection
from math import prod
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, total
from exactloc.geometry.vector import Vector
from exactloc.model.flow import Flow
from exactloc.solvers.simplex.entries import Packing
from exactloc.solvers.simplex.fan import Sector, Wall
from exactloc.solvers.simplex.network import Bundle, Cluster, Demands, Link, Node, Row
from exactloc.solvers.simplex.scaled import Scaled


class Basis(NamedTuple):
    """A state to start from: every term is in its sector, and the rows are tight and independent.

    `joints` has the links that bind clusters. `rows` has, by one facility of each cluster, the
    two that it holds, as (bundle, term, wall). Bundle i is the demands of facility i, the links
    follow, and term −1 is a pin.
    """

    places: list[tuple[Exact, Exact]]
    demand_sectors: list[list[Sector]]
    link_sectors: list[Sector]
    joints: Collection[int]
    rows: dict[int, list[tuple[int, int, Wall]]]


class Instance:
    """The engine's state for a problem, set up in a given basis. No load is balanced yet."""

    def __init__(self, problem: Scaled, basis: Basis) -> None:
        self._problem = problem
        nodes = self.nodes = [Node(x, y) for x, y in basis.places]
        ground = Node(0, 0)
        Cluster(ground)
        packing = Packing.of(max(map(len, problem.xs)), whole=problem.length_scale is not None)
        columns = problem.xs, problem.ys, problem.weights, basis.demand_sectors
        for node, xs, ys, weights, sectors in zip(nodes, *columns, strict=True):
            node.demands = Demands(node, ground, xs, ys, weights, sectors, packing)
        self.links = [
            Link(nodes[i], nodes[j], weight, basis.link_sectors[k], k in basis.joints)
            for k, (i, j, weight, _) in enumerate(problem.links)
        ]
        self.bundles: list[Bundle] = [*(node.demands for node in nodes), *self.links]
        self.clusters = [Cluster(nodes[leader]) for leader in basis.rows]
        for cluster, rows in zip(self.clusters, basis.rows.values(), strict=True):
            for bundle, term, wall in rows:
                cluster.hold(Row(self.bundles[bundle], term, wall))

    def drop_heaps(self) -> None:
        """Free most of the memory, which would wait for the cycle collector."""
        for node in self.nodes:
            node.demands.heaps.clear()

    def locations(self) -> tuple[Vector, ...]:
        """Where the facilities are now."""
        return tuple(self._problem.unscaled(node.x, node.y) for node in self.nodes)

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
        problem = self._problem
        scales = problem.length_scale, problem.weight_scale, problem.gradient_scale
        return -mpq(total(parts)) / prod(filter(None, scales))

    def flow(self) -> Flow:
        """The p of every term: its sector's gradient, unless it is tight or a joint."""
        vectors = list(self._problem.gradients)
        known: dict[tuple[Exact, Exact, Exact], int] = {}

        def number(bundle: Bundle, term: int, fx: Exact, fy: Exact) -> int:
            if not bundle.weights[term]:
                return bundle.sectors[term].number
            key = fx, fy, bundle.weights[term]
            if key not in known:
                known[key] = len(vectors)
                scale = key[2] * (self._problem.gradient_scale or 1)
                vectors.append(Vector(mpq(fx, scale), mpq(fy, scale)))
            return known[key]

        def numbers(bundle: Bundle) -> list[int]:
            indices = [sector.number for sector in bundle.sectors]
            for term in bundle.tight:
                if term >= 0:
                    indices[term] = number(bundle, term, *bundle.force_of(term))
            return indices

        demands = tuple(tuple(numbers(node.demands)) for node in self.nodes)
        links = {
            link: number(link, 0, *link.force_of(0)) if link.tight else link.sectors[0].number
            for link in self.links
        }
        for node in self.nodes:
            if node.joint is None and len(node.cluster.members) > 1:
                for link, fx, fy in node.cluster.joint_forces():
                    links[link] = number(link, 0, fx, fy)
        return Flow(tuple(vectors), demands, tuple(links.values()))
