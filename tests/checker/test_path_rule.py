"""Each condition of the rule of a path, on small certificates that no solver made."""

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


def test_a_path_may_start_late_have_parallel_links_and_balance_at_one_factor_only():
    late = piece(2, 8, 0, (0, 4, 0), (1, 4, 0))
    at_two = proof((0, 2, 0, 0, 0), (1, -2, 0, 0, 0), (2, 0, 0, -1, 0))
    assert "t from 2 to 3," in str(verify(document([late], [at_two, proof((2, -2, 0, 0, 0))], "3")))
    halves = proof((0, 0, 0, 1, 0), (1, 0, 0, -1, 0), *[(k, 0, 0, "-1/2", 0) for k in (2, 3)])
    assert verify(document([APART], [halves, proof()], "2", links=[[0, 1, "1/2"]] * 2))


def test_a_link_has_its_own_norm_and_a_region_bears_a_force_in_any_direction():
    # Held at (4, 3), the facility costs 14, and its link to (4, 0) is 6 long.
    steep = {"norms": {"steep": [["1", "0"], ["0", "1/2"], ["-1", "0"], ["0", "-1"]]}}
    keys = steep | {"first": {"region": [["4", "3"]]}, "links": [[0, 1, "1", "steep"]]}
    forces = proof((0, 2, 2, 0, 0), (1, 0, 0, 0, 2), (2, 0, 0, 0, 2))
    assert verify(document([piece(0, 14, 6, (0, 4, 3), (1, 4, 0))], [forces, proof()], "1", **keys))


def verdict(*arguments, **keys):
    with pytest.raises(Invalid) as caught:
        verify(document(*arguments, **keys))
    return caught.value.args


def test_the_corners_must_rise_meet_and_bend():
    order = "a piece must start later than the one before, and have a lower link cost"
    for pieces, to, place, reason in [
        ([APART | {"from": str(-TINY)}], "2", "pieces[0]", "t is negative"),
        ([APART], "0", "to", "the last piece does not end after it starts"),
        ([APART, piece(1, 0, 4)], "2", "pieces[1]", order),
        ([APART | {"from": "2"}, MERGED], None, "pieces[1]", order),
        (
            [APART, MERGED | {"from": str(2 - TINY)}],
            None,
            "pieces[1]",
            f"the cost jumps by {4 * TINY} at t = {2 - TINY}",
        ),
    ]:
        proofs = WHOLE[: len(pieces) + 1]
        assert verdict(pieces, proofs, to) == ("corners", f"path.{place}", reason)


def test_each_piece_must_be_feasible():
    short = {"within": [["0", "0", str(4 - TINY)]]}
    half = {"norms": {"half": [["1/2", "0"], ["0", "1"], ["-1", "0"], ["0", "-1"]]}}
    for keys, k, reason in [
        ({"first": FIXED}, 1, "facility 0 is outside its region"),
        ({"first": {"region": [["4", "0"]]}}, 0, "facility 0 is outside its region"),
        (NEAR, 0, "facility 0 is beyond a limit of 1"),
        (
            half | {"first": {"within": [["0", "0", "7", "half"]]}},
            1,
            "facility 0 is beyond a limit of 7",
        ),
        ({"first": short}, 1, f"facility 0 is beyond a limit of {4 - TINY}"),
    ]:
        assert verdict([APART, MERGED], WHOLE, **keys) == ("feasible", f"path.pieces[{k}]", reason)


def test_each_piece_must_cost_what_it_states():
    for pieces, demands, links in [
        ([APART, piece(2, 8, 0, (0, 4, TINY), (1, 4, TINY))], 8 + 5 * TINY, 0),
        ([piece(0, 0, 4 - TINY, (1, 4, 0))], 0, 4),
        ([piece(0, 0, 0)], 12, 0),
    ]:
        assert verdict(pieces, WHOLE[: len(pieces) + 1]) == (
            "costs",
            f"path.pieces[{len(pieces) - 1}]",
            f"the demands cost {demands} and the links {links}",
        )


