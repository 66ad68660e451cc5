"""Sparse Gaussian elimination in rationals, for the cycles that substitution cannot solve."""

from collections.abc import Hashable, Mapping
from heapq import heapify, heappop, heappush
from typing import Generic, TypeVar

from exactloc.geometry.rationals import Exact, compact
from exactloc.solvers.scaling import quotient

_Unknown = TypeVar("_Unknown", bound=Hashable)


class Elimination(Generic[_Unknown]):
    """The factors of a system, whose equations are used up. The shortest equation goes first.

    `pivots` has the unknown that each equation settles. Those that follow from others have none.
    """

    def __init__(self, equations: list[dict[_Unknown, Exact]]) -> None:
        """No equation may have a factor of zero."""
        self._equations = equations
        self._steps: list[tuple[int, int, Exact]] = []  # from an equation, subtract another × ratio
        self.pivots: dict[int, _Unknown] = {}
        users: dict[_Unknown, dict[int, None]] = {}
        for k, equation in enumerate(equations):
            for unknown in equation:
                if unknown in users:
                    users[unknown][k] = None
                else:
                    users[unknown] = {k: None}
        queue = [(len(equation), k) for k, equation in enumerate(equations)]
        heapify(queue)
        while queue:
            length, k = heappop(queue)
            equation = equations[k]
            if k in self.pivots or length != len(equation) or not length:
                continue
            fewest = len(equations)
            for unknown in equation:
                del users[unknown][k]
                if len(users[unknown]) < fewest:
                    pivot, fewest = unknown, len(users[unknown])
            self.pivots[k] = pivot
            for other in list(users[pivot]):
                target = equations[other]
                ratio = quotient(target[pivot], equation[pivot])
                self._steps.append((other, k, ratio))
                for unknown, factor in equation.items():
                    if value := target.get(unknown, 0) - ratio * factor:
                        target[unknown] = value
                        users[unknown][other] = None
                    else:
                        del target[unknown], users[unknown][other]
                heappush(queue, (len(target), other))

    def solve(self, sides: list[Exact], free: Mapping[_Unknown, Exact]) -> dict[_Unknown, Exact]:
        """The solution for these sides, which are used up, given the unknowns that none settles."""
        for other, k, ratio in self._steps:
            sides[other] -= ratio * sides[k]
        values = dict(free)
        for k, pivot in reversed(self.pivots.items()):
            equation, rest = self._equations[k], sides[k]
            for unknown, factor in equation.items():
                if unknown != pivot:
                    rest -= factor * values[unknown]
            value = quotient(rest, equation[pivot])
            values[pivot] = value if type(value) is int else compact(value)
        return values

    def combine(self, wanted: dict[_Unknown, Exact]) -> list[Exact]:
        """The multiples of the equations that sum to `wanted` in each unknown that they settle.

        This solves the transposed system. `wanted` is used up.
        """
        multiples: list[Exact] = [0] * len(self._equations)
        for k, pivot in self.pivots.items():
            if wanted[pivot]:
                equation = self._equations[k]
                multiple = multiples[k] = quotient(wanted[pivot], equation[pivot])
                for unknown, factor in equation.items():
                    wanted[unknown] -= multiple * factor
        for other, k, ratio in reversed(self._steps):
            multiples[k] -= ratio * multiples[other]
        return multiples


def eliminate(equations: list[dict[_Unknown, Exact]], sides: list[Exact]) -> dict[_Unknown, Exact]:
    """The solution of a regular system."""
    sparse = [{unknown: factor for unknown, factor in e.items() if factor} for e in equations]
    return Elimination(sparse).solve(sides, {})
