"""Making forces balance exactly, by passing what is left over along the strongest rows."""

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import combinations
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.geometry.vector import Vector
from exactloc.model.proof import Forces, LimitForce, Relaxation
from exactloc.solvers.curved.arrays import Array, inner_product, sums
from exactloc.solvers.curved.rows import Rows

REGION, DEMANDS = -1, -2


class Route(NamedTuple):
    """A way for force to leave `head`: a row, its region, or its demands. Low ranks go first."""

    rank: int
    row: int
    head: int
    tail: int


class Balance:
    """Exact forces: the x and the y of each demand's, and then of each link's and limit's.

    `prices` has one for each wall.
    """

    def __init__(
        self, rows: Rows, demands: list[Array], others: list[list[Exact]], prices: list[mpq]
    ) -> None:
        self.rows, self.demands, self.others, self.prices = rows, demands, others, prices

    def net(self, regions: bool) -> list[list[Exact]]:
        """The x and y of the force on each facility and the ground, with or without regions'."""
        rows, nets = self.rows, []
        heads = rows.heads[rows.demands : rows.first_wall].tolist()
        tails = rows.tails[rows.demands : rows.first_wall].tolist()
        for axis in (0, 1):
            net = [*sums(self.demands[axis], rows.problem.spans), 0]
            for head, tail, value in zip(heads, tails, self.others[axis], strict=True):
                net[head] += value
                net[tail] -= value
            for (i, plane, side), price in zip(rows.walls, self.prices, strict=True):
                if price and (regions or side is not None):
                    net[i] += compact(price * plane.normal[axis])
            nets.append(net)
        return nets

    def conserve(self, routes: Iterable[Route]) -> dict[int, tuple[Exact, Exact]] | None:
        """Pass each facility's net force towards the ground. None if the walls cannot cancel.

        Returns the force that is still to be taken off the demands, by facility.
        """
        trees = _forest(self.rows.ground, routes)
        nets, left = self.net(regions=True), {}
        if len(trees) > 1:
            if not all(self._close({node for node, _ in tree}, nets) for tree in trees[1:]):
                return None
            nets = self.net(regions=True)
        for node, route in (step for tree in trees for step in reversed(tree)):
            if route is None or route.row == REGION:
                continue
            if route.row == DEMANDS:
                left[node] = nets[0][node], nets[1][node]
                continue
            sign, parent = (1, route.tail) if node == route.head else (-1, route.head)
            for column, net in zip(self.others, nets, strict=True):
                column[route.row - self.rows.demands] -= sign * net[node]
                net[parent] += net[node]
        return left

    def _close(self, nodes: set[int], nets: list[list[Exact]]) -> bool:
        """Let walls cancel the force on facilities that have no way to the ground, if they can."""
        net = Vector(*(total(column[i] for i in nodes) for column in nets))
        if net.is_zero():
            return True
        walls = self.rows.walls
        own = [k for k, price in enumerate(self.prices) if price and walls[k].facility in nodes]
        if not own:
            return False
        own.sort(key=lambda k: -self.prices[k] * max(map(abs, walls[k].plane.normal)))
        for j, k in combinations(own, 2):
            a, b = walls[j].plane.normal, walls[k].plane.normal
            if a.cross(b):
                self.prices[j] -= net.cross(b) / a.cross(b)
                self.prices[k] -= a.cross(net) / a.cross(b)
                return min(self.prices[j], self.prices[k]) >= 0
        normal = walls[own[0]].plane.normal
        self.prices[own[0]] -= net.dot(normal) / normal.dot(normal)
        return self.prices[own[0]] >= 0 and not net.cross(normal)

    def force(self, row: int) -> Vector:
        """The force of a term or a limit."""
        if row < self.rows.demands:
            return Vector(self.demands[0].item(row), self.demands[1].item(row))
        return Vector(*(column[row - self.rows.demands] for column in self.others))

    def flow(self, factor: mpq, multipliers: list[Exact] | None) -> Forces:
        """The forces of the terms, times the factor."""
        links, top = self.rows.terms - self.rows.demands, int(factor.numerator)
        columns = zip(self.demands, self.others, strict=True)
        xs, ys = (demands.tolist() + others[:links] for demands, others in columns)
        if top != 1:
            xs, ys = [x * top for x in xs], [y * top for y in ys]
        return Forces(xs, ys, int(factor.denominator), multipliers)

    def leaf(self, limit_prices: Sequence[Exact], factor: mpq, grid: int) -> Relaxation:
        """The bound and the constraints' part of its proof, with all forces times the factor."""
        rows, named = self.rows, {}
        for k, (reach, price) in enumerate(zip(rows.reaches, limit_prices, strict=True)):
            if price:
                x, y = self.force(rows.terms + k) * factor
                named[reach.name] = LimitForce(x, y, price * factor)
        limits = tuple(named.get(reach.name, LimitForce(0, 0, 0)) for reach in rows.problem.reaches)
        sides = tuple(p * factor for p in self.prices[len(rows.walls) - rows.side_count :])
        lower = self._bound(limit_prices) * factor
        return Relaxation((), lower, lower, None, limits, sides, grid)

    def _bound(self, limit_prices: Sequence[Exact]) -> mpq:
        """The rule's lower bound."""
        rows = self.rows
        columns = zip(self.demands, (rows.xs, rows.ys), strict=True)
        parts = [-inner_product(forces, points[: rows.demands]) for forces, points in columns]
        for k, (reach, price) in enumerate(zip(rows.reaches, limit_prices, strict=True)):
            if price:
                parts += [-self.force(rows.terms + k).dot(reach.centre), -price * reach.length]
        walls = zip(rows.walls, self.prices, strict=True)
        parts += [-price * wall.plane.bound for wall, price in walls if wall.side is not None]
        if rows.regions:
            xs, ys = self.net(regions=False)
            for i, region in rows.regions.items():
                parts.append(min(x * xs[i] + y * ys[i] for x, y in region.vertices))
        return mpq(total(parts))


def _forest(ground: int, routes: Iterable[Route]) -> list[list[tuple[int, Route | None]]]:
    """Prim's spanning trees, first the ground's. Each node comes with the route to its parent."""
    around: list[list[Route]] = [[] for _ in range(ground + 1)]
    for route in routes:
        around[route.head].append(route)
        around[route.tail].append(route)
    trees, seen = [], set()
    for root in range(ground, -1, -1):
        if root in seen:
            continue
        seen.add(root)
        tree: list[tuple[int, Route | None]] = [(root, None)]
        waiting = around[root]
        heapify(waiting)
        while waiting:
            route = heappop(waiting)
            node = route.tail if route.head in seen else route.head
            if node not in seen:
                seen.add(node)
                tree.append((node, route))
                for onward in around[node]:
                    if onward.head not in seen or onward.tail not in seen:
                        heappush(waiting, onward)
        trees.append(tree)
    return trees
