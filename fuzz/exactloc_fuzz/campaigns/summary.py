"""What a campaign did and found."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass

from gmpy2 import mpq

from exactloc.geometry.rationals import decimal_text, fraction_text
from exactloc.model.document import point_rows, problem_to_dict
from exactloc.results.solution import Solution
from exactloc.version import __version__
from exactloc.writers.report import printable
from exactloc_fuzz.campaigns.findings import Finding
from exactloc_fuzz.run.reply import Verdict

STOPS = {
    "examples": "",
    "time": "the time budget ran out",
    "finding": "stopped at the first finding",
    "timeouts": "stopped because the solver keeps timing out",
    "interrupted": "interrupted",
}


@dataclass(frozen=True)
class Summary:
    """A campaign's result. `str()` gives it as the command prints it.

    `stopped` is "examples", "time", "finding", "timeouts" or "interrupted". The three mappings
    count examples: by verdict, by kind of problem, and by the label that the solver gave.
    """

    seed: int
    examples: int
    seconds: float
    stopped: str
    tolerance: mpq
    verdicts: Mapping[Verdict, int]
    kinds: Mapping[str, int]
    labels: Mapping[str, int]
    findings: tuple[Finding, ...]

    def to_dict(self) -> dict[str, object]:
        """The object that `--json` prints."""
        return {
            "format": "exactloc-fuzz-summary/1",
            "version": __version__,
            "seed": self.seed,
            "examples": self.examples,
            "seconds": round(self.seconds, 3),
            "stopped": self.stopped,
            "tolerance": fraction_text(self.tolerance),
            "verdicts": {str(verdict): count for verdict, count in self.verdicts.items()},
            "kinds": dict(self.kinds),
            "labels": dict(self.labels),
            "findings": [_finding_dict(finding) for finding in self.findings],
        }

    def __str__(self) -> str:
        stop = STOPS[self.stopped] and f"; {STOPS[self.stopped]}"
        lines = [
            f"seed {self.seed}: {_counted(self.examples, 'example')} in {self.seconds:.1f} s{stop}",
            f"tolerance: {decimal_text(self.tolerance)} for decimals, 0 for fractions",
            _tally("verdicts", {str(verdict): count for verdict, count in self.verdicts.items()}),
            _tally("kinds", self.kinds),
            _tally("labels", self.labels),
            f"FAULTY: {_counted(len(self.findings), 'finding')}" if self.findings else "no finding",
        ]
        reports = (f.report for first in self.findings for f in (first, first.worst) if f)
        return "\n\n".join([*reports, "\n".join(filter(None, lines))])


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _tally(name: str, counts: Mapping[str, int]) -> str:
    text = ", ".join(f"{printable(key)}={count}" for key, count in counts.items() if count)
    return text and textwrap.fill(
        f"{name}: {text}", 100, subsequent_indent="  ", break_on_hyphens=False
    )


def _finding_dict(finding: Finding) -> dict[str, object]:
    judgement, relative = finding.judgement, finding.judgement.relative_gap
    solution = judgement.solution if isinstance(judgement.solution, Solution) else None
    return {
        "verdict": str(judgement.verdict),
        "reason": judgement.reason,
        "example": finding.example,
        "shrunk": finding.shrunk,
        "problem": problem_to_dict(judgement.problem),
        "optimum": solution and fraction_text(solution.objective),
        "lower_bound": solution and fraction_text(solution.lower_bound),
        "locations": solution and point_rows(solution.locations),
        "gap": None if judgement.gap is None else fraction_text(judgement.gap),
        "relative_gap": None if relative is None else fraction_text(relative),
        "too_few_decimals": judgement.too_few_decimals,
        "path": finding.path and str(finding.path),
        "replay": finding.replay,
        "test": finding.test,
        "worst": finding.worst and _finding_dict(finding.worst),
    }
