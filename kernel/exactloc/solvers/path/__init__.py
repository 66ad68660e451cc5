"""The optimum for every link factor, by a parametric simplex method.

docs/how-to/follow-the-link-cost.md describes the method.
"""

from exactloc.solvers.path.sweep import sweep_path

__all__ = ["sweep_path"]
