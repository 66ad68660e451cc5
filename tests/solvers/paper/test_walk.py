"""What holds for both of the paper's algorithms: their answers, their scope and their steps."""

import random

import pytest
from gmpy2 import mpq

import exactloc
from exactloc import Problem, ScopeError, Vector
from paper_support import degenerate_pair
from support import PUBLISHED, REFERENCE, case_name

pytestmark = pytest.mark.parametrize("method", ["descent", "hybrid"])


def in_scope(case):
    problem = exactloc.problem_from_dict(case["problem"])
    used = [{problem.gauges[d.norm] for d in f.demands if d.weight} for f in problem.facilities]
    return len(used) == 2 and all(len(gauges) < 2 for gauges in used)


@pytest.mark.parametrize("case", list(filter(in_scope, REFERENCE + PUBLISHED)), ids=case_name)
def test_known_optima_are_found(case, method):
    solution = exactloc.solve(exactloc.problem_from_dict(case["problem"]), method)
    assert solution.objective == mpq(case["objective"])


def test_both_find_the_reference_optimal_sets(method):
    for case in filter(in_scope, REFERENCE):
        optima = exactloc.solve(exactloc.problem_from_dict(case["problem"]), method).optimal_set
        for key in ("regions", "vertices"):
            expected = tuple(tuple(map(Vector.of, points)) for points in case[key])
            assert getattr(optima, key) == expected, case["name"]


@pytest.mark.parametrize("seed", range(4))
def test_degenerate_problems_agree_with_the_default_engine(seed, method):
    rng = random.Random(seed)
    for _ in range(75):
        problem = degenerate_pair(rng)
        solution = exactloc.solve(problem, method)
        assert solution.objective == exactloc.solve(problem).objective
        for step in solution.trace:
            middle = (step.q + step.next_q) / 2
            for q, (first, second) in [
                (step.q, step.objects),
                (middle, step.faces),
                (step.next_q, step.next_objects),
            ]:
                assert first.has_divergence(-q)  # the invariant (16)
                assert second.has_divergence(q)


def test_a_stored_arrangement_gives_the_same_steps(method):
    rng = random.Random(0)
    for _ in range(25):
        problem = degenerate_pair(rng)
        stored, on_demand = (exactloc.solve(problem, method, stored=flag) for flag in (True, False))
        assert (stored.trace, stored.locations) == (on_demand.trace, on_demand.locations)


@pytest.mark.parametrize(
    ("facilities", "stored", "cause"),
    [
        ([[(0, 0)]], False, "for two facilities, and the problem has 1"),
        ([[(0, 0)]] * 3, False, "for two facilities, and the problem has 3"),
        ([[(0, 0)], [(1, 1), (2, 2, 1, "other")]], False, r"facilities\[1\]: its demands mix 2"),
        ([[(0, 0)], [(k, k * k) for k in range(500)]], True, "at most 50,000 are stored"),
    ],
)
def test_a_problem_out_of_scope_is_refused_with_the_cause(facilities, stored, cause, method):
    problem = Problem(facilities, norm="l1", norms={"other": "hex"})
    with pytest.raises(ScopeError, match=f"method {method} .*{cause}.*method auto"):
        exactloc.solve(problem, method, stored=stored)
