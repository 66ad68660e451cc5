"""Problems on which iterative methods fail, each with an optimum known in closed form."""

import os
import random
import subprocess
import sys

import gmpy2
import numpy as np
import pytest
from gmpy2 import mpq

import exactloc
from exactloc import Facility, Problem

TINY = mpq(1, 10**18)
CORNER = [(0, 0), (1, 0), (0, 1)]


def solved(problem, digits=12):
    solution = exactloc.solve(problem, digits=digits)
    assert (solution.upper_bound - solution.lower_bound) * 10**digits <= solution.upper_bound
    return solution


def assert_holds_root(solution, square):
    assert solution.lower_bound**2 <= square <= solution.upper_bound**2


def assert_is_fermat_value(solution, side=1):
    """The corner's three points are joined by a tree of length √(2 + √3)."""
    lower, upper = ((b / side) ** 2 - 2 for b in (solution.lower_bound, solution.upper_bound))
    assert lower > 0 and lower**2 < 3 < upper**2


@pytest.mark.parametrize("digits", [1, 12, 14, 15, 31, 1000])
def test_any_number_of_digits_is_reached(digits):
    assert_is_fermat_value(solved(Problem.single(CORNER, norm="l2"), digits))


@pytest.mark.parametrize(
    ("shift", "side"),
    [(10**17, TINY), (10**17 + TINY, 1), (0, 10**400), (0, mpq(1, 10**400))],
    ids=["tiny and far", "long", "huge", "minute"],
)
def test_place_and_scale_do_not_matter(shift, side):
    points = [(shift + side * x, shift + side * y) for x, y in CORNER]
    assert_is_fermat_value(solved(Problem.single(points, norm="l2")), side)


@pytest.mark.parametrize("heavy", [10**30, 10**400, 3], ids=["10^30", "10^400", "3"])
def test_majority_demand_is_reported_exactly(heavy):
    home = (mpq(1, 3), mpq(2, 7))
    others = [(home[0] + 1, home[1] + 1), (home[0] - 2, home[1] + 2)]
    solution = solved(Problem.single([(*home, heavy), *others], norm="l2"))
    assert solution.locations == (home,)
    assert_holds_root(solution, 18)


@pytest.mark.parametrize("digits", [12, 100])
def test_demand_that_only_just_holds_the_facility_is_reported_exactly(digits):
    solution = solved(Problem.single([(0, 0), (1, 1), (2, -2), (-3, 3)], norm="l2"), digits)
    assert solution.locations == ((0, 0),)
    assert_holds_root(solution, 72)


def test_optimum_just_beside_a_demand_is_told_from_it():
    """The two outer demands pull with 6/5. At height y the cost is w·y + 2·√(16 + (3 − y)²)."""
    weight = mpq(6, 5) - mpq(1, 10**10)
    solution = solved(Problem.single([(0, 0, weight), (4, 3), (-4, 3)], norm="l2"), 40)
    assert 0 < solution.locations[0].y < mpq(1, 10**9)
    lower, upper = (b - 3 * weight for b in (solution.lower_bound, solution.upper_bound))
    assert lower**2 <= 16 * (4 - weight**2) <= upper**2


def test_strongly_linked_facilities_coincide_exactly():
    steps = [[point] for point in CORNER]
    solution = solved(Problem.trajectory(steps, move_cost=5, norm="l2"))
    assert len(set(solution.locations)) == 1
    assert_is_fermat_value(solution)


@pytest.mark.parametrize("norm", ["l2", "lp:3/2", "lp:1000", "lp:1000/999"])
def test_collinear_duplicates_give_the_exact_optimum(norm):
    solution = solved(Problem.single([(0, 7), (1, 7), (1, 7), (5, 7), (9, 7), (9, 7)], norm=norm))
    assert solution.lower_bound == solution.upper_bound == 21


@pytest.mark.parametrize(("norm", "power"), [("lp:3", 3), ("lp:10", 10), ("lp:1000", 1000)])
def test_centre_of_a_square_under_lp(norm, power):
    square = [(1, 1), (1, -1), (-1, 1), (-1, -1), (-1, -1, 0)]
    solution = solved(Problem.single(square, norm=norm), 20)
    assert (solution.lower_bound / 4) ** power < 2 < (solution.upper_bound / 4) ** power


