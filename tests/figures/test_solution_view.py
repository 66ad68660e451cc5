from itertools import combinations, cycle

import pytest
from gmpy2 import mpq
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D

import exactloc
from exactloc import Facility, InputError, Problem, solve
from exactloc.figures import draw_solution
from paper_support import EVENING, EXAMPLE_4_9, MORNING, TRIANGLE
from support import CASES, shared_data

FIRST_REGION = [(3, 9), (4, 8), (4, 9)]
SECOND_REGION = [(13, 9), (14, 8), (16, 8), (16, 9)]


def moved(place):
    steps = [[(*place(x, y), w) for x, y, w in rows] for rows in (MORNING, EVENING)]
    return solve(Problem.trajectory(steps, move_cost=4, norm="hex"))


def lightness(colour):
    return sum(c * share for c, share in zip(to_rgb(colour), (0.3, 0.59, 0.11), strict=True))


def test_example_4_9_shows_its_demands_regions_and_link(draw):
    shown = draw(draw_solution, exactloc.read_certificate(CASES / "example-4.9.certificate.json"))
    assert shown.ax.get_title() == "Optimum 89"
    assert (shown.ax.get_xlabel(), shown.ax.get_ylabel()) == ("x", "y")
    assert shown.points("demands of facility 0") == [row[:2] for row in MORNING]
    assert shown.points("demands of facility 1") == [row[:2] for row in EVENING]
    assert shown.polygons("optimal region of facility 0") == [FIRST_REGION]
    assert shown.polygons("optimal region of facility 1") == [SECOND_REGION]
    assert shown.points("optimal locations") == [(4, 8), (14, 8)]
    assert shown.lines("link") == [[(4, 8), (14, 8)]]
    assert shown.texts == [("0", (4, 8)), ("1", (14, 8))]


def test_areas_follow_the_weights_and_facilities_differ_without_colour(draw):
    shown = draw(draw_solution, solve(EXAMPLE_4_9))
    first, second = (shown.layers(f"demands of facility {t}", "PathCollection")[0] for t in (0, 1))
    assert list(first.get_sizes() / second.get_sizes()[0]) == [1, 1, 1, 1, 2]
    assert lightness(second.get_facecolor()[0]) - lightness(first.get_facecolor()[0]) > 0.4
    assert len(first.get_paths()[0]) != len(second.get_paths()[0])


@pytest.mark.parametrize(
    ("place", "x_label", "y_label"),
    [
        (lambda x, y: (10**17 + x, y), "x − 10¹⁷", "y"),
        (lambda x, y: (x * 10**400, y * 10**400), "x / 10⁴⁰⁰", "y / 10⁴⁰⁰"),
        (lambda x, y: (mpq(x, 10**400), mpq(y, 10**400)), "x / 10⁻⁴⁰⁰", "y / 10⁻⁴⁰⁰"),
        (lambda x, y: (x + 10**400, y - 5_400_000), "x − 10⁴⁰⁰", "y + 5400000"),
        (
            lambda x, y: (10**17 + mpq(x, 10**18), mpq(y, 10**18) - mpq(1, 3)),
            "(x − 10¹⁷) / 10⁻¹⁸",
            "(y + 1/3) / 10⁻¹⁸",
        ),
        (lambda x, y: (x + 1000 * 3**100, y), "x − c,  c ≈ 5.15378×10⁵⁰", "y"),
    ],
)
def test_coordinates_beyond_floats_are_shifted_and_scaled_as_the_axes_say(
    draw, place, x_label, y_label
):
    shown = draw(draw_solution, moved(place))
    assert (shown.ax.get_xlabel(), shown.ax.get_ylabel()) == (x_label, y_label)
    assert shown.polygons("optimal region of facility 0") == [FIRST_REGION]
    assert shown.polygons("optimal region of facility 1") == [SECOND_REGION]


def test_weights_and_balls_beyond_floats_are_drawn(draw):
    ball = [(x * 10**400, y * 10**400) for x, y in TRIANGLE.vertices]
    shown = draw(draw_solution, solve(Problem.single([(0, 0, "1e500"), (1, 1, 1)], norm=ball)))
    heavy, light = shown.layers("demands", "PathCollection")[0].get_sizes()
    assert heavy > light > 0
    assert shown.points("optimal location") == [(0, 0)]


def test_a_single_point_gets_a_frame_and_stays_visible_under_its_star(draw):
    shown = draw(draw_solution, solve(Problem.single([(1, 2)], norm="l1")))
    assert (shown.ax.get_xlim(), shown.ax.get_ylim()) == ((0, 2), (1, 3))
    assert shown.points("optimal location") == shown.points("_pins") == [(1, 2)]
    star, demand = marker_boxes(shown, "optimal location", "demands")
    assert not star.overlaps(demand)


def marker_boxes(shown, *labels):
    """The box around each marker of these layers, in printer's points from its data point."""
    return [
        path.get_extents(Affine2D().scale(area**0.5))
        for label in labels
        for layer in shown.layers(label, "PathCollection")
        for path, area in zip(layer.get_paths(), cycle(layer.get_sizes()))
    ]


@pytest.mark.parametrize("weights", [(1, 1, 1, 1), (9, 9, 9, 1), (1, 20, 3, 240)])
@pytest.mark.parametrize("elsewhere", [[], [(9, 9, 999)]], ids=["at the star", "alone"])
def test_demands_at_one_point_do_not_hide_each_other(draw, weights, elsewhere):
    facilities = [[(0, 0, weight), (0, 0, 0), *elsewhere] for weight in weights]
    shown = draw(draw_solution, solve(Problem(facilities, [], norm="l1")))
    labels = [f"demands of facility {t}" for t in range(4)] + ["demands of weight 0"]
    assert all(shown.points(label)[0] == (0, 0) for label in labels)
    boxes = [marker_boxes(shown, label)[0] for label in labels]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert "demand, drawn aside" in shown.legend


