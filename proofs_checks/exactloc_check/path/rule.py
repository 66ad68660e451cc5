"""The rule of a path: the minimum of D + t * M for every t in a range.

D(X) is the cost of the demands, and M(X) that of the links. A piece states a line d + t * m.

1. corners:       the starts rise from 0 or more, and the end is beyond them. At each start the
                  line meets the one before, and is less steep.
2. feasible:      each piece's locations meet every constraint.
3. costs:         they have D = d and M = m.  So the minimum is never above the line.

A proof at the factors (s, t) is a leaf of the rule of bounds, for the cost s * D + t * M.

4. ball:          a demand's force lies in s * w times the polar ball, a link's in t * w times it,
                  and a limit's in nu times it, with nu >= 0.
5. conservation:  the forces cancel at each facility that has no region.
6. lower bound:   they show that s * D + t * M >= s * d + t * m wherever X is feasible.

Each piece has such a proof at (1, start). By 1, the next proof holds for its line too. The last
proof is at (1, end), or without an end at (0, 1). What holds at two factors holds at their
non-negative combinations, so on the whole piece the minimum is never below the line.

Only what changes is looked at again. In particular, 4 is convex in (s, t), so it is tested at the
first and the last proof for which a force stands.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from ..bounds.form import check_problem_form
from ..bounds.lengths import climb
from ..bounds.rule import is_in_region
from ..certificate import Invalid, Number, Point
from ..meter import Corners, Meter
from ..numerals import show, show_point
from ..rows import Row, Rows, Tally, dot
from .claim import Change, PathClaim, Piece
from .form import check_path_form

Factors = tuple[Number, Number]


def check_path(claim: PathClaim) -> None:
    """Return if the pieces are the minimum over their whole range, and raise Invalid if not."""
    check_problem_form(claim.problem)
    rows = Rows(claim.problem)
    check_path_form(claim, rows)
    check_corners(claim.pieces, claim.end)
    check_placements(rows, claim.pieces)
    last: Factors = (0, 1) if claim.end is None else (1, claim.end)
    factors = [*((1, piece.start) for piece in claim.pieces), last]
    check_balls(rows, rows.terms, [proof.terms for proof in claim.proofs], factors, "forces")
    check_balls(rows, rows.limits, [proof.limits for proof in claim.proofs], factors, "limits")
    lines = [*claim.pieces, claim.pieces[-1]]
    for k, (fixed, growing) in enumerate(running_bounds(rows, claim)):
        least = least_at(rows, fixed, growing, factors[k], f"path.proofs[{k}]")
        check_line(least, lines[k], factors[k], f"path.proofs[{k}]")


def check_corners(pieces: Sequence[Piece], end: Number | None) -> None:
    """Condition 1."""
    if pieces[0].start < 0:
        raise Invalid("corners", "path.pieces[0]", "t is negative")
    if end is not None and end <= pieces[-1].start:
        raise Invalid("corners", "path.to", "the last piece does not end after it starts")
    for k, (old, new) in enumerate(pairwise(pieces), 1):
        if new.start <= old.start or new.link_cost >= old.link_cost:
            reason = "a piece must start later than the one before, and have a lower link cost"
            raise Invalid("corners", f"path.pieces[{k}]", reason)
        if jump := new.demand_cost - old.demand_cost + new.start * (new.link_cost - old.link_cost):
            reason = f"the cost jumps by {show(jump)} at t = {show(new.start)}"
            raise Invalid("corners", f"path.pieces[{k}]", reason)


def check_placements(rows: Rows, pieces: Sequence[Piece]) -> None:
    """Conditions 2 and 3. After the first piece, they only concern the facilities that move."""
    count, links = len(rows.problem.facilities), rows.terms[rows.first_link :]
    locations: dict[int, Point] = dict.fromkeys(range(count), (0, 0)) | dict(pieces[0].moves)
    corners = Corners(rows)
    meters = [Meter(rows, corners, i, locations[i]) for i in range(count)]
    links_at, limits_at = rows_at(links, count), rows_at(rows.limits, count)
    demand_cost, link_cost = Parts(), Parts()
    for k, piece in enumerate(pieces):
        locations.update(piece.moves)
        moved = [i for i, _ in piece.moves] if k else range(count)
        limits = [rows.limits[n] for n in {n for i in moved for n in limits_at[i]}]
        check_moves(rows, locations, moved, limits, f"path.pieces[{k}]")
        for i in moved:
            demand_cost.put(i, meters[i].cost_at(locations[i]))
        for n in {n for i in moved for n in links_at[i]}:
            link_cost.put(n, links[n].amount * rows.length(links[n], links[n].offset(locations)))
        if (demand_cost.sum, link_cost.sum) != (piece.demand_cost, piece.link_cost):
            reason = f"the demands cost {show(demand_cost.sum)} and the links {show(link_cost.sum)}"
            raise Invalid("costs", f"path.pieces[{k}]", reason)


class Parts:
    """A sum whose parts are replaced one at a time."""

    def __init__(self) -> None:
        self.sum: Number = 0
        self._parts: dict[int, Number] = {}

    def put(self, key: int, value: Number) -> None:
        """Replace a part."""
        self.sum += value - self._parts.get(key, 0)
        self._parts[key] = value


def rows_at(rows: Sequence[Row], count: int) -> list[list[int]]:
    """For each facility, the rows that depend on it."""
    found: list[list[int]] = [[] for _ in range(count)]
    for n, row in enumerate(rows):
        for i in (row.i,) if row.j is None else (row.i, row.j):
            found[i].append(n)
    return found


def check_moves(
    rows: Rows, locations: dict[int, Point], moved: Iterable[int], limits: list[Row], place: str
) -> None:
    """Condition 2, for some facilities and limits."""
    for i in moved:
        region = rows.problem.site(i).region
        if region is not None and not is_in_region(locations[i], region):
            raise Invalid("feasible", place, f"facility {i} is outside its region")
    for row in limits:
        if rows.length(row, row.offset(locations)) > row.amount:
            reason = f"facility {row.i} is beyond a limit of {show(row.amount)}"
            raise Invalid("feasible", place, reason)


def check_balls(
    rows: Rows,
    table: Sequence[Row],
    proofs: Sequence[Sequence[Change]],
    factors: Sequence[Factors],
    key: str,
) -> None:
    """Condition 4, for the terms or for the limits. The numbers 0 always meet it."""
    replaced_at: dict[int, int] = {}
    for first in reversed(range(len(proofs))):
        for change in proofs[first]:
            for k in {first, replaced_at.get(change.row, len(proofs)) - 1}:
                place = f"path.proofs[{k}].{key}, row {change.row}"
                check_force(rows, table[change.row], change, factors[k], place)
            replaced_at[change.row] = first


def check_force(rows: Rows, row: Row, change: Change, factors: Factors, place: str) -> None:
    """Condition 4, for one row in one proof. No force passes with a negative price."""
    s, t = factors
    pairs = zip(change.fixed, change.growing, strict=True)
    x, y, *price = (s * a + t * b if b else s * a for a, b in pairs)
    size = price[0] if price else row.amount * (s if row.j is None else t)
    if climb(rows.balls[row.norm], 0, x, y) > size:
        reason = f"q = {show_point((x, y))} does not lie in {show(size)} times the polar ball"
        raise Invalid("ball", place, reason)


def running_bounds(rows: Rows, claim: PathClaim) -> Iterator[tuple[Tally, Tally]]:
    """For each proof, the sum of <q, z> - nu * L over all rows, as s * fixed + t * growing."""
    fixed, growing = Tally(), Tally()
    standing: tuple[dict[int, Change], ...] = ({}, {})
    for proof in claim.proofs:
        for table, changes, old in zip((rows.terms, rows.limits), proof, standing, strict=True):
            for new in changes:
                for sign, change in ((-1, old.get(new.row)), (1, new)):
                    if change is not None:
                        _add_numbers(fixed, table[new.row], change.fixed, sign)
                        _add_numbers(growing, table[new.row], change.growing, sign)
                old[new.row] = new
        yield fixed, growing


def _add_numbers(bound: Tally, row: Row, numbers: Sequence[Number], sign: int) -> None:
    if any(numbers):
        x, y, *price = numbers
        bound.add_work(row, sign * x, sign * y)
        bound.constant -= sign * sum(price) * row.amount


def least_at(rows: Rows, fixed: Tally, growing: Tally, factors: Factors, place: str) -> Number:
    """Condition 5. Returns the least value of the bound, which a region takes at a corner."""
    least = dot(factors, (fixed.constant, growing.constant))
    for i in fixed.forces.keys() | growing.forces.keys():
        (ax, ay), (bx, by) = fixed.forces.get(i, (0, 0)), growing.forces.get(i, (0, 0))
        force = dot(factors, (ax, bx)), dot(factors, (ay, by))
        if (region := rows.problem.site(i).region) is not None:
            least += min(dot(force, corner) for corner in region)
        elif force != (0, 0):
            reason = f"the forces sum to {show_point(force)}, not to zero"
            raise Invalid("conservation", f"{place}, facilities[{i}]", reason)
    return least


def check_line(least: Number, piece: Piece, factors: Factors, place: str) -> None:
    """Condition 6."""
    if least < (line := dot(factors, (piece.demand_cost, piece.link_cost))):
        reason = f"this proves only {show(least)}: {show(line - least)} less"
        raise Invalid("lower bound", place, reason)
