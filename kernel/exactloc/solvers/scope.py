"""Refusing the problems that a question does not fit, each with the way out."""

from exactloc.errors import ScopeError
from exactloc.model.problem import Problem


def require_convex_polygons(problem: Problem, what: str, otherwise: str) -> None:
    """Refuse a curved norm or a forbidden polygon. `otherwise` is a way out that always works."""
    if problem.is_curved:
        raise ScopeError(
            f"{what} needs exact optima, which a curved norm does not have; "
            f"use polygon:R in place of l2 or lp:P, or {otherwise}"
        )
    if problem.forbidden or any(facility.forbidden for facility in problem.facilities):
        raise ScopeError(
            f"{what} needs a convex problem, and forbidden polygons are not convex constraints; "
            f"give each facility a region that keeps clear of them, or {otherwise}"
        )


def require_convex_sum(problem: Problem, what: str, otherwise: str) -> None:
    """Refuse those, and an ordered objective too."""
    require_convex_polygons(problem, what, otherwise)
    if problem.rankings:
        raise ScopeError(f"{what} needs the objective sum; leave out the objective, or {otherwise}")
