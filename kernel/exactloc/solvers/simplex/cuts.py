"""Facilities on a line, by minimum cuts: Σ w·|x_i − d| + Σ v·|x_i − x_j|, exactly.

Which facilities lie above a threshold is a minimum cut, where each is pulled up by its demands
above and down by those below. The links across the cut are then taut, and each side is a problem
of its own with half the thresholds. The flow that proves each cut is kept for the next.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, chain

from exactloc.geometry.rationals import Exact


class Line:
    """`places` are optimal. `tensions` and `forces` prove it: each is w·p, with |p| ≤ 1."""

    def __init__(
        self,
        points: Sequence[Sequence[Exact]],
        weights: Sequence[Sequence[Exact]],
        links: Sequence[tuple[int, int, Exact]],
        report: Callable[[], None],
    ) -> None:
        self._points, self._weights, self._links = points, weights, links
        count = len(points)
        self._sorted: dict[int, tuple[list[Exact], list[Exact]]] = {}
        for i, column in enumerate(points):
            if column:
                pairs = sorted(zip(column, weights[i], strict=True))
                below = accumulate([-2 * w for _, w in pairs], initial=sum(weights[i]))
                self._sorted[i] = [d for d, _ in pairs], list(below)
        # Link k is the arcs 2k and 2k + 1. An arc's room is how much more it can pull its end up.
        self._room = [weight for _, _, weight in links for _ in "ij"]
        self._arcs: list[list[tuple[int, int]]] = [[] for _ in range(count)]
        for k, (i, j, _) in enumerate(links):
            self._arcs[i].append((j, 2 * k))
            self._arcs[j].append((i, 2 * k + 1))
        self._pulls: list[Exact] = [0] * count  # upwards, by the facility's own demands
        self._excess: list[Exact] = [0] * count  # that pull, less what the links take off
        self.places: list[Exact] = [0] * count
        self._divide(sorted(set(chain.from_iterable(points))), report)

    def _divide(self, values: list[Exact], report: Callable[[], None]) -> None:
        groups = [(list(range(len(self.places))), 0, len(values) - 1)]
        while groups:
            group, low, high = groups.pop()
            if len(group) > 256 or len(group) == len(self.places):
                report()
            if low == high:
                self._settle(group, values[low])
                continue
            middle = (low + high) // 2
            self._pull(group, values[middle], bisect_right)
            lower = self._push(group, 0)
            upper = [i for i in group if i not in lower]
            if upper and lower:
                self._cut(min(upper, list(lower), key=len))
            if upper:
                groups.append((upper, middle + 1, high))
            if lower:
                groups.append((list(lower), low, middle))

    def _pull(
        self, group: list[int], value: Exact, passed: Callable[[list[Exact], Exact], int]
    ) -> None:
        """Let the demands pull as they do just above the value, or just below."""
        for i in group:
            if i in self._sorted:
                points, pulls = self._sorted[i]
                pull = pulls[passed(points, value)]
                self._excess[i] += pull - self._pulls[i]
                self._pulls[i] = pull

    def _push(self, group: list[int], back: int) -> dict[int, int]:
        """Hand excess on until none can reach a shortfall. Returns those that could reach one.

        Each round measures the distances to a shortfall and pushes downhill from the furthest.
        Distances never fall, and that of an excess that got stuck grows, so this ends. With
        `back` = 1 every arc is turned round.
        """
        arcs, room, excess, forth = self._arcs, self._room, self._excess, 1 - back
        while True:
            queue = [i for i in group if excess[i] < 0]
            distances = dict.fromkeys(queue, 0)
            for i in queue:
                distance = distances[i] + 1
                for j, arc in arcs[i]:
                    if j not in distances and room[arc ^ forth]:
                        distances[j] = distance
                        queue.append(j)
            is_done = True
            for i in reversed(queue):
                if (left := excess[i]) > 0 and (nearer := distances[i] - 1) >= 0:
                    is_done = False
                    for j, arc in arcs[i]:
                        if (amount := room[arc ^ back]) and distances.get(j) == nearer:
                            amount = left if left < amount else amount
                            room[arc ^ back] -= amount
                            room[arc ^ forth] += amount
                            excess[j] += amount
                            if not (left := left - amount):
                                break
                    excess[i] = left
            if is_done:
                return distances

    def _cut(self, side: list[int]) -> None:
        """Take out the arcs between these facilities and the others, and leave their flow."""
        arcs, inside = self._arcs, set(side)
        beyond = {j for i in side for j, _ in arcs[i]} - inside
        for i in side:
            arcs[i] = [arc for arc in arcs[i] if arc[0] in inside]
        for j in beyond:
            arcs[j] = [arc for arc in arcs[j] if arc[0] not in inside]

    def _settle(self, group: list[int], value: Exact) -> None:
        """Leave no facility pulled up from just above the value, nor down from just below it."""
        self._pull(group, value, bisect_right)
        self._push(group, 0)
        self._pull(group, value, bisect_left)
        for i in group:
            self.places[i], self._excess[i] = value, -self._excess[i]
        self._push(group, 1)

    def tensions(self) -> list[Exact]:
        """The w·p of each link."""
        return [weight - self._room[2 * k] for k, (_, _, weight) in enumerate(self._links)]

    def forces(self, i: int) -> list[Exact]:
        """The w·p of each demand of a facility. Those at its place take up what is left over."""
        place, spare = self.places[i], -self._excess[i]
        forces = []
        for point, weight in zip(self._points[i], self._weights[i], strict=True):
            if point == place:
                taken = min(spare, 2 * weight)
                spare -= taken
                forces.append(taken - weight)
            else:
                forces.append(weight if point < place else -weight)
        return forces
