"""All optimal solutions, from one optimal flow (Theorem 2.4(ii))."""

from exactloc.solvers.optimal_set.inequalities import Inequality, JointInequality
from exactloc.solvers.optimal_set.optima import OptimalSet

__all__ = ["Inequality", "JointInequality", "OptimalSet"]
