"""solve and verify at the command line: output, statuses, and that nothing is lost."""

import json
import os
import pty
import resource
import shlex
import signal
import stat
import subprocess
import sys

import pytest

import exactloc
from exactloc.results import certificate
from support import CASES, EXAMPLE, run


def test_json_output_has_the_documented_keys(cli):
    status, out, err = cli("solve", EXAMPLE, "--json")
    result = json.loads(out)
    assert (status, err, result["objective"], result["method"]) == (0, "", "89", "auto")
    assert exactloc.read(EXAMPLE).cost(result["locations"]) == 89


def test_text_output_has_decimals_beside_fractions_and_tames_names(cli, tmp_path):
    facility = {"name": "a\n\x1b[2Jé", "demands": [["1/3", 2, 2], [0, 2]]}
    (tmp_path / "p.json").write_text(json.dumps({"norm": "l1", "facilities": [facility]}))
    out = cli("solve", tmp_path / "p.json").out
    assert "objective: 1/3 ≈ 0.333333333333\n" in out
    assert "0 a\\n\\x1b[2Jé  (1/3, 2) ≈ (0.333333333333, 2)\n" in out
    narrow = run(
        "exactloc", "solve", tmp_path / "p.json", env={**os.environ, "PYTHONIOENCODING": "ascii"}
    )
    assert (narrow.returncode, narrow.stderr) == (0, "")


