"""The options that add to the problem of any input, each against the problem written by hand."""

import io
import json

import networkx
import numpy
import pandas
import pytest
import shapely
from openpyxl import Workbook

import exactloc
from exactloc import Facility, InputError, Problem
from reading_support import reading, refusal
from support import EXAMPLE

POINTS = "x,y\n0,0\n4,1\n1,5\n"
ROWS = [(0, 0), (4, 1), (1, 5)]
STEPS = "step,x,y\n2026-05-01,0,0\n2026-05-02,9,0\n"
FIRST, SECOND = Facility([(0, 0)], "2026-05-01"), Facility([(9, 0)], "2026-05-02")
TRIANGLE = [(0, 0), (9, 0), (0, 9)]
SQUARE = [(1, 1), (2, 1), (2, 2), (1, 2)]
NAMED = {
    "norm": "l1",
    "facilities": [
        {"name": "plant", "demands": [[0, 0]]},
        {"name": "shop", "demands": [[9, 0]]},
        {"name": "hub"},
    ],
}


def problem(content, **options):
    return reading(content if isinstance(content, str) else json.dumps(content), **options).problem


@pytest.mark.parametrize("spec", ["[3,2,1]", "3,2,1", [3, 2, 1], exactloc.Objective([3, 2, 1])])
def test_rank_weights_may_be_written_in_several_ways(spec):
    assert problem(POINTS, objective=spec) == Problem.single(ROWS, norm="l1", objective=[3, 2, 1])


def test_an_objective_replaces_those_of_a_file():
    top = {"norm": "l1", "objective": "top:2", "facilities": [{"demands": ROWS}]}
    own = {"norm": "l1", "facilities": [{"demands": ROWS, "objective": "top:2"}]}
    for document in (top, own):
        assert problem(document, objective="max") == Problem([ROWS], norm="l1", objective="max")
        assert problem(document, objective="sum") == Problem([ROWS], norm="l1")
        each = Problem([Facility(ROWS, objective="max")], norm="l1")
        assert problem(document, objective="max", per_facility=True) == each


@pytest.mark.parametrize(
    "shape",
    [
        "[[0,0],[9,0],[0,9]]",
        "[[[0,0],[9,0],[0,9],[0,0]]]",
        "POLYGON ((0 0, 0 9, 9 0, 4 0, 0 0))",
        "multipolygon z(((0 0 1,9 0 1,0 9 1,0 0 1)))",
        '{"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9],[0,0]]]}',
        TRIANGLE,
        numpy.array(TRIANGLE),
        shapely.Polygon(TRIANGLE),
    ],
    ids=str,
)
def test_a_shape_may_be_written_in_several_ways(shape, tmp_path):
    assert problem(POINTS, region=shape) == Problem.single(ROWS, norm="l1", region=TRIANGLE)
    forbidden = Problem.single(ROWS, norm="l1", forbidden=[TRIANGLE])
    assert problem(POINTS, forbid=shape) == problem(POINTS, forbid=[shape]) == forbidden
    if isinstance(shape, str):
        (tmp_path / "shape").write_text(shape)
        assert problem(POINTS, forbid=tmp_path / "shape") == forbidden


def test_obstacles_add_up(cli, tmp_path):
    path = tmp_path / "problem.json"
    path.write_text(json.dumps({**NAMED, "facilities": [{"demands": ROWS}], "forbidden": [SQUARE]}))
    two = shapely.MultiPolygon([shapely.box(5, 5, 6, 6), shapely.box(7, 7, 8, 8)]).wkt
    out = cli(
        "solve", path, "--forbid", two, "--forbid", "[[0,0],[9,0],[0,9]]", "--certificate", "-"
    )
    assert len(json.loads(out.out)["problem"]["forbidden"]) == 4


@pytest.mark.parametrize("option", ["region", "forbid"])
@pytest.mark.parametrize(
    ("shape", "part"),
    [
        (
            "POLYGON((0 0,9 0,9 9,0 9,0 0),(1 1,2 1,1 2,1 1))",
            "has a hole or a second ring, with the corner (1, 1)",
        ),
        (
            "[[[0,0],[9,0],[0,9]],[[1,1],[2,1],[1,2]]]",
            "has a hole or a second ring, with the corner (1, 1)",
        ),
        ("POLYGON((0 0,9 0,2 2,0 9,0 0))", "corner 2, (2, 2)"),
        ("[[0,0],[4,4],[4,0],[0,4]]", "crosses itself"),
        ("LINESTRING(0 0,4 0,4 4)", "the line bends"),
        ("POLYGON((0 0,4 0))", "the WKT is not valid"),
        ("POLYGON EMPTY", "there is no shape"),
        ("[[0,0],[1]]", "corner 1"),
        ("lake.shp", "there is no such file"),
        ('{"type":"Feature","geometry":null}', "expected a geometry"),
    ],
)
def test_a_bad_shape_is_refused_and_never_mended(option, shape, part):
    message = refusal(POINTS, **{option: shape})
    assert part in message
    assert f"--{option} '{shape[:9]}" in message


