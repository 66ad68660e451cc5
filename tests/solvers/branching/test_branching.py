import random

import pytest
from gmpy2 import mpq

import exactloc
from exactloc import Facility, InfeasibleError, Problem, UndecidedError
from exactloc.model.proof import Branch
from exactloc.results.constraints import leaves
from exactloc.solvers import curved
from exactloc.solvers.branching import search, solve_general
from exactloc.solvers.polyhedral import Program
from ranked_lp import by_assignment_lp, random_problem
from support import GENERAL, case_name


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def is_curved_among_obstacles(case):
    problem = exactloc.problem_from_dict(case["problem"])
    return problem.is_curved and any(map(problem.obstacles, range(len(problem.facilities))))


def walk_through_lakes(norm="l1", **options):
    steps = [[(3 * k, 0), (3 * k, 1)] for k in range(4)]
    lakes = [box(-2, -3, 5, 3), [(4, -2), (12, -3), (11, 5), (5, 4)]]
    return Problem.trajectory(steps, move_cost=1, norm=norm, forbidden=lakes, **options)


def searched(problem, budget=2000):
    return solve_general(problem, 12, budget, lambda status: None)


@pytest.mark.parametrize("case", list(filter(is_curved_among_obstacles, GENERAL)), ids=case_name)
def test_each_curved_case_reaches_its_digits(case):
    problem = exactloc.problem_from_dict(case["problem"])
    if case.get("infeasible"):
        with pytest.raises(InfeasibleError):
            exactloc.solve(problem)
        return
    solution = exactloc.solve(problem)
    assert solution.upper_bound - solution.lower_bound <= solution.upper_bound / 10**12
    expected = float(case.get("about") or case["digits30"])
    assert float(solution.objective) == pytest.approx(expected, abs=1e-6 * (1 + expected))


@pytest.mark.parametrize("seed", range(20))
def test_two_facilities_agree_with_an_lp_for_every_choice_of_edges(seed):
    document = random_problem(random.Random(seed), 2, demands=3, obstacles=1)
    problem, expected = exactloc.problem_from_dict(document), by_assignment_lp(document)
    if expected is None:
        with pytest.raises(InfeasibleError):
            exactloc.solve(problem)
    else:
        solution = exactloc.solve(problem)
        assert solution.is_exact
        assert float(solution.objective) == pytest.approx(expected, abs=1e-7)


def test_only_an_obstacle_that_holds_the_optimum_is_branched_on():
    lakes = [box(10, 10, 12, 12), box(-1, -2, 3, 4), box(-9, -9, -1, 9)]
    result = searched(Problem.single([(0, 0)], norm="l1", forbidden=lakes[:2]))
    assert [node for node in result.proof.tree if isinstance(node, Branch)] == [Branch(0, 1)]
    assert result.lower == 1
    # The seam between two obstacles is their boundary, and so is allowed.
    assert searched(Problem.single([(0, 0)], norm="l1", forbidden=lakes)).locations == ((-1, 0),)


@pytest.mark.parametrize("norm", ["l1", "l2", "lp:3/2"])
@pytest.mark.parametrize("options", [{}, {"max_move": 2}], ids=["free", "limited"])
def test_a_budget_of_one_gives_a_placement_and_an_open_gap(norm, options):
    solution = exactloc.solve(walk_through_lakes(norm, **options), budget=1)
    assert solution.lower_bound < solution.upper_bound * mpq(9, 10)


def test_any_budget_is_kept_and_brackets_the_optimum(monkeypatch):
    problem, solves, relax = walk_through_lakes(), [], Program.relax
    best = exactloc.solve(problem)
    assert best.is_exact
    monkeypatch.setattr(Program, "relax", lambda *given: solves.append(1) or relax(*given))
    lowers = []
    for budget in (1, 2, 3, 5, 9, 17):
        solves.clear()
        solution = exactloc.solve(problem, budget=budget)
        assert len(solves) == budget
        assert solution.lower_bound <= best.objective <= solution.upper_bound
        lowers.append(solution.lower_bound)
    assert lowers == sorted(lowers)
    assert lowers[0] < lowers[-1]


def test_the_limit_on_depth_leaves_a_proved_gap(monkeypatch):
    monkeypatch.setattr(search, "MAX_TREE_DEPTH", 1)
    problem = walk_through_lakes()
    assert not exactloc.solve(problem).is_exact
    assert max(len(way) for _, way in leaves(problem, searched(problem).proof)) == 1


def test_every_flow_is_used_and_the_first_is_that_of_the_locations():
    problem = walk_through_lakes()
    result = searched(problem)
    found = list(leaves(problem, result.proof))
    used = [leaf.flow for leaf, _ in found if leaf.flow is not None]
    assert set(used) == set(range(len(result.proof.flows)))
    assert len(used) > len(result.proof.flows) > 1
    home = next(
        leaf
        for leaf, way in found
        if all(side.plane.excess(result.locations[side.facility]) <= 0 for _, side in way)
    )
    assert home.flow == 0


def covered():
    """Two obstacles cover the second region. The larger one, of the first facility, is idle."""
    free = Facility([(0, 0)], forbidden=[box(-50, -50, 50, 50)])
    drowned = Facility(region=box(0, 0, 4, 1), forbidden=[box(-1, -1, 3, 2), box(2, -1, 5, 2)])
    return Problem([free, drowned], norm="hex")


def test_a_covered_region_is_proved_infeasible_without_the_obstacles_of_others():
    with pytest.raises(InfeasibleError) as caught:
        exactloc.solve(covered())
    names = [f"facilities[1].{key}" for key in ("forbidden[0]", "forbidden[1]", "region")]
    assert list(map(str, caught.value.conflict)) == names


def test_with_neither_answer_the_error_names_the_budget_or_the_depth(monkeypatch):
    with pytest.raises(UndecidedError, match=r"budget of 2 convex problems; raise"):
        exactloc.solve(covered(), budget=2)
    monkeypatch.setattr(search, "MAX_TREE_DEPTH", 1)
    with pytest.raises(UndecidedError, match="limit of 1 branches"):
        exactloc.solve(covered())


def test_curved_limits_without_an_interior_are_named_as_the_cause():
    problem = Problem.single([(5, 5)], norm="l2", within=[(0, 0, 1)])
    bound = exactloc.solve(problem)._result.proof.flows[0]
    undecided = search.Relaxation((), mpq(0), mpq(0), bound)
    run = search.Search(problem, lambda *_: undecided, 12, 1, print)
    run.run()
    with pytest.raises(UndecidedError, match="curved limits leave no interior"):
        run.result()


def test_progress_is_reported_with_both_bounds():
    seen = []
    exactloc.solve(walk_through_lakes(), progress=seen.append)
    assert any("of at most 2,000 convex problems, between" in status for status in seen)


def test_nodes_that_do_not_hold_the_optimum_get_few_digits(monkeypatch):
    problem = Problem.single([(0, 0), (0, 1), (1, 0)], norm="l2", forbidden=[box(-1, -2, 3, 4)])
    results, relax = [], curved.Program.relax

    def recorded(*given):
        results.append(relax(*given))
        return results[-1]

    monkeypatch.setattr(curved.Program, "relax", recorded)
    solution = exactloc.solve(problem, digits=50)
    assert solution.locations[0][0] == -1
    assert (solution.upper_bound - solution.lower_bound) * 10**50 <= solution.upper_bound
    beaten = [found for found in results if found.lower > solution.upper_bound]
    assert beaten
    assert all((found.upper - found.lower) * 10**20 > found.upper for found in beaten)
