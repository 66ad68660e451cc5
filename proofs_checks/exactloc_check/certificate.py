"""What a certificate claims, and the two ways in which a file can fail."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

Number = int | Fraction
Point = tuple[Number, Number]
Polygon = Sequence[Point]


class Unreadable(Exception):
    """The file is no certificate at all, so there is no verdict."""


class Invalid(Exception):
    """The certificate does not prove its claim.

    `condition` is form, problem, or the name of a condition of the rule, such as ball. `place` is
    the failing term, as a path in the file. `reason` gives the exact residual.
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


class Ranks(NamedTuple):
    """Rank weights: runs of (count, weight), and then `rest` for ever."""

    runs: Sequence[tuple[int, Number]]
    rest: Number

    def weights(self, count: int) -> list[Number]:
        """The first so many."""
        weights: list[Number] = []
        for length, weight in (*self.runs, (count, self.rest)):
            weights += [weight] * min(length, count - len(weights))
        return weights


NO_DEMANDS = Demands((), (), (), ())


class Site(NamedTuple):
    """What format 2 adds to a facility. The weights of `within` are its limits."""

    objective: Ranks | None = None
    region: Polygon | None = None
    within: Demands = NO_DEMANDS
    forbidden: Sequence[Polygon] = ()


ANYWHERE = Site()


class Problem(NamedTuple):
    """`balls` holds the vertices of each named ball, and of the default one under None.

    The fields from `exponents` on are format 2's: the P of each curved norm, the objective over
    all terms, the `Site` of each facility that has one, limits as links, and the obstacles of all.
    """

    balls: Mapping[str | None, Polygon]
    facilities: Sequence[Demands]
    links: Sequence[Link]
    names: Sequence[str | None]
    exponents: Mapping[str | None, Fraction] = MappingProxyType({})
    objective: Ranks | None = None
    sites: Mapping[int, Site] = MappingProxyType({})
    limits: Sequence[Link] = ()
    forbidden: Sequence[Polygon] = ()

    @property
    def is_ranked(self) -> bool:
        """Whether there is an objective other than the sum."""
        return self.objective is not None or any(site.objective for site in self.sites.values())

    def site(self, i: int) -> Site:
        """The site of a facility."""
        return self.sites.get(i, ANYWHERE)

    def obstacles(self, i: int) -> list[Polygon]:
        """The polygons that are forbidden to a facility: those of all, and then its own."""
        return [*self.forbidden, *self.site(i).forbidden]


class Certificate(NamedTuple):
    """Few distinct flow vectors occur, so the flow of a term is an index into `vectors`."""

    problem: Problem
    objective: Number
    locations: Sequence[Point]
    vectors: Sequence[Point]
    demand_flows: Sequence[Sequence[int]]
    link_flows: Sequence[int]
