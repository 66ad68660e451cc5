"""Putting one problem to a solver."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Number
from exactloc.model.document import problem_from_dict
from exactloc.model.problem import Problem
from exactloc.results.methods import solve
from exactloc_fuzz.arguments import duration, tolerance_of
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.judge.judgement import Judgement, judge
from exactloc_fuzz.judge.tolerance import DEFAULT_TOLERANCE
from exactloc_fuzz.run.protocol import USE_FRACTIONS, fits_double, problem_text
from exactloc_fuzz.run.reply import Reply, Verdict
from exactloc_fuzz.run.targets import DEFAULT_TIMEOUT, Solver, asking, solver_of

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
                judgement = judge(solve(problem), reply, self.tolerance)
                if judgement.verdict.is_fault and self._fits_other_reading(problem, text, reply):
                    raise InputError(
                        "the problem holds a double that prints as another number, and the "
                        f"solver's answer fits that reading of it; {USE_FRACTIONS}"
                    )
                return judgement

            yield examine_one

    def _fits_other_reading(self, problem: Problem, text: str, reply: Reply) -> bool:
        """Whether the reply is right if each double means its shortest decimal, as in exactloc.

        That is another problem if it holds, say, 2^-30. No generated problem has such a number.
        """
        if self.fractions or all(map(fits_double, Draft.of(problem).numbers())):
            return False
        try:
            other = problem_from_dict(json.loads(text))
        except InputError:  # Read that way, a ball has lost its shape, so failing is right.
            return True
        return not judge(solve(other), reply, self.tolerance).verdict.is_fault


def examine(
    solver: Solver,
    problem: Problem,
    *,
    tolerance: Number = DEFAULT_TOLERANCE,
    timeout: float = DEFAULT_TIMEOUT,
    fractions: bool = False,
) -> Judgement:
    """Put one problem to a solver, and judge its answer. `fractions` sends numbers as "p/q".

    Without `fractions`, a number that no double holds, such as 1/10, is an InputError.

    >>> problem = Problem.single([(0, 0), (4, 1), (1, 5)], norm="l1")
    >>> judgement = examine(lambda problem: {"locations": [[0, 0]]}, problem)
    >>> print(judgement.verdict, judgement.gap, *judgement.solution.locations)
    not-optimal 2 (1, 1)
    """
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, found {quoted(problem)}; see exactloc.read")
    with Trial.of(solver, tolerance, timeout, fractions).session() as examine_one:
        return examine_one(problem)
