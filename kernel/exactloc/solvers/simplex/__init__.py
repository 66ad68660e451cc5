"""The default engine: a simplex with long steps, for any link graph and any gauges.

docs/background/engine.md describes the method and proves that it ends.
"""

from exactloc.solvers.simplex.routes import solve_simplex

__all__ = ["solve_simplex"]
