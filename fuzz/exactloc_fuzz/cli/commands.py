"""The subcommands of exactloc-fuzz. Each returns its exit status."""

import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from typing import Unpack

import click

import exactloc
from exactloc.cli.progress import status_line
from exactloc.cli.status import INTERRUPTED
from exactloc.errors import InputError
from exactloc.writers.report import printable
from exactloc_fuzz.arguments import whole_number
from exactloc_fuzz.campaigns.campaign import DEFAULT_EXAMPLES, run_campaign
from exactloc_fuzz.campaigns.corpus import write_corpus
from exactloc_fuzz.campaigns.findings import evidence
from exactloc_fuzz.cli.options import (
    chosen_solver,
    fractions_option,
    given,
    scope_options,
    solver_options,
)
from exactloc_fuzz.cli.problem_file import read_problem
from exactloc_fuzz.dependencies import require_extra
from exactloc_fuzz.generate.scope import Scope, ScopeOptions
from exactloc_fuzz.judge.trial import Trial
from exactloc_fuzz.run.reply import Verdict
from exactloc_fuzz.shrink.shrinking import DEFAULT_SHRINK_CALLS

_ADAPTERS = {"javascript": "template.js", "highs": "highs.py", "sympy": "sympy_simplex.py"}
_LOG_SECONDS = 30


@click.group(context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
@click.version_option(exactloc.__version__, message="exactloc-fuzz %(version)s")
def group() -> None:
    """Find the smallest problem that a location solver gets wrong, with proof.

    The solver is a Python function on arrays, as with `run --python MODULE:FUNCTION --call points`.
    Or it reads a problem as JSON on standard input, and prints {"locations": [[x, y], …]}.

    Exit status: 0 no finding, 1 faulty solver, 2 unusable input or usage, 3 internal fault.
    """
    require_extra()


@group.command()
@solver_options
@scope_options
@click.option("--seed", type=int, metavar="S", help="Reproduces a run.  [default: random]")
@click.option(
    "--examples",
    type=int,
    metavar="N",
    help=f"Stop after N problems.  [default: {DEFAULT_EXAMPLES}, or no limit with --time]",
)
@click.option("--time", "seconds", type=float, metavar="SECONDS", help="Stop after this long.")
@click.option("--fail-fast", is_flag=True, help="Stop at the first finding.")
@click.option(
    "--shrink-calls",
    metavar="N",
    default=DEFAULT_SHRINK_CALLS,
    help="The most calls of the solver to spend on shrinking one finding.",
)
@click.option("--jobs", metavar="N", default=1, help="Run N problems at a time.")
@click.option("--out", metavar="DIR", default="findings", help="Where findings are saved.")
@click.option("--json", "as_json", is_flag=True, help="Print the summary as one JSON object.")
def run(
    command: str | None,
    python: str | None,
    call: str | None,
    tolerance: str,
    timeout: float,
    seed: int | None,
    examples: int | None,
    seconds: float | None,
    fail_fast: bool,
    shrink_calls: int,
    jobs: int,
    out: str,
    as_json: bool,
    **scope: Unpack[ScopeOptions],
) -> int:
    """Put random problems to a solver, and shrink those that it gets wrong."""
    with _progress() as progress:
        summary = run_campaign(
            chosen_solver(command, python),
            examples=examples,
            seconds=seconds,
            seed=seed,
            tolerance=tolerance,
            timeout=timeout,
            out=out,
            fail_fast=fail_fast,
            shrink_calls=shrink_calls,
            jobs=jobs,
            progress=progress,
            call=call,
            **given(scope),
        )
    print(json.dumps(summary.to_dict()) if as_json else summary)
    return 1 if summary.findings else INTERRUPTED if summary.stopped == "interrupted" else 0


@group.command()
@click.argument("file")
@solver_options
@fractions_option
def replay(
    file: str,
    command: str | None,
    python: str | None,
    call: str | None,
    tolerance: str,
    timeout: float,
    fractions: bool,
) -> int:
    """Put a problem to a solver, and judge its answer. FILE is a problem file or a certificate."""
    trial = Trial.of(chosen_solver(command, python), tolerance, timeout, fractions, call)
    judgement = trial.examine(read_problem(file))
    if judgement.verdict is Verdict.UNSUPPORTED:
        raise InputError(f"the solver declined the problem: {printable(judgement.reason)}")
    print(evidence(judgement, trial))
    return int(judgement.verdict.is_fault)


@group.command()
@scope_options
@click.option("--seed", metavar="S", default=0, help="The same seed gives the same problems.")
@click.option("--examples", metavar="N", default=DEFAULT_EXAMPLES, help="How many to write.")
@click.option("--out", metavar="DIR", default="corpus", help="A new or empty folder.")
def corpus(seed: int, examples: int, out: str, **scope: Unpack[ScopeOptions]) -> int:
    """Write problems with their certificates, for a test suite in any language."""
    whole_number(examples, "examples", 1)
    within = Scope.of(given(scope))
    with _progress() as progress:
        write_corpus(Path(out), examples, whole_number(seed, "seed", 0), within, progress)
    print(f"certified problems: {examples:,}, listed in {printable(str(Path(out, 'index.jsonl')))}")
    return 0


@group.command()
@click.argument("name", type=click.Choice(list(_ADAPTERS)))
def adapter(name: str) -> int:
    """Print the source of a working solver, as a start for your own."""
    source = files("exactloc_fuzz.adapters").joinpath(_ADAPTERS[name])
    print(source.read_text(encoding="utf-8"), end="")
    return 0


@contextmanager
def _progress() -> Iterator[Callable[[str], None]]:
    """A live line on a terminal. Elsewhere, as in a CI log, a plain line now and then."""
    if sys.stderr.isatty():
        with status_line("starting") as show:
            yield show
        return
    due = time.monotonic() + _LOG_SECONDS

    def log(status: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _LOG_SECONDS
            print(status, file=sys.stderr, flush=True)

    yield log
