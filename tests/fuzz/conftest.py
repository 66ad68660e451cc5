import shlex
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from exactloc_fuzz.cli import main


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def fuzz(capsys):
    """Run a command line of exactloc-fuzz in this process."""

    def invoke(line, *more):
        status = main([*shlex.split(line), *map(str, more)])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return invoke


@pytest.fixture
def script():
    """The command that runs a few lines of Python, with the problem already read."""

    def write(body):
        Path("solver.py").write_text(
            f"import json, os, sys\nproblem = json.load(sys.stdin)\n{body}\n"
        )
        return f"{shlex.quote(sys.executable)} -S solver.py"

    return write
