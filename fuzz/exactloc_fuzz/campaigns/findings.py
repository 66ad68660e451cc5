"""A finding, its report and its files."""

import errno
import os
import shlex
from dataclasses import dataclass, field, replace
from pathlib import Path

from exactloc.files import write_text
from exactloc.geometry.rationals import decimal_text, fraction_text, rational
from exactloc.results.claims import problem_claim
from exactloc.results.infeasibility import InfeasibleError
from exactloc.writers.report import number_text, printable
from exactloc_check.identity import fingerprint
from exactloc_fuzz.campaigns.regression import regression_test
from exactloc_fuzz.judge.judgement import Judgement
from exactloc_fuzz.judge.reference import Reference, short_locations
from exactloc_fuzz.judge.tolerance import DEFAULT_TOLERANCE
from exactloc_fuzz.judge.trial import Trial
from exactloc_fuzz.run.protocol import problem_text
from exactloc_fuzz.run.reply import Verdict
from exactloc_fuzz.run.targets import DEFAULT_TIMEOUT, solver_option

_SHOWN_LINES = 12
_SHOWN_COLUMNS = 2000


@dataclass(frozen=True)
class Finding:
    """The smallest failure that a campaign found for one verdict.

    `example` is the index of the problem that it was shrunk from, and `shrunk` says whether
    shrinking ran to its end. `report` is for people. If the finding was saved, `path` is its
    problem file, and `replay` is the command line that puts it to the solver again.
    `test` is the source of a regression test that does not need exactloc. `worst` shows the
    campaign's worst relative gap, where this problem has a far smaller one.
    """

    judgement: Judgement
    example: int
    shrunk: bool
    report: str
    path: Path | None = None
    replay: str | None = None
    test: str | None = field(default=None, repr=False)
    worst: "Finding | None" = None


def evidence(judgement: Judgement, trial: Trial) -> str:
    """The verdict, the problem, the solver's output and our optimum, as text."""
    excess = judgement.relative_gap if judgement.verdict is Verdict.NOT_OPTIMAL else None
    rows = {
        "problem": problem_text(judgement.problem, fractions=trial.fractions),
        "output": judgement.output,
        "log": judgement.log,
        "optimum": _optimum(judgement.solution),
        "excess": f"{decimal_text(100 * excess, 3)}% of the optimum" if excess else "",
    }
    lines = [f"{judgement.verdict}: {_cut(judgement.reason)}"]
    for name, text in rows.items():
        for k, line in enumerate(text.strip().splitlines()[-_SHOWN_LINES:]):
            lines.append(f"  {'' if k else name + ':':<9}{_cut(line)}")
    return "\n".join(lines)


def _optimum(reference: Reference) -> str:
    if isinstance(reference, InfeasibleError):
        return f"none, since {reference}"
    if reference.is_exact and not reference.problem.is_curved:
        return f"{number_text(reference.objective)} at {', '.join(map(str, reference.locations))}"
    at = short_locations(reference)
    places = (f"({decimal_text(x, 17)}, {decimal_text(y, 17)})" for x, y in at)
    return f"about {decimal_text(reference.objective)} near {', '.join(places)}"


def _cut(line: str) -> str:
    return printable(line[:_SHOWN_COLUMNS]) + ("…" if len(line) > _SHOWN_COLUMNS else "")


def finding_of(judgement: Judgement, example: int, shrunk: bool, trial: Trial) -> Finding:
    """The finding, not yet saved."""
    note = (
        "" if shrunk else "\n  note:    shrinking was cut short, so a smaller problem may fail too"
    )
    test = regression_test(judgement, trial, _name(judgement))
    return Finding(judgement, example, shrunk, evidence(judgement, trial) + note, test=test)


def _name(judgement: Judgement) -> str:
    return f"{judgement.verdict}-{fingerprint(problem_claim(judgement.problem))[:8]}"


def require_writable(folder: Path) -> None:
    """Fail before a campaign, not after it, if its findings could not be saved. Creates nothing."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        number = errno.EACCES if nearest.is_dir() else errno.ENOTDIR
        raise OSError(number, os.strerror(number), str(folder))


def saved(finding: Finding, folder: Path, trial: Trial, seed: int) -> Finding:
    """Write the finding's files. Their names hold the fingerprint, to spare other findings."""
    judgement = finding.judgement
    stem = folder / _name(judgement)
    path, certificate = Path(f"{stem}.problem.json"), Path(f"{stem}.certificate.json")
    replay = _replay_line(path, trial)
    report = f"{finding.report}\n  proof:   {printable(str(certificate))}\n  replay:  {replay}"
    folder.mkdir(parents=True, exist_ok=True)
    write_text(path, problem_text(judgement.problem, fractions=trial.fractions))
    judgement.solution.write_certificate(certificate)
    if finding.test is not None:
        write_text(f"{stem}-regression.py", finding.test)
        report += f"\n  test:    {printable(str(stem))}-regression.py"
    write_text(f"{stem}.output.txt", judgement.output)
    write_text(f"{stem}.log.txt", judgement.log)
    write_text(
        f"{stem}.report.txt", f"{report}\n  origin:  seed {seed}, example {finding.example}\n"
    )
    return replace(finding, report=report, path=path, replay=replay)


def _replay_line(path: Path, trial: Trial) -> str:
    file = f"./{path}" if str(path).startswith("-") else str(path)
    words = ["exactloc-fuzz replay", shlex.quote(file), solver_option(trial.solver)]
    if trial.call is not None:
        words.append(f"--call {trial.call}")
    if trial.tolerance != rational(DEFAULT_TOLERANCE):
        words.append(f"--tolerance {fraction_text(trial.tolerance)}")
    if trial.timeout != DEFAULT_TIMEOUT:
        words.append(f"--timeout {trial.timeout:.9g}")
    if trial.fractions:
        words.append("--fractions")
    return " ".join(words)
