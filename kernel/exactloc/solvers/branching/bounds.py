"""A relaxation's lower bound, and how it carries over to other sides."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.proof import Relaxation, Side

Prices = dict[Side, Exact]


class Bound(NamedTuple):
    """The flow of `found` proves `lower` wherever the sides hold that have a price."""

    found: Relaxation
    prices: Prices
    lower: mpq

    @staticmethod
    def of(found: Relaxation, sides: Sequence[Side]) -> "Bound":
        """The bound of a solve within these sides."""
        prices: Prices = {}
        for side, price in zip(sides, found.sides, strict=True):
            if price:
                prices[side] = prices.get(side, 0) + price
        return Bound(found, prices, found.lower)

    @property
    def is_infinite(self) -> bool:
        """Whether it proves that nothing is feasible."""
        return self.found.forces is None

    def reaches(self, value: mpq | None) -> bool:
        """Whether no placement costs less than a value. None stands for infinity."""
        return self.is_infinite or (value is not None and self.lower >= value)

    def within(self, sides: dict[int, list[Side]]) -> "Bound | None":
        """The same flow, if each facility's sides can bear the force that the priced ones bore."""
        prices = {s: price for s, price in self.prices.items() if s in sides.get(s.facility, ())}
        if len(prices) == len(self.prices):
            return self
        if self.is_infinite:
            return None
        forces: dict[int, Vector] = {}
        for side, price in self.prices.items():
            if side not in prices:
                forces[side.facility] = (
                    forces.get(side.facility, ORIGIN) + side.plane.normal * price
                )
        for i, force in forces.items():
            bearing = min(_bearings(force, sides.get(i, [])), key=_paid, default=None)
            if bearing is None:
                return None
            for side, price in bearing.items():
                prices[side] = prices.get(side, 0) + price
        return Bound(self.found, prices, self.lower + _paid(self.prices) - _paid(prices))


def _paid(prices: Prices) -> Exact:
    return sum(price * side.plane.bound for side, price in prices.items())


def _bearings(force: Vector, sides: Sequence[Side]) -> Iterator[Prices]:
    """The ways to write a force as positive multiples of one or two normals."""
    turns = [(side, side.plane.normal.cross(force)) for side in sides]
    for side, turn in turns:
        normal = side.plane.normal
        if not turn and normal.dot(force) > 0:
            yield {side: normal.dot(force) / normal.dot(normal)}
    for (first, a), (second, b) in combinations(turns, 2):
        if a * b < 0 and (area := first.plane.normal.cross(second.plane.normal)) * a > 0:
            yield {first: -b / area, second: a / area}
