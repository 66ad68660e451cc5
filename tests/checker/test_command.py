"""exactloc-check as a process, installed and as a single file on bare Python."""

import ast
import os
import subprocess
import sys

import pytest

from exactloc.writers.single_file_checker import single_file_checker
from support import CASES, ROOT, run

VALID = CASES / "example-4.9.certificate.json"


@pytest.fixture(params=["installed", "single file", "single file, -O"])
def check(request, tmp_path):
    script = tmp_path / "check.py"
    script.write_text(single_file_checker())
    # -I -S leaves nothing but the standard library on the path.
    start = {
        "installed": ["-m", "exactloc_check"],
        "single file": ["-I", "-S", script],
        "single file, -O": ["-I", "-S", "-OO", script],
    }[request.param]

    def invoke(text):
        command = [sys.executable, *start, "-"]
        done = subprocess.run(command, input=text, capture_output=True, text=True)
        return done.returncode, done.stdout.partition("\n")[0], done.stderr

    return invoke


def test_each_verdict_has_its_line_and_status(check):
    text = VALID.read_text()
    assert check(text) == (0, "VALID: the minimum is 89, and the stated locations attain it", "")
    for old, new, condition in [
        ('"-3/4"', '"-5/4"', "ball"),
        ('["14", "8"]', '["14", "9"]', "cone"),
        ('"-3/4"', '"-1/2"', "conservation"),
        ('"89"', '"90"', "objective"),
        ('1, "4"]', '1, "-4"]', "form"),
    ]:
        status, line, _ = check(text.replace(old, new))
        assert (status, line.split()[:2]) == (1, ["INVALID:", condition])
    status, line, error = check(text[:200])
    assert (status, line) == (2, "")
    assert error.startswith("error: -: not complete, valid JSON")


def test_a_missing_file_is_no_verdict(tmp_path):
    done = run("exactloc_check", tmp_path / "none.json")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.endswith("none.json: No such file or directory\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_verdict_that_cannot_be_written_is_no_success():
    with open("/dev/full", "w") as full:
        done = run(
            "exactloc_check", VALID, capture_output=False, stdout=full, stderr=subprocess.PIPE
        )
    assert done.returncode == 2
    assert done.stderr == "error: cannot write the verdict: No space left on device\n"


def test_the_checker_imports_only_the_standard_library_and_never_asserts():
    modules = list((ROOT / "proofs_checks" / "exactloc_check").rglob("*.py"))
    nodes = [node for path in modules for node in ast.walk(ast.parse(path.read_text()))]
    imported = {a.name for node in nodes if isinstance(node, ast.Import) for a in node.names}
    imported |= {n.module for n in nodes if isinstance(n, ast.ImportFrom) and not n.level}
    assert "fractions" in imported
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)


def test_no_name_in_the_single_file_hides_another():
    names = [
        getattr(node, "name", None) or node.targets[0].id
        for node in ast.parse(single_file_checker()).body
        if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Assign)
    ]
    assert "check_cone" in names
    assert len(names) == len(set(names))
