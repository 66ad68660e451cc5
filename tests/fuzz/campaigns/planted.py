"""Solvers with one planted fault each, and right solvers that differ from ours.

`python tests/fuzz/campaigns/planted.py` prints the table of planted faults for the manual.
"""

import runpy
import struct
from bisect import bisect_left
from fractions import Fraction
from itertools import accumulate
from pathlib import Path

import exactloc
from exactloc import Problem
from exactloc_fuzz import Verdict, run_campaign


def optimum(document):
    return exactloc.solve(exactloc.problem_from_dict(document))


def with_demands(document, change):
    facilities = [{"demands": change(f["demands"])} for f in document["facilities"]]
    return {**document, "facilities": facilities}


def one_facility_at_a_time(document):
    """Each step is exact, but two facilities that coincide can only improve together."""
    problem = exactloc.problem_from_dict(document)
    at = [next((d.point for d in f.demands), (0, 0)) for f in problem.facilities]
    for _ in range(100):
        before = problem.cost(at)
        for i, facility in enumerate(problem.facilities):
            pulls = [(*at[j], v) for k, j, v, _ in problem.links if k == i]
            pushes = [(*at[k], v, "back") for k, j, v, _ in problem.links if j == i]
            back = {"back": [-b for b in problem.norm.vertices]}
            alone = Problem([[*facility.demands, *pulls, *pushes]], norm=problem.norm, norms=back)
            [at[i]] = exactloc.solve(alone).locations
        if problem.cost(at) == before:
            break
    return {"locations": at}


def tries_only_demand_points(document):
    problem = exactloc.problem_from_dict(document)
    if len(problem.facilities) > 1:
        return optimum(document)
    return {"locations": min(([d.point] for d in problem.facilities[0].demands), key=problem.cost)}


def drops_duplicate_points(document):
    def distinct(rows):
        return list({(x, y): [x, y, w] for x, y, w in sorted(rows)}.values())

    return {"locations": optimum(with_demands(document, distinct)).locations}


def reads_weight_zero_as_one(document):
    def filled(rows):
        return [[x, y, w or 1] for x, y, w in rows]

    return {"locations": optimum(with_demands(document, filled)).locations}


def rounds_the_weights(document):
    def rounded(rows):
        return [[x, y, round(w) or w] for x, y, w in rows]

    return {"locations": optimum(with_demands(document, rounded)).locations}


def median_of_rounded_weights(document):
    """For one facility under l1."""
    [facility] = document["facilities"]

    def median(axis):
        pairs = sorted((row[axis], round(row[2]) or row[2]) for row in facility["demands"])
        reached = list(accumulate(weight for _, weight in pairs))
        return pairs[bisect_left(reached, reached[-1] / 2)][0]

    return {"locations": [[median(0), median(1)]]}


def measures_towards_the_demand(document):
    mirrored = [[-x, -y] for x, y in document["norm"]]
    return {"locations": optimum({**document, "norm": mirrored}).locations}


def keeps_one_of_parallel_links(document):
    heaviest_last = sorted(document["links"], key=lambda link: link[2])
    links = list({frozenset(link[:2]): link for link in heaviest_last}.values())
    return {"locations": optimum({**document, "links": links}).locations}


def merges_too_early(document):
    """The majority rule merges at a facility's total weight, not at half of it."""
    totals = [sum(w for _, _, w in f["demands"]) for f in document["facilities"]]
    links = [
        [i, j, v * 2**30 if 2 * v >= min(totals[i], totals[j]) else v]
        for i, j, v in document["links"]
    ]
    return {"locations": optimum({**document, "links": links}).locations}


def stays_in_the_bounding_box(document):
    axes = list(zip(*(row for f in document["facilities"] for row in f["demands"]), strict=True))
    return {
        "locations": [
            [min(max(float(c), min(axis)), max(axis)) for c, axis in zip(point, axes, strict=False)]
            for point in optimum(document).locations
        ]
    }


def stores_single_precision(document):
    def single(value):
        return struct.unpack("f", struct.pack("f", float(value)))[0]

    return {"locations": [[single(c) for c in point] for point in optimum(document).locations]}


