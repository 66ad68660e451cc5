"""The general problem: a convex solver, and a search among the forbidden polygons."""

from exactloc.solvers.branching.search import solve_general

__all__ = ["solve_general"]
