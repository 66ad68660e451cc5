"""The exact optimum of a convex problem under polygons, with any objective and constraints.

docs/background/polyhedral-solver.md has the method, and why it ends.
"""

from exactloc.solvers.polyhedral.program import Program, relax

__all__ = ["Program", "relax"]
