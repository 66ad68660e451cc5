"""What a guide suggests. Any guess of this form is safe: a wrong one only costs pivots."""

from collections.abc import Sequence
from typing import NamedTuple

from exactloc.geometry.rationals import Exact

WHOLE = 1 << 20
"""The share that stands for all of a term's weight."""


class Guess(NamedTuple):
    """Rough places, and for each term the r of its sector: all demands, then the links.

    `rays` has (term, share) for those on the left wall of their sector, where that share of the
    weight pulls as the next sector does. `apexes` has (term, share, share) for those at z = 0:
    so much pulls as their sector and the next do, and the rest as the gauge's first sector. In
    both lists, those whose p is furthest from leaving its edge or ball come first.
    """

    xs: Sequence[Exact]
    ys: Sequence[Exact]
    sectors: Sequence[int]
    rays: Sequence[tuple[int, ...]]
    apexes: Sequence[tuple[int, ...]]
