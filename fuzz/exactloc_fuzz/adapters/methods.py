"""exactloc's own methods as targets, such as `--python exactloc_fuzz.adapters.methods:hybrid`."""

from contextlib import suppress

from exactloc.errors import InternalError, ScopeError
from exactloc.model.document import problem_from_dict
from exactloc.results.methods import METHODS, solve
from exactloc.results.solution import Solution
from exactloc_fuzz.run.protocol import answer_of


def auto(document: object) -> Solution:
    """The default engine."""
    return solve(problem_from_dict(document), "auto")


def descent(document: object) -> Solution:
    """Algorithm 4.1. Its ScopeError makes the verdict "unsupported"."""
    return solve(problem_from_dict(document), "descent")


def hybrid(document: object) -> Solution:
    """Algorithm 4.4. Its ScopeError makes the verdict "unsupported"."""
    return solve(problem_from_dict(document), "hybrid")


def every(document: object) -> dict[str, object]:
    """Run each method that covers the problem, and answer with the last. The label names them."""
    problem = problem_from_dict(document)
    solutions = []
    for method in METHODS:
        with suppress(ScopeError):
            solutions.append(solve(problem, method))
    optima = {solution.method: solution.objective for solution in solutions}
    if len(set(optima.values())) != 1:
        raise InternalError(f"the methods disagree: {optima}")
    return {**answer_of(solutions[-1]), "label": "+".join(optima)}
