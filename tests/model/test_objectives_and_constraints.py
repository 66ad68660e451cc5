"""What the new keys of a problem mean, and what is refused."""

import pickle
import re

import pytest
from gmpy2 import mpq

from exactloc import Facility, InputError, Problem, ScopeError, problem_from_dict, problem_to_dict
from support import GENERAL

# At (0, 0) and (1, 0), the demands cost 4, 9, 1 and 2, 6, and the link 5.
GROUPS = [[(4, 0), (0, 3, 3), (1, 0)], [(1, 2), (4, 0, 2)]]
AT = [(0, 0), (1, 0)]


@pytest.mark.parametrize(
    ("objective", "together", "each"),
    [
        ("sum", 27, 27),
        ("max", 9, 9 + 6 + 5),
        ("top:2", 15, 13 + 8 + 5),
        ("top:99", 27, 27),
        ("centdian:1/2", 18, mpq(23, 2) + 7 + 5),
        ([3, 1, 1, 0], 38, 32 + 20 + 5),
    ],
)
def test_an_objective_ranks_all_terms_or_each_facilitys_demands(objective, together, each):
    assert Problem(GROUPS, [(0, 1, 5)], norm="l1", objective=objective).cost(AT) == together
    facilities = [Facility(group, objective=objective) for group in GROUPS]
    assert Problem(facilities, [(0, 1, 5)], norm="l1").cost(AT) == each


@pytest.mark.parametrize(
    ("objective", "message"),
    [
        ([1, 2], "item 1: the list rises to '2', and a rising list is not convex"),
        ([1, -1], "item 1: the rank weight '-1' is negative"),
        ([0, 0], "must start above 0"),
        ([], "must start above 0"),
        ("top:0", "K must be a whole number of at least 1"),
        ("top:1.5", "K must be a whole number"),
        ("centdian:2", "A must be from 0"),
        ("median", "unknown objective 'median'"),
        (3, "expected sum, max"),
    ],
)
def test_a_bad_objective_is_refused(objective, message):
    with pytest.raises(InputError, match=f"^objective: .*{re.escape(message)}"):
        Problem(GROUPS, norm="l1", objective=objective)


def test_an_objective_stands_at_the_top_or_on_facilities():
    with pytest.raises(InputError, match=r"both at the top and on facilities\[1\]"):
        Problem([GROUPS[0], Facility(GROUPS[1], objective="max")], norm="l1", objective="max")


def test_an_irrational_cost_is_only_given_as_bounds():
    problem = Problem.single([(0, 0), (3, 4, 2)], norm="l2")
    assert problem.cost([(0, 0)]) == 10
    with pytest.raises(ScopeError, match="cost_bounds"):
        problem.cost([(1, 1)])
    low, high = Problem.single([(0, 0, 2)], norm="l2").cost_bounds([(1, 1)], 60)
    assert low**2 < 8 < high**2
    assert high - low < mpq(3, 10**60)


def test_a_region_or_a_limit_ties_a_facility_down():
    tied = [Facility(region=[(0, 0)]), Facility(within=[(0, 0, 1)]), Facility()]
    assert Problem(tied, norm="l1", limits=[(2, 1, 3)]).demand_count == 0
    with pytest.raises(InputError, match=r"^facilities\[2\]: nothing ties"):
        Problem(tied, norm="l1", forbidden=[[(0, 0), (1, 0), (0, 1)]])


def test_violations_are_named_and_a_boundary_is_allowed():
    square = [(0, 0), (2, 0), (2, 2), (0, 2)]
    facilities = [Facility(region=square, forbidden=[square]), Facility(within=[(5, 6, 5)])]
    problem = Problem(facilities, norm="l2", limits=[(0, 1, 2)], forbidden=[square])
    assert problem.violations([(2, 0), (2, 2)]) == ()
    assert [*map(str, problem.violations([(1, 1), (1, 1)]))] == [
        "forbidden[0]",
        "facilities[0].forbidden[0]",
        "facilities[1].within[0]",
    ]
    assert [*map(str, problem.violations([(3, 0), (2, 2)]))] == [
        "facilities[0].region",
        "limits[0]",
    ]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"limits": [[0, 0, -1]]}, "limits[0]: the limit '-1' is negative"),
        ({"limits": [[0, 1, 1]]}, "limits[0]: there is no facility 1"),
        ({"limits": [[0, 0, 1, "x"]]}, "limits[0]: the norm 'x' is not defined"),
        ({"forbidden": [[0, 0], [1, 0], [0, 1]]}, "forbidden[0]: expected a list of corners"),
        ({"facilities": [{"within": [[0, 0]]}]}, "facilities[0]: within[0]: expected [x, y, L]"),
        ({"facilities": [{"region": []}]}, "facilities[0]: region: a shape needs"),
    ],
)
def test_a_bad_constraint_is_refused_with_its_place(keys, message):
    with pytest.raises(InputError, match=re.escape(message)):
        problem_from_dict({"norm": "l1", "facilities": [{"demands": [[0, 0]]}], **keys})


def test_every_general_case_survives_its_file_and_a_pickle():
    for case in GENERAL:
        problem = problem_from_dict(case["problem"])
        assert problem_from_dict(problem_to_dict(problem)) == problem
        assert pickle.loads(pickle.dumps(problem)) == problem
