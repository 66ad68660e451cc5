"""What a certificate of a path claims, and the proof that it offers."""

from collections.abc import Sequence
from typing import NamedTuple

from ..certificate import Number, Point, Problem


class Piece(NamedTuple):
    """From t = `start` to the next piece, the minimum is demand_cost + t * link_cost.

    It is attained after the `moves`, each a facility and its new location. All begin at (0, 0).
    """

    start: Number
    demand_cost: Number
    link_cost: Number
    moves: Sequence[tuple[int, Point]]


class Change(NamedTuple):
    """From now on, at the factors (s, t), a row has the numbers s * fixed + t * growing.

    They are (x, y) for a term's force, and (x, y, nu) for a limit's force and price.
    """

    row: int
    fixed: Sequence[Number]
    growing: Sequence[Number]


class Changes(NamedTuple):
    """How one proof differs from the one before. Before the first, all numbers are 0."""

    terms: Sequence[Change]
    limits: Sequence[Change]


class PathClaim(NamedTuple):
    """The last piece reaches to `end`, or for ever. Each start has a proof, and so has the end."""

    problem: Problem
    pieces: Sequence[Piece]
    end: Number | None
    proofs: Sequence[Changes]
