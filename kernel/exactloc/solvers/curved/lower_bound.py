"""From the guide's forces to exact ones that pass the rule: round, balance, shrink."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np
from gmpy2 import lcm, mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.model.constraints import Constraint
from exactloc.model.objective import rank_weights
from exactloc.model.proof import Relaxation
from exactloc.solvers.curved.arrays import WORD, Array, magnitude, object_array, sums, two_to
from exactloc.solvers.curved.balance import DEMANDS, REGION, Balance, Route
from exactloc.solvers.curved.guide.arithmetic import dot, exponent_of, whole
from exactloc.solvers.curved.guide.estimate import Estimate
from exactloc.solvers.curved.placing import length_above
from exactloc.solvers.curved.rounding import nearest_multiple
from exactloc.solvers.curved.rows import Rows, Wall


def lower_bound(estimate: Estimate, grid: int) -> Relaxation | None:
    """The bound that the estimate's forces give, if they can be balanced."""
    bits = _bits(estimate)
    forces, strengths = _pulled_in(estimate, bits)
    balance = _balanced(estimate, forces, strengths, bits)
    if balance is None:
        return None
    divisor, multipliers = _shrinking(balance.rows, _loads(estimate, balance, grid), bits)
    factor = two_to(estimate.scaled.frame.force_unit) / divisor
    leaf = balance.leaf(_prices(balance, grid), factor, grid)
    return leaf._replace(forces=balance.flow(factor, multipliers))


def refutation(estimate: Estimate, grid: int) -> tuple[Relaxation, set[Constraint]] | None:
    """A proof that nothing is feasible from the constraints' forces alone, and those it uses."""
    scaled, rows, bits = estimate.scaled, estimate.scaled.rows, _bits(estimate)
    forces = estimate.forces.copy()
    forces[:, : rows.terms] *= 0
    balance = _balanced(estimate, forces, scaled.weights * 0, bits)
    if balance is None:
        return None
    prices = _prices(balance, grid)
    leaf = balance.leaf(prices, two_to(-bits), grid)
    xs, ys = balance.net(regions=False)
    used = {reach.name for reach, price in zip(rows.reaches, prices, strict=True) if price}
    used.update(Constraint("region", i) for i in rows.regions if xs[i] or ys[i])
    return (leaf, used) if leaf.lower > 0 else None


def _bits(estimate: Estimate) -> int:
    """The forces become whole multiples of 2^−bits. From floats, a demand's just fits a word.

    In a rough estimate it is half as long, which is quicker to check.
    """
    scaled = estimate.scaled
    if not scaled.arithmetic.is_float:
        return estimate.fineness + 32
    heaviest = scaled.weights[: scaled.rows.demands].max(initial=0) or 1.0
    return (29 if estimate.is_rough else 59) - max(-60, exponent_of(heaviest))


