"""Geographic files as GDAL writes them, GeoDataFrames and shapely points."""

import io
import json
import sys
import zipfile

import geopandas
import pytest
import shapely

import exactloc
from exactloc import InputError, Problem
from exactloc.readers.reading import Options, load
from reading_support import reading, refusal
from support import run

ROWS = [(7.1, 50.7, 2), (6.96, 50.94, 3), (7.47, 51.51, 4)]
EXPECTED = Problem.single(ROWS, norm="l1")
GPX = """<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1">
<wpt lat="1" lon="2"/>
<wpt lat="4" lon="6"/>
</gpx>"""


@pytest.fixture
def towns():
    columns = {"name": ["Bonn", "Köln", "Dortmund"], "weight": [row[2] for row in ROWS]}
    return geopandas.GeoDataFrame(columns, geometry=[shapely.Point(r[:2]) for r in ROWS], crs=4326)


def loaded(source, **options):
    return load(source, Options(norm="l1", as_flags=True, **options))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a!b.shp", {}),
        ("towns.shp.zip", {"driver": "ESRI Shapefile"}),
        ("towns.gpkg", {}),
        ("towns.gpx", {"driver": "GPX", "GPX_USE_EXTENSIONS": "YES"}),
        ("towns.kml", {"driver": "KML"}),
        ("towns.kmz", {"driver": "LIBKML"}),
        ("towns.geojson", {}),
    ],
)
def test_each_format_gives_its_points_names_and_system(name, options, towns, tmp_path):
    towns.to_file(tmp_path / name.replace("!", "_"), **options)
    for path in tmp_path.glob("a_b.*"):  # pyogrio would take the ! for the end of an archive.
        path.rename(path.with_stem("a!b"))
    result = loaded(tmp_path / name)
    assert result.problem == EXPECTED
    assert result.problem.metadata == ("EPSG:4326", None, ("Bonn", "Köln", "Dortmund"))
    assert ["--project auto" in warning for warning in result.warnings] == [True]


@pytest.mark.parametrize("name", ["towns.shp", "towns.gpkg", "towns.geojson"])
def test_a_file_in_a_plane_comes_back_in_degrees(name, towns, tmp_path):
    towns.to_crs(25832).to_file(tmp_path / name)
    result = loaded(tmp_path / name)
    assert (result.problem.metadata.crs, result.warnings) == ("EPSG:25832", ())
    assert loaded(tmp_path / name, project="auto").problem == loaded(towns, project="auto").problem
    assert "says that it is in EPSG:25832" in loaded(tmp_path / name, crs=25833).warnings[0]


def test_a_bare_gpx_file_is_read_from_a_stream_too():
    for stream in (io.BytesIO(GPX.encode()), io.StringIO(GPX)):
        assert exactloc.solve(loaded(stream).problem).objective == 7


def test_time_stamps_are_steps_only_if_moves_are_meant():
    stamp = '"><time>2026-01-0{}T10:00:00Z</time><ele>5</ele></wpt>'.format
    text = GPX.replace('"/>', stamp(2), 1).replace('"/>', stamp(1))
    assert len(reading(text).problem.facilities) == 1
    assert [f.demands[0].x for f in reading(text, move_cost=1).problem.facilities] == [6, 2]


def test_several_layers_with_points_need_a_choice(towns, tmp_path):
    path, lake = tmp_path / "map.gpkg", shapely.box(7, 50, 8, 51)
    towns.to_file(path, layer="towns")
    shapes = geopandas.GeoSeries([lake], crs=4326).to_crs(25832)
    shapes.to_file(path, layer="lakes")
    forbidden = Problem.single(ROWS, norm="l1", forbidden=[lake.exterior.coords])
    assert loaded(path, forbid=path).problem == loaded(path, forbid=shapes).problem == forbidden
    towns[:1].to_file(path, layer="depots")
    shapes.to_file(path, layer="parks")
    with pytest.raises(InputError, match="choose with --layer towns or --layer depots"):
        loaded(path)
    with pytest.raises(InputError, match=r"'map\.gpkg#lakes' or 'map\.gpkg#parks'"):
        loaded(path, layer="towns", forbid=path)
    assert loaded(path, layer="towns", forbid=f"{path}#parks").problem == forbidden
    with pytest.raises(InputError, match="the layer 'lakes' has no points"):
        loaded(path, layer="lakes")


