"""What a certificate says about all optimal locations, and the proof that it offers."""

from collections.abc import Sequence
from typing import NamedTuple

from ..certificate import Number, Point, Polygon


class Use(NamedTuple):
    """An inequality that holds in every optimum.

    For the kinds "term", "limit" and "region", `numbers` is a vector n, and the inequality bounds
    <n, z> over that row's face. For the kind "step", it is one factor for an earlier step.
    """

    kind: str
    number: int
    numbers: Sequence[Number]


class HalfPlane(NamedTuple):
    """<normal, x> <= bound, for the location x of a facility."""

    facility: int
    normal: Point
    bound: Number


class Step(NamedTuple):
    """A half-plane that holds in every optimum, and the inequalities that add up to it."""

    plane: HalfPlane
    uses: Sequence[Use]


class Block(NamedTuple):
    """Some facilities. Each witness has a location for each of them."""

    facilities: Sequence[int]
    witnesses: Sequence[Sequence[Point]]


class RegionsClaim(NamedTuple):
    """Each facility's optimal locations are exactly its region, here called its outline.

    `sides` has, for each facility and each of its `outline_planes`, the uses that add up to it.
    """

    outlines: Sequence[Polygon]
    steps: Sequence[Step]
    sides: Sequence[Sequence[Sequence[Use]]]
    blocks: Sequence[Block]
