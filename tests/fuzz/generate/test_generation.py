import json
from fractions import Fraction

import pytest
from hypothesis import find, given, settings

import exactloc
from exactloc import Gauge, InputError, Problem
from exactloc_fuzz import gauges, problems
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.kinds import AVOIDABLE, kinds_of
from exactloc_fuzz.generate.problems import random_example
from exactloc_fuzz.generate.scope import Scope
from exactloc_fuzz.generate.threshold import merge_threshold
from exactloc_fuzz.run.protocol import problem_text

CLASSIC = ["ties", "balanced-links", "cycles", "asymmetric", "mixed-norms"]
CLASSIC += ["coinciding", "non-unique", "merge-threshold"]


def examples(count, **options):
    scope = Scope.of(options)
    return [random_example(Dice.seeded(0, index), scope) for index in range(count)]


def test_every_kind_occurs_often_and_none_always():
    found = [kinds_of(exactloc.solve(p), known) for p, known in examples(300, norm="mixed")]
    for kind in {*AVOIDABLE, *CLASSIC} - {"mean-on-demand"}:
        assert 10 <= sum(kind in kinds for kinds in found) <= 250, kind


def test_rounding_the_weights_often_loses_the_optimum():
    def is_lost(problem):
        rows = [(x, y, round(w) or w) for x, y, w, _ in problem.facilities[0].demands]
        rounded = exactloc.solve(Problem.single(rows, norm="l1"))
        return problem.cost(rounded.locations) > exactloc.solve(problem).objective

    assert sum(is_lost(p) for p, _ in examples(600, norm="l1", facilities=1)) >= 12


@pytest.mark.parametrize("norm", ["mixed", "polygon:12"])
def test_a_reader_of_doubles_and_a_reader_of_decimals_get_the_same_problem(norm):
    for problem, _ in examples(150, norm=norm):
        text = problem_text(problem, fractions=False)
        as_doubles = json.loads(text, parse_float=lambda s: Fraction(float(s)), parse_int=float)
        as_decimals = json.loads(text, parse_float=Fraction)
        assert as_doubles == as_decimals
        assert exactloc.problem_from_dict(as_decimals) == problem


def test_a_rounded_polygon_keeps_its_vertices_and_symmetry():
    [(problem, _)] = examples(1, norm="polygon:64")
    assert len(problem.norm.vertices) == 64 and problem.norm.is_symmetric
    assert examples(1, norm="polygon:64", fractions=True)[0].problem.norm == Gauge("polygon:64")


def test_fractions_go_beyond_doubles():
    numbers = [n for p, _ in examples(150, fractions=True) for n in Draft.of(p).numbers()]
    assert any(n.denominator % 3 == 0 for n in numbers)
    assert any(n > 2**53 for n in numbers)


def test_kinds_that_are_left_out_never_occur():
    for problem, _ in examples(100, without=list(AVOIDABLE)):
        assert not set(kinds_of(exactloc.solve(problem))) & set(AVOIDABLE)


@pytest.mark.parametrize(
    ("kind", "facilities", "links", "norm"),
    [
        ("duplicates", [[(1, 2), (1, 2)]], [], "l1"),
        ("zero-weights", [[(0, 0), (1, 2, 0)]], [], "l1"),
        ("empty-facilities", [[(0, 0)], []], [(0, 1, 2)], "l1"),
        ("thin-balls", [[(0, 0)]], [], [(50, 0), (0, 1), (-50, 0), (0, -1)]),
        ("large-offsets", [[(10**6, 0)]], [], "l1"),
        ("mixed-scales", [[(0, 0), (1, 2, 10**5)]], [], "l1"),
        ("mixed-scales", [[(0, 0), (1, 2), (10**5, 3)]], [], "l1"),
        ("ties", [[(0, 0, 2), (3, 3)]], [], "linf"),
        ("collinear", [[(0, 0), (1, 2), (2, 4)]], [], "l1"),
        ("balanced-links", [[(0, 0, 3)], [(1, 2, 4)]], [(0, 1, 3)], "l1"),
        ("cycles", [[(0, 0, 5)], [(1, 2, 5)]], [(0, 1, 1), (1, 0, 1)], "l1"),
        ("asymmetric", [[(0, 0)]], [], [(1, 0), (0, 1), (-1, -1)]),
        ("coinciding", [[(0, 0)], [(1, 2, 2)]], [(0, 1, 9)], "l1"),
        ("non-unique", [[(0, 0), (1, 2)]], [], "l1"),
    ],
)
def test_each_kind_is_recognised(kind, facilities, links, norm):
    plain = Problem([[(0, 0, 3), (3, 3)], [(5, 7, 2)]], [(0, 1, 1)], norm="l1")
    assert kinds_of(exactloc.solve(plain)) == ("few-points", "optimum-on-demand")
    assert kind in kinds_of(exactloc.solve(Problem(facilities, links, norm=norm)))


