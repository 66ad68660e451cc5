"""Coq proves what a certificate of format 2 claims, and rejects what the Python checker rejects."""

import json
import random
from collections import Counter
from fractions import Fraction
from functools import cache

import pytest

import exactloc
from exactloc.writers.coq import coq_proof
from exactloc.writers.coq.bounds import bounds_data
from exactloc.writers.coq.syntax import numeral
from exactloc_check.bounds import rule
from exactloc_check.bounds.claim import Bounds, Branch, Claim, Forces, Leaf
from exactloc_check.bounds.reader import read_claim
from exactloc_check.certificate import Demands, Link, Problem, Ranks, Site
from proofs.coq_answers import (
    AXIOMS_OF_POWERS,
    AXIOMS_OF_THE_REALS,
    TINY,
    agreement,
    assumptions,
    changed,
    in_modules,
    part_three,
)
from support import GENERAL

LOWER = ["multipliers", "ball", "tree", "prices", "conservation", "lower bound"]
DIAMOND = [(1, 0), (0, 1), (-1, 0), (0, -1)]
LAKE = [[2, 1], [7, 1], [7, 5], [2, 5]]
EVERYTHING = {
    "norm": "hex",
    "facilities": [
        {"demands": [[4, 2], [5, 3, 2], [9, 9]], "objective": [3, 1], "name": "*) (*"},
        {"demands": [[0, 0, "1/2"]], "region": [[6, 0], [12, 0], [6, 9]], "within": [[12, 2, 5]]},
    ],
    "links": [[0, 1, "1/3"]],
    "limits": [[0, 1, 3]],
    "forbidden": [LAKE],
}
FLOODED = {
    "norm": "l1",
    "facilities": [{"demands": [[0, 0]], "within": [[4, 3, 1]]}],
    "forbidden": [LAKE],
}


def result_of(problem, **options):
    try:
        return exactloc.solve(exactloc.problem_from_dict(problem), **options)
    except exactloc.InfeasibleError as error:
        return error


def claim_of(result):
    return read_claim(json.loads(json.dumps(result.certificate)))._replace(radii=None)


@cache
def solved():
    small = [case for case in GENERAL if len(json.dumps(case["problem"])) < 420]
    cases = small[::5] + [case for case in small if case.get("infeasible")][:3]
    results = map(result_of, [EVERYTHING, FLOODED, *(case["problem"] for case in cases)])
    return [claim_of(r) for r in results if r.certificate["format"].endswith("2")]


def question(claim):
    if claim.bounds is None:
        term = "Proofs.infeasibility_verdicts the_problem the_rules the_tree"
        return bounds_data(claim), term, ["form", *LOWER]
    term = (
        "Proofs.verdicts the_problem the_rules (Proofs.Witness the_locations term_hints "
        f"limit_hints) the_flows the_tree {' '.join(map(numeral, claim.bounds[1:]))}"
    )
    return bounds_data(claim), term, ["form", "feasible", "upper bound", *LOWER]


def agreed_conditions(ask_coq, claims):
    return agreement(ask_coq, claims, rule.check_claim, question)


def with_bounds(claim, **fields):
    return claim._replace(bounds=claim.bounds._replace(**fields))


def with_problem(claim, **fields):
    return claim._replace(problem=claim.problem._replace(**fields))


def with_flow(claim, chance, edit):
    k = chance.randrange(len(claim.flows))
    return claim._replace(flows=changed(claim.flows, k, edit(claim.flows[k])))


def with_leaf(claim, chance, edit):
    k = chance.choice([k for k, node in enumerate(claim.tree) if isinstance(node, Leaf)])
    return claim._replace(tree=changed(claim.tree, k, edit(claim.tree[k])))


def nudged(values, chance):
    k = chance.randrange(len(values))
    return changed(values, k, values[k] + chance.choice([TINY, -TINY]))


def lower_the_upper_bound(claim, _):
    return with_bounds(claim, upper=claim.bounds.upper - TINY)


def raise_the_lower_bound(claim, _):
    return with_bounds(claim, lower=claim.bounds.lower + TINY)


def move_a_location(claim, chance):
    places, k = claim.bounds.locations, chance.randrange(len(claim.bounds.locations))
    moved = changed(places, k, tuple(nudged(places[k], chance)))
    return with_bounds(claim, locations=moved, upper=claim.bounds.upper + 1)


def move_a_force(claim, chance):
    return with_flow(claim, chance, lambda flow: flow._replace(xs=nudged(flow.xs, chance)))


def stretch_a_flow(claim, chance):
    return with_flow(claim, chance, lambda flow: flow._replace(ys=[3 * y for y in flow.ys]))


def raise_the_multipliers(claim, chance):
    def edit(flow):
        return flow._replace(multipliers=[mu + TINY for mu in flow.multipliers])

    return with_flow(claim, chance, edit)


def move_a_limit_price(claim, chance):
    def edit(leaf):
        prices = nudged([nu for _, _, nu in leaf.limits], chance)
        return leaf._replace(
            limits=[(x, y, nu) for (x, y, _), nu in zip(leaf.limits, prices, strict=True)]
        )

    return with_leaf(claim, chance, edit)


