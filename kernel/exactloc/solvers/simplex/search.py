"""The long step: move, passing walls, until the cost stops falling."""

from heapq import heapify, heappop, heappush
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact
from exactloc.solvers.simplex.fan import Wall
from exactloc.solvers.simplex.network import Bundle, Cluster, Demands, Link

# When a wall is reached; a serial number that breaks ties; the wall; how fast it is approached;
# and the bundle. Among demands the term is whichever is then at the top of the wall's heap.
_Event: TypeAlias = tuple[Exact, int, Wall, Exact, Demands | Link]


class Stop:
    """The wall at which a step ends, and after what time."""

    __slots__ = ("bundle", "term", "time", "wall")

    def __init__(self, bundle: Bundle, term: int, wall: Wall, time: Exact) -> None:
        self.bundle, self.term, self.wall, self.time = bundle, term, wall, time


def orient(moving: list[Cluster]) -> Exact:
    """Turn the motion downhill, and return the slope of the cost along it."""
    slope: Exact = 0
    for cluster in moving:
        for node in cluster.members:
            slope += node.fx * cluster.vx + node.fy * cluster.vy
    if slope > 0:
        for cluster in moving:
            cluster.vx, cluster.vy = -cluster.vx, -cluster.vy
    return min(slope, -slope)


def advance(moving: list[Cluster], time: Exact) -> None:
    """Move every facility on by so much time."""
    for cluster in moving:
        dx, dy = time * cluster.vx, time * cluster.vy
        for node in cluster.members:
            x, y = node.x + dx, node.y + dy
            node.x = x if type(x) is int else compact(x)
            node.y = y if type(y) is int else compact(y)


def long_step(moving: list[Cluster], slope: Exact, disturbed: dict[Cluster, None]) -> Stop:
    """Carry terms across their walls while the slope stays negative, and say where that ends.

    A term that is on a ray already ends the step when it reaches the apex. The clusters at the
    ends of each link that changes sector are added to `disturbed`.
    """
    events = first_events(moving)
    serial = len(events)
    heapify(events)
    newest: dict[int, int] = {}  # by heap, the event that has replaced its earlier ones
    while True:
        time, rank, wall, rate, bundle = heappop(events)
        cluster, twin = bundle.tail.cluster, wall.twin
        beyond, ahead, steepening = twin.sector, twin.other, wall.jump * rate
        if isinstance(bundle, Link):
            if bundle.sectors[0] is not wall.sector:  # It left through the other wall.
                continue
            slope += bundle.weights[0] * steepening
            if slope >= 0 or bundle.tight:
                return Stop(bundle, 0, wall, time)
            bundle.assign(0, beyond)
            disturbed[cluster] = disturbed[bundle.head.cluster] = None
            if event := _link_event(bundle, ahead, rank):
                heappush(events, event)
            continue
        heap = bundle.heaps[wall]
        if newest.get(id(heap), rank) != rank:
            continue
        # This is Demands.assign for a run of terms, written out: most of the time is spent here.
        node, sector, sectors, weights = bundle.tail, wall.sector, bundle.sectors, bundle.weights
        join, unit, bits, mask = bundle.packing
        level = wall.nx * node.x + wall.ny * node.y
        while heap:
            term = heap[0] & mask
            if sectors[term] is not sector:
                heappop(heap)
                continue
            key = heap[0] >> bits
            time = level + key if rate == 1 else mpq(level + key, rate)
            if events and time > events[0][0]:
                heappush(events, (time, rank, wall, rate, bundle))
                break
            weight = weights[term]
            slope += weight * steepening
            if slope >= 0 or term in bundle.tight:
                return Stop(bundle, term, wall, time)
            heappop(heap)
            sectors[term] = beyond
            node.fx += weight * wall.gx
            node.fy += weight * wall.gy
            heappush(bundle.heaps[twin], join(-key * unit, term))
            key = -(ahead.nx * bundle.xs[term] + ahead.ny * bundle.ys[term])
            entry, ahead_heap = join(key * unit, term), bundle.heaps[ahead]
            heappush(ahead_heap, entry)
            if ahead_heap[0] is entry:
                speed = -(ahead.nx * cluster.vx + ahead.ny * cluster.vy)
                if speed > 0:
                    gap = ahead.nx * node.x + ahead.ny * node.y + key
                    newest[id(ahead_heap)] = serial = serial + 1
                    due = gap if speed == 1 else mpq(gap, speed)
                    heappush(events, (due, serial, ahead, speed, bundle))


def first_events(moving: list[Cluster]) -> list[_Event]:
    """For each wall that the motion approaches, when its nearest term reaches it."""
    events: list[_Event] = []
    seen: set[Cluster] = set()
    for cluster in moving:
        seen.add(cluster)
        vx, vy = -cluster.vx, -cluster.vy
        for node in cluster.members:
            demands, x, y = node.demands, node.x, node.y
            sectors, (_, _, bits, mask) = demands.sectors, demands.packing
            if not demands.heaps and sectors:
                demands.fill_heaps()
            for wall, heap in demands.heaps.items():
                if heap and (rate := wall.nx * vx + wall.ny * vy) > 0:
                    while heap and sectors[heap[0] & mask] is not wall.sector:
                        heappop(heap)
                    if heap:
                        gap = wall.nx * x + wall.ny * y + (heap[0] >> bits)
                        time = gap if rate == 1 else mpq(gap, rate)
                        events.append((time, len(events), wall, rate, demands))
            for link in node.links:
                tail, head = link.tail, link.head
                ours, theirs = tail.cluster, head.cluster
                if (theirs if ours is cluster else ours) in seen:
                    continue
                # This is _link_event for both walls, written out.
                dx, dy, sector = theirs.vx - ours.vx, theirs.vy - ours.vy, link.sectors[0]
                for wall in (sector.right, sector.left):
                    if (rate := wall.nx * dx + wall.ny * dy) > 0:
                        gap = wall.nx * (tail.x - head.x) + wall.ny * (tail.y - head.y)
                        time = gap if rate == 1 else mpq(gap, rate)
                        events.append((time, len(events), wall, rate, link))
    return events


def _link_event(link: Link, wall: Wall, serial: int) -> _Event | None:
    tail, head = link.tail, link.head
    ours, theirs = tail.cluster, head.cluster
    rate = wall.nx * (theirs.vx - ours.vx) + wall.ny * (theirs.vy - ours.vy)
    if rate <= 0:
        return None
    gap = wall.nx * (tail.x - head.x) + wall.ny * (tail.y - head.y)
    return gap if rate == 1 else mpq(gap, rate), serial, wall, rate, link
