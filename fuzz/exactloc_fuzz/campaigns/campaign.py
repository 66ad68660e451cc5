"""A campaign: many examples, with the first failure of each verdict shrunk and saved."""

import os
import secrets
import time
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Unpack

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.files import FilePath
from exactloc.geometry.rationals import Number, decimal_text
from exactloc.model.problem import Problem
from exactloc_fuzz.arguments import duration, whole_number
from exactloc_fuzz.campaigns.findings import Finding, finding_of, require_writable, saved
from exactloc_fuzz.campaigns.pool import local_pool
from exactloc_fuzz.campaigns.search import Outcome, Plan, search_here, search_on
from exactloc_fuzz.campaigns.summary import Summary
from exactloc_fuzz.generate.kinds import KINDS
from exactloc_fuzz.generate.scope import Scope, ScopeOptions
from exactloc_fuzz.judge.judgement import Judgement
from exactloc_fuzz.judge.tolerance import DEFAULT_TOLERANCE
from exactloc_fuzz.judge.trial import Session, Trial
from exactloc_fuzz.run.reply import Verdict
from exactloc_fuzz.run.targets import DEFAULT_TIMEOUT, Solver
from exactloc_fuzz.shrink.shrinking import DEFAULT_SHRINK_CALLS, Shrinker, fault_of

DEFAULT_EXAMPLES = 200

_MAX_TIMEOUTS = 3
_MAX_LABELS = 100
_MAX_JOBS = 10_000
_TOO_COSTLY = (Verdict.NOT_OPTIMAL, False)
# Of a time budget, the search leaves this share for shrinking the worst gap.
_SHARE_FOR_WORST = 0.1


def run_campaign(
    solver: Solver,
    *,
    examples: int | None = None,
    seconds: float | None = None,
    seed: int | None = None,
    tolerance: Number = DEFAULT_TOLERANCE,
    timeout: float = DEFAULT_TIMEOUT,
    out: FilePath | None = None,
    fail_fast: bool = False,
    shrink_calls: int = DEFAULT_SHRINK_CALLS,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[str], None] | None = None,
    call: str | None = None,
    **scope: Unpack[ScopeOptions],
) -> Summary:
    """Fuzz a solver: a callable, a `Command` or a `Function`.

    It ends after `examples` problems or `seconds`, whichever comes first; with neither, after
    200 problems. Ctrl-C ends it too, and what was found is returned. Findings are saved in the
    folder `out`, if one is given. Examples run on `executor`, which should have about `jobs`
    workers, or else in `jobs` local processes. `progress` is called with a short status.
    The other keywords are those of `exactloc-fuzz run` and of `problems`.

    >>> summary = run_campaign(lambda problem: {"locations": [[0, 0]]}, facilities=1, seed=1)
    >>> [finding] = summary.findings
    >>> print(finding.judgement.verdict, finding.judgement.solution.problem)
    not-optimal <Problem: facilities=1, demands=1, links=0>
    """
    trial = Trial.of(solver, tolerance, timeout, scope.get("fractions", False), call)
    within = Scope.of(scope, call)
    plan = Plan(
        trial, within, secrets.randbelow(10**9) if seed is None else whole_number(seed, "seed", 0)
    )
    if examples is not None or seconds is None:
        examples = whole_number(DEFAULT_EXAMPLES if examples is None else examples, "examples", 1)
    if jobs is None:
        jobs = 1 if executor is None else os.cpu_count() or 1
    whole_number(jobs, "jobs", 1, _MAX_JOBS)
    campaign = _Campaign(
        plan,
        None if seconds is None else duration(seconds, "time"),
        None if out is None else Path(out),
        fail_fast,
        whole_number(shrink_calls, "shrink calls", 0),
        progress or (lambda status: None),
    )
    if campaign.out is not None:
        require_writable(campaign.out)
    try:
        with ExitStack() as stack:
            session = stack.enter_context(trial.session())
            if executor is None and jobs > 1:
                executor = stack.enter_context(local_pool(jobs, solver))
            outcomes = (
                search_here(plan, examples, session)
                if executor is None
                else search_on(executor, jobs, plan, examples)
            )
            stopped = campaign.follow(stack.enter_context(closing(outcomes)), session)
            campaign.keep_worst(session)
    except KeyboardInterrupt:
        stopped = "interrupted"
        campaign.keep_worst(None)
    return campaign.summary(stopped)


