"""From the guide's forces to exact ones that pass the rule: round, balance, shrink."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import ceil

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact
from exactloc.model.objective import rank_weights
from exactloc.model.proof import Forces, LimitForce, Relaxation
from exactloc.solvers.curved.balance import DEMANDS, REGION, Balance, Route
from exactloc.solvers.curved.guide.arithmetic import dot, exponent_of, rational_of, whole
from exactloc.solvers.curved.guide.path import Estimate
from exactloc.solvers.curved.placing import length_above
from exactloc.solvers.curved.rows import Array, Rows, magnitude, object_array, two_to


def lower_bound(estimate: Estimate, grid: int, bits: int) -> Relaxation | None:
    """The bound that the estimate's forces give once they are multiples of 2^−bits."""
    scaled, rows = estimate.scaled, estimate.scaled.rows
    forces, strengths = _pulled_in(estimate, bits)
    balance = _balanced(estimate, forces, strengths, bits)
    if balance is None:
        return None
    loads = _loads(estimate, balance, grid, bits)
    divisor, multipliers = _shrinking(estimate, loads, bits)
    factor = two_to(scaled.frame.force_unit) / divisor
    xs, ys = (
        (column if factor.numerator == 1 else column * int(factor.numerator))[: rows.terms].tolist()
        for column in (balance.xs, balance.ys)
    )
    flow = Forces(xs, ys, int(factor.denominator), multipliers)
    return leaf_of(balance, _prices(balance, grid), factor, grid)._replace(forces=flow)


def refutation(estimate: Estimate, grid: int, bits: int) -> Relaxation | None:
    """A proof that nothing is feasible, if the forces of the constraints alone give one."""
    scaled = estimate.scaled
    forces = estimate.forces.copy()
    forces[:, : scaled.rows.terms] *= 0
    balance = _balanced(estimate, forces, scaled.weights * 0, bits)
    if balance is None:
        return None
    leaf = leaf_of(balance, _prices(balance, grid), two_to(-bits), grid)
    return leaf if leaf.lower > 0 else None


def leaf_of(balance: Balance, prices: Sequence[Exact], factor: mpq, grid: int) -> Relaxation:
    """The bound and the constraints' part of its proof, with all forces times the factor."""
    rows, named = balance.rows, {}
    for k, (reach, price) in enumerate(zip(rows.reaches, prices, strict=True)):
        if price:
            named[reach.name] = LimitForce(*(balance.limit_force(k) * factor), price * factor)
    limits = tuple(named.get(reach.name, LimitForce(0, 0, 0)) for reach in rows.problem.reaches)
    sides = balance.prices[len(rows.walls) - rows.side_count :]
    lower = balance.bound(prices) * factor
    return Relaxation((), lower, lower, None, limits, tuple(s * factor for s in sides), grid)


def _prices(balance: Balance, grid: int) -> list[Exact]:
    """The least price that allows each limit its force, rounded up if it is irrational."""
    rows, prices = balance.rows, list[Exact]()
    for k in range(len(rows.reaches)):
        polar, force = rows.gauge(rows.terms + k).polar, balance.limit_force(k)
        price = mpq(0) if force.is_zero() else length_above(polar, force, grid)
        prices.append(price if polar.exponent is None else int(ceil(price)))
    return prices


def _pulled_in(estimate: Estimate, bits: int) -> tuple[Array, Array]:
    """The forces, each so far inside its ball that it can be rounded, and what each term bears."""
    scaled, terms = estimate.scaled, estimate.scaled.rows.terms
    forces = estimate.forces.copy()
    lengths = scaled.lengths(forces[:, :terms], polar=True)
    room = np.maximum(
        scaled.weights - scaled.skew * scaled.arithmetic.two_to(1 - bits), 0 * lengths
    )
    over = np.flatnonzero(lengths > room)
    forces[:, over] *= room[over] / lengths[over]
    for group in scaled.frame.groups:
        if not group.base:
            room[group.terms] = np.minimum(room[group.terms], lengths[group.terms])
    return forces, room


