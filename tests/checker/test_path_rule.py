"""Each condition of the rule of a path, on certificates that are worked out by hand."""

import copy
import random
from fractions import Fraction

import pytest

import exactloc
from exactloc.results.claims import problem_claim
from exactloc_check import Invalid, verify
from exactloc_check.meter import Corners, Meter
from exactloc_check.rows import Rows
from support import EXAMPLE

TINY = Fraction(1, 10**30)


def rows(*listed):
    return [[k, *map(str, numbers)] for k, *numbers in listed]


def piece(start, demand_cost, link_cost, *moves):
    numbers = {"from": start, "demand_cost": demand_cost, "link_cost": link_cost}
    return {key: str(value) for key, value in numbers.items()} | {"moves": rows(*moves)}


def proof(*forces, limits=()):
    return {"forces": rows(*forces), "limits": rows(*limits)}


def document(pieces, proofs, to=None, first=(), **more):
    """Demands of weight 2 at (0, 0) and 3 at (4, 0), with a link of weight 1."""
    facilities = [{"demands": [["0", "0", "2"]], **dict(first)}, {"demands": [["4", "0", "3"]]}]
    l1 = [["1", "0"], ["0", "1"], ["-1", "0"], ["0", "-1"]]
    problem = {"norm": l1, "facilities": facilities, "links": [[0, 1, "1"]], **more}
    path = {"pieces": pieces, "to": to, "proofs": proofs}
    return {"format": "exactloc-certificate/2", "problem": problem, "path": path}


APART, MERGED = piece(0, 0, 4, (1, 4, 0)), piece(2, 8, 0, (0, 4, 0))
PULL = proof((0, 0, 0, 1, 0), (1, 0, 0, -1, 0), (2, 0, 0, -1, 0))
REST = proof((0, 0, 0, 0, 0), (1, 0, 0, 0, 0), (2, 0, 0, 0, 0))
WHOLE = [PULL, proof(), REST]
FIXED = {"region": [["0", "0"]]}
NEAR = {"limits": [[0, 1, "1"]]}  # The limit pulls with 2 - t, until the link takes over.
HELD = [piece(0, 6, 1, (0, 3, 0), (1, 4, 0)), MERGED]


def held_proofs(price):
    forces = (0, 2, 0, 0, 0), (1, -2, 0, 0, 0), (2, 0, 0, -1, 0)
    limit, none = (0, -2, 0, price, 1, 0, -1), (0, 0, 0, 0, 0, 0, 0)
    return [proof(*forces, limits=[limit]), proof(), REST | {"limits": rows(none)}]


def test_true_paths_are_valid():
    summary = verify(document([APART, MERGED], WHOLE))
    assert "every link factor t >= 0, the 2 stated pieces" in str(summary)
    with pytest.raises(ValueError, match="no single minimum"):
        _ = summary.objective
    assert "t from 0 to 2," in str(verify(document([APART], [PULL, proof()], "2")))
    assert verify(document(HELD, held_proofs(2), **NEAR))
    pulled = [APART, piece(3, 12, 0, (1, 0, 0))]
    assert verify(
        document(pulled, [proof(*[(k, 0, 0, -1, 0) for k in (1, 2)]), proof(), REST], first=FIXED)
    )


