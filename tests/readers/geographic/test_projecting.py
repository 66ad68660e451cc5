"""Degrees in, degrees out. The expected values come from pyproj's geodesics."""

import json
import pickle
from types import SimpleNamespace

import numpy as np
import pyproj
import pytest
import shapely
from scipy.optimize import minimize

import exactloc
from exactloc import Vector
from exactloc.readers.geographic import centres
from reading_support import reading, refusal
from support import run, shared_data

GEOD = pyproj.Geod(ellps="WGS84")
TOWNS = [(7.1, 50.7, 2), (6.96, 50.94, 3), (7.47, 51.51, 2), (8.68, 50.11, 2)]


def table(rows, header="lon,lat,weight"):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def metres(a, b):
    return GEOD.inv(*a[:2], *b[:2])[2]


def solved(rows, **options):
    return exactloc.solve(reading(table(rows), **{"project": "auto", **options}).problem)


def test_san_francisco_has_its_geodesic_median(cli):
    path = shared_data("SF_demand_205_centroid_uniform_weight.csv")
    out = cli("solve", path, "--norm", "l2", "--weight", "POP2000", "--project", "auto", "--json")
    result = json.loads(out.out)
    assert metres(result["lonlat"][0], (-122.440279, 37.749848)) < 1
    assert result["decimal"]["objective"] == pytest.approx(4_601_104_742, rel=1e-7)
    assert (result["projection"]["geodesic"], out.err) == (True, "")


@pytest.mark.parametrize(
    "rows",
    [
        [(178.4, -18.1, 2), (-175.2, -21.1, 2), (-171.8, -13.8, 3), (179.2, -8.5, 1)],
        [(178.4, -18.1, 2), (184.8, -21.1, 2), (188.2, -13.8, 3)],
        [(0, 88, 1), (120, 87, 1), (-120, 89, 1), (33, 90, 0.1)],
        [(10, -86, 1), (130, -88, 1), (-100, -85, 1)],
        [(-74, 40.7, 3), (-118.2, 34, 3), (-95.4, 29.8, 2), (-122.3, 47.6, 1), (-80.2, 25.8, 1)],
    ],
    ids=["antimeridian", "to-360", "north-pole", "south-pole", "continent"],
)
def test_one_facility_has_its_true_geodesic_cost(rows):
    solution = solved(rows, norm="l2")
    (place,) = solution.lonlat

    def cost(offset):
        point = GEOD.fwd(*place, np.degrees(np.arctan2(*offset)), np.hypot(*offset))
        return sum(row[2] * metres(point, row) for row in rows)

    assert float(solution.objective) == pytest.approx(cost((0, 0)), rel=1e-8)
    simplex = [(0, 0), (900, 0), (0, 900)]
    best = minimize(cost, (0, 0), method="Nelder-Mead", options={"initial_simplex": simplex})
    assert np.hypot(*best.x) < 2


def test_the_centre_of_a_circle_is_geodesic_too():
    centre = (179.5, 62)
    rows = [(*GEOD.fwd(*centre, azimuth, 900_000)[:2], 1) for azimuth in (10, 100, 235)]
    solution = solved(rows, norm="l2", objective="max")
    assert metres(solution.lonlat[0], centre) < 1
    assert float(solution.objective) == pytest.approx(900_000, abs=0.01)


def test_points_round_the_globe_get_the_better_of_two_minima_and_a_warning():
    rows = [(0, 0, 5), (1, 1, 5), *((170 + k, 5 * k, 1) for k in range(5))]
    result = reading(table(rows), norm="l2", project="auto")
    assert metres(exactloc.solve(result.problem).lonlat[0], (0.5, 0.5)) < 100_000
    assert "a distant site might cost less" in result.warnings[0]


def test_a_named_plane_gets_the_points_to_a_millimetre():
    problem = reading(table(TOWNS), project="EPSG:25832").problem
    way = pyproj.Transformer.from_crs(4326, 25832, always_xy=True)
    for demand, (lon, lat, weight) in zip(problem.facilities[0].demands, TOWNS, strict=True):
        x, y = way.transform(lon, lat)
        assert demand[:3] == (*exactloc.Vector.of((f"{x:.3f}", f"{y:.3f}")), weight)
    assert pickle.loads(pickle.dumps(problem)).metadata == problem.metadata


@pytest.mark.parametrize("plane", ["auto", "EPSG:25832", "EPSG:3857", "EPSG:2263"])
def test_the_distortion_bounds_that_of_every_pair(plane):
    rows = TOWNS if plane != "EPSG:2263" else [(-74, 40.7, 1), (-72, 41, 1), (-73.9, 40.6, 1)]
    problem = reading(table(rows), project=plane).problem
    unit = pyproj.CRS(problem.metadata.crs).axis_info[0].unit_conversion_factor
    points = [np.array(d[:2], float) * unit for d in problem.facilities[0].demands]
    pairs = [(i, j) for i in range(len(rows)) for j in range(i)]
    errors = [np.hypot(*(points[i] - points[j])) / metres(rows[i], rows[j]) - 1 for i, j in pairs]
    worst = max(map(abs, errors))
    assert worst <= float(problem.metadata.projection.distortion) <= 10 * worst


