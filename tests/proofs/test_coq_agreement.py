"""The Coq and Python checkers give the same verdict, condition by condition."""

import json
import random
from collections import Counter
from fractions import Fraction

import pytest

import exactloc
from exactloc.writers.coq.optimum import optimum_data
from exactloc.writers.coq.syntax import numeral
from exactloc_check import Invalid, rule
from exactloc_check.certificate import Certificate, Demands, Link, Problem
from exactloc_check.form import check_form
from exactloc_check.reader import read_certificate
from proofs.coq_answers import changed, failing_condition, verdicts
from support import CASES, REFERENCE

CONDITIONS = ("ball", "cone", "conservation", "objective")
EXAMPLE = read_certificate(json.loads((CASES / "example-4.9.certificate.json").read_text()))
VERDICTS = """let P := {problem} in let X := the_locations in
  [Proofs.check P {value} X the_flow; Proofs.check_form P X the_flow; Proofs.check_ball P the_flow;
   Proofs.check_cone P X the_flow; Proofs.check_conservation P the_flow;
   Proofs.check_objective P {value} X the_flow]"""


def holds(condition, *arguments):
    return failing_condition(condition, *arguments) is None


def python_failures(claim):
    if not holds(check_form, claim):
        return ("form",)
    terms = rule.list_terms(claim)
    passed = [
        holds(rule.check_ball, claim, terms),
        holds(lambda: rule.check_cone(claim, terms, rule.check_ball(claim, terms))),
        holds(rule.check_conservation, claim),
        holds(rule.check_objective, claim, terms),
    ]
    assert holds(rule.check, claim) == all(passed)
    return tuple(name for name, ok in zip(CONDITIONS, passed, strict=True) if not ok)


def coq_failures(ask_coq, claims, problem="the_problem"):
    """One run of coqc, on the text that the export writes."""
    questions = [
        (optimum_data(claim), VERDICTS.format(problem=problem, value=numeral(claim.objective)))
        for claim in claims
    ]
    failures = []
    for accepted, formed, *passed in verdicts(ask_coq, questions, "Plain"):
        assert accepted == (formed and all(passed))
        failed = tuple(name for name, ok in zip(CONDITIONS, passed, strict=True) if not ok)
        failures.append(failed if formed else ("form",))
    return failures


def with_problem(claim, **fields):
    return claim._replace(problem=claim.problem._replace(**fields))


def nudged(points, chance):
    k, size = chance.randrange(len(points)), chance.choice([1, Fraction(1, 2), Fraction(1, 10**20)])
    dx, dy = chance.choice([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1)])
    return changed(points, k, (points[k][0] + size * dx, points[k][1] + size * dy))


def move_location(claim, chance):
    return claim._replace(locations=nudged(claim.locations, chance))


def move_flow(claim, chance):
    return claim._replace(vectors=nudged(claim.vectors, chance))


def scale_flow(claim, chance):
    """Conservation survives, and the objective is made to fit."""
    factor = chance.choice([0, Fraction(1, 2), 1 + Fraction(1, 10**20)])
    vectors = [(factor * x, factor * y) for x, y in claim.vectors]
    return claim._replace(vectors=vectors, objective=factor * claim.objective)


def change_objective(claim, chance):
    return claim._replace(objective=claim.objective + Fraction(chance.choice([-1, 1]), 10**20))


def change_weight(claim, chance):
    facilities = claim.problem.facilities
    i = chance.choice([i for i, demands in enumerate(facilities) if demands.xs])
    old = facilities[i].weights
    weights = changed(old, chance.randrange(len(old)), chance.choice([0, 7, Fraction(-1, 9)]))
    return with_problem(
        claim, facilities=changed(facilities, i, facilities[i]._replace(weights=weights))
    )


def move_vertex(claim, chance):
    name, ball = chance.choice(list(claim.problem.balls.items()))
    return with_problem(claim, balls={**claim.problem.balls, name: nudged(ball, chance)})


def reverse_links(claim, _):
    return with_problem(claim, links=[Link(j, i, *rest) for i, j, *rest in claim.problem.links])


def one_demand(ball, flow=(0, 0), location=(0, 0), weight=1):
    problem = Problem({None: ball}, [Demands([0], [0], [weight], [None])], [], [None])
    return Certificate(problem, 0, [location], [flow], [[0]], [])


