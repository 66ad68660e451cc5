"""Asking the guide for better and better estimates, until one can be proved."""

from collections.abc import Callable, Sequence
from math import ceil, floor

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.model.proof import Forces, LimitForce, Relaxation, Side
from exactloc.solvers.curved.guide.path import Estimate, Path
from exactloc.solvers.curved.guide.scaling import Frame
from exactloc.solvers.curved.lower_bound import has_rounded_powers, lower_bound, refutation
from exactloc.solvers.curved.placing import Placing
from exactloc.solvers.curved.rounding import decimal_step
from exactloc.solvers.curved.rows import Rows, magnitude, two_to
from exactloc.solvers.curved.upper_bound import upper_bound


def relax(
    problem: Problem, sides: Sequence[Side], digits: int, report: Callable[[str], None]
) -> Relaxation:
    """Feasible locations with upper − lower ≤ 10^−digits · upper, or a proof that there are none.

    Only where the constraints leave no interior may it find neither, and give a lower bound alone.
    """
    return _search(Rows(problem, sides), digits, report)


def _search(rows: Rows, digits: int, report: Callable[[str], None]) -> Relaxation:
    best = _trivial(rows)
    if not rows.costly.any() and rows.count == rows.terms:
        return best._replace(locations=(Vector(0, 0),) * rows.ground)
    asked = digits * 3322 // 1000 + 3
    path, is_feasible = Path(Frame(rows), max(asked, 30)), rows.count == rows.terms
    while True:
        report(f"smoothing at 2^{-path.level}")
        estimate = path.step()
        if estimate is None:
            continue
        with estimate.scaled.arithmetic.active():
            grid, bits = _grid(estimate, path.goal), _bits(estimate)
            if estimate.strained:
                if (proof := refutation(estimate, grid, bits)) is not None:
                    return proof
                found = best
            else:
                found = _bounded(estimate, digits, grid, bits)
        if found.locations and found.upper - found.lower <= found.upper / 10**digits:
            return found
        is_feasible = is_feasible or bool(found.locations)
        if not found.locations:
            best = max(best, found, key=lambda bound: bound.lower)
            if not is_feasible and estimate.raised > 2 * asked + _patience(rows):
                return best
        if estimate.strained or (estimate.value and not found.locations):
            path.raise_penalty()
        if estimate.value and not estimate.strained:
            path.tighten()


def _trivial(rows: Rows) -> Relaxation:
    """No cost is negative."""
    zeros = [0] * rows.terms
    flow = Forces(zeros, zeros, 1, zeros if rows.problem.rankings else None)
    limits = (LimitForce(0, 0, 0),) * len(rows.problem.reaches)
    return Relaxation((), mpq(0), mpq(0), flow, limits, (0,) * rows.side_count)


def _patience(rows: Rows) -> int:
    """The bits to which the constraints are searched for a point in common: more if they are long."""
    numbers = [c for reach in rows.reaches for c in (*reach.centre, reach.length)]
    numbers += [c for wall in rows.walls for c in (*wall.plane.normal, wall.plane.bound)]
    return 60 + 4 * max(c.numerator.bit_length() + c.denominator.bit_length() for c in numbers)


def _grid(estimate: Estimate, goal: int) -> int:
    """A power of ten so fine that the checker's rounding of roots hardly shows."""
    scaled = estimate.scaled
    step = min(mpq(1), two_to(scaled.frame.length_unit - estimate.fineness))
    if has_rounded_powers(scaled.rows):
        longest = max([1, *(reach.length for reach in scaled.rows.reaches)])
        step = min(step / longest / 16, two_to(-goal - 6))
    return int(1 / decimal_step(step))


def _bits(estimate: Estimate) -> int:
    """The forces become whole multiples of 2^−bits."""
    arithmetic = estimate.scaled.arithmetic
    return 59 if arithmetic.is_float else estimate.fineness + 24


def _bounded(estimate: Estimate, digits: int, grid: int, bits: int) -> Relaxation:
    """The first placement that meets the gap, or else the last that is feasible, or else none."""
    scaled, rows = estimate.scaled, estimate.scaled.rows
    found = _trivial(rows)._replace(root_denominator=grid)
    if estimate.value and (bound := lower_bound(estimate, grid, bits)) and bound.lower > 0:
        step = decimal_step(bound.lower / 10 ** (digits + 2))
        free, found = found, bound._replace(lower=floor(bound.lower / step) * step)
    else:
        free, step = found, mpq(1)
    for locations in Placing(estimate, grid).candidates():
        if all(rows.offset(int(row), locations).is_zero() for row in np.flatnonzero(rows.costly)):
            return free._replace(locations=tuple(locations))
        upper = ceil(upper_bound(scaled, locations, grid) / step) * step if found.lower else step
        found = found._replace(locations=tuple(locations), upper=upper)
        if upper - found.lower <= upper / 10**digits:
            break
    return found
