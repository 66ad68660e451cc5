"""Running a method, and reporting a fault in it."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from exactloc.collector import collector_paused
from exactloc.errors import ExactlocError, InputError, InternalError, ScopeError, quoted
from exactloc.model.document import problem_to_dict
from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem, require_digits
from exactloc.results.solution import Solution
from exactloc_check.certificate import Invalid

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

    >>> solve(Problem.single([(0, 0), (4, 1), (1, 5)], norm="l1")).locations
    (Vector(1, 1),)
    """
    if not isinstance(problem, Problem):
        maker = "problem_from_dict" if isinstance(problem, dict) else "read"
        raise InputError(f"expected a Problem, found {quoted(problem)}; see exactloc.{maker}")
    if method not in METHODS:
        raise InputError(f"unknown method {quoted(method)}; use one of {', '.join(METHODS)}")
    if stored and method == "auto":
        raise InputError("only the methods descent and hybrid use a stored arrangement")
    if progress is not None and not callable(progress):
        raise InputError(f"progress: expected a function, found {quoted(progress)}")
    require_digits(digits)
    if type(budget) is not int or budget < 1:
        raise InputError(f"budget: expected a whole number of at least 1, found {quoted(budget)}")
    if method != "auto" and not problem.is_plain:
        raise ScopeError(
            f"the method {method} covers only the sum under polygons without constraints; "
            "the default method, auto, solves this problem"
        )
    theirs: list[Exception] = []

    def report(status: str) -> None:
        try:
            if progress is not None:
                progress(status)
        except Exception as error:  # It passes through: raising is how a caller stops a run.
            theirs.append(error)
            raise

    try:
        with collector_paused():
            report("solving")
            if not problem.is_plain:
                from exactloc.results.general import general_solution

                return general_solution(problem, digits, budget, report)
            result, trace = _run(problem, method, stored, report)
            report("checking")
            # The value comes from the flow alone, so the checker's cost is a second opinion.
            value = result.flow.dual_value(problem) if result.value is None else result.value
            return Solution(problem, value, result, method, trace)
    except Exception as error:
        if theirs or isinstance(error, ExactlocError | MemoryError):
            raise
        if isinstance(error, Invalid):
            cause = f"the checker rejected the result of {method!r}: {error}"
        else:
            cause = f"the method {method!r} failed with {error!r}"
        raise fault(problem, cause) from error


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


def fault(problem: Problem, cause: str) -> InternalError:
    """The error for a fault of our own, with the problem saved for a report."""
    import tempfile

    try:
        with tempfile.NamedTemporaryFile(
            "w", prefix="exactloc-bug-", suffix=".problem.json", delete=False
        ) as stream:
            json.dump(problem_to_dict(problem), stream)
        saved = f"The problem is saved as {stream.name}; please attach it to a bug report."
    except OSError as error:
        saved = f"The problem could not be saved ({error.strerror}); please report the bug with it."
    return InternalError(f"{cause}. This is a fault in exactloc, not in the input. {saved}")
