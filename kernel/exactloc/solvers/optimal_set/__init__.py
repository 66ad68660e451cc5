"""All optimal solutions, from one optimal flow (Theorem 2.4(ii))."""

from exactloc.solvers.optimal_set.conditions import Inequality
from exactloc.solvers.optimal_set.optima import OptimalSet

__all__ = ["Inequality", "OptimalSet"]