def test_a_region_cuts_that_of_the_file():
    document = {"norm": "l1", "facilities": [{"demands": ROWS, "region": TRIANGLE}]}
    cut = Problem.single(ROWS, norm="l1", region=[(5, 0), (9, 0), (5, 4)])
    assert problem(document, region=[(5, 0), (20, 0), (5, 20)]) == cut
    assert "no point in common" in refusal(json.dumps(document), region=[(20, 20)])


@pytest.mark.parametrize("norm", ["l1", [(1, 0), (0, 1), (-1, -1)]])
def test_a_limit_on_moves_is_that_of_a_trajectory(norm):
    expected = Problem.trajectory([FIRST, SECOND], move_cost=2, max_move="7/2", norm=norm)
    assert problem(STEPS, move_cost=2, max_move="3.5", norm=norm) == expected
    document = exactloc.problem_to_dict(Problem.trajectory([FIRST, SECOND], move_cost=2, norm=norm))
    assert problem(document, max_move=3.5, norm=norm) == expected


def test_a_limit_on_moves_needs_no_cost_but_says_so():
    result = reading(STEPS, max_move=4)
    assert exactloc.solve(result.problem).objective == 5
    assert "moves cost nothing" in result.warnings[0]


@pytest.mark.parametrize(
    "fix", [["2026-05-02=2,1/2"], "1=2,0.5", {"2026-05-02": (2, 0.5)}, {1: shapely.Point(2, 0.5)}]
)
def test_a_facility_is_fixed_by_name_or_number(fix):
    fixed = Facility([(9, 0)], "2026-05-02", region=[(2, "1/2")])
    expected = Problem.trajectory([FIRST, fixed], move_cost=1, norm="l1")
    assert problem(STEPS, move_cost=1, fix=fix) == expected


def test_a_number_that_could_be_that_of_a_step_is_questioned():
    steps = "step,x,y\n1,0,0\n2,5,0\n"
    assert "so 1 is 'step 2'" in reading(steps, move_cost=1, fix="1=3,3").warnings[0]
    assert reading(steps, move_cost=1, fix="step 1=3,3").warnings == ()


def test_a_spot_outside_the_region_is_proved_infeasible():
    with pytest.raises(exactloc.InfeasibleError):
        exactloc.solve(problem(POINTS, region=TRIANGLE, fix={0: (9, 9)}))


@pytest.mark.parametrize(
    ("options", "optimum"),
    [
        ({"fix": {"hub": (1, 1)}}, 0),
        ({"region": [(0, 0), (5, 0)]}, 4),
        ({"max_move": 2}, 7),
        ({"links": [("hub", "plant", "1/4"), ("hub", "shop", "1/3")]}, 2.25),
    ],
)
def test_a_flag_can_be_all_that_anchors_a_facility(options, optimum):
    assert "nothing ties this to a demand" in refusal(json.dumps(NAMED))
    assert exactloc.solve(problem(NAMED, **options)).objective == optimum


