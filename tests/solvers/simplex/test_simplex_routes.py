"""Each route of the default engine, forced on problems whose optimum is known from elsewhere."""

import os
import random
import subprocess
import sys
from functools import cache

import numpy as np
import pytest
from gmpy2 import mpq

import exactloc
from exactloc.geometry import rational
from exactloc.solvers.simplex import effort, routes, sketches
from exactloc.solvers.simplex.guess import WHOLE, Guess
from exactloc.solvers.simplex.guide import guessing
from exactloc.solvers.simplex.scaled import Scaled
from support import REFERENCE
from textbook_lp import optimum

HEX = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
TRIANGLE = [(1, 0), (0, 1), (-1, -1)]
NEEDLE = [(1000, 1), (-1000, 1), (0, mpq(-1, 1000))]
POINTS = {
    "lattice": lambda rng: rng.randrange(4),
    "wide": lambda rng: rng.randrange(10**6),
    "two scales": lambda rng: rng.randrange(2) * 10**17 + rng.randrange(999),
    "noise in the last digit": lambda rng: rng.randrange(4) + mpq(rng.randint(-2, 2), 10**16),
    "beyond floats": lambda rng: rng.randrange(4) * 10**400,
    "below floats": lambda rng: mpq(rng.randrange(4), 10**400),
    "many denominators": lambda rng: mpq(rng.randrange(10**40), rng.randrange(10**39, 10**40)),
}


def small(kind, seed, balls):
    """Four facilities with zero weights, empty ones, two gauges, cycles and a link to itself."""
    rng, names = random.Random(seed), [None, None, "other"]

    def demand(weight):
        return POINTS[kind](rng), POINTS[kind](rng), weight, rng.choice(names)

    facilities = [
        [demand(rng.choice([0, 1, 2, mpq(1, 2)])) for _ in range(n)] for n in (1, 0, 2, 2)
    ]
    facilities[0].append(demand(1))
    pairs = [(0, 1), (2, 1), (2, 3), (3, 0), (rng.randrange(4), rng.randrange(4))]
    links = [(*pair, rng.choice([1, 2, mpq(1, 2)]), rng.choice(names)) for pair in pairs]
    return facilities, links, dict(zip((None, "other"), balls, strict=True))


def built(facilities, links, balls):
    return exactloc.Problem(facilities, links, norm=balls[None], norms={"other": balls["other"]})


def tangle(kind, norm, count=40, weight=1):
    rng = random.Random(0)
    point = POINTS[kind]
    crowds = [[(point(rng), point(rng), rng.randint(1, 3)) for _ in range(4)] for _ in range(count)]
    links = [(*rng.sample(range(count), 2), weight) for _ in range(4 * count)]
    return exactloc.Problem(crowds, links, norm=norm)


@cache
def by_pivots(*arguments):
    """The optimum of a tangle without guide or cuts, as the checker has accepted it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(effort, "affordable_ordering", lambda problem: None)
        patch.setattr(effort, "is_separable", lambda problem: False)
        return exactloc.solve(tangle(*arguments)).objective


@pytest.fixture
def guided(monkeypatch):
    """Sends every problem to the guide. Has the number of pivots after each guess."""
    counts, pivots = [], routes.pivots

    def counted(instance, report):
        counts.append(0)
        for work in pivots(instance, report):
            counts[-1] += 1
            yield work

    monkeypatch.setattr(routes, "pivots", counted)
    monkeypatch.setattr(effort, "suits_cuts", lambda problem: False)
    monkeypatch.setattr(effort, "suits_guide", lambda problem: True)
    return counts


def assert_stored_optima(cases):
    for case in cases:
        solution = exactloc.solve(exactloc.problem_from_dict(case["problem"]))
        assert solution.objective == rational(case["objective"])


def test_the_guide_reaches_every_stored_optimum_and_mostly_needs_no_pivot(guided):
    assert_stored_optima(REFERENCE)
    assert guided.count(0) > 0.8 * len(REFERENCE)


@pytest.mark.parametrize("kind", POINTS)
def test_the_guide_matches_an_independent_lp(guided, kind):
    for seed, balls in enumerate([(HEX, TRIANGLE), (TRIANGLE, NEEDLE), (HEX, HEX)]):
        problem = small(kind, seed, balls)
        assert exactloc.solve(built(*problem)).objective == optimum(*problem)


@pytest.mark.parametrize("kind", ["lattice", "wide", "two scales", "noise in the last digit"])
def test_the_guide_leaves_few_pivots_on_a_tangle(guided, monkeypatch, kind):
    expected = by_pivots(kind, "hex")
    monkeypatch.setattr(effort, "patience", lambda *_: 2000)
    assert exactloc.solve(tangle(kind, "hex")).objective == expected
    assert guided[-1] < 10


def lies(seed):
    """A guide whose one guess is drawn at random."""
    rng = random.Random(seed)

    def guesses(problem, ordering, report):
        norms = [norm for column in problem.norms for norm in column]
        norms += [link[3] for link in problem.links]
        terms = rng.sample(range(len(norms)), len(norms))
        first, second = sorted(rng.randint(0, len(terms)) for _ in "ab")
        shares = 0, 1, WHOLE // 3, WHOLE
        yield Guess(
            *([mpq(rng.randint(-9, 9), 2) for _ in problem.xs] for _ in "xy"),
            [rng.randrange(len(problem.fans[norm].sectors)) for norm in norms],
            [(term, rng.choice(shares)) for term in terms[:first]],
            [(term, *rng.choices(shares, k=2)) for term in terms[first:second][: rng.randrange(9)]],
        )

    return guesses


def test_a_guide_that_lies_costs_only_pivots(guided, monkeypatch):
    expected = by_pivots("lattice", "hex")
    monkeypatch.setattr(guessing, "guesses", lies(0))
    assert_stored_optima(REFERENCE)
    assert sum(guided) > len(REFERENCE)
    for _ in range(4):
        assert exactloc.solve(tangle("lattice", "hex")).objective == expected


def test_a_guide_without_a_guess_leaves_it_to_the_pivots(guided, monkeypatch):
    monkeypatch.setattr(guessing, "guesses", lambda *_: iter(()))
    assert_stored_optima(REFERENCE[::10])


def test_a_guide_out_of_memory_leaves_it_to_the_pivots(guided, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(guessing, "Pattern", exhausted)
    assert_stored_optima(REFERENCE[::10])


def test_the_guide_needs_few_steps_on_many_links_under_a_round_ball(guided):
    statuses = []
    exactloc.solve(tangle("wide", "polygon:64", 80), progress=statuses.append)
    assert guided == [0]
    assert sum(status.startswith("guessing") for status in statuses) < 26


def test_the_guide_takes_over_from_slow_pivots_and_leaves_numpy_as_it_was():
    problem, states = tangle("wide", "hex", 80), []
    with np.errstate(all="raise"):
        solution = exactloc.solve(
            problem, progress=lambda s: states.append((s, np.geterr()["over"]))
        )
    assert any(status.startswith("guessing") for status, _ in states)
    assert states[-1] == ("checking", "raise")
    assert problem.cost(solution.locations) == solution.objective


def test_threads_and_hash_seeds_change_no_result():
    program = """
