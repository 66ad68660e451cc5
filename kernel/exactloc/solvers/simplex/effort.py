"""What each route is likely to cost. Only counts decide, so every run takes the same route.

The unit is the work that `engine.pivots` counts, which takes a microsecond or two. The factors
were fitted to the benchmark's problems. A wrong estimate costs time, and never the result.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from exactloc.geometry.rationals import total
from exactloc.solvers.simplex.scaled import Scaled

if TYPE_CHECKING:
    from exactloc.solvers.simplex.guide.ordering import Ordering

_IMPORT = 80_000  # of NumPy
_FEWEST_CYCLES = 48  # that can make the pivots slow
_MOST_SLACKS = 20_000_000  # The guide keeps about 100 bytes for each.
_WIDEST_FRONT = 1500  # facilities, whose dense matrix takes 72 MB


def is_separable(problem: Scaled) -> bool:
    """Whether every gauge is a norm with the same four rays, so that minimum cuts apply."""
    fans = [fan.sectors for fan in problem.fans.values()]
    return (
        all(len(sectors) == 4 for sectors in fans)
        and all((s.px, s.py) == (-s.next.next.px, -s.next.next.py) for f in fans for s in f)
        and len({tuple((s.left.ux, s.left.uy) for s in sectors) for sectors in fans}) == 1
    )


def suits_cuts(problem: Scaled) -> bool:
    """Whether minimum cuts apply, and the links form enough cycles to make them the quickest."""
    return len(problem.links) >= len(problem.xs) + _FEWEST_CYCLES and is_separable(problem)


def suits_guide(problem: Scaled) -> bool:
    """Whether the links are about a tree, so large that even quick pivots lose to the guide."""
    return len(problem.links) < len(problem.xs) + _FEWEST_CYCLES and (
        _guide(problem) < _quick_pivots(problem)
    )


def is_tangled(problem: Scaled, trees: Sequence[int]) -> bool:
    """Whether many strong links run between the first clusters, so that rows will form cycles."""
    clusters = len(set(trees))
    if clusters < 2 * _FEWEST_CYCLES or len(problem.links) < 3 * clusters:
        return False
    pulls = [weight for i, j, weight, _ in problem.links if weight and trees[i] != trees[j]]
    return len(pulls) >= 3 * clusters and 2 * total(pulls) >= total(map(total, problem.weights))


def patience(problem: Scaled, ordering: "Ordering | None" = None) -> int:
    """After how much work of the pivots another route takes over."""
    if is_separable(problem):
        return 2000 + 100 * len(problem.xs) + 20 * len(problem.links) + 2 * _demands(problem)
    cost = _guide(problem)
    if ordering is None:
        cost += 100 * max(0, len(problem.links) - len(problem.xs))
    else:
        cost += 3000 * len(ordering.fronts) + ordering.products() // 200
    # Under a ball with many vertices, each unit of work crosses more walls, in longer numbers.
    return 2 * cost // min(24, 3 + _corners(problem) // 8 * 4)


def affordable_ordering(problem: Scaled) -> "Ordering | None":
    """The guide's order of elimination, or None if the guide would need too much memory."""
    from exactloc.solvers.simplex.guide.ordering import order

    if _slacks(problem) > _MOST_SLACKS:
        return None
    links = ((i, j) for i, j, weight, _ in problem.links if weight and i != j)
    return order(len(problem.xs), links, _WIDEST_FRONT)


def _demands(problem: Scaled) -> int:
    return sum(map(len, problem.xs))


def _corners(problem: Scaled) -> int:
    return max(len(fan.sectors) for fan in problem.fans.values())


def _slacks(problem: Scaled) -> int:
    return _corners(problem) * (_demands(problem) + len(problem.links))


def _guide(problem: Scaled) -> int:
    graph = 50 * len(problem.xs) + 10 * len(problem.links)
    return _IMPORT + _slacks(problem) + graph + 5000 * (len(problem.fans) - 1)


def _quick_pivots(problem: Scaled) -> int:
    return 130 * len(problem.xs) + 2 * _demands(problem)
