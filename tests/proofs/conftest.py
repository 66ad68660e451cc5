import subprocess
from functools import cache

import pytest

from exactloc.writers.coq.library import library
from support import require_program

# Problem.v and Model.v define the same names, so no file holds both.
LIBRARIES = {
    "Plain": ["Soundness", "Tables", "Examples"],
    "General": ["Euclid", "Lp", "Pieces", "Regions"],
}
PRELUDE = """From Coq Require Import List QArith Reals Sorted. Require Import {name}.
Import ListNotations. Local Open Scope Q_scope.
"""


@pytest.fixture(scope="session")
def coqc():
    """Write a file, and run plain coqc on it in its own folder."""
    require_program("coqc", "coq")

    def compile_text(path, text, *options):
        path.write_text(text, encoding="utf-8")
        command = ["coqc", *options, path.name]
        return subprocess.run(
            command, cwd=path.parent, capture_output=True, encoding="utf-8", timeout=600
        )

    return compile_text


@pytest.fixture(scope="session")
def ask_coq(coqc, tmp_path_factory):
    """What a script prints as part 3 of an export. Parts 1 and 2 are compiled once."""
    folder = tmp_path_factory.mktemp("coq")

    def output_of(name, text):
        result = coqc(folder / f"{name}.v", text)
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout

    @cache
    def prelude(name):
        output_of(name, library(LIBRARIES[name]))
        return PRELUDE.format(name=name)

    return lambda script, name="Plain": output_of("Question", prelude(name) + script)
