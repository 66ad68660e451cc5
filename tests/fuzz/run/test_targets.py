import shlex
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from exactloc import InputError, Problem, ScopeError
from exactloc_fuzz import Command, Function, Verdict, examine, run_campaign

POINT = Problem.single([(1, 2)], norm="l1")
RIGHT = "echo '{\"locations\": [[1, 2]]}'"
PYTHON = shlex.quote(sys.executable)

pytestmark = pytest.mark.usefixtures("impatient")


def test_logs_on_standard_error_are_no_fault_however_long():
    judgement = examine(Command(f"yes log | head -c 20000000 >&2; echo end >&2; {RIGHT}"), POINT)
    assert judgement.verdict == Verdict.CORRECT
    assert judgement.log.endswith("log\nend\n") and len(judgement.log) < 20_000


@pytest.mark.parametrize("reading", ["cat >&2", "true"])
def test_a_problem_larger_than_a_pipe_blocks_nothing(reading):
    problem = Problem.single([(1, 2)] * 10_000, norm="l1")
    assert examine(Command(f"{reading}; {RIGHT}"), problem).verdict == Verdict.CORRECT


def test_a_byte_order_mark_is_no_fault():
    assert examine(Command(f"printf '\\357\\273\\277'; {RIGHT}"), POINT).verdict == Verdict.CORRECT


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (f"{RIGHT}; exit 3", "exited with status 3"),
        ("cat /dev/stdin >&2; echo 'optimum not found' >&2; exit 1", "exited with status 1"),
        ("kill -KILL $$", "killed by signal 9"),
        ("cat >&2; echo 'key not found' >&2; exit 1", "exited with status 1"),
    ],
)
def test_a_bad_exit_is_a_crash(line, reason):
    judgement = examine(Command(line), POINT)
    assert judgement.verdict == Verdict.CRASH and reason in judgement.reason


@pytest.mark.parametrize(
    "solver",
    [
        Command("./no-such-solver"),
        Command("./plain.py"),
        Command("cat | ./no-such-solver"),
        Command("echo 'unclosed"),
        Command(f"{PYTHON} missing.py"),
        Command(f"{PYTHON} -m no_such_module"),
        Function("no_such_module:solve"),
        Function("plain:missing"),
        Function("plain.py:value"),
    ],
    ids=str,
)
def test_a_solver_that_cannot_start_is_a_usage_error(solver):
    Path("plain.py").write_text("value = 1\n")
    with pytest.raises(InputError, match="cannot start"):
        examine(solver, POINT)


def test_a_hung_solver_is_stopped_with_its_children_even_in_another_session(all_ended):
    line = "sleep 60 & echo $! >>pids; setsid sleep 60 & echo $! $$ >>pids; wait"
    assert examine(Command(line), POINT, timeout=0.4).verdict == Verdict.TIMEOUT
    assert all_ended()


def test_a_child_left_in_the_background_neither_delays_nor_survives(all_ended):
    line = f"timeout 60 sleep 60 & echo $! >pids; sleep 0.1; {RIGHT}"
    assert examine(Command(line), POINT).verdict == Verdict.CORRECT
    assert all_ended()


def test_a_flood_is_stopped(all_ended):
    judgement = examine(Command("yes & echo $! >pids; wait"), POINT)
    assert judgement.verdict == Verdict.MALFORMED_OUTPUT and "more than" in judgement.reason
    assert len(judgement.output) < 20_000
    assert all_ended()


@pytest.mark.parametrize("line", ["yes >&2", "exec >&- 2>&-; sleep 60"])
def test_neither_logging_nor_closed_pipes_escape_the_time_limit(line):
    assert examine(Command(line), POINT, timeout=0.1).verdict == Verdict.TIMEOUT


def test_one_stall_is_no_time_out():
    line = f"test -e seen || {{ touch seen; sleep 60; }}; {RIGHT}"
    assert examine(Command(line), POINT, timeout=1).verdict == Verdict.CORRECT


