"""The rules for time-outs, on a clock that only the solver moves."""

from types import SimpleNamespace

import pytest

from exactloc_fuzz.run import timing
from exactloc_fuzz.run.reply import Reply, Verdict


class Simulated:
    """A problem's text is its seconds. A new process adds 5 the first time that it sees a "+"."""

    def __init__(self):
        self.now, self.is_running, self.is_warm = 0, False, False

    def revive(self):
        was_stopped, self.is_running = not self.is_running, True
        return was_stopped

    def ask(self, limit, text):
        seconds = float(text) + 5 * ("+" in text and not self.is_warm)
        self.now += min(seconds, limit)
        if seconds > limit:
            self.is_running = self.is_warm = False
            return Reply("", "", Verdict.TIMEOUT, f"{limit:g} s")
        self.is_warm |= "+" in text
        return Reply(text)


@pytest.fixture
def solver(monkeypatch):
    simulated = Simulated()
    monkeypatch.setattr(timing, "time", SimpleNamespace(monotonic=lambda: simulated.now))
    simulated.caller = timing.Caller(timing.Line(simulated.ask, simulated.revive), 1)
    return simulated


@pytest.mark.parametrize("texts", [["+0.01", "0.01"], ["0.01", "+0.01"]])
def test_a_lazy_import_is_no_time_out_whenever_it_comes(solver, texts):
    assert [solver.caller.ask(text).output for text in texts] == texts


@pytest.mark.parametrize("before", [[], ["0.01"]])
@pytest.mark.parametrize("text", ["2", "inf"])
def test_a_solver_that_stays_slow_is_reported_with_the_users_limit(solver, before, text):
    reply = [solver.caller.ask(problem) for problem in (*before, text)][-1]
    assert reply.failure is Verdict.TIMEOUT and reply.cause.split()[-2] == "1"


def test_a_process_that_was_stopped_for_a_hang_is_warmed_up_again(solver):
    failures = [solver.caller.ask(text).failure for text in ("+0.01", "inf", "+0.02")]
    assert failures == [None, Verdict.TIMEOUT, None]


def test_haste_needs_a_confirmed_hang_and_then_saves_time(solver):
    assert solver.caller.ask("0.01").output and solver.caller.ask("0.5", hasty=True).output
    solver.caller.ask("inf")
    start = solver.now
    assert solver.caller.ask("inf", hasty=True).failure is Verdict.TIMEOUT
    assert solver.now - start < 1