@pytest.mark.parametrize("objective", ["sum", "max"])
@pytest.mark.parametrize("norm", ["l2", "lp:7/3"])
def test_optimum_of_zero_is_exactly_zero(norm, objective):
    home = (10**17 + TINY, mpq(1, 3))
    facilities = [[home, (5, 5, 0)], [], Facility([home], within=[(home[0] + 1, home[1], 1)])]
    problem = Problem(facilities, [(0, 1, 10**30), (1, 2, 1)], norm=norm, objective=objective)
    solution = solved(problem, 1000)
    assert solution.upper_bound == 0
    assert solution.locations == (home,) * 3


def test_rational_optimum_at_a_demand_is_exact():
    solution = solved(Problem.single([(0, 0, 2), (3, 4), (-5, 12, "1/2")], norm="l2"), 1000)
    assert solution.lower_bound == solution.upper_bound == mpq(23, 2)


def test_light_facility_finds_its_way_along_a_limit():
    """The heavy pair costs 2·10^30 anywhere between them. The light facility adds √50 − 2."""
    heavy = [(0, 0, 10**30), (2, 0, 10**30)]
    problem = Problem([heavy, Facility([(5, 5)], within=[(0, 0, 2)])], norm="l2")
    solution = solved(problem, 50)
    lower, upper = (b - 2 * 10**30 + 2 for b in (solution.lower_bound, solution.upper_bound))
    assert lower**2 < 50 < upper**2


def test_mesh_of_links_agrees_with_its_transpose():
    rng, side = random.Random(1), 6
    crowds = [[(rng.randrange(99), rng.randrange(99)) for _ in range(2)] for _ in range(side**2)]
    links = [(k, k + 1, "1/2") for k in range(side**2) if (k + 1) % side]
    links += [(k, k + side, "1/2") for k in range(side**2 - side)]
    last = side**2 - 1
    first = solved(Problem(crowds, links, norm="l2"))
    mirrored = [[(y, x) for x, y in crowd] for crowd in reversed(crowds)]
    second = solved(
        Problem(mirrored, [(last - i, last - j, v) for i, j, v in links], norm="l2"), 20
    )
    assert first.lower_bound <= second.lower_bound <= second.upper_bound <= first.upper_bound


def test_callers_precision_and_error_state_are_neither_used_nor_changed():
    problem, seen = Problem.single(CORNER, norm="l2"), set()
    expected = solved(problem, 40).locations

    def note(_):
        seen.add((gmpy2.get_context().precision, np.geterr()["under"]))

    with gmpy2.context(precision=7), np.errstate(all="raise"):
        assert exactloc.solve(problem, digits=40, progress=note).locations == expected
        note("")
    assert seen == {(7, "raise")}


def test_result_does_not_depend_on_the_number_of_threads():
    program = (
        "import random, exactloc; r = random.Random(1).randrange; n = 40;"
        "print(exactloc.solve(exactloc.Problem([[(r(99), r(99))] for _ in range(n)],"
        "[(r(n), r(n), '1/9') for _ in range(5 * n)], norm='l2')).locations)"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program], env={**os.environ, "OPENBLAS_NUM_THREADS": threads}
        )
        for threads in "14"
    }
    assert len(outputs) == 1


def test_an_idle_facility_that_spoils_every_stride_does_not_stall_the_search():
    norms = {
        "a": [(1, "3/4"), (1, 1), ("-1/2", "1/2"), (-1, "-3/4"), (-1, -1), ("1/2", "-1/2")],
        "b": [(7000, 6994), (-2000, -1997), (-3000, -3000)],
    }
    facilities = [
        [(17, 0, 2), (17, 0, 2, "a"), (-51, 0, 3, "a"), (-17, 0, 2)],
        [(-68, 0, 2, "a"), (-51, 17, 3, "b")],
        [(-102, 0, 2), (-102, -34, 3), (34, 0, 2)],
    ]
    links = [(0, 1, 2, "b"), (1, 2, 2, "a")]
    problem = Problem(facilities, links, norm="lp:3", norms=norms, objective="max")
    steps = []

    def count(status):
        steps.append(status)
        assert len(steps) < 100

    solution = exactloc.solve(problem, progress=count)
    assert (solution.upper_bound - solution.lower_bound) * 10**12 <= solution.upper_bound