def negate_a_side(claim, chance):
    return with_leaf(claim, chance, lambda leaf: leaf._replace(sides=[-TINY, *leaf.sides[1:]]))


def drop_a_node(claim, chance):
    k = chance.randrange(len(claim.tree))
    return claim._replace(tree=[*claim.tree[:k], *claim.tree[k + 1 :]])


def claim_infeasibility(claim, _):
    tree = [n._replace(flow=None) if isinstance(n, Leaf) else n for n in claim.tree]
    return claim._replace(bounds=None, flows=[], tree=tree)


def forgers_of(claim):
    forgers = [drop_a_node]
    if claim.bounds is not None:
        forgers += [lower_the_upper_bound, raise_the_lower_bound, claim_infeasibility]
        forgers += [move_a_location] * (1 + bool(claim.problem.sites))
        if claim.flows[0].xs:
            forgers += [move_a_force, stretch_a_flow] + [
                raise_the_multipliers
            ] * claim.problem.is_ranked
    forgers += [move_a_limit_price] * 2 * bool(claim.tree[-1].limits)
    return forgers + [negate_a_side] * 2 * (len(claim.tree) > 1)


def test_both_agree_on_solved_problems_and_on_forgeries_of_them(ask_coq):
    chance, valid = random.Random(3), solved()
    forged = [forge(claim, chance) for claim in valid[:2] for forge in forgers_of(claim)]
    forged += [f(claim, chance) for claim in valid[2:] for f in chance.sample(forgers_of(claim), 2)]
    found = agreed_conditions(ask_coq, valid + forged)
    assert not any(found[: len(valid)])
    assert set(found) >= {"feasible", "upper bound", *LOWER}
    exponents = {p for claim in valid for p in claim.problem.exponents.values()}
    assert len(exponents) >= 3 and sum(claim.bounds is None for claim in valid) >= 2


def idle(norm, demands=(), at=(0, 0), upper=0, grid=1, **site):
    """One facility, with no force on any of its demands."""
    is_curved, count = isinstance(norm, Fraction), len(demands)
    columns = Demands(*([row[k] for row in demands] for k in range(3)), [None] * count)
    balls, exponents = ({}, {None: norm}) if is_curved else ({None: norm}, {})
    problem = Problem(balls, [columns], [], [None], exponents, sites={0: Site(**site)})
    flow = Forces([0] * count, [0] * count, 1, [0] * count if problem.is_ranked else None)
    leaf = Leaf(0, [(0, 0, 0)] * len(problem.site(0).within.xs), [])
    return Claim(problem, Bounds([at], 0, upper), [flow], [leaf], grid)


def test_both_round_roots_alike(ask_coq):
    # The root of 2 is 1.41421..., 2^(2/3) is 1.58740..., 2^(1/3) is 1.25992..., and (1/4)^(3/2)
    # is 1/8, so that (4, 1) is 4.32674... long under lp:3/2. 2^(999/1000) is 1.99861...
    cases = [
        (2, (1, -1), 1415),
        (2, (3, 4), 5000),
        ("3/2", (-1, 1), 1588),
        ("3/2", (4, 1), 4328),
        ("3/2", (0, -2), 2000),
        (3, (1, 1), 1260),
        ("1000/999", (1, 1), 1999),
    ]
    claims = [
        idle(Fraction(p), [(0, 0, 1)], z, Fraction(length, 1000) - less, 1000)
        for p, z, length in cases
        for less in (0, TINY)
    ]
    assert agreed_conditions(ask_coq, claims) == [None, "upper bound"] * len(cases)


def test_both_hold_a_force_to_the_polar_ball(ask_coq):
    claims = []
    edges = [(Fraction(2), Fraction(3, 5), Fraction(4, 5)), (DIAMOND, 1, 1)]
    for norm, x, y in [*edges, (Fraction(3), 0, 1), (Fraction(3, 2), 0, 1)]:
        for more in (0, TINY):
            flow = Forces([x, -x], [y + more, -y - more], 1, None)
            claims.append(idle(norm, [(0, 0, 1)] * 2)._replace(flows=[flow]))
    # (7/10, 7/10) is in the ball of l3, but not in that of l3/2.
    for p in ("3/2", "3"):
        base = idle(Fraction(p), [(0, 0, 1)] * 2, grid=10**6)
        claims.append(base._replace(flows=[Forces([7, -7], [7, -7], 10, None)]))
    assert agreed_conditions(ask_coq, claims) == [None, "ball"] * 5


