"""Coq proves the regions, and rejects the forgeries that the Python checker rejects."""

import random
from fractions import Fraction

import exactloc
from exactloc.writers.coq import coq_proof
from exactloc.writers.coq.regions import regions_data
from exactloc_check.bounds.reader import read_claim
from exactloc_check.regions.claim import Block
from exactloc_check.regions.reader import read_regions_claim
from exactloc_check.regions.rule import check_regions
from proofs.coq_answers import (
    AXIOMS_OF_THE_REALS,
    agreement,
    assumptions,
    changed,
    in_modules,
    part_three,
)
from support import REFERENCE

SMALL = Fraction(1, 10**30)
CONDITIONS = ["form", "leaf", "step", "outline", "corner", "blocks", "witness", "tie"]
VERDICTS = (
    "Proofs.regions_verdicts the_problem the_rules the_forces the_prices the_outlines the_steps "
    "the_sides the_blocks"
)
# Each constraint cuts a piece off an optimal region.
FENCED = {
    "norm": "l1",
    "facilities": [
        {"demands": [[0, 0], [6, 6]], "region": [[-2, 1], [9, 1], [-2, 8]]},
        {"demands": [[10, 0], [14, 4]], "within": [[10, 0, 5]]},
        {"demands": [[30, 9]], "within": [[20, 0, 3]]},
        {"demands": [[-9, 0], [-9, 7]], "region": [[0, -5], [0, 5], [3, 0]]},
    ],
    "limits": [[0, 1, 9]],
}
POINT = {"norm": "l1", "facilities": [{"demands": [[1, 2]]}]}


def proved(problem):
    return exactloc.solve(exactloc.problem_from_dict(problem), prove_all=True)


def claims_of(problem):
    document = proved(problem).certificate
    return read_claim(document, ["optimal_set"]), read_regions_claim(document["optimal_set"])


def widest(regions):
    return max(enumerate(regions.outlines), key=lambda pair: len(pair[1]))


def lose_a_vertex(regions, chance):
    i, outline = widest(regions)
    k, sides = chance.randrange(len(outline)), regions.sides[i]
    return regions._replace(
        outlines=changed(regions.outlines, i, [*outline[:k], *outline[k + 1 :]]),
        sides=changed(regions.sides, i, [*sides[:k], *sides[k + 1 :]]),
    )


def times(uses, factor):
    return [use._replace(numbers=[factor * n for n in use.numbers]) for use in uses]


def scaled(regions, factor):
    """The widest outline about its centre, with the witnesses and the proofs of its edges."""
    i, outline = widest(regions)
    centre = [Fraction(sum(axis), len(outline)) for axis in zip(*outline, strict=True)]

    def moved(point):
        return tuple(c + factor * (p - c) for p, c in zip(point, centre, strict=True))

    def witness(members, points):
        return [moved(p) if j == i else p for j, p in zip(members, points, strict=True)]

    blocks = [Block(m, [witness(m, w) for w in witnesses]) for m, witnesses in regions.blocks]
    outlines = changed(regions.outlines, i, list(map(moved, outline)))
    own = regions.sides[i]
    own = [*(times(uses, factor) for uses in own[: len(outline)]), *own[len(outline) :]]
    return regions._replace(outlines=outlines, blocks=blocks, sides=changed(regions.sides, i, own))


def grow(regions, _):
    return scaled(regions, 1 + SMALL)


def shrink(regions, _):
    return scaled(regions, 1 - SMALL)


def tighten_the_steps(regions, _):
    steps = [s._replace(plane=s.plane._replace(bound=s.plane.bound - SMALL)) for s in regions.steps]
    return regions._replace(steps=steps)


def turn_the_uses_round(regions, _):
    return regions._replace(sides=[[times(uses, -1) for uses in own] for own in regions.sides])


def drop_the_blocks(regions, _):
    return regions._replace(blocks=[])


def repeat_the_blocks(regions, _):
    return regions._replace(blocks=[*regions.blocks] * 2)


def keep_one_witness(regions, _):
    return regions._replace(blocks=[Block(m, w[:1]) for m, w in regions.blocks])


def cross_the_witnesses(regions, _):
    """Each corner is still taken, but with other partners."""

    def crossed(witnesses):
        return [[a[0], *b[1:]] for a in witnesses for b in witnesses]

    return regions._replace(blocks=[Block(m, crossed(w)) for m, w in regions.blocks])


FORGERS = [lose_a_vertex, grow, shrink, tighten_the_steps, turn_the_uses_round, drop_the_blocks]
FORGERS += [repeat_the_blocks, keep_one_witness, cross_the_witnesses]


def test_both_agree_on_regions_and_on_forgeries_of_them(ask_coq):
    chance = random.Random(17)
    wide = [case for case in REFERENCE if max(map(len, case.get("regions", [[]]))) > 1]
    valid = list(map(claims_of, [FENCED, *(case["problem"] for case in wide[::14])]))
    forged = [(claim, forge(regions, chance)) for claim, regions in valid[:2] for forge in FORGERS]
    forged += [(c, chance.choice(FORGERS[:3])(regions, chance)) for c, regions in valid[2:]]
    found = agreement(
        ask_coq,
        valid + forged,
        lambda claims: check_regions(*claims),
        lambda claims: (regions_data(*claims), VERDICTS, CONDITIONS),
    )
    assert not any(found[: len(valid)])
    assert set(found) >= set(CONDITIONS[2:])
    assert {use.kind for own in valid[0][1].sides for uses in own for use in uses} >= {
        "term",
        "limit",
        "region",
    }


def test_exported_regions_are_the_known_ones_and_need_only_the_axioms_of_the_reals(ask_coq):
    example, point = (coq_proof(proved(problem)) for problem in (REFERENCE[0]["problem"], POINT))
    assert "\n  [(3, 9); (4, 8); (4, 9)];\n  [(13, 9); (14, 8); (16, 8); (16, 9)]\n" in example
    assert "Theorem unique_optimum" not in example
    script = in_modules(map(part_three, (example, point)))
    script += "Definition all := (Case0.regions, Case1.unique_optimum, Proofs.path_sound).\n"
    assert assumptions(ask_coq(script + "Print Assumptions all.", "General")) == AXIOMS_OF_THE_REALS
