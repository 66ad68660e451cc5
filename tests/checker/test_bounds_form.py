"""What a certificate of format 2 must look like, and which problem it is about."""

import pytest

from checker.small_claims import CIRCLE, LAKE, MEDIAN, SLOPE, TETHER, changed, document, rejection
from exactloc_check import Invalid, Unreadable, verify
from exactloc_check.bounds.reader import read_claim
from exactloc_check.bounds.rule import check_claim
from exactloc_check.certificate import Certificate
from exactloc_check.rule import check

STAR = [[0, 0], [5, 3], [-1, 3], [4, 0], [2, 5]]
RANKS = "rank weights must start above 0, and neither rise nor go below 0"
ONCE = "expected three or more corners, once round"
WHOLE = "expected a positive whole number"
MU = "there are multipliers if, and only if, costs are ranked"


@pytest.mark.parametrize(
    ("base", "path", "value", "place", "reason"),
    [
        (MEDIAN, "problem.norm", "lp:1", "norm", "P is at most 1"),
        (SLOPE, "problem.norms.round", "lp:1/2", "norms['round']", "P is at most 1"),
        (MEDIAN, "problem.norm", "l1", "norm", 'expected "l2", "lp:P" or the corners of a ball'),
        (
            MEDIAN,
            "problem.facilities.0.demands.0.2",
            -2,
            "facilities[0].demands[0]",
            "the weight -2 is negative",
        ),
        (MEDIAN, "root_denominator", 0, "root_denominator", WHOLE),
        (MEDIAN, "root_denominator", "3/2", "root_denominator", WHOLE),
        (MEDIAN, "flows.0.denominator", 0, "flows[0].denominator", WHOLE),
        (MEDIAN, "locations", [], "locations", "expected 1 entries, found 0"),
        (MEDIAN, "flows.0.forces.1", ..., "flows[0].forces", "expected 2 entries, found 1"),
        (MEDIAN, "flows.0.multipliers", [1, 1], "flows[0]", MU),
        (MEDIAN, "tree.0.flow", -1, "tree[0]", "there is no such flow"),
        (MEDIAN, "tree.0.flow", 1, "tree[0]", "there is no such flow"),
        (MEDIAN, "tree.0.flow", False, "tree[0]", "an index must be a JSON integer"),
        (MEDIAN, "note", "x", "the top level", "unknown key 'note'"),
        (MEDIAN, "infeasible", True, "the top level", "unknown key 'locations'"),
        (CIRCLE, "flows.0.multipliers", ..., "flows[0]", MU),
        (
            CIRCLE,
            "flows.0.multipliers.2",
            ...,
            "flows[0].multipliers",
            "expected 3 entries, found 2",
        ),
        (CIRCLE, "problem.objective", [1, 2], "objective", RANKS),
        (CIRCLE, "problem.objective", [1, "-1/2"], "objective", RANKS),
        (CIRCLE, "problem.objective", [0], "objective", RANKS),
        (CIRCLE, "problem.objective", "centdian:3/2", "objective", RANKS),
        (SLOPE, "problem.facilities.1.objective", [], "facilities[1].objective", RANKS),
        (
            SLOPE,
            "problem.objective",
            "max",
            "facilities[1]",
            "there is an objective both here and at the top",
        ),
        (TETHER, "problem.limits.0.2", -1, "limits[0]", "the weight -1 is negative"),
        (TETHER, "problem.limits.0.0", 2, "limits[0]", "facilities are numbered 0 to 1"),
        (
            TETHER,
            "problem.facilities.1.within.0",
            [0, 0, 1, "x"],
            "facilities[1].within[0]",
            "no norm is named 'x'",
        ),
        (TETHER, "tree.0.limits.1", ..., "tree[0].limits", "expected 2 entries, found 1"),
        (TETHER, "problem.facilities.0.region", [], "facilities[0].region", ONCE),
        (TETHER, "problem.facilities.0.region", [[1, 1], [1, 1]], "facilities[0].region", ONCE),
        (TETHER, "problem.facilities.0.region", STAR, "facilities[0].region", ONCE),
        (LAKE, "problem.forbidden.0", [[0, 0], [1, 1]], "forbidden[0]", ONCE),
        (
            LAKE,
            "problem.forbidden.0",
            [[1, 2], [1, 5], [4, 3]],
            "forbidden[0]",
            "the outline does not turn left at (4, 3)",
        ),
        (
            LAKE,
            "problem.facilities.0.forbidden",
            [[[1, 2], [3, 3], [5, 4], [2, 9]]],
            "facilities[0].forbidden[0]",
            "the outline does not turn left at (3, 3)",
        ),
        (LAKE, "tree.0.facility", 1, "tree[0]", "there is no such facility"),
        (LAKE, "tree.0.facility", -1, "tree[0]", "there is no such facility"),
        (LAKE, "tree.0.obstacle", 1, "tree[0]", "the facility has no such obstacle"),
        (LAKE, "tree.0.obstacle", -1, "tree[0]", "the facility has no such obstacle"),
    ],
)
def test_a_malformed_claim_is_rejected_with_its_place(base, path, value, place, reason):
    assert rejection(base, (path, value)) == ("form", place, reason)


