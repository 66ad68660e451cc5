"""Algorithm 4.1: move q so that the two objects come closer, until they meet."""

from exactloc.geometry.vector import ORIGIN
from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem
from exactloc.solvers.paper.trace import Step
from exactloc.solvers.paper.walk import Walk


def solve_descent(problem: Problem, *, stored: bool = False) -> tuple[Candidate, tuple[Step, ...]]:
    """An optimum of a two-facility problem, and the update steps that led to it.

    It ends on every input. Dist falls strictly at each step (Lemma 4.11), and depends only on
    G₁, G₂ and K(p̃₁), of which there are finitely many.
    """
    walk = Walk(problem, "descent", stored=stored)
    state = walk.start(ORIGIN)  # GO(0) is the optimal set of a facility on its own.
    while not state.is_optimal:
        state = walk.update(state, state.gap)
    return walk.result(state)