def _balanced(estimate: Estimate, forces: Array, strengths: Array, bits: int) -> Balance | None:
    """The forces in whole multiples of 2^−bits, with conservation."""
    scaled, rows = estimate.scaled, estimate.scaled.rows
    forces = forces * scaled.arithmetic.two_to(bits)
    pushes = dot(forces[:, rows.first_wall :], scaled.normals) / dot(scaled.normals, scaled.normals)
    sizes = scaled.frame.wall_sizes
    prices = [max(push, 0) / size for push, size in zip(whole(pushes), sizes, strict=True)]
    xs, ys = whole(forces[:, : rows.first_wall])
    balance = Balance(rows, xs, ys, prices)
    totals = scaled.arithmetic.zeros(rows.ground)
    np.add.at(totals, rows.heads[: rows.demands], strengths[: rows.demands])
    left = balance.conserve(_routes(estimate, balance, strengths, totals, bits))
    if left is None:
        return None
    if left:
        _spread(estimate, balance, left, strengths, totals)
    return balance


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
        if force := abs(balance.xs[row]) + abs(balance.ys[row]):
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
    for axis, column in enumerate((balance.xs, balance.ys)):
        nets = object_array(left[i][axis] if i in left else 0 for i in range(rows.ground))
        running = whole(np.cumsum(arithmetic.array(nets)[owners] * shares))
        running = np.concatenate([object_array([0]), running])
        column[: rows.demands] -= np.diff(running)
        for i, row in strongest.items():
            taken = running[spans[i].stop] - running[spans[i].start]
            column[row] = compact(column[row] + taken - nets[i])


def _loads(estimate: Estimate, balance: Balance, grid: int, bits: int) -> Array:
    """For each term, at least γ°(q) / w as the checker finds it, in units of 2^−bits."""
    scaled, arithmetic = estimate.scaled, estimate.scaled.arithmetic
    forces = np.array([arithmetic.array(c[: scaled.rows.terms]) for c in (balance.xs, balance.ys)])
    margin = scaled.skew * arithmetic.two_to(-arithmetic.sure_bits - 1)
    if has_rounded_powers(scaled.rows):
        margin += arithmetic.real(mpq(4, grid))
    weights = np.where(scaled.weights > 0, scaled.weights, 1)
    loads: Array = scaled.lengths(forces, polar=True) * (1 + margin) / weights
    return loads


def has_rounded_powers(rows: Rows) -> bool:
    """Whether some norm is an ℓp, whose length the checker rounds up by a share of itself."""
    return any(gauge.exponent not in (None, 2) for gauge in rows.gauges)


def _shrinking(estimate: Estimate, loads: Array, bits: int) -> tuple[int, list[Exact] | None]:
    """A divisor, about 2^bits, that brings every force into its ball, and the multipliers then."""
    rows, divisor = estimate.scaled.rows, 1 << bits
    divisor = max(divisor, int(ceil(rational_of(loads.max(initial=0)))) + 1)
    if not rows.problem.rankings:
        return -(-divisor // 256) * 256, None
    used = []
    for terms, objective in rows.problem.rankings:
        loaded = np.flatnonzero(loads[terms.start : terms.stop] > 0) + terms.start
        amounts = [int(amount) + 1 for amount in whole(loads[loaded])]
        ranks = rank_weights(objective, max(1, len(amounts)))
        sums = zip(accumulate(sorted(amounts, reverse=True)), accumulate(ranks), strict=False)
        divisor = max([divisor, *(int(-(-amount * ranks[0] // room)) for amount, room in sums)])
        used.append((terms, loaded.tolist(), amounts, ranks[0]))
    divisor = -(-divisor // 256) * 256
    multipliers: list[Exact] = [1] * rows.terms
    for terms, loaded_terms, amounts, top in used:
        multipliers[terms.start : terms.stop] = [0] * len(terms)
        unit = mpq(top) / divisor
        for row, amount in zip(loaded_terms, amounts, strict=True):
            multipliers[row] = amount * unit
    return divisor, multipliers