def test_a_claim_past_a_limit_gets_no_verdict():
    with pytest.raises(Unreadable, match="numerator of P is past the limit of 1,000"):
        verify(document(changed(MEDIAN, ("problem.norm", "lp:1001/1000"))))
    branch = LAKE["tree"][0]
    assert rejection(LAKE, ("tree", [branch] * 501))[0] == "tree"
    with pytest.raises(
        Unreadable, match=r"tree\[501\] is deeper in the tree than the limit of 500"
    ):
        verify(document(changed(LAKE, ("tree", [branch] * 502))))


def test_the_fingerprint_covers_every_new_key_but_not_its_spelling():
    def fingerprint(base, *edits):
        return verify(document(changed(base, ("upper_bound", 99), *edits))).fingerprint

    weak = ("lower_bound", -999)
    prints = [
        *map(fingerprint, (MEDIAN, CIRCLE, TETHER, LAKE)),
        fingerprint(MEDIAN, ("problem.norm", "lp:3/2")),
        fingerprint(CIRCLE, ("problem.objective", "top:2")),
        fingerprint(TETHER, ("problem.limits.0.2", 98)),
        fingerprint(TETHER, ("problem.facilities.1.within.0.2", 6), weak),
        fingerprint(TETHER, ("problem.facilities.0.region.2", [5, 5])),
        fingerprint(MEDIAN, ("problem.forbidden", LAKE["problem"]["forbidden"])),
        fingerprint(MEDIAN, ("problem.facilities.0.forbidden", LAKE["problem"]["forbidden"])),
    ]
    assert len(set(prints)) == len(prints)
    assert fingerprint(MEDIAN, ("problem.norm", "lp:4/2")) == prints[0]
    assert fingerprint(CIRCLE, ("problem.objective", [1, 0])) == prints[1]


def test_a_claim_made_in_memory_cannot_take_a_rule_that_is_too_weak_for_it():
    parsed = read_claim(document(MEDIAN))
    one_short = parsed.flows[0]._replace(ys=[4])
    with pytest.raises(Invalid, match=r"^form condition fails at flows\[0\].forces: expected 2"):
        check_claim(parsed._replace(flows=[one_short]))
    with pytest.raises(Invalid) as caught:
        check_claim(parsed._replace(bounds=None))
    assert caught.value.args == (
        "lower bound",
        "tree[0]",
        "a bound on the cost does not show infeasibility",
    )
    with pytest.raises(Invalid) as caught:
        check(Certificate(parsed.problem, 5, [(1, 1)], [(0, 0)], [[0, 0]], []))
    assert caught.value.args == (
        "form",
        "problem",
        "format 1 has no curved norm, objective or constraint",
    )
