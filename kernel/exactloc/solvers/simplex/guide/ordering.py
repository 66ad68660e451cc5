"""The order in which facilities are eliminated from a linear system on the link graph.

Each eliminated facility ties its neighbours to one another, so those with fewest go first.
"""

from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from typing import NamedTuple

# Each was tuned by timing the factorisation on the benchmark's graphs.
_MOST_NEIGHBOURS = 20  # of a facility that is eliminated in a round
_MOST_IF_ALONE = 48  # The same, if it would otherwise need a front to itself.
_WIDENING = 10  # facilities that one more pivot may bring into a front
_SMALLEST_ROUND = 4  # facilities
_LARGEST_FRONT = 20  # facilities eliminated in one dense matrix


class Front(NamedTuple):
    """Facilities that are eliminated together, and the others that they are tied to by then."""

    pivots: list[int]
    border: list[int]


class Ordering(NamedTuple):
    """First rounds, in each of which no two facilities are neighbours. Then dense fronts."""

    rounds: list[dict[int, set[int]]]
    fronts: list[Front]

    def products(self) -> int:
        """About how many multiplications the fronts take in one factorisation."""
        return sum(8 * len(few) * (len(few) + len(border)) ** 2 for few, border in self.fronts)


def order(count: int, links: Iterable[tuple[int, int]], widest: int) -> Ordering | None:
    """An ordering of so many facilities, or None if a border would be wider than `widest`."""
    graph: dict[int, set[int]] = {i: set() for i in range(count)}
    for i, j in links:
        graph[i].add(j)
        graph[j].add(i)
    rounds = []
    while len(chosen := _independent(graph)) >= _SMALLEST_ROUND:
        rounds.append({i: graph.pop(i) for i in chosen})
        for i, border in rounds[-1].items():
            for j in border:
                graph[j] |= border
                graph[j] -= {i, j}
    fronts = _fronts(graph, widest)
    return None if fronts is None else Ordering(rounds, fronts)


def _independent(graph: dict[int, set[int]]) -> list[int]:
    """Facilities with few neighbours, of which no two are neighbours."""
    degrees = sorted((len(near), i) for i, near in graph.items() if len(near) <= _MOST_IF_ALONE)
    chosen: list[int] = []
    blocked: set[int] = set()
    for degree, i in degrees:
        if len(chosen) >= _SMALLEST_ROUND and degree > 2 * degrees[0][0] + 2:
            break
        if i not in blocked and (degree <= _MOST_NEIGHBOURS or _is_alone(graph, i)):
            chosen.append(i)
            blocked |= graph[i]
    return chosen


def _is_alone(graph: dict[int, set[int]], i: int) -> bool:
    return all(len(graph[j] - graph[i]) > _WIDENING for j in graph[i])


def _fronts(graph: dict[int, set[int]], widest: int) -> list[Front] | None:
    queue = [(len(near), i) for i, near in graph.items()]
    heapify(queue)
    fronts = []
    while queue:
        degree, first = heappop(queue)
        if first not in graph or len(graph[first]) != degree:
            continue
        if degree > widest:
            return None
        pivots, border = _grown(graph, first)
        for i in pivots:
            del graph[i]
        for j in border:
            graph[j] |= border
            graph[j].difference_update(pivots, (j,))
            heappush(queue, (len(graph[j]), j))
        fronts.append(Front(pivots, sorted(border)))
    return fronts


def _grown(graph: dict[int, set[int]], first: int) -> tuple[list[int], set[int]]:
    """A front that takes in the neighbours that widen it little, since each front has a cost."""
    pivots, front = [first], graph[first] | {first}
    if 2 * len(front) >= len(graph):  # What is left is as good as dense.
        pivots = sorted(graph, key=lambda i: len(graph[i]))[:_LARGEST_FRONT]
        return pivots, set(pivots).union(*map(graph.__getitem__, pivots)).difference(pivots)
    for _, i in sorted((len(graph[i]), i) for i in graph[first]):
        if len(pivots) == _LARGEST_FRONT:
            break
        if len(more := graph[i] - front) <= _WIDENING + len(front) // 16:
            pivots.append(i)
            front |= more
    return pivots, front.difference(pivots)
