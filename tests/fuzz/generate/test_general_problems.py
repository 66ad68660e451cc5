"""Problems with curved norms, objectives and constraints."""

import json
from collections import Counter

import pytest
from hypothesis import given, settings

import exactloc
from exactloc import Problem, UndecidedError
from exactloc_fuzz import gauges, problems
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.kinds import AVOIDABLE, kinds_of
from exactloc_fuzz.generate.problems import random_example
from exactloc_fuzz.generate.scope import CONSTRAINTS, EXTRAS, Scope
from exactloc_fuzz.judge.reference import solved_example
from exactloc_fuzz.run.protocol import problem_text
from support import GENERAL


def drawn(count, **options):
    scope = Scope.of(options)
    return [random_example(Dice.seeded(0, index), scope).problem for index in range(count)]


def kinds(count, **options):
    scope = Scope.of(options)
    return Counter(kind for index in range(count) for kind in solved_example(0, index, scope)[1])


def test_with_no_new_option_only_the_released_keys_and_polygons_are_sent():
    for problem in drawn(150, norm="mixed"):
        document = json.loads(problem_text(problem, fractions=False))
        assert set(document) <= {"norm", "norms", "facilities", "links"}
        assert all(set(facility) == {"demands"} for facility in document["facilities"])
        assert problem.is_plain


def test_the_layouts_that_break_euclidean_solvers_occur():
    found = kinds(200, norm="l2", facilities=1)
    wanted = "mean-on-demand optimum-on-demand near-120 few-points all-equal collinear cocircular"
    assert min(found[kind] for kind in wanted.split()) >= 3


def test_every_kind_that_is_asked_for_occurs():
    found = kinds(100, objective="any", with_=EXTRAS, facilities=(1, 2), max_demands=2)
    assert all(3 <= found[kind] <= 90 for kind in (*EXTRAS, "ranked")), found


def test_problems_are_feasible_unless_asked_otherwise():
    assert not kinds(60, with_=CONSTRAINTS, facilities=(1, 3), max_demands=2)["infeasible"]


@pytest.mark.parametrize(
    ("word", "keys"),
    [("regions", {"region"}), ("limits", {"within", "limits"}), ("forbidden", {"forbidden"})],
)
def test_each_word_adds_only_its_own_keys(word, keys):
    assert {rule.key for p in drawn(30, with_=[word]) for rule in Draft.of(p).rules} == keys


@pytest.mark.parametrize(
    ("kind", "demands"),
    [
        ("all-equal", [(1, 2), (1, 2)]),
        ("cocircular", [(6, 1), (4, 5), (1, -4), (-3, 4)]),
        ("mean-on-demand", [(0, 0), (2, 0), (0, 2), (-1, -1, 2)]),
        ("near-120", [(0, 0), (9, 0), (-4, 7)]),
        ("extreme-weights", [(0, 0, "1e-6"), (1, 2, "3e-6")]),
        ("extreme-weights", [(0, 0, 10**9), (1, 2, 10**9)]),
        ("extreme-coordinates", [(0, 0), ("1e-6", 0)]),
        ("extreme-coordinates", [(0, 0), (10**9, 0)]),
    ],
)
def test_each_kind_is_recognised(kind, demands):
    for other in ([(6, 1), (4, 5), (1, -4), (-3, 5)], [(0, 0), (9, 0), (-1, 7)]):
        assert kind not in kinds_of(exactloc.solve(Problem.single(other, norm="l1")))
    assert kind in kinds_of(exactloc.solve(Problem.single(demands, norm="l1")))


def test_kinds_are_left_out_of_large_problems_too():
    for problem in drawn(2, norm="l2", facilities=80, without=list(AVOIDABLE)):
        assert not any(shows(Draft.of(problem)) for shows in AVOIDABLE.values())


def test_a_draft_loses_nothing_of_a_problem():
    for case in GENERAL:
        problem = exactloc.problem_from_dict(case["problem"])
        rebuilt = Draft.of(problem).build()
        assert (rebuilt.reaches, rebuilt.rankings) == (problem.reaches, problem.rankings)
        assert [(f.region, f.forbidden) for f in rebuilt.facilities] == [
            (f.region, f.forbidden) for f in problem.facilities
        ]


def test_an_undecided_problem_is_drawn_again_and_counted(monkeypatch):
    asked = []

    def solve(problem):
        asked.append(problem)
        if len(asked) == 1:
            raise UndecidedError("no interior")
        return exactloc.solve(problem)

    monkeypatch.setattr("exactloc_fuzz.judge.reference.solve", solve)
    reference, shown = solved_example(0, 0, Scope.of({}))
    assert "redrawn" in shown and reference.problem == asked[1] != asked[0]


@settings(max_examples=30)
@given(
    problems(
        norm="curved",
        objective="top:2",
        per_facility=True,
        unit_weights=True,
        without=["few-points", "collinear", "empty-facilities"],
    )
)
def test_the_strategy_keeps_to_the_new_restrictions(problem):
    assert problem.is_curved and problem.objective is None
    assert {term.weight for term in Draft.of(problem).terms} == {1}
    for facility in problem.facilities:
        first, *rest = (demand.point for demand in facility.demands)
        assert any((a - first).cross(b - first) for a in rest for b in rest)
        assert str(facility.objective) == "top:2"


@settings(max_examples=10)
@given(gauges(norm="curved"))
def test_the_gauge_strategy_gives_curved_norms(gauge):
    assert gauge.exponent > 1
