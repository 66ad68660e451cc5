"""Traces, in Python and through the command."""

import dataclasses
import json
import pickle

import pytest

import exactloc
from exactloc import Problem
from exactloc.writers.trace import trace_json, trace_text
from paper_support import EVENING, EXAMPLE_4_9, MORNING
from support import EXAMPLE


def test_steps_are_immutable_and_can_be_pickled():
    trace = exactloc.solve(EXAMPLE_4_9, "descent").trace
    assert isinstance(trace[0], exactloc.Step)
    assert set(pickle.loads(pickle.dumps(trace))) == set(trace)
    with pytest.raises(dataclasses.FrozenInstanceError):
        trace[0].q = (1, 1)


def test_json_gives_every_value_of_a_step(cli):
    outcome = cli("solve", EXAMPLE, "--trace", "--json")
    trace = json.loads(outcome.out)["trace"]

    def shape(kind, *corners):
        return {"kind": kind, "vertices": [[str(x), str(y)] for x, y in corners], "rays": []}

    assert len(trace) == 6
    assert trace[5] == {
        "q": ["-4", "-2"],
        "objects": [shape("cell", (4, 7), (5, 7), (4, 8)), shape("edge", (11, 11), (16, 11))],
        "cone": [["-1", "0"]],
        "squared_distance": "9",
        "direction": ["0", "-3"],
        "faces": [shape("vertex", (4, 8)), shape("edge", (11, 11), (16, 11))],
        "step_limits": ["1/3", "1/3"],
        "step": "1/3",
        "next_objects": [
            shape("cell", (3, 9), (4, 8), (4, 9)),
            shape("cell", (11, 11), (16, 6), (16, 11)),
        ],
    }


def test_the_table_has_a_row_per_step_and_one_for_the_end(cli):
    lines = [" ".join(line.split()) for line in cli("solve", EXAMPLE, "--trace").out.splitlines()]
    assert "1 (-14/5, -4/5) 194 (-13, -5) 1/65 1/25 1/65" in lines
    assert "1 (3, 7) (16, 12) (17, 11) (3, 7) (16, 12)" in lines
    assert "6 (-4, -3)" in lines
    assert "6 (3, 9) (4, 8) (4, 9) (11, 11) (16, 6) (16, 11)" in lines


def test_unbounded_objects_show_their_rays():
    trace = exactloc.solve(
        Problem([[(0, 0)], [(5, 3, 3)]], [(0, 1, 2)], norm="l1"), "descent"
    ).trace
    assert "(0, 0) + cone((1, 0), (0, 1))" in trace_text(trace)
    assert trace_json(trace)[-1]["next_objects"][0]["rays"] == [["1", "0"], ["0", "1"]]


def test_long_fractions_are_rounded_in_the_table_only():
    far = [(x * 10**30 + 1, y * 10**30, w) for x, y, w in EVENING]
    trace = exactloc.solve(Problem([MORNING, far], [(0, 1, 4)], norm="hex"), "descent").trace
    assert "(≈-1.7e+31, ≈-1.1e+31)" in trace_text(trace)
    assert "≈ marks a rounded value" in trace_text(trace)
    assert trace_json(trace)[0]["direction"] == [str(2 - 17 * 10**30), str(7 - 11 * 10**30)]


def test_an_empty_trace_says_so():
    assert trace_text(()) == "trace: no update step was needed"


def test_a_trace_of_three_facilities_is_refused(cli, tmp_path):
    path = tmp_path / "three.json"
    path.write_text(json.dumps({"norm": "l1", "facilities": [{"demands": [[0, 0]]}] * 3}))
    outcome = cli("solve", path, "--trace")
    assert (outcome.status, outcome.out) == (2, "")
    assert "for two facilities" in outcome.err