@pytest.mark.parametrize("name", ["mine:solve", "mine.py:solve"])
def test_a_function_may_print_and_take_long_to_load(name):
    Path("mine.py").write_text(
        "import os, time\nprint('loading'); time.sleep(0.6)\n"
        "def solve(problem):\n"
        "    print('from Python'); os.write(1, b'from C')\n"
        "    return {'locations': [problem['facilities'][0]['demands'][0][:2]]}\n"
    )
    assert examine(Function(name), POINT, timeout=0.5).verdict == Verdict.CORRECT


def test_a_function_may_be_slow_on_its_first_call(monkeypatch):
    monkeypatch.setattr("exactloc_fuzz.run.timing._WARM_UP_SECONDS", 30)
    Path("lazy.py").write_text("import time\ntime.sleep(0.8)\n")
    Path("mine.py").write_text("def solve(points):\n    import lazy\n    return points[0]\n")
    judgement = examine(Function("mine:solve"), POINT, timeout=0.4, call="points")
    assert judgement.verdict == Verdict.CORRECT


@pytest.mark.parametrize(
    "solver",
    [
        Function("mine:solve"),
        Command(f"{PYTHON} -c 'import mine; mine.solve(input())'"),
        lambda problem: __import__("no_such_module"),
    ],
)
def test_a_module_that_is_missing_at_a_call_is_a_usage_error(solver):
    Path("mine.py").write_text("def solve(problem):\n    import no_such_module\n")
    with pytest.raises(InputError, match=r"cannot start: .*No module named 'no_such_module'"):
        examine(solver, POINT)


def test_a_crash_in_the_fallback_for_a_missing_module_is_a_crash():
    def solver(problem):
        try:
            __import__("no_such_module")
        except ImportError:
            return 1 / 0

    assert examine(solver, POINT).verdict == Verdict.CRASH


def test_a_function_is_started_again_after_it_kills_its_process():
    Path("mine.py").write_text(
        "import os\n"
        "def solve(problem):\n"
        "    [x, y, _], *more = problem['facilities'][0]['demands']\n"
        "    return os._exit(7) if more else {'locations': [[x, y]]}\n"
    )
    options = {"facilities": 1, "max_demands": 2, "examples": 6, "shrink_calls": 0}
    summary = run_campaign(Function("mine:solve"), seed=0, **options)
    assert summary.verdicts[Verdict.CRASH] > 1 and summary.verdicts[Verdict.CORRECT] > 1
    assert summary.findings[0].judgement.reason == "it exited with status 7"


def test_a_hung_function_is_stopped(all_ended):
    Path("mine.py").write_text(
        "import os\n"
        "def solve(problem):\n"
        "    with open('pids', 'a') as pids: print(os.getpid(), file=pids)\n"
        "    while True: pass\n"
    )
    assert examine(Function("mine:solve"), POINT, timeout=0.3).verdict == Verdict.TIMEOUT
    assert all_ended()


def test_a_hung_callable_is_stopped_and_the_alarm_put_back():
    def stubborn(problem):
        while True:
            with suppress(Exception):
                time.sleep(60)

    handler = signal.getsignal(signal.SIGALRM)
    assert examine(stubborn, POINT, timeout=0.05).verdict == Verdict.TIMEOUT
    assert signal.getsignal(signal.SIGALRM) is handler
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


@pytest.mark.parametrize(
    ("error", "verdict", "reason"),
    [
        (KeyError("x"), Verdict.CRASH, "it raised KeyError: 'x'"),
        (SystemExit(0), Verdict.CRASH, "it raised SystemExit: 0"),
        (ScopeError("two only"), Verdict.UNSUPPORTED, "two only"),
    ],
)
def test_an_exception_is_a_crash_unless_it_declines(error, verdict, reason):
    def solver(problem):
        raise error

    judgement = examine(solver, POINT)
    assert (judgement.verdict, judgement.reason) == (verdict, reason)
