"""The default engine, against stored optima, an independent LP, and its own invariances."""

import random

import pytest
from gmpy2 import mpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import exactloc
from exactloc.geometry import rational
from exactloc.solvers.simplex import engine, ties
from support import PUBLISHED, REFERENCE, case_name
from textbook_lp import optimum

BALLS = [
    [(1, 0), (0, 1), (-1, 0), (0, -1)],
    [(1, 1), (-1, 1), (-1, -1), (1, -1)],
    [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)],
    [(1, 0), (0, 1), (-1, -1)],
    [(3, 1), (-1, 2), (-2, -1), (1, -3)],
    [(1000, 1), (-1000, 1), (0, mpq(-1, 1000))],
]
KINDS = {
    "duplicates": st.sampled_from([(0, 0), (1, 2), (2, 0)]),
    "collinear on a ray": st.builds(lambda t: (t, 0), st.integers(-3, 3)),
    "collinear off the rays": st.builds(lambda t: (2 * t, 5 * t), st.integers(-3, 3)),
    "lattice": st.tuples(st.integers(-2, 2), st.integers(-2, 2)),
    "huge and tiny": st.tuples(
        *[
            st.builds(
                lambda a, b: a * 10**17 + mpq(b, 10**18), st.integers(0, 1), st.integers(-2, 2)
            )
        ]
        * 2
    ),
    "many denominators": st.tuples(
        *[st.builds(mpq, st.integers(-(10**40), 10**40), st.integers(10**40, 10**41))] * 2
    ),
}
NAMES = st.sampled_from([None, None, "other"])
WEIGHTS = st.sampled_from([0, 1, 1, 2, 3, mpq(1, 2)])


@st.composite
def problems(draw, points=KINDS["lattice"]):
    """Small problems with zero weights, empty facilities, cycles and links at the threshold."""
    demand = st.builds(lambda p, w, n: (*p, w, n), points, WEIGHTS, NAMES)
    facilities = draw(st.lists(st.lists(demand, max_size=3), min_size=1, max_size=4))
    facilities[0].append((*draw(points), 1, None))
    count = len(facilities)
    strength = st.sampled_from([1, 2, mpq(1, 2), *(sum(d[2] for d in f) or 9 for f in facilities)])
    pairs = [draw(st.permutations([i, draw(st.integers(0, i - 1))])) for i in range(1, count)]
    links = [(i, j, draw(strength), draw(NAMES)) for i, j in pairs]
    index = st.integers(0, count - 1)
    links += draw(st.lists(st.tuples(index, index, strength | WEIGHTS, NAMES), max_size=3))
    return facilities, links, {name: draw(st.sampled_from(BALLS)) for name in (None, "other")}


def value(facilities, links, balls):
    problem = exactloc.Problem(facilities, links, norm=balls[None], norms={"other": balls["other"]})
    solution = exactloc.solve(problem)
    assert problem.cost(solution.locations) == solution.objective
    return solution.objective


@pytest.mark.parametrize("case", REFERENCE + PUBLISHED, ids=case_name)
def test_stored_cases_give_their_optimum(case):
    solution = exactloc.solve(exactloc.problem_from_dict(case["problem"]))
    assert solution.objective == rational(case["objective"])
    assert exactloc.verify(solution.certificate, solution.problem).objective == solution.objective


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=40)
@given(data=st.data())
def test_degenerate_problems_match_an_independent_lp(kind, data):
    problem = data.draw(problems(KINDS[kind]))
    assert value(*problem) == optimum(*problem)


@settings(max_examples=50)
@given(problems(), st.tuples(*[st.fractions(max_denominator=50).map(rational)] * 2))
def test_translation_keeps_the_optimum(problem, shift):
    facilities, links, balls = problem
    moved = [[(x + shift[0], y + shift[1], *rest) for x, y, *rest in f] for f in facilities]
    assert value(moved, links, balls) == value(*problem)


@settings(max_examples=50)
@given(problems(), st.tuples(*[st.fractions(-5, 5, max_denominator=7).map(rational)] * 4))
def test_a_linear_map_of_points_and_balls_keeps_the_optimum(problem, matrix):
    a, b, c, d = matrix
    assume(a * d != b * c)
    facilities, links, balls = problem

    def mapped(rows):
        return [(a * x + b * y, c * x + d * y, *rest) for x, y, *rest in rows]

    images = {name: mapped(ball) for name, ball in balls.items()}
    assert value(list(map(mapped, facilities)), links, images) == value(*problem)


