"""Verdicts under curved norms and constraints, and at any scale."""

import json
import shlex
import sys
from decimal import Decimal, localcontext
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactloc
from exactloc import InfeasibleError, Problem, Vector
from exactloc_fuzz import Command, Verdict, examine, problems
from exactloc_fuzz.judge.feasibility import misses
from exactloc_fuzz.run.protocol import problem_text
from support import GENERAL

# The Fermat point is (t, t) for t = (3 − √3) / 6, and costs √(2 + √3).
TRIANGLE = Problem.single([(0, 0), (1, 0), (0, 1)], norm="l2")
FERMAT = (3 - 3**0.5) / 6
SQUARE = [(1, 1), (3, 1), (3, 3), (1, 3)]
CONFLICT = Problem.single([(0, 0)], norm="l1", region=SQUARE, within=[(0, 0, 1)])


def judged(answer, problem, **options):
    return examine(lambda _: answer, problem, **options)


def at(x, y):
    return {"locations": [[x, y]]}


@pytest.mark.parametrize("kind", [float, Fraction])
def test_a_rounded_irrational_optimum_passes_however_it_is_spelled(kind):
    answer = {**at(kind(FERMAT), kind(FERMAT)), "objective": kind((2 + 3**0.5) ** 0.5)}
    assert judged(answer, TRIANGLE).verdict == Verdict.CORRECT
    assert judged({**answer, "objective": 1.932}, TRIANGLE).verdict == Verdict.WRONG_OBJECTIVE


def test_the_gap_under_a_curved_norm_is_a_close_lower_bound():
    judgement = judged(at(0.0, 0.0), TRIANGLE)
    assert judgement.verdict == Verdict.NOT_OPTIMAL
    optimum = 2 - Fraction(judgement.gap)
    assert 0 < (optimum**2 - 2) ** 2 - 3 < 1e-10
    assert "cost 2, and the optimum is 1.93185165258: a gap of 0.06814834742" in judgement.reason


def test_bounds_are_refined_until_they_decide():
    with localcontext(prec=30):
        t = (3 - Decimal(3).sqrt()) / 6
    # An error of 10^-30 in the place costs about 10^-60.
    assert judged(at(t, t), TRIANGLE, tolerance="1e-55").verdict == Verdict.CORRECT
    assert judged(at(t, t), TRIANGLE, tolerance="1e-65").verdict == Verdict.NOT_OPTIMAL


def test_a_true_optimum_passes_although_no_bounds_can_show_it():
    segment = Problem.single([(0, 0), (3, 3)], norm="l2")
    assert judged(at("1", "1"), segment, tolerance=0).verdict == Verdict.CORRECT


@pytest.mark.parametrize(
    ("constraint", "place"),
    [
        ({"region": [(1, 0), (3, -1), (3, 1)]}, "facilities[0].region"),
        ({"within": [(3, 0, 2)]}, "facilities[0].within[0]"),
        ({"forbidden": [[(-5, -5), (1, -5), (1, 5), (-5, 5)]]}, "forbidden[0]"),
    ],
)
@pytest.mark.parametrize("norm", ["l1", "l2"])
def test_a_constraint_may_be_missed_by_rounding_only(constraint, place, norm):
    problem = Problem.single([(0, 0)], norm=norm, **constraint)
    close = {**at(1 - 1e-9, 0), "objective": 1 - 1e-9}
    assert judged(close, problem).verdict == Verdict.CORRECT
    judgement = judged(at(1 - 0.00123, 0), problem)
    assert judgement.verdict == Verdict.INFEASIBLE_ANSWER and place in judgement.reason
    assert not judgement.too_few_decimals


def test_an_answer_in_fractions_must_be_feasible_exactly():
    problem = Problem.single([(0, 0)], norm="l1", region=SQUARE)
    outside = at(1 - Fraction(1, 10**100), Fraction(1))
    assert judged(outside, problem).verdict == Verdict.INFEASIBLE_ANSWER


@settings(max_examples=40)
@given(problems(norm="any", with_=["regions", "limits", "forbidden"], max_demands=2), st.data())
def test_with_no_room_the_missed_constraints_are_those_of_the_model(problem, data):
    places = [Vector(0, 0), *(d.point for f in problem.facilities for d in f.demands)]
    places += [corner for polygon in problem.obstacles(0) for corner in polygon.vertices]
    points = [data.draw(st.sampled_from(places)) for _ in problem.facilities]
    assert set(misses(problem, points, 0)) == set(problem.violations(points))


