"""The shared cases, whose values come from other solvers."""

import pytest
from gmpy2 import mpq

import exactloc
import support
from exactloc.geometry.rationals import rational

CURVED = [c for c in support.GENERAL if exactloc.problem_from_dict(c["problem"]).is_curved]


def is_free_sum(case):
    problem = exactloc.problem_from_dict(case["problem"])
    return not (problem.is_constrained or problem.rankings)


def assert_between_bounds(case, digits):
    problem = exactloc.problem_from_dict(case["problem"])
    if case.get("infeasible"):
        with pytest.raises(exactloc.InfeasibleError):
            exactloc.solve(problem, digits=digits)
        return
    solution = exactloc.solve(problem, digits=digits)
    lower, upper = solution.lower_bound, solution.upper_bound
    assert (upper - lower) * 10**digits <= upper
    key = next(key for key in ("optimum", "digits30", "about") if key in case)
    value = rational(case[key])
    error = {"optimum": 0, "digits30": value / 10**29, "about": (1 + value) * mpq(1, 10**6)}[key]
    assert lower - error <= value <= upper + error


@pytest.mark.parametrize("case", CURVED, ids=support.case_name)
def test_value_is_between_the_bounds_at_12_digits(case):
    assert_between_bounds(case, 12)


@pytest.mark.parametrize("case", list(filter(is_free_sum, CURVED)), ids=support.case_name)
def test_value_is_between_the_bounds_at_50_digits(case):
    assert_between_bounds(case, 50)


@pytest.mark.parametrize("digits", [12, 50])
@pytest.mark.parametrize("name", ["vanderbei-esfl-1000", "vanderbei-emfl-25"])
def test_large_published_value_is_between_the_bounds(name, digits):
    assert_between_bounds(support.shared_case(name), digits)
