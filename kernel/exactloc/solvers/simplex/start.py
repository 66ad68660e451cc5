"""Where the simplex starts. A poor start costs time, and never the result."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, total
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands, Facility

_WORTH_SAMPLING = 400
_SHRINKAGE = 12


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


def first_joints(
    problem: Problem, demand_weights: Sequence[Sequence[Exact]], link_weights: Sequence[Exact]
) -> tuple[set[int], list[int]]:
    """A forest of links so heavy that their ends likely coincide, and each facility's tree."""
    held = [total(weights) for weights in demand_weights]
    pulls = list(held)
    for (i, j, _, _), weight in zip(problem.links, link_weights, strict=True):
        pulls[i] += weight
        pulls[j] += weight
    leaders = list(range(len(held)))

    def leader(i: int) -> int:
        while leaders[i] != i:
            leaders[i] = i = leaders[leaders[i]]
        return i

    joints = set()
    for k in sorted(range(len(link_weights)), key=link_weights.__getitem__, reverse=True):
        a, b, weight = leader(problem.links[k].i), leader(problem.links[k].j), link_weights[k]
        if a == b or not weight:
            continue
        dominant = 2 * weight >= min(pulls[a], pulls[b])
        if dominant or weight >= held[a] + held[b] or not (held[a] and held[b]):
            joints.add(k)
            leaders[b] = a
            held[a] += held[b]
            pulls[a] += pulls[b] - 2 * weight
    return joints, [leader(i) for i in range(len(held))]


def medians(columns: Sequence[Sequence[Exact]], trees: Sequence[int]) -> list[Exact]:
    """For each facility, the median of one coordinate over the demands of its tree."""
    pooled: dict[int, list[Exact]] = {}
    for column, tree in zip(columns, trees, strict=True):
        pooled.setdefault(tree, []).extend(column)
    middle = {tree: sorted(pool)[len(pool) // 2] if pool else 0 for tree, pool in pooled.items()}
    return [middle[tree] for tree in trees]
