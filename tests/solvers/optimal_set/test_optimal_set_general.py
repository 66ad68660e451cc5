"""All optima under constraints and ordered objectives, judged by costs and by further solves."""

from random import Random

import pytest
from gmpy2 import mpq

import exactloc
from convex_support import lattice_problem, movable_web
from exactloc import Facility, InputError, Problem, ScopeError, Vector
from exactloc.geometry.region import Region
from exactloc.solvers.optimal_set import extremes
from exactloc.solvers.optimal_set.guide.floats import FloatSimplex
from exactloc.solvers.optimal_set.uniqueness import quick_uniqueness
from support import REFERENCE

OBJECTIVES = ["max", "top:2", "top:3", "centdian:1/2", [3, 2, 2, 1]]
FAR = Region([(-999, -999), (999, -999), (999, 999), (-999, 999)])


def general_problem(seed):
    """Its kinds take turns: a sum, ranks over one or two facilities, each one's own, and max."""
    kind, objective = seed % 5, OBJECTIVES[seed // 5 % 5]
    count = [2 + seed % 3, 1, 2, 2 + seed % 3, 4][kind]
    objective = [None, objective, objective, objective, "max"][kind]
    options = {"constrained": seed % 2 or not kind, "per_facility": kind == 3}
    return lattice_problem(seed, count, objective=objective, **options)


def is_optimal(solution, locations):
    problem = solution.problem
    return not problem.violations(locations) and problem.cost(locations) == solution.objective


def has_an_optimum_beyond(solution, i, normal, bound):
    problem = solution.problem
    own = problem.facilities[i]
    room = Region.from_half_planes([*(own.region or FAR).half_planes, (-normal, -bound)])
    if room is None:
        return False
    facilities = list(problem.facilities)
    facilities[i] = Facility(own.demands, region=room, within=own.within, objective=own.objective)
    more = {key: getattr(problem, key) for key in ("norm", "norms", "limits", "objective")}
    try:
        narrowed = exactloc.solve(Problem(facilities, problem.links, **more))
    except exactloc.InfeasibleError:
        return False
    return narrowed.objective == solution.objective


@pytest.mark.parametrize("seed", range(60))
def test_each_corner_is_optimal_and_nothing_beyond_a_side_is(seed):
    solution = exactloc.solve(general_problem(seed))
    optima, found = solution.optimal_set, []
    for i, corners in enumerate(optima.regions):
        for corner in corners:
            found.append(optima.fix({i: corner}).locations)
            assert found[-1][i] == corner and is_optimal(solution, found[-1])
        for normal, bound in Region(corners).half_planes if i < 2 else ():
            assert not has_an_optimum_beyond(solution, i, normal, bound + mpq(1, 10**9))
    if len(optima.regions) == 2:
        assert all(is_optimal(solution, vertex) for vertex in optima.vertices)
        projections = [Region(points).vertices for points in zip(*optima.vertices, strict=True)]
        assert tuple(projections) == optima.regions
    random = Random(seed)
    for _ in range(20):
        mixed = [random.choice(found)[i] for i in range(len(found[0]))]
        mixed[0] += Vector(random.randint(-1, 1), random.randint(-1, 1)) * random.choice([0, "1/9"])
        assert (mixed in optima) == is_optimal(solution, mixed)


def test_a_limit_gives_vertices_at_which_neither_facility_is_at_a_corner():
    flat, steep = (Facility([], region=ends) for ends in ([(-9, 0), (9, 0)], [(0, -9), (0, 9)]))
    problem = Problem([flat, steep], limits=[(0, 1, 1)], norm="polygon:8")
    expected = sorted(((x, 0), (0, -y)) for x, y in problem.norm.vertices)
    assert list(exactloc.solve(problem).optimal_set.vertices) == expected


def test_ranking_two_facilities_together_needs_joint_inequalities():
    # The costs are 2·x_0, x_1 − x_0 and 10 − x_1. Any two add up to 8 only if all three are 4.
    facilities = [[(0, 0, 2)], [(10, 0, 1)]]
    problem = Problem(facilities, [(0, 1, 1)], norm="l1", objective="top:2")
    optima = exactloc.solve(problem).optimal_set
    assert optima.vertices == (((2, 0), (6, 0)),)
    assert not all(row.holds([Vector(0, 0), Vector(5, 0)]) for row in optima.joint_inequalities)
    with pytest.raises(InputError, match="no optimal solution"):
        optima.fix({1: (5, 0)})


@pytest.mark.parametrize(
    ("more", "way_out"),
    [
        ({"norm": "lp:3"}, "use polygon:R"),
        ({"forbidden": [[(1, 1), (2, 1), (1, 2)]]}, "a region that keeps clear"),
        ({"objective": "top:2"}, "one or two facilities"),
    ],
)
def test_what_cannot_be_listed_is_refused_with_the_way_out(more, way_out):
    solution = exactloc.solve(Problem([[(0, 0)]] * 3, **{"norm": "l1", **more}))
    with pytest.raises(ScopeError, match=way_out):
        _ = solution.optimal_set
    assert quick_uniqueness(solution.problem, solution._result) is None


def test_the_quick_test_of_uniqueness_is_right_and_rarely_silent():
    answers = []
    for case in (case for case in REFERENCE if "regions" in case):
        solution = exactloc.solve(exactloc.problem_from_dict(case["problem"]))
        answers.append(quick_uniqueness(solution.problem, solution._result))
        assert answers[-1] in (None, all(len(region) == 1 for region in case["regions"]))
    assert answers.count(None) < len(answers) / 10
    many = exactloc.solve(movable_web(1, 20, 30, "hex"))
    assert quick_uniqueness(many.problem, many._result) is None


def lost(self, form):
    return None


def wrong(self, form):
    return Random(str(form)).sample(range(len(self._slacks)), len(self._basis))


@pytest.mark.parametrize("guide", [FloatSimplex.best_basis, lost, wrong])
def test_the_guide_changes_no_region_even_if_it_fails(guide, monkeypatch):
    problem = movable_web(2, 5, 9, "polygon:16")
    unguided, calls = exactloc.solve(problem).optimal_set.regions, []
    monkeypatch.setattr(extremes, "GUIDED", range(99))
    monkeypatch.setattr(FloatSimplex, "best_basis", lambda *a: calls.append(a) or guide(*a))
    assert exactloc.solve(problem, prove_all=True).optimal_set.regions == unguided
    assert calls


def test_an_unranked_term_counts_in_full_whatever_a_certificate_gives_as_its_multiplier():
    problem = Problem([Facility([(0, 0)], objective="max"), []], [(0, 1, 1)], norm="l1")
    document = exactloc.solve(problem).certificate
    document["flows"] = [{"denominator": "1", "forces": [["0", "0"]] * 2, "multipliers": ["0"] * 2}]
    assert exactloc.read_certificate(document).optimal_set.regions == (((0, 0),), ((0, 0),))