def leaves_links_out_of_the_objective(document):
    solution = optimum(document)
    problem, at = solution.problem, solution.locations
    moves = sum(v * problem.norm(at[i] - at[j]) for i, j, v, _ in problem.links)
    return {"locations": at, "objective": solution.objective - moves}


def gives_merged_links_no_flow(document):
    solution = optimum(document)
    at = solution.locations
    pairs = zip(solution.problem.links, solution.link_flows, strict=True)
    flows = [p * int(at[link.i] != at[link.j]) for link, p in pairs]
    return {"locations": at, "demand_flows": solution.demand_flows, "link_flows": flows}


def skips_facilities_without_demands(document):
    pairs = zip(document["facilities"], optimum(document).locations, strict=True)
    return {"locations": [point for facility, point in pairs if facility["demands"]]}


def divides_by_a_distance(document):
    """As Weiszfeld's iteration does, which fails where a link's ends coincide."""
    solution = optimum(document)
    at = solution.locations
    pull = sum(v / solution.problem.norm(at[i] - at[j]) for i, j, v, _ in solution.problem.links)
    return {"locations": at, "pull": pull}


PLANTED = {
    one_facility_at_a_time: Verdict.NOT_OPTIMAL,
    tries_only_demand_points: Verdict.NOT_OPTIMAL,
    drops_duplicate_points: Verdict.NOT_OPTIMAL,
    reads_weight_zero_as_one: Verdict.NOT_OPTIMAL,
    rounds_the_weights: Verdict.NOT_OPTIMAL,
    median_of_rounded_weights: Verdict.NOT_OPTIMAL,
    measures_towards_the_demand: Verdict.NOT_OPTIMAL,
    keeps_one_of_parallel_links: Verdict.NOT_OPTIMAL,
    merges_too_early: Verdict.NOT_OPTIMAL,
    stays_in_the_bounding_box: Verdict.NOT_OPTIMAL,
    stores_single_precision: Verdict.NOT_OPTIMAL,
    leaves_links_out_of_the_objective: Verdict.WRONG_OBJECTIVE,
    gives_merged_links_no_flow: Verdict.INVALID_FLOW,
    skips_facilities_without_demands: Verdict.MALFORMED_OUTPUT,
    divides_by_a_distance: Verdict.CRASH,
}
SCOPES = {median_of_rounded_weights: {"norm": "l1", "facilities": 1}}

GENERAL = runpy.run_path(str(Path(__file__).with_name("planted_general.py")))
for faulty, (expected, options) in GENERAL["PLANTED"].items():
    PLANTED[faulty], SCOPES[faulty] = expected, options


def another_vertex(document):
    """Right. It solves the problem turned by a half turn, which breaks ties the other way."""

    def turned(rows):
        return [[-Fraction(x), -Fraction(y), *rest] for x, y, *rest in rows]

    norms = {name: turned(ball) for name, ball in document.get("norms", {}).items()}
    image = {**with_demands(document, turned), "norm": turned(document["norm"]), "norms": norms}
    solution = optimum(image)
    locations = tuple(-point for point in solution.locations)
    return {
        "locations": locations,
        "objective": solution.objective,
        "demand_flows": [[-p for p in row] for row in solution.demand_flows],
        "link_flows": [-p for p in solution.link_flows],
        "label": "ours" if locations == optimum(document).locations else "another",
    }


def first_finding(solver, seed):
    scope = SCOPES.get(solver, {})
    findings = run_campaign(solver, seed=seed, examples=200, fail_fast=True, **scope).findings
    assert findings, f"{solver.__name__} was not caught on seed {seed}"
    return findings[0]


if __name__ == "__main__":
    print("| planted fault | verdict | examples until caught, at most | demands, at most |")
    print("|---|---|---|---|")
    for solver, verdict in PLANTED.items():
        found = [first_finding(solver, seed) for seed in range(10)]
        assert {finding.judgement.verdict for finding in found} == {verdict}
        examples = max(finding.example for finding in found) + 1
        demands = max(finding.judgement.problem.demand_count for finding in found)
        name = solver.__name__.replace("_", " ")
        print(f"| {name} | `{verdict}` | {examples} | {demands} |", flush=True)