@dataclass
class _Campaign:
    plan: Plan
    seconds: float | None
    out: Path | None
    fail_fast: bool
    shrink_calls: int
    progress: Callable[[str], None]
    start: float = field(default_factory=time.monotonic)
    verdicts: Counter[Verdict] = field(default_factory=Counter)
    kinds: Counter[str] = field(default_factory=Counter)
    labels: Counter[str] = field(default_factory=Counter)
    findings: dict[tuple[Verdict, bool], Finding] = field(default_factory=dict)
    worst: tuple[mpq, int, Judgement] | None = None

    def follow(self, outcomes: Iterable[Outcome | None], session: Session) -> str:
        """Take in outcomes until there is a reason to stop, and return that reason."""
        for outcome in outcomes:
            if outcome is not None:
                self._count(outcome)
                if outcome.fault is not None:
                    self._take(outcome.fault, outcome.example, session)
            self.progress(self._status())
            if self.fail_fast and self.findings:
                return "finding"
            if self.verdicts[Verdict.TIMEOUT] >= _MAX_TIMEOUTS:
                return "timeouts"
            spare = 0 if self._large_gap() is None else _SHARE_FOR_WORST
            if self._is_late(spare) and self.verdicts:  # With no example, there is no verdict.
                return "time"
        return "examples"

    def _count(self, outcome: Outcome) -> None:
        self.verdicts[outcome.verdict] += 1
        if outcome.verdict is not Verdict.UNSUPPORTED:
            self.kinds.update(outcome.kinds)
        label = outcome.label
        if label is not None and (label in self.labels or len(self.labels) < _MAX_LABELS):
            self.labels[label] += 1

    def _take(self, fault: Judgement, example: int, session: Session) -> None:
        key, gap = fault_of(fault), fault.relative_gap
        if key == _TOO_COSTLY and gap is not None and (self.worst is None or gap > self.worst[0]):
            self.worst = gap, example, fault
        if key not in self.findings:
            shrinker = Shrinker(fault, self.plan.scope, session, self.shrink_calls)
            try:
                shrinker.run(partial(self._may_shrink, str(fault.verdict)))
            finally:
                finding = finding_of(shrinker.best, example, shrinker.finished, self.plan.trial)
                self.findings[key] = finding
                self.findings[key] = self._saved(finding)

    def _large_gap(self) -> mpq | None:
        """Half the worst relative gap, or 100% if that is less; None if a finding shows as much."""
        finding = self.findings.get(_TOO_COSTLY)
        if self.worst is None or finding is None or finding.worst is not None:
            return None
        large = min(self.worst[0] / 2, mpq(1))
        judgement = finding.judgement
        # Against an optimum of 0, only the gap itself can say whether it is large.
        shown = judgement.gap if judgement.relative_gap is None else judgement.relative_gap
        return None if shown is not None and shown >= large else large

    def keep_worst(self, session: Session | None) -> None:
        """Add the worst relative gap to its finding, shrunk if the solver is still running."""
        if (large := self._large_gap()) is None or self.worst is None:
            return
        gap, example, fault = self.worst
        is_shrunk = False
        if session is not None:
            shrinker = Shrinker(fault, self.plan.scope, session, self.shrink_calls, large)
            try:
                shrinker.run(partial(self._may_shrink, "the worst gap"))
            finally:
                self.worst = gap, example, shrinker.best
            fault, is_shrunk = shrinker.best, shrinker.finished
        worst = finding_of(fault, example, is_shrunk, self.plan.trial)
        heading = f"the worst gap was {decimal_text(100 * gap, 3)}%, in example {example}"
        worst = self._saved(replace(worst, report=f"{heading}\n{worst.report}"))
        self.findings[_TOO_COSTLY] = replace(self.findings[_TOO_COSTLY], worst=worst)

    def _may_shrink(self, what: str, problem: Problem) -> bool:
        self.progress(f"{self._status()}; shrinking {what}: demands {problem.demand_count}")
        return not self._is_late()

    def _saved(self, finding: Finding) -> Finding:
        if self.out is None:
            return finding
        return saved(finding, self.out, self.plan.trial, self.plan.seed)

    def _is_late(self, spare: float = 0) -> bool:
        elapsed = time.monotonic() - self.start
        return self.seconds is not None and elapsed >= self.seconds * (1 - spare)

    def _status(self) -> str:
        done = self.verdicts.total()
        return f"seed {self.plan.seed}: examples {done:,}, findings {len(self.findings)}"

    def summary(self, stopped: str) -> Summary:
        examples = self.verdicts.total()
        if stopped != "interrupted" and self.verdicts[Verdict.UNSUPPORTED] == examples:
            raise InputError(
                "the solver declined every problem, so nothing was tested; "
                "restrict the norm, facilities or links to what it supports"
            )
        return Summary(
            self.plan.seed,
            examples,
            time.monotonic() - self.start,
            stopped,
            self.plan.trial.tolerance,
            {verdict: self.verdicts[verdict] for verdict in Verdict},
            {kind: self.kinds[kind] for kind in KINDS},
            dict(sorted(self.labels.items())),
            tuple(self.findings.values()),
        )
