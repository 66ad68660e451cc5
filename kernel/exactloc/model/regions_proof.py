"""An unchecked proof that some regions are exactly the facilities' optimal locations.

docs/reference/path-and-region-proofs.md states the rule.
"""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.vector import Vector


class Use(NamedTuple):
    """A bound along a vector over the face of a term, limit or region, or a multiple of a step."""

    kind: str
    number: int
    numbers: tuple[mpq, ...]


class Lemma(NamedTuple):
    """A step: in every optimum the facility lies in the half-plane, which is the uses' sum."""

    facility: int
    plane: HalfPlane
    uses: Sequence[Use]


class Block(NamedTuple):
    """Some facilities, and placements of them that take each to each corner of its region."""

    facilities: Sequence[int]
    witnesses: Sequence[Sequence[Vector]]


class RegionsProof(NamedTuple):
    """`sides` has the uses for each edge of each region, and then for each side of its box."""

    regions: Sequence[Sequence[Vector]]
    steps: Sequence[Lemma]
    sides: Sequence[Sequence[Sequence[Use]]]
    blocks: Sequence[Block]
