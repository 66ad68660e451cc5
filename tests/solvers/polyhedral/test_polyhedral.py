import random
import subprocess
import sys
from fractions import Fraction

import pytest
from gmpy2 import mpq

import exactloc
from exactloc import Facility, InfeasibleError, Problem
from exactloc.model.proof import Bounded, Leaf, Proof
from exactloc.results.solution import Solution
from exactloc.solvers.polyhedral import guide, objective, program, ranks, relax
from exactloc.solvers.polyhedral.dual_simplex import Start
from ranked_lp import brute_force, by_assignment_lp, random_problem
from support import GENERAL, REFERENCE, case_name

POLYGONS = [case for case in GENERAL if not exactloc.problem_from_dict(case["problem"]).is_curved]
CIRCLE = [(3, 4), (4, 3), (5, 0), (0, -5), (-3, -4), (-4, 3)]


def optimum(problem):
    """The checked, exact optimum, or None if it is proved that there is none."""
    if isinstance(problem, dict):
        problem = exactloc.problem_from_dict(problem)
    try:
        solution = exactloc.solve(problem)
    except InfeasibleError:
        return None
    assert solution.is_exact
    return solution.objective


def assert_agrees_with_the_lp(document):
    ours, theirs = optimum(document), by_assignment_lp(document)
    assert ours is None if theirs is None else float(ours) == pytest.approx(theirs, abs=1e-7)


def crowd(rng, count, side=1000):
    return [(rng.randrange(side), rng.randrange(side), rng.randint(0, 9)) for _ in range(count)]


@pytest.mark.parametrize("case", POLYGONS, ids=case_name)
def test_each_shared_case_gives_its_answer(case):
    assert optimum(case["problem"]) == (None if case.get("infeasible") else mpq(case["optimum"]))


@pytest.mark.parametrize("case", REFERENCE[::5], ids=case_name)
def test_a_plain_problem_is_accepted(case):
    problem = exactloc.problem_from_dict(case["problem"])
    found = relax(problem, (), 12, print)
    result = Bounded(found.locations, found.lower, found.upper, Proof((found.forces,), (Leaf(0),)))
    assert Solution(problem, found.upper, result, "auto").lower_bound == mpq(case["objective"])


@pytest.mark.parametrize("seed", range(40))
def test_one_facility_agrees_with_a_brute_force(seed):
    rng = random.Random(seed)
    document = random_problem(rng, 1, demands=4, norms=("diamond", "uphill"), obstacles=seed % 3)
    assert optimum(document) == brute_force(document)


@pytest.mark.parametrize("ranking", ["max", "top:2", "centdian:1/3", [5, 3, 3, 1]], ids=str)
def test_cocircular_points_agree_with_a_brute_force(ranking):
    facility = {"demands": [[x, y, 1, "diamond"] for x, y in CIRCLE], "objective": ranking}
    document = {"norm": "l1", "norms": {"diamond": "l1"}, "facilities": [facility], "forbidden": []}
    assert optimum(document) == brute_force(document)


@pytest.mark.parametrize("seed", range(80))
def test_linked_facilities_agree_with_an_independent_lp(seed):
    assert_agrees_with_the_lp(random_problem(random.Random(seed), 2 + seed % 4))


@pytest.mark.parametrize("seed", range(25))
def test_top_1_is_the_maximum_and_top_all_is_the_sum(seed):
    document = random_problem(random.Random(seed), 1 + seed % 3, constraints=0)
    document["facilities"] = [{"demands": f["demands"]} for f in document["facilities"]]
    count = len(document["links"]) + sum(len(f["demands"]) for f in document["facilities"])

    def under(ranking):
        return optimum({**document, "objective": ranking})

    assert under("top:1") == under("max") == under("centdian:1") == under([1])
    assert under(f"top:{count}") == under("sum") == under("centdian:0") == under([1] * 99)


@pytest.mark.parametrize("seed", range(30))
def test_the_guide_and_numpy_change_no_answer(seed, monkeypatch):
    monkeypatch.setattr(program, "GUIDED_VARIABLES", 0)
    if seed % 2:
        for module, name in (objective, "BULK"), (objective, "_BULK_UNSORTED"), (ranks, "BULK"):
            monkeypatch.setattr(module, name, 2)
    assert_agrees_with_the_lp(random_problem(random.Random(seed), 1 + seed % 3, demands=12))


