"""The locations of `solve --at`."""

import json

import pandas
import pytest
import shapely

from exactloc import Facility, InputError, Problem, Vector
from exactloc.readers.locations import read_locations

PAIR = Problem([Facility([(0, 0)], "a"), Facility([(4, 2)], "b")], norm="l1")
EXPECTED = (Vector(1, 2), Vector.of(("1/2", -3)))


@pytest.mark.parametrize(
    "text",
    [
        "[[1,2],[0.5,-3]]",
        '{"b":["1/2",-3],"a":[1,2]}',
        '{"objective":"9","locations":[["1","2"],["1/2","-3"]]}',
        "1 2\n0.5 -3\n",
        "y;x\n2;1\n-3;0,5\n",
        "facility,x,y\nb,0.5,-3\na,1,2\n",
        "facility,x,y\n1,0.5,-3\n0,1,2\n",
        "b,0.5,-3\na,1,2\n",
    ],
)
def test_locations_are_read_in_order_or_by_name(text, tmp_path):
    (tmp_path / "today").write_text(text)
    assert read_locations(tmp_path / "today", PAIR) == EXPECTED


def test_python_may_give_its_own_objects():
    frame = pandas.DataFrame({"name": ["b", "a"], "x": [0.5, 1], "y": [-3, 2]})
    for source in (
        frame,
        [shapely.Point(1, 2), (0.5, -3)],
        shapely.MultiPoint([(1, 2), (0.5, -3)]),
    ):
        assert read_locations(source, PAIR) == EXPECTED


@pytest.mark.parametrize("text", ["1,-2.5", "(1, -5/2)", "[1,-2.5]", "[[1,-2.5]]"])
def test_one_location_needs_no_list(text):
    assert read_locations(text, Problem([[(0, 0)]], norm="l1")) == (Vector.of((1, "-5/2")),)


@pytest.mark.parametrize(
    ("source", "part"),
    [
        ("1,2", "expected 2 locations, one for each facility, found 1"),
        ('{"a":[1,2],"c":[1,2]}', "there is no facility 'c'"),
        ('{"a":[1,2],"0":[1,2]}', "has two locations"),
        ("[[1,2],[3,null]]", "found null"),
        ("today.csv", "there is no such file"),
    ],
)
def test_locations_that_do_not_fit_are_refused(source, part):
    with pytest.raises(InputError, match=part):
        read_locations(source, PAIR)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "geojson"])
def test_our_own_exports_are_read_back_as_optimal(suffix, cli, tmp_path):
    path, out = tmp_path / "problem.json", tmp_path / f"result.{suffix}"
    facilities = [{"name": "=b", "demands": [["1/3", -2]]}, {"name": "0", "demands": [[5, "1/7"]]}]
    path.write_text(json.dumps({"norm": "l1", "facilities": facilities}))
    assert cli("export", path, "-o", out).status == 0
    assert json.loads(cli("solve", path, "--at", out, "--json").out)["at"]["excess"] == "0"


def test_the_command_gives_cost_and_excess(cli, tmp_path):
    (tmp_path / "a.csv").write_text("x,y\n0,0\n4,1\n1,5\n")
    out = cli("solve", tmp_path / "a.csv", "--norm", "l1", "--at", "0,0", "--json").out
    at = json.loads(out)["at"]
    assert (at["cost"], at["excess"]) == ("11", "2")
