"""A finding, its report and its files."""

import errno
import os
import shlex
from dataclasses import dataclass, replace
from pathlib import Path

from exactloc.files import write_text
from exactloc.geometry.rationals import fraction_text, rational
from exactloc.writers.report import number_text, printable
from exactloc_fuzz.judge.judgement import Judgement
from exactloc_fuzz.judge.tolerance import DEFAULT_TOLERANCE
from exactloc_fuzz.judge.trial import Trial
from exactloc_fuzz.run.protocol import problem_text
from exactloc_fuzz.run.targets import DEFAULT_TIMEOUT, solver_option

_SHOWN_LINES = 12
_SHOWN_COLUMNS = 2000


@dataclass(frozen=True)
class Finding:
    """The smallest failure that a campaign found for one verdict.

    `example` is the index of the problem that it was shrunk from, and `shrunk` says whether
    shrinking ran to its end. `report` is for people. If the finding was saved, `path` is its
    problem file, and `replay` is the command line that puts it to the solver again.
    """

    judgement: Judgement
    example: int
    shrunk: bool
    report: str
    path: Path | None = None
    replay: str | None = None


def evidence(judgement: Judgement, trial: Trial) -> str:
    """The verdict, the problem, the solver's output and our optimum, as text."""
    solution = judgement.solution
    places = ", ".join(map(str, solution.locations))
    rows = {
        "problem": problem_text(solution.problem, fractions=trial.fractions),
        "output": judgement.output,
        "log": judgement.log,
        "optimum": f"{number_text(solution.objective)} at {places}",
    }
    lines = [f"{judgement.verdict}: {_cut(judgement.reason)}"]
    for name, text in rows.items():
        for k, line in enumerate(text.strip().splitlines()[-_SHOWN_LINES:]):
            lines.append(f"  {'' if k else name + ':':<9}{_cut(line)}")
    return "\n".join(lines)


def _cut(line: str) -> str:
    return printable(line[:_SHOWN_COLUMNS]) + ("…" if len(line) > _SHOWN_COLUMNS else "")


def finding_of(judgement: Judgement, example: int, shrunk: bool, trial: Trial) -> Finding:
    """The finding, not yet saved."""
    note = (
        "" if shrunk else "\n  note:    shrinking was cut short, so a smaller problem may fail too"
    )
    return Finding(judgement, example, shrunk, evidence(judgement, trial) + note)


def require_writable(folder: Path) -> None:
    """Fail before a campaign, not after it, if its findings could not be saved. Creates nothing."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        number = errno.EACCES if nearest.is_dir() else errno.ENOTDIR
        raise OSError(number, os.strerror(number), str(folder))


def saved(finding: Finding, folder: Path, trial: Trial, seed: int) -> Finding:
    """Write the finding's files. Their names hold the fingerprint, to spare other findings."""
    judgement, solution = finding.judgement, finding.judgement.solution
    stem = folder / f"{judgement.verdict}-{solution.fingerprint[:8]}"
    path, certificate = Path(f"{stem}.problem.json"), Path(f"{stem}.certificate.json")
    replay = _replay_line(path, trial)
    report = f"{finding.report}\n  proof:   {printable(str(certificate))}\n  replay:  {replay}"
    folder.mkdir(parents=True, exist_ok=True)
    write_text(path, problem_text(solution.problem, fractions=trial.fractions))
    solution.write_certificate(certificate)
    write_text(f"{stem}.output.txt", judgement.output)
    write_text(f"{stem}.log.txt", judgement.log)
    write_text(
        f"{stem}.report.txt", f"{report}\n  origin:  seed {seed}, example {finding.example}\n"
    )
    return replace(finding, report=report, path=path, replay=replay)


def _replay_line(path: Path, trial: Trial) -> str:
    file = f"./{path}" if str(path).startswith("-") else str(path)
    words = ["exactloc-fuzz replay", shlex.quote(file), solver_option(trial.solver)]
    if trial.tolerance != rational(DEFAULT_TOLERANCE):
        words.append(f"--tolerance {fraction_text(trial.tolerance)}")
    if trial.timeout != DEFAULT_TIMEOUT:
        words.append(f"--timeout {trial.timeout:.9g}")
    if trial.fractions:
        words.append("--fractions")
    return " ".join(words)