@pytest.mark.parametrize("seed", range(30))
def test_a_guide_that_talks_nonsense_changes_no_answer(seed, monkeypatch):
    rng = random.Random(seed)

    def nonsense(cost, sources, frame, report):
        points = [[rng.randint(-50, 50) for _ in frame.centre] for _ in range(3)]
        rows = [row for point in points for source in sources if (row := source.broken_row(point))]
        return Start([rng.sample(rows, len(rows) // 2)], points[0])

    monkeypatch.setattr(program, "GUIDED_VARIABLES", 0)
    monkeypatch.setattr(guide, "guess", nonsense)
    assert_agrees_with_the_lp(random_problem(rng, 1 + seed % 3, constraints=0.5))


@pytest.mark.parametrize("norm", ["hex", [(1, 0), (0, 1), (-1, -1)], "polygon:20"], ids=str)
@pytest.mark.parametrize("shape", [(1, 2500), (40, 12)], ids=str)
def test_idle_constraints_on_a_large_sum_leave_the_default_engines_optimum(norm, shape):
    rng = random.Random(1)
    steps = [crowd(rng, shape[1]) for _ in range(shape[0])]
    held = [Facility(step, within=[(0, 0, 10**6)]) for step in steps]
    plain, idle = (Problem.trajectory(s, move_cost=9, norm=norm) for s in (steps, held))
    assert optimum(idle) == optimum(plain)


@pytest.mark.parametrize("norm", ["hex", [(1, 0), (0, 1), (-1, -1)]], ids=str)
def test_thousands_of_ranks_have_the_same_optimum_in_and_beyond_64_bits(norm):
    demands = crowd(random.Random(3), 2100, side=30)
    short, long = ([(x + shift, y, w) for x, y, w in demands] for shift in (0, 2**70))
    ranks = [2] * 5 + [1] * 1995
    assert optimum(Problem.single(short, norm=norm, objective=ranks)) == optimum(
        Problem.single(long, norm=norm, objective=ranks)
    )


def test_a_leader_that_starts_far_down_the_order_is_found():
    """At the middle of the box, the heavy demand costs nothing and 300 others cost more."""
    demands = [(0, 0, 50), (-1000, 0, "1/100"), *((k, 0, 1) for k in range(701, 1001))]
    problem = Problem.single(demands, norm="l1", objective="max")
    assert optimum(problem) == mpq(50_000, 51)  # 50·x = 1000 − x.


@pytest.mark.parametrize(
    "scale", [10**17, 10**400, Fraction(1, 10**400)], ids=["17", "400", "-400"]
)
def test_numbers_beyond_floats_and_64_bits_scale_the_optimum(scale, monkeypatch):
    rng = random.Random(2)
    steps = [crowd(rng, 6) for _ in range(4)]

    def stretched(factor):
        facilities = [
            Facility([(x * factor, y * factor, w) for x, y, w in step], objective="centdian:1/2")
            for step in steps
        ]
        return Problem.trajectory(facilities, move_cost=1, norm="hex", max_move=30 * factor)

    expected = optimum(stretched(1)) * mpq(scale)
    monkeypatch.setattr(program, "GUIDED_VARIABLES", 0)
    monkeypatch.setattr(objective, "BULK", 2)
    monkeypatch.setattr(ranks, "BULK", 2)
    assert optimum(stretched(scale)) == expected


def test_a_limit_holds_against_a_weight_of_any_size():
    problem = Problem.single([(10, 0, 10**300)], norm="l1", within=[(0, 0, 3)])
    assert optimum(problem) == 7 * 10**300


def test_an_unused_curved_norm_is_ignored():
    problem = Problem([[(0, 0), (4, 2)]], norm="l1", norms={"crow": "l2"}, objective="max")
    assert optimum(problem) == 3


def only(document, names):
    """The problem with no constraints but the named ones."""
    facilities = [
        {k: v for k, v in f.items() if k == "demands" or f"facilities[{i}].{k}" in str(names)}
        for i, f in enumerate(document["facilities"])
    ]
    limits = [row for k, row in enumerate(document["limits"]) if f"limits[{k}]" in names]
    return {**document, "facilities": facilities, "limits": limits}


def test_every_constraint_of_a_conflict_is_needed():
    sizes = []
    for seed in range(30):
        document = random_problem(random.Random(seed), 4, demands=1, constraints=0.7)
        try:
            exactloc.solve(exactloc.problem_from_dict(document))
        except InfeasibleError as error:
            names = list(map(str, error.conflict))
            sizes.append(len(names))
            assert by_assignment_lp(only(document, names)) is None
            for name in names:
                others = [other for other in names if other != name]
                assert by_assignment_lp(only(document, others)) is not None
    assert max(sizes) > 2


def test_a_long_chain_that_cannot_reach_names_only_its_own_limits():
    steps = [Facility([(k, k % 7)]) for k in range(80)]
    steps[10], steps[70] = Facility(region=[(0, 0)]), Facility(region=[(61, 0)])
    with pytest.raises(InfeasibleError) as caught:
        exactloc.solve(Problem.trajectory(steps, move_cost=1, norm="hex", max_move=1))
    regions = ["facilities[10].region", "facilities[70].region"]
    assert list(map(str, caught.value.conflict)) == regions + [
        f"limits[{k}]" for k in range(10, 70)
    ]


def test_a_small_problem_loads_no_numpy():
    program = (
        "import sys, exactloc\n"
        "lake = [(1, -1), (3, -1), (2, 4)]\n"
        "exactloc.solve(exactloc.Problem.single([(0, 0), (4, 1)], norm='hex', objective='max', "
        "forbidden=[lake]))\n"
        "print('numpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"
