"""What a certificate of format 2 claims, and the proof that it offers.

Terms count through the demands of each facility in turn, and then the links. Limits count through
each facility's `within`, and then `limits`.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..certificate import Number, Point, Problem


class Forces(NamedTuple):
    """A flow: the force q = (x, y) / denominator of each term, and its mu if costs are ranked."""

    xs: Sequence[Number]
    ys: Sequence[Number]
    denominator: int
    multipliers: Sequence[Number] | None


class Branch(NamedTuple):
    """The facility is beyond an edge of one of its obstacles. One subtree per edge follows."""

    facility: int
    obstacle: int


class Leaf(NamedTuple):
    """Which flow to use, if any; (x, y, nu) for each limit; and sigma for each branch above."""

    flow: int | None
    limits: Sequence[tuple[Number, Number, Number]]
    sides: Sequence[Number]


class Bounds(NamedTuple):
    """The minimum is at least `lower`. The locations are feasible, and cost at most `upper`."""

    locations: Sequence[Point]
    lower: Number
    upper: Number


class Claim(NamedTuple):
    """Without `bounds`, the claim is that no placement is feasible. `tree` is in preorder.

    `radii` has, for each facility, None or a distance that it is within in every optimum.
    """

    problem: Problem
    bounds: Bounds | None
    flows: Sequence[Forces]
    tree: Sequence[Branch | Leaf]
    root_denominator: int
    radii: Sequence[Number | None] | None = None
