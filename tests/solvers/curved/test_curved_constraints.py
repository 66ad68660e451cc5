"""Regions, limits and sides under curved norms, with and without an interior."""

import pytest
from gmpy2 import mpq

import exactloc
from exactloc import Facility, Problem, Vector
from exactloc.geometry.half_planes import HalfPlane
from exactloc.model.proof import Side
from exactloc.solvers.curved import Program

CROWD = [(0, 0), (4, 1), (1, 5), (7, 7, 2)]
HAIR = mpq(1, 10**100)


def relaxed(problem, sides=(), digits=12):
    return Program(problem, digits, lambda status: None).relax(sides)


def side(facility, normal, bound):
    return Side(facility, HalfPlane(Vector(*normal), mpq(bound)))


def priced(problem):
    found = relaxed(problem)
    assert found.forces is None
    return {str(r.name) for r, q in zip(problem.reaches, found.limits, strict=True) if q.price}


def test_binding_limit_has_its_price_and_a_slack_one_has_none():
    found = relaxed(Problem.single([(5, 5, 3)], norm="l2", within=[(0, 0, 2), (1, 1, 9)]))
    assert (found.lower / 3 + 2) ** 2 < 50 < (found.upper / 3 + 2) ** 2
    assert abs(found.limits[0].price - 3) < mpq(1, 10**10)
    assert found.limits[1] == (0, 0, 0)


@pytest.mark.parametrize(
    ("region", "place", "value"),
    [
        ([(3, 4)], (3, 4), 5),
        ([(7, 1), (-1, 7)], (3, 4), 5),
        ([(3, 4), (9, 4), (9, 9)], (3, 4), 5),
        ([(-(10**30), 2), (10**30, 2), (0, 10**30)], (0, 2), 2),
    ],
    ids=["point", "segment", "corner", "huge"],
)
def test_nearest_point_of_a_region_is_exact(region, place, value):
    solution = exactloc.solve(Problem.single([(0, 0)], norm="l2", region=region))
    assert solution.locations == (place,)
    assert solution.lower_bound == solution.upper_bound == value


def test_limits_of_zero_tie_facilities_down():
    place = (mpq(1, 3), mpq(10**20 + 1, 10**20))
    facilities = [Facility(CROWD, within=[(*place, 0)]), CROWD]
    solution = exactloc.solve(Problem(facilities, norm="lp:3/2", limits=[(1, 0, 0)]))
    assert solution.locations == (place, place)


@pytest.mark.parametrize("radius", [mpq(2), mpq(2123456789, 10**9)], ids=["short", "long"])
def test_touching_circles_leave_their_common_point(radius):
    held = Facility(CROWD, within=[(0, 0, radius), (3, 4, 5 - radius)])
    solution = exactloc.solve(Problem([held, [(20, 3), (21, 9)]], norm="l2", limits=[(0, 1, 2)]))
    assert solution.locations[0] == Vector(3, 4) * radius / 5
    assert (solution.upper_bound - solution.lower_bound) * 10**12 <= solution.upper_bound


def test_taut_chain_is_straight():
    steps = [Facility(region=[(0, 0)]), CROWD, CROWD, Facility(region=[(9, 12)])]
    solution = exactloc.solve(Problem.trajectory(steps, move_cost=1, norm="l2", max_move=5))
    assert solution.locations == ((0, 0), (3, 4), (6, 8), (9, 12))


def test_circles_a_hair_apart_are_infeasible():
    with pytest.raises(exactloc.InfeasibleError):
        exactloc.solve(Problem.single(CROWD, norm="l2", within=[(0, 0, 2), (3, 4, 3 - HAIR)]))


def test_optimum_a_hair_above_zero_is_bounded():
    solution = exactloc.solve(Problem.single([(0, 0)], norm="l2", within=[(3, 4, 5 - HAIR)]))
    assert HAIR * (1 - mpq(1, 10**12)) <= solution.lower_bound <= HAIR <= solution.upper_bound


def test_very_flat_balls_that_touch_are_never_called_infeasible():
    found = relaxed(
        Problem.single([(1, 1)], norm="lp:100", within=[(0, 0, 1), (2, 0, 1)]), digits=1
    )
    assert found.forces is not None
    assert found.lower <= 1
    assert found.locations in ((), ((1, 0),))


def test_conflict_among_many_balls_names_two():
    assert (
        len(priced(Problem.single(CROWD, norm="l2", within=[(5 * k, 0, 2) for k in range(30)])))
        == 2
    )


def test_conflict_along_a_chain_names_all_of_it_and_no_more():
    steps = [Facility(within=[(0, 0, 1), (1, 1, 9)]), CROWD, Facility(within=[(9, 0, 1)]), CROWD]
    assert priced(Problem.trajectory(steps, move_cost=1, norm="l2", max_move=3)) == {
        *("facilities[0].within[0]", "limits[0]", "limits[1]", "facilities[2].within[0]")
    }


def test_side_has_its_price():
    sides = [side(0, (-2, 0), -6), side(0, (0, 1), 50)]
    found = relaxed(Problem.single([(0, 0, 4)], norm="l2"), sides)
    assert (found.locations, found.lower, found.upper, found.sides) == (((3, 0),), 12, 12, (2, 0))


def test_sides_that_exclude_each_other_cancel_exactly():
    sides = [side(0, (-3, 1), -1), side(0, (1, -7), -1), side(0, (1, 1), 0), side(0, (1, 0), 9)]
    found = relaxed(Problem.single(CROWD, norm="l2"), sides)
    assert found.forces is None
    pushes = list(zip(found.sides, (s.plane for s in sides), strict=True))
    assert min(found.sides) >= 0
    assert sum((plane.normal * price for price, plane in pushes), Vector(0, 0)).is_zero()
    assert sum(plane.bound * price for price, plane in pushes) < 0


def test_optimum_of_zero_where_two_circles_touch():
    facilities = [Facility(within=[(0, 0, 2)]), Facility(within=[(3, 4, 3), (5, 1, 7)])]
    solution = exactloc.solve(Problem(facilities, [(0, 1, 1)], norm="l2"))
    assert solution.upper_bound == 0
    assert solution.locations == (Vector(6, 8) / 5,) * 2