FORGERIES = {
    "a negative t": ("corners", document([APART | {"from": "-1"}], [proof(), PULL], "2")),
    "an empty range": ("corners", document([APART], [PULL, proof()], "0")),
    "a jump": ("corners", document([APART, MERGED | {"from": str(2 - TINY)}], WHOLE)),
    "a piece cut in two": (
        "corners",
        document([APART, piece(1, 0, 4)], [PULL, *[proof()] * 2], "2"),
    ),
    "a piece of no length": (
        "corners",
        document([APART | {"from": "2"}, MERGED], WHOLE),
    ),
    "outside a region": ("feasible", document([APART, MERGED], WHOLE, first=FIXED)),
    "beyond a limit": ("feasible", document([APART, MERGED], WHOLE, **NEAR)),
    "beyond a limit later": (
        "feasible",
        document([APART, MERGED], WHOLE, first={"within": [["0", "0", str(4 - TINY)]]}),
    ),
    "another demand cost": (
        "costs",
        document([APART, piece(2, 8, 0, (0, 4, TINY), (1, 4, TINY))], WHOLE),
    ),
    "another link cost": ("costs", document([piece(0, 0, 3, (1, 4, 0))], [proof()] * 2, "1")),
    "a force too long at first": (
        "ball",
        document([APART], [proof((0, 3, 0, -1, 0)), proof()], "2"),
    ),
    "a force too long at last": ("ball", document([APART], [PULL, proof()], str(2 + TINY))),
    "a force too long before it is replaced": (
        "ball",
        document([APART, piece(3, 12, 0, (1, 0, 0))], WHOLE),
    ),
    "a link's force at t = 0": (
        "ball",
        document([APART], [proof((2, -TINY, 0, 0, 0)), PULL], "2"),
    ),
    "a demand's force in the ray": ("ball", document([APART], [PULL, proof()])),
    "a price too low": ("ball", document(HELD, held_proofs(2 - TINY), **NEAR)),
    "a negative price": (
        "ball",
        document(HELD, [proof(limits=[(0, 0, 0, -6, 0, 0, -1)]), proof(), proof()], **NEAR),
    ),
    "a force missing": (
        "conservation",
        document([APART], [proof((1, 0, 0, -1, 0), (2, 0, 0, -1, 0)), proof()], "2"),
    ),
    "no forces": ("lower bound", document([APART, MERGED], [proof()] * 3)),
    "the last piece dropped": ("lower bound", document([APART], [PULL, REST])),
    "a price too high": ("lower bound", document(HELD, held_proofs(2 + TINY), **NEAR)),
    "a region's far corner": (
        "lower bound",
        document(
            [APART],
            [proof((1, 0, 0, -1, 0), (2, 0, 0, -1, 0)), proof()],
            "3",
            first={"region": [["0", "0"], ["1", "0"]]},
        ),
    ),
    "no piece": ("form", document([], [proof()])),
    "a proof missing": ("form", document([APART, MERGED], WHOLE[:2])),
    "no such facility": ("form", document([piece(0, 0, 4, (-1, 4, 0))], [PULL, proof()], "2")),
    "no such term": ("form", document([APART], [PULL, proof((3, 0, 0, 0, 0))], "2")),
    "no such limit": ("form", document([APART], [PULL, proof(limits=[[0] * 7])], "2")),
    "a term twice": ("form", document([APART], [proof(*[[0] * 5] * 2), PULL], "2")),
    "a short row": ("form", document([APART], [proof((0, 0, 0)), PULL], "2")),
    "an unverified key": ("form", document([APART, MERGED], WHOLE) | {"upper_bound": "0"}),
    "an objective": ("form", document([APART, MERGED], WHOLE, objective="max")),
    "a curved norm": ("form", document([APART, MERGED], WHOLE, norm="l2")),
    "an obstacle": (
        "form",
        document([APART, MERGED], WHOLE, forbidden=[[["7", "7"], ["8", "7"], ["7", "8"]]]),
    ),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_fails_its_own_condition(name):
    condition, forged = FORGERIES[name]
    with pytest.raises(Invalid) as caught:
        verify(forged)
    assert caught.value.condition == condition


def merged_rows(first, second):
    return sorted({row[0]: row for row in first + second}.values())


@pytest.mark.parametrize("k", range(1, 5))
def test_a_piece_dropped_or_a_breakpoint_moved_is_rejected(k):
    honest = exactloc.path(exactloc.read(EXAMPLE)).certificate
    for shift in (TINY, -TINY):
        moved = copy.deepcopy(honest)
        turn = moved["path"]["pieces"][k]
        turn["from"] = str(Fraction(turn["from"]) + shift)
        with pytest.raises(Invalid, match="corners"):
            verify(moved)
    # The best that a forger can do: keep what the piece changed, and let its neighbours meet.
    pieces, proofs = honest["path"]["pieces"], honest["path"]["proofs"]
    gone, its_proof = pieces.pop(k), proofs.pop(k)
    proofs[k]["forces"] = merged_rows(its_proof["forces"], proofs[k]["forces"])
    if k < len(pieces):
        pieces[k]["moves"] = merged_rows(gone["moves"], pieces[k]["moves"])
        d, m = (
            Fraction(pieces[k][key]) - Fraction(pieces[k - 1][key])
            for key in ("demand_cost", "link_cost")
        )
        pieces[k]["from"] = str(-d / m)
    with pytest.raises(Invalid, match=r"ball|lower bound"):
        verify(honest)


@pytest.mark.parametrize("ball", ["l1", "hex", "polygon:40", [(2, 1), (-1, 2), ("1/7", -3)]])
def test_a_meter_follows_the_cost_through_any_moves(ball):
    draw = random.Random(1).randint

    def point():
        return Fraction(draw(-9, 9), draw(1, 3)), draw(-4, 4)

    demands = [(*point(), Fraction(draw(0, 4), 2), *["other"] * draw(0, 1)) for _ in range(30)]
    problem = exactloc.Problem([demands], norm=ball, norms={"other": "linf"})
    listed = Rows(problem_claim(problem))
    meter = Meter(listed, Corners(listed), 0, point())
    for place in [point() for _ in range(40)] + [(1000, 0), (-1000, 1), (0, 0)]:
        assert meter.cost_at(place) == problem.cost([place])
