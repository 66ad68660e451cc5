"""The radii that hold a facility in every optimum."""

from fractions import Fraction
from math import hypot

import pytest

from checker.small_claims import (
    CIRCLE,
    L1,
    LAKE,
    MEDIAN,
    TINY,
    changed,
    claim,
    document,
    flow,
    one,
    rejection,
)
from exactloc_check import verify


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


@pytest.mark.parametrize("base", [CIRCLE, LAKE])
def test_ranks_and_trees_are_outside_the_argument(base):
    expected = "location error", "location_error", "this needs a sum, and a single leaf"
    assert rejection(base, ("location_error", [9])) == expected


def test_only_a_region_of_one_point_fixes_a_facility():
    base = claim(one(L1, region=[[1, 1]]), [[1, 1]], 0, [flow()], location_error=[0])
    assert verify(document(base)).objective == 0
    assert rejection(base, ("problem.facilities.0.region", [[1, 1], [1, 2]]))[0] == "location error"


def assert_widest_gap(base, holds, fails, i=0):
    """The radii are proved with the first gap, and with the second, that of facility i is not."""
    lower = base["lower_bound"]
    assert verify(document(changed(base, ("upper_bound", lower + holds)))).lower_bound == lower
    place = f"location_error[{i}]"
    assert rejection(base, ("upper_bound", lower + fails))[:2] == ("location error", place)


def test_the_gap_must_be_less_than_a_quarter_of_the_least_slack_on_the_circle():
    # The l2 demands are two opposite pairs. One under L1, or of weight 0, adds nothing.
    ends = [(3, 4, Fraction(1, 2)), (5, -12, Fraction(3, 2))]
    demands = [[k * x, k * y, w, "round"] for x, y, w in ends for k in (1, -1)]
    forces = [[-x * w / int(hypot(x, y)), -y * w / int(hypot(x, y))] for x, y, w, _ in demands]
    problem = one(L1, *demands, [0, 0, 9], [1, 1, 0, "round"]) | {"norms": {"round": "l2"}}
    base = claim(problem, [[0, 0]], 44, [flow(*forces, [0, 0], [0, 0])], location_error=[2])
    # A pair has the stiffness w / (|s| + 2) across its line. The lines meet at a sine of 56/65.
    first, second = 1 / 2 / 7, 3 / 2 / 15
    trace, determinant = first + second, first * second * (56 / 65) ** 2
    least = Fraction((trace - (trace**2 - 4 * determinant) ** 0.5) / 2)
    assert_widest_gap(base, least * Fraction(998, 1000), least * Fraction(1000001, 10**6))


def test_each_share_is_rounded_down_to_ten_bits():
    # Both demands are at the location. The lighter has the share 1433 in place of 1024 * 7/5.
    problem = one("l2", [0, 0, 7], [0, 0, 5])
    base = claim(problem, [[0, 0]], 0, [flow([0, 0], [0, 0])], location_error=[1])
    gap = Fraction(1024 * 49 + 1433 * 25, 8 * 1024 * 7)
    assert_widest_gap(base, gap - TINY, gap)


@pytest.mark.parametrize("link", [[0, 1, "3/2"], [1, 0, "3/2"]])
def test_a_link_adds_twice_its_weight_times_the_other_radius_to_the_gap(link):
    problem = one("l2", [0, 0, 10**6]) | {"links": [link]}
    problem["facilities"].append({"demands": []})
    flows, radii = [flow([0, 0], [0, 0])], ["1/10", 8]
    base = claim(problem, [[0, 0]] * 2, 0, flows, location_error=radii)
    gap = Fraction(3, 2) * 8 / 8 - 2 * Fraction(3, 2) / 10
    assert_widest_gap(base, gap - TINY, gap, 1)
