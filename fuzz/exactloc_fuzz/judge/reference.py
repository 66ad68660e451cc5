"""Our own certified result, which an answer is judged against."""

from collections.abc import Iterator
from typing import TypeAlias

from exactloc.errors import UndecidedError
from exactloc.model.problem import Problem
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.methods import solve
from exactloc.results.solution import Solution
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.kinds import REDRAWN, kinds_of
from exactloc_fuzz.generate.problems import random_example
from exactloc_fuzz.generate.scope import Scope

Reference: TypeAlias = Solution | InfeasibleError

FIRST_DIGITS = 12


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
