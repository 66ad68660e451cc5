"""From a convex solver's relaxations to a result."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TypeAlias, cast

from exactloc.errors import UndecidedError
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded, Leaf, Proof, Relaxation, Side

Relax: TypeAlias = Callable[[Problem, Sequence[Side], int, Callable[[str], None]], Relaxation]
"""A convex solver: `relax(problem, sides, digits, report)`. It ignores the obstacles."""


def solve_general(
    problem: Problem, digits: int, budget: int, report: Callable[[str], None]
) -> Bounded | Proof:
    """Bounds with their proof, or a proof alone if the problem is infeasible."""
    name = "curved" if problem.is_curved else "polyhedral"
    found = cast(Relax, import_module(f"exactloc.solvers.{name}").relax)(
        problem, (), digits, report
    )
    if found.forces is None:
        return Proof((), (Leaf(None, found.limits),), found.root_denominator)
    if not found.locations or problem.violations(found.locations):
        raise UndecidedError("no feasible placement was found, and no proof that there is none")
    proof = Proof((found.forces,), (Leaf(0, found.limits),), found.root_denominator)
    return Bounded(found.locations, found.lower, found.upper, proof)
