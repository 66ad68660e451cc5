"""The subjects of Figures 3.1 and 4.1 to 4.3, against Examples 4.5 and 4.9."""

import random
from collections import Counter

import pytest
from matplotlib.path import Path

from exactloc import InputError, Problem, ScopeError, solve
from exactloc.figures import draw_arrangement, draw_divergence, draw_steps, draw_subdivision
from paper_support import EXAMPLE_4_9, MORNING, TRIANGLE, degenerate_pair

KINDS = ("cell", "edge", "vertex")
FOUR_POLAR_BALLS = {(4, 0), (4, 4), (0, 4), (-4, 0), (-4, -4), (0, -4)}
Q = [(0, 0), (-2.8, -0.8), (-3, -57 / 65), (-1071 / 325, -1), (-4, -1204 / 975), (-4, -2), (-4, -3)]


def shapes(*corner_lists):
    return {frozenset(corners) for corners in corner_lists}


def is_in_view(ax, point):
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    return left <= point[0] <= right and bottom <= point[1] <= top


def test_the_arrangement_of_example_4_5(draw):
    shown = draw(draw_arrangement, EXAMPLE_4_9)
    assert shown.ax.get_title().endswith("53 cells, 84 edges, 32 vertices")
    assert len(shown.points("vertices")) == 32
    assert shown.points("static optimum") == [(3, 7)]
    starts = Counter()
    for a, b in shown.lines("construction lines"):
        (start,) = [end for end in (a, b) if is_in_view(shown.ax, end)]
        starts[start] += 1
        assert a[0] == b[0] or a[1] == b[1] or sum(a) == pytest.approx(sum(b))
    assert starts == {(x, y): 6 for x, y, _ in MORNING}


def test_the_second_facility_has_the_printed_static_optimum(draw):
    shown = draw(draw_arrangement, EXAMPLE_4_9, facility=1)
    assert shown.shapes("static optimum") == shapes([(17, 11), (17, 12), (18, 11)])


def test_an_asymmetric_gauge_draws_rays_and_a_zero_weight_draws_none(draw):
    problem = Problem.single([(0, 0), (1, 0, 0)], norm=TRIANGLE)
    shown = draw(draw_arrangement, problem, window=(-5, -5, 5, 5))
    ends = [(6, 0), (0, 6), (-6, -6)]
    assert shown.shapes("construction lines") == shapes(*([(0, 0), end] for end in ends))


def test_crossings_of_almost_parallel_lines_are_counted_when_out_of_view(draw):
    thin = [(1, 0), (100, 1), (-1, 0), (-100, -1)]
    shown = draw(draw_arrangement, Problem.single([(0, 0), (0, 1)], norm=thin))
    assert shown.points("vertices (2 out of view)") == [(0, 0), (0, 1)]


def test_the_divergence_grid_of_example_4_5(draw):
    shown = draw(draw_divergence, EXAMPLE_4_9)
    assert (len(shown.points("DiVal(cell)")), len(shown.lines("DiVal(edge)"))) == (53, 84)
    assert shown.shapes("vB° with v = 4") == shapes(FOUR_POLAR_BALLS)
    assert len(shown.polygons("DiVal(boundary vertex)")) == 7
    interior = shown.shapes("DiVal(interior vertex)")
    assert len(interior) == 6
    assert {(-1, -3), (1, -3), (3, -1), (3, 2), (1, 2), (-1, 0)} in interior


def test_the_ball_is_what_the_links_can_balance(draw):
    chain = Problem.trajectory([MORNING] * 3, move_cost=[1, 3], norm="hex")
    middle = draw(draw_divergence, chain, facility=1)
    assert middle.shapes("vB° with v = 4") == shapes(FOUR_POLAR_BALLS)
    # The triangle's polar ball has the vertices (1, 1), (−2, 1) and (1, −2).
    pair = Problem([[(0, 0, 3)], [(5, 5, 3)]], [(0, 1, 1)], norm=TRIANGLE)
    first, second = (draw(draw_divergence, pair, facility=t) for t in (0, 1))
    assert first.shapes("the links' range") == shapes([(-1, -1), (2, -1), (-1, 2)])
    assert second.shapes("vB° with v = 1") == shapes([(1, 1), (-2, 1), (1, -2)])


def test_one_facility_has_a_ball_only_when_given_a_weight(draw):
    alone = Problem.single(MORNING, norm="hex")
    assert len(draw(draw_divergence, alone).polygons("DiVal(vertex)")) == 32
    with pytest.raises(ScopeError, match="has no link of positive weight; give one with"):
        draw(draw_subdivision, alone)
    with pytest.raises(InputError, match=r"link weight: the weight .* is negative"):
        draw(draw_subdivision, alone, link_weight=-1)
    title = draw(draw_subdivision, alone, link_weight="4").ax.get_title()
    assert title.endswith("18 cells, 26 edges, 13 vertices")


def test_the_subdivision_of_example_4_5_has_its_numbers_of_objects(draw):
    shown = draw(draw_subdivision, EXAMPLE_4_9)
    assert [len(shown.shapes(f"boundary {kind}")) for kind in KINDS] == [10, 7, 7]
    assert [len(shown.shapes(f"interior {kind}")) for kind in KINDS] == [8, 19, 6]


