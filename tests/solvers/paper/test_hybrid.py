"""Algorithm 4.4."""

from itertools import groupby

import pytest
from hypothesis import given

import exactloc
from exactloc import Problem
from exactloc.solvers import simplex
from paper_support import EVENING, EXAMPLE_4_9, MORNING, TRIANGLE, pairs

SIDES = [(-1, 0), (-1, -1), (0, -1), (1, 0), (1, 1), (0, 1)]


def directions(trace):
    return [direction for direction, _ in groupby(step.direction for step in trace)]


def test_example_4_9_is_solved_on_the_boundary_without_the_default_engine(monkeypatch):
    monkeypatch.delattr(simplex, "solve_simplex")
    trace = exactloc.solve(EXAMPLE_4_9, "hybrid").trace
    assert (trace[0].q, trace[-1].next_q) == ((4, 4), (-4, -3))
    assert directions(trace) == SIDES[:3]


def test_a_full_round_without_a_find_means_that_the_facilities_coincide():
    solution = exactloc.solve(Problem([MORNING, MORNING], [(0, 1, 4)], norm="hex"), "hybrid")
    assert directions(solution.trace) == SIDES
    assert solution.trace[0].q == solution.trace[-1].next_q == (4, 4)
    assert solution.locations == ((3, 7), (3, 7))


@pytest.mark.parametrize(("v", "walks"), [(5, True), ("5.001", False)])
def test_there_is_no_walk_if_the_link_outweighs_a_facility(v, walks):
    problem = Problem([MORNING, EVENING], [(0, 1, v)], norm="hex")
    solution = exactloc.solve(problem, "hybrid")
    assert bool(solution.trace) == walks
    assert solution.objective == exactloc.solve(problem).objective


def test_the_walk_skips_what_lies_beyond_a_divergence_range():
    # Facility 0 allows q in −B° only, which cuts the three corners off B°.
    problem = Problem([[(0, 0)], [(3, 0, 2)]], [(0, 1, 1)], norm=TRIANGLE)
    solution = exactloc.solve(problem, "hybrid")
    assert solution.objective == exactloc.solve(problem).objective
    assert [(step.q, step.next_q) for step in solution.trace] == [((0, 1), (-1, 1))]


@given(pairs())
def test_theorem_4_14_no_object_is_entered_twice_on_one_side(problem):
    trace = exactloc.solve(problem, "hybrid").trace
    for step in trace:
        assert problem.norm.polar(step.q) == problem.links[0].weight
        assert step.squared_distance > 0
    assert len(directions(trace)) <= len(problem.norm.vertices)
    for _, side in groupby(trace, lambda step: step.direction):
        faces = [step.faces for step in side]
        assert len(set(faces)) == len(faces)
        for column in zip(*faces, strict=True):
            visits = [g for g, _ in groupby(column)]
            assert len(set(visits)) == len(visits)
