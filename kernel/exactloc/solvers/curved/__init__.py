"""Convex problems under `l2` and `lp:P`: a guide finds the optimum, and rationals bound it."""

from exactloc.solvers.curved.relaxation import Program

__all__ = ["Program"]
