import shlex
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from exactloc_fuzz.cli.main import main


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def impatient(monkeypatch):
    """A hang is confirmed without the long wait that a first call is granted."""
    monkeypatch.setattr("exactloc_fuzz.run.timing._WARM_UP_SECONDS", 0)
    monkeypatch.setattr("exactloc_fuzz.run.timing._WARM_UP_FACTOR", 1.1)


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


@pytest.fixture
def all_ended():
    """Whether the processes that a solver listed in the file "pids" end within a few seconds."""

    def is_running(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    def check():
        pids = [int(pid) for pid in Path("pids").read_text().split()]
        deadline = time.monotonic() + 10
        while any(map(is_running, pids)) and time.monotonic() < deadline:
            time.sleep(0.01)
        return bool(pids) and not any(map(is_running, pids))

    return check
