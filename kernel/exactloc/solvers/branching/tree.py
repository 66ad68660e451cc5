"""The tree of a search, and the proof that it leaves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import lcm

from gmpy2 import mpq

from exactloc.geometry.vector import Vector
from exactloc.model.proof import Branch, Forces, Leaf, Proof, Side
from exactloc.solvers.branching.bounds import Bound
from exactloc.solvers.branching.placement import Placement


@dataclass(eq=False)
class Node:
    """The placements within some sides, and the best bound that is known for them.

    `locations` is their relaxed optimum. It is None until that is sought, and empty if not found.
    """

    sides: tuple[Side, ...]
    bound: Bound
    locations: tuple[Vector, ...] | None = None
    branch: Branch | None = None
    children: "list[Node]" = field(default_factory=list)


def holds(sides: Sequence[Side], locations: Sequence[Vector]) -> bool:
    """Whether the locations are within all the sides."""
    return all(plane.excess(locations[i]) <= 0 for i, plane in sides)


def least_bound(root: Node) -> mpq | None:
    """The lower bound that the tree proves, or None if it proves that nothing is feasible."""
    leaves = (node.bound for node in _preorder(root) if not node.children)
    return min((bound.lower for bound in leaves if not bound.is_infinite), default=None)


def proof_of(root: Node, lower: mpq | None, best: Placement | None) -> Proof:
    """As much of the tree as it takes to prove `lower`.

    Flow 0 is that of the first leaf that holds the best locations.
    """
    ways = list(_ways(root, _stand_ins(root, lower)))
    leaves = [(node.bound, sides) for node, sides in ways if node.branch is None]
    home = [] if best is None else [next(b for b, sides in leaves if holds(sides, best.locations))]
    flows: dict[int, tuple[int, Forces]] = {}
    for bound in (*home, *(bound for bound, _ in leaves)):
        if (forces := bound.found.forces) is not None:
            flows.setdefault(id(forces), (len(flows), forces))
    tree: list[Branch | Leaf] = []
    for node, sides in ways:
        found, prices = node.bound.found, dict(node.bound.prices)
        if node.branch is None:
            flow = None if found.forces is None else flows[id(found.forces)][0]
            tree.append(Leaf(flow, found.limits, tuple(prices.pop(side, 0) for side in sides)))
        else:
            tree.append(node.branch)
    grids = {bound.found.root_denominator for bound, _ in leaves}
    grid = lcm(1 if best is None else best.root_denominator, *grids)
    return Proof(tuple(forces for _, forces in flows.values()), tuple(tree), grid)


def _stand_ins(root: Node, lower: mpq | None) -> dict[Node, Node]:
    """What proves each node: its bound alone, a child that needs no side of it, or all children."""
    stand_ins: dict[Node, Node] = {}
    needs: dict[Node, set[Side]] = {}
    for node in reversed(list(_preorder(root))):
        free = next((c for c in node.children if c.sides[-1] not in needs[c]), None)
        if not node.children or node.bound.reaches(lower):
            stand_ins[node], needs[node] = Node(node.sides, node.bound), set(node.bound.prices)
        elif free is not None:
            stand_ins[node], needs[node] = stand_ins[free], needs[free]
        else:
            stand_ins[node] = node
            needs[node] = {s for c in node.children for s in needs[c] - {c.sides[-1]}}
    return stand_ins


def _ways(root: Node, stand_ins: dict[Node, Node]) -> Iterator[tuple[Node, tuple[Side, ...]]]:
    """The stand-ins in preorder, each with the sides that are left on the way to it."""
    waiting: list[tuple[Node, tuple[Side, ...]]] = [(stand_ins[root], ())]
    while waiting:
        node, sides = waiting.pop()
        yield node, sides
        waiting += [(stand_ins[c], (*sides, c.sides[-1])) for c in reversed(node.children)]


def _preorder(root: Node) -> Iterator[Node]:
    waiting = [root]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += reversed(node.children)