def test_both_agree_on_solved_problems_and_on_forgeries_of_them(ask_coq):
    chance = random.Random(5)
    problems = [exactloc.problem_from_dict(case["problem"]) for case in REFERENCE[::2]]
    valid = [read_certificate(exactloc.solve(problem).certificate) for problem in problems]
    forgers = [move_location, move_flow, scale_flow, change_objective, change_weight]
    forgers += [move_vertex, reverse_links]
    forged = [forge(claim, chance) for claim in valid for forge in chance.sample(forgers, 2)]
    expected = [python_failures(claim) for claim in valid + forged]
    assert coq_failures(ask_coq, valid + forged) == expected
    assert not any(expected[: len(valid)])
    # Outside the polar ball there is no cone, so that condition falls with the ball.
    alone = [("form",), ("ball", "cone"), ("cone",), ("conservation",), ("objective",)]
    assert set(alone) <= set(expected)


def test_both_agree_on_each_kind_of_cone_and_on_zero_weights(ask_coq):
    ball = [(1, 0), (-1, -1), (0, 1)]
    flows = [(0, 0), (1, 0), (1, 1), (-2, 1)]
    places = [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]
    claims = [one_demand(ball, p, z) for p in flows for z in places]
    claims += [one_demand(ball, p, (-1, 1), weight=0) for p in [*flows, (2, 0)]]
    expected = [python_failures(claim) for claim in claims]
    assert coq_failures(ask_coq, claims) == expected
    assert expected[-5:] == [(), (), (), (), ("ball", "cone")]


def test_both_agree_on_which_lists_are_balls(ask_coq):
    chance = random.Random(5)
    diamond = [(1, 0), (0, 1), (-1, 0), (0, -1)]
    extras = [(1, 0), (0, 0), (2, 0), (Fraction(1, 2), Fraction(1, 2)), (Fraction(1, 3), 0)]
    malformed = [[*diamond, extra] for extra in extras] + [diamond[:k] for k in range(4)]
    malformed += [diamond * 2, [(1, 1), (2, 1), (1, 2)], [(1, 0), (-1, 0), (2, 0)]]
    grid = [(x, y) for x in range(-2, 3) for y in range(-2, 3)]
    drawn = [chance.choices(grid, k=chance.randint(3, 5)) for _ in range(120)]
    claims = [one_demand(ball) for ball in malformed + drawn]
    expected = [python_failures(claim) for claim in claims]
    assert coq_failures(ask_coq, claims) == expected
    assert set(expected[: len(malformed)]) == {("form",)}
    assert Counter(expected)[()] >= 10


def test_both_reject_wrong_shapes_and_negative_weights(ask_coq):
    first, second = EXAMPLE.demand_flows
    claims = [
        EXAMPLE._replace(locations=EXAMPLE.locations[:1]),
        EXAMPLE._replace(locations=[*EXAMPLE.locations, (0, 0)]),
        EXAMPLE._replace(link_flows=[]),
        EXAMPLE._replace(link_flows=[*EXAMPLE.link_flows, 0]),
        EXAMPLE._replace(demand_flows=[first, second[1:]]),
        with_problem(EXAMPLE, links=[Link(0, 2, 4, None)]),
        with_problem(EXAMPLE, links=[Link(2, 1, 4, None)]),
        with_problem(EXAMPLE, links=[Link(0, 1, -4, None)]),
        with_problem(EXAMPLE, balls={**EXAMPLE.problem.balls, "unused": [(1, 1)]}),
        one_demand(EXAMPLE.problem.balls[None], weight=-1),
        Certificate(Problem(EXAMPLE.problem.balls, [], [], []), 0, [], [], [], []),
    ]
    assert {python_failures(claim) for claim in claims} == {("form",)}
    assert coq_failures(ask_coq, claims) == [("form",)] * len(claims)


def test_both_reject_a_term_whose_ball_is_missing(ask_coq):
    assert python_failures(with_problem(EXAMPLE, balls={})) == ("form",)
    no_balls = "{| facilities := 2; balls := []; terms := the_terms |}"
    assert coq_failures(ask_coq, [EXAMPLE], no_balls) == [("form",)]


def test_only_python_sees_how_the_file_groups_the_flow(ask_coq):
    first, second = EXAMPLE.demand_flows
    regrouped = EXAMPLE._replace(demand_flows=[first[:-1], [first[-1], *second]])
    with pytest.raises(Invalid, match=r"demand_flows\[0\]: expected 5"):
        rule.check(regrouped)
    assert coq_failures(ask_coq, [regrouped]) == [()]
