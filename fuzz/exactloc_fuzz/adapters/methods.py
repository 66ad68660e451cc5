"""exactloc's own methods as targets, such as `--python exactloc_fuzz.adapters.methods:hybrid`."""

from contextlib import suppress

from exactloc.errors import InternalError, ScopeError
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.vector import Vector
from exactloc.model.document import problem_from_dict
from exactloc.model.problem import Problem
from exactloc.results.methods import METHODS, solve
from exactloc.results.solution import Solution
from exactloc_fuzz.generate.editable import Draft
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
    solutions = [solve(problem)]
    for method in METHODS[1:]:
        with suppress(ScopeError):
            solutions.append(solve(problem, method))
    optima = {solution.method: solution.objective for solution in solutions}
    if len(set(optima.values())) != 1:
        raise InternalError(f"the methods disagree: {optima}")
    return {**answer_of(solutions[-1]), "label": "+".join(optima)}


def cross_checked(document: object) -> dict[str, object]:
    """The default engine on the problem turned by a half turn, with its demands in reverse.

    The campaign compares that with a direct solve. The model, which shares no code with the
    checker, also confirms that the answer is feasible and that its bounds are true and close.
    """
    problem = problem_from_dict(document)
    solution = solve(_turned(problem))
    lower, upper = solution.lower_bound, solution.upper_bound
    at = [-point for point in solution.locations]
    low, high = problem.cost_bounds(at)
    if broken := problem.violations(at):
        raise InternalError(f"the locations break {broken[0]}")
    if high < lower or upper < low:
        raise InternalError(f"the locations cost {low}, outside the bounds {lower} and {upper}")
    if (upper - lower) * 10**12 > (upper if problem.is_curved else 0):
        raise InternalError(f"the gap between {lower} and {upper} is open")
    return {"locations": at, "objective": upper, "label": "exact" if lower == upper else "bounded"}


def _turned(problem: Problem) -> Problem:
    def ball(gauge: Gauge) -> Gauge:
        return gauge if gauge.is_symmetric else Gauge([-b for b in gauge.vertices])

    draft = Draft.of(problem).with_points(Vector.__neg__)
    turned = draft._replace(
        groups=[group[::-1] for group in draft.groups],
        norm=ball(draft.norm),
        norms={name: ball(gauge) for name, gauge in draft.norms.items()},
    ).build()
    assert turned is not None
    return turned