LATE_MERGE = [APART, piece(3, 12, 0, (1, 0, 0))]
BELOW_ZERO = [proof(limits=[(0, 0, 0, -TINY, 0, 0, 1)]), proof(), proof()]
TOO_LONG = {
    "at first": ([APART], [proof((0, 3, 0, -1, 0)), proof()], "2", "[0].forces, row 0", 3, 2),
    "at last": ([APART], [PULL, proof()], str(2 + TINY), "[1].forces, row 0", 2 + TINY, 2),
    "before it is replaced": (LATE_MERGE, WHOLE, None, "[1].forces, row 0", 3, 2),
    "on a link at t = 0": (
        [APART],
        [proof((2, -TINY, 0, 0, 0)), PULL],
        "2",
        "[0].forces, row 2",
        -TINY,
        0,
    ),
    "on a demand in the ray": ([APART], [PULL, proof()], None, "[1].forces, row 0", 1, 0),
    "for its price": (HELD, held_proofs(2 - TINY), None, "[0].limits, row 0", -2, 2 - TINY),
    "for a negative price": (HELD, BELOW_ZERO, None, "[0].limits, row 0", 0, -TINY),
}


@pytest.mark.parametrize("name", TOO_LONG)
def test_a_force_must_not_be_too_long(name):
    pieces, proofs, to, place, x, size = TOO_LONG[name]
    assert verdict(pieces, proofs, to, **NEAR if pieces is HELD else {}) == (
        "ball",
        f"path.proofs{place}",
        f"q = ({x}, 0) does not lie in {size} times the polar ball",
    )


ONE_SIDED = [proof((1, 0, 0, -1, 0), (2, 0, 0, -1, 0)), proof()]


def test_the_forces_must_cancel():
    for proofs, k, force in [
        (ONE_SIDED, 1, "(-2, 0)"),
        ([proof(), proof((0, TINY, 0, 0, 0))], 1, f"({TINY}, 0)"),
        ([proof((0, 0, TINY, 0, 0)), proof()], 0, f"(0, {TINY})"),
    ]:
        assert verdict([APART], proofs, "2") == (
            "conservation",
            f"path.proofs[{k}], facilities[0]",
            f"the forces sum to {force}, not to zero",
        )


def test_each_proof_must_reach_its_line():
    strip = {"region": [["0", "0"], ["1", "0"]]}
    for found, k, least, lack in [
        (verdict([APART, MERGED], [proof()] * 3), 1, 0, 8),
        (verdict([APART], [PULL, REST]), 1, 0, 4),  # The last piece is dropped.
        (verdict(HELD, held_proofs(2 + TINY), **NEAR), 0, 6 - TINY, TINY),
        (verdict([APART], ONE_SIDED, "3", first=strip), 1, 9, 3),
    ]:
        reason = f"this proves only {least}: {lack} less"
        assert found == ("lower bound", f"path.proofs[{k}]", reason)


def test_the_path_must_have_its_form():
    rising = "expected rising indices from 0 to {}".format
    for pieces, proofs, place, reason in [
        ([], [proof()], "pieces", "there is no piece"),
        ([APART, MERGED], WHOLE[:2], "proofs", "expected 3 entries, found 2"),
        ([piece(0, 0, 4, (-1, 4, 0))], [PULL, proof()], "pieces[0].moves", rising(1)),
        ([APART], [PULL, proof((3, 0, 0, 0, 0))], "proofs[1].forces", rising(2)),
        ([APART], [PULL, proof(limits=[[1] * 7])], "proofs[1].limits", rising(0)),
        ([APART], [proof(*[[0] * 5] * 2), PULL], "proofs[0].forces", rising(2)),
        ([APART], [proof([0] * 3), PULL], "proofs[0].forces[0]", "expected an index and 4 numbers"),
    ]:
        assert verdict(pieces, proofs, "2", **NEAR) == ("form", f"path.{place}", reason)
    with pytest.raises(Invalid, match="unknown key 'upper_bound'"):
        verify(document([APART, MERGED], WHOLE) | {"upper_bound": "0"})


def test_the_problem_must_be_a_convex_sum_under_polygons():
    obstacle = {"forbidden": [[["7", "7"], ["8", "7"], ["7", "8"]]]}
    round_limit = {"norms": {"round": "l2"}, "limits": [[0, 1, "9", "round"]]}
    for keys, reason in [
        ({"objective": "max"}, "needs the objective sum"),
        ({"norm": "l2"}, "allows no curved norm"),
        (round_limit, "allows no curved norm"),
        (obstacle, "allows no forbidden polygon"),
        ({"first": obstacle}, "allows no forbidden polygon"),
    ]:
        expected = "form", "problem", f"this kind of proof {reason}"
        assert verdict([APART, MERGED], WHOLE, **keys) == expected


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
    for place in [point() for _ in range(40)] + [
        (1000, 0),
        (-1000, 1),
        (Fraction(1, 12), 0),
        (0, 0),
    ]:
        assert meter.cost_at(place) == problem.cost([place])
