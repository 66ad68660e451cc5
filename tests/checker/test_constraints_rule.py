"""The conditions of format 2 on constraints: feasibility, prices, trees and infeasibility."""

from fractions import Fraction

import pytest

from checker.small_claims import (
    APART,
    L1,
    LAKE,
    MEDIAN,
    TETHER,
    TINY,
    TRIANGLE,
    changed,
    claim,
    document,
    flow,
    leaf,
    one,
    rejection,
)
from exactloc_check import verify


@pytest.mark.parametrize(
    ("region", "inside", "outside"),
    [
        ([[1, 1], [5, 1], [1, 5]], [[3, 3], [1, 1], [2, 2]], [[3, 3 + TINY], [2, 1 - TINY]]),
        ([[1, 2], [3, 6]], [[2, 4], [3, 6]], [[2, 4 + TINY], [3 + TINY, 6 + 2 * TINY]]),
        ([[1, 2], [1, 6]], [[1, 2]], [[1, 2 - TINY], [1, 6 + TINY]]),
        ([[6, 2], [1, 2]], [[1, 2]], [[1 - TINY, 2], [6 + TINY, 2]]),
        ([[1, 2]], [[1, 2]], [[1 + TINY, 2], [1, 2 - TINY]]),
    ],
)
def test_a_location_must_be_in_its_region(region, inside, outside):
    base = claim(one(L1, region=region), [], 0, [flow()])
    for point in inside:
        assert verify(document(changed(base, ("locations", [point])))).objective == 0
    for x, y in outside:
        expected = ("feasible", "locations[0]", f"({x}, {y}) is outside its region")
        assert rejection(base, ("locations", [[x, y]])) == expected


@pytest.mark.parametrize(
    ("norm", "offset", "length"),
    [("l2", [3, -4], 5), ("lp:3", [-2, 0], 2), ("lp:3/2", [0, -2], 2), (TRIANGLE, [1, 1], 2)],
)
def test_a_location_must_be_within_its_limits(norm, offset, length):
    x, y = offset
    problem = one(norm, within=[[1, 1, 99], [1, 2, length]])
    problem["facilities"].append({"demands": []})
    problem["limits"] = [[0, 1, length]]
    base = claim(problem, [[1 + x, 2 + y], [1, 2]], 0, [flow()], [leaf(limits=[[0, 0, 0]] * 3)])
    assert verify(document(base)).objective == 0
    reason = f"the distance is not shown to be at most {length - TINY}"
    for path, place in [
        ("facilities.0.within.1", "facilities[0].within[1]"),
        ("limits.0", "limits[0]"),
    ]:
        assert rejection(base, (f"problem.{path}.2", length - TINY)) == ("feasible", place, reason)


def test_a_whole_exponent_decides_a_limit_exactly():
    # 9^3 + 10^3 = 12^3 + 1
    problem = one("lp:3", within=[[0, 0, "12003/1000"]])
    base = claim(problem, [[-9, -10]], 0, [flow()], [leaf(limits=[[0, 0, 0]])])
    assert verify(document(base)).objective == 0
    assert rejection(base, ("problem.facilities.0.within.0.2", "12002/1000"))[0] == "feasible"


def test_a_location_must_not_be_inside_an_obstacle():
    reason = f"(4, {1 + TINY}) is inside its obstacle 0"
    assert rejection(LAKE, ("locations.0.1", 1 + TINY)) == ("feasible", "locations[0]", reason)
    own = ("problem.facilities.0.forbidden", [[[3, 0], [5, 0], [4, 1 + TINY]]])
    assert rejection(LAKE, own)[2] == "(4, 1) is inside its obstacle 1"


def test_only_the_prices_broken():
    assert rejection(TETHER, ("tree.0.limits.1.2", -TINY)) == (
        "prices",
        "tree[0]",
        f"the price {-TINY} is negative",
    )
    assert rejection(TETHER, ("tree.0.limits.0.2", Fraction(1, 2) - TINY))[:2] == (
        "prices",
        "tree[0], facilities[1].within[0]",
    )
    # With the flow turned round, a negative price on the side balances it.
    edits = ("tree.2", leaf(3, sides=["-1/3"])), ("lower_bound", -99)
    assert rejection(LAKE, *edits) == ("prices", "tree[2]", "the price -1/3 is negative")


