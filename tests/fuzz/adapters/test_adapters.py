import shlex
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.optimize
import sympy

import exactloc
from exactloc import Problem, Vector
from exactloc_fuzz import Command, Verdict, examine, run_campaign
from exactloc_fuzz.adapters import highs, methods, sympy_simplex
from exactloc_fuzz.generate.scope import EXTRAS
from support import EXAMPLE, require_program

POINT = Problem.single([(0, 0)], norm="l1")


def test_our_three_methods_give_no_finding():
    summary = run_campaign(methods.every, seed=0, examples=200)
    assert summary.verdicts[Verdict.CORRECT] == 200
    assert summary.labels["auto+descent+hybrid"] > 40


def test_our_solver_gives_no_finding_over_all_features():
    scope = {"norm": "any", "objective": "any", "with_": EXTRAS, "max_demands": 4}
    summary = run_campaign(methods.cross_checked, seed=0, examples=40, tolerance="1e-11", **scope)
    assert summary.verdicts[Verdict.CORRECT] == 40
    assert summary.labels["exact"] and summary.labels["bounded"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"locations": [Vector(0, 0)]}, "break"),
        ({"lower_bound": 2, "upper_bound": 2}, "outside the bounds"),
        ({"lower_bound": 0}, "is open"),
    ],
)
def test_the_cross_check_notices_a_false_result(change, message, monkeypatch):
    result = {"locations": [Vector(-1, 0)], "lower_bound": 1, "upper_bound": 1, **change}
    monkeypatch.setattr(methods, "solve", lambda problem: SimpleNamespace(**result))
    document = {"norm": "l1", "facilities": [{"demands": [[0, 0]], "region": [[1, 0]]}]}
    assert message in examine(lambda _: methods.cross_checked(document), POINT).reason


@pytest.mark.parametrize("solver", [highs.solve, sympy_simplex.solve, sympy_simplex.solve_dual])
@pytest.mark.parametrize("more", [{"norm": "l2"}, {"objective": "max"}, {"region": [(1, 1)]}])
def test_an_lp_adapter_declines_what_it_would_misread(solver, more):
    problem = Problem.single([(0, 0)], **{"norm": "l1", **more})
    assert examine(solver, problem).verdict == Verdict.UNSUPPORTED


@pytest.mark.parametrize("method", [methods.descent, methods.hybrid])
def test_a_method_declines_what_it_does_not_cover(method):
    summary = run_campaign(method, seed=1, examples=20)
    assert not summary.findings
    assert summary.verdicts[Verdict.UNSUPPORTED] > 0 < summary.verdicts[Verdict.CORRECT]


def test_highs_passes_with_its_objective_and_flows():
    summary = run_campaign(highs.solve, seed=0, examples=200, norm="mixed")
    assert summary.verdicts[Verdict.CORRECT] == 200


@pytest.mark.parametrize("solver", [sympy_simplex.solve, sympy_simplex.solve_dual])
def test_the_lps_given_to_sympy_are_right(solver, monkeypatch):
    """With another LP solver in its place nothing is found, so the findings are SymPy's own."""

    def linprog(*arguments):
        c, a, b, *rest = (np.array(argument, dtype=float) for argument in arguments)
        result = scipy.optimize.linprog(c, a, b, *rest)
        return result.fun, result.x

    monkeypatch.setattr(sympy_simplex, "linprog", linprog)
    summary = run_campaign(solver, seed=0, examples=30, max_demands=3)
    assert not summary.findings and summary.verdicts[Verdict.CORRECT] > 10


@pytest.mark.skipif(sympy.__version__ != "1.14.0", reason="the docs report on SymPy 1.14.0")
@pytest.mark.parametrize(
    ("solver", "demands", "verdict"),
    [
        (sympy_simplex.solve, [(-1, 0), (0, 0)], Verdict.NOT_OPTIMAL),
        (sympy_simplex.solve, [(0, 1), (1, 0)], Verdict.WRONG_OBJECTIVE),
        (sympy_simplex.solve, [(-1, 2), (1, -1)], Verdict.CRASH),
        (sympy_simplex.solve_dual, [(0, 1), (0, 0, 2)], Verdict.WRONG_OBJECTIVE),
    ],
)
def test_the_documented_faults_of_sympy_recur(solver, demands, verdict):
    assert examine(solver, Problem.single(demands, norm="hex")).verdict == verdict


@pytest.mark.parametrize("name", ["highs", "sympy"])
def test_a_printed_python_adapter_runs_as_a_command(fuzz, name):
    Path("solver.py").write_text(fuzz(f"adapter {name}").out)
    solver = Command(f"{shlex.quote(sys.executable)} solver.py")
    problem = Problem.single([("1/3", 2)], norm="l1")
    assert examine(solver, problem, fractions=True, timeout=60).verdict == Verdict.CORRECT


def test_the_javascript_template_passes_on_one_facility_and_declines_more(fuzz):
    require_program("node", "nodejs")
    Path("solver.js").write_text(fuzz("adapter javascript").out)
    solver = Command("node solver.js")
    assert run_campaign(solver, seed=0, examples=12, facilities=1).verdicts[Verdict.CORRECT] == 12
    assert examine(solver, exactloc.read(EXAMPLE)).verdict == Verdict.UNSUPPORTED
