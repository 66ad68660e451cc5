"""Each condition of format 2, on certificates that are worked out by hand."""

import copy
from fractions import Fraction

import pytest

from exactloc_check import Invalid, Unreadable, verify
from exactloc_check.bounds.reader import read_claim
from exactloc_check.bounds.rule import check_claim
from exactloc_check.certificate import Certificate
from exactloc_check.rule import check

TINY = Fraction(1, 10**100)
L1 = [[1, 0], [0, 1], [-1, 0], [0, -1]]
TRIANGLE = [[1, 0], [0, 1], [-1, -1]]
INDICES = ("facility", "obstacle", "flow", "infeasible")


def spelled(value, key=None):
    if key in INDICES or value is None:
        return value
    if isinstance(value, dict):
        return {k: spelled(v, k) for k, v in value.items()}
    if key in ("links", "problem limits"):
        return [[i, j, *spelled(rest)] for i, j, *rest in value]
    return [spelled(item) for item in value] if isinstance(value, list) else str(value)


def document(claim):
    claim = copy.deepcopy(claim)
    limits = claim["problem"].pop("limits", None)
    text = spelled({"format": "exactloc-certificate/2", "root_denominator": 1, **claim})
    if limits is not None:
        text["problem"]["limits"] = spelled(limits, "problem limits")
    return text


def leaf(flow=0, limits=(), sides=()):
    return {"flow": flow, "limits": list(limits), "sides": list(sides)}


def flow(*forces, denominator=1, **more):
    return {"denominator": denominator, "forces": list(forces), **more}


def claim(problem, locations, value, flows, tree=None, **more):
    bounds = {"lower_bound": value, "upper_bound": value}
    tree = tree or [leaf()]
    return dict(problem=problem, locations=locations, **bounds, flows=flows, tree=tree) | more


def one(norm, *demands, **keys):
    return {"norm": norm, "facilities": [{"demands": list(demands), **keys}]}


def changed(base, *edits):
    """A copy in which each (path, value) is set. The value ... deletes."""
    result = copy.deepcopy(base)
    for path, value in edits:
        *way, last = [int(step) if step.isdigit() else step for step in path.split(".")]
        target = result
        for step in way:
            target = target[step]
        if value is ...:
            del target[last]
        else:
            target[last] = value
    return result


def rejection(base, *edits):
    with pytest.raises(Invalid) as caught:
        verify(document(changed(base, *edits)))
    return caught.value.condition, caught.value.place, caught.value.reason


# The heavier end of a 3-4-5 segment is optimal.
MEDIAN = claim(
    one("l2", [1, 1, 2], [4, 5, 1]), [[1, 1]], 5, [flow([3, 4], [-3, -4], denominator=5)]
)
# The smallest circle round a diameter and a point inside.
CIRCLE = claim(
    one("l2", [-2, 0, 1], [4, 8, 1], [1, 5, 1]) | {"objective": "max"},
    [[1, 4]],
    5,
    [flow([3, 4], [-3, -4], [0, 0], denominator=10, multipliers=["1/2", "1/2", 0])],
)
# Each facility is held 5 from its demand: by its region, and by a limit to the other.
TETHER = claim(
    {
        "norm": "l2",
        "facilities": [
            {"demands": [[-3, 2, 1]], "region": [[2, 1], [5, 1], [5, 4], [2, 4]]},
            {"demands": [[2, 2, "1/2"]], "within": [[8, 10, 5]]},
        ],
        "limits": [[1, 0, 99]],
    },
    [[2, 2], [5, 6]],
    "15/2",
    [flow([10, 0], [3, 4], denominator=10)],
    [leaf(limits=[["-3/10", "-4/10", "1/2"], [0, 0, 0]])],
)
# The demand is in a rectangle, 1 above its lower edge, 4, 2 and 3 from the others.
LAKE = claim(
    one(L1, [4, 2, 1]) | {"forbidden": [[[1, 1], [8, 1], [8, 4], [1, 4]]]},
    [[4, 1]],
    1,
    [flow([0, -1]), flow([1, 0]), flow([0, 1]), flow([-1, 0])],
    [
        {"facility": 0, "obstacle": 0},
        *(leaf(k, sides=[price]) for k, price in enumerate(["1/7", "1/3", "1/7", "1/3"])),
    ],
)
# Two discs of radius 2, with centres 5 apart.
APART = {
    "infeasible": True,
    "problem": one("l2", within=[[0, 0, 2], [3, 4, 2]]),
    "tree": [leaf(None, [[3, 4, 5], [-3, -4, 5]])],
}
# Under the triangle, (-2, -2) is 2 long, with p = (1, -2), and (2, 2) is 4.
SLOPE = claim(
    {
        "norm": TRIANGLE,
        "norms": {"round": "lp:3"},
        "facilities": [
            {"demands": [[1, 1, 9, "round"]]},
            {"demands": [[3, 3, 9], [3, 3, "1/3"]], "objective": "top:1"},
        ],
        "links": [[0, 1, "1/2"]],
    },
    [[1, 1], [3, 3]],
    1,
    [flow([-1, 2], [1, -2], [0, 0], [1, -2], denominator=2, multipliers=[1, 1, 0, 1])],
)


