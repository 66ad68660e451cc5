import re
import subprocess
from fractions import Fraction

import pytest

import exactloc
from exactloc import Facility, Problem
from support import EXAMPLE, GENERAL, REFERENCE, case_name, require_module, require_program

NAMES = [
    "50% a_b \\ {x}",
    "two\nlines\r\nEnd\n",
    "Subject To c: x0 >= 9",
    "Αθήνα 東京",
    "w" * 200_000,
]


def is_linear(problem):
    return not problem.is_curved and not any(map(problem.obstacles, range(len(problem.facilities))))


LINEAR = [case for case in GENERAL if is_linear(exactloc.problem_from_dict(case["problem"]))]


def qsopt_report(path):
    require_program("esolver", "qsopt-ex")
    answer = path.with_suffix(".sol")
    subprocess.run(["esolver", "-L", "-O", answer, path], capture_output=True, check=True)
    return answer.read_text()


def by_qsopt(path):
    report = qsopt_report(path)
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


def by_glpk(path):
    require_program("glpsol", "glpk-utils")
    answer = path.with_suffix(".txt")
    subprocess.run(["glpsol", "--lp", path, "-o", answer], capture_output=True, check=True)
    report = answer.read_text()
    assert "OPTIMAL" in report
    return float(re.search(r"cost = (\S+)", report)[1])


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


def test_numbers_past_pythons_digit_limit_are_written_exactly(written):
    path = written(Problem.single([(0, 0), ("1e5000", "1e-5000")], norm="l1"))
    assert "= 1e5000\n" in path.read_text()
    assert "= 1e-5000\n" in path.read_text()


TINY, LONG = Fraction(1, 10**300), Fraction(int("123456789" * 40), 10**359)


@pytest.mark.parametrize(
    ("demands", "optimum"),
    [
        ([(0, 0), (TINY, 2)], 2 + TINY),
        ([(0, 0, TINY), (3, 0), (5, 0)], 2 + 3 * TINY),
        ([(0, 0), (-LONG, LONG)], 2 * LONG),
        ([(0, 0, LONG), (3, 0, 2)], 3 * LONG),
        ([(0, 0), (Fraction(1, 2**400), 1)], 1 + Fraction(1, 2**400)),
        ([(0, 0), (1 + Fraction(1, 7**400), 0)], 1 + Fraction(1, 7**400)),
    ],
    ids=["tiny point", "tiny weight", "long point", "long weight", "binary", "long scale"],
)
def test_glpk_reads_long_numbers_and_they_stay_exact(demands, optimum, written):
    path = written(Problem.single(demands, norm="l1"))
    assert by_glpk(path) == pytest.approx(float(optimum))
    assert by_qsopt(path)["Value"] == optimum


@pytest.mark.parametrize("case", LINEAR, ids=case_name)
def test_qsopt_reaches_the_answer_of_each_ranked_or_constrained_case(case, written):
    problem = exactloc.problem_from_dict(case["problem"])
    path = written(problem)
    if case.get("infeasible"):
        assert "status = INFEASIBLE" in qsopt_report(path)
        return
    values = by_qsopt(path)
    locations = [[values.get(f"{c}{i}", 0) for c in "xy"] for i in range(len(problem.facilities))]
    assert values["Value"] == Fraction(case["optimum"]) == problem.cost(locations)
    assert not problem.violations(locations)


def test_all_three_solvers_read_ranks_and_constraints_in_fractions(written):
    demands = [("1/3", 0, "2/7"), (9, "5/11", 3), (4, 8, "1/3", "uphill"), (1, 1, 0)]
    problem = Problem(
        [
            Facility(demands, objective=["5/3", "2/7", "2/7", "1/13"], within=[("1/7", 9, "13/3")]),
            Facility(demands, objective="top:2", region=[("29/3", 1), (12, "8/7")]),
            Facility(objective="max"),
        ],
        [(0, 1, "1/9")],
        norm="hex",
        norms={"uphill": [("1/3", 0), (0, "2/3"), (-1, "-1/7")], "unused": "l2"},
        limits=[(0, 2, "1/3", "uphill"), (2, 1, "31/3"), (1, 1, 0)],
    )
    path, optimum = written(problem), exactloc.solve(problem).objective
    assert by_qsopt(path)["Value"] == optimum
    assert by_highs(path) == pytest.approx(float(optimum)) == by_glpk(path)


def test_a_problem_without_costs_is_a_valid_file(written):
    path = written(Problem([Facility(region=[(1, 2)])], norm="l1"))
    values = by_qsopt(path)
    assert (values["Value"], values["x0"], values["y0"]) == (0, 1, 2)
    assert by_glpk(path) == 0


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"norm": "l2"}, "curved norm; use a polygon"),
        ({"norm": "l1", "forbidden": [[(0, 0), (1, 0), (0, 1)]]}, "forbidden polygons.*a region"),
    ],
)
def test_what_is_not_linear_is_refused_and_the_old_file_stays(options, advice, tmp_path):
    (path := tmp_path / "old.lp").write_text("old")
    with pytest.raises(exactloc.ScopeError, match=advice):
        exactloc.export(Problem.single([(0, 0)], **options), path, to="lp")
    assert path.read_text() == "old"
