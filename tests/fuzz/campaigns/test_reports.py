import re
import runpy
import subprocess
import sys
import time
from pathlib import Path

from exactloc import Problem
from exactloc_fuzz import Command, Function, Verdict, examine, run_campaign
from exactloc_fuzz.adapters.methods import auto
from exactloc_fuzz.campaigns.findings import evidence
from exactloc_fuzz.campaigns.regression import regression_test
from exactloc_fuzz.generate.scope import Scope
from exactloc_fuzz.judge.reference import solved_example
from exactloc_fuzz.judge.trial import Trial

EVERYTHING = {
    "norm": "any",
    "objective": "any",
    "with_": ["regions", "limits", "forbidden", "infeasible"],
    "facilities": (1, 2),
    "max_demands": 3,
}


def passes(source):
    """Whether a regression test passes on the solver that is now in mine.py."""
    Path("pasted.py").write_text(source)
    [test] = (f for name, f in runpy.run_path("pasted.py").items() if name.startswith("test_"))
    try:
        test()
    except AssertionError:
        return False
    return True


def nearly_the_median(points):
    """A little off on every problem, and far off on four points or more."""
    median = [sorted(axis)[len(axis) // 2] for axis in points.T]
    return points.max(axis=0) if len(points) > 3 else [median[0] + 0.001234, median[1]]


def test_the_worst_gap_is_kept_beside_the_smallest_problem():
    summary = run_campaign(
        nearly_the_median, call="points", norm="l1", seed=0, out="f", examples=60
    )
    [finding] = summary.findings
    small, worst = finding.judgement, finding.worst.judgement
    assert (small.problem.demand_count, float(small.gap)) == (1, 0.001234)
    assert worst.problem.demand_count == 4 and worst.relative_gap >= 0.5 and finding.worst.shrunk
    assert "a gap of 0.001234 (" in finding.report
    assert re.search(r"the worst gap was [\d.e+]+%", str(summary))
    assert summary.to_dict()["findings"][0]["worst"]["path"] == str(finding.worst.path)
    assert finding.worst.path.exists()


def test_a_report_shows_no_digit_that_the_cost_does_not_need():
    problem = Problem.single([(1, 0), (0, 0), (2, 1), (0, 4)], norm="l2", objective="max")
    trial = Trial.of(lambda points: (0.25, 2), "1e-6", 10, False, "points")
    assert "optimum: about 2.06155281281 near (0.5, 2)\n" in evidence(trial.examine(problem), trial)


def test_rounding_does_not_hide_a_true_fault():
    def solver(points):
        median = [sorted(axis)[len(axis) // 2] for axis in points.T]
        return points.max(axis=0) if len(points) > 5 else [f"{c:.6f}" for c in median]

    summary = run_campaign(
        solver, call="points", norm="l1", with_="extreme-coordinates", seed=0, examples=80
    )
    assert sorted(f.judgement.too_few_decimals for f in summary.findings) == [False, True]


def test_a_saved_regression_test_fails_without_exactloc_until_the_solver_is_fixed():
    Path("mine.py").write_text("def solve(points):\n    return points.mean(axis=0), 'more'\n")
    options = {"call": "points", "norm": "l1", "seed": 0, "fail_fast": True, "out": "f"}
    [finding] = run_campaign(Function("mine.py:solve"), **options).findings
    source = Path(finding.report.rpartition("test:")[2].strip()).read_text()
    assert source == finding.test and "exactloc" not in source
    assert not passes(source)
    for form in ("numpy.median(p, axis=0)", "(*numpy.median(p, axis=0), 17.0)"):
        Path("mine.py").write_text(f"import numpy\nsolve = lambda p: {form}\n")
        assert passes(source)


def test_a_regression_test_agrees_with_the_verdict_on_every_kind_of_problem():
    trial = Trial.of(Function("mine.py:solve"), "1e-6", 10, False)
    verdicts = set()
    for index in range(20):
        reference, _ = solved_example(0, index, Scope.of(EVERYTHING))
        best = getattr(reference, "locations", [(0, 0)] * len(reference.problem.facilities))
        for shift in (0, 0.3):
            answer = {"locations": [[float(x) + shift, float(y)] for x, y in best]}
            judgement = examine(lambda _, answer=answer: answer, reference.problem)
            Path("mine.py").write_text(f"solve = lambda problem: {answer}\n")
            is_right = judgement.verdict == Verdict.CORRECT
            assert passes(regression_test(judgement, trial, "it")) == is_right
            verdicts.add(judgement.verdict)
    assert verdicts == {Verdict.CORRECT, Verdict.NOT_OPTIMAL, Verdict.INFEASIBLE_ANSWER}


def test_a_regression_test_runs_a_command_and_checks_its_objective():
    solver = Command("cat answer")
    Path("answer").write_text('{"locations": [["1", "2"]], "objective": "1/10000000000"}')
    judgement = examine(solver, Problem.single([(1, 2)], norm="hex"))
    source = regression_test(judgement, Trial.of(solver, "1e-6", 10, False), "it")
    assert judgement.verdict == Verdict.WRONG_OBJECTIVE and not passes(source)
    Path("answer").write_text('{"locations": [["1", "2"]], "objective": "0"}')
    assert passes(source)


def test_a_hang_is_shrunk_and_its_regression_test_ends(impatient, monkeypatch):
    monkeypatch.setattr("exactloc_fuzz.run.timing._LEAST_HASTY_SECONDS", 0.02)

    def solver(points):
        time.sleep(60 * (len(points) > 2))
        return [sorted(axis)[len(axis) // 2] for axis in points.T]

    options = {"call": "points", "norm": "l1", "max_demands": 30, "timeout": 0.2}
    [finding] = run_campaign(solver, seed=0, fail_fast=True, **options).findings
    assert finding.shrunk and finding.judgement.problem.demand_count == 3
    assert finding.judgement.reason.endswith("within 0.2 s")
    Path("MODULE.py").write_text("import time\nFUNCTION = lambda points: time.sleep(60)\n")
    call = re.search(r"def (test_\w+)", finding.test)[1]
    code = f"{finding.test}\n{call}()"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=50)
    assert done.returncode == 1 and "Timeout" in done.stderr


def test_a_hang_is_not_shrunk_to_a_problem_that_is_merely_slow(impatient, monkeypatch):
    monkeypatch.setattr("exactloc_fuzz.run.timing.Caller._hasty_limit", lambda self: 0.01)

    def solver(document):
        time.sleep(60 if len(document["facilities"][0]["demands"]) > 1 else 0.03)
        return auto(document)

    options = {"facilities": 1, "norm": "l1", "timeout": 0.3, "shrink_calls": 200}
    [finding] = run_campaign(solver, seed=0, fail_fast=True, **options).findings
    assert finding.judgement.problem.demand_count > 1