def test_a_facility_with_several_demands_at_one_point_shows_their_total(draw):
    shown = draw(draw_solution, solve(Problem.single([(0, 0), (4, 1), (0, 0, 2)], norm="l1")))
    assert shown.points("demands") == [(0, 0), (4, 1)]
    both, single = shown.layers("demands", "PathCollection")[0].get_sizes()
    assert both == pytest.approx(3 * single)


def test_a_segment_of_optima_is_a_line(draw):
    shown = draw(draw_solution, solve(Problem.single([(0, 0), (4, 0)], norm="l1")))
    assert shown.lines("optimal segment") == [[(0, 0), (4, 0)]]
    assert [{x for x, _ in bar} for bar in shown.lines("_ends")] == [{0}, {4}]
    assert "optimal region" not in shown.legend


def test_a_graph_with_mixed_gauges_an_empty_facility_and_zero_weights(draw):
    corners = [(0, 0), (8, 0), (8, 8), (0, 8), (4, 3)]
    facilities = [[(x, y, 99, "up"), (x + 1, y, 0)] for x, y in corners]
    links = [(0, 1, 1), (1, 2, 1), (2, 0, 1), (0, 2, 1), (2, 3, 0), (3, 3, 1), (5, 4, 1)]
    problem = Problem([*facilities, []], links, norm="l1", norms={"up": TRIANGLE, "unused": "hex"})
    shown = draw(draw_solution, solve(problem))
    assert shown.points("demands") == shown.points("optimal locations") == corners
    assert shown.points("demands of weight 0") == [(x + 1, y) for x, y in corners]
    assert shown.lines("links") == [[(0, 0), (8, 0)], [(8, 0), (8, 8)], [(0, 0), (8, 8)]]
    assert ("4, 5", (4, 3)) in shown.texts
    assert shown.legend[-2:] == ["unit ball (l1)", "unit ball (up)"]


def test_a_long_trajectory_darkens_from_its_start_to_its_end(draw):
    path = [(t, t * t % 7) for t in range(30)]
    problem = Problem.trajectory([[(*point, 9)] for point in path], move_cost=1, norm="hex")
    shown = draw(draw_solution, solve(problem))
    assert shown.lines("trajectory") == [path[t : t + 2] for t in range(29)]
    assert (shown.points("start"), shown.points("end")) == (path[:1], path[-1:])
    shown.ax.figure.draw_without_rendering()
    colours = shown.layers("trajectory", "LineCollection")[0].get_edgecolor()
    greys = [lightness(colour) for colour in colours]
    assert greys == sorted(greys, reverse=True)
    assert greys[0] - greys[-1] > 0.4


def test_a_window_cuts_exactly_however_far_the_rest_lies(draw):
    far = 10**400
    problem = Problem([[(0, 0, 9)], [(2 * far, far, 9)]], [(0, 1, 1)], norm="l1")
    shown = draw(draw_solution, solve(problem), window=(-5, -5, "5", 5.0))
    assert shown.ax.get_xlim() == shown.ax.get_ylim() == (-5, 5)
    assert shown.lines("link") == [[(0, 0), (6, 3)]]
    assert shown.points("optimal locations") == [(0, 0)]


def test_regions_are_not_computed_unless_they_are_drawn(draw):
    solution = solve(EXAMPLE_4_9)
    shown = draw(draw_solution, solution, regions=False, legend=False)
    assert "optimal_set" not in vars(solution)
    assert shown.ax.get_legend() is None


def test_labels_of_close_facilities_do_not_overlap(draw):
    facilities = [Facility([(k, k % 2, 9), (400 * (k - 2), 300)], f"depot {k}") for k in range(5)]
    shown = draw(draw_solution, solve(Problem(facilities, norm="l1")))
    shown.ax.figure.draw_without_rendering()
    boxes = [text.get_bbox_patch().get_window_extent() for text in shown.ax.texts]
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * 5


def test_the_detail_of_a_real_crowd_is_filled_by_its_trajectory(draw):
    options = {"norm": "hex", "columns": "step,_,x,y", "move_cost": 20}
    solution = solve(exactloc.read(shared_data("students001.txt"), **options))
    ax, detail = Figure(figsize=(8, 4)).subplots(1, 2)
    draw_solution(solution, ax, detail=detail)
    assert len(draw.read(ax).points("demands")) == 21_813
    xs = [x for line in draw.read(detail).lines("trajectory") for x, _ in line]
    left, right = detail.get_xlim()
    assert left < min(xs) < max(xs) < right < left + 1.5 * (max(xs) - min(xs))
    (box,) = draw.read(ax).polygons("detail")
    assert {x for x, _ in box} == {left, right}


def test_a_wrong_argument_is_named():
    solution, ax = solve(EXAMPLE_4_9), Figure().add_subplot()
    with pytest.raises(InputError, match="expected a Solution"):
        draw_solution(EXAMPLE_4_9, ax)
    with pytest.raises(InputError, match="expected a matplotlib Axes"):
        draw_solution(solution, ax.figure)
    for window in ((0, 0, 1), (1, 0, 0, 1), "0011", (0, 0, "a", 1), (0, 0, 1000, 1)):
        with pytest.raises(InputError, match=r"^window: "):
            draw_solution(solution, ax, window=window)
    assert not ax.collections
