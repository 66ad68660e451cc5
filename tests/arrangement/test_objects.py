"""The arrangement against the paper's definitions, evaluated by brute force."""

import pickle
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactloc import InputError, Problem, ScopeError, Vector
from exactloc.arrangement import Arrangement, divergences, link_range
from exactloc.arrangement import arrangement as arrangement_module
from exactloc.geometry import Region
from paper_support import (
    EXAMPLE_4_9,
    MORNING,
    TRIANGLE,
    best_flows,
    demand_lists,
    divergence,
    gauges,
    move_costs,
    object_of_flow,
    points,
    witnesses,
)

lattice = st.builds(Vector, st.integers(-2, 2), st.integers(-2, 2))


@settings(max_examples=15)
@given(demand_lists(3), gauges)
def test_the_objects_are_those_of_a_brute_force(demands, gauge):
    arrangement = Arrangement(demands, norm=gauge)
    expected = set()
    for choices, point in witnesses(demands, gauge).items():
        g = arrangement.object_at(point)
        middle = [sum(corners, Vector(0, 0)) / len(corners) for corners in choices]
        assert g.region == object_of_flow(demands, gauge, middle)
        assert g.divergence == Region(divergence(demands, flow) for flow in product(*choices))
        expected.add(g)
    assert sorted(map(str, arrangement.objects)) == sorted(map(str, expected))
    assert len(arrangement.vertices) <= arrangement.vertex_bound


@given(demand_lists(20), gauges, lattice, lattice)
def test_a_direction_stands_for_a_small_step(demands, gauge, point, towards):
    g = Arrangement(demands, norm=gauge).object_at(point, towards=towards)
    choices = best_flows(demands, gauge, point + towards / 10**6)
    middle = [sum(corners, Vector(0, 0)) / len(corners) for corners in choices]
    assert g.region == object_of_flow(demands, gauge, middle)
    assert g.has_divergence(divergence(demands, middle))


@given(demand_lists(8), gauges, points, st.none() | points)
def test_go_has_a_flow_with_that_divergence_which_defines_it(demands, gauge, p, near):
    arrangement = Arrangement(demands, norm=gauge)
    g = arrangement.object_with_divergence(p, near=near)
    assert (g is None) == (gauge.polar(p) > sum(w for _, _, w in demands))
    if g is not None:
        flows = arrangement.possible_flows(g)
        flow = flows.with_divergence(p)
        assert flow in flows
        assert all(gauge.polar(vector) <= 1 for vector in flow)
        assert divergence(demands, flow) == p
        assert object_of_flow(demands, gauge, flow) == g.region


@given(demand_lists(3), gauges, lattice, st.data())
def test_possible_flows_are_those_that_define_the_object(demands, gauge, point, data):
    arrangement = Arrangement(demands, norm=gauge)
    g = arrangement.object_at(point)
    flows = arrangement.possible_flows(g)
    for _ in range(4):
        flow = []
        for corners in best_flows(demands, gauge, point):
            ends = st.sampled_from(sorted(corners) * 9 + list(gauge.polar_vertices))
            flow.append((data.draw(ends) + data.draw(ends)) / 2)
        expected, found = object_of_flow(demands, gauge, flow), arrangement.object_of_flow(flow)
        assert (flow in flows) == (expected == g.region)
        assert (found and found.region) == expected


@settings(max_examples=25)
@given(demand_lists(3), gauges, lattice)
def test_faces_and_next_objects_are_the_same_stored_or_on_demand(demands, gauge, direction):
    stored, on_demand = (Arrangement(demands, norm=gauge, stored=flag) for flag in (True, False))
    for g in stored.objects:
        face = on_demand.face(g, direction)
        assert stored.face(g, direction) == face
        assert (face and face.region) == g.region.face(direction)
        for side in g.divergence.faces():
            larger = on_demand.next_object(g, side.inner_point)
            assert stored.next_object(g, side.inner_point) == larger
            assert larger.divergence == side
            assert g.region in larger.region.faces()


def test_a_stored_arrangement_looks_its_objects_up():
    stored = Arrangement(MORNING, norm="hex", stored=True)
    cell = stored.next_object(stored.object_at((3, 7)), (3, 2))
    assert any(cell is g for g in stored.cells)
    assert any(stored.face(cell, (1, 3)) is g for g in stored.vertices)


def crossing_values(g, ball):
    """γ° over DiVal(G) is least at the origin, a corner, or where a side crosses some ray."""
    closure = g.divergence
    rays = [Region([(0, 0)], [corner]) for corner in ball.vertices]
    parts = [part for ray in rays if (part := closure.intersection(ray))]
    return [*closure.vertices, *(corner for part in parts for corner in part.vertices)]