def test_verify_gives_each_verdict_its_status(cli, tmp_path):
    path, other = tmp_path / "result.json", tmp_path / "other.json"
    assert cli("solve", EXAMPLE, "--certificate", path).status == 0
    other.write_text(EXAMPLE.read_text().replace("[2, 5]", "[2, 6]"))
    assert cli("verify", path).out.startswith("VALID: the minimum is 89")
    assert cli("verify", path, EXAMPLE).status == 0
    status, out, _ = cli("verify", path, other)
    assert (status, out[:26]) == (1, "INVALID: problem condition")
    assert cli("verify", EXAMPLE)[:2] == (2, "")
    path.write_text(path.read_text().replace('"89"', '"88"'))
    assert cli("verify", path).status == 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[3, 7, 2]", "[3, 7, -2]", "demands[4]: the weight '-2' is negative"),
        ("[3, 7, 2]", "[3, NaN]", "NaN"),
        ('"hex"', "[[1, 1], [-1, -1], [2, 2]]", "norm: the unit ball is flat"),
        ('"hex"', "[[1, 1], [2, 1], [1, 2]]", "origin strictly inside"),
        ('"hex"', '"lp:1/2"', "above 1"),
        ("[0, 1, 4]", "[0, 2, 4]", "links[0]: there is no facility 2"),
        ('"links"', '"lynx"', "unknown key 'lynx'"),
        ("]]}\n  ]", ']]}, {"demands": []}]', "facilities[2]: nothing ties"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(cli, tmp_path, old, new, cause):
    path = tmp_path / "bad.json"
    path.write_text(EXAMPLE.read_text().replace(old, new))
    status, out, err = cli("solve", path, "--certificate", tmp_path / "result.json")
    assert (status, out, list(tmp_path.iterdir())) == (2, "", [path])
    assert "bad.json" in err
    assert cause in err


def test_usage_errors_and_the_version(cli):
    assert cli("--version") == (0, f"exactloc {exactloc.__version__}\n", "")
    for arguments in (["solve"], ["slove"], ["solve", EXAMPLE, "--method", "fast"], []):
        assert cli(*arguments)[:2] == (2, "")
    assert cli("solve", EXAMPLE, "--certificate", "--json")[:2] == (2, "")
    listed = cli("--help").out
    assert all(name in listed for name in ("solve", "verify", "plot", "export", "checker"))


@pytest.mark.parametrize("alias", [None, os.link, os.symlink])
def test_the_input_is_never_overwritten(cli, tmp_path, alias):
    path = output = tmp_path / "problem.json"
    path.write_text(EXAMPLE.read_text())
    if alias:
        alias(path, output := tmp_path / "alias.json")
    status, _, err = cli("solve", path, "--certificate", output)
    assert (status, path.read_text()) == (2, EXAMPLE.read_text())
    assert "never overwritten" in err


def test_a_detour_through_a_missing_folder_does_not_reach_the_input(cli, tmp_path):
    path = tmp_path / "problem.json"
    path.write_text(EXAMPLE.read_text())
    (tmp_path / "link").symlink_to("none/../problem.json")
    for output in ("none/../problem.json", "link", "folder/"):
        assert cli("solve", path, "--certificate", f"{tmp_path}/{output}").status == 2
    assert path.read_text() == EXAMPLE.read_text()
    assert not (tmp_path / "folder").exists()


def test_a_certificate_can_go_to_standard_output(cli, tmp_path):
    assert (
        exactloc.verify(json.loads(cli("solve", EXAMPLE, "--certificate", "-").out)).objective == 89
    )
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as stream:
        run(
            "exactloc",
            "solve",
            EXAMPLE,
            "--certificate",
            "/dev/stdout",
            capture_output=False,
            stdout=stream,
        )
    assert log.read_text().startswith('earlier\n{"format"')
    assert "objective: 89" in log.read_text()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("program", ["exactloc verify", "exactloc_check"])
def test_broken_streams_never_turn_into_a_verdict(program):
    valid = shlex.quote(str(CASES / "example-4.9.certificate.json"))
    for rest, status in [
        (f"{valid} >/dev/full 2>&1", 2),
        ("none.json 2>/dev/full", 2),
        ("- <&-", 2),
        (f"{valid} >&- 2>&-", 0),
    ]:
        command = f"{shlex.quote(sys.executable)} -u -m {program} {rest}"
        assert subprocess.run(command, shell=True, capture_output=True).returncode == status, rest


def test_a_replaced_file_keeps_its_mode_and_its_symbolic_link(cli, tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.touch(0o600)
    link.symlink_to(real)
    assert cli("solve", EXAMPLE, "--certificate", link).status == 0
    assert (link.is_symlink(), stat.S_IMODE(real.stat().st_mode)) == (True, 0o600)
    assert exactloc.verify(real).objective == 89


def test_a_missing_folder_is_named(cli, tmp_path):
    path = tmp_path / "none" / "result.json"
    status, _, err = cli("solve", EXAMPLE, "--certificate", path)
    assert (status, err) == (2, f"error: {path}: No such file or directory\n")


def test_a_write_that_runs_out_of_room_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "result.json"
    path.write_text("old")
    done = run(
        *("exactloc", "solve", EXAMPLE, "--certificate", path),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert (done.returncode, done.stderr) == (2, f"error: {path}: File too large\n")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_ctrl_c_while_writing_leaves_the_old_file_whole(cli, monkeypatch, tmp_path):
    def interrupted(_):
        yield "{"
        raise KeyboardInterrupt

    monkeypatch.setattr(certificate, "_json", interrupted)
    (tmp_path / "result.json").write_text("old")
    outcome = cli("solve", EXAMPLE, "--certificate", tmp_path / "result.json")
    assert outcome == (130, "", "error: interrupted\n")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_and_a_closed_pipe_end_cleanly():
    def solve_into(stream):
        options = {"capture_output": False, "stdout": stream, "stderr": subprocess.PIPE}
        done = run("exactloc", "solve", EXAMPLE, **options)
        return done.returncode, done.stderr

    with open("/dev/full", "w") as full:
        assert solve_into(full) == (2, "error: standard output: No space left on device\n")
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as closed:
        assert solve_into(closed) == (141, "")


def test_a_terminal_sees_progress_and_ctrl_c_ends_cleanly():
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [sys.executable, "-m", "exactloc", "solve", "-"],
        stdin=subprocess.PIPE,
        stderr=theirs,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        os.close(theirs)
        seen = b""
        while b" s)" not in seen:
            seen += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        while b"interrupted" not in seen:
            seen += os.read(ours, 1000)
        assert process.wait() == 130
    os.close(ours)
    assert b"reading (" in seen
    assert b"Traceback" not in seen


def test_nothing_heavy_is_imported_to_solve_a_small_problem():
    script = (
        "import sys, exactloc; assert 'gmpy2' not in sys.modules\n"
        "from exactloc.cli.main import main; main(['solve', sys.argv[1]]); print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script, EXAMPLE], capture_output=True, text=True)
    loaded = set(done.stdout.split())
    assert "exactloc_check.rule" in loaded
    assert not loaded & {"numpy", "sympy", "matplotlib", "openpyxl", "pandas", "hypothesis"}
