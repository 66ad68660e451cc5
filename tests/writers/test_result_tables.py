"""CSV, xlsx and the Python views of a result, read back by other libraries."""

import csv
import io
import json
import os

import geopandas
import openpyxl
import pandas
import pytest
import shapely

import exactloc
from exactloc import Facility, InputError, Problem, ScopeError
from support import EXAMPLE, run

NAMES = ["=1+1", "#N/A", "-2+3", "@home", "-7", 'a,"b"\n東', "bell\a"]


def rows_of(path):
    with open(path, newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


@pytest.fixture(scope="module")
def named():
    facilities = [Facility([(k, "1/3", 2), (k + 3, 4)], name) for k, name in enumerate(NAMES)]
    return exactloc.solve(Problem(facilities, norm="l1"))


def test_a_table_has_the_values_worked_out_by_hand(named, tmp_path):
    exactloc.export(named, tmp_path / "a.csv")
    row = rows_of(tmp_path / "a.csv")[1]
    assert row == {
        "facility": "1",
        "name": "#N/A",
        "x": "1",
        "y": repr(1 / 3),
        "demands": "2",
        "weight": "3",
        "cost": repr(20 / 3),
        "approximate": "FALSE",
        "x_exact": "1",
        "y_exact": "1/3",
        "cost_exact": "20/3",
    }
    exactloc.export(named, tmp_path / "b.CSV", per_demand=True)
    rows = rows_of(tmp_path / "b.CSV")
    assert [row["distance_exact"] for row in rows] == ["0", "20/3"] * len(NAMES)


def test_text_stays_text(named, tmp_path):
    exactloc.export(named, tmp_path / "a.csv")
    quoted = ["'=1+1", "#N/A", "'-2+3", "'@home", *NAMES[4:]]
    assert [row["name"] for row in rows_of(tmp_path / "a.csv")] == quoted
    exactloc.export(named, tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    cells = book["facilities"]["B"][1:]
    assert [cell.value for cell in cells] == [*NAMES[:-1], "bell\\x07"]
    assert {cell.data_type for cell in cells} == {"s"}
    assert book["facilities"]["D2"].value == pytest.approx(1 / 3)
    assert dict(book["summary"].values)["upper_bound"] == "140/3"


def test_a_demand_keeps_its_name_through_the_sorting_of_steps():
    table = io.StringIO("name,step,x,y\nlate,2,5,0\nearly,1,0,0\nlater,2,5,2\n")
    frame = exactloc.solve(exactloc.read(table, norm="l1", move_cost=0)).to_dataframe(
        per_demand=True
    )
    assert frame[["name", "x", "y"]].values.tolist() == [
        ["early", 0, 0],
        ["late", 5, 0],
        ["later", 5, 2],
    ]


def test_an_irrational_result_never_looks_exact():
    solution = exactloc.solve(Problem.single([(0, 0), (2, 0), (0, 2)], norm="l2", objective="max"))
    frame = solution.to_dataframe(per_demand=True)
    assert frame.distance.tolist() == pytest.approx([2**0.5] * 3)
    assert frame.approximate.all() and frame.deciding.all()
    assert frame[["distance_exact", "cost_exact"]].isna().all(axis=None)
    assert solution.to_dataframe()[["x_exact", "y_exact", "cost_exact"]].isna().all(axis=None)


def test_numbers_past_floats_are_kept_or_refused(tmp_path):
    solution = exactloc.solve(Problem.single([("1e400", "1e-400")], norm="l1"))
    exactloc.export(solution, tmp_path / "a.csv")
    (row,) = rows_of(tmp_path / "a.csv")
    assert (row["x"], row["y"], row["x_exact"]) == ("1e+400", "1e-400", str(10**400))
    with pytest.raises(ScopeError, match="too large for a float"):
        solution.to_numpy()
    long = exactloc.solve(Problem([Facility([(0, 0)], "n" * 40_000)], norm="l1"))
    with pytest.raises(ScopeError, match="export to CSV"):
        exactloc.export(long, tmp_path / "a.xlsx")


def test_python_gets_the_result_where_its_data_lie():
    points = geopandas.GeoSeries([shapely.Point(7, 51), shapely.Point(8, 50)], crs=4326).to_crs(
        3857
    )
    solution = exactloc.solve(exactloc.read(points, weights=[3, 1], norm="l1", project="auto"))
    assert solution.lonlat[0] == pytest.approx((7, 51), abs=1e-8)
    assert shapely.geometry.shape(solution.__geo_interface__["features"][0]["geometry"]).coords[
        0
    ] == pytest.approx((7, 51), abs=1e-8)
    frame = solution.to_geodataframe(per_demand=True)
    assert frame.crs == points.crs
    assert frame.geometry.distance(points).max() < 0.002
    assert solution.to_numpy().tolist() == solution.to_dataframe()[["x", "y"]].values.tolist()
    with pytest.raises(ScopeError, match="not known where on the Earth"):
        _ = exactloc.solve(exactloc.read(EXAMPLE)).lonlat


def test_the_name_of_the_file_gives_the_format(cli, tmp_path):
    for name, start in {"a.lp": "\\", "a.tex": "%", "a.geojson": "{", "a.csv": "facility,"}.items():
        assert cli("export", EXAMPLE, "-o", tmp_path / name).status == 0
        assert (tmp_path / name).read_text("utf-8").startswith((start, "\\documentclass"))
    assert cli("export", EXAMPLE, "-o", tmp_path / "a.xlsx", "--per-demand").status == 0
    assert len(pandas.read_excel(tmp_path / "a.xlsx")) == 10
    assert "give the format with --to" in cli("export", EXAMPLE, "-o", tmp_path / "a.txt").err
    assert "give --to" in cli("export", EXAMPLE, "-o", "-").err
    assert "csv and xlsx" in cli("export", EXAMPLE, "-o", tmp_path / "a.lp", "--per-demand").err
    with pytest.raises(InputError, match="give the format with to="):
        exactloc.export(exactloc.read(EXAMPLE), tmp_path / "a")


def test_standard_output_is_utf_8_under_any_console():
    problem = json.dumps({"norm": "l1", "facilities": [{"name": "東é", "demands": [[0, 0]]}]})
    console = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    done = run("exactloc", "export", "-", "--to", "csv", "-o", "-", input=problem, env=console)
    assert "0,東é,0,0" in done.stdout
