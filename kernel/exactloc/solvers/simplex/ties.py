"""The rule that ends any run of steps of length zero: a step in a copy that has no ties."""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from random import Random

from exactloc.geometry.rationals import Exact
from exactloc.solvers.scaling import quotient
from exactloc.solvers.simplex.fan import Wall
from exactloc.solvers.simplex.network import Bundle, Cluster, Link, Node
from exactloc.solvers.simplex.search import Stop, first_events

_NONE = (0, 0)


class TieBreaker:
    """A magnified view of one point, in which the terms that lie on walls are moved off them.

    When a term first touches a wall, its z in the view is placed inside its sector, or on its ray,
    by weights r_m + t^m. Steps in the view then lower the cost there, so no basis comes back. If a
    tie occurs even so, the view is drawn again with the next t. Only finitely many t can tie: see
    docs/background/engine.md. The seeded r_m are what makes t = 0 enough in practice.
    """

    def __init__(self) -> None:
        self._random = Random(0)
        self._base = 0
        self._power = 1
        self._offsets: dict[Node, tuple[Exact, Exact]] = {}
        self._shifts: dict[tuple[Bundle, int], tuple[Exact, Exact]] = {}

    def step(
        self, moving: list[Cluster], slope: Exact, disturbed: dict[Cluster, None]
    ) -> tuple[Stop | None, Exact]:
        """As `long_step`, over the walls that are touched already. Also returns the slope.

        There is no stop if the cost still falls beyond them all: the real step is then positive.
        """
        events = [
            (self._time(bundle, term, wall), serial, bundle, term, wall)
            for serial, (bundle, term, wall) in enumerate(_touching(moving))
        ]
        heapify(events)
        while events:
            time, serial, bundle, term, wall = heappop(events)
            if bundle.sectors[term] is not wall.sector:
                continue
            slope += bundle.weights[term] * wall.jump * _rate(bundle, wall)
            if slope >= 0 or term in bundle.tight:
                self._advance(moving, time)
                return Stop(bundle, term, wall, 0), slope
            bundle.assign(term, wall.twin.sector)
            disturbed[bundle.tail.cluster] = disturbed[bundle.head.cluster] = None
            ahead = wall.twin.other
            if _rate(bundle, ahead) > 0 and bundle.is_at_apex(term):
                heappush(events, (self._time(bundle, term, ahead), serial, bundle, term, ahead))
        return None, slope

    def _advance(self, moving: list[Cluster], time: Exact) -> None:
        if not time:
            self._base, self._power = self._base + 1, 1
            self._random.seed(0)
            self._offsets.clear()
            self._shifts.clear()
            return
        for cluster in moving:
            dx, dy = time * cluster.vx, time * cluster.vy
            for node in cluster.members:
                x, y = self._offsets.get(node, _NONE)
                self._offsets[node] = x + dx, y + dy

    def _time(self, bundle: Bundle, term: int, wall: Wall) -> Exact:
        """When the term reaches the wall in the view."""
        tail_x, tail_y = self._offsets.get(bundle.tail, _NONE)
        head_x, head_y = self._offsets.get(bundle.head, _NONE)
        zx, zy = tail_x - head_x, tail_y - head_y
        if (bundle, term) not in self._shifts:
            x, y = self._inside(bundle, term)
            self._shifts[bundle, term] = x - zx, y - zy
        dx, dy = self._shifts[bundle, term]
        return quotient(wall.nx * (zx + dx) + wall.ny * (zy + dy), _rate(bundle, wall))

    def _inside(self, bundle: Bundle, term: int) -> tuple[int, int]:
        sector = bundle.sectors[term]
        rays = [row.wall for row in bundle.tight.get(term, ())] or [sector.right, sector.left]
        x = y = 0
        for ray in rays:
            self._power *= self._base
            weight = 1 + self._random.getrandbits(48) + self._power
            x, y = x + weight * ray.ux, y + weight * ray.uy
        return x, y


def _rate(bundle: Bundle, wall: Wall) -> Exact:
    ours, theirs = bundle.tail.cluster, bundle.head.cluster
    return wall.nx * (theirs.vx - ours.vx) + wall.ny * (theirs.vy - ours.vy)


def _touching(moving: list[Cluster]) -> Iterator[tuple[Bundle, int, Wall]]:
    """Every term that lies on a wall that the motion approaches."""
    for time, _, wall, _, bundle in first_events(moving):
        if time:
            continue
        if isinstance(bundle, Link):
            yield bundle, 0, wall
            continue
        heap, (_, _, bits, mask) = bundle.heaps[wall], bundle.packing
        places = [0]
        for place in places:
            if heap[place] >> bits == heap[0] >> bits:
                term = heap[place] & mask
                places += range(2 * place + 1, min(2 * place + 3, len(heap)))
                if bundle.sectors[term] is wall.sector:
                    yield bundle, term, wall