def test_links_come_in_many_forms(tmp_path):
    rows = [("hub", "plant", 0.5), ("hub", "shop", 3)]
    texts = [
        "from,to,weight\nhub,plant,0.5\nhub,shop,3\n",
        "note;Weight;Target;Source\nx;0,5;plant;hub\ny;3;shop;hub\n",
        "a,b,trips\nhub,plant,.5\nhub,shop,3\n",
        "# by hand\nhub  plant 1/2\n\n2 1 3\n",
        "hub,plant,.5\nhub,shop,3\n",
        json.dumps(rows),
    ]
    for k, text in enumerate(texts):
        (tmp_path / f"{k}.txt").write_text(text)
    book = Workbook()
    for row in [("from", "to", "weight"), *rows]:
        book.active.append(row)
    book.save(tmp_path / "links.xlsx")
    graph = networkx.DiGraph([(i, j, {"weight": v}) for i, j, v in rows])
    expected = exactloc.problem_from_dict({**NAMED, "links": [[2, 0, "1/2"], [2, 1, 3]]})
    for links in (rows, graph, pandas.DataFrame(rows), *tmp_path.iterdir()):
        assert problem(NAMED, links=links) == expected, links


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("from,to,weight\nhub,plnt,1\n", "line 2: there is no facility 'plnt'; they are named 'p"),
        ("from,to,weight\nhub,plant,-1\n", "line 2: the weight '-1' is negative"),
        ("from,to,weight\nhub,plant,\n", "line 2: column 3 has no number"),
        ("hub,plant,1\nhub,shop\n", "line 2 has 2 cells"),
        ("hub,plant,l\nhub,shop,1\n", "line 1: 'l' is not a number"),
        ("from,to,km,trips\nhub,plant,1,2\n", "name one of the columns 'km', 'trips' weight"),
    ],
)
def test_a_bad_link_is_refused_with_its_line(text, part, tmp_path):
    (tmp_path / "links.csv").write_text(text)
    assert part in refusal(json.dumps(NAMED), links=tmp_path / "links.csv")


def test_links_share_the_code_page_and_the_decimal_mark_of_the_input(tmp_path):
    sites = "site;x;y\nЮг;0;0\nСевер;9;0\n".encode("cp1251")
    for encoding in ("cp1251", "utf-8"):
        (tmp_path / "links.csv").write_text("Юг;Север;1,250\n", encoding)
        options = {"links": tmp_path / "links.csv", "encoding": "cp1251", "decimal": "comma"}
        (link,) = reading(sites, columns="facility=site", **options).problem.links
        assert ({link.i, link.j}, link.weight) == ({0, 1}, 1.25)


def test_links_do_not_mix_numbers_with_names_that_are_digits():
    steps = "facility,x,y\n1,0,0\n2,5,0\n3,9,0\n"
    assert problem(steps, columns="facility,x,y", links=[(1, 2, 7)]).links == ((0, 1, 7, None),)
    assert "there is no facility 0" in refusal(
        steps, columns="facility,x,y", links=[(0, 1, 7), (1, 2, 7)]
    )


@pytest.mark.parametrize(
    ("content", "options", "part"),
    [
        (POINTS, {"objective": "1,2"}, "a rising list is not convex"),
        (POINTS, {"per_facility": True}, "--per-facility needs an objective"),
        (POINTS, {"max_move": -1}, "--max-move: the limit '-1' is negative"),
        (POINTS, {"fix": ["3,4"]}, "expected FACILITY=X,Y"),
        (POINTS, {"fix": ["1=3,4"]}, "numbered 0 to 0"),
        (POINTS, {"fix": ["0=3,4", "0=1,1"]}, "fixed twice"),
        (POINTS, {"region": "MULTIPOINT(0 0,1 1)"}, "there are 2 shapes"),
        (POINTS, {"forbid": "[[0,0],[1,1]]"}, "no interior to forbid"),
        (STEPS, {"columns": "facility=step", "move_cost": 1}, "these facilities have no order"),
        (POINTS, {"layer": "a"}, "--layer does not apply"),
        (json.dumps({**NAMED, "links": [[0, 2, 1]]}), {"max_move": 1}, "links[0] does not join"),
    ],
)
def test_an_option_that_cannot_be_meant_is_refused(content, options, part):
    assert part in refusal(content, **options)


def test_a_certificate_is_passed_on_only_if_its_problem_is_unchanged():
    text = json.dumps(exactloc.solve(exactloc.read(EXAMPLE)).certificate)
    assert reading(text, norm=None).certificate is not None
    assert reading(text, norm=None, crs=25832).certificate is not None
    for options in (
        {"objective": "max"},
        {"region": TRIANGLE},
        {"forbid": [SQUARE]},
        {"max_move": 1},
        {"fix": {0: (0, 0)}},
        {"links": [(0, 1, 1)]},
        {"crs": 4326, "project": "auto"},
    ):
        assert reading(text, norm=None, **options).certificate is None, options


def test_no_file_of_an_option_is_overwritten(cli, tmp_path):
    links = tmp_path / "links.csv"
    links.write_text("0,1,1\n")
    assert "never overwritten" in cli("export", EXAMPLE, "--links", links, "-o", links).err
    assert links.read_text() == "0,1,1\n"


def test_python_names_its_own_keywords():
    with pytest.raises(InputError, match="max_move: 'far' is not a number"):
        exactloc.read(io.StringIO(STEPS), norm="l1", max_move="far")
