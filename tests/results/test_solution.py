"""Nothing unchecked is returned, and what is written can be read."""

import gc
import json
import pickle
import re
import tempfile
from dataclasses import replace

import numpy as np
import pytest
from gmpy2 import mpq

import exactloc
import exactloc_check
from exactloc import Facility, Problem, Vector
from exactloc.results import certificate
from exactloc.solvers import simplex
from support import CASES, EXAMPLE, REFERENCE


@pytest.fixture
def solution():
    return exactloc.solve(exactloc.read(EXAMPLE))


def test_example_4_9_has_the_papers_optimum_and_flow(solution):
    assert solution.objective == 89
    assert solution.link_flows == ((-1, mpq(-3, 4)),)


def misplace(result):
    return result._replace(locations=[Vector(0, 0)] * 2)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (misplace, "the checker rejected .* cone condition"),
        (lambda r: r.nothing, "failed with AttributeError"),
    ],
)
def test_a_fault_is_reported_with_the_problem_saved(monkeypatch, tmp_path, cli, spoil, cause):
    right = simplex.solve_simplex
    monkeypatch.setattr(simplex, "solve_simplex", lambda *a: spoil(right(*a)))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    status, out, err = cli("solve", EXAMPLE, "--certificate", tmp_path / "result.json")
    assert (status, out) == (3, "")
    assert re.search(cause, err)
    [saved] = tmp_path.iterdir()
    assert str(saved) in err
    assert exactloc.read(saved) == exactloc.read(EXAMPLE)
    assert gc.isenabled()


def test_an_exception_from_the_progress_function_is_the_callers_own(solution):
    with pytest.raises(ValueError, match="invalid literal"):
        exactloc.solve(solution.problem, progress=int)


def test_a_solution_cannot_be_made_wrong(solution):
    with pytest.raises(exactloc_check.Invalid):
        replace(solution, objective=mpq(88))
    with pytest.raises(AttributeError):
        solution.objective = 88
    solution.certificate["locations"].clear()
    assert exactloc_check.verify(solution.certificate).objective == 89


@pytest.mark.parametrize("method", ["auto", "descent", "hybrid"])
def test_a_solution_survives_pickling(method):
    solution = exactloc.solve(exactloc.read(EXAMPLE), method)
    clone = pickle.loads(pickle.dumps(solution))
    assert (clone, hash(clone), clone.certificate) == (
        solution,
        hash(solution),
        solution.certificate,
    )


def test_the_file_holds_the_certificate(tmp_path):
    awkward = Problem(
        [Facility([(m, 0, m % 2, '"\n') for m in range(1200)], name='é"\\\ud800'), []],
        [(1, 0, 1)],
        norm="l1",
        norms={'"\n': "hex"},
    )
    path = tmp_path / "result.json"
    for problem in [awkward, *(exactloc.problem_from_dict(c["problem"]) for c in REFERENCE[::8])]:
        solution = exactloc.solve(problem)
        solution.write_certificate(path)
        assert json.loads(path.read_text()) == solution.certificate
        again = exactloc.read_certificate(path)
        assert (again.problem, again.certificate) == (problem, solution.certificate)


def test_the_certificate_keeps_the_users_terms_as_given():
    rows = [(5, 5, 0), (1, 1), (1, 1), (0, 0, "2/4")]
    written = exactloc.solve(Problem.single(rows, norm="l1")).certificate["problem"]
    assert written["facilities"] == [
        {"demands": [["5", "5", "0"], ["1", "1", "1"], ["1", "1", "1"], ["0", "0", "1/2"]]}
    ]


def test_numbers_past_pythons_digit_limit_go_through(tmp_path):
    far, weight = 7**9000, mpq(1, 3**12000)
    solution = exactloc.solve(Problem.single([(0, 0), (far, 0, weight)], norm="l1"))
    solution.write_certificate(tmp_path / "result.json")
    summary = exactloc_check.verify_file(tmp_path / "result.json")
    assert summary.objective == far * weight
    assert str(far * weight) in str(summary)


def test_a_certificate_that_the_checker_could_not_read_is_not_written(
    monkeypatch, tmp_path, solution
):
    path = tmp_path / "result.json"
    path.write_text("old")
    with pytest.raises(exactloc.InputError, match="limit of 1,000,000 digits"):
        exactloc.solve(Problem.single([(10**1_000_000, 0)], norm="l1")).write_certificate(path)
    monkeypatch.setattr(certificate, "MAX_BYTES", 300)
    with pytest.raises(exactloc.InputError, match="limit of 300 bytes"):
        solution.write_certificate(path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ("[18, 12]", "[18, 13]", r"facilities\[1\].demands\[3\]"),
        (", [19, 11]", "", r"facilities\[1\].demands\[4\]"),
        ('"hex"', '"l1"', "the norm of"),
        ("[0, 1, 4]", "[0, 1, 5]", r"links\[0\]"),
        ("[0, 1, 4]", "[0, 1, 4], [0, 1, 0]", "facilities"),
    ],
)
def test_a_valid_certificate_for_another_problem_is_rejected(old, new, place):
    other = exactloc.problem_from_dict(json.loads(EXAMPLE.read_text().replace(old, new)))
    with pytest.raises(exactloc_check.Invalid, match=f"problem condition fails at {place}"):
        exactloc.verify(CASES / "example-4.9.certificate.json", other)


def test_bad_arguments_are_refused(solution):
    for call, message in [
        (lambda: exactloc.solve("crowd.csv"), "expected a Problem"),
        (lambda: exactloc.solve({"norm": "l1"}), "see exactloc.problem_from_dict"),
        (lambda: exactloc.solve(solution.problem, "fast"), "unknown method 'fast'"),
        (lambda: exactloc.solve(solution.problem, stored=True), "only the methods"),
        (lambda: exactloc.solve(solution.problem, progress=True), "expected a function"),
        (lambda: solution.write_certificate(None), "expected the path"),
        (lambda: exactloc.verify(solution), "expected a certificate"),
        (lambda: exactloc.verify(solution.certificate, "crowd.csv"), "expected a Problem"),
    ]:
        with pytest.raises(exactloc.InputError, match=message):
            call()


def test_numpy_integers_serve_as_digits_and_budget_and_bounds_can_be_hashed():
    problem = Problem.single([(0, 0), (4, 0), (1, 3)], norm="l2", objective="max")
    solution = exactloc.solve(problem, digits=np.int64(25), budget=np.int8(9))
    assert 5 - mpq(1, 10**24) < solution.lower_bound**2 < 5 < solution.upper_bound**2
    assert len({solution, exactloc.solve(problem, digits=25)}) == 1
    assert problem.cost_bounds([(1, 1)], np.int64(70)) == problem.cost_bounds([(1, 1)], 70)
