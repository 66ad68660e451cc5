"""Raising t from one breakpoint to the next, and noting what changes."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, decimal_text
from exactloc.geometry.vector import Vector
from exactloc.model.path import Change, Changes, Sweep, Turn
from exactloc.model.problem import Problem
from exactloc.model.proof import Proof
from exactloc.solvers.path.basis import Basis
from exactloc.solvers.path.parts import Fence, Term
from exactloc.solvers.path.perturbation import Tie, perturbations
from exactloc.solvers.path.placement import Placement

_NEAR_ZERO = mpq(1, 2**20)
"""The factor at which a first placement is sought for t = 0. Any positive one would do."""


def sweep_path(
    problem: Problem, start: mpq, end: mpq | None, report: Callable[[str], None]
) -> Sweep | Proof:
    """The path from `start` to `end`, or a proof that the problem is infeasible.

    The basis is always made optimal for a factor just above t. So each move lowers the link cost,
    and a facility without demands has its place at t = 0 too.
    """
    first = _first_placement(problem, start or _NEAR_ZERO, report)
    if isinstance(first, Proof):
        return first
    attempts = perturbations()
    while True:
        with suppress(Tie):
            return _follow(Basis(Placement(problem, first, next(attempts)), start), end, report)


def _follow(basis: Basis, end: mpq | None, report: Callable[[str], None]) -> Sweep:
    log, pivots = _Log(basis), 0
    while True:
        leaving = basis.next_exit()
        if basis.moved and (leaving is None or leaving.due > basis.t):
            log.note_turn()
        if leaving is None or (end is not None and leaving.due >= end):
            return Sweep(log.turns, end, [*log.proofs, log.changes()])
        basis.pivot(leaving)
        pivots += 1
        if not pivots % 32:
            report(f"following the path: t = {decimal_text(basis.t, 4)}, piece {len(log.turns):,}")


def _first_placement(
    problem: Problem, t: mpq, report: Callable[[str], None]
) -> tuple[Vector, ...] | Proof:
    scaled = Problem(
        problem.facilities,
        [link._replace(weight=link.weight * t) for link in problem.links],
        norm=problem.norm,
        norms=problem.norms,
        limits=problem.limits,
    )
    if scaled.is_plain:
        from exactloc.solvers.simplex import solve_simplex

        return solve_simplex(scaled, report).locations
    from exactloc.solvers.branching import solve_general

    found = solve_general(scaled, 1, 1, report)  # Digits and a budget do not matter here.
    return found if isinstance(found, Proof) else found.locations


class _Log:
    """The turns and proofs so far."""

    def __init__(self, basis: Basis) -> None:
        self._basis = basis
        self.turns: list[Turn] = []
        self.proofs: list[Changes] = []
        self._points: dict[int, tuple[Exact, ...]] = {}
        self._forces: dict[int, tuple[Exact, ...]] = {}
        self._prices: dict[int, tuple[Exact, ...]] = {}
        self._fences: defaultdict[int, dict[Fence, None]] = defaultdict(dict)

    def note_turn(self) -> None:
        """Begin a piece at the basis's t."""
        basis, placement = self._basis, self._basis.placement
        points = _news(self._points, ((i, placement.points[i]) for i in basis.moved))
        demand_cost, link_cost = placement.costs
        moves = [(i, Vector(*point)) for i, point in points]
        self.turns.append(Turn(basis.t, demand_cost, link_cost, moves))
        self.proofs.append(self.changes())
        basis.moved.clear()

    def changes(self) -> Changes:
        """The forces that are not as in the last proof."""
        terms, limits = [], set()
        for owner in self._basis.changed:
            if isinstance(owner, Term):
                terms.append((owner.number, owner.force))
            elif owner.limit is not None:
                self._fences[owner.limit][owner] = None
                limits.add(owner.limit)
        self._basis.changed.clear()
        prices = ((k, _force_and_price(self._fences[k])) for k in limits)
        return Changes(_news(self._forces, terms), _news(self._prices, prices))


def _news(known: dict[int, tuple[Exact, ...]], values: Iterable[Change]) -> list[Change]:
    """The values that differ from the known ones, which are zeros at first, in rising order."""
    found = sorted((k, new) for k, new in values if new != known.get(k, (0,) * len(new)))
    known.update(found)
    return found


def _force_and_price(fences: Iterable[Fence]) -> tuple[Exact, ...]:
    rows = [(row.load, (*row.normal, 1)) for fence in fences for row in fence.rows]
    sums = (sum(load[part] * n[k] for load, n in rows) for part in (0, 1) for k in range(3))
    return tuple(map(compact, sums))
