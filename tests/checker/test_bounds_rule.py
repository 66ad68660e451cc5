"""The conditions of format 2 on the cost: bounds, balls, conservation and multipliers."""

from fractions import Fraction

import pytest

from checker.small_claims import (
    CIRCLE,
    L1,
    LAKE,
    MEDIAN,
    SLOPE,
    TETHER,
    TINY,
    changed,
    claim,
    document,
    flow,
    one,
    rejection,
)
from exactloc_check import verify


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
    assert repr(summary).startswith("<VALID: the minimum is between 4.66")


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


def test_each_facility_ranks_its_own_demands():
    problem = one(L1, [1, 0, 1], ["5/2", 0, 1], objective="max")
    problem["facilities"].append({"demands": [[0, 3, 1], [0, "13/3", 1]], "objective": [2, 1]})
    idle = flow(*([0, 0] for _ in range(4)), multipliers=[0] * 4)
    cost = Fraction(5, 2) + 2 * Fraction(13, 3) + 3
    base = claim(problem, [[0, 0], [0, 0]], 0, [idle], upper_bound=cost)
    assert verify(document(base)).upper_bound == cost
    assert rejection(base, ("upper_bound", cost - TINY))[0] == "upper bound"
    assert rejection(base, ("flows.0.multipliers.1", 1 + TINY))[0] == "multipliers"
    assert rejection(base, ("flows.0.forces.3.0", TINY))[:2] == (
        "ball",
        "flows[0], facilities[1].demands[1]",
    )
