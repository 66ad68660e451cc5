"""Whether the optimum is unique, where that is cheap to know."""

from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded
from exactloc.solvers.optimal_set.conditions import Conditions
from exactloc.solvers.optimal_set.network import Network

_FEW_FACILITIES, _FEW_TIES, _FEW_CORNERS = 12, 16, 64


def quick_uniqueness(problem: Problem, result: Candidate | Bounded) -> bool | None:
    """True or False within a few milliseconds, or a small share of the solver's time, or None."""
    if problem.is_curved or problem.rankings:
        return None
    if problem.forbidden or any(facility.forbidden for facility in problem.facilities):
        return None
    if isinstance(result, Bounded) and result.lower != result.upper:
        return None
    conditions, loose = Conditions(problem, result), 0
    for i in range(len(problem.facilities)):
        loose += not conditions.is_pinned(i)
        if loose > _FEW_FACILITIES:
            return None
    if not loose:
        return True
    shapes = [g.vertices for g in problem.gauges.values() if g.exponent is None]
    shapes += [f.region.vertices for f in problem.facilities if f.region is not None]
    if (
        len(problem.links) + len(problem.reaches) > _FEW_TIES
        or max(map(len, shapes)) > _FEW_CORNERS
    ):
        return None
    return all(len(region) == 1 for region in Network(conditions, {}).regions)
