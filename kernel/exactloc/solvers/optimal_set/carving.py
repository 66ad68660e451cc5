"""Cutting a polytope down by its vertices, until none of them is cut off any more."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import TypeAlias

from exactloc.geometry.vector import Vector
from exactloc.solvers.optimal_set.inequalities import JointInequality

Corner: TypeAlias = tuple[Vector, ...]
"""A point of the polytope: a location for each of its facilities."""


def carve(
    corners: Iterable[Corner],
    sides: Sequence[JointInequality],
    cut_at: Callable[[Corner], JointInequality | None],
) -> tuple[list[Corner], list[JointInequality]]:
    """The vertices that remain, in increasing order, and the cuts that were made.

    `corners` are all vertices of the polytope that `sides` describe. `cut_at` gives an inequality
    that a point breaks, out of finitely many, or None. This is the double description method.
    """
    tight = {corner: _sides_through(corner, sides) for corner in corners}
    kept: set[Corner] = set()
    cuts: list[JointInequality] = []
    while waiting := [corner for corner in tight if corner not in kept]:
        if (cut := cut_at(waiting[0])) is None:
            kept.add(waiting[0])
        else:
            tight = _cut(tight, cut, 1 << len(sides) + len(cuts))
            cuts.append(cut)
    return sorted(tight), cuts


def _sides_through(corner: Corner, sides: Sequence[JointInequality]) -> int:
    bits = [1 << k for k, side in enumerate(sides) if side.excess(corner) == 0]
    return sum(bits)


def _cut(tight: dict[Corner, int], cut: JointInequality, bit: int) -> dict[Corner, int]:
    """`tight` has a bit for each side that a vertex lies on."""
    excess = {corner: cut.excess(corner) for corner in tight}
    inside, outside = ([c for c in tight if excess[c] * sign > 0] for sign in (-1, 1))
    left = {c: on | (0 if excess[c] else bit) for c, on in tight.items() if excess[c] <= 0}
    for a, b in product(inside, outside):
        shared = tight[a] & tight[b]
        if sum(on & shared == shared for on in tight.values()) == 2:  # They span an edge.
            share = excess[a] / (excess[a] - excess[b])
            left[tuple(u + (v - u) * share for u, v in zip(a, b, strict=True))] = shared | bit
    return left
