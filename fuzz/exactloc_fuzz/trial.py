"""Putting one problem to a solver."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Number
from exactloc.model.problem import Problem
from exactloc.solving.methods import solve
from exactloc_fuzz.arguments import duration, tolerance_of
from exactloc_fuzz.protocol import problem_text
from exactloc_fuzz.targets import DEFAULT_TIMEOUT, Solver, asking, solver_of
from exactloc_fuzz.tolerance import DEFAULT_TOLERANCE
from exactloc_fuzz.verdicts import Judgement, Verdict, judge

Examine: TypeAlias = Callable[[Problem], Judgement]


class Trial(NamedTuple):
    """A solver, and the terms on which it is judged."""

    solver: Solver
    tolerance: mpq
    timeout: float
    fractions: bool

    @staticmethod
    def of(solver: Solver, tolerance: Number, timeout: float, fractions: bool) -> "Trial":
        limit = duration(timeout, "timeout")
        return Trial(solver_of(solver), tolerance_of(tolerance), limit, bool(fractions))

    @contextmanager
    def session(self) -> Iterator[Examine]:
        """Yields the function that has a problem solved and judged."""
        with asking(self.solver, self.timeout) as ask:

            def examine_one(problem: Problem) -> Judgement:
                text = problem_text(problem, fractions=self.fractions)
                reply = ask(text)
                if reply.failure is Verdict.TIMEOUT:  # A busy machine can stall any solver once.
                    reply = ask(text)
                return judge(solve(problem), reply, self.tolerance)

            yield examine_one


def examine(
    solver: Solver,
    problem: Problem,
    *,
    tolerance: Number = DEFAULT_TOLERANCE,
    timeout: float = DEFAULT_TIMEOUT,
    fractions: bool = False,
) -> Judgement:
    """Put one problem to a solver, and judge its answer. `fractions` sends numbers as "p/q".

    >>> problem = Problem.single([(0, 0), (4, 1), (1, 5)], norm="l1")
    >>> judgement = examine(lambda problem: {"locations": [[0, 0]]}, problem)
    >>> print(judgement.verdict, judgement.gap, *judgement.solution.locations)
    not-optimal 2 (1, 1)
    """
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, found {quoted(problem)}; see exactloc.read")
    with Trial.of(solver, tolerance, timeout, fractions).session() as examine_one:
        return examine_one(problem)
