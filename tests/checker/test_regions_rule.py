"""Each condition of the rule of regions. The forger has our own prover to argue its case."""

from fractions import Fraction
from functools import cache

import pytest
from gmpy2 import mpq

import exactloc
from convex_support import movable_web
from exactloc import Facility, Problem, Vector
from exactloc.geometry.region import Region
from exactloc.model.regions_proof import RegionsProof
from exactloc.results.certificate import certificate_dict
from exactloc.results.regions_certificate import regions_document
from exactloc.solvers.optimal_set.conditions import Conditions
from exactloc.solvers.optimal_set.outer import sides_of
from exactloc_check import Invalid, verify
from support import EXAMPLE

TINY = mpq(1, 10**30)
SLIDE = Problem([[(0, 0)], [(4, 0)]], [(0, 1, 1)], norm="l1")  # 0 <= x_0 <= x_1 <= 4
BOX = [(0, 0), (4, 4)]


@cache
def solved(problem):
    return exactloc.solve(problem, prove_all=True)


def honest(problem):
    return solved(problem).certificate


def claiming(problem, i, corners, **others):
    """A certificate with another region for facility i, and the best proof of its sides."""
    solution = solved(problem)
    regions = list(solution.optimal_set.regions)
    regions[i] = Region(corners).vertices
    outer = sides_of(Conditions(problem, solution.bounded), regions)
    proof = RegionsProof(regions, *outer, solution.regions_proof.blocks)
    document = certificate_dict(regions_document(proof))
    return solution.certificate | {"optimal_set": document | others}


def changed(problem, **keys):
    document = honest(problem)
    return document | {"optimal_set": document["optimal_set"] | keys}


def verdict(document):
    """The condition, the place within `optimal_set`, and the reason."""
    with pytest.raises(Invalid) as caught:
        verify(document)
    condition, place, reason = caught.value.args
    assert place.startswith("optimal_set")
    return condition, place.removeprefix("optimal_set"), reason


def failure(document):
    return verdict(document)[0]


def block(*witnesses, facilities=(0, 1)):
    points = [[[str(x), "0"] for x in witness] for witness in witnesses]
    return {"facilities": list(facilities), "witnesses": points}


def step(*uses, plane=(0, -1, 0, 0)):
    spelled = [[kind, k, *map(str, numbers)] for kind, k, *numbers in uses]
    return {"half_plane": [plane[0], *map(str, plane[1:])], "uses": spelled}


def with_step(*uses, problem=SLIDE, **plane):
    """The steps x_0 >= 0 and then the given one come last, where nothing rests on them."""
    steps = honest(problem)["optimal_set"]["steps"]
    uses = [(kind, k + len(steps) * (kind == "step"), *rest) for kind, k, *rest in uses]
    return changed(problem, steps=[*steps, step(("term", 0, -1, 0)), step(*uses, **plane)])


def test_the_verdict_says_whether_the_optimum_is_unique():
    assert "not unique; each stated region" in str(verify(honest(SLIDE)))
    assert "the optimum is unique" in str(verify(honest(Problem.single([(1, 1)], norm="hex"))))


@pytest.mark.parametrize("i", [0, 1])
def test_a_region_that_has_lost_a_vertex_or_grown_is_rejected(i):
    problem = exactloc.read(EXAMPLE)
    corners = exactloc.solve(problem).optimal_set.regions[i]
    assert verify(claiming(problem, i, corners))
    for k, corner in enumerate(corners):
        others = corners[:k] + corners[k + 1 :]
        outwards = (corner - Region(corners).inner_point) * TINY
        assert failure(claiming(problem, i, others)) == "outline"
        assert failure(claiming(problem, i, [*others, corner - outwards])) == "outline"
        assert failure(claiming(problem, i, [*others, corner + outwards])) in ("corner", "witness")


def test_any_change_to_a_region_on_cycles_is_rejected():
    document = honest(movable_web(1, 5, 8, "hex"))
    for corner in (corner for region in document["optimal_set"]["regions"] for corner in region):
        was = corner[0]
        for shift in (1, -1):
            corner[0] = str(Fraction(was) + Fraction(shift, 10**30))
            assert failure(document)
        corner[0] = was
    assert verify(document)


def test_false_uniqueness_is_rejected():
    problem = Problem.single([(1, 0), (4, 0)], norm="l1")
    assert verdict(claiming(problem, 0, [(1, 0)])) == (
        "outline",
        ".sides[0][1]",
        "the sum is 3 too far",
    )


