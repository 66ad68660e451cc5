"""Branch and bound among the forbidden polygons, over either convex solver.

Outside a convex polygon means beyond one of its edges. So where a relaxed optimum stands in an
obstacle, its node gets one child per edge. The node with the least bound goes first.
"""

from collections.abc import Callable, Sequence
from functools import partial
from heapq import heappop, heappush
from itertools import count
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.errors import UndecidedError
from exactloc.geometry.rationals import decimal_text
from exactloc.geometry.vector import Vector
from exactloc.limits import MAX_TREE_DEPTH
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded, Proof, Relaxation, Side
from exactloc.solvers.branching.bounds import Bound
from exactloc.solvers.branching.obstacles import Obstacles
from exactloc.solvers.branching.placement import Placement, pushed_out
from exactloc.solvers.branching.tree import Node, holds, least_bound, proof_of

Relax: TypeAlias = Callable[[Sequence[Side], Callable[[Relaxation], bool] | None], Relaxation]
"""A convex solver, set up for one problem. It ignores the obstacles.

It may stop short of its digits at a result that passes the test which it is given.
"""

_RECENT = 16  # So many earlier solves are tried on a node before a new one.
_DIVE_PAUSE = 8  # Solves in the tree for each solve of a dive.
_FIRST_DIVE = 32  # A search that ends within so many solves is quickest without dives.
_ROUGH = 8  # A gap so many times less than what a solve adds to a bound is enough to branch on.


def solve_general(
    problem: Problem, digits: int, budget: int, report: Callable[[str], None]
) -> Bounded | Proof:
    """Bounds with their proof, or a proof alone if the problem is infeasible.

    At most `budget` convex problems are solved. Raises `UndecidedError` if there is neither.
    """
    search = Search(problem, _convex_solver(problem, digits, report), digits, budget, report)
    search.run()
    return search.result()


def _convex_solver(problem: Problem, digits: int, report: Callable[[str], None]) -> Relax:
    # Each is imported when chosen, to keep the command's start quick.
    if problem.is_curved:
        from exactloc.solvers import curved

        return curved.Program(problem, digits, report).relax
    from exactloc.solvers import polyhedral

    program = polyhedral.Program(problem, report)
    return lambda sides, _: program.relax(sides)


