"""Files stored with a release open, whole, in every later one. Never edit the files in format-1."""

import json
from pathlib import Path

import pytest

import exactloc
import exactloc_check
from exactloc.geometry import rational

FOLDER = Path(__file__).with_name("format-1")
# The optima are QSopt_ex's.
OPTIMA = {
    "example-4.9": "89",
    "hillside": "16091/116",
    "spellings": "512700000000000330026500000000000005127/2310000000000000000000",
}


@pytest.mark.parametrize("name", OPTIMA)
def test_a_stored_problem_still_means_what_its_certificate_spells_out(name):
    problem = exactloc.read(FOLDER / f"{name}.problem.json")
    stored = json.loads((FOLDER / f"{name}.certificate.json").read_text())
    assert exactloc.problem_to_dict(problem) == stored["problem"]
    assert exactloc.solve(problem).objective == rational(OPTIMA[name])


@pytest.mark.parametrize("name", OPTIMA)
def test_a_stored_certificate_is_still_valid_and_loses_nothing(name):
    path = FOLDER / f"{name}.certificate.json"
    assert str(exactloc_check.verify_file(path).objective) == OPTIMA[name]
    assert exactloc.read_certificate(path).certificate == json.loads(path.read_text())
