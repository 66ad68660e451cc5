"""Example 4.5, with values recomputed outside this library."""

from collections import Counter
from itertools import pairwise

import pytest

from exactloc import Gauge
from exactloc.arrangement import Arrangement
from exactloc.geometry import Region
from paper_support import MORNING


@pytest.fixture(params=[False, True], ids=["on demand", "stored"])
def morning(request):
    return Arrangement(MORNING, norm="hex", stored=request.param)


def kinds(objects):
    counts = Counter(g.kind for g in objects)
    return counts["cell"], counts["edge"], counts["vertex"]


def test_the_hexagon_has_the_printed_polar_ball():
    gauge = Gauge([(1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1), (0, 1)])
    assert set(gauge.polar_vertices) == {(1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)}
    assert (gauge((2, -3)), gauge((2, 3)), gauge.polar((2, -3))) == (3, 5, 5)
    assert gauge.normal_cone((1, 1)).generators == ((1, 0), (0, 1))
    assert gauge.normal_cone((-1, "-3/4")).generators == ((-1, 0),)
    assert gauge.normal_cone(("1/2", 0)).generators == ()


def test_example_4_5_has_its_numbers_of_objects(morning):
    feasible = morning.feasible_objects(4)
    assert kinds(feasible.objects) == (18, 26, 13)
    assert kinds(feasible.boundary) == (10, 7, 7)
    assert kinds(feasible.interior) == (8, 19, 6)
    assert (len(morning.cells), len(morning.edges), len(morning.vertices)) == (53, 84, 32)
    assert Counter(part.dimension for part in morning.divergence_grid) == {0: 53, 1: 84}


def test_the_static_optimum_has_a_hexagon_of_divergences(morning):
    corners = [(-1, -3), (1, -3), (3, -1), (3, 2), (1, 2), (-1, 0)]
    vertex = morning.object_at((3, 7))
    assert (vertex.kind, vertex.divergence) == ("vertex", Region(corners))
    assert vertex.has_divergence((0, 0))
    assert not vertex.has_divergence((3, 0))
    assert [cell.divergence.vertices[0] for cell in morning.surrounding_cells((3, 7))] == corners


def test_construction_lines_are_rays_from_each_demand_of_positive_weight():
    lines = Arrangement([(1, 2), (1, 2), (5, 5, 0)], norm="l1").construction_lines
    assert lines == tuple(Region([(1, 2)], [b]) for b in [(1, 0), (0, 1), (-1, 0), (0, -1)])


def test_the_cone_of_a_vertex_need_not_be_convex():
    # DiVal is (−2, −1) + 4B°, which holds four of the six corners of vB°.
    arrangement = Arrangement([(0, 0, 4), (5, 5), (9, -1)], norm="hex")
    pieces = arrangement.feasible_objects("5/2").subdivision[arrangement.object_at((0, 0))]
    rays = [(0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
    assert set(pieces) == {Region([(0, 0)], pair) for pair in pairwise(rays)}
