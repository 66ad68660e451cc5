"""Our own certified result, which an answer is judged against."""

from collections.abc import Iterator
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.errors import UndecidedError
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.methods import solve
from exactloc.results.solution import Solution
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.kinds import REDRAWN, kinds_of
from exactloc_fuzz.generate.problems import random_example
from exactloc_fuzz.generate.scope import Scope
from exactloc_fuzz.generate.sizes import magnitude

Reference: TypeAlias = Solution | InfeasibleError

FIRST_DIGITS = 12

_MOST_SHOWN = 25
_HALF = mpq(1, 2)


def reference_for(problem: Problem) -> Reference:
    """Raises `UndecidedError` if it is not known whether the problem is feasible."""
    try:
        return solve(problem)
    except InfeasibleError as proof:
        return proof.with_traceback(None)


def refinements(solution: Solution, most: int) -> Iterator[tuple[Solution, int]]:
    """The solution and then ever closer bounds, each with its digits, up to `most` of them."""
    digits = FIRST_DIGITS
    yield solution, digits
    while solution.problem.is_curved and digits < most:
        digits = min(3 * digits, most)
        yield solve(solution.problem, digits=digits), digits


def short_locations(solution: Solution) -> tuple[Vector, ...]:
    """Locations for a report. Under a curved norm, short decimals that cost about as little."""
    problem = solution.problem
    most = solution.upper_bound * (1 + mpq(1, 10**FIRST_DIGITS))
    for digits in range(1, _MOST_SHOWN + 1) if problem.is_curved else ():
        step = (magnitude(solution.locations) or mpq(1)) / 10**digits
        unit = mpq(10) ** (step.numerator.num_digits() - step.denominator.num_digits())
        at = tuple(Vector(*((c / unit + _HALF) // 1 * unit for c in p)) for p in solution.locations)
        if problem.cost_bounds(at)[1] <= most and not problem.violations(at):
            return at
    return solution.locations


def solved_example(seed: int, index: int, scope: Scope) -> tuple[Reference, tuple[str, ...]]:
    """Our result for one example of a campaign, and the kinds that it shows."""
    dice = Dice.seeded(seed, index)
    redrawn: tuple[str, ...] = ()
    while True:
        problem, known = random_example(dice, scope)
        try:
            reference = reference_for(problem)
        except UndecidedError:
            redrawn = (REDRAWN,)
        else:
            return reference, kinds_of(reference, (*known, *redrawn))
