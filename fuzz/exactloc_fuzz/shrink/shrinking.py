"""Making a failing problem smaller while its verdict stays the same.

This works on the problem itself, not on the rolls behind it, so few calls of a slow solver
are wasted.
"""

from collections.abc import Callable, Iterator
from itertools import islice

from gmpy2 import mpq

from exactloc.errors import UndecidedError
from exactloc.geometry.gauge import Gauge
from exactloc.model.objective import Objective
from exactloc.model.problem import Problem
from exactloc.results.infeasibility import InfeasibleError
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.problems import random_example
from exactloc_fuzz.generate.scope import Scope
from exactloc_fuzz.judge.judgement import Judgement
from exactloc_fuzz.judge.reference import reference_for
from exactloc_fuzz.judge.trial import Session
from exactloc_fuzz.run.reply import Verdict
from exactloc_fuzz.shrink.reductions import PLAIN_GAUGES, PLAIN_OBJECTIVES, REDUCTIONS

DEFAULT_SHRINK_CALLS = 1000

# The budget counts calls, not seconds, so that a seed gives the same finding on any machine.
_CALLS_PER_TIMEOUT = 100
_CALLS_PER_HASTY_TIMEOUT = 15


class Shrinker:
    """`best` is at all times the smallest proved failure, so an interruption leaves a true one.

    With `least_gap`, only failures with at least that relative gap count.
    """

    def __init__(
        self,
        failure: Judgement,
        scope: Scope,
        session: Session,
        calls: int,
        least_gap: mpq | None = None,
    ) -> None:
        self.best = self._latest = failure
        self.finished = False
        self._scope, self._session, self._calls = scope, session, calls
        self._least_gap = least_gap
        self._hasty = failure.verdict is Verdict.TIMEOUT
        self._draft = Draft.of(failure.problem)
        self._tried: set[Problem] = set()

    def run(self, may_go_on: Callable[[Problem], bool]) -> None:
        """Shrink until no edit helps, the calls run out, or `may_go_on` says no before a call.

        A hang is shrunk under a short time limit, and the result is put to the full one. If that
        shows the solver to be merely slow, shrinking starts again under the full limit.
        """
        calls = self._calls
        is_whole = all(may_go_on(self._latest.problem) for _ in self._steps())
        if self._hasty and self._latest is not self.best:
            self._hasty = False
            confirmed = self._session.examine(self._latest.solution)
            if confirmed.verdict is not Verdict.TIMEOUT:
                self._latest, self._draft = self.best, Draft.of(self.best.problem)
                self._calls, self._tried = calls, set()
                self.run(may_go_on)
                return
            self.best = confirmed
        self.finished = is_whole and self._calls > 0

    def _steps(self) -> Iterator[None]:
        # A solver that fails on everything, perhaps slowly, is then done with in one call.
        plainest = Draft.of(random_example(Dice.plainest(), self._scope).problem)
        yield from self._apply(lambda _: iter([plainest]))
        before = None
        while before is not self._latest:
            before = self._latest
            for reduction in REDUCTIONS:
                yield from self._apply(reduction)

    def _apply(self, reduction: Callable[[Draft], Iterator[Draft]]) -> Iterator[None]:
        # After a success it goes on from the same place: earlier edits have only just failed.
        position = 0
        edits = reduction(self._draft)
        size = _complexity(self._draft)
        while self._calls > 0 and (draft := next(edits, None)) is not None:
            problem = draft.build() if _complexity(draft) < size else None
            if problem is not None and problem not in self._tried and self._scope.admits(draft):
                yield
                if self._still_fails(problem):
                    self._draft, size = draft, _complexity(draft)
                    edits = islice(reduction(draft), position, None)
                    continue
            position += 1

    def _still_fails(self, problem: Problem) -> bool:
        self._tried.add(problem)
        try:
            reference = reference_for(problem)
        except UndecidedError:
            return False
        if isinstance(reference, InfeasibleError) and "infeasible" not in self._scope.extras:
            return False
        judgement = self._session.examine(reference, hasty=self._hasty)
        per_timeout = _CALLS_PER_HASTY_TIMEOUT if self._hasty else _CALLS_PER_TIMEOUT
        self._calls -= per_timeout if judgement.verdict is Verdict.TIMEOUT else 1
        if fault_of(judgement) != fault_of(self.best):
            return False
        if self._least_gap is not None and (judgement.relative_gap or 0) < self._least_gap:
            return False
        self._latest = judgement
        if not self._hasty:
            self.best = judgement
        return True


def fault_of(judgement: Judgement) -> tuple[Verdict, bool]:
    """What two failures share if they count as the same fault."""
    return judgement.verdict, judgement.too_few_decimals


def _complexity(draft: Draft) -> tuple[int, ...]:
    """Every accepted edit lowers this tuple of natural numbers, so shrinking ends."""
    points = draft.points
    balls = sum(map(_ball_size, draft.gauges))
    objectives = sum(map(_objective_size, draft.objectives.values()))
    # The plainest weight is 1.
    weights = sum(abs(_size(term.weight) - 2) for term in draft.terms)
    lengths = sum(_size(x) + _size(y) for x, y in points) + sum(
        _size(r.length) for r in draft.rules
    )
    counts = len(draft.groups), len(draft.demands), len(draft.links), len(draft.rules)
    return (*counts, len(points), len(draft.norms), objectives, balls, weights + lengths)


def _objective_size(objective: Objective) -> int:
    return 1 + (*PLAIN_OBJECTIVES, objective).index(objective)


def _ball_size(gauge: Gauge) -> int:
    if gauge in PLAIN_GAUGES:
        return PLAIN_GAUGES.index(gauge)
    if gauge.exponent is not None:
        return len(PLAIN_GAUGES)
    return sum(100 + _size(x) + _size(y) for x, y in gauge.vertices)


def _size(value: mpq) -> int:
    whole = 2 * abs(int(value.numerator)) + (value < 0)
    return whole + 100 * (int(value.denominator) - 1)
