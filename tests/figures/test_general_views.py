"""Curved norms, ordered objectives, constraints and paths in a figure."""

import math
import warnings
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest
from matplotlib.figure import Figure

import exactloc
from exactloc import Facility, InputError, Problem, ScopeError, solve
from exactloc.figures import draw_path, draw_solution, draw_steps, plot, save
from paper_support import EXAMPLE_4_9
from support import EXAMPLE, ROOT

SQUARE = [(-1, -1), (1, -1), (1, 1), (-1, 1)]


def test_a_bounded_result_shows_its_bounds_and_lines_of_equal_cost(draw):
    corners = [(0, 0), (1, 0), (0, 1), (1, 1)]
    shown = draw(draw_solution, solve(Problem.single(corners, norm="l2"), digits=30))
    assert shown.ax.get_title().startswith("Minimum ≈ 2.828427")  # 2√2
    assert shown.ax.get_title().endswith("2.828427124 ≤ minimum ≤ 2.828427125")
    assert "optimal location" not in shown.legend
    labels = [(text, spot) for text, spot in shown.texts if text.endswith("%")]
    assert labels
    for text, spot in labels:
        cost = sum(math.dist(spot, corner) for corner in corners)
        assert 100 * (cost / math.sqrt(8) - 1) == pytest.approx(float(text[:-1]), rel=0.02)


def test_the_covering_ball_of_an_asymmetric_gauge_is_reflected(draw):
    ball = [(2, 0), (-1, 1), (-1, -1)]
    problem = Problem.single([(-2, 0), (1, 1), (1, -1), (0, 0)], norm=ball, objective="max")
    shown = draw(draw_solution, solve(problem))
    assert shown.shapes("covering ball") == {frozenset([(-2, 0), (1, 1), (1, -1)])}
    assert shown.points("deciding demands") == [(-2, 0), (1, 1), (1, -1)]


def test_each_deciding_weight_has_its_own_ball(draw):
    problem = Problem.single([(0, 0, 1), (6, 0, 2)], norm="l1", objective="max")
    balls = draw(draw_solution, solve(problem)).polygons("covering ball of weight w")
    assert sorted(max(x for x, _ in ball) for ball in balls) == [6, 8]


def test_only_the_constraint_that_binds_is_marked(draw):
    plot_of_land = [(-3, -3), (3, -3), (3, 3), (-3, 3)]
    problem = Problem.single([("1/2", 0)], norm="l1", region=plot_of_land, forbidden=[SQUARE])
    shown = draw(draw_solution, solve(problem))
    assert shown.shapes("forbidden, binding") == {frozenset(SQUARE)}
    assert "allowed region" in shown.legend


def test_facilities_without_demands_are_drawn(draw, tmp_path):
    facilities = [Facility(region=[(0, 0)]), Facility(within=[(9, 0, 2)])]
    shown = draw(draw_solution, solve(Problem(facilities, [(0, 1, 1)], norm="l1")))
    save(shown.ax.figure, tmp_path / "a.svg")  # Its renderer is the strictest about dashes.
    assert shown.points("fixed") == [(0, 0)]
    assert shown.shapes("distance limit, binding") == {
        frozenset([(7, 0), (9, 2), (11, 0), (9, -2)])
    }


def test_what_cannot_be_drawn_is_refused_with_the_way_out(tmp_path):
    curved = Problem([[(0, 0)], [(1, 1)]], [(0, 1, 1)], norm="l2")
    for options, message in (
        ({"view": "steps"}, "polygon:R.*view solution"),
        ({"view": "arrangement"}, "polygon:R.*view solution"),
        ({"regions": True}, "polygon:R"),
        ({"contours": True}, "single facility"),
    ):
        with pytest.raises(ScopeError, match=message):
            plot(curved, tmp_path / "a.svg", **options)


def test_an_infeasible_problem_gets_the_verdict_and_no_file(cli, tmp_path):
    flags = ["--fix", "0=0,0", "--fix", "1=9,0", "--max-move", 1, "--norm", "l1", "--move-cost", 1]
    table = ROOT / "examples" / "festival.csv"
    status, _, err = cli("plot", table, *flags, "-o", tmp_path / "a.svg")
    assert (status, err[:10], list(tmp_path.iterdir())) == (1, "INFEASIBLE", [])


def test_a_path_shows_its_breakpoint_and_the_move_there(draw):
    found = exactloc.path(Problem([[(0, 0, 2)], [(4, 0, 3)]], [(0, 1, 1)], norm="l1"))
    curve, tracks = map(draw.read, draw_path(found, Figure().subplots(1, 2), start=1, end=3))
    assert curve.lines("optimum") == [[(1, 4), (2, 8), (3, 8)]]
    assert curve.points("facilities merge") == [(2, 8)]
    assert tracks.lines("_track 0") == [[(0, 0), (4, 0)]]
    with pytest.raises(InputError, match="outside this path"):
        draw_path(exactloc.path(found.problem, end=1), Figure().subplots(1, 2), end=2)


def test_the_trade_off_has_a_corner_for_each_piece_and_t_on_its_edges(draw):
    found = exactloc.path(Problem([[(0, 0, 2)], [(4, 0, 3)]], [(0, 1, 1)], norm="l1"))
    curve, trade_off, tracks = Figure().subplots(1, 3)
    draw_path(found, (curve, tracks), trade_off=trade_off)
    assert draw.read(trade_off).points("piece") == [(4, 0), (0, 8)]
    assert draw.read(trade_off).texts == [("2", (2, 4))]
    assert ("facility 1", (4, 0)) in draw.read(tracks).texts


def test_the_certificate_of_a_path_is_drawn_as_a_path(cli, tmp_path):
    exactloc.path(exactloc.read(EXAMPLE)).write_certificate(tmp_path / "path.json")
    status, out, _ = cli("plot", tmp_path / "path.json", "-o", "-")
    assert (status, "link factor t" in out) == (0, True)
    assert "--until" in cli("plot", EXAMPLE, "--view", "path", "--to", 5, "-o", "-").err


def test_the_walks_are_magnified_and_the_legend_has_the_overlaps(draw):
    whole, flows, first, second = Figure(figsize=(12, 4)).subplots(1, 4)
    draw_steps(solve(EXAMPLE_4_9, "descent"), (whole, flows), detail=(first, second))
    assert ("0, 1", (3, 7)) in draw.read(first).texts
    assert first.get_xlim()[1] - first.get_xlim()[0] < 5
    assert "its overlap with G₁" in draw.read(whole).legend
    assert "their overlap" in draw.read(flows).legend


def test_weights_have_a_scale_and_cropped_demands_are_counted(draw):
    shown = draw(draw_solution, solve(EXAMPLE_4_9), window=(-1, 0, 10, 12))
    assert {"weight 1", "weight 2", "5 demands out of view"} <= set(shown.legend)


def test_threads_leave_settings_and_filters_as_they_were(tmp_path):
    solution = solve(Problem.single([(0, 0), (1, 2)], norm="l1"))
    with matplotlib.rc_context({"font.size": 31, "svg.fonttype": "path"}):
        before = matplotlib.rcParams.copy(), list(warnings.filters), warnings.showwarning
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda k: plot(solution, tmp_path / f"{k}.svg"), range(6)))
        assert before[1:] == (warnings.filters, warnings.showwarning)
        assert dict.__eq__(before[0], matplotlib.rcParams)
    assert len({path.read_bytes() for path in tmp_path.iterdir()}) == 1
