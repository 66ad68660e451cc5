"""Running a campaign's examples, here or on an executor. Either way they come back in order."""

import time
from collections import deque
from collections.abc import Generator
from concurrent.futures import Executor, Future, wait
from itertools import count, islice
from typing import NamedTuple

from exactloc_fuzz.campaigns.pool import batch_session
from exactloc_fuzz.generate.scope import Scope
from exactloc_fuzz.judge.judgement import Judgement
from exactloc_fuzz.judge.reference import solved_example
from exactloc_fuzz.judge.trial import Session, Trial
from exactloc_fuzz.run.reply import Verdict

# Long enough to pay for starting a solver's process, and short enough for live progress.
_BATCH_SECONDS = 4.0
_FIRST_BATCH = 16
_LARGEST_BATCH = 2000
_POLL_SECONDS = 0.2


class Plan(NamedTuple):
    """All that determines the examples and their verdicts. It travels to each worker."""

    trial: Trial
    scope: Scope
    seed: int


class Outcome(NamedTuple):
    """One example's result. Only a fault carries its evidence."""

    example: int
    verdict: Verdict
    kinds: tuple[str, ...]
    label: str | None
    fault: Judgement | None


def search_here(
    plan: Plan, examples: int | None, session: Session
) -> Generator[Outcome, None, None]:
    """The outcomes of so many examples, or of no end of them."""
    for index in islice(count(), examples):
        yield _outcome(plan, index, session)


def search_on(
    executor: Executor, jobs: int, plan: Plan, examples: int | None
) -> Generator[Outcome | None, None, None]:
    """As `search_here`, with batches on an executor. None means that it is still waiting."""
    pending: deque[tuple[range, Future[tuple[list[Outcome], float]]]] = deque()
    start, size = 0, _FIRST_BATCH
    try:
        while True:
            # Twice the jobs, so that no worker idles while an earlier batch is awaited.
            while len(pending) < 2 * jobs and (examples is None or start < examples):
                stop = start + size
                if examples is not None:
                    stop = min(stop, start + -(-(examples - start) // jobs) + 1, examples)
                batch, start = range(start, stop), stop
                pending.append((batch, executor.submit(_run_batch, plan, batch)))
            if not pending:
                return
            batch, future = pending[0]
            while not wait([future], _POLL_SECONDS).done and not future.cancelled():
                yield None
            outcomes, seconds = future.result()
            pending.popleft()
            yield from outcomes
            if rest := batch[len(outcomes) :]:
                pending.appendleft((rest, executor.submit(_run_batch, plan, rest)))
            fitting = int(len(outcomes) * _BATCH_SECONDS / 2 / max(seconds, 0.001))
            size = max(1, min(fitting, _LARGEST_BATCH))
    finally:
        for _, future in pending:
            future.cancel()


def _run_batch(plan: Plan, batch: range) -> tuple[list[Outcome], float]:
    """The outcomes of a first part of the batch, and the time taken once the solver had started."""
    with batch_session(plan.trial) as session:
        outcomes = [_outcome(plan, batch[0], session)]
        start = time.monotonic()
        for index in batch[1:]:
            if outcomes[-1].verdict is Verdict.TIMEOUT or time.monotonic() > start + _BATCH_SECONDS:
                break
            outcomes.append(_outcome(plan, index, session))
        return outcomes, time.monotonic() - start


def _outcome(plan: Plan, index: int, session: Session) -> Outcome:
    reference, kinds = solved_example(plan.seed, index, plan.scope)
    judgement = session.examine(reference)
    fault = judgement if judgement.verdict.is_fault else None
    return Outcome(index, judgement.verdict, kinds, judgement.label, fault)