def test_both_know_the_boundary_of_each_constraint(ask_coq):
    triangle, segment = [(1, 1), (5, 1), (1, 5)], [(1, 2), (3, 6)]
    cases = [
        ({"region": triangle}, (3, 3), (3, 3 + TINY)),
        ({"region": triangle}, (1, 1), (1 - TINY, 1)),
        ({"region": segment}, (2, 4), (2, 4 + TINY)),
        ({"region": segment}, (3, 6), (3 + TINY, 6 + 2 * TINY)),
        ({"region": segment[:1]}, (1, 2), (1, 2 - TINY)),
        ({"forbidden": [triangle]}, (3, 3), (3, 3 - TINY)),
        ({"within": Demands([0], [0], [5], [None])}, (3, -4), (3 + TINY, -4)),
    ]
    claims = [idle(Fraction(2), at=x, **site) for site, *points in cases for x in points]
    # 9^3 + 10^3 = 12^3 + 1
    for length in ("12.003", "12.002"):
        within = Demands([0], [0], [Fraction(length)], [None])
        claims.append(idle(Fraction(3), at=(-9, -10), within=within))
    assert agreed_conditions(ask_coq, claims) == [None, "feasible"] * 8


def test_both_sort_the_costs_and_the_multipliers(ask_coq):
    demands, claims = [(1, 0, 1), (0, 5, 1), (-2, 0, 2)], []
    for ranks, cost, most in [
        (Ranks([(1, 1)], 0), 5, [0, 1, 0]),
        (Ranks([(10**9, 1)], 0), 10, [1, 1, 1]),
        (Ranks([(1, 1)], Fraction(3, 4)), Fraction(35, 4), [Fraction(n, 8) for n in (6, 7, 7)]),
        (Ranks([(1, 3), (2, 2), (1, 1)], 0), 25, [2, 2, 3]),
    ]:
        base = idle(DIAMOND, demands, upper=cost, objective=ranks)
        for mus in (most, changed(most, 1, most[1] + TINY), changed(most, 0, -TINY)):
            claims.append(base._replace(flows=[base.flows[0]._replace(multipliers=mus)]))
        claims.append(lower_the_upper_bound(base, None))
    expected = [None, "multipliers", "multipliers", "upper bound"] * 4
    assert agreed_conditions(ask_coq, claims) == expected


def test_both_reject_malformed_claims(ask_coq):
    base, star = idle(DIAMOND, [(0, 0, 1)]), [(0, 0), (5, 3), (-1, 3), (4, 0), (2, 5)]
    claims = [
        idle(Fraction(1, 2)),
        idle(DIAMOND[:2]),
        idle(DIAMOND, [(0, 0, -1)]),
        idle(DIAMOND, within=Demands([0], [0], [-1], [None])),
        *(idle(DIAMOND, objective=Ranks([(1, a)], b)) for a, b in [(1, 2), (1, -1), (0, 0)]),
        *(idle(DIAMOND, region=shape) for shape in ([], [(0, 0)] * 2, star, DIAMOND[::-1])),
        idle(DIAMOND, forbidden=[[(1, 1), (2, 2)]]),
        with_problem(base, limits=[Link(0, 1, 1, None)])._replace(tree=[Leaf(0, [(0, 0, 0)], [])]),
        with_bounds(base, locations=[(0, 0)] * 2),
        *(base._replace(flows=[Forces([0] * n, [0] * n, 1, None)]) for n in (0, 2)),
        *(base._replace(tree=[node]) for node in (Leaf(1, [], []), Branch(0, 0))),
        base._replace(tree=[Leaf(0, [(0, 0, 0)], [])]),
    ]
    assert Counter(agreed_conditions(ask_coq, [base, *claims])) == {None: 1, "form": len(claims)}


def test_polygons_need_only_the_axioms_of_the_reals(ask_coq):
    """Although the library that they are compiled with holds the curved norms too."""
    proofs = [coq_proof(result_of(problem)) for problem in (EVERYTHING, FLOODED)]
    assert not any("Rpower" in proof or "sqrt" in proof for proof in proofs)
    script = in_modules(map(part_three, proofs))
    script += "Definition both := (Case0.bounds, Case1.infeasible). Print Assumptions both."
    assert assumptions(ask_coq(script, "General")) == AXIOMS_OF_THE_REALS


def test_a_curved_export_compiles_and_states_the_bounds(cli, coqc, tmp_path):
    # The median of a square's corners is its centre.
    corners = [[0, 0], [2, 0], [2, 2, 1, "p"], [0, 0, 1, "p"], [2, 2], [0, 2]]
    problem = {"norm": "l2", "norms": {"p": "lp:3/2"}, "facilities": [{"demands": corners}]}
    solution = result_of(problem, digits=120)
    assert float(solution.lower_bound) == pytest.approx(4 * 2**0.5 + 2 * 2 ** (2 / 3))
    solution.write_certificate(tmp_path / "result.json")
    text = cli("export", tmp_path / "result.json", "--to", "coq", "-o", "-").out
    assert f"let lower := Q2R {numeral(solution.lower_bound)} in" in text
    assert f"let upper := Q2R {numeral(solution.upper_bound)} in" in text
    result = coqc(tmp_path / "proof.v", text)
    assert (result.returncode, result.stderr) == (0, "")
    assert assumptions(result.stdout) == AXIOMS_OF_POWERS