@pytest.mark.parametrize("weight", [0, 1, 4, 6, 7])
def test_the_clipped_cones_cover_the_view_once(draw, weight):
    shown = draw(draw_subdivision, EXAMPLE_4_9, link_weight=weight)
    labels = [*(f"Cone({kind})" for kind in KINDS), "interior cell"]
    outlines = [Path([*p, p[0]], closed=True) for label in labels for p in shown.polygons(label)]
    cells = [Path([*p, p[0]], closed=True) for p in shown.polygons("boundary cell")]
    rng = random.Random(1)
    for _ in range(200):
        point = rng.uniform(*shown.ax.get_xlim()), rng.uniform(*shown.ax.get_ylim())
        count = sum(outline.contains_point(point) for outline in outlines)
        # An unbounded boundary cell can be its own cone, and is then drawn only as a cell.
        assert count == 1 or (count == 0 and any(cell.contains_point(point) for cell in cells))


def test_the_steps_of_example_4_9(draw):
    places, flows = draw(draw_steps, solve(EXAMPLE_4_9, "descent"))
    assert places.ax.get_title() == "Algorithm 4.1: 6 steps"
    assert places.shapes("G₁ after k steps") == shapes(
        [(3, 7)],
        [(3, 7), (4, 7)],
        [(4, 7)],
        [(4, 7), (5, 7)],
        [(4, 7), (5, 7), (4, 8)],
        [(3, 9), (4, 8), (4, 9)],
    )
    assert places.shapes("G₂ after k steps") == shapes(
        [(17, 11), (18, 11), (17, 12)],
        [(16, 12), (17, 11)],
        [(16, 12)],
        [(16, 11), (16, 12)],
        [(11, 11), (16, 11)],
        [(11, 11), (16, 6), (16, 11)],
    )
    assert {("0, 1", (3, 7)), ("4, 5", (13.5, 11))} <= set(places.texts)
    (cone,) = places.polygons("last G₂ + K(p̃₁)")
    assert {corner for corner in cone if is_in_view(places.ax, corner)} == {(16, 6), (16, 11)}
    assert flows.points("q after k steps") == Q
    assert flows.texts == [(f"q{k}", q) for k, q in zip("⁰¹²³⁴⁵⁶", Q, strict=True)]
    assert flows.lines("step λ·Δp") == [Q[k : k + 2] for k in range(6)]
    assert flows.points("optimal q") == [(-4, -3)]


def test_the_first_divergence_set_is_negated_so_that_q_lies_in_it(draw):
    _, flows = draw(draw_steps, solve(EXAMPLE_4_9, "descent"))
    first = flows.polygons("−DiVal₁(Ḡ₁)")[0]
    assert {(-3, 1), (-3, -2), (-1, -2), (1, 0)} <= set(first)


def test_arrow_heads_point_the_way_of_the_steps(draw):
    _, flows = draw(draw_steps, solve(EXAMPLE_4_9, "descent"))
    flows.ax.figure.draw_without_rendering()
    x, y = flows.ax.patches[0].get_path().vertices[-3]
    assert x < -2
    assert y < -0.5


def test_hybrid_keeps_to_the_boundary_of_the_ball(draw):
    places, flows = draw(draw_steps, solve(EXAMPLE_4_9, "hybrid"))
    assert places.ax.get_title().startswith("Algorithm 4.4")
    path = flows.points("q after k steps")
    assert {max(abs(x), abs(y), abs(x - y)) for x, y in path} == {4}
    assert path[-1] == (-4, -3)


def test_a_round_without_a_find_says_that_the_facilities_coincide(draw):
    twins = Problem.trajectory([MORNING, MORNING], move_cost=4, norm="hex")
    places, _ = draw(draw_steps, solve(twins, "hybrid"))
    assert places.ax.get_title().endswith("then the facilities coincide")
    assert places.points("optimal locations") == [(3, 7), (3, 7)]


@pytest.mark.parametrize("seed", range(12))
def test_degenerate_walks_keep_every_q_and_location_in_view(draw, seed):
    solution = solve(degenerate_pair(random.Random(seed)), ("descent", "hybrid")[seed % 2])
    places, flows = draw(draw_steps, solution)
    assert len(places.points("optimal locations")) == 2
    assert len(flows.points("optimal q")) == 1
    assert len(flows.lines("step λ·Δp")) == len(solution.trace)


def test_what_a_view_does_not_cover_is_refused(draw):
    mixed = Problem([[(0, 0), (1, 1, 1, "up")], []], [(0, 1, 1)], norm="l1", norms={"up": TRIANGLE})
    for function in (draw_arrangement, draw_divergence, draw_subdivision):
        with pytest.raises(ScopeError, match="its demands mix 2 norms"):
            draw(function, mixed)
        with pytest.raises(ScopeError, match=r"facilities\[1\] has no demand of positive weight"):
            draw(function, mixed, facility=1)
        with pytest.raises(InputError, match="there is no facility 2"):
            draw(function, mixed, facility=2)
        with pytest.raises(InputError, match="expected a Problem"):
            draw(function, "example.json")
    with pytest.raises(ScopeError, match="has no steps; solve with the method descent or hybrid"):
        draw(draw_steps, solve(EXAMPLE_4_9))
    with pytest.raises(ScopeError, match="is for two facilities, and the problem has 1"):
        draw(draw_steps, solve(Problem.single(MORNING, norm="hex")))