def test_a_limit_is_paid_for():
    reason = rejection(TETHER, ("tree.0.limits.1.2", TINY))[2]
    assert reason.endswith(f": {99 * TINY} less")


def test_each_leaf_proves_the_distance_to_its_own_edge():
    for k, distance in enumerate([1, 4, 2, 3]):
        rolled = changed(LAKE, ("upper_bound", 9), ("lower_bound", 1))
        corners = rolled["problem"]["forbidden"][0]
        corners[:] = corners[k:] + corners[:k]
        rolled["tree"][1:] = rolled["tree"][1 + k :] + rolled["tree"][1 : 1 + k]
        assert verify(document(rolled)).lower_bound == 1
        assert rejection(rolled, ("lower_bound", 9))[2].startswith(f"this proves only {distance}:")


def test_a_tree_has_each_child_and_nothing_else():
    assert rejection(LAKE, ("tree.4", ...)) == (
        "tree",
        "tree",
        "it ends with 1 of its children missing",
    )
    assert rejection(LAKE, ("tree", []))[0] == "tree"
    assert rejection(MEDIAN, ("tree", [leaf(), leaf()])) == (
        "tree",
        "tree[1]",
        "the tree is complete before this node",
    )
    assert rejection(LAKE, ("tree.1.sides", [])) == (
        "tree",
        "tree[1]",
        "expected 1 sides, one per branch above, found 0",
    )


def test_a_deeper_leaf_has_a_price_for_each_branch_in_order():
    inner = [leaf(0, sides=["1/7", 0]) for _ in range(4)]
    deeper = changed(LAKE, ("tree", [LAKE["tree"][0], LAKE["tree"][0], *inner, *LAKE["tree"][2:]]))
    assert verify(document(deeper)).objective == 1
    assert rejection(deeper, ("tree.3.sides", [0, "1/7"]))[:2] == (
        "conservation",
        "tree[3], facilities[0]",
    )


def test_a_side_adds_to_the_limits_of_the_facility_that_owns_the_obstacle():
    # Facility 1 must stay within 2 of a point that is 3 or more inside its own obstacle.
    square = [[1, 1], [9, 1], [9, 8], [1, 8]]
    problem = one(L1, [0, 0, 1])
    problem["facilities"].append({"demands": [], "within": [[5, 4, 2]], "forbidden": [square]})
    pushes = [(0, -1, "1/8"), (1, 0, "1/7"), (0, 1, "1/8"), (-1, 0, "1/7")]
    leaves = [leaf(None, [[x, y, 1]], [price]) for x, y, price in pushes]
    base = {
        "infeasible": True,
        "problem": problem,
        "tree": [{"facility": 1, "obstacle": 0}, *leaves],
    }
    assert verify(document(base)).is_infeasible
    assert rejection(base, ("problem.facilities.1.within.0.2", 3))[:2] == ("lower bound", "tree[1]")


def test_a_region_bears_a_force_at_its_nearest_corner():
    problem = one(L1, [0, 0, 1], region=[[2, 3], [5, 4], [3, 9]]) | {"objective": "max"}
    base = claim(problem, [[2, 3]], 5, [flow([1, 1], multipliers=[1])])
    assert verify(document(base)).objective == 5
    assert rejection(base, ("lower_bound", 5 + TINY))[0] == "lower bound"
    bare = [
        ("problem.facilities.0.demands", []),
        ("flows", [flow(multipliers=[])]),
        ("lower_bound", 0),
    ]
    assert verify(document(changed(base, *bare))).lower_bound == 0


def test_infeasibility_needs_a_positive_bound():
    summary = verify(document(APART))
    assert summary.is_infeasible
    assert str(summary).startswith("VALID: the problem is infeasible")
    with pytest.raises(ValueError, match="no single minimum"):
        summary.objective  # noqa: B018
    assert verify(document(changed(APART, ("problem.facilities.0.within.1.2", 3 - TINY))))
    assert rejection(APART, ("problem.facilities.0.within.1.2", 3)) == (
        "lower bound",
        "tree[0]",
        "the bound 0 is not positive, so the leaf may not be empty",
    )
    assert rejection(MEDIAN, ("tree.0.flow", None))[0] == "lower bound"
    assert rejection(APART, ("tree.0.flow", 0)) == ("form", "tree[0]", "there is no such flow")
