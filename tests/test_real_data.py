"""Public files give the optima that QSopt_ex found, with certificates that the checker accepts."""

import json

import pytest

from support import run, shared_data

HEX = ("--norm", "hex")
PEDESTRIANS = (*HEX, "--columns", "step,_,x,y", "--move-cost")
FILES = [
    ("p654.tsp", HEX, "1803105", 654, 1),
    ("a280.tsp", HEX, "28026", 280, 1),
    ("bayg29.tsp", HEX, "20260", 29, 1),
    ("usa13509.tsp", HEX, "403653991651/250", 13509, 1),
    ("pla85900.tsp", HEX, "23013790200", 85900, 1),
    ("X-n101-k25.vrp", HEX, "2141499", 101, 1),
    (
        "SF_demand_205_centroid_uniform_weight.csv",
        ("--norm", "l1", "--weight", "POP2000"),
        "569910878471845199/10000000000000",
        205,
        1,
    ),
    (
        "ne_110m_populated_places_simple.json",
        ("--norm", "l1", "--weight", "pop_max"),
        "56028369212789600689313527/1000000000000000",
        243,
        1,
    ),
    ("biwi_eth.txt", (*PEDESTRIANS, 4), "1183983/50", 5492, 876),
    ("students001.txt", (*PEDESTRIANS, 20), "21142019713420740517/200000000000000", 21813, 444),
]


def solved(cli, tmp_path, name, flags):
    certificate = tmp_path / "certificate.json"
    status, out, err = cli(
        "solve", shared_data(name), *flags, "--json", "--certificate", certificate
    )
    assert status == 0, err
    result = json.loads(out)
    verdict = run("exactloc_check", certificate)
    assert verdict.returncode == 0, verdict.stdout + verdict.stderr
    assert json.loads(certificate.read_text())["objective"] == result["objective"]
    return result, err


@pytest.mark.parametrize(
    ("name", "flags", "optimum", "rows", "steps"), FILES, ids=[f[0] for f in FILES]
)
def test_a_public_file_gives_its_known_optimum(cli, tmp_path, name, flags, optimum, rows, steps):
    result, err = solved(cli, tmp_path, name, flags)
    assert result["objective"] == optimum
    assert (result["input"]["rows"], result["input"]["steps"]) == (rows, steps)
    is_geographic = name.startswith(("SF", "ne"))
    assert err.count("warning:") == err.count("treated as planar") == is_geographic


def test_geo_coordinates_are_solved_with_a_warning(cli, tmp_path):
    result, err = solved(cli, tmp_path, "ulysses16.tsp", HEX)
    assert result["input"]["rows"] == 16
    assert "GEO" in err and "planar" in err


@pytest.mark.parametrize("flags", [(), HEX])
def test_a_distance_matrix_without_coordinates_is_refused(cli, flags):
    status, out, err = cli("solve", shared_data("gr17.tsp"), *flags)
    assert (status, out) == (2, "")
    assert "a distance matrix but no coordinates" in err