def test_a_step_must_be_the_sum_of_bounds():
    assert verify(with_step(("step", 0, 2), plane=(0, -2, 0, 0)))
    assert verify(with_step(("step", 0, 0), plane=(0, 0, 0, 0)))
    assert verify(with_step(("step", 0, 1), ("term", 2, 1, 0), plane=(1, -1, 0, 0)))
    first = len(honest(SLIDE)["optimal_set"]["steps"])
    too_far, no_bound = f"the sum is {TINY} too far", "use 0, of {} {}, gives no bound".format
    for use, plane, reason in [
        (("step", 0, 1), (0, -1, 0, -TINY), too_far),
        (("term", 1, 1, 0), (1, 1, 0, 4 - TINY), too_far),
        (("step", 0, 1), (1, -1, 0, 0), "(-1, 0) is left over at facility 0"),
        (("term", 2, 1, 0), (0, 1, 0, 0), "(-1, 0) is left over at facility 1"),
        (("step", 0, -TINY), (0, TINY, 0, 0), no_bound("step", first)),
        (("step", 1, 1), (0, -1, 0, 0), no_bound("step", first + 1)),
        (("step", -first - 1, 1), (0, -1, 0, 0), no_bound("step", -1)),
        (("term", 0, TINY, 0), (0, TINY, 0, 0), no_bound("term", 0)),
        (("term", -3, -1, 0), (0, -1, 0, 0), no_bound("term", -3)),
        (("limit", 0, -1, 0), (0, -1, 0, 0), no_bound("limit", 0)),
        (("region", 0, -1, 0), (0, -1, 0, 0), no_bound("region", 0)),
        (("region", 7, -1, 0), (0, -1, 0, 0), no_bound("region", 7)),
    ]:
        assert verdict(with_step(use, plane=plane)) == ("step", f".steps[{first + 1}]", reason)


def test_a_term_of_weight_zero_bounds_nothing():
    problem = Problem([[(0, 0), (2, 0, 0)], [(4, 0)]], [(0, 1, 1)], norm="l1")
    assert failure(with_step(("term", 1, 1, 0), problem=problem, plane=(0, 1, 0, 2))) == "step"


@pytest.mark.parametrize(
    ("kind", "site"),
    [("limit", {"within": [(6, 0, 2)]}), ("region", {"region": [(4, 0), (6, -2), (8, 0), (6, 2)]})],
)
def test_a_constraint_bounds_as_far_as_its_face_reaches(kind, site):
    problem = Problem.single([(0, -9)], norm="l1", **site)
    assert exactloc.solve(problem).optimal_set.regions == (((4, 0), (6, -2)),)
    assert verify(with_step((kind, 0, 1, 0), problem=problem, plane=(0, 1, 0, 6)))
    assert failure(with_step((kind, 0, 1, 0), problem=problem, plane=(0, 1, 0, 6 - TINY))) == "step"
    for x, y in [(6, -2 + TINY), (6 + TINY, -2 - TINY)]:  # off the face, and outside
        reason = {
            "limit": f"limit 0 leaves its face between ({x}, {y}) and (6, 0)",
            "region": f"({x}, {y}) is not on the face of the facility's region",
        }[kind]
        forged = claiming(problem, 0, [(4, 0), (6, -2), (x, y)])
        assert verdict(forged) == ("corner", ".regions[0]", reason)


def test_a_corner_must_leave_no_slack_at_a_demand():
    grown = [(0, 0), (4, 0), (4, 4 + TINY), (0, 4)]
    assert verdict(claiming(Problem.single(BOX, norm="l1"), 0, grown)) == (
        "corner",
        ".regions[0]",
        "a corner is not optimal: a demand has slack there",
    )


def test_blocks_must_fit_together_and_hold_their_ties():
    both = block((0, 0), (4, 4))
    assert verify(changed(SLIDE, blocks=[both, block([0], [4], facilities=[1])]))
    assert verify(changed(SLIDE, blocks=[block((0, 2), (0, 0), (4, 4))]))
    singles = [block([0], [4], facilities=[i]) for i in (0, 1)]
    shared, rising = (
        "facilities 0 and 1 are both in earlier blocks",
        "expected rising indices from 0 to 1",
    )
    outside = f"({4 + TINY}, 0) is outside the region of facility 1"
    for blocks, *expected in [
        ([both, both], "blocks", ".blocks[1]", shared),
        ([*singles, both], "blocks", ".blocks[2]", shared),
        ([block((0, 4), (0, 0))], "witness", ".blocks[0]", "none has facility 0 at (4, 0)"),
        ([block((0, 0), (4, 4), (0, 4 + TINY))], "witness", ".blocks[0]", outside),
        ([block((0, 4), (4, 0))], "witness", ".blocks[0].witnesses[1]", "term 2 leaves its face"),
        (singles, "tie", ".regions[0]", "term 2 leaves its face between (4, 0) and (0, 0)"),
        ([block((0, 0), (4, 4), facilities=(0, 0))], "form", ".blocks[0].facilities", rising),
        ([block((0, 0), (4, 4), facilities=(0, 2))], "form", ".blocks[0].facilities", rising),
        ([block((0, 0), (4,))], "form", ".blocks[0].witnesses[1]", "expected 2 entries, found 1"),
    ]:
        assert verdict(changed(SLIDE, blocks=blocks)) == tuple(expected)
    assert failure(changed(SLIDE, blocks=[block()])) == "witness"