def test_web_mercator_is_questioned_as_a_plane_and_as_an_input():
    way = pyproj.Transformer.from_crs(4326, 3857, always_xy=True)
    flat = table([way.transform(lon, lat) for lon, lat, _ in TOWNS], "x,y")
    for result in (reading(table(TOWNS), project=3857), reading(flat, crs="EPSG:3857")):
        (warning,) = result.warnings  # 1 / cos 51.51° is 1.607
        assert "by up to 61%" in warning
        assert "--project auto" in warning
    assert reading(flat, crs=3857, project="auto").warnings == ()


def test_without_the_flag_degrees_stay_and_the_warning_names_it():
    result = reading(table(TOWNS))
    assert result.problem == exactloc.Problem.single(TOWNS, norm="l1")
    assert "--project auto" in result.warnings[0]


def test_shapes_and_points_of_options_and_files_are_projected():
    box = shapely.box(7.5, 50, 8, 50.5).segmentize(0.1)  # Its northern edge bends inwards.
    assert metres(solved(TOWNS, norm="l2", region=box).lonlat[0], (7.5, 50.5)) < 0.01
    assert metres(solved(TOWNS, fix={0: (7, 51)}).lonlat[0], (7, 51)) < 0.01
    lake = [(179, -1), (-179, -1), (-179, 3), (179, 3)]
    shore = solved([(179.9, -0.9, 1)], norm="l2", forbid=lake)
    assert metres(shore.lonlat[0], (179.9, -1)) < 30
    cap = [(0, 89), (90, 89), (180, 89), (-90, 89)]
    facility = {"demands": [[0, 80]], "region": cap, "within": [[0, 90, 50_000]]}
    text = json.dumps({"norm": "l2", "facilities": [facility]})
    solution = exactloc.solve(reading(text, norm=None, crs=4326, project="auto").problem)
    assert metres(solution.lonlat[0], (0, 90)) == pytest.approx(50_000, abs=0.01)


@pytest.mark.parametrize(
    ("content", "options", "part"),
    [
        ("lon,lat\n37.7,-122.4\n", {}, "may be swapped; exchange them with --columns x=lat,y=lon"),
        ("lon,lat\n500000,5400000\n", {}, "name their system with --crs"),
        ("x,y\n7,51\n", {}, "give --crs EPSG:4326"),
        ("x,y\n7,51\n", {"crs": "EPSG:0"}, "--crs: 'EPSG:0' is no known"),
        ("x,y\n1e400,51\n", {"crs": 25832}, "too large"),
        ("x,y\n1e11,51\n", {"crs": 25832}, "has no place in"),
        ("lon,lat\n7,51\n", {"fix": "0=1e400,1"}, "(1e+400, 1) is no longitude"),
        ("lon,lat\n7,51\n", {"project": "utm"}, "--project: 'utm' is no known"),
        ("lon,lat\n7,51\n", {"project": 4326}, "EPSG:4326 is no plane"),
        (
            "lon,lat\n7,51\n",
            {"fix": "0=500000,5400000"},
            "--fix: (500000, 5400000) is no longitude",
        ),
        ("lon,lat\n7,51\n", {"region": "[[7,50],[9,50],[7.5,50.5],[7,52]]"}, "corner 2"),
    ],
)
def test_what_cannot_be_projected_is_refused(content, options, part):
    assert part in refusal(content, **{"project": "auto", **options})


@pytest.mark.parametrize(
    ("content", "options", "part"),
    [
        ("lon,lat\n37.7,-122.4\n", {"project": None}, "may be swapped"),
        (
            "lon,lat\n7,51\n",
            {"forbid": "[[50,6],[52,6],[51,8]]"},
            "--forbid: this is far from every",
        ),
        # A parallel at 50° bends by tan 50° / 6,390 km, and half of this edge is 358 km long.
        ("lon,lat\n7,51\n", {"region": "[[2,50],[12,50],[7,52]]"}, "so one passes 12."),
        ("lon,lat\n40.7,-74\n", {}, "Antarctica"),
        ("lon,lat\n7,51\n", {"columns": "x=lat,y=lon"}, "--columns x=lon,y=lat"),
        ("lon,lat\n51,7\n", {"project": 25832}, "far outside the area of EPSG:25832"),
        ("x,y\n7,51\n", {"crs": 25832, "project": None}, "far outside the area of EPSG:25832"),
    ],
)
def test_doubtful_degrees_are_questioned(content, options, part):
    assert part in " ".join(reading(content, **{"project": "auto", **options}).warnings)


