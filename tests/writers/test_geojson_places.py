"""GDAL finds what we export at the place where it belongs."""

import json

import geopandas
import pyproj
import pytest
import shapely

import exactloc
from exactloc import Facility, Problem
from reading_support import reading

UTM = {
    "type": "FeatureCollection",
    "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}},
    "features": [{"type": "Feature", "geometry": {"type": "Point", "coordinates": [5e5, 5.4e6]}}],
}


@pytest.fixture
def exported(tmp_path):
    def export(problem):
        exactloc.export(exactloc.solve(problem), tmp_path / "out.geojson")
        document = json.loads((tmp_path / "out.geojson").read_text())
        return geopandas.read_file(tmp_path / "out.geojson").set_index("kind"), document

    return export


@pytest.mark.parametrize(
    "options",
    [{}, {"project": "auto"}, {"project": 3035}, {"crs": "+proj=utm +zone=32 +ellps=GRS80"}],
)
def test_a_point_in_utm_is_found_at_the_same_place(options, exported):
    frame, _ = exported(reading(json.dumps(UTM), **options).problem)
    assert frame.to_crs(25832).geometry["location"].distance(shapely.Point(5e5, 5.4e6)) < 0.002


def test_constraints_and_deciding_demands_are_on_the_map(exported):
    first = Facility([(0, 0), (-9, 0)], region=[(-1, -1), (9, -1), (-1, 9)], objective="max")
    second = Facility([(20, 0)], within=[(10, 0, 6)], forbidden=[[(30, 0), (31, 0), (30, 1)]])
    frame, document = exported(Problem([first, second], norm="l1", limits=[(0, 1, 30)]))
    assert document["objective"] == "12"
    assert frame.geometry["allowed"].area == 50
    assert frame.geometry["within"].equals(shapely.Polygon([(4, 0), (10, -6), (16, 0), (10, 6)]))
    assert frame.geometry["limit"].equals(shapely.LineString([(-1, 0), (16, 0)]))
    assert frame.geometry["deciding"] == shapely.Point(-9, 0)
    assert frame.constraint["forbidden"] == "facilities[1].forbidden[0]"
    assert (frame.binding["within"], frame.price["within"], frame.binding["limit"]) == (1, "1", 0)


def test_a_bounded_result_never_looks_exact(exported):
    frame, document = exported(Problem.single([(0, 0), (4, 0), (0, 3)], norm="l2"))
    assert frame.approximate["location"] and document["approximate"]
    assert "exact" not in frame
    assert {"objective", "unique"}.isdisjoint(document)


@pytest.mark.parametrize("centre", [(179.9, -17), (20, 89.5), (7, 51)])
def test_a_disc_keeps_its_area_at_the_antimeridian_and_the_pole(centre, exported):
    text = json.dumps({"facilities": [{"demands": [centre], "within": [[*centre, 100_000]]}]})
    frame, _ = exported(reading(text, norm="l2", crs=4326, project="auto").problem)
    disc = frame.geometry["within"]
    assert disc.is_valid and shapely.box(-180, -90, 180, 90).covers(disc)
    assert disc.contains(shapely.Point(centre))
    area, _ = pyproj.Geod(ellps="WGS84").geometry_area_perimeter(disc)
    assert area == pytest.approx(
        3.1416e10, rel=1e-3
    )  # It is positive, so the ring is anticlockwise.
