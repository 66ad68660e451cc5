"""Choosing a method, and running it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from exactloc.errors import InputError, ScopeError, quoted
from exactloc.model.evaluation import digits_of, is_whole
from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem
from exactloc.results.faults import guarded, require_problem
from exactloc.results.solution import Solution

if TYPE_CHECKING:
    from exactloc.solvers.paper.trace import Step

Method: TypeAlias = Literal["auto", "descent", "hybrid"]
"""The name of a method."""

METHODS: tuple[Method, ...] = get_args(Method)
DEFAULT_DIGITS = 12
DEFAULT_BUDGET = 2000


def solve(
    problem: Problem,
    method: Method = "auto",
    *,
    stored: bool = False,
    progress: Callable[[str], None] | None = None,
    digits: int = DEFAULT_DIGITS,
    budget: int = DEFAULT_BUDGET,
    prove_all: bool = False,
) -> Solution:
    """An optimum or bounds on it, returned only once the independent checker has accepted it.

    `method` is "auto" (the default engine, for any problem), "descent" (Algorithm 4.1) or
    "hybrid" (Algorithm 4.4). With `stored`, the last two build the whole arrangement first
    (Remarks 4.13 and 4.16). `progress` is called now and then with a short status, and may
    raise an exception to stop the run.

    Under polygons the optimum is exact. Under curved norms, upper − lower ≤ 10^−digits · upper.
    The search among forbidden polygons stops after `budget` convex problems, and may then leave a
    wider gap. Raises `InfeasibleError` if it is proved that no placement is feasible, and
    `UndecidedError` if that is neither proved nor refuted.

    With `prove_all`, the checker also verifies the regions of `optimal_set`, and the certificate
    proves them. That needs the objective sum under polygons, and no forbidden polygon.

    >>> solve(Problem.single([(0, 0), (4, 1), (1, 5)], norm="l1")).locations
    (Vector(1, 1),)
    """
    require_problem(problem)
    if method not in METHODS:
        raise InputError(f"unknown method {quoted(method)}; use one of {', '.join(METHODS)}")
    if stored and method == "auto":
        raise InputError("only the methods descent and hybrid use a stored arrangement")
    digits = digits_of(digits)
    if not is_whole(budget) or budget < 1:
        raise InputError(f"budget: expected a whole number of at least 1, found {quoted(budget)}")
    if method != "auto" and not problem.is_plain:
        raise ScopeError(
            f"the method {method} covers only the sum under polygons without constraints; "
            "the default method, auto, solves this problem"
        )
    if prove_all:
        from exactloc.results.proved_regions import require_provable, with_proved_regions

        require_provable(problem)
    with guarded(problem, method, progress) as report:
        report("solving")
        if problem.is_plain:
            result, trace = _run(problem, method, stored, report)
            report("checking")
            # The value comes from the flow alone, so the checker's cost is a second opinion.
            value = result.flow.dual_value(problem) if result.value is None else result.value
            solution = Solution(problem, value, result, method, trace)
        else:
            from exactloc.results.general import general_solution

            solution = general_solution(problem, digits, int(budget), report)
        return with_proved_regions(solution, report) if prove_all else solution


def _run(
    problem: Problem, method: str, stored: bool, report: Callable[[str], None]
) -> "tuple[Candidate, tuple[Step, ...]]":
    # Each method is imported when chosen, to keep the command's start quick.
    if method == "descent":
        from exactloc.solvers.paper.descent import solve_descent

        return solve_descent(problem, stored=stored)
    if method == "hybrid":
        from exactloc.solvers.paper.hybrid import solve_hybrid

        return solve_hybrid(problem, stored=stored)
    from exactloc.solvers.simplex import solve_simplex

    return solve_simplex(problem, report), ()
