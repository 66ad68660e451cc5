import json
import os
import signal
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

import pytest

import exactloc
import exactloc_check
from support import EXAMPLE, run

AUTO = "exactloc_fuzz.adapters.methods:auto"
AT_ORIGIN = "print(json.dumps({'locations': [['0', '0']] * len(problem['facilities'])}))"


def test_a_right_solver_exits_0_and_leaves_no_folder():
    result = run("exactloc_fuzz", "run", "--python", AUTO, "--examples", 10, "--seed", 5)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.startswith("seed 5: 10 examples") and "correct=10" in result.stdout
    assert not Path("findings").exists()


@pytest.mark.parametrize("more", ["", "--fractions --timeout 20 --tolerance 0"])
def test_a_finding_is_saved_with_its_proof_output_and_replay_line(fuzz, script, more):
    line = f"run --seed 0 --fail-fast --json --out 'my findings' {more} --command"
    result = fuzz(line, script(AT_ORIGIN))
    [finding] = json.loads(result.out)["findings"]
    assert (result.status, finding["verdict"], finding["gap"]) == (1, "not-optimal", "1")
    stem = finding["path"].removesuffix(".problem.json")
    problem = exactloc.read(finding["path"])
    assert problem.demand_count == 1
    assert exactloc.verify(f"{stem}.certificate.json", problem).objective == 0
    assert Path(f"{stem}.output.txt").read_text() == '{"locations": [["0", "0"]]}\n'
    assert finding["replay"] in Path(f"{stem}.report.txt").read_text()
    assert all(option in finding["replay"] for option in more.split())

    replay = finding["replay"].removeprefix("exactloc-fuzz ")
    again = fuzz(replay)
    assert again.status == 1 and finding["reason"] in again.out
    script("print(json.dumps({'locations': [problem['facilities'][0]['demands'][0][:2]]}))")
    assert fuzz(replay).status == 0


def test_replay_takes_any_problem_file(fuzz):
    result = fuzz(f"replay --python {AUTO}", EXAMPLE)
    assert result.status == 0
    assert result.out.startswith("correct: the locations attain the optimum 89")


def test_a_solvers_output_cannot_steer_the_terminal(fuzz):
    result = fuzz("replay", EXAMPLE, "--command", r"printf '\033[2J\377'; printf '\033[2J' >&2")
    assert result.status == 1 and "\x1b" not in result.out and r"\x1b[2J" in result.out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run", "exactly one of --command and --python"),
        ("run --command true --python a:b", "exactly one"),
        ("run --command ./no-such-solver", "cannot start"),
        ("run --command ''", "expected a command line"),
        ("run --python solver", "expected module:function"),
        ("run --command true --facilities two", "facilities: expected a count"),
        ("run --command true --norm '[[1, 0'", "not a JSON list"),
        ("run --command true --norm round", "block, gauge, mixed"),
        ("run --command true --without ties", "unknown kind"),
        ("run --command true --tolerance nan", "tolerance"),
        ("run --command true --jobs 0", "jobs"),
        ("run --command true --out taken/more", "Not a directory"),
        ("replay missing.problem.json --command true", "missing.problem.json"),
        ("corpus --out .", "not empty"),
        ("corpus --examples 0", "examples"),
    ],
)
def test_bad_usage_exits_2_and_writes_nothing(fuzz, line, message):
    Path("taken").write_text("")
    result = fuzz(line)
    assert (result.status, result.out) == (2, "") and message in result.err
    assert os.listdir() == ["taken"]


@pytest.mark.parametrize(
    "content",
    [
        b"time,x,y\n1,0,0\n2,1,1\n",
        b'{"type": "MultiPoint", "coordinates": [[0, 0], [1, 1]]}',
        b"NAME: a\nNODE_COORD_SECTION\n1 0 0\n",
        b"PK\x03\x04\x00\x00",
    ],
)
def test_replay_says_that_it_needs_a_problem_file(fuzz, content):
    Path("points").write_bytes(content)
    result = fuzz(f"replay points --python {AUTO}")
    assert result.status == 2 and "points: replay needs a problem file" in result.err


