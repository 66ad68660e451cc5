"""The tree of a search, and the proof that it leaves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import lcm
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import Vector
from exactloc.model.proof import Branch, Forces, Leaf, Proof, Relaxation, Side


class Bound(NamedTuple):
    """A relaxation, and the sides that have a price in it. It holds wherever those sides do."""

    found: Relaxation
    prices: dict[Side, Exact]

    @staticmethod
    def of(found: Relaxation, sides: Sequence[Side]) -> "Bound":
        """The bound of a solve within these sides."""
        prices: dict[Side, Exact] = {}
        for side, price in zip(sides, found.sides, strict=True):
            if price:
                prices[side] = prices.get(side, 0) + price
        return Bound(found, prices)

    def reaches(self, value: mpq | None) -> bool:
        """Whether no placement costs less than a value. None stands for infinity."""
        return self.found.forces is None or (value is not None and self.found.lower >= value)


@dataclass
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
    leaves = (node.bound.found for node in _preorder(root, None) if not node.children)
    return min((found.lower for found in leaves if found.forces is not None), default=None)


def proof_of(root: Node, lower: mpq | None, best: Relaxation | None) -> Proof:
    """The tree, cut off wherever a node proves `lower` alone.

    Flow 0 is that of the first leaf that holds the best locations.
    """
    nodes = list(_preorder(root, lower))
    leaves = [node for node in nodes if _is_leaf(node, lower)]
    home = [] if best is None else [next(n for n in leaves if holds(n.sides, best.locations))]
    flows: dict[int, tuple[int, Forces]] = {}
    for node in (*home, *leaves):
        if (forces := node.bound.found.forces) is not None:
            flows.setdefault(id(forces), (len(flows), forces))
    tree: list[Branch | Leaf] = []
    for node in nodes:
        if node.branch is None or _is_leaf(node, lower):
            found, prices = node.bound.found, dict(node.bound.prices)
            flow = None if found.forces is None else flows[id(found.forces)][0]
            tree.append(Leaf(flow, found.limits, tuple(prices.pop(s, 0) for s in node.sides)))
        else:
            tree.append(node.branch)
    used = [node.bound.found for node in leaves] + ([] if best is None else [best])
    grid = lcm(*(found.root_denominator for found in used))
    return Proof(tuple(forces for _, forces in flows.values()), tuple(tree), grid)


def _is_leaf(node: Node, lower: mpq | None) -> bool:
    return not node.children or node.bound.reaches(lower)


def _preorder(root: Node, lower: mpq | None) -> Iterator[Node]:
    waiting = [root]
    while waiting:
        node = waiting.pop()
        yield node
        if not _is_leaf(node, lower):
            waiting += reversed(node.children)
