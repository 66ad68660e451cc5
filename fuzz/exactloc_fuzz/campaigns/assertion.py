"""A campaign as one line of a test."""

from typing import Unpack

from exactloc.files import FilePath
from exactloc.geometry.rationals import Number
from exactloc_fuzz.campaigns.campaign import DEFAULT_EXAMPLES, run_campaign
from exactloc_fuzz.generate.scope import ScopeOptions
from exactloc_fuzz.judge.tolerance import DEFAULT_TOLERANCE
from exactloc_fuzz.run.targets import DEFAULT_TIMEOUT, Solver


def assert_correct(
    solver: Solver,
    *,
    examples: int = DEFAULT_EXAMPLES,
    seed: int | None = 0,
    tolerance: Number = DEFAULT_TOLERANCE,
    timeout: float = DEFAULT_TIMEOUT,
    out: FilePath | None = None,
    call: str | None = None,
    **scope: Unpack[ScopeOptions],
) -> None:
    """Raise AssertionError, with the shrunk problem, at the solver's first fault.

    The keywords are those of `run_campaign`. The seed is fixed, so the test is repeatable;
    None draws a new one for each run.

    >>> import exactloc
    >>> assert_correct(lambda p: exactloc.solve(exactloc.problem_from_dict(p)), examples=20)
    """
    __tracebackhide__ = True  # pytest then points at the caller's line.
    summary = run_campaign(
        solver,
        examples=examples,
        seed=seed,
        tolerance=tolerance,
        timeout=timeout,
        out=out,
        call=call,
        fail_fast=True,
        **scope,
    )
    if summary.stopped == "interrupted":  # A test that was cut short must not pass.
        raise KeyboardInterrupt(*(finding.report for finding in summary.findings))
    for finding in summary.findings:
        origin = f"seed {summary.seed}, example {finding.example}"
        worst = "" if finding.worst is None else f"\n\n{finding.worst.report}"
        raise AssertionError(f"{finding.report}\n  origin:  {origin}{worst}")
