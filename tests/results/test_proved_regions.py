"""solve(..., prove_all=True)."""

import json

import pytest

import exactloc
from convex_support import lattice_problem, movable_web
from exactloc import Problem, ScopeError
from exactloc.model.document import point_rows
from exactloc.solvers.optimal_set import network
from exactloc_check import Invalid
from support import EXAMPLE, REFERENCE, case_name


@pytest.mark.parametrize("case", [c for c in REFERENCE if "regions" in c], ids=case_name)
def test_the_regions_of_each_reference_case_are_proved(case):
    problem = exactloc.problem_from_dict(case["problem"])
    document = exactloc.solve(problem, prove_all=True).certificate
    assert document["optimal_set"]["regions"] == case["regions"]
    is_unique = all(len(region) == 1 for region in case["regions"])
    assert ("optimum is unique" in str(exactloc.verify(document, problem))) == is_unique


@pytest.mark.parametrize("seed", range(80))
def test_the_checker_accepts_the_regions_under_constraints(seed):
    problem = lattice_problem(seed, 1 + seed % 6, constrained=True)
    solution = exactloc.solve(problem, prove_all=True)
    assert solution.optimal_set.regions == exactloc.solve(problem).optimal_set.regions


@pytest.mark.parametrize("norm", ["l1", "hex", "polygon:12"])
def test_regions_on_cycles_are_proved(norm):
    solution = exactloc.solve(movable_web(3, 6, 11, norm), prove_all=True)
    assert max(len(block.facilities) for block in solution.regions_proof.blocks) > 2


def test_a_tie_between_two_settled_facilities_still_counts_on_a_cycle():
    # Facilities 0 and 1 each fill their own segment, but their limit keeps 2 from their middle.
    ends = [exactloc.Facility([], region=[(-4, y), (4, y)]) for y in (0, 0)]
    third = exactloc.Facility([], region=[(0, -9), (0, 9)])
    limits = [(0, 1, 0), (2, 0, 4, "left"), (2, 1, 4, "right")]
    norms = {"left": [(2, 2), (-1, 0), (1, -1)], "right": [(-2, 2), (1, 0), (-1, -1)]}
    problem = Problem([*ends, third], limits=limits, norm="l1", norms=norms)
    regions = exactloc.solve(problem, prove_all=True).optimal_set.regions
    assert regions[0] == regions[1] == ((-4, 0), (4, 0))
    assert regions[2][1].y < 8


def test_the_proof_on_a_trajectory_grows_linearly():
    def size(steps):
        boxes = [[(t, t), (t + 5, t + 5)] for t in range(steps)]
        boxes[0].append((-9, -9))
        boxes[-1].append((steps + 9, steps + 9))
        problem = Problem.trajectory(boxes, move_cost=1, norm="hex")
        proof = exactloc.solve(problem, prove_all=True).certificate["optimal_set"]
        assert len(proof["blocks"]) == steps - 1
        return json.dumps(proof).count(",")

    assert size(160) < 4.2 * size(40)


@pytest.mark.parametrize("method", ["auto", "descent", "hybrid"])
def test_a_certificate_keeps_its_regions_when_it_is_read(method, tmp_path):
    problem = exactloc.read(EXAMPLE)
    assert not exactloc.solve(problem, method).regions_proved
    solution = exactloc.solve(problem, method, prove_all=True)
    solution.write_certificate(tmp_path / "all.json")
    again = exactloc.read_certificate(tmp_path / "all.json")
    assert again.regions_proved
    assert list(map(point_rows, again.optimal_set.regions)) == REFERENCE[0]["regions"]
    assert list(map(point_rows, again.optimal_set.vertices)) == REFERENCE[0]["vertices"]
    assert again.certificate == solution.certificate


def test_a_forged_certificate_is_not_read():
    document = exactloc.solve(exactloc.read(EXAMPLE), prove_all=True).certificate
    document["optimal_set"]["blocks"] = []
    with pytest.raises(Invalid, match="tie"):
        exactloc.read_certificate(document)


def test_wrong_regions_are_never_returned(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    problem = Problem.single([(0, 0), (4, 4)], norm="l1")
    monkeypatch.setattr(network.Network, "regions", ((exactloc.Vector(0, 0),),))
    with pytest.raises(exactloc.InternalError, match="the checker rejected"):
        exactloc.solve(problem, prove_all=True)


@pytest.mark.parametrize(
    "more", [{"norm": "l2"}, {"objective": "max"}, {"forbidden": [[(1, 1), (2, 1), (1, 2)]]}]
)
def test_what_cannot_be_proved_is_refused(more):
    with pytest.raises(ScopeError, match="a proof of the regions needs"):
        exactloc.solve(Problem.single([(0, 0)], **{"norm": "l1", **more}), prove_all=True)
