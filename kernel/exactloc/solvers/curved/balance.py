"""Making forces balance exactly, by passing what is left over along the strongest rows."""

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import combinations
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.solvers.curved.rows import Array, Rows

REGION, DEMANDS = -1, -2


class Route(NamedTuple):
    """A way for force to leave `head`: a row, its region, or its demands. Low ranks go first."""

    rank: int
    row: int
    head: int
    tail: int


class Balance:
    """The force (xs, ys) of each term and limit, and the price of each wall, all exact."""

    def __init__(self, rows: Rows, xs: Array, ys: Array, prices: list[mpq]) -> None:
        self.rows, self.xs, self.ys, self.prices = rows, xs, ys, prices

    def net(self, regions: bool) -> tuple[list[Exact], list[Exact]]:
        """The force on each facility and on the ground, with or without that of the regions."""
        rows, sums = self.rows, []
        heads, tails = (
            e[rows.demands : rows.first_wall].tolist() for e in (rows.heads, rows.tails)
        )
        for axis, column in enumerate((self.xs, self.ys)):
            values = column.tolist()
            net = [*(total(values[span.start : span.stop]) for span in rows.problem.spans), 0]
            for head, tail, value in zip(heads, tails, values[rows.demands :], strict=True):
                net[head] += value
                net[tail] -= value
            for (i, plane, side), price in zip(rows.walls, self.prices, strict=True):
                if price and (regions or side is not None):
                    net[i] += compact(price * plane.normal[axis])
            sums.append(net)
        return sums[0], sums[1]

    def conserve(self, routes: Iterable[Route]) -> dict[int, tuple[Exact, Exact]] | None:
        """Pass each facility's net force towards the ground. None if some has nowhere to go.

        Returns the force that is still to be taken off the demands, by facility.
        """
        trees = _forest(self.rows.ground, routes)
        if not all(self._close({node for node, _ in tree}) for tree in trees[1:]):
            return None
        nets, left = self.net(regions=True), {}
        for node, route in (step for tree in trees for step in reversed(tree)):
            if route is None or route.row == REGION:
                continue
            if route.row == DEMANDS:
                left[node] = nets[0][node], nets[1][node]
                continue
            sign, parent = (1, route.tail) if node == route.head else (-1, route.head)
            for column, net in zip((self.xs, self.ys), nets, strict=True):
                column[route.row] -= sign * net[node]
                net[parent] += net[node]
        return left

    def _close(self, nodes: set[int]) -> bool:
        """Make the walls of facilities that have no way to the ground cancel each other."""
        walls = self.rows.walls
        own = [k for k, price in enumerate(self.prices) if price and walls[k].facility in nodes]
        net = sum((walls[k].plane.normal * self.prices[k] for k in own), ORIGIN)
        if net.is_zero():
            return True
        own.sort(key=lambda k: -self.prices[k] * max(map(abs, walls[k].plane.normal)))
        for j, k in combinations(own, 2):
            a, b = walls[j].plane.normal, walls[k].plane.normal
            if a.cross(b):
                self.prices[j] -= net.cross(b) / a.cross(b)
                self.prices[k] -= a.cross(net) / a.cross(b)
                return min(self.prices[j], self.prices[k]) >= 0
        normal = walls[own[0]].plane.normal
        self.prices[own[0]] -= net.dot(normal) / normal.dot(normal)
        return self.prices[own[0]] >= 0

    def bound(self, limit_prices: Sequence[Exact]) -> mpq:
        """What the forces prove by the rule, given the price of each limit."""
        rows, (xs, ys) = self.rows, self.net(regions=False) if self.rows.regions else ([], [])
        parts = [
            -total(map(mul, forces.tolist(), points))
            for forces, points in ((self.xs, rows.xs), (self.ys, rows.ys))
        ]
        parts += [-nu * r.length for nu, r in zip(limit_prices, rows.reaches, strict=True)]
        walls = zip(rows.walls, self.prices, strict=True)
        parts += [-price * wall.plane.bound for wall, price in walls if wall.side is not None]
        for i, region in rows.regions.items():
            parts.append(min(x * xs[i] + y * ys[i] for x, y in region.vertices))
        return mpq(total(parts))

    def limit_force(self, k: int) -> Vector:
        """The force of a limit."""
        return Vector(*(mpq(column[self.rows.terms + k]) for column in (self.xs, self.ys)))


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
