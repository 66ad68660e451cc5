"""Ordered objectives under curved norms, against identities and a brute force."""

import random
from itertools import combinations

import pytest
from gmpy2 import mpq

import exactloc
from exactloc import Facility, Problem, Vector

CIRCLE = [(5, 0), (3, 4), (-4, 3), (-5, 0), (0, -5), (-3, -4), (4, -3)]
PATTERNS = [
    lambda rng: (rng.randint(-1, 1), rng.randint(-1, 1)),
    lambda rng: (t := rng.randint(-3, 3), 2 * t),
    lambda rng: rng.choice(CIRCLE),
    lambda rng: (rng.randint(-20, 20), rng.randint(-20, 20)),
]


def demands(seed, weights=(0, 1, 1, 2)):
    rng = random.Random(seed)
    point = PATTERNS[seed % len(PATTERNS)]
    return [(*point(rng), 1), *((*point(rng), rng.choice(weights)) for _ in range(5))]


def solved(points, objective, norm="l2"):
    return exactloc.solve(Problem.single(points, norm=norm, objective=objective))


def assert_overlap(first, second):
    assert max(first.lower_bound, second.lower_bound) <= min(first.upper_bound, second.upper_bound)


def centres(points):
    """Of every circle on two or through three of the points."""
    yield points[0]
    yield from ((a + b) / 2 for a, b in combinations(points, 2))
    for a, b, c in combinations(points, 3):
        u, v = b - a, c - a
        if u.cross(v):
            yield a + (v * u.dot(u) - u * v.dot(v)).perpendicular() / (-2 * u.cross(v))


def least_squared_radius(points):
    return min(max((p - centre).dot(p - centre) for p in points) for centre in centres(points))


@pytest.mark.parametrize("norm", ["l2", "lp:3"])
@pytest.mark.parametrize("seed", range(8))
def test_top_1_is_max_and_top_all_is_sum(seed, norm):
    points = demands(seed)
    assert_overlap(solved(points, "top:1", norm), solved(points, "max", norm))
    assert_overlap(solved(points, "top:6", norm), solved(points, "sum", norm))


@pytest.mark.parametrize("seed", range(24))
def test_max_is_the_smallest_enclosing_circle(seed):
    points = demands(seed, weights=(0, 1, 1))
    square = least_squared_radius([Vector(x, y) for x, y, weight in points if weight])
    solution = solved(points, "max")
    assert solution.lower_bound**2 <= square <= solution.upper_bound**2


@pytest.mark.parametrize("objective", ["top:2", "centdian:1/3", [5, 3, 3, 1]], ids=str)
@pytest.mark.parametrize("seed", range(4))
def test_no_point_of_a_shrinking_grid_is_better(seed, objective):
    problem = Problem.single(demands(seed), norm="l2", objective=objective)
    solution = exactloc.solve(problem)
    moves = [Vector(x, y) / 50**k for x in (-1, 0, 1) for y in (-1, 0, 1) for k in range(4)]
    costs = [problem.cost_bounds([solution.locations[0] + move], 15) for move in moves]
    assert solution.lower_bound <= min(high for _, high in costs)
    assert min(low for low, _ in costs) <= solution.upper_bound


def test_circle_with_a_rational_radius_is_exact():
    solution = solved([(5, 0), (-4, 3), (-3, -4), (1, 1), (2, 3)], "max")
    assert (solution.lower_bound, solution.upper_bound, solution.locations) == (5, 5, ((0, 0),))


def test_far_demand_is_found_behind_a_crowd():
    """Seen from the centre of gravity, the crowd's own far side is not among the dearest terms."""
    rng = random.Random(1)
    crowd = [(rng.randrange(-50, 50), rng.randrange(-50, 50)) for _ in range(2000)]
    outliers = [(900 + rng.randrange(50), rng.randrange(50)) for _ in range(100)]
    solution = solved([*crowd, *outliers, (-100, -100), (1000, 100)], "max")
    assert solution.lower_bound**2 <= 550**2 + 100**2 <= solution.upper_bound**2


def test_each_step_pays_for_its_own_worst_distance():
    steps = [Facility([(x - 3, 0), (x + 3, 0), (x, 1)], objective="max") for x in (0, 10, 20)]
    solution = exactloc.solve(Problem.trajectory(steps, move_cost="1/4", norm="l2"))
    assert solution.lower_bound <= 3 * 3 + mpq(20, 4) <= solution.upper_bound