class Search:
    """It ends once every leaf's bound reaches the best cost, or under curved norms its `digits`."""

    def __init__(
        self,
        problem: Problem,
        relax: Relax,
        digits: int,
        budget: int,
        report: Callable[[str], None],
    ) -> None:
        self._problem, self._relax, self._digits = problem, relax, digits
        self._budget, self._report = budget, report
        self._tolerance = mpq(1, 10**digits) if problem.is_curved else mpq(0)
        self._obstacles = Obstacles(problem)
        self._best: Placement | None = None
        self._solved: list[Bound] = []
        self._pricing: dict[Side, list[Bound]] = {}
        self._open: list[tuple[mpq, int, Node]] = []
        self._arrivals = count()
        self._first_dive = self._next_dive = min(_FIRST_DIVE, budget // _FIRST_DIVE)
        self._is_too_deep = self._is_cut_short = False
        bound = self._solve((), None)
        self._root = Node((), bound, bound.found.locations)

    def run(self) -> None:
        """Work on the open nodes until none is left, or one needs a solve past the budget."""
        node: Node | None = self._root
        while node is not None:
            if node.bound.reaches(self._cutoff()):
                pass
            elif node.locations is not None:
                self._branch(node, node.locations)
            elif self._recall(node):
                self._put(node)
            elif self._is_spent():
                self._is_cut_short = True
                return
            else:
                self._report_on(node)
                self._take_in(node, self._solve(node.sides, node.bound))
                self._put(node)
            node = self._take()

    def result(self) -> Bounded | Proof:
        """What the tree proves."""
        lower, relaxed = least_bound(self._root), self._root.locations
        if lower is None:
            return proof_of(self._root, None, None)
        if relaxed and ((cutoff := self._cutoff()) is None or lower < cutoff):
            self._offer(pushed_out(self._problem, self._obstacles, relaxed, self._digits))
        if (best := self._best) is None:
            raise UndecidedError(self._why_undecided())
        return Bounded(best.locations, lower, best.upper, proof_of(self._root, lower, best))

    def _is_spent(self) -> bool:
        return len(self._solved) >= self._budget

    def _cutoff(self) -> mpq | None:
        return None if self._best is None else self._best.upper * (1 - self._tolerance)

    def _offer(self, placement: Placement | None) -> None:
        if placement is not None and (self._best is None or placement.upper < self._best.upper):
            self._best = placement

    def _put(self, node: Node) -> None:
        heappush(self._open, (node.bound.lower, -next(self._arrivals), node))

    def _take(self) -> Node | None:
        """The node with the least bound. While a placement is overdue, the newest."""
        if self._best is None and self._open and len(self._solved) >= self._first_dive:
            k = min(range(len(self._open)), key=lambda k: self._open[k][1])
            node = self._open.pop(k)[2]
            self._open.sort()
            return node
        return heappop(self._open)[2] if self._open else None

    def _solve(self, sides: Sequence[Side], known: Bound | None) -> Bound:
        """Spend one solve, and keep what it shows. It may be rough if a bound is `known`."""
        found = self._relax(sides, None if known is None else partial(self._suffices, known))
        if found.locations and not self._obstacles.entered(found.locations):
            self._offer(Placement(found.locations, found.upper, found.root_denominator))
        bound = Bound.of(found, sides)
        self._solved.append(bound)
        for side in bound.prices:
            self._pricing.setdefault(side, []).append(bound)
        return bound

    def _suffices(self, known: Bound, found: Relaxation) -> bool:
        """Whether more digits would change nothing: the node is beaten, or must be branched on."""
        if self._best is not None and found.lower >= self._best.upper:
            return True
        if not found.locations or (found.upper - found.lower) * _ROUGH > found.lower - known.lower:
            return False
        cutoff = self._cutoff()
        is_open = cutoff is None or found.upper < cutoff
        return is_open and bool(self._obstacles.entered(found.locations))

    def _recall(self, node: Node) -> bool:
        """Whether an earlier solve solves this node too, or at least raises its bound."""
        sides: dict[int, list[Side]] = {}
        for side in node.sides:
            sides.setdefault(side.facility, []).append(side)
        before = node.bound
        for known in (*self._pricing.get(node.sides[-1], ())[-_RECENT:], *self._solved[-_RECENT:]):
            bound, locations = known.within(sides), known.found.locations
            is_solved = known.is_infinite or (locations and holds(node.sides, locations))
            if is_solved and bound is not None and bound.prices is known.prices:
                self._take_in(node, known)
                return True
            if bound is not None and bound.lower > node.bound.lower:
                node.bound = bound
        return node.bound is not before

    def _take_in(self, node: Node, solved: Bound) -> None:
        node.locations = solved.found.locations
        if solved.reaches(node.bound.lower):
            node.bound = solved

    def _branch(self, node: Node, locations: tuple[Vector, ...]) -> None:
        entered = self._obstacles.entered(locations)
        if not entered:
            return
        if len(self._solved) >= self._next_dive:
            self._dive(node.sides, locations, node.bound)
        if len(node.sides) == MAX_TREE_DEPTH:
            self._is_too_deep = True
            return
        node.branch = branch = entered[0]
        children = {s: Node((*node.sides, s), node.bound) for s in self._obstacles.sides(branch)}
        node.children = list(children.values())
        for side in reversed(self._obstacles.exits(branch, locations[branch.facility])):
            self._put(children[side])

    def _dive(self, sides: tuple[Side, ...], locations: tuple[Vector, ...], bound: Bound) -> None:
        """Look for a good placement: send every facility out of its obstacle at once, and again."""
        before = len(self._solved)
        while not self._is_spent() and (entered := self._obstacles.entered(locations)):
            sides += tuple(self._obstacles.best_exit(b, locations[b.facility]) for b in entered)
            bound = self._solve(sides, bound)
            locations = () if bound.reaches(self._cutoff()) else bound.found.locations
        self._next_dive = len(self._solved) + _DIVE_PAUSE * (len(self._solved) - before)

    def _report_on(self, node: Node) -> None:
        status = f"searching: {len(self._solved):,} of at most {self._budget:,} convex problems"
        if self._best is not None:
            lower = min([node.bound.lower, *(entry[0] for entry in self._open[:1])])
            status += f", between {decimal_text(lower, 6)} and {decimal_text(self._best.upper, 6)}"
        self._report(status)

    def _why_undecided(self) -> str:
        neither = "no feasible placement was found, and no proof that there is none"
        if self._is_cut_short:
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
