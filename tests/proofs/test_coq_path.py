"""Coq proves a path, and rejects the forgeries that the Python checker rejects."""

import random
from fractions import Fraction

import exactloc
from exactloc.results.path import path
from exactloc.writers.coq.path import path_data
from exactloc_check.path.claim import Change, Changes
from exactloc_check.path.reader import read_path_claim
from exactloc_check.path.rule import check_path
from proofs.coq_answers import TINY, agreement, changed, part_three
from support import EXAMPLE, PATHS

CONDITIONS = ["form", "corners", "feasible", "costs", "ball", "conservation", "lower bound"]
VERDICTS = "Proofs.path_verdicts the_problem the_rules the_start the_stop the_pieces the_proofs"
FENCED = {
    "norm": "hex",
    "norms": {"unused": "l2"},
    "facilities": [
        {"demands": [[0, 0, 2], [1, 5]], "region": [[1, 0], [4, 0], [1, 6]]},
        {"demands": [[12, 3, 3]], "within": [[11, 2, 4]]},
    ],
    "links": [[0, 1, 1]],
    "limits": [[1, 0, 9]],
}


def claim_of(problem, **span):
    return read_path_claim(path(exactloc.problem_from_dict(problem), **span).certificate)


def with_piece(claim, k, **fields):
    return claim._replace(pieces=changed(claim.pieces, k, claim.pieces[k]._replace(**fields)))


def without_piece(claim, k):
    """The next piece takes over its moves, and the next proof its changes."""
    pieces, proofs = list(claim.pieces), list(claim.proofs)
    lost, changes = pieces.pop(k), proofs.pop(k)
    if k < len(pieces):
        moves = dict(lost.moves) | dict(pieces[k].moves)
        pieces[k] = pieces[k]._replace(moves=sorted(moves.items()))
    tables = zip(changes, proofs[k], strict=True)
    proofs[k] = Changes(*(sorted({c.row: c for c in (*a, *b)}.values()) for a, b in tables))
    return claim._replace(pieces=pieces, proofs=proofs)


def drop_a_piece(claim, chance):
    return without_piece(claim, chance.randrange(1, len(claim.pieces)))


def drop_a_piece_and_close_the_gap(claim, _):
    """The second piece goes, and its neighbours reach to where their lines meet."""
    forged = without_piece(claim, 1)
    if len(forged.pieces) == 1:
        return forged
    a, b = forged.pieces[:2]
    meeting = Fraction(b.demand_cost - a.demand_cost) / (a.link_cost - b.link_cost)
    return with_piece(forged, 1, start=meeting)


def move_a_breakpoint(claim, chance):
    k = chance.randrange(1, len(claim.pieces))
    return with_piece(claim, k, start=claim.pieces[k].start + chance.choice([TINY, -TINY]))


def lower_every_line(claim, _):
    return claim._replace(
        pieces=[p._replace(demand_cost=p.demand_cost - TINY) for p in claim.pieces]
    )


def move_a_location(claim, _):
    (i, (x, y)), *others = claim.pieces[0].moves
    return with_piece(claim, 0, moves=[(i, (x - TINY, y)), *others])


def with_first_change(claim, edit):
    (row, fixed, growing), *others = claim.proofs[0].terms
    first = Changes([Change(row, edit(fixed), growing), *others], claim.proofs[0].limits)
    return claim._replace(proofs=[first, *claim.proofs[1:]])


def stretch_a_force(claim, _):
    return with_first_change(claim, lambda force: [force[0] + 99, force[1]])


def shrink_a_force(claim, _):
    return with_first_change(claim, lambda force: [part * (1 - TINY) for part in force])


def drop_a_proof(claim, _):
    return claim._replace(proofs=claim.proofs[:-1])


FORGERS = [drop_a_piece, drop_a_piece_and_close_the_gap, move_a_breakpoint, lower_every_line]
FORGERS += [move_a_location, stretch_a_force, shrink_a_force, drop_a_proof]


def test_both_agree_on_paths_and_on_forgeries_of_them(ask_coq):
    chance = random.Random(17)
    valid = [claim_of(FENCED), claim_of(PATHS[0]["problem"])]
    valid += [claim_of(PATHS[0]["problem"], start="2/3", end=1)]
    valid += [claim_of(case["problem"]) for case in PATHS[1::6]]
    forged = [forge(claim, chance) for claim in valid[:2] for forge in FORGERS]
    forged += [valid[2]._replace(end=end) for end in (1 + TINY, None)]
    found = agreement(
        ask_coq, valid + forged, check_path, lambda claim: (path_data(claim), VERDICTS, CONDITIONS)
    )
    assert not any(found[: len(valid)])
    assert set(found[len(valid) :]) == set(CONDITIONS)


def test_an_exported_path_states_the_known_pieces(ask_coq, cli, tmp_path):
    path(exactloc.read(EXAMPLE)).write_certificate(tmp_path / "path.json")
    text = cli("export", tmp_path / "path.json", "--to", "coq", "-o", "-").out
    assert "\n  Piece (1 # 2) (Some (3 # 4)) 28 64 [(3, 9); (17, 11)];\n" in text
    assert "\n  Piece (5 # 4) None 98 0 [" in text
    assert "path" in ask_coq(part_three(text) + "Check path.", "General")
