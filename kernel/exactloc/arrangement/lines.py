"""Finding an object under a block norm, in O(R log M).

A block norm is a sum of R/2 absolute values, so each family of parallel construction lines adds
to the divergence on its own: the weight on one side of a point, less the weight on the other.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.arrangement.objects import GeometricObject, assemble
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.generators import primitive
from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import Vector

Site: TypeAlias = tuple[Exact, Exact, Exact]
"""A demand of positive weight: x, y and w."""


class Scale(NamedTuple):
    """Distinct positions in order. `before[k]` is the weight of the first k of them."""

    positions: list[Exact]
    before: list[Exact]

    @staticmethod
    def of(weighted: Iterable[tuple[Exact, Exact]]) -> "Scale":
        """The scale of (position, weight) pairs."""
        weights: defaultdict[Exact, Exact] = defaultdict(int)
        for position, weight in weighted:
            weights[position] += weight
        positions = sorted(weights)
        return Scale(positions, [0, *accumulate(map(weights.__getitem__, positions))])


def count_below(ordered: list[Exact], value: mpq, nudge: mpq) -> int:
    """How many entries are less than value + ε·nudge, for every small enough ε > 0."""
    return (bisect_right if nudge > 0 else bisect_left)(ordered, value)


def heights(axis: Vector, sites: list[Site]) -> list[Exact]:
    """⟨axis, d⟩ for each site, where `axis` is whole."""
    a, b = map(int, axis)
    return [a * x + b * y for x, y, _ in sites]


class LineFamilies:
    """The construction lines of a block norm, sorted within each direction."""

    def __init__(self, sites: list[Site], gauge: Gauge) -> None:
        polar = gauge.polar_vertices
        weights = [weight for _, _, weight in sites]
        self._families = []
        for r in range(len(polar) // 2):
            normal = primitive(gauge.vertices[r]).perpendicular()
            scale = Scale.of(zip(heights(normal, sites), weights, strict=True))
            self._families.append((normal, -normal, (polar[r] - polar[r - 1]) / 2, scale))

    def locate(self, point: Vector, towards: Vector) -> GeometricObject:
        """The object whose relative interior holds point + ε·towards."""
        walls, divergences = [], []
        for normal, opposite, half_jump, (positions, before) in self._families:
            height, nudge = normal.dot(point), normal.dot(towards)
            k = count_below(positions, height, nudge)
            lowest = half_jump * (2 * before[k] - before[-1])
            if not nudge and k < len(positions) and positions[k] == height:
                walls += [HalfPlane(normal, height), HalfPlane(opposite, -height)]
                divergences.append([lowest, half_jump * (2 * before[k + 1] - before[-1])])
                continue
            if k:
                walls.append(HalfPlane(opposite, -mpq(positions[k - 1])))
            if k < len(positions):
                walls.append(HalfPlane(normal, mpq(positions[k])))
            divergences.append([lowest])
        return assemble(walls, divergences)