@settings(max_examples=50)
@given(problems(), st.randoms())
def test_reordering_keeps_the_optimum(problem, rng):
    facilities, links, balls = problem
    order = rng.sample(range(len(facilities)), len(facilities))
    shuffled = [rng.sample(facilities[i], len(facilities[i])) for i in order]
    renamed = [(order.index(i), order.index(j), *rest) for i, j, *rest in reversed(links)]
    assert value(shuffled, renamed, balls) == value(*problem)


@settings(max_examples=50)
@given(problems(), st.fractions(0, 1, max_denominator=9).map(rational))
def test_splitting_demands_keeps_the_optimum(problem, share):
    facilities, links, balls = problem
    split = [[(x, y, w * s, n) for x, y, w, n in f for s in (share, 1 - share)] for f in facilities]
    assert value(split, links, balls) == value(*problem)


class NoLuck(random.Random):
    """Equal weights, so that the first view has ties and must be drawn again."""

    def getrandbits(self, bits):
        return 0


@pytest.mark.parametrize("source", [random.Random, NoLuck])
def test_the_tie_rule_alone_reaches_every_stored_optimum(monkeypatch, source):
    bases = set()
    step = ties.TieBreaker.step
    monkeypatch.setattr(engine, "PATIENCE", 0)
    monkeypatch.setattr(ties, "Random", source)
    monkeypatch.setattr(ties.TieBreaker, "step", lambda s, *a: bases.add(s._base) or step(s, *a))
    for case in REFERENCE:
        solution = exactloc.solve(exactloc.problem_from_dict(case["problem"]))
        assert solution.objective == rational(case["objective"])
    assert (max(bases) > 0) == (source is NoLuck)


@pytest.mark.parametrize("ball", BALLS)
def test_a_dense_network_of_stiff_links_acts_as_one_facility(ball):
    rng = random.Random(0)
    crowds = [[(rng.randint(0, 4), rng.randint(0, 4), 1, None)] for _ in range(12)]
    links = [(i, j, 10**7) for i in range(12) for j in range(12) if i != j]
    merged = optimum([[d for crowd in crowds for d in crowd]], [], {None: ball})
    assert exactloc.solve(exactloc.Problem(crowds, links, norm=ball)).objective == merged


@pytest.mark.parametrize("seed", range(6))
def test_networks_near_the_point_of_merging_are_solved(seed):
    """Too large for the dense LP. The cost of the locations is computed afresh instead."""
    rng = random.Random(seed)
    crowds = [[(rng.randint(0, 9), rng.randint(0, 9)) for _ in range(6)] for _ in range(30)]
    links = [(*rng.sample(range(30), 2), 1) for _ in range(100)]
    problem = exactloc.Problem(crowds, links, norm=BALLS[seed])
    solution = exactloc.solve(problem)
    assert problem.cost(solution.locations) == solution.objective


@pytest.mark.parametrize(
    "weigh",
    [lambda m: 1, lambda m: m % 3, lambda m: mpq(1, m + 1), lambda m: 10**9 if m == 777 else 1],
    ids=["equal", "some zero", "harmonic", "one heavy"],
)
def test_a_sampled_start_reaches_the_weighted_medians(weigh):
    rng = random.Random(1)
    demands = [(rng.randrange(999), mpq(rng.randrange(999), 7), weigh(m)) for m in range(5000)]
    half = sum(w for *_, w in demands) / mpq(2)
    expected = 0
    for axis in (0, 1):
        passed = 0
        for median in sorted(demands, key=lambda d: d[axis]):
            if (passed := passed + median[2]) >= half:
                break
        expected += sum(d[2] * abs(d[axis] - median[axis]) for d in demands)
    assert exactloc.solve(exactloc.Problem.single(demands, norm="l1")).objective == expected


def test_a_long_chain_needs_no_recursion():
    steps = [[(0, 0, 5)], *[[]] * 5000, [(3, 4, 5)]]
    assert (
        exactloc.solve(exactloc.Problem.trajectory(steps, move_cost=2, norm="l1")).objective == 14
    )


def test_many_copies_cost_what_one_heavy_demand_does():
    points = [(0, 0, None), (0, 0, "other"), (3, 1, None), (1, 4, None)]
    copies = [[(x + t, y, m % 3, n) for m in range(300) for x, y, n in points] for t in (0, 2)]
    heavy = [[(x + t, y, 300, n) for x, y, n in points] for t in (0, 2)]
    links, balls = [(0, 1, 450, None)], {None: BALLS[2], "other": BALLS[3]}
    assert value(copies, links, balls) == optimum(heavy, links, balls)
