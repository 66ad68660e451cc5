from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from exactloc import InputError, Problem
from exactloc_fuzz import Command, Verdict, examine, run_campaign

WEIGHTED = Problem.single([(0, 0, 1), (3, 4, 2)], norm="l2")


def test_a_function_gets_arrays_of_floats():
    def solver(points, weights):
        assert (points.dtype, weights.dtype) == (float, float)
        assert (points.tolist(), weights.tolist()) == ([[0, 0], [3, 4]], [1, 2])
        return points[1]

    assert examine(solver, WEIGHTED, call="points,weights").verdict == Verdict.CORRECT


@pytest.mark.parametrize(
    ("result", "verdict"),
    [
        ((3, 4), Verdict.CORRECT),
        ((np.float64(3), np.float64(4)), Verdict.CORRECT),
        (np.array([[3.0, 4.0]]), Verdict.CORRECT),
        ((np.array([3.0, 4.0]), 17), Verdict.CORRECT),
        ((3.0, 4.0, 17.0), Verdict.CORRECT),
        (np.array([3.0, 4.0, 17.0]), Verdict.MALFORMED_OUTPUT),
        (SimpleNamespace(x=3, y=4), Verdict.CORRECT),
        ({"locations": [[3, 4]], "objective": 6}, Verdict.WRONG_OBJECTIVE),
        ((0, 0), Verdict.NOT_OPTIMAL),
        (np.array([[3.0, 4.0], [0.0, 0.0]]), Verdict.MALFORMED_OUTPUT),
        ((np.nan, 4), Verdict.MALFORMED_OUTPUT),
        (None, Verdict.MALFORMED_OUTPUT),
    ],
)
def test_the_usual_forms_of_a_point_are_read(result, verdict):
    assert examine(lambda *_: result, WEIGHTED, call="points,weights").verdict == verdict


def test_points_alone_imply_one_facility_unit_weights_and_l2(fuzz):
    Path("mine.py").write_text("def mean(points):\n    return points.mean(axis=0)\n")
    result = fuzz("run --python mine:mean --call points --seed 0 --fail-fast")
    assert result.status == 1 and '{"norm": "l2", "facilities": [{"demands": ' in result.out
    replay = result.out.partition("replay:  exactloc-fuzz ")[2].splitlines()[0]
    assert replay.endswith("--call points") and fuzz(replay).status == 1


def test_a_function_that_cannot_take_the_arguments_is_a_usage_error(fuzz):
    Path("mine.py").write_text("def median(points, weights):\n    return points[0]\n")
    result = fuzz("run --python mine:median --call points")
    assert result.status == 2 and "(points): missing a required argument: 'weights'" in result.err
    with pytest.raises(InputError, match=r"\(points, weights\): too many"):
        examine(lambda points: points[0], WEIGHTED, call="points,weights")
    with pytest.raises(InputError, match=r"\(problem\): missing"):
        examine(lambda points, weights: points[0], WEIGHTED)


def test_a_type_error_within_the_function_is_still_a_crash():
    judgement = examine(lambda points, weights: len(1), WEIGHTED, call="points,weights")
    assert judgement.verdict == Verdict.CRASH


def test_numpy_median_is_right_under_l1():
    summary = run_campaign(
        lambda p: np.median(p, axis=0), call="points", norm="l1", examples=50, seed=0
    )
    assert summary.verdicts[Verdict.CORRECT] == 50


@pytest.mark.parametrize(
    ("solver", "options", "message"),
    [
        (abs, {"call": "weights"}, "unknown call"),
        (Command("true"), {}, "neither --command nor --fractions"),
        (abs, {"fractions": True}, "neither --command nor --fractions"),
        (abs, {"facilities": 2}, "one facility"),
        (abs, {"norm": "block"}, "one norm"),
        (abs, {"objective": "any"}, "one objective"),
        (abs, {"with_": ["regions"]}, "no constraints"),
    ],
)
def test_what_arrays_cannot_say_is_refused(solver, options, message):
    with pytest.raises(InputError, match=message):
        run_campaign(solver, **{"call": "points", **options})


def test_a_problem_is_never_sent_without_its_weights_or_constraints():
    with pytest.raises(InputError, match="--call points,weights"):
        examine(abs, WEIGHTED, call="points")
    with pytest.raises(InputError, match="leave out --call"):
        examine(abs, Problem.single([(0, 0)], norm="l1", region=[(1, 1)]), call="points")