def test_only_an_infeasible_problem_may_be_called_so():
    assert judged({"infeasible": True}, CONFLICT).verdict == Verdict.CORRECT
    assert judged({"infeasible": True}, TRIANGLE).verdict == Verdict.WRONGLY_INFEASIBLE
    judgement = judged(at(1.0, 1.0), CONFLICT)
    assert (judgement.verdict, judgement.problem) == (Verdict.INFEASIBLE_ANSWER, CONFLICT)
    assert isinstance(judgement.solution, InfeasibleError) and judgement.relative_gap is None


def test_our_own_ways_of_saying_infeasible_are_understood():
    command = Command(f"{shlex.quote(sys.executable)} -m exactloc solve - --json")
    for solver in (command, lambda document: exactloc.solve(exactloc.problem_from_dict(document))):
        assert examine(solver, CONFLICT).verdict == Verdict.CORRECT


def test_every_general_case_is_sent_as_the_problem_that_it_is():
    for case in GENERAL:
        problem = exactloc.problem_from_dict(case["problem"])
        sent = exactloc.problem_from_dict(json.loads(problem_text(problem, fractions=True)))
        assert exactloc.problem_to_dict(sent)["norm"] == exactloc.problem_to_dict(problem)["norm"]
        assert (sent.reaches, sent.rankings) == (problem.reaches, problem.rankings)
        for i, facility in enumerate(problem.facilities):
            assert sent.facilities[i].region == facility.region
            assert sent.obstacles(i) == problem.obstacles(i)


def test_a_reader_of_doubles_gets_decimals_in_names():
    problem = Problem.single([(0, 0)], norm="lp:3/2", objective="centdian:1/4")
    document = json.loads(problem_text(problem, fractions=False))
    assert (document["norm"], document["objective"]) == ("lp:1.5", "centdian:0.25")


@pytest.mark.parametrize("norm", ["l1", "l2"])
@pytest.mark.parametrize("power", [-300, -30, 0, 40])
def test_the_verdict_on_a_location_does_not_depend_on_the_unit_of_weight(norm, power):
    unit = Fraction(2) ** power
    problem = Problem.single([(0, 0, unit), (1, 0, unit), (10, 0, 3 * unit)], norm=norm)
    assert judged(at(10 - 1e-5, 0), problem).verdict == Verdict.CORRECT
    assert judged(at(10 - 1e-3, 0), problem).verdict == Verdict.NOT_OPTIMAL
    assert abs(judged(at(5.5, 0), problem).relative_gap - Fraction(9, 38)) < 1e-10


@pytest.mark.parametrize("power", [-100, -20, 0, 40])
def test_tiny_and_huge_problems_are_judged_at_their_own_size(power):
    unit = Fraction(2) ** power
    problem = Problem.single([(0, 0), (unit, 0), (10 * unit, 0, 3)], norm="l1")
    assert judged(at(9.999999 * float(unit), 0), problem).verdict == Verdict.CORRECT
    judgement = judged(at(9.876 * float(unit), 0), problem)
    assert (judgement.verdict, judgement.too_few_decimals) == (Verdict.NOT_OPTIMAL, False)


@pytest.mark.parametrize(
    ("demands", "x", "is_rounding"),
    [
        ([(Fraction(3, 2**20), 0, 2), (0, 0)], "0.000003", True),
        ([(Fraction(3, 2**20), 0, 2), (0, 0)], "0.000002", False),
        ([(Fraction(3, 2**20), 0), (Fraction(9, 2**20), 0)], "0.00001", True),
        ([(Fraction(1, 8), 0)], "0.12", True),
        ([(Fraction(1, 8), 0)], "0.0", False),
    ],
)
def test_too_few_decimals_are_named_as_the_cause(demands, x, is_rounding):
    judgement = judged(at(x, "0.0"), Problem.single(demands, norm="l1"))
    assert (judgement.verdict, judgement.too_few_decimals) == (Verdict.NOT_OPTIMAL, is_rounding)
    assert judgement.reason.startswith("too few decimals") == is_rounding


def test_rounding_is_recognised_at_either_end_of_a_segment_of_optima():
    problem = Problem.single([(Fraction(1, 8), 0), (Fraction(7, 8), 0)], norm="l1")
    assert all(judged(at(x, 0), problem).too_few_decimals for x in (0.12, 0.88))
    assert not judged(at(0.89, 0), problem).too_few_decimals


def test_six_decimals_of_a_tiny_objective_pass_and_a_wrong_one_in_full_does_not():
    unit = Fraction(1, 2**30)
    problem = Problem.single([(0, 0, unit), (4, 0, unit)], norm="l1")
    assert judged({**at(0, 0), "objective": "0.000000"}, problem).verdict == Verdict.CORRECT
    wrong = {**at(0, 0), "objective": float(5 * unit)}
    assert judged(wrong, problem).verdict == Verdict.WRONG_OBJECTIVE
