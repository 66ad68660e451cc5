import copy
import json
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactloc
import exactloc_check
from exactloc import InputError, Problem
from exactloc_fuzz import Command, Judgement, Verdict, examine, problems
from exactloc_fuzz.run.protocol import problem_text
from support import CASES, REFERENCE

# Under l1 the optimum is the median (1, 1), and costs 4 + 5.
MEDIAN = Problem.single([(0, 0), (4, 1), (1, 5)], norm="l1")
CERTIFICATE = json.loads((CASES / "example-4.9.certificate.json").read_text())
PAPER = exactloc.problem_from_dict(CERTIFICATE["problem"])


def judged(answer, problem=MEDIAN, **options):
    return examine(lambda _: answer, problem, **options)


def test_every_optimal_vertex_of_the_reference_cases_passes():
    cases = [case for case in REFERENCE if len(case.get("vertices", ())) > 1]
    assert len(cases) > 10
    for case in cases:
        problem = exactloc.problem_from_dict(case["problem"])
        for vertex in case["vertices"]:
            answer = {"locations": vertex, "objective": case["objective"]}
            assert judged(answer, problem, fractions=True).verdict == Verdict.CORRECT


def test_a_point_that_is_not_optimal_gets_its_exact_gap_and_a_better_point():
    judgement = judged({"locations": [["4/3", "1"]]})
    assert (judgement.verdict, judgement.gap) == (Verdict.NOT_OPTIMAL, Fraction(1, 3))
    assert judgement.solution.locations == ((1, 1),)


@pytest.mark.parametrize("kind", [str, Fraction, sympy.Rational])
@pytest.mark.parametrize("tolerance", ["1e-6", 1])
def test_an_answer_in_fractions_gets_no_tolerance(kind, tolerance):
    answer = {"locations": [[kind(f"{10**40 + 1}/{10**40}"), 1]]}
    assert judged(answer, tolerance=tolerance).verdict == Verdict.NOT_OPTIMAL


@pytest.mark.parametrize("kind", [float, str, Decimal, np.float64, np.float32, np.longdouble])
def test_an_answer_in_decimals_gets_the_tolerance(kind):
    answer = {"locations": [[kind("1.000001"), 1]]}
    assert judged(answer).verdict == Verdict.CORRECT
    assert judged(answer, tolerance=0).verdict == Verdict.NOT_OPTIMAL


def test_the_allowed_gap_is_tolerance_times_size_times_slope():
    # The size is 5. Three terms of weight 1 and slope 2 give 6. Moving right costs 1 per unit.
    assert judged({"locations": [[1.03, 1]]}, tolerance="0.001").verdict == Verdict.CORRECT
    assert judged({"locations": [[1.0301, 1]]}, tolerance="0.001").verdict == Verdict.NOT_OPTIMAL


def test_a_large_offset_excuses_rounding_but_not_single_precision():
    problem = Problem.single([(10**9 + 20, 0)], norm="l1")
    assert judged({"locations": [[10**9 + 20.001, 0]]}, problem).verdict == Verdict.CORRECT
    assert judged({"locations": [[1e9, 0]]}, problem).verdict == Verdict.NOT_OPTIMAL


def test_bare_integers_may_be_rounded_doubles():
    problem = Problem.single([(10**9 + 0.25, 0)], norm="l1")
    assert judged({"locations": [[10**9, 0]]}, problem).verdict == Verdict.CORRECT
    assert judged({"locations": [[str(10**9), "0"]]}, problem).verdict == Verdict.NOT_OPTIMAL


@pytest.mark.parametrize(
    ("objective", "verdict"),
    [
        ("9", Verdict.CORRECT),
        (9.0000001, Verdict.CORRECT),
        (None, Verdict.CORRECT),
        ("90000001/10000000", Verdict.WRONG_OBJECTIVE),
        (8.99, Verdict.WRONG_OBJECTIVE),
        (10, Verdict.WRONG_OBJECTIVE),
    ],
)
def test_the_objective_is_judged_by_its_own_spelling(objective, verdict):
    assert judged({"locations": [["1", "1"]], "objective": objective}).verdict == verdict


@pytest.mark.parametrize("kind", [Fraction, float])
@pytest.mark.parametrize(
    ("flows", "condition"),
    [
        ([(1, 1), (-1, 0), (0, -1)], None),
        ([(2, 1), (-1, 0), (-1, -1)], "ball: demand_flows[0][0]"),
        ([(0, 1), (0, 0), (0, -1)], "cone: demand_flows[0][0]"),
        (
            [(1, 1), (-1, 1), (0, -1)],
            "conservation: the weighted flows at facility 0 sum to (0, 1)",
        ),
    ],
)
def test_an_invalid_flow_names_its_condition(flows, condition, kind):
    spelled = [[kind(c) for c in p] for p in flows]
    judgement = judged({"locations": [[kind(1), kind(1)]], "demand_flows": [spelled]})
    assert judgement.verdict == (Verdict.INVALID_FLOW if condition else Verdict.CORRECT)
    assert judgement.reason.startswith(condition or "the locations attain")