def test_a_limit_between_two_facilities_is_a_tie():
    problem = Problem([BOX, BOX], limits=[(0, 1, 1)], norm="l1")
    assert verify(honest(problem))
    assert failure(changed(problem, blocks=[])) == "tie"


def test_a_corner_that_a_pinned_neighbour_rules_out_is_rejected():
    problem = Problem([[(0, 0)], Facility([], region=[(4, 0)])], [(0, 1, 1)], norm="l1")
    assert failure(claiming(problem, 0, [(0, 0), (4 + TINY, 0)])) == "tie"


def test_the_proof_must_have_its_form():
    document = honest(SLIDE)
    sides = document["optimal_set"]["sides"]
    square = [["0", "0"], ["0", "1"], ["1", "1"], ["1", "0"]]
    last = f".steps[{len(document['optimal_set']['steps']) + 1}]"
    once = "expected three or more corners, once round"
    kinds = 'expected "term", "limit", "region" or "step" first'
    for forged, place, reason in [
        (document | {"lower_bound": "3"}, "", "the lower and upper bound must be equal"),
        (
            document | {"flows": document["flows"] * 2},
            "",
            "the proof must have one flow and one leaf",
        ),
        (changed(SLIDE, regions=[square[:1]]), ".regions", "expected 2 entries, found 1"),
        (changed(SLIDE, regions=[[], []]), ".regions[0]", once),
        (changed(SLIDE, regions=[square[:1], square[:1] * 2]), ".regions[1]", once),
        (
            changed(SLIDE, regions=[square[:3]] * 2),
            ".regions[0]",
            "the outline does not turn left at (1, 1)",
        ),
        (changed(SLIDE, sides=sides[:1]), ".sides", "expected 2 entries, found 1"),
        (
            changed(SLIDE, sides=[sides[0], sides[1][:-1]]),
            ".sides[1]",
            "expected 6 entries, found 5",
        ),
        (changed(SLIDE, unique=False), "", "unknown key 'unique'"),
        (with_step(("lemma", 0, 1)), f"{last}.uses[0]", kinds),
        (with_step(("term", 0, 1)), f"{last}.uses[0]", "expected an index and 2 numbers"),
        (
            with_step(plane=(2, 0, 0, 0)),
            f"{last}.half_plane",
            "expected rising indices from 0 to 1",
        ),
    ]:
        assert verdict(forged) == ("form", place, reason)


def test_ranked_costs_are_outside_the_rule():
    problem = Problem.single([(0, 0)], norm="l1", objective="max")
    proof = honest(Problem.single([Vector(0, 0)], norm="l1"))["optimal_set"]
    with pytest.raises(Invalid, match="needs the objective sum"):
        verify(exactloc.solve(problem).certificate | {"optimal_set": proof})


def test_a_tie_is_tested_between_all_corners_of_both_regions():
    problem = Problem([[(1, 2)], [(1, 5)]], [(0, 1, 1)], norm="l1")
    reason = "term 2 leaves its face between (1, 5) and (1, 2)"
    assert verdict(changed(problem, blocks=[])) == ("tie", ".regions[0]", reason)


def test_the_faces_do_not_depend_on_the_denominator_of_the_flow():
    document = changed(SLIDE, blocks=[block((0, 0), (4, 4), (0, 4))])
    [flow] = document["flows"]
    flow["denominator"] = str(3 * int(flow["denominator"]))
    flow["forces"] = [[str(3 * Fraction(part)) for part in force] for force in flow["forces"]]
    assert "not unique" in str(verify(document))
    document["optimal_set"]["steps"].append(step(("term", 0, 1, 0), plane=(0, 1, 0, 0)))
    assert failure(document) == "step"


def test_a_limit_of_zero_bounds_every_direction_whatever_its_price():
    problem = Problem.single([(0, 0)], norm="l1", within=[(2, 1, 0)])
    document = with_step(("limit", 0, 1, 1), problem=problem, plane=(0, 1, 1, 3))
    document["tree"][0]["limits"][0][2] = "99"
    assert "is unique" in str(verify(document))