import random, sys, exactloc
rng = random.Random(0)
crowds = [[(rng.randrange(9), rng.randrange(9)) for _ in range(6)] for _ in range(200)]
links = [(*rng.sample(range(200), 2), 1) for _ in range(800)]
solution = exactloc.solve(exactloc.Problem(crowds, links, norm="hex"))
print("numpy" in sys.modules, "scipy" in sys.modules, solution.locations, solution.link_flows)
"""
    names = "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "PYTHONHASHSEED"
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | dict.fromkeys(names, count)
        )
        for count in "12"
    )
    assert first == second
    assert first.startswith(b"True False")


@pytest.fixture
def cut(monkeypatch):
    """Sends every problem that separates to the minimum cuts, and none to the pivots."""
    monkeypatch.setattr(effort, "suits_cuts", effort.is_separable)
    monkeypatch.setattr(routes, "pivots", None)


def test_minimum_cuts_reach_the_stored_optima_under_parallelograms(cut):
    cases = [
        case
        for case in REFERENCE
        if effort.is_separable(Scaled.of(exactloc.problem_from_dict(case["problem"])))
    ]
    assert len(cases) > 20
    assert_stored_optima(cases)


@pytest.mark.parametrize("kind", POINTS)
def test_minimum_cuts_match_an_independent_lp(cut, kind):
    slanted = [(3, 1), (-1, 2), (-3, -1), (1, -2)]
    stretched = [(6, 2), (mpq(-1, 3), mpq(2, 3)), (-6, -2), (mpq(1, 3), mpq(-2, 3))]
    for seed in range(2):
        problem = small(kind, seed, (slanted, stretched))
        assert exactloc.solve(built(*problem)).objective == optimum(*problem)


@pytest.mark.parametrize(("kind", "norm"), [("lattice", "l1"), ("wide", "linf")])
def test_minimum_cuts_agree_with_the_pivots_on_a_tangle(kind, norm):
    statuses = []
    solution = exactloc.solve(tangle(kind, norm), progress=statuses.append)
    assert "solving: minimum cuts" in statuses
    assert solution.objective == by_pivots(kind, norm)


@pytest.mark.parametrize(
    "balls", [("l1", "linf"), ("l1", "hex"), ("l1", [(2, 0), (0, 1), (-1, 0), (0, -1)])], ids=str
)
def test_other_balls_do_not_separate(balls):
    assert not effort.is_separable(Scaled.of(built(*small("lattice", 0, balls))))


SLIVER = [(x, x * x - 10**4) for x in range(-102, 103)]  # Its top edge is a single gradient.


@pytest.mark.parametrize("ball", ["polygon:128", SLIVER], ids=["round", "sliver"])
def test_a_start_from_a_coarser_ball_changes_no_optimum(monkeypatch, ball):
    problem = tangle("wide", ball, 5)
    found = exactloc.solve(problem).objective
    monkeypatch.setattr(routes, "sketch", lambda problem: None)
    assert found == exactloc.solve(problem).objective


def test_a_coarser_ball_has_much_the_same_lengths():
    coarse = sketches.sketch(tangle("wide", "polygon:256", 5)).norm
    assert len(coarse.vertices) == 32
    assert all(abs(coarse(z) - 5) < mpq(1, 20) for z in [(3, 4), (-5, 0), (4, -3)])
