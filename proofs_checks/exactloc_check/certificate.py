"""What a certificate claims, and the two ways in which a file can fail."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

Number = int | Fraction
Point = tuple[Number, Number]


class Unreadable(Exception):
    """The file is no certificate at all, so there is no verdict."""


class Invalid(Exception):
    """The certificate does not prove its claim.

    `condition` is form, ball, cone, conservation, objective or problem. `place` is the failing
    term, as a path in the file. `reason` gives the exact residual.
    """

    def __init__(self, condition: str, place: str, reason: str) -> None:
        super().__init__(condition, place, reason)
        self.condition, self.place, self.reason = condition, place, reason

    def __str__(self) -> str:
        return f"{self.condition} condition fails at {self.place}: {self.reason}"


class Demands(NamedTuple):
    """One facility's demands, by column."""

    xs: Sequence[Number]
    ys: Sequence[Number]
    weights: Sequence[Number]
    norms: Sequence[str | None]


class Link(NamedTuple):
    """The term weight * gauge(x_i - x_j)."""

    i: int
    j: int
    weight: Number
    norm: str | None


class Problem(NamedTuple):
    """`balls` holds the vertices of each named ball, and of the default one under None."""

    balls: Mapping[str | None, Sequence[Point]]
    facilities: Sequence[Demands]
    links: Sequence[Link]
    names: Sequence[str | None]


class Certificate(NamedTuple):
    """Few distinct flow vectors occur, so the flow of a term is an index into `vectors`."""

    problem: Problem
    objective: Number
    locations: Sequence[Point]
    vectors: Sequence[Point]
    demand_flows: Sequence[Sequence[int]]
    link_flows: Sequence[int]
