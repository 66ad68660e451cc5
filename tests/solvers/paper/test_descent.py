"""Algorithm 4.1."""

import pytest
from gmpy2 import mpq
from hypothesis import given

import exactloc
from exactloc import Problem, Vector
from exactloc.arrangement import Arrangement, link_range
from exactloc.geometry import Region
from exactloc.solvers import simplex
from exactloc.writers.trace import trace_json
from paper_support import EXAMPLE_4_9, ZERO, pairs
from support import REFERENCE, case_name

# q, G₁, G₂, Δp, λ¹ and λ² of Example 4.9, recomputed in rationals outside this library.
STEPS = [
    ((0, 0), [(3, 7)], [(17, 11), (18, 11), (17, 12)], (-14, -4), "3/14", "1/5"),
    (("-14/5", "-4/5"), [(3, 7)], [(16, 12), (17, 11)], (-13, -5), "1/65", "1/25"),
    ((-3, "-57/65"), [(3, 7), (4, 7)], [(16, 12)], (-12, -5), "1/12", "8/325"),
    (("-1071/325", -1), [(4, 7)], [(16, 11), (16, 12)], (-12, -4), "229/3900", "229/3900"),
    ((-4, "-1204/975"), [(4, 7), (5, 7)], [(11, 11), (16, 11)], (0, -4), "373/1950", "1721/3900"),
    ((-4, -2), [(4, 7), (5, 7), (4, 8)], [(11, 11), (16, 11)], (0, -3), "1/3", "1/3"),
]


def regions(objects):
    return [g.region for g in objects]


@pytest.mark.parametrize("stored", [False, True])
def test_example_4_9_takes_its_six_steps(stored):
    trace = exactloc.solve(EXAMPLE_4_9, "descent", stored=stored).trace
    for step, (q, first, second, direction, *limits) in zip(trace, STEPS, strict=True):
        assert (step.q, step.direction) == (Vector.of(q), direction)
        assert regions(step.objects) == [Region(first), Region(second)]
        assert step.step_limits == tuple(map(mpq, limits))
        assert step.squared_distance == direction[0] ** 2 + direction[1] ** 2
    assert regions(trace[0].faces) == [Region([(3, 7)]), Region([(17, 11)])]
    assert regions(trace[1].faces) == [Region([(3, 7)]), Region([(16, 12)])]
    assert regions(trace[5].faces) == [Region([(4, 8)]), Region([(11, 11), (16, 11)])]
    assert trace[5].next_q == (-4, -3)
    assert regions(trace[5].next_objects) == [
        Region([(3, 9), (4, 8), (4, 9)]),
        Region([(11, 11), (16, 6), (16, 11)]),
    ]


@pytest.mark.parametrize("method", ["descent", "hybrid"])
def test_example_4_9_ends_with_the_printed_flow_and_optimal_set(method):
    solution = exactloc.solve(EXAMPLE_4_9, method)
    assert solution.objective == 89
    assert solution.link_flows == ((-1, mpq(-3, 4)),)
    assert solution.demand_flows == (
        ((1, 1), (1, 0), (-1, -1), (1, 1), (1, 1)),
        ((0, 1), (-1, -1), (-1, -1), (-1, -1), (-1, -1)),
    )
    assert list(map(Region, solution.optimal_set.regions)) == [
        Region([(3, 9), (4, 8), (4, 9)]),
        Region([(13, 9), (14, 8), (16, 8), (16, 9)]),
    ]
    assert len(solution.optimal_set.vertices) == 6


@pytest.mark.parametrize("case", [c for c in REFERENCE if "descent" in c], ids=case_name)
def test_steps_are_those_of_the_reference(case):
    trace = exactloc.solve(exactloc.problem_from_dict(case["problem"]), "descent").trace
    steps = [{key: step[key] for key in ("q", "direction", "step")} for step in trace_json(trace)]
    assert steps == case["descent"]


def test_descent_does_without_the_default_engine(monkeypatch):
    monkeypatch.delattr(simplex, "solve_simplex")
    assert exactloc.solve(EXAMPLE_4_9, "descent").objective == 89


def test_unbounded_objects_are_reached_when_the_link_outweighs_a_facility():
    solution = exactloc.solve(Problem([[(0, 0)], [(5, 3, 3)]], [(0, 1, 2)], norm="l1"), "descent")
    assert solution.locations == ((5, 3), (5, 3))
    assert solution.trace[-1].next_objects[0].region == Region([(0, 0)], [(1, 0), (0, 1)])


@given(pairs())
def test_lemma_4_10_some_optimal_flow_lies_on_a_boundary(problem):
    x, y = exactloc.solve(problem).locations
    first, second = (Arrangement.of(problem, t) for t in (0, 1))
    ball = link_range(problem)
    optimal = (-first.object_at(x).divergence).intersection(second.object_at(y).divergence)
    q = optimal.intersection(ball.face(x - y)).vertices[0]
    g, h = first.object_with_divergence(-q), second.object_with_divergence(q)
    assert x in g.region
    assert y in h.region
    assert x - y in ball.normal_cone(q)
    parts = [(-g.divergence).intersection(ball), h.divergence.intersection(ball)]
    assert any(part.dimension < 2 or not part.has_inside(q) for part in parts)


@given(pairs())
def test_lemma_4_11_the_distance_falls_strictly_to_zero(problem):
    trace = exactloc.solve(problem, "descent").trace
    ball = link_range(problem)
    for step in trace:
        before, after = (
            g.region.squared_distance(h.region + ball.normal_cone(q))
            for q, (g, h) in [(step.q, step.objects), (step.next_q, step.next_objects)]
        )
        assert step.squared_distance == before > after
        assert (after == 0) == (step is trace[-1])
    assert not trace or trace[0].q == ZERO
