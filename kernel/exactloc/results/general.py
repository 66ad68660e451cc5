"""Solving a problem that needs the general rule, and having the result checked."""

from collections.abc import Callable

from exactloc.model.problem import Problem
from exactloc.model.proof import Proof
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.solution import Solution
from exactloc.solvers.branching import solve_general


def general_solution(
    problem: Problem, digits: int, budget: int, report: Callable[[str], None]
) -> Solution:
    """The checked bounds. Raises `InfeasibleError`, with its checked proof, if there are none."""
    result = solve_general(problem, digits, budget, report)
    report("checking")
    if isinstance(result, Proof):
        raise InfeasibleError(problem, result)
    return Solution(problem, result.upper, result, "auto", _digits=digits)
