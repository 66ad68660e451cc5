"""Terms and limits one at a time, for the rules whose work must follow what changes."""

from collections.abc import Sequence
from typing import NamedTuple, cast

from .bounds.lengths import climb, polar_of
from .certificate import Demands, Invalid, Link, Number, Point, Polygon, Problem
from .form import counter_clockwise


class Row(NamedTuple):
    """It measures z = x_i - point, or z = x_i - x_j. `amount` is a term's w or a limit's L."""

    i: int
    j: int | None
    point: Point
    amount: Number
    norm: str | None

    def offset(self, locations: Sequence[Point] | dict[int, Point]) -> Point:
        """Its z."""
        (x, y), (u, v) = locations[self.i], self.point if self.j is None else locations[self.j]
        return x - u, y - v


class Rows:
    """A well-formed problem's terms and limits, numbered as in the rule of bounds.

    Raises Invalid unless the problem is a sum under polygons, with no forbidden polygon.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        within = [problem.site(i).within for i in range(len(problem.facilities))]
        self.terms = _listed_rows(problem.facilities, problem.links)
        self.limits = _listed_rows(within, problem.limits)
        self.first_link = len(self.terms) - len(problem.links)
        if problem.is_ranked:
            raise Invalid("form", "problem", "this kind of proof needs the objective sum")
        if problem.forbidden or any(site.forbidden for site in problem.sites.values()):
            raise Invalid("form", "problem", "this kind of proof allows no forbidden polygon")
        if any(row.norm in problem.exponents for row in (*self.terms, *self.limits)):
            raise Invalid("form", "problem", "this kind of proof allows no curved norm")
        self.balls = {name: counter_clockwise(ball) for name, ball in problem.balls.items()}
        self.polars = {name: _polar_corners(ball) for name, ball in self.balls.items()}

    def length(self, row: Row, z: Point) -> Number:
        """gauge(z), which is the greatest <p, z> over the polar ball."""
        return climb(self.polars[row.norm], 0, *z)


def _listed_rows(points: Sequence[Demands], links: Sequence[Link]) -> list[Row]:
    rows = [
        Row(i, None, (x, y), amount, norm)
        for i, own in enumerate(points)
        for x, y, amount, norm in zip(*own, strict=True)
    ]
    return rows + [Row(i, j, (0, 0), amount, norm) for i, j, amount, norm in links]


def _polar_corners(ball: Polygon) -> Polygon:
    corners = cast(Polygon, polar_of(ball))
    return [(whole_if_possible(x), whole_if_possible(y)) for x, y in corners]


def whole_if_possible(number: Number) -> Number:
    """The same number, as the quicker type if it is whole."""
    return int(number) if number.denominator == 1 else number


def dot(a: Point, b: Point) -> Number:
    """<a, b>."""
    return a[0] * b[0] + a[1] * b[1]


class Tally:
    """The function X -> constant + the sum of <forces[i], x_i>. No force is kept that is 0."""

    def __init__(self) -> None:
        self.forces: dict[int, Point] = {}
        self.constant: Number = 0

    def add_force(self, i: int, x: Number, y: Number) -> None:
        """Add <(x, y), x_i>."""
        u, v = self.forces.pop(i, (0, 0))
        if (force := (u + x, v + y)) != (0, 0):
            self.forces[i] = force

    def add_work(self, row: Row, x: Number, y: Number) -> None:
        """Add <(x, y), z>."""
        self.add_force(row.i, x, y)
        if row.j is None:
            self.constant -= dot((x, y), row.point)
        else:
            self.add_force(row.j, -x, -y)
