import os
import runpy
from pathlib import Path

import pytest

from exactloc_fuzz import Verdict, examine, run_campaign

planted = runpy.run_path(str(Path(__file__).with_name("planted.py")))
LONG = bool(os.environ.get("EXACTLOC_FUZZ_LONG"))


@pytest.mark.parametrize("seed", range(10 if LONG else 1))
@pytest.mark.parametrize("solver", planted["PLANTED"], ids=lambda solver: solver.__name__)
def test_a_planted_fault_is_caught_in_200_examples_and_shrunk_to_6_demands(solver, seed):
    finding = planted["first_finding"](solver, seed)
    problem, call = finding.judgement.problem, planted["SCOPES"].get(solver, {}).get("call")
    assert finding.judgement.verdict == planted["PLANTED"][solver]
    assert finding.shrunk
    assert problem.demand_count <= 6
    assert examine(solver, problem, call=call).verdict == finding.judgement.verdict


def test_a_right_solver_with_another_vertex_and_flow_passes():
    examples = 5000 if LONG else 300
    summary = run_campaign(planted["another_vertex"], examples=examples, seed=0)
    assert summary.verdicts[Verdict.CORRECT] == examples
    assert summary.labels["another"] > examples / 10


@pytest.mark.parametrize(
    ("name", "options"), [("right_median", "MEDIAN"), ("right_circle", "CIRCLE")]
)
def test_a_right_solver_in_floats_passes_at_every_scale(name, options):
    solver, scope = planted["GENERAL"][name], planted["GENERAL"][options]
    examples = 5000 if LONG else 80
    summary = run_campaign(solver, examples=examples, seed=0, with_="extreme-coordinates", **scope)
    assert summary.verdicts[Verdict.CORRECT] == examples
    assert summary.kinds["large-offsets"] and summary.kinds["extreme-coordinates"]


@pytest.mark.parametrize("spelling", ["%r", "%.6f", "%.10g"])
def test_a_right_solver_that_rounds_its_output_passes(spelling):
    def rounded(value):
        if isinstance(value, list | tuple):
            return [rounded(item) for item in value]
        return float(spelling % float(value))

    def solver(document):
        answer = planted["another_vertex"](document)
        return {key: rounded(value) for key, value in answer.items() if key != "label"}

    examples = 5000 if LONG else 200
    summary = run_campaign(solver, examples=examples, seed=1, norm="mixed")
    assert summary.verdicts[Verdict.CORRECT] == examples
    assert summary.kinds["large-offsets"] and summary.kinds["mixed-scales"]


def test_shrinking_stays_within_what_the_solver_supports():
    asked = []

    def solver(document):
        asked.append(document)
        return planted["one_facility_at_a_time"](document)

    scope = {"norm": "hex", "facilities": 3, "links": "chain", "integers": True}
    without = ["zero-weights", "empty-facilities", "duplicates"]
    [finding] = run_campaign(solver, seed=0, fail_fast=True, without=without, **scope).findings
    assert finding.judgement.solution.problem.demand_count <= 4
    for document in asked:
        rows = [row for facility in document["facilities"] for row in facility["demands"]]
        assert document["norm"] == [[1, 0], [0, 1], [-1, 1], [-1, 0], [0, -1], [1, -1]]
        assert [link[:2] for link in document["links"]] == [[0, 1], [1, 2]]
        assert all(facility["demands"] for facility in document["facilities"])
        assert all(row[2] > 0 for row in rows + document["links"])
        assert all(type(number) is int for row in rows for number in row)
        assert len({(x, y) for x, y, _ in rows}) == len(rows)


def test_a_finding_does_not_slip_into_another_verdict_as_it_shrinks():
    def solver(document):
        [facility] = document["facilities"]
        return {"locations": [[10**12, 0]]} if len(facility["demands"]) >= 3 else 1 / 0

    findings = run_campaign(solver, seed=0, examples=30, facilities=1).findings
    sizes = {f.judgement.verdict: f.judgement.solution.problem.demand_count for f in findings}
    assert sizes == {Verdict.NOT_OPTIMAL: 3, Verdict.CRASH: 1}