@pytest.mark.parametrize(
    ("base", "value"),
    [(MEDIAN, 5), (CIRCLE, 5), (TETHER, Fraction(15, 2)), (LAKE, 1), (SLOPE, 1)],
)
def test_a_true_claim_is_valid_and_neither_bound_can_be_moved_inwards(base, value):
    summary = verify(document(base))
    assert (summary.lower_bound, summary.upper_bound, summary.objective) == (value,) * 3
    assert not summary.is_infeasible
    assert str(summary).startswith(f"VALID: the minimum is {value}, and the stated")
    assert rejection(base, ("upper_bound", value - TINY)) == (
        "upper bound",
        "upper_bound",
        f"the locations are only shown to cost at most {value}: {TINY} more",
    )
    condition, place, reason = rejection(base, ("lower_bound", value + TINY))
    assert (condition, reason) == ("lower bound", f"this proves only {value}: {TINY} less")
    assert place == f"tree[{len(base['tree']) > 1:d}]"


def test_wider_bounds_are_valid_and_do_not_look_exact():
    summary = verify(document(changed(MEDIAN, ("lower_bound", "14/3"), ("upper_bound", "16/3"))))
    assert (summary.lower_bound, summary.objective) == (Fraction(14, 3), Fraction(16, 3))
    assert str(summary).splitlines()[:3] == [
        "VALID: the minimum is between 4.6666666666666666666 and 5.3333333333333333334, "
        "and the stated locations cost at most the latter",
        "lower bound: 14/3",
        "upper bound: 16/3",
    ]


def test_roots_are_rounded_up_to_the_stated_grid():
    # The root of 2 is 1.41421..., and 2^(2/3) is 1.58740...
    for norm, above in [("l2", "1415/1000"), ("lp:3/2", "1588/1000")]:
        base = claim(one(norm, [0, 0, 1]), [[1, -1]], 0, [flow([0, 0])], root_denominator=1000)
        assert verify(document(changed(base, ("upper_bound", above)))).lower_bound == 0
        assert rejection(base, ("upper_bound", Fraction(above) - TINY))[0] == "upper bound"


@pytest.mark.parametrize(
    ("norm", "edge"),
    [("l2", ["3/5", "-4/5"]), ("lp:3", [0, -1]), ("lp:3/2", [0, -1]), (L1, [1, -1])],
)
def test_only_the_ball_condition_broken(norm, edge):
    def forces(y):
        return ("flows.0.forces", [[0, 0], [edge[0], y], [-Fraction(edge[0]), -y]])

    base = claim(one(norm, [7, 7, 3], [7, 7, 1], [7, 7, 2]), [[7, 7]], 0, [flow()])
    assert verify(document(changed(base, forces(Fraction(edge[1]))))).objective == 0
    y = Fraction(edge[1]) - TINY
    assert rejection(base, forces(y)) == (
        "ball",
        "flows[0], facilities[0].demands[1]",
        f"q = ({edge[0]}, {y}) is not shown to lie in 1 times the polar ball",
    )


def test_a_force_is_held_to_the_polar_norm_and_not_to_the_norm():
    # (7/10, 7/10) is in the balls of l2 and l3, but not in that of l3/2.
    forces = [flow([7, 7], [-7, -7], denominator=10)]
    base = claim(one("lp:3/2", [0, 0, 1], [0, 0, 1]), [[0, 0]], 0, forces, root_denominator=10**6)
    assert verify(document(base)).objective == 0
    assert rejection(base, ("problem.norm", "lp:3"))[0] == "ball"


def test_the_ball_shrinks_with_the_multiplier():
    assert rejection(CIRCLE, ("flows.0.multipliers.1", Fraction(1, 2) - TINY))[:2] == (
        "ball",
        "flows[0], facilities[0].demands[1]",
    )
    assert rejection(SLOPE, ("flows.0.multipliers.3", 1 - TINY))[:2] == (
        "ball",
        "flows[0], links[0]",
    )


def test_only_conservation_broken():
    # A lower bound of 0 leaves room, so nothing else fails.
    for axis, residual in [(0, f"({-TINY / 5}, 0)"), (1, f"(0, {-TINY / 5})")]:
        edit = (f"flows.0.forces.0.{axis}", 3 + axis - TINY)
        assert rejection(MEDIAN, edit, ("lower_bound", 0)) == (
            "conservation",
            "tree[0], facilities[0]",
            f"the forces sum to {residual}, not to zero",
        )


