"""The lexicographic rule, which ends any run of steps of length zero."""

from collections.abc import Iterable, Iterator
from functools import cmp_to_key
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.solvers.simplex.network import Bundle, Cluster, Demands, Link, Node
from exactloc.solvers.simplex.search import Stop, first_events

# A polynomial in a symbolic infinitesimal, by power. The least power is the largest term.
_Power: TypeAlias = tuple[int, int, int]
_Polynomial: TypeAlias = dict[_Power, mpq]


class TieBreaker:
    """Steps in a copy of the problem that has no ties.

    The copy shifts each term's z along the rays that span it now, each ray by its own power of
    an infinitesimal. No slack of the copy is then zero in any basis, so every step lowers its
    cost and no basis comes back. The infinitesimal is never given a value.
    """

    def __init__(self, bundles: Iterable[Demands | Link]) -> None:
        self._offsets: dict[Node, dict[_Power, Vector]] = {}
        self._start = {
            bundle: (
                number,
                list(bundle.sectors),
                {term: [row.wall for row in rows] for term, rows in bundle.tight.items()},
            )
            for number, bundle in enumerate(bundles)
            if not (isinstance(bundle, Link) and bundle.is_joint)
        }

    def step(self, moving: list[Cluster]) -> Stop | None:
        """The first wall that the copy meets, or None if the real step has a positive length."""
        times = [(self._time(stop, rate), stop) for stop, rate in _touching(moving)]
        if not times:
            return None
        earliest, stop = min(times, key=lambda pair: _in_order(pair[0]))
        for cluster in moving:
            velocity = Vector(cluster.vx, cluster.vy)
            for node in cluster.members:
                offset = self._offsets.setdefault(node, {})
                for power, time in earliest.items():
                    offset[power] = offset.get(power, ORIGIN) + velocity * time
        return stop

    def _time(self, stop: Stop, rate: Exact) -> _Polynomial:
        normal = Vector(stop.wall.nx, stop.wall.ny) / rate
        time: _Polynomial = {}
        for sign, shifts in (
            (1, self._shift(stop.bundle, stop.term)),
            (1, self._offsets.get(stop.bundle.tail, {})),
            (-1, self._offsets.get(stop.bundle.head, {})),
        ):
            for power, shift in shifts.items():
                time[power] = time.get(power, 0) + sign * normal.dot(shift)
        return {power: factor for power, factor in time.items() if factor}

    def _shift(self, bundle: Bundle, term: int) -> dict[_Power, Vector]:
        if bundle not in self._start:
            return {}
        number, sectors, tight = self._start[bundle]
        return {
            (number, term, side): Vector(wall.ux, wall.uy)
            for side, wall in enumerate((sectors[term].right, sectors[term].left))
            if wall.other not in tight.get(term, ())
        }


def _touching(moving: list[Cluster]) -> Iterator[tuple[Stop, Exact]]:
    """Every term that lies on a wall that the motion approaches, with the rate of approach."""
    for time, _, wall, rate, bundle in first_events(moving):
        if time:
            continue
        if isinstance(bundle, Link):
            yield Stop(bundle, 0, wall, 0), rate
            continue
        heap = bundle.heaps[wall]
        for key, term in heap:
            if key == heap[0][0] and bundle.sectors[term] is wall.sector:
                yield Stop(bundle, term, wall, 0), rate


@cmp_to_key
def _in_order(first: _Polynomial, second: _Polynomial) -> int:
    for power in sorted(first.keys() | second.keys()):
        if difference := first.get(power, 0) - second.get(power, 0):
            return 1 if difference > 0 else -1
    return 0
