"""Where the simplex starts. A poor start costs time, and never the result."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, total
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands, Facility

# Each was tuned by counting pivots and crossed walls on the benchmark's problems.
_WORTH_SAMPLING = 400  # demands in one facility
_SHRINKAGE = 12  # demands that one sampled demand stands for
_STIFFNESS = 3  # of a link as a spring, per unit of weight
_SWEEPS = 4  # rounds of relaxing the springs
_RELUCTANCE = 8  # to merge facilities for being close


def sample(problem: Problem) -> Problem | None:
    """A much smaller problem with much the same optimum, or None if this one is small already."""
    sizes = [len(facility.demands) for facility in problem.facilities]
    if 2 * sum(size for size in sizes if size > _WORTH_SAMPLING) <= sum(sizes):
        return None
    facilities = [
        Facility(_thinned(facility.demands)) if size > _WORTH_SAMPLING else facility
        for facility, size in zip(problem.facilities, sizes, strict=True)
    ]
    return Problem(facilities, problem.links, norm=problem.norm, norms=problem.norms)


def _thinned(demands: Demands) -> Demands:
    """One demand from each of many slices of equal weight, so that heavy ones are not missed."""
    heaviest = max(demands.weights)
    if not heaviest:
        return demands[:0]
    unit: Exact = 1
    weights: Sequence[Exact] = demands.weights
    if set(map(type, weights)) != {int}:
        unit = mpq(heaviest, 2**20)
        weights = [int(weight // unit) for weight in weights]
    running = list(accumulate(weights))
    count = len(demands) // _SHRINKAGE
    # The place within each slice follows the golden ratio, which no lattice keeps step with.
    marks = (running[-1] * (k * 65536 + k * 40503 % 65536) // (count * 65536) for k in range(count))
    picks = [bisect_right(running, int(mark)) for mark in marks]
    return Demands(
        tuple(demands.xs[m] for m in picks),
        tuple(demands.ys[m] for m in picks),
        (unit * max(1, int((2 * running[-1] + count) // (2 * count))),) * count,
        tuple(demands.norms[m] for m in picks),
    )


class Crowd(NamedTuple):
    """Roughly where a facility's demands are: the medians, and the interquartile ranges' sum."""

    centre: tuple[Exact, Exact]
    spread: Exact

    @staticmethod
    def of(xs: Sequence[Exact], ys: Sequence[Exact]) -> "Crowd | None":
        """Judged from a bounded number of the points. None if there are none."""
        if not xs:
            return None
        stride = 1 + len(xs) // _WORTH_SAMPLING
        xs, ys = sorted(xs[::stride]), sorted(ys[::stride])
        middle, low, high = len(xs) // 2, len(xs) // 4, 3 * len(xs) // 4
        return Crowd((xs[middle], ys[middle]), xs[high] - xs[low] + ys[high] - ys[low])

    def yields(self, other: "Crowd", weight: Exact, pull: Exact) -> bool:
        """Whether the pull would easily draw a facility of that weight to the other centre."""
        (x, y), (u, v) = self.centre, other.centre
        distance = max(x - u, u - x) + max(y - v, v - y)
        return _RELUCTANCE * weight * distance < pull * min(self.spread, other.spread)


class Forest:
    """Links so heavy that their ends likely coincide. Each tree of them starts at one point.

    `joints` has the links' indices, and `trees` has for each facility the one that leads its tree.
    """

    def __init__(
        self,
        crowds: Sequence[Crowd | None],
        demand_weights: Sequence[Sequence[Exact]],
        links: Sequence[tuple[int, int, Exact]],
    ) -> None:
        self._crowds = crowds
        held = self._held = [total(weights) for weights in demand_weights]
        pulls = list(held)
        for i, j, weight in links:
            pulls[i] += weight
            pulls[j] += weight
        leaders = list(range(len(held)))

        def leader(i: int) -> int:
            while leaders[i] != i:
                leaders[i] = i = leaders[leaders[i]]
            return i

        self.joints = set()
        for k in sorted(range(len(links)), key=lambda k: links[k][2], reverse=True):
            i, j, weight = links[k]
            a, b = leader(i), leader(j)
            if a == b or not weight:
                continue
            lighter, ours, theirs = min(held[a], held[b]), crowds[a], crowds[b]
            if (
                not lighter
                or weight >= held[a] + held[b]
                or 2 * weight >= min(pulls[a], pulls[b])
                or (ours and theirs and ours.yields(theirs, lighter, weight))
            ):
                self.joints.add(k)
                leaders[b] = a
                held[a] += held[b]
                pulls[a] += pulls[b] - 2 * weight
        self.trees = [leader(i) for i in range(len(held))]
        self._springs: dict[int, list[tuple[int, Exact]]] = {tree: [] for tree in self.trees}
        for i, j, weight in links:
            if (a := self.trees[i]) != (b := self.trees[j]):
                self._springs[a].append((b, _STIFFNESS * weight))
                self._springs[b].append((a, _STIFFNESS * weight))

    def centres(self, axis: int, *, whole: bool) -> list[Exact]:
        """One coordinate for each facility: the median of the centres in its tree.

        Whole coordinates are then drawn towards their neighbours, as if links were springs.
        """
        pooled: dict[int, list[Exact]] = {tree: [] for tree in self._springs}
        for crowd, tree in zip(self._crowds, self.trees, strict=True):
            if crowd is not None:
                pooled[tree].append(crowd.centre[axis])
        median = {tree: sorted(pool)[len(pool) // 2] for tree, pool in pooled.items()}
        place = dict(median)
        for _ in range(_SWEEPS if whole else 0):
            for tree, springs in self._springs.items():
                mass = self._held[tree]
                moment = mass * median[tree]
                for other, stiffness in springs:
                    mass += stiffness
                    moment += stiffness * place[other]
                place[tree] = int(moment // mass)
        return [place[tree] for tree in self.trees]
