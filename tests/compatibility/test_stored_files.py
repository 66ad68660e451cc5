"""Files stored with a release open, whole, in every later one. Never edit or regenerate them."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import exactloc
import exactloc_check
from exactloc.geometry import rational
from support import PATHS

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


SECOND = Path(__file__).with_name("format-2")
# The problems are cases of tests/cases, whose minima these are, to a millionth.
MINIMA = {
    "euclidean": "6.69213043",
    "lp": "6.59827255",
    "mixed": "35.67664244",
    "obstacle": "46.97773899",
    "ranked": "1303/12",
    "regions": "89",
}
# A paper may quote these, so they may never change.
FINGERPRINTS = {
    "euclidean": "df59c3e33bdadc09",
    "infeasible": "b6704b37e35d90e4",
    "lp": "57a53759176410de",
    "mixed": "1ff540e6a5666fb5",
    "obstacle": "887e6e7febe308ed",
    "path": "b5b99353b0e7a417",
    "ranked": "03203a1c2180ba4b",
    "regions": "b5b99353b0e7a417",
}


def stored(name):
    path = SECOND / f"{name}.certificate.json"
    return path, json.loads(path.read_text())


@pytest.mark.parametrize("name", FINGERPRINTS)
def test_a_problem_of_format_2_is_still_that_of_its_certificate(name):
    path, document = stored(name)
    problem = exactloc.read(SECOND / f"{name}.problem.json")
    assert exactloc.problem_to_dict(problem) == document["problem"]
    assert exactloc.verify(path, problem).fingerprint.startswith(FINGERPRINTS[name])


@pytest.mark.parametrize("name", MINIMA)
def test_stored_bounds_are_still_valid_and_lose_nothing(name):
    path, document = stored(name)
    summary = exactloc_check.verify_file(path)
    for bound in (summary.lower_bound, summary.upper_bound):
        assert abs(bound - Fraction(MINIMA[name])) < Fraction(1, 10**6)
    assert exactloc.read_certificate(path).certificate == document


def test_a_stored_proof_of_infeasibility_is_still_valid_and_loses_nothing():
    path, document = stored("infeasible")
    assert exactloc_check.verify_file(path).is_infeasible
    with pytest.raises(exactloc.InfeasibleError) as raised:
        exactloc.read_certificate(path)
    assert raised.value.certificate == document


def test_a_stored_path_is_still_valid_and_loses_nothing():
    path, document = stored("path")
    found = exactloc.read_path_certificate(path)
    expected = next(case["pieces"] for case in PATHS if case["name"] == "example-4.9")
    assert [str(p.link_cost) for p in found.pieces] == [p["link_cost"] for p in expected]
    assert found.certificate == document
