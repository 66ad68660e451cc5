"""The theorems of §3 and §4.1 as properties, and the smallest cases that they leave out."""

from itertools import combinations, product

from hypothesis import given, settings
from hypothesis import strategies as st

from exactloc import Gauge, Problem, Vector, solve
from exactloc.arrangement import Arrangement
from exactloc.geometry import Region, convex_hull
from paper_support import (
    MORNING,
    TRIANGLE,
    ZERO,
    area,
    best_flows,
    demand_lists,
    divergence,
    gauges,
    move_costs,
    object_of_flow,
    points,
)

few = settings(max_examples=30)


def cell_divergence(demands, gauge, cell):
    """The divergence of the one flow that is possible on a cell."""
    (flow,) = product(*best_flows(demands, gauge, cell.region.inner_point))
    return divergence(demands, flow)


def cells_round(arrangement, g):
    return [cell for cell in arrangement.cells if g.region.inner_point in cell.region]


def sample_flows(demands, gauge, g):
    """The flows whose G^p holds G, with each p at a corner, a midpoint or the centre of its S_m."""
    options = []
    for corners in best_flows(demands, gauge, g.region.inner_point):
        halves = [(a + b) / 2 for a, b in combinations(sorted(corners)[:3], 2)]
        options.append({*corners, *halves, sum(corners, ZERO) / len(corners)})
    return product(*options)


@few
@given(demand_lists(4), gauges)
def test_theorem_3_2_each_cell_has_one_divergence_of_its_own(demands, gauge):
    cells = Arrangement(demands, norm=gauge).cells
    values = [cell_divergence(demands, gauge, cell) for cell in cells]
    assert len(set(values)) == len(cells)
    assert [cell.divergence for cell in cells] == [Region([value]) for value in values]


@few
@given(demand_lists(3), gauges)
def test_theorem_3_4_an_edge_lies_strictly_between_its_cells(demands, gauge):
    arrangement = Arrangement(demands, norm=gauge)
    for edge in arrangement.edges:
        a, b = (cell_divergence(demands, gauge, cell) for cell in cells_round(arrangement, edge))
        assert edge.divergence == Region([a, b])
        for flow in sample_flows(demands, gauge, edge):
            value = divergence(demands, flow)
            between = not (value - a).cross(b - a) and (value - a).dot(value - b) < 0
            assert between == (object_of_flow(demands, gauge, flow) == edge.region)


@few
@given(demand_lists(4), gauges)
def test_theorem_3_6_the_cells_round_a_vertex_form_a_symmetric_polygon(demands, gauge):
    arrangement = Arrangement(demands, norm=gauge)
    for vertex in arrangement.vertices:
        (point,) = vertex.region.vertices
        cells = arrangement.surrounding_cells(point)
        assert set(cells) == set(cells_round(arrangement, vertex))
        values = tuple(cell_divergence(demands, gauge, cell) for cell in cells)
        assert convex_hull(values) == values
        if gauge.is_symmetric or point not in [(x, y) for x, y, _ in demands]:
            centre = sum(values, ZERO) / len(values)
            assert {centre * 2 - value for value in values} == set(values)


@few
@given(demand_lists(3), gauges, st.data())
def test_theorem_3_7_a_vertex_has_the_interior_of_that_polygon(demands, gauge, data):
    arrangement = Arrangement(demands, norm=gauge)
    vertex = data.draw(st.sampled_from(arrangement.vertices))
    cells = cells_round(arrangement, vertex)
    polygon = Region(cell_divergence(demands, gauge, cell) for cell in cells)
    assert (vertex.divergence, polygon.dimension) == (polygon, 2)
    for flow in list(sample_flows(demands, gauge, vertex))[:150]:
        inside = polygon.has_inside(divergence(demands, flow))
        assert inside == (object_of_flow(demands, gauge, flow) == vertex.region)