def test_only_the_multipliers_broken():
    assert rejection(CIRCLE, ("flows.0.multipliers.2", TINY)) == (
        "multipliers",
        "flows[0]",
        f"from facilities[0].demands[0] on, the 3 largest sum to {1 + TINY}, "
        "and the rank weights to 1",
    )
    assert rejection(CIRCLE, ("flows.0.multipliers.2", -TINY)) == (
        "multipliers",
        "flows[0]",
        f"mu = {-TINY} is negative at facilities[0].demands[2]",
    )
    for term, place in [(0, "facilities[0].demands[0]"), (3, "links[0]")]:  # These are added.
        reason = rejection(SLOPE, (f"flows.0.multipliers.{term}", 1 + TINY))[2]
        assert reason.startswith(f"from {place} on, the 1 largest sum to {1 + TINY}")
    assert rejection(SLOPE, ("flows.0.multipliers.2", TINY))[0] == "multipliers"


@pytest.mark.parametrize(
    ("objective", "cost", "most"),
    [
        ("max", 5, [1, 0, 0]),
        ("top:2", 10, [0, 1, 1]),
        ("top:9", 11, [1, 1, 1]),
        ("centdian:1/4", "19/2", ["3/4", "7/8", "7/8"]),
        ([3, 2, 2, 1], 27, [2, 3, 2]),
    ],
)
def test_each_objective_has_its_rank_weights(objective, cost, most):
    base = changed(
        CIRCLE,
        ("problem.objective", objective),
        ("upper_bound", cost),
        ("lower_bound", 0),
        ("flows.0", flow([0, 0], [0, 0], [0, 0], multipliers=most)),
    )
    assert verify(document(base)).upper_bound == Fraction(cost)
    assert rejection(base, ("upper_bound", Fraction(cost) - TINY))[0] == "upper bound"
    for k, mu in enumerate(most):
        assert (
            rejection(base, (f"flows.0.multipliers.{k}", Fraction(mu) + TINY))[0] == "multipliers"
        )


def test_every_partial_sum_of_the_multipliers_counts():
    edits = [("problem.objective", "top:2"), ("upper_bound", 10)]
    reason = rejection(CIRCLE, *edits, ("flows.0.multipliers.1", 1 + TINY))[2]
    assert f"the 1 largest sum to {1 + TINY}" in reason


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


def test_a_radius_must_hold_every_optimum():
    assert verify(document(changed(MEDIAN, ("location_error", [0])))).objective == 5
    # Moving by r towards the lighter demand costs r more, so a gap of 1/1000 allows r = 1/1000.
    loose = changed(MEDIAN, ("lower_bound", "4999/1000"), ("root_denominator", 10**6))
    assert verify(document(changed(loose, ("location_error", ["1/100"])))).objective == 5
    for radius in ("1/1000", 0, -1):
        assert rejection(loose, ("location_error", [radius])) == (
            "location error",
            "location_error[0]",
            f"the forces do not hold the facility within {radius}",
        )
    # With equal weights the whole segment is optimal.
    tied = changed(MEDIAN, ("problem.facilities.0.demands.0.2", 1))
    assert verify(document(changed(tied, ("location_error", [None])))).objective == 5
    assert rejection(tied, ("location_error", [4]))[0] == "location error"
    assert rejection(CIRCLE, ("location_error", [9]))[2] == "this needs a sum, and a single leaf"
    assert rejection(MEDIAN, ("location_error", []))[:2] == ("form", "location_error")


def test_a_link_passes_a_radius_on_but_not_in_a_circle():
    pair = changed(
        MEDIAN,
        ("problem.facilities", [*MEDIAN["problem"]["facilities"], {"demands": []}]),
        ("problem.links", [[0, 1, 1]]),
        ("locations", [[1, 1], [1, 1]]),
        ("flows.0.forces", [[3, 4], [-3, -4], [0, 0]]),
    )
    assert verify(document(changed(pair, ("location_error", [0, 0])))).objective == 5
    assert verify(document(changed(pair, ("location_error", ["1/100", 1])))).objective == 5
    assert rejection(pair, ("location_error", ["1/100", "1/50"]))[1] == "location_error[1]"
    assert rejection(pair, ("location_error", [None, 1]))[1] == "location_error[1]"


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


@pytest.mark.parametrize(
    ("path", "value"), [("problem.norm", "lp:1001/1000"), ("tree.0.sides", [0] * 501)]
)
def test_a_claim_past_a_limit_gets_no_verdict(path, value):
    with pytest.raises(Unreadable, match="limit"):
        verify(document(changed(MEDIAN, (path, value))))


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
