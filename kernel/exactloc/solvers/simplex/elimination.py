"""Sparse Gaussian elimination in rationals, for the cycles that substitution cannot solve."""

from collections.abc import Hashable
from heapq import heapify, heappop, heappush
from typing import TypeVar

from exactloc.geometry.rationals import Exact, compact
from exactloc.solvers.simplex.scaling import quotient

_Unknown = TypeVar("_Unknown", bound=Hashable)


def eliminate(equations: list[dict[_Unknown, Exact]], sides: list[Exact]) -> dict[_Unknown, Exact]:
    """The solution of a regular system, which is used up. The shortest equation goes first."""
    users: dict[_Unknown, set[int]] = {}
    for k, equation in enumerate(equations):
        equations[k] = {unknown: factor for unknown, factor in equation.items() if factor}
        for unknown in equations[k]:
            users.setdefault(unknown, set()).add(k)
    queue = [(len(equation), k) for k, equation in enumerate(equations)]
    heapify(queue)
    pivots: dict[int, _Unknown] = {}
    while queue:
        length, k = heappop(queue)
        equation = equations[k]
        if k in pivots or length != len(equation):
            continue
        for unknown in equation:
            users[unknown].remove(k)
        pivot = pivots[k] = min(equation, key=lambda unknown: len(users[unknown]))
        for other in list(users[pivot]):
            target = equations[other]
            ratio = quotient(target[pivot], equation[pivot])
            sides[other] -= ratio * sides[k]
            for unknown, factor in equation.items():
                if value := target.get(unknown, 0) - ratio * factor:
                    target[unknown] = value
                    users[unknown].add(other)
                else:
                    del target[unknown]
                    users[unknown].remove(other)
            heappush(queue, (len(target), other))
    values: dict[_Unknown, Exact] = {}
    for k, pivot in reversed(pivots.items()):
        factor = equations[k].pop(pivot)
        rest = sum(factor * values[unknown] for unknown, factor in equations[k].items())
        values[pivot] = compact(quotient(sides[k] - rest, factor))
    return values
