"""The optimum as a function of the link factor t, and a solver's unchecked proof of it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import Vector


class Piece(NamedTuple):
    """For t from `start` to `end`, `locations` are optimal and cost demand_cost + t·link_cost.

    `end` is None if the piece goes on for ever.
    """

    start: mpq
    end: mpq | None
    demand_cost: mpq
    link_cost: mpq
    locations: tuple[Vector, ...]


class Event(NamedTuple):
    """At the link factor t, the linked facilities i < j come to coincide, or cease to."""

    t: mpq
    kind: Literal["merge", "part"]
    i: int
    j: int


class Turn(NamedTuple):
    """The start of a piece, with only the facilities that move there. All begin at the origin."""

    start: mpq
    demand_cost: mpq
    link_cost: mpq
    moves: Sequence[tuple[int, Vector]]


Change: TypeAlias = tuple[int, tuple[Exact, ...]]
"""A row and its new numbers a + t·b: first a, then b. They are a force, and a limit's price."""


class Changes(NamedTuple):
    """How the forces of one proof differ from those of the one before."""

    terms: Sequence[Change]
    limits: Sequence[Change]


class Sweep(NamedTuple):
    """A path with a proof at each turn and at the end.

    docs/reference/path-and-region-proofs.md states the rule.
    """

    turns: Sequence[Turn]
    end: mpq | None
    proofs: Sequence[Changes]
