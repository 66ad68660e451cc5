"""A campaign: many examples, with the first failure of each verdict shrunk and saved."""

import os
import secrets
import time
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Unpack

from exactloc.errors import InputError
from exactloc.files import FilePath
from exactloc.geometry.rationals import Number
from exactloc_fuzz.arguments import duration, whole_number
from exactloc_fuzz.campaigns.findings import Finding, finding_of, require_writable, saved
from exactloc_fuzz.campaigns.pool import local_pool
from exactloc_fuzz.campaigns.search import Outcome, Plan, search_here, search_on
from exactloc_fuzz.campaigns.summary import Summary
from exactloc_fuzz.generate.kinds import KINDS
from exactloc_fuzz.generate.scope import Scope, ScopeOptions
from exactloc_fuzz.judge.judgement import Judgement
from exactloc_fuzz.judge.tolerance import DEFAULT_TOLERANCE
from exactloc_fuzz.judge.trial import Examine, Trial
from exactloc_fuzz.run.reply import Verdict
from exactloc_fuzz.run.targets import DEFAULT_TIMEOUT, Solver
from exactloc_fuzz.shrink.shrinking import DEFAULT_SHRINK_CALLS, Shrinker

DEFAULT_EXAMPLES = 200

_MAX_TIMEOUTS = 3
_MAX_LABELS = 100
_MAX_JOBS = 10_000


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
    within = Scope.of(scope)
    trial = Trial.of(solver, tolerance, timeout, within.fractions)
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
            examine = stack.enter_context(trial.session())
            if executor is None and jobs > 1:
                executor = stack.enter_context(local_pool(jobs, solver))
            outcomes = (
                search_here(plan, examples, examine)
                if executor is None
                else search_on(executor, jobs, plan, examples)
            )
            stopped = campaign.follow(stack.enter_context(closing(outcomes)), examine)
    except KeyboardInterrupt:
        stopped = "interrupted"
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
    findings: dict[Verdict, Finding] = field(default_factory=dict)

    def follow(self, outcomes: Iterable[Outcome | None], examine: Examine) -> str:
        """Take in outcomes until there is a reason to stop, and return that reason."""
        for outcome in outcomes:
            if outcome is not None:
                self._count(outcome)
                if outcome.fault is not None and outcome.verdict not in self.findings:
                    self._shrink(outcome.fault, outcome.example, examine)
            self.progress(self._status())
            if self.fail_fast and self.findings:
                return "finding"
            if self.verdicts[Verdict.TIMEOUT] >= _MAX_TIMEOUTS:
                return "timeouts"
            if self._is_late() and self.verdicts:  # With no example, there would be no verdict.
                return "time"
        return "examples"

    def _count(self, outcome: Outcome) -> None:
        self.verdicts[outcome.verdict] += 1
        if outcome.verdict is not Verdict.UNSUPPORTED:
            self.kinds.update(outcome.kinds)
        label = outcome.label
        if label is not None and (label in self.labels or len(self.labels) < _MAX_LABELS):
            self.labels[label] += 1

    def _shrink(self, fault: Judgement, example: int, examine: Examine) -> None:
        shrinker = Shrinker(fault, self.plan.scope, examine, self.shrink_calls)
        try:
            for _ in shrinker.steps():
                demands = shrinker.best.solution.problem.demand_count
                self.progress(f"{self._status()}; shrinking {fault.verdict}: demands {demands}")
                if self._is_late():
                    break
        finally:
            finding = finding_of(shrinker.best, example, shrinker.finished, self.plan.trial)
            self.findings[fault.verdict] = finding
            if self.out is not None:
                self.findings[fault.verdict] = saved(
                    finding, self.out, self.plan.trial, self.plan.seed
                )

    def _is_late(self) -> bool:
        return self.seconds is not None and time.monotonic() - self.start >= self.seconds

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