@few
@given(demand_lists(4), gauges, st.lists(points, max_size=5))
def test_theorem_3_9_the_divergence_sets_tile_the_scaled_polar_ball(demands, gauge, samples):
    arrangement = Arrangement(demands, norm=gauge)
    weight = sum(w for _, _, w in demands)
    ball = Region(p * weight for p in gauge.polar_vertices)
    assert arrangement.divergence_range == ball
    assert sum(area(g.divergence) for g in arrangement.vertices) == area(ball)
    for p in [*samples, *(face.inner_point for face in ball.faces())]:
        assert sum(g.has_divergence(p) for g in arrangement.objects) == (gauge.polar(p) <= weight)
    assert sum(len(cell.region.rays) == 2 for cell in arrangement.cells) == len(gauge.vertices)


@few
@given(demand_lists(3), gauges, move_costs)
def test_theorem_4_4_the_cones_subdivide_the_plane(demands, gauge, v):
    subdivision = Arrangement(demands, norm=gauge).feasible_objects(v).subdivision
    pieces = [piece for cone in subdivision.values() for piece in cone]
    solid = [piece for piece in pieces if piece.dimension == 2]
    for a, b in combinations(solid, 2):
        meeting = a.intersection(b)
        assert meeting is None or meeting.dimension < 2
    box = Region(product((-1000, 1000), repeat=2))
    assert sum(area(piece.intersection(box)) for piece in solid) == area(box)


@few
@given(demand_lists(3), gauges, move_costs, points)
def test_a_neighbour_in_the_cone_of_an_object_makes_that_object_optimal(demands, gauge, v, y):
    # The heavy demand pins facility 1 to y. The default engine then finds the best x₀.
    problem = Problem([demands, [(*y, 1000)]], [(1, 0, v)], norm=gauge)
    optimal = solve(problem).optimal_set.regions[0]
    subdivision = Arrangement(demands, norm=gauge).feasible_objects(v).subdivision
    holders = [g for g, cone in subdivision.items() if any(y in piece for piece in cone)]
    assert holders
    assert all(g.region.intersection(Region(optimal)) for g in holders)


def test_theorem_3_2_fails_if_a_zero_weight_draws_lines():
    demands, l1 = [(0, 0, 1), (1, 1, 0)], Gauge("l1")
    flows = [[Vector(1, 1), Vector(sign, sign)] for sign in (1, -1)]
    first, second = (object_of_flow(demands, l1, flow) for flow in flows)
    assert first != second
    assert first.dimension == second.dimension == 2
    assert divergence(demands, flows[0]) == divergence(demands, flows[1])


def test_theorem_2_4_loses_optima_if_a_zero_weight_has_a_cone_condition():
    demands, l1 = [(0, 0, 1), (2, 0, 1), (1, 0, 0)], Gauge("l1")
    flow = [Vector(1, 0), Vector(-1, 0), ZERO]
    assert divergence(demands, flow) == ZERO
    assert object_of_flow(demands, l1, flow) == Region([(1, 0)])
    problem = Problem.single(demands, norm=l1)
    assert problem.cost([(0, 0)]) == problem.cost([(1, 0)])


def test_theorem_3_6_loses_symmetry_at_a_demand_under_an_asymmetric_gauge():
    vertex = Arrangement([(0, 0)], norm=TRIANGLE).object_at((0, 0))
    assert vertex.divergence == Region([(1, 1), (-2, 1), (1, -2)])


def test_two_cells_can_be_adjacent_although_the_proof_of_theorem_4_4_denies_it():
    for demands, norm, v, inside in [
        ([(0, 0)], "l1", 1, [(1, 1), (-1, -1)]),
        (MORNING, "hex", 4, [("8/3", "29/3"), ("11/3", "26/3")]),
    ]:
        arrangement = Arrangement(demands, norm=norm)
        cells = set(map(arrangement.object_at, inside))
        assert [cell.kind for cell in cells] == ["cell", "cell"]
        assert cells in map(set, arrangement.feasible_objects(v).adjacent_pairs)
