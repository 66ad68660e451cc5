"""Making a failing problem smaller while its verdict stays the same.

This works on the problem itself, not on the rolls behind it, so few calls of a slow solver
are wasted.
"""

from collections.abc import Callable, Iterator
from itertools import islice

from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.model.problem import Problem
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.problems import random_example
from exactloc_fuzz.generate.scope import Scope
from exactloc_fuzz.judge.judgement import Judgement
from exactloc_fuzz.judge.trial import Examine
from exactloc_fuzz.run.reply import Verdict
from exactloc_fuzz.shrink.reductions import PLAIN_GAUGES, REDUCTIONS

DEFAULT_SHRINK_CALLS = 1000

# The budget counts calls, not seconds, so that a seed gives the same finding on any machine.
_CALLS_PER_TIMEOUT = 100


class Shrinker:
    """`best` is at all times the smallest failure so far, so an interruption loses nothing."""

    def __init__(self, failure: Judgement, scope: Scope, examine: Examine, calls: int) -> None:
        self.best = failure
        self.finished = False
        self._scope, self._examine, self._calls = scope, examine, calls
        self._draft = Draft.of(failure.solution.problem)
        self._tried: set[Problem] = set()

    def steps(self) -> Iterator[None]:
        """Shrink until no edit helps or the calls run out. Yields before each call."""
        # A solver that fails on everything, perhaps slowly, is then done with in one call.
        plainest = Draft.of(random_example(Dice.plainest(), self._scope).problem)
        yield from self._apply(lambda _: iter([plainest]))
        before = None
        while before is not self.best:
            before = self.best
            for reduction in REDUCTIONS:
                yield from self._apply(reduction)
        self.finished = self._calls > 0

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
        judgement = self._examine(problem)
        self._calls -= _CALLS_PER_TIMEOUT if judgement.verdict is Verdict.TIMEOUT else 1
        if judgement.verdict is not self.best.verdict:
            return False
        self.best = judgement
        return True


def _complexity(draft: Draft) -> tuple[int, ...]:
    """Every accepted edit lowers this tuple of natural numbers, so shrinking ends."""
    demands = draft.demands
    balls = sum(map(_ball_size, draft.gauges))
    # The plainest weight is 1.
    weights = sum(abs(_size(term.weight) - 2) for term in draft.terms)
    coordinates = sum(_size(d.x) + _size(d.y) for d in demands)
    counts = len(draft.groups), len(demands), len(draft.links), len(draft.norms)
    return (*counts, balls, weights + coordinates)


def _ball_size(gauge: Gauge) -> int:
    if gauge in PLAIN_GAUGES:
        return PLAIN_GAUGES.index(gauge)
    return sum(100 + _size(x) + _size(y) for x, y in gauge.vertices)


def _size(value: mpq) -> int:
    whole = 2 * abs(int(value.numerator)) + (value < 0)
    return whole + 100 * (int(value.denominator) - 1)
