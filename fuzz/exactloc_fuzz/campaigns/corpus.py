"""Certified problems as files, for test suites that cannot call Python."""

import json
from collections.abc import Callable
from itertools import count
from pathlib import Path

from exactloc.errors import InputError
from exactloc.files import write_text
from exactloc.geometry.rationals import fraction_text
from exactloc.model.document import point_rows
from exactloc.results.infeasibility import InfeasibleError
from exactloc_fuzz.generate.scope import Scope
from exactloc_fuzz.judge.reference import Reference, solved_example
from exactloc_fuzz.run.protocol import problem_text


def write_corpus(
    folder: Path, examples: int, seed: int, scope: Scope, progress: Callable[[str], None]
) -> None:
    """Write so many distinct problems, each with its certificate, and last of all the index."""
    if folder.is_dir() and any(folder.iterdir()):
        raise InputError(f"{folder}: the folder is not empty; choose another, or remove it first")
    folder.mkdir(parents=True, exist_ok=True)
    entries: dict[str, str] = {}
    for index in count():
        reference, kinds = solved_example(seed, index, scope)
        text = problem_text(reference.problem, fractions=scope.fractions)
        if text in entries:
            continue
        name = str(len(entries)).zfill(max(4, len(str(examples - 1))))
        problem_file, certificate_file = f"{name}.problem.json", f"{name}.certificate.json"
        write_text(folder / problem_file, text)
        reference.write_certificate(folder / certificate_file)
        entry = {
            "problem": problem_file,
            "certificate": certificate_file,
            **_result(reference),
            "kinds": kinds,
        }
        entries[text] = json.dumps(entry) + "\n"
        progress(f"problems {len(entries):,}")
        if len(entries) == examples:
            break
    write_text(folder / "index.jsonl", "".join(entries.values()))


def _result(reference: Reference) -> dict[str, object]:
    if isinstance(reference, InfeasibleError):
        return {"infeasible": True}
    return {
        "objective": fraction_text(reference.objective),
        "lower_bound": fraction_text(reference.lower_bound),
        "locations": point_rows(reference.locations),
    }
