import json
from xml.etree import ElementTree

import pytest

import exactloc
from exactloc import Facility, InputError, Problem, ScopeError
from exactloc.writers.coq import coq_proof
from support import CASES, EXAMPLE

CERTIFICATE = CASES / "example-4.9.certificate.json"


def features(solution, tmp_path):
    exactloc.export(solution, tmp_path / "out.geojson", to="geojson")
    return json.loads((tmp_path / "out.geojson").read_text())["features"]


def test_geojson_holds_the_locations_and_closed_counter_clockwise_regions(tmp_path):
    found = features(exactloc.read_certificate(CERTIFICATE), tmp_path)
    assert [f["geometry"] for f in found] == [
        {"type": "Point", "coordinates": [4, 8]},
        {"type": "Point", "coordinates": [14, 8]},
        {"type": "Polygon", "coordinates": [[[3, 9], [4, 8], [4, 9], [3, 9]]]},
        {"type": "Polygon", "coordinates": [[[13, 9], [14, 8], [16, 8], [16, 9], [13, 9]]]},
    ]


def test_geojson_keeps_names_and_exact_values_where_floats_flatten_a_region(tmp_path):
    name, far = 'a "b"\n東', 10**17
    problem = Problem([Facility([(far, 0), (far + 1, "1/3")], name)], norm="l1")
    region = features(exactloc.solve(problem), tmp_path)[1]
    assert region["geometry"] == {"type": "LineString", "coordinates": [[1e17, 0], [1e17, 1 / 3]]}
    assert region["properties"] == {
        "kind": "region",
        "facility": 0,
        "name": name,
        "exact": [[f"{far}", "0"], [f"{far + 1}", "0"], [f"{far + 1}", "1/3"], [f"{far}", "1/3"]],
    }


def test_geojson_refuses_what_no_float_holds_and_writes_nothing(tmp_path):
    with pytest.raises(ScopeError, match=r"facilities\[0\]: a coordinate is too large"):
        features(exactloc.solve(Problem.single([("1e400", 0)], norm="l1")), tmp_path)
    assert not list(tmp_path.iterdir())


def test_export_names_a_wrong_argument(tmp_path):
    solution = exactloc.read_certificate(CERTIFICATE)
    with pytest.raises(InputError, match="unknown format 'mps'; use one of lp, latex"):
        exactloc.export(solution, tmp_path / "a", to="mps")
    with pytest.raises(InputError, match="expected a Solution, found <Problem"):
        exactloc.export(solution.problem, tmp_path / "a", to="latex")
    with pytest.raises(InputError, match="expected the path"):
        exactloc.export(solution, 1, to="lp")


def test_the_command_exports_a_certificates_own_solution(cli, tmp_path):
    assert cli("export", CERTIFICATE, "--to", "coq", "-o", tmp_path / "a.v").status == 0
    proof = coq_proof(exactloc.read_certificate(CERTIFICATE))
    assert (tmp_path / "a.v").read_text(encoding="utf-8") == proof


def test_the_command_adds_a_trace_only_for_a_method_that_has_one(cli):
    plain = cli("export", EXAMPLE, "--to", "latex", "-o", "-").out
    traced = cli("export", EXAMPLE, "--to", "latex", "-o", "-", "--method", "hybrid").out
    assert plain.endswith("\\end{document}\n")
    assert "update steps" not in plain
    assert "update steps of the method hybrid" in traced


def test_the_command_writes_an_lp_without_solving(cli, monkeypatch):
    monkeypatch.setattr("exactloc.cli.export.solution_of", None)
    outcome = cli("export", EXAMPLE, "--to", "lp", "-o", "-")
    assert (outcome.status, outcome.out[-4:]) == (0, "End\n")
    refusal = cli("export", EXAMPLE, "--to", "lp", "-o", "-", "--method", "descent")
    assert refusal.status == 2
    assert "does not solve" in refusal.err


@pytest.mark.parametrize("to", ["lp", "latex", "coq", "geojson"])
def test_the_command_never_overwrites_its_input(cli, tmp_path, to):
    path = tmp_path / "problem.json"
    path.write_bytes(EXAMPLE.read_bytes())
    assert cli("export", path, "--to", to, "-o", path).status == 2
    assert path.read_bytes() == EXAMPLE.read_bytes()


def test_the_command_exports_nothing_from_a_false_certificate(cli, tmp_path):
    (tmp_path / "c.json").write_text(CERTIFICATE.read_text().replace('"89"', '"88"'))
    assert cli("export", tmp_path / "c.json", "--to", "latex", "-o", tmp_path / "a").status == 1
    assert not (tmp_path / "a").exists()


def cells(solution):
    table = ElementTree.fromstring(solution._repr_html_())
    return [[cell.text for cell in row] for row in table.find("tbody")]


def test_a_notebook_shows_a_table_in_which_names_are_text():
    name = "<b>&amp;</b> $x$"
    solution = exactloc.solve(Problem([Facility([("1/4", 2)], name)], norm="l1"))
    assert cells(solution) == [["0", name, "1/4 ≈ 0.25", "2"]]


def test_a_notebook_shows_the_ends_of_a_long_trajectory():
    problem = Problem.trajectory([[(t, 0)] for t in range(100)], move_cost=0, norm="l1")
    rows = cells(exactloc.solve(problem))
    assert [row[0] for row in rows[14:17]] == ["14", "… 70 more facilities …", "85"]
    assert rows[-1] == ["99", None, "99", "0"]


def test_infeasibility_is_exported_to_coq_alone(cli, tmp_path):
    flags = [EXAMPLE, "--fix", "0=0,0", "--fix", "1=9,0", "--max-move", "1"]
    assert cli("solve", *flags, "--certificate", tmp_path / "proof.json").status == 1
    assert cli("export", *flags, "-o", tmp_path / "a.csv").status == 1
    assert not (tmp_path / "a.csv").exists()
    outcome = cli("export", *flags, "-o", tmp_path / "A.v")
    assert (outcome.status, "is infeasible" in outcome.err) == (0, True)
    again = cli("export", tmp_path / "proof.json", "--to", "coq", "-o", "-")
    assert again.out == (tmp_path / "A.v").read_text("utf-8")
    assert "infeasible" in again.out


def test_the_certificate_of_a_path_is_exported_as_a_path(cli, tmp_path):
    table = cli("path", EXAMPLE, "--csv", "-", "--certificate", tmp_path / "path.json").out
    assert cli("export", tmp_path / "path.json", "--to", "csv", "-o", "-").out == table != ""
