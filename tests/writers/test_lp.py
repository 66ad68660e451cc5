import re
import subprocess
from fractions import Fraction

import pytest

import exactloc
from exactloc import Facility, Problem
from support import EXAMPLE, REFERENCE, case_name, require_module, require_program

NAMES = [
    "50% a_b \\ {x}",
    "two\nlines\r\nEnd\n",
    "Subject To c: x0 >= 9",
    "Αθήνα 東京",
    "w" * 200_000,
]


def by_qsopt(path):
    require_program("esolver", "qsopt-ex")
    answer = path.with_suffix(".sol")
    subprocess.run(["esolver", "-L", "-O", answer, path], capture_output=True, check=True)
    report = answer.read_text()
    assert "status = OPTIMAL" in report
    values = dict(re.findall(r"^\s*(\w+) = (-?[0-9/]+)$", report, re.MULTILINE)[::-1])
    return {name: Fraction(value) for name, value in values.items()}


def by_highs(path):
    require_module("highspy")
    import highspy

    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


@pytest.fixture
def written(tmp_path):
    def write(problem):
        exactloc.export(problem, tmp_path / "problem.lp", to="lp")
        return tmp_path / "problem.lp"

    return write


@pytest.mark.parametrize("case", REFERENCE[::2], ids=case_name)
def test_qsopt_reaches_the_reference_optimum_at_optimal_locations(case, written):
    problem = exactloc.problem_from_dict(case["problem"])
    values = by_qsopt(written(problem))
    assert values["Value"] == Fraction(case["objective"])
    locations = [[values.get(f"{c}{i}", 0) for c in "xy"] for i in range(len(problem.facilities))]
    assert problem.cost(locations) == values["Value"]


def test_both_solvers_give_89_for_example_4_9(written):
    path = written(exactloc.read(EXAMPLE))
    assert by_qsopt(path)["Value"] == 89
    assert by_highs(path) == pytest.approx(89)


def test_both_solvers_reach_our_optimum_with_fractions_and_mixed_gauges(written):
    problem = Problem(
        [
            [("1/3", "-2/7", "1/3"), (5, "0.125", "2/11", "uphill"), (9, 9, 0)],
            [],
            [("22/7", 8, "5/3", "round"), ("-1/1000003", "1/999983", "1/1000033", "round")],
        ],
        [(0, 1, "1/9", "uphill"), (1, 2, "1/7"), (2, 0, "1/13", "round"), (1, 1, 3), (0, 2, 0)],
        norm="hex",
        norms={"uphill": [("1/3", 0), (0, "2/3"), (-1, "-1/7")], "round": "polygon:64"},
    )
    solution = exactloc.solve(problem)
    path = written(solution)
    assert by_qsopt(path)["Value"] == solution.objective
    assert by_highs(path) == pytest.approx(float(solution.objective))


def test_names_stay_in_comments(written):
    steps = [Facility([(k, 0)], name) for k, name in enumerate(NAMES)]
    path = written(Problem.trajectory(steps, move_cost="1/4", norm="l1"))
    assert by_qsopt(path)["Value"] == 1  # Each facility stays at its demand: four moves of 1.
    assert by_highs(path) == pytest.approx(1)
    assert "\\ facility 3: Αθήνα 東京\n" in path.read_text(encoding="utf-8")


def test_numbers_past_pythons_digit_limit_are_written_whole(written):
    path = written(Problem.single([(0, 0), ("1e5000", "1e-5000")], norm="l1"))
    assert f"= 1{'0' * 5000}\n" in path.read_text()
    assert f"= 0.{'0' * 4999}1\n" in path.read_text()
