"""Branch and bound among the forbidden polygons, over either convex solver.

Outside a convex polygon means beyond one of its edges. So where a relaxed optimum stands in an
obstacle, its node gets one child per edge. The node with the least bound goes first.
"""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.errors import UndecidedError
from exactloc.geometry.rationals import decimal_text
from exactloc.limits import MAX_TREE_DEPTH
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded, Proof, Relaxation, Side
from exactloc.solvers.branching.obstacles import Obstacles
from exactloc.solvers.branching.tree import Bound, Node, holds, least_bound, proof_of

Relax: TypeAlias = Callable[[Sequence[Side]], Relaxation]
"""A convex solver, set up for one problem. It ignores the obstacles."""


def solve_general(
    problem: Problem, digits: int, budget: int, report: Callable[[str], None]
) -> Bounded | Proof:
    """Bounds with their proof, or a proof alone if the problem is infeasible.

    At most `budget` convex problems are solved. Raises `UndecidedError` if there is neither.
    """
    tolerance = mpq(1, 10**digits) if problem.is_curved else mpq(0)
    search = Search(problem, _convex_solver(problem, digits, report), tolerance, budget, report)
    search.run()
    return search.result()


def _convex_solver(problem: Problem, digits: int, report: Callable[[str], None]) -> Relax:
    # Each is imported when chosen, to keep the command's start quick.
    if problem.is_curved:
        from exactloc.solvers.curved import relax

        return lambda sides: relax(problem, sides, digits, report)
    from exactloc.solvers.polyhedral import Program

    return Program(problem, report).relax


class Search:
    """It ends once no leaf's bound is below the best cost by more than the share `tolerance`."""

    def __init__(
        self,
        problem: Problem,
        relax: Relax,
        tolerance: mpq,
        budget: int,
        report: Callable[[str], None],
    ) -> None:
        self._relax, self._tolerance, self._budget, self._report = relax, tolerance, budget, report
        self._obstacles = Obstacles(problem)
        self._solves = 0
        self._best: Relaxation | None = None
        self._known: dict[Side, list[Bound]] = {}
        self._open: list[tuple[mpq, int, Node]] = []
        self._arrivals = count()
        self._next_dive = 0
        self._is_too_deep = False
        bound = self._solve(())
        self._root = Node((), bound, bound.found.locations)

    def run(self) -> None:
        """Work on the open nodes until none is left, or the budget is spent."""
        node: Node | None = self._root
        while node is not None and self._solves < self._budget:
            if not node.bound.reaches(self._cutoff()):
                if node.locations is None:
                    self._report_on(node)
                    self._evaluate(node)
                    self._put(node)
                elif node.locations:
                    self._branch(node)
            node = self._take()

    def result(self) -> Bounded | Proof:
        """What the tree proves."""
        lower, best = least_bound(self._root), self._best
        if lower is None:
            return proof_of(self._root, None, None)
        if best is None:
            raise UndecidedError(self._why_undecided())
        return Bounded(best.locations, lower, best.upper, proof_of(self._root, lower, best))

    def _cutoff(self) -> mpq | None:
        return None if self._best is None else self._best.upper * (1 - self._tolerance)

    def _put(self, node: Node) -> None:
        heappush(self._open, (node.bound.found.lower, -next(self._arrivals), node))

    def _take(self) -> Node | None:
        """The node with the least bound. Until there is a placement, the newest."""
        if self._best is None and self._open:
            k = min(range(len(self._open)), key=lambda k: self._open[k][1])
            node = self._open.pop(k)[2]
            self._open.sort()
            return node
        return heappop(self._open)[2] if self._open else None

    def _solve(self, sides: Sequence[Side]) -> Bound:
        """Spend one solve, and keep what it shows."""
        self._solves += 1
        found = self._relax(sides)
        is_better = found.locations and (self._best is None or found.upper < self._best.upper)
        if is_better and not self._obstacles.entered(found.locations):
            self._best = found
        bound = Bound.of(found, sides)
        for side in bound.prices:
            self._known.setdefault(side, []).append(bound)
        return bound

    def _evaluate(self, node: Node) -> None:
        """Bound a node: by an earlier solve if one closes it or solves it too, or by a new one."""
        sides, cutoff = set(node.sides), self._cutoff()
        for bound in self._known.get(node.sides[-1], ()):
            if bound.prices.keys() <= sides:
                locations = bound.found.locations
                if bound.reaches(cutoff) or (locations and holds(node.sides, locations)):
                    break
        else:
            bound = self._solve(node.sides)
        node.locations = bound.found.locations
        if bound.reaches(node.bound.found.lower):
            node.bound = bound

    def _branch(self, node: Node) -> None:
        assert node.locations
        entered = self._obstacles.entered(node.locations)
        if not entered:
            return
        if self._solves >= self._next_dive:
            self._dive(node)
        if len(node.sides) == MAX_TREE_DEPTH:
            self._is_too_deep = True
            return
        node.branch = branch = entered[0]
        children = {s: Node((*node.sides, s), node.bound) for s in self._obstacles.sides(branch)}
        node.children = list(children.values())
        for side in reversed(self._obstacles.exits(branch, node.locations[branch.facility])):
            self._put(children[side])

    def _dive(self, node: Node) -> None:
        """Look for a good placement: send every facility out of its obstacle at once, and again."""
        sides, locations, before = node.sides, node.locations or (), self._solves
        while self._solves < self._budget and (entered := self._obstacles.entered(locations)):
            sides += tuple(self._obstacles.best_exit(b, locations[b.facility]) for b in entered)
            bound = self._solve(sides)
            locations = () if bound.reaches(self._cutoff()) else bound.found.locations
        self._next_dive = self._solves + 8 * (self._solves - before)

    def _report_on(self, node: Node) -> None:
        status = f"searching: {self._solves:,} of at most {self._budget:,} convex problems"
        if self._best is not None:
            lower = min([node.bound.found.lower, *(entry[0] for entry in self._open[:1])])
            status += f", between {decimal_text(lower, 6)} and {decimal_text(self._best.upper, 6)}"
        self._report(status)

    def _why_undecided(self) -> str:
        neither = "no feasible placement was found, and no proof that there is none"
        is_spent = self._solves >= self._budget and self._root.locations
        if is_spent:
            return (
                f"{neither}, within the budget of {self._budget:,} convex problems; "
                "raise the budget, or forbid fewer polygons"
            )
        if self._is_too_deep:
            return (
                f"{neither}, within the limit of {MAX_TREE_DEPTH} branches on one way down; "
                "forbid fewer polygons, or solve for fewer facilities at a time"
            )
        return (
            f"{neither}: the curved limits leave no interior, or next to none; "
            "loosen a limit slightly, or fix the facility at the point that you mean"
        )