def test_locations_in_degrees_are_questioned_if_remote_and_taken_if_near():
    problem = reading(table(TOWNS), project="auto").problem
    with pytest.warns(exactloc.InputWarning, match="with the longitude first"):
        exactloc.read_locations("51,7", problem)
    problem = reading("x,y\n500000,5400000\n", crs=25832, project=25832).problem
    with pytest.warns(exactloc.InputWarning, match="taken as longitude and latitude"):
        assert exactloc.read_locations("9,48.75", problem)[0].x == 500_000  # the central meridian


def test_verify_confirms_the_certificate_under_the_same_flags_only(cli, tmp_path):
    path, proof = tmp_path / "towns.csv", tmp_path / "proof.json"
    path.write_text(table(TOWNS))
    flags = [path, "--norm", "l2", "--project"]
    out = cli("solve", *flags, "auto", "--certificate", proof, "--at", "7,51").out
    assert "The certificate is about the projected points, rounded to a millimetre" in out
    assert run("exactloc", "verify", proof, *flags, "auto").returncode == 0
    plane = out.partition("plane: ")[2].partition(";")[0]
    assert cli("verify", proof, *flags, plane).status == 0
    assert cli("verify", proof, *flags, "EPSG:25832").status == 1
    at = json.loads(cli("solve", *flags, "auto", "--at", "7,51", "--json").out)["at"]
    today = sum(row[2] * metres((7, 51), row) for row in TOWNS)
    assert float(exactloc.Vector.of((at["cost"], 0)).x) == pytest.approx(today, rel=1e-5)


@pytest.mark.parametrize(
    ("command", "norm", "heading"),
    [("solve", "l2", "location"), ("solve", "l1", "location"), ("path", "l1", "goes to")],
)
def test_points_of_the_plane_do_not_pass_for_degrees(cli, tmp_path, command, norm, heading):
    path = tmp_path / "towns.csv"
    path.write_text(table([(*t, k // 2) for k, t in enumerate(TOWNS)], "lon,lat,weight,step"))
    flags = [command, path, "--norm", norm, "--move-cost", "1"]
    out = cli(*flags, "--project", "EPSG:25832").out
    assert f"{heading} in the plane (metre)" in out
    assert "plane: EPSG:25832" in out and "The certificate is about the projected points" in out
    assert "plane" not in cli(*flags).out


CONTINENT = [(-9.1, 38.7, 3), (24.9, 60.2, 2), (23.7, 38.0, 2), (-3.2, 55.9, 1), (14.4, 50.1, 1)]


def plane(rows, **options):
    return reading(table(rows), norm="l2", project="auto", **options).problem.metadata


@pytest.mark.parametrize("options", [{}, {"objective": "max"}, {"region": [(0, 40), (9, 41)]}])
def test_the_centre_does_not_follow_the_solvers_last_digits(options, monkeypatch):
    expected = plane(CONTINENT, **options)
    for shift in ((1, 0), (-1, 1), (0, -1)):

        def rough(problem, shift=shift):
            return SimpleNamespace(
                locations=[exactloc.solve(problem).locations[0] + Vector(*shift)]
            )

        monkeypatch.setattr(centres, "solve", rough)
        assert plane(CONTINENT, **options) == expected


def test_the_centre_does_not_follow_the_solvers_choice_among_optima(monkeypatch):
    rows = [(0, 50, 1), (10, 55, 1)]
    expected = plane(rows)
    for end in (0, 1):

        def at_an_end(problem, end=end):
            return SimpleNamespace(locations=[problem.facilities[0].demands[end].point])

        monkeypatch.setattr(centres, "solve", at_an_end)
        assert plane(rows) == expected
    assert expected.projection.is_geodesic


def test_a_plain_sum_is_solved_once_while_it_is_read(monkeypatch):
    calls = []
    monkeypatch.setattr(centres, "solve", lambda p: calls.append(p) or exactloc.solve(p))
    assert plane(CONTINENT).projection.is_geodesic and len(calls) == 1


@pytest.mark.parametrize("objective", ["sum", "max"])
def test_the_cost_of_a_given_site_is_geodesic_too(objective):
    solution, site = solved(CONTINENT, norm="l2", objective=objective), (30.5, 50.4)
    given = solution.at(exactloc.read_locations([site], solution.problem))
    true = {"sum": sum, "max": max}[objective](row[2] * metres(row, site) for row in CONTINENT)
    assert float(given.cost) == pytest.approx(true, rel=1e-9)
    assert float(given.excess) == pytest.approx(true - float(solution.objective), rel=1e-8)
    assert solution.at(solution.locations).is_optimal is not False


def test_degrees_passed_for_points_of_the_plane_are_questioned():
    with pytest.warns(exactloc.InputWarning, match="read_locations"):
        solved(TOWNS, norm="l1").at([(7.466, 51.514)])


def test_a_plane_that_is_cut_between_the_points_is_not_called_true():
    rows = [(179.5, 1, 1), (-179.5, -1, 1)]
    (warning,) = reading(table(rows), project="EPSG:3857").warnings
    assert "distorts distances by up to 16," in warning
