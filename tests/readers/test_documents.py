"""Problem files, certificates, GeoJSON, TSPLIB and CVRPLIB."""

import json
from fractions import Fraction

import pytest

import exactloc
from reading_support import demands, points, reading, refusal
from support import CASES, EXAMPLE

CERTIFICATE = (CASES / "example-4.9.certificate.json").read_text()
TRIANGLE = "[[1,0],[0,1],[-1,-1]]"
VRP = """NAME : tiny
TYPE: CVRP
DIMENSION : 3
NODE_COORD_SECTION
 1 2.5e+00 5
 2\t-2 10
 3 17 5
DEMAND_SECTION
3 7
1 0
2 4
DEPOT_SECTION
1
-1
EOF
"""


def problem_file(rows):
    return '{"norm": "l1",\n"facilities": [{"demands": ' + rows + "}]}"


def links(text, **options):
    return [(i, j, int(v)) for i, j, v, _ in reading(text, **options).problem.links]


def feature(coordinates, kind="Point", **properties):
    geometry = None if coordinates is None else {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_json_number_is_the_decimal_that_it_spells(encoding):
    text = problem_file('[[0.1000000000000000000001, 1e-400, "1/3"]]')
    expected = Fraction(10**21 + 1, 10**22), Fraction(1, 10**400), Fraction(1, 3)
    assert points(text.encode(encoding)) == [[expected]]


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (problem_file("[[1, NaN]]"), "line 2, column 33: 'NaN' is not a finite number"),
        (problem_file("[[-Infinity, 1]]"), "line 2, column 30"),
        (
            problem_file('[[1, 2]], "demands": []'),
            "line 2, column 38: the key 'demands' is repeated",
        ),
        (problem_file("[[1, 2],]"), "no comma before a closing bracket"),
        (problem_file("[[1/3, 2]]"), "fraction in quotes"),
        (problem_file("[[1, 2]]")[:-2], "cut short"),
        ("// note\n" + problem_file("[[1, 2]]"), "line 1, column 1: JSON allows no comments"),
        (problem_file("[[1, 2, -1]]"), "facilities[0]: demands[0]: the weight '-1' is negative"),
        (problem_file('[[1, 2]], "name": 1.5'), "name: expected text"),
        ("[1, 2, 3, 4]", "expected an object"),
        (CERTIFICATE.replace("certificate/1", "certificate/9"), "format: 'exactloc-certificate/9'"),
        ('{"format": "exactloc-certificate/1"}', "'problem' is missing"),
    ],
)
def test_faulty_json_is_refused_with_its_place(text, part):
    assert part in refusal(text)


def test_a_name_in_an_undeclared_code_page_points_to_the_encoding_option():
    data = problem_file('[[1, 2]], "name": "表示"').encode("cp932")
    assert "--encoding" in refusal(data)
    assert reading(data, encoding="cp932").problem.facilities[0].name == "表示"


def test_the_norm_option_replaces_or_supplies_a_problem_files_norm():
    result = reading(EXAMPLE.read_text(), norm=TRIANGLE)
    assert set(result.problem.norm.vertices) == {(1, 0), (0, 1), (-1, -1)}
    assert "norm set by --norm" in result.summary
    assert reading('{"facilities": [{"demands": [[1, 2]]}]}').problem.norm.name == "l1"


def test_the_move_cost_reweights_links_or_makes_a_trajectory():
    unlinked = json.dumps({"facilities": [{"demands": [[k, 0]]} for k in range(3)]})
    assert links(EXAMPLE.read_text(), move_cost=9) == [(0, 1, 9)]
    assert links(unlinked, move_cost=[2, 3]) == [(0, 1, 2), (1, 2, 3)]
    assert links(unlinked, move_cost=2, norm=TRIANGLE) == [(1, 0, 2), (2, 1, 2)]
    assert "2 costs for 1 link" in refusal(EXAMPLE.read_text(), move_cost=[1, 2])


def test_a_table_option_on_a_problem_file_is_refused():
    assert "--weight does not apply to a problem file" in refusal(EXAMPLE.read_text(), weight="w")


def test_a_certificate_gives_its_problem_and_keeps_its_proof_only_if_unchanged():
    result = reading(CERTIFICATE, norm=None)
    assert demands(result.problem) == demands(exactloc.read(EXAMPLE))
    assert result.certificate == json.loads(CERTIFICATE)
    assert reading(CERTIFICATE, norm="l1").certificate is None
    assert reading(CERTIFICATE, norm=None, move_cost=1).certificate is None


def test_geojson_properties_are_columns():
    text = collection(
        feature([1.234, 2], Population=3, date="2026-03-02"),
        feature([4, -5], Population="0,5", date="2026-03-01"),
    )
    result = reading(text, move_cost=1)
    assert demands(result.problem) == [[(4, -5, Fraction(1, 2))], [(Fraction("1.234"), 2, 3)]]
    assert "treated as planar" in result.warnings[0]


def test_a_bare_multipoint_is_read_and_its_heights_are_warned_of():
    result = reading('{"type": "MultiPoint", "coordinates": [[1, 2, 9], [3, 4]]}')
    assert demands(result.problem) == [[(1, 2, 1), (3, 4, 1)]]
    assert "third coordinate" in result.warnings[0]


def test_projected_geojson_has_no_warning():
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}
    assert reading(collection(feature([1, 2]), crs=crs)).warnings == ()


@pytest.mark.parametrize(
    ("second", "part"),
    [
        (feature(None, weight=1), "features[1], x: the cell is empty"),
        (feature([1, 2]), "features[1], property 'weight': the cell is empty"),
        (feature([1, 2], weight=True), "'True' is not a number"),
        (feature([1], weight=1), "features[1]: expected the coordinates"),
        (feature([[1, 2], [3, 4]], "LineString"), "features[1]: the geometry is 'LineString'"),
        (feature([[1, 2], [3, 4]], "MultiPoint", weight=1), "--weight none"),
        (7, "features[1]: expected a Feature"),
    ],
)
def test_no_feature_is_passed_over(second, part):
    assert part in refusal(collection(feature([0, 0], weight=1), second))


@pytest.mark.parametrize(
    "text", [VRP, VRP.replace("\n", "\t\r\n"), VRP.replace("EOF\n", ""), VRP.lower()]
)
def test_demands_are_matched_to_nodes_by_number(text):
    assert points(text) == [[(Fraction(5, 2), 5, 0), (-2, 10, 4), (17, 5, 7)]]
    assert [w for _, _, w in points(text, weight="none")[0]] == [1, 1, 1]


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (VRP.replace(" 3 17 5\n", ""), "DIMENSION is '3', but NODE_COORD_SECTION has 2 nodes"),
        (VRP.replace(" 3 17 5", " 2 17 5"), "line 7: node '2' is repeated"),
        (VRP.replace(" 3 17 5", " 3 17 5 1"), "line 7: expected a node's number with its x and y"),
        (VRP.replace("3 7\n", ""), "node 3 has no demand"),
        (VRP.replace("3 7", "3 -7"), "line 9: the weight '-7' is negative"),
        (VRP[: VRP.index("DEMAND")], "cut short"),
        (VRP + VRP, "line 16: 'NAME : tiny' stands after EOF"),
        ("TYPE: TSP\nEDGE_WEIGHT_SECTION\n0 1 0\n", "a distance matrix but no coordinates"),
    ],
)
def test_a_damaged_tsplib_file_is_refused(text, part):
    assert part in refusal(text)
