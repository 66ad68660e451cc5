"""Asking the guide for better and better estimates, until one can be proved."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.vector import ORIGIN
from exactloc.model.constraints import Constraint
from exactloc.model.problem import Problem
from exactloc.model.proof import Forces, LimitForce, Relaxation, Side
from exactloc.solvers.curved.arrays import two_to
from exactloc.solvers.curved.guide.estimate import Estimate
from exactloc.solvers.curved.guide.path import Path
from exactloc.solvers.curved.guide.scaling import Frame
from exactloc.solvers.curved.lower_bound import lower_bound, refutation
from exactloc.solvers.curved.placing import Placing
from exactloc.solvers.curved.rational_optimum import rational_optimum
from exactloc.solvers.curved.rounding import decimal_step
from exactloc.solvers.curved.rows import Rows
from exactloc.solvers.curved.upper_bound import upper_bound

_MANY_DIGITS, _FIRST_DIGITS = 30, 12  # A short search first may find the optimum exactly.
_NARROWINGS = 24  # Searches that are spent on making a conflict smaller.

_Test: TypeAlias = Callable[[Relaxation], bool]


class _Outcome(NamedTuple):
    """A result, and the constraints that conflict if it proves that nothing is feasible."""

    found: Relaxation
    conflict: set[Constraint] | None = None


class Program:
    """One problem, to be solved within various sides."""

    def __init__(self, problem: Problem, digits: int, report: Callable[[str], None]) -> None:
        self._rows, self._digits, self._report = Rows(problem), digits, report

    def relax(self, sides: Sequence[Side], suffices: _Test | None = None) -> Relaxation:
        """Feasible locations with upper − lower ≤ 10^−digits · upper, or a proof that none exist.

        It stops early, with a wider gap, at a result that `suffices`. Only where the constraints
        leave no interior may it find neither, and give a lower bound alone.
        """
        rows, digits, report = self._rows.within(sides), self._digits, self._report
        first = _FIRST_DIGITS if digits > _MANY_DIGITS else digits
        found, conflict = _search(rows, first, report, suffices)
        if conflict is None and first < digits and not _serves(found, digits, suffices):
            found, conflict = _search(rows, digits, report)
        if conflict is None or sides:
            return found
        return _narrowed(rows.problem, found, conflict, report)


def _search(
    rows: Rows, digits: int, report: Callable[[str], None], suffices: _Test | None = None
) -> _Outcome:
    best = _costless(rows)
    if rows.count == rows.terms and not rows.costly.any():
        return _Outcome(best._replace(locations=(ORIGIN,) * rows.ground))
    goal = max(30, digits * 3322 // 1000 + 3)
    path = Path(Frame(rows), goal, glimpses=suffices is not None)
    while True:
        report(f"closing in: about {max(0, path.level * 3 // 10):,} digits")
        if (estimate := path.step()) is None:
            continue
        found, conflict = _examined(estimate, digits)
        if conflict is not None or _serves(found, digits, suffices):
            return _Outcome(found, conflict)
        best = max(best, found, key=lambda result: (bool(result.locations), result.lower))
        if _is_hopeless(estimate, goal, best):
            return _Outcome(best)
        path.reject(estimate, is_feasible=bool(found.locations))


def _examined(estimate: Estimate, digits: int) -> _Outcome:
    """What can be proved from an estimate."""
    try:
        with estimate.scaled.arithmetic.active():
            grid = _grid(estimate)
            if estimate.is_strained and (refuted := refutation(estimate, grid)):
                return _Outcome(*refuted)
            if not estimate.is_strained or estimate.raised >= estimate.goal:
                return _Outcome(_bounded(estimate, digits, grid))
    except (FloatingPointError, OverflowError):  # Floats ran out of range. The path goes on.
        if not estimate.scaled.arithmetic.is_float:
            raise
    return _Outcome(_costless(estimate.scaled.rows))


def _narrowed(
    problem: Problem, proof: Relaxation, conflict: set[Constraint], report: Callable[[str], None]
) -> Relaxation:
    """A proof from fewer constraints: leave out half of them, then a quarter, and so on."""
    needed, size = set[Constraint](), len(conflict)
    untried: list[Constraint] = []
    for _ in range(_NARROWINGS):
        if not untried:
            size = (min(size, len(conflict)) + 1) // 2
            untried = sorted(conflict - needed, key=str)
        if len(conflict) <= 2 or not untried:
            break
        dropped, untried = untried[:size], untried[size:]
        found, smaller = _search(Rows(problem, conflict.difference(dropped)), 1, report)
        if smaller is not None:
            proof, conflict, untried = found, smaller, []
        elif size == 1:
            needed.update(dropped)
    return proof


def _meets(found: Relaxation, digits: int) -> bool:
    return bool(found.locations) and (found.upper - found.lower) * 10**digits <= found.upper


def _serves(found: Relaxation, digits: int, suffices: _Test | None) -> bool:
    return _meets(found, digits) or (suffices is not None and suffices(found))


def _costless(rows: Rows) -> Relaxation:
    """The proof that no cost is negative."""
    zeros = [0] * rows.terms
    flow = Forces(zeros, zeros, 1, zeros if rows.problem.rankings else None)
    limits = (LimitForce(0, 0, 0),) * len(rows.problem.reaches)
    return Relaxation((), mpq(0), mpq(0), flow, limits, (0,) * rows.side_count)


def _is_hopeless(estimate: Estimate, goal: int, best: Relaxation) -> bool:
    """Whether the search is far past what the data can need if the constraints have an interior.

    Without one, no M is enough, and flat balls need a high one to come close.
    """
    depth = max(estimate.raised, estimate.level // 4 if estimate.is_costless else 0)
    depth -= (12 if best.locations else 2) * goal + 60
    rows = estimate.scaled.rows
    if depth <= 0 or rows.count == rows.terms:
        return False
    numbers = [*rows.xs.tolist(), *rows.ys.tolist(), *rows.weights.tolist()]
    numbers += [reach.length for reach in rows.reaches]
    numbers += [c for wall in rows.walls for c in (*wall.plane.normal, wall.plane.bound)]
    return all(depth > 4 * (c.numerator * c.denominator).bit_length() for c in numbers)


def _grid(estimate: Estimate) -> int:
    """A power of ten so fine that the checker's rounding of roots hardly shows."""
    step = min(mpq(1), two_to(estimate.scaled.frame.length_unit - estimate.fineness))
    if estimate.scaled.rows.has_powers:
        step = min(step, two_to(-max(estimate.goal, estimate.fineness) - 6))
    return int(1 / decimal_step(step))


def _bounded(estimate: Estimate, digits: int, grid: int) -> Relaxation:
    """The first placement that meets the gap, or else the cheapest feasible one, or else none."""
    scaled, rows = estimate.scaled, estimate.scaled.rows
    found = free = _costless(rows)._replace(root_denominator=grid)
    if not estimate.is_costless and (bound := lower_bound(estimate, grid)) and bound.lower > 0:
        step = decimal_step(bound.lower / 10 ** (digits + 2))
        found = bound._replace(lower=bound.lower // step * step)
    for locations in Placing(estimate, grid).candidates():
        if all(rows.offset(int(k), locations).is_zero() for k in np.flatnonzero(rows.costly)):
            return free._replace(locations=locations)
        upper = upper_bound(scaled, locations, grid)
        step = decimal_step(upper / 10 ** (digits + 2))
        upper = -(-upper // step) * step
        if not found.locations or upper < found.upper:
            found = found._replace(locations=locations, upper=upper)
        if _meets(found, digits):
            return rational_optimum(estimate, locations, grid) or found
    return found