def test_replay_takes_a_certificate_and_sends_tenths_only_as_fractions(fuzz):
    problem = exactloc.Problem.single([("0.1", "0.3")], norm="l1")
    exactloc.solve(problem).write_certificate("a.json")
    refused = fuzz(f"replay a.json --python {AUTO}")
    assert refused.status == 2 and "--fractions" in refused.err
    assert fuzz(f"replay a.json --python {AUTO} --fractions").out.startswith("correct")


def test_a_fault_in_our_own_solver_exits_3(fuzz, monkeypatch):
    def broken(problem):
        raise exactloc.InternalError("the checker rejected it")

    monkeypatch.setattr("exactloc_fuzz.judge.reference.solve", broken)
    assert fuzz("run --command true").status == 3


def test_a_missing_extra_is_explained():
    code = (
        "import sys; sys.modules['hypothesis'] = sys.modules['psutil'] = None\n"
        "from exactloc_fuzz.cli.main import main; sys.exit(main(['run', '--command', 'true']))"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.returncode == 2
    assert 'pip install ".[fuzz]"' in result.stderr and "Traceback" not in result.stderr


@pytest.mark.parametrize(
    ("number", "jobs"), [(signal.SIGINT, 1), (signal.SIGINT, 2), (signal.SIGTERM, 2)]
)
def test_a_signal_keeps_the_finding_and_stops_the_solver(number, jobs, all_ended):
    # The solver prints nothing until that finding is saved, and from then on it hangs.
    solver = "test -e findings/*.report.txt && { echo $$ >>pids; exec sleep 60; }; sleep 0.02"
    options = ["--command", solver, "--shrink-calls", "0", "--time", "100", "--jobs", str(jobs)]
    with subprocess.Popen(
        [sys.executable, "-m", "exactloc_fuzz", "run", "--json", *options],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A shell starts background jobs with Ctrl-C ignored, and the campaign would inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as campaign:
        while not (Path("pids").exists() and Path("pids").read_text()):
            assert campaign.poll() is None
            time.sleep(0.02)
        os.killpg(campaign.pid, number)
        out, err = campaign.communicate(timeout=30)
    summary = json.loads(out)
    assert (campaign.returncode, summary["stopped"], err) == (1, "interrupted", b"")
    assert Path(summary["findings"][0]["path"]).exists()
    assert all_ended()


def test_a_corpus_holds_distinct_certified_problems(fuzz):
    assert fuzz("corpus --examples 12 --facilities 2 --norm '[[1,0],[0,1],[-1,-1]]'").status == 0
    entries = [json.loads(line) for line in Path("corpus/index.jsonl").read_text().splitlines()]
    problems = [exactloc.read(Path("corpus", entry["problem"])) for entry in entries]
    assert len(set(problems)) == 12
    for entry, problem in zip(entries, problems, strict=True):
        certificate = Path("corpus", entry["certificate"])
        assert exactloc.verify(certificate, problem) == exactloc_check.verify_file(certificate)
        assert exactloc.verify(certificate).objective == Fraction(entry["objective"])
        assert problem.cost(entry["locations"]) == Fraction(entry["objective"])
        assert (len(problem.facilities), len(problem.norm.vertices)) == (2, 3)


def test_a_corpus_holds_bounds_and_proofs_of_infeasibility(fuzz):
    options = "--norm l2 --objective [2,1] --with regions,limits --with infeasible --unit-weights"
    assert fuzz(f"corpus --examples 20 --facilities 2 --max-demands 2 {options}").status == 0
    entries = [json.loads(line) for line in Path("corpus/index.jsonl").read_text().splitlines()]
    assert {"infeasible" in entry for entry in entries} == {True, False}
    for entry in entries:
        problem_file = Path("corpus", entry["problem"])
        problem = exactloc.read(problem_file)
        exactloc.verify(Path("corpus", entry["certificate"]), problem)
        if "infeasible" not in entry:
            low, high = problem.cost_bounds(entry["locations"])
            assert Fraction(entry["lower_bound"]) <= high and low <= Fraction(entry["objective"])
    assert fuzz(f"replay corpus/0000.certificate.json --python {AUTO}").status == 0


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_does_not_accuse_the_solver():
    with open("/dev/full", "w") as full:
        streams = {"capture_output": False, "stdout": full, "stderr": full}
        assert run("exactloc_fuzz", "adapter", "javascript", **streams).returncode == 2
        assert run("exactloc_fuzz", "run", **streams).returncode == 2