def test_link_flows_alone_are_held_to_ball_and_cone():
    answer = {key: copy.deepcopy(CERTIFICATE[key]) for key in ("locations", "link_flows")}
    assert judged(answer, PAPER).verdict == Verdict.CORRECT
    answer["link_flows"][0] = [str(-Fraction(c)) for c in answer["link_flows"][0]]
    assert judged(answer, PAPER).reason.startswith("cone: link_flows[0]")


@settings(max_examples=80)
@given(problems(norm="mixed", fractions=True, max_demands=3), st.data())
def test_exact_flows_get_the_same_verdict_as_from_the_checker(problem, data):
    certificate = exactloc.solve(problem).certificate
    flows = [p for row in certificate["demand_flows"] for p in row] + certificate["link_flows"]
    changed = data.draw(st.integers(0, len(flows) - 1))
    flows[changed][:] = data.draw(st.sampled_from([*flows, ["0", "0"], ["5", "0"]]))
    try:
        exactloc_check.verify(certificate)
        expected = Verdict.CORRECT
    except exactloc_check.Invalid:
        expected = Verdict.INVALID_FLOW
    assert judged(certificate, problem, fractions=True).verdict == expected


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("", "printed nothing"),
        ('solving\n{"locations": [[1, 1]]}', "logs belong on standard error"),
        ("[[1, 1]]", 'expected {"locations"'),
        ('{"location": [[1, 1]]}', '"locations" is missing'),
        ('{"locations": []}', "locations: expected a list of length 1"),
        ('{"locations": [[1, 1, 1]]}', "locations[0]: expected a list of length 2"),
        ('{"locations": [[NaN, 1]]}', "not a finite number"),
        ('{"locations": [[true, 1]]}', "expected a number"),
        ('{"locations": [["1/0", 1]]}', "divides by zero"),
        ('{"locations": [[1e999999999, 1]]}', "beyond the limit"),
        ('{"locations": [[1, 1]], "demand_flows": [[[1, 1]]]}', "demand_flows[0]: expected"),
        pytest.param("[" * 100_000, "nested too deeply", id="nested"),
    ],
)
def test_malformed_output_is_explained(output, cause, tmp_path):
    (tmp_path / "answer").write_text(output)
    judgement = examine(Command("cat answer"), MEDIAN)
    assert judgement.verdict == Verdict.MALFORMED_OUTPUT
    assert cause in judgement.reason


@pytest.mark.parametrize("answer", [None, {"locations": [[object(), 1]]}, {"locations": 10**9999}])
def test_whatever_a_function_returns_gets_a_verdict(answer):
    assert judged(answer).verdict == Verdict.MALFORMED_OUTPUT


def test_arrays_and_further_keys_are_accepted():
    assert judged({"locations": np.ones((1, 2)), "steps": object()}).verdict == Verdict.CORRECT


@pytest.mark.parametrize("number", ["1/3", "1/10", str(2**53 + 1), str(10**400), f"1/{2**1075}"])
def test_a_number_that_no_double_holds_is_not_sent_rounded(number):
    problem = Problem.single([(number, 0)], norm="l1")
    with pytest.raises(InputError, match="--fractions"):
        judged({}, problem)

    def echo(document):
        return {"locations": [document["facilities"][0]["demands"][0][:2]]}

    assert examine(echo, problem, fractions=True).output == json.dumps(
        {"locations": [[number, "0"]]}
    )


@pytest.mark.parametrize("power", [-1074, -30, 60])
def test_a_double_with_many_digits_is_sent_in_full(power):
    number = Fraction(2) ** power
    problem = Problem.single([(number, 0)], norm="l1")
    text = problem_text(problem, fractions=False)
    for read in (Fraction, lambda numeral: Fraction(float(numeral))):
        assert exactloc.problem_from_dict(json.loads(text, parse_float=read)) == problem

    def by_bits(document):
        return {"locations": [map(Fraction, document["facilities"][0]["demands"][0][:2])]}

    assert examine(by_bits, problem).verdict == Verdict.CORRECT
    assert judged({"locations": [[-number - 1, 0]]}, problem).verdict == Verdict.NOT_OPTIMAL


def test_a_solver_that_reads_a_double_as_its_shortest_decimal_is_not_accused():
    problem = Problem.single([(Fraction(1, 2**30), 0)], norm="l1")
    with pytest.raises(InputError, match="--fractions"):
        examine(lambda document: exactloc.solve(exactloc.problem_from_dict(document)), problem)
    with pytest.raises(InputError, match="--fractions"):
        judged({"locations": [[2**-30, 0]]}, problem, tolerance=0)


def test_a_judgement_is_built_and_copied_with_its_solution_by_keyword():
    solution = exactloc.solve(MEDIAN)
    built = Judgement(verdict=Verdict.CRASH, reason="", solution=solution, output="", log="")
    assert (built.solution.objective, built.problem, built.relative_gap) == (9, MEDIAN, None)
    assert replace(built, solution=exactloc.solve(PAPER)).problem == PAPER
