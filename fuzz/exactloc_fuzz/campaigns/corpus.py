"""Certified problems as files, for test suites that cannot call Python."""

import json
from collections.abc import Callable
from itertools import count
from pathlib import Path

from exactloc.errors import InputError
from exactloc.files import write_text
from exactloc.geometry.rationals import fraction_text
from exactloc.model.document import point_rows
from exactloc.results.methods import solve
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.kinds import kinds_of
from exactloc_fuzz.generate.problems import random_example
from exactloc_fuzz.generate.scope import Scope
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
        problem, known = random_example(Dice.seeded(seed, index), scope)
        text = problem_text(problem, fractions=scope.fractions)
        if text in entries:
            continue
        solution = solve(problem)
        name = str(len(entries)).zfill(max(4, len(str(examples - 1))))
        problem_file, certificate_file = f"{name}.problem.json", f"{name}.certificate.json"
        write_text(folder / problem_file, text)
        solution.write_certificate(folder / certificate_file)
        entry = {
            "problem": problem_file,
            "certificate": certificate_file,
            "objective": fraction_text(solution.objective),
            "locations": point_rows(solution.locations),
            "kinds": kinds_of(solution, known),
        }
        entries[text] = json.dumps(entry) + "\n"
        progress(f"problems {len(entries):,}")
        if len(entries) == examples:
            break
    write_text(folder / "index.jsonl", "".join(entries.values()))
