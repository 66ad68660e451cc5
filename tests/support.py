"""What the tests share: the reference cases, outside needs, and running the commands."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
EXAMPLE = ROOT / "examples" / "example-4.9.json"


def _cases(name):
    lines = (CASES / name).read_text(encoding="utf-8").splitlines()
    return [json.loads(line, parse_float=str) for line in lines]


REFERENCE = _cases("reference.jsonl")
PUBLISHED = _cases("published.jsonl")
GENERAL = _cases("general.jsonl") + _cases("published-general.jsonl")
PATHS = _cases("paths.jsonl")


def case_name(case):
    return case["name"]


def _missing(reason):
    """Skip on a user's machine. CI installs everything, so there it is a failure."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared_data(name):
    """A public data file, which may not be copied into this repository."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        _missing(f"needs ../shared/data/{name}")
    return path


def shared_case(name):
    """A published case that is too large, and not ours, to be copied into this repository."""
    path = ROOT.parent / "shared" / "cases" / "published-general.jsonl"
    if not path.exists():
        _missing("needs ../shared/cases/published-general.jsonl")
    return next(case for case in _cases(path) if case["name"] == name)


def require_program(program, package):
    if shutil.which(program) is None:
        _missing(f"needs {program}, from Debian's package {package}")


def require_module(module):
    if importlib.util.find_spec(module) is None:
        _missing(f"needs the Python package {module}")


def run(module, *arguments, **options):
    """Run `exactloc`, `exactloc_check` or `exactloc_fuzz` as a process."""
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 300, **options}
    return subprocess.run([sys.executable, "-m", module, *map(str, arguments)], **options)