@settings(max_examples=30)
@given(demand_lists(3), gauges, move_costs.filter(bool))
def test_feasible_and_boundary_objects_follow_from_the_polar_gauge(demands, gauge, v):
    arrangement = Arrangement(demands, norm=gauge)
    feasible = arrangement.feasible_objects(v)
    for g in arrangement.objects:
        samples = crossing_values(g, feasible.ball)
        low, high = min(map(gauge.polar, samples)), max(map(gauge.polar, samples))
        lowest = Region(p for p in samples if gauge.polar(p) == low)
        meets = low < v or (low == v and g.has_divergence(lowest.inner_point))
        assert (g in feasible.objects) == meets
        assert (g in feasible.boundary) == (meets and (high > v or low == v))
        assert (g in feasible.interior) == (meets and g not in feasible.boundary)


@settings(max_examples=20)
@given(demand_lists(3), gauges, move_costs)
def test_adjacent_boundary_objects_have_no_third_in_their_meeting(demands, gauge, v):
    feasible = Arrangement(demands, norm=gauge).feasible_objects(v)
    expected = []
    for a, b in combinations(feasible.boundary, 2):
        if meeting := a.region.intersection(b.region):
            others = (g.region for g in feasible.boundary if g not in (a, b))
            if not any(other.intersection(meeting) == other for other in others):
                expected.append((a, b))
    assert list(feasible.adjacent_pairs) == expected


@pytest.mark.parametrize("norm", ["hex", TRIANGLE])
def test_zero_weights_draw_nothing(norm):
    plain, padded = (Arrangement(MORNING + extra, norm=norm) for extra in ([], [(1, 1, 0)]))
    assert plain.objects == padded.objects
    (plane,) = Arrangement([(1, 1, 0)], norm=norm).objects
    assert (plane.region.half_planes, plane.divergence) == ((), Region([(0, 0)]))


def test_links_in_either_direction_add_their_balls():
    problem = Problem([[(0, 0)], [(1, 1)]], [(0, 1, 1), (1, 0, 1), (0, 0, 5)], norm=TRIANGLE)
    polar = [Vector(1, 1), Vector(-2, 1), Vector(1, -2)]
    assert link_range(problem) == Region(p - q for p in polar for q in polar)


def test_the_printed_flow_has_no_divergence_until_its_link_flow_is_changed():
    flows = [[(1, 1), (1, 0), (-1, -1), (1, 1), (1, 1)], [(0, 1), *[(-1, -1)] * 4]]
    assert divergences(EXAMPLE_4_9, flows, [(-1, -0.75)]) == ((0, 0), (0, 0))
    assert divergences(EXAMPLE_4_9, flows, [(0, 0)]) == ((4, 3), (-4, -3))


def test_arrangements_and_their_parts_can_be_pickled():
    arrangement = Arrangement.of(EXAMPLE_4_9, 1, stored=True)
    feasible = arrangement.feasible_objects(4)
    assert len(feasible.subdivision) == len(feasible.objects)
    copy, feasible_copy = pickle.loads(pickle.dumps((arrangement, feasible)))
    assert (copy.objects, feasible_copy) == (arrangement.objects, feasible)


def test_too_large_an_arrangement_is_refused_but_still_answers_on_demand(monkeypatch):
    large = Arrangement([(k, k * k) for k in range(2001)], norm="l1")
    with pytest.raises(ScopeError, match=r"may have [\d,]+ vertices"):
        _ = large.objects
    assert large.object_with_divergence((0, 0)).region == Region([(1000, 10**6)])
    assert len(large.feasible_objects(1).objects) == 9
    monkeypatch.setattr(arrangement_module, "MAX_STORED_VERTICES", 20)
    with pytest.raises(ScopeError, match="limit of 20 vertices"):
        large.feasible_objects(100)


MIXED = Problem([[(0, 0), (1, 1, 1, "other")]], norm="l1", norms={"other": "hex"})
A = Arrangement(MORNING, norm="hex")
FOREIGN = Arrangement([(0, 0)], norm="l1").object_at((1, 1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Arrangement([(0, 0, -1)], norm="l1"), "negative"),
        (lambda: Arrangement([(0, 0, 1, "other")], norm="l1"), "names its own norm"),
        (lambda: Arrangement.of(MIXED), "mix 2 norms"),
        (lambda: Arrangement.of(MIXED, 1), "no facility 1"),
        (lambda: Arrangement.of("file.json"), "expected a Problem"),
        (lambda: link_range(MIXED), "expected two facilities"),
        (lambda: A.face((3, 7), (1, 0)), "expected a GeometricObject"),
        (lambda: A.next_object(A.object_at((3, 7)), (9, 9)), "lies outside"),
        (lambda: A.possible_flows(FOREIGN), "not an object of this arrangement"),
        (lambda: A.possible_flows(A.object_at((3, 7))).with_divergence((3, 0)), "interior"),
        (lambda: [(0, 0)] in A.possible_flows(A.object_at((3, 7))), "expected 5 vectors"),
        (lambda: A.object_of_flow([(2, 0)] * 5), "outside the polar ball"),
        (lambda: divergences(EXAMPLE_4_9, [[]], []), "flows for 2 facilities"),
        (lambda: divergences(MIXED, [[(0, 0)] * 2], [(1, 1)]), "link_flows: expected 0"),
        (lambda: A.feasible_objects(-1), "negative"),
        (lambda: A.feasible_objects(Region([(1, 1)])), "cannot stand for"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