def test_the_merge_threshold_of_two_points_is_the_lighter_weight():
    problem = Problem([[(0, 0, 3)], [(5, 1, 7)]], [(0, 1, 1)], norm="hex")
    assert merge_threshold(Draft.of(problem), 0) == 3


def test_facilities_merge_just_above_the_threshold_and_not_just_below():
    built = [p for p, known in examples(250, facilities=2, links="chain") if known]
    assert len(built) > 10
    for problem in built:
        for nudge in (-1, 1):
            weight = problem.links[0].weight + Fraction(nudge, 10**12)
            first, second = exactloc.solve(
                Problem(problem.facilities, [(0, 1, weight)], norm=problem.norm)
            ).locations
            assert (first == second) == (nudge == 1)


@settings(max_examples=40)
@given(problems(norm="block", facilities=(2, 3), links="tree", max_demands=2, integers=True))
def test_the_problem_strategy_keeps_to_its_restrictions(problem):
    assert problem.norm.is_symmetric
    assert len(problem.facilities) in (2, 3)
    assert len(problem.links) == len(problem.facilities) - 1
    assert {end for link in problem.links for end in link[:2]} == set(
        range(len(problem.facilities))
    )
    assert all(len(facility.demands) <= 2 for facility in problem.facilities)
    assert all(number.denominator == 1 for number in Draft.of(problem).numbers())


@settings(max_examples=40)
@given(gauges(norm="block", integers=True))
def test_the_gauge_strategy_keeps_to_its_restrictions(gauge):
    assert gauge.is_symmetric
    assert all(c.denominator == 1 for vertex in gauge.vertices for c in vertex)


def test_hypothesis_shrinks_a_problem_to_the_plainest():
    problem = find(problems(), lambda problem: problem.demand_count > 1)
    assert problem.demand_count == 2 and problem.norm == Gauge("l1")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"norm": "lp:1/2"}, "P must be above 1"),
        ({"objective": [1, 2]}, "not convex"),
        ({"objective": [1, "1/3"]}, "no double holds"),
        ({"with_": ["lakes"]}, "unknown kind to add"),
        ({"with_": ["regions", "infeasible"]}, "infeasible needs limits"),
        ({"without": ["few-points"], "max_demands": 2}, "needs at least 3"),
        ({"norm": "polygon:8", "integers": True}, "not integers"),
        ({"norm": [("1/3", 0), (0, 1), (-1, -1)]}, "no double holds"),
        ({"norm": [(99, 0), (0, 1), (-1, -1)], "without": "thin-balls"}, "this ball is thin"),
        ({"facilities": 0}, "facilities: expected a whole number"),
        ({"facilities": (3, 2)}, "facilities: expected a whole number from 3"),
        ({"links": "ring"}, "unknown link shape"),
        ({"without": ["ties"]}, "unknown kind"),
        ({"facilites": 2}, "unknown option 'facilites'"),
    ],
)
def test_a_bad_restriction_is_refused_at_once(options, message):
    with pytest.raises(InputError, match=message):
        problems(**options)