def _prices(balance: Balance, grid: int) -> list[Exact]:
    """The least price that allows each limit its force, rounded up if it is irrational."""
    rows, prices = balance.rows, list[Exact]()
    for row in range(rows.terms, rows.first_wall):
        polar, force = rows.gauge(row).polar, balance.force(row)
        price = mpq(0) if force.is_zero() else length_above(polar, force, grid, mpq(1))
        prices.append(price if polar.exponent is None else -int(-price // 1))
    return prices


def _pulled_in(estimate: Estimate, bits: int) -> tuple[Array, Array]:
    """The forces, each so far inside its ball that it can be rounded, and their strengths."""
    scaled, forces = estimate.scaled, estimate.forces.copy()
    lengths = scaled.lengths(forces[:, : scaled.rows.terms], polar=True)
    room = np.maximum(
        scaled.weights - scaled.skew * scaled.arithmetic.two_to(1 - bits), 0 * lengths
    )
    over = np.flatnonzero(lengths > room)
    forces[:, over] *= room[over] / lengths[over]
    return forces, _strengths(estimate, room, lengths)


def _strengths(estimate: Estimate, room: Array, lengths: Array) -> Array:
    """How large a share of a stray force each term should take.

    One with room in its ball takes it for nothing, but a rough estimate's would burst the ball.
    A slack one in a ranking stays without force, unless it is so heavy that its multiplier would
    hardly show one.
    """
    scaled = estimate.scaled
    strengths: Array = room + np.maximum(room - lengths, 0) * (1 if estimate.is_rough else 2**20)
    unfelt = scaled.weights * scaled.arithmetic.two_to(-estimate.goal)
    unfelt[unfelt * 1024 < lengths.max(initial=0)] *= 0
    for terms, _, base, tiers in scaled.frame.groups:
        if tiers:
            least = np.maximum(unfelt[terms], room[terms] * scaled.arithmetic.real(base))
            strengths[terms] = np.minimum(room[terms], np.maximum(lengths[terms], least))
    return strengths


def _balanced(estimate: Estimate, forces: Array, strengths: Array, bits: int) -> Balance | None:
    """The forces in whole multiples of 2^−bits, with conservation."""
    scaled, rows = estimate.scaled, estimate.scaled.rows
    forces = forces * scaled.arithmetic.two_to(bits)
    pushes = dot(forces[:, rows.first_wall :], scaled.normals) / dot(scaled.normals, scaled.normals)
    walls = zip(whole(pushes).tolist(), rows.walls, scaled.frame.wall_sizes, strict=True)
    prices = [_wall_price(max(push, 0), wall, size, estimate.goal) for push, wall, size in walls]
    demands = list(whole(forces[:, : rows.demands]))
    others = whole(forces[:, rows.demands : rows.first_wall]).tolist()
    balance = Balance(rows, demands, others, prices)
    totals = scaled.arithmetic.zeros(rows.ground)
    np.add.at(totals, rows.heads[: rows.demands], strengths[: rows.demands])
    left = balance.conserve(_routes(estimate, balance, strengths, totals, bits))
    if left is None:
        return None
    if left:
        _spread(estimate, balance, left, strengths, totals)
    return balance


def _wall_price(push: int, wall: Wall, size: mpq, goal: int) -> mpq:
    """About push / size. If it hardly shows, one with a whole force, so that others stay whole."""
    price, step = push / size, mpq(lcm(*(c.denominator for c in wall.plane.normal)))
    return nearest_multiple(price, step) if step * two_to(goal + 2) <= price else price


def _routes(
    estimate: Estimate, balance: Balance, strengths: Array, totals: Array, bits: int
) -> Iterator[Route]:
    """The rows that bear force, the strongest first. A slack one is left at exactly 0."""
    rows, frame = balance.rows, estimate.scaled.frame
    for i, strength in enumerate(totals.tolist()):
        if strength > 0:
            yield Route(-exponent_of(strength), DEMANDS, i, rows.ground)
    for row, strength in enumerate(strengths[rows.demands :].tolist(), rows.demands):
        if strength > 0:
            yield Route(1 - exponent_of(strength), row, *rows.ends(row))
    for row in range(rows.terms, rows.first_wall):
        if force := max(map(abs, balance.force(row))):
            yield Route(bits - magnitude(force), row, *rows.ends(row))
    for wall, price, size in zip(rows.walls, balance.prices, frame.wall_sizes, strict=True):
        if price and wall.side is None:  # A stray force on a wide region loses much of the bound.
            corners = rows.regions[wall.facility].vertices
            width = max(abs(c) for corner in corners for c in corner - corners[0])
            loss = max(0, magnitude(width) - frame.length_unit) if width else 0
            yield Route(bits - magnitude(price * size) + loss, REGION, wall.facility, rows.ground)


def _spread(
    estimate: Estimate,
    balance: Balance,
    left: dict[int, tuple[Exact, Exact]],
    strengths: Array,
    totals: Array,
) -> None:
    """Take each facility's net force off its demands, in proportion to their strengths."""
    rows, arithmetic = balance.rows, estimate.scaled.arithmetic
    owners, spans = rows.heads[: rows.demands], rows.problem.spans
    shares = strengths[: rows.demands] / np.where(totals > 0, totals, 1)[owners]
    strongest = {i: spans[i].start + shares[spans[i].start : spans[i].stop].argmax() for i in left}
    for axis in (0, 1):
        nets = [left[i][axis] if i in left else 0 for i in range(rows.ground)]
        stray = total(max(net, -net) for net in nets)
        if type(stray) is not int or stray >= WORD:
            balance.demands[axis] = balance.demands[axis].astype(object)
        column = balance.demands[axis]
        running = whole(np.cumsum(arithmetic.array(object_array(nets))[owners] * shares))
        parts = np.diff(running, prepend=0)
        column -= parts.astype(column.dtype)
        taken = sums(parts, spans)
        for i, row in strongest.items():
            column[row] = compact(column.item(row) + taken[i] - nets[i])


def _loads(estimate: Estimate, balance: Balance, grid: int) -> Array:
    """For each term, at least γ°(q) / w as the checker finds it."""
    scaled, rows, arithmetic = estimate.scaled, balance.rows, estimate.scaled.arithmetic
    links = [object_array(column[: rows.terms - rows.demands]) for column in balance.others]
    parts = zip(balance.demands, links, strict=True)
    forces = np.array([np.concatenate([*map(arithmetic.array, part)]) for part in parts])
    margin = scaled.skew * arithmetic.two_to(-arithmetic.sure_bits - 1)
    if rows.has_powers:
        margin += arithmetic.real(mpq(4, grid))
    weights = np.where(scaled.weights > 0, scaled.weights, 1)
    loads: Array = scaled.lengths(forces, polar=True) * (1 + margin) / weights
    return loads


def _shrinking(rows: Rows, loads: Array, bits: int) -> tuple[int, list[Exact] | None]:
    """A divisor, about 2^bits, that brings every force into its ball, and the multipliers then."""
    divisor = max(1 << bits, int(loads.max(initial=0)) + 2)
    if not rows.problem.rankings:
        return -(-divisor // 256) * 256, None
    used = []
    for terms, objective in rows.problem.rankings:
        loaded = np.flatnonzero(loads[terms.start : terms.stop] > 0) + terms.start
        amounts = (whole(loads[loaded]) + 1).tolist()
        ranks = rank_weights(objective, max(1, len(amounts)))
        partial = zip(accumulate(sorted(amounts, reverse=True)), accumulate(ranks), strict=False)
        divisor = max([divisor, *(int(-(-amount * ranks[0] // room)) for amount, room in partial)])
        used.append((terms, loaded.tolist(), amounts, ranks[0]))
    divisor = -(-divisor // 256) * 256
    multipliers: list[Exact] = [1] * rows.terms
    for terms, loaded_terms, amounts, top in used:
        multipliers[terms.start : terms.stop] = [0] * len(terms)
        unit = mpq(top) / divisor
        for row, amount in zip(loaded_terms, amounts, strict=True):
            multipliers[row] = amount * unit
    return divisor, multipliers