def test_damaged_files_are_named_as_such(towns, tmp_path):
    towns.to_file(tmp_path / "towns.gpkg")
    towns.to_file(tmp_path / "towns.shp")
    assert "damaged" in refusal((tmp_path / "towns.gpkg").read_bytes()[:5000])
    assert "needs its .shx file" in refusal((tmp_path / "towns.shp").read_bytes())
    assert "GDAL cannot read" in refusal(GPX[:-12])
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("doc.kml", "<OGRVRTDataSource/>")
    assert "'doc.kml' is none of" in refusal(packed.getvalue())


def test_a_geodataframe_is_read_by_its_geometry_and_not_by_stale_columns(towns):
    towns["x"], towns["y"] = towns.geometry.x, towns.geometry.y
    moved = towns.to_crs(25832)
    rows = zip(moved.geometry.x, moved.geometry.y, moved.weight, strict=True)
    result = loaded(moved)
    assert (result.problem, result.warnings) == (Problem.single(rows, norm="l1"), ())
    assert result.problem.metadata.crs == "EPSG:25832"
    assert loaded(moved, columns="x=x,y=y").problem == EXPECTED


def test_polygons_and_gaps_are_no_demands(towns):
    towns.loc[1, "geometry"] = shapely.Point()
    with pytest.raises(InputError, match="row '1', x: the cell is empty"):
        loaded(towns)
    assert loaded(towns, incomplete_rows="skip").problem == Problem.single(ROWS[::2], norm="l1")
    towns.loc[1, "geometry"] = shapely.box(0, 0, 1, 1)
    with pytest.raises(InputError, match="row '1': the geometry is 'Polygon'"):
        loaded(towns)


def test_shapely_points_take_an_array_of_weights(towns):
    points = list(towns.geometry)
    for source in (points, towns.geometry.to_numpy(), towns.geometry, shapely.MultiPoint(points)):
        assert loaded(source, weights=towns.weight.to_numpy()).problem == EXPECTED
    assert loaded(towns.geometry).problem.metadata.crs == "EPSG:4326"
    with pytest.raises(InputError, match="there are 2 for 3 points"):
        loaded(points, weights=[1, 2])


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (GPX, []),
        ("lon,lat\n7,51\n", ["--project", "auto"]),
        ("x,y\n7,51\n", ["--region", "POINT(1 2)"]),
    ],
)
def test_a_missing_extra_gets_one_line(content, flags, cli, tmp_path, monkeypatch):
    for name in list(sys.modules):
        if name.startswith("exactloc.readers.geographic."):
            monkeypatch.delitem(sys.modules, name)
    for name in ("pyogrio", "pyogrio.raw", "pyproj", "shapely"):
        monkeypatch.setitem(sys.modules, name, None)
    (tmp_path / "input").write_text(content)
    status, _, error = cli("solve", tmp_path / "input", "--norm", "l1", *flags)
    assert (status, error.count("\n")) == (2, 1)
    assert 'pip install ".[geo]"' in error


def test_what_gdal_has_to_say_is_one_of_our_warnings(towns, tmp_path):
    towns.to_file(tmp_path / "towns.gpkg")
    content = bytearray((tmp_path / "towns.gpkg").read_bytes())
    content[60:64] = (19900).to_bytes(4)  # a version of the format that GDAL does not know
    (tmp_path / "towns.gpkg").write_bytes(content)
    done = run("exactloc", "solve", tmp_path / "towns.gpkg", "--norm", "l1", "--json")
    assert json.loads(done.stdout)["input"]["rows"] == 3
    assert [line[:8] for line in done.stderr.splitlines()] == ["warning:"] * 2
