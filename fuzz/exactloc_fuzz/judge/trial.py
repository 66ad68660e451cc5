"""Putting one problem to a solver."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Number
from exactloc.model.document import problem_from_dict
from exactloc.model.problem import Problem
from exactloc_fuzz.arguments import duration, one_of, tolerance_of
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.judge.judgement import Judgement, judge
from exactloc_fuzz.judge.reference import Reference, reference_for
from exactloc_fuzz.judge.tolerance import DEFAULT_TOLERANCE
from exactloc_fuzz.run.arrays import CALLS, require_arrays
from exactloc_fuzz.run.protocol import USE_FRACTIONS, fits_double, problem_text
from exactloc_fuzz.run.reply import Reply
from exactloc_fuzz.run.targets import (
    DEFAULT_TIMEOUT,
    Command,
    Solver,
    line_to,
    require_modules,
    solver_of,
)
from exactloc_fuzz.run.timing import Caller


class Trial(NamedTuple):
    """A solver, and the terms on which it is judged."""

    solver: Solver
    tolerance: mpq
    timeout: float
    fractions: bool
    call: str | None

    @staticmethod
    def of(
        solver: Solver, tolerance: Number, timeout: float, fractions: bool, call: str | None = None
    ) -> "Trial":
        if call is not None:
            one_of(call, CALLS, "call")
            if isinstance(solver, Command) or fractions:
                raise InputError(
                    "call: it gives arrays of floats to a Python function, "
                    "so it goes with neither --command nor --fractions"
                )
        limit = duration(timeout, "timeout")
        return Trial(solver_of(solver), tolerance_of(tolerance), limit, bool(fractions), call)

    @contextmanager
    def session(self) -> Iterator["Session"]:
        """Yields the solver, ready for problems."""
        with line_to(self.solver, self.call, self.timeout) as line:
            yield Session(self, Caller(line, self.timeout))

    def examine(self, problem: Problem) -> Judgement:
        """The verdict on one problem, in a session of its own."""
        if self.call is not None:
            require_arrays(problem, self.call)
        with self.session() as session:
            return session.examine(reference_for(problem))


class Session(NamedTuple):
    """A running solver."""

    trial: Trial
    caller: Caller

    def examine(self, reference: Reference, *, hasty: bool = False) -> Judgement:
        """The verdict on the reference's problem. With `hasty`, a time-out is only a suspicion."""
        problem = reference.problem
        text = problem_text(problem, fractions=self.trial.fractions)
        reply = self.caller.ask(text, hasty=hasty)
        require_modules(reply)
        judgement = judge(reference, reply, self.trial.tolerance)
        if judgement.verdict.is_fault and self._fits_other_reading(problem, text, reply):
            raise InputError(
                "the problem holds a double that prints as another number, and the "
                f"solver's answer fits that reading of it; {USE_FRACTIONS}"
            )
        return judgement

    def _fits_other_reading(self, problem: Problem, text: str, reply: Reply) -> bool:
        """Whether the reply is right if each double means its shortest decimal, as in exactloc.

        That is another problem if it holds, say, 2^-30. No campaign sends such a number as JSON.
        """
        trial = self.trial
        if trial.fractions or trial.call or all(map(fits_double, Draft.of(problem).numbers())):
            return False
        try:
            other = problem_from_dict(json.loads(text))
        except InputError:  # Read that way, a ball has lost its shape, so failing is right.
            return True
        return not judge(reference_for(other), reply, trial.tolerance).verdict.is_fault


def examine(
    solver: Solver,
    problem: Problem,
    *,
    tolerance: Number = DEFAULT_TOLERANCE,
    timeout: float = DEFAULT_TIMEOUT,
    fractions: bool = False,
    call: str | None = None,
) -> Judgement:
    """Put one problem to a solver, and judge its answer. `fractions` sends numbers as "p/q".

    Without `fractions`, a number that no double holds, such as 1/10, is an InputError. With
    `call`, "points" or "points,weights", the solver gets those arrays and returns a point.

    >>> problem = Problem.single([(0, 0), (4, 1), (1, 5)], norm="l1")
    >>> judgement = examine(lambda problem: {"locations": [[0, 0]]}, problem)
    >>> print(judgement.verdict, judgement.gap, *judgement.solution.locations)
    not-optimal 2 (1, 1)
    """
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, found {quoted(problem)}; see exactloc.read")
    return Trial.of(solver, tolerance, timeout, fractions, call).examine(problem)
