"""A problem as the engine takes it: columns of numbers with their denominators cleared."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.solvers.scaling import common_denominator, scaled
from exactloc.solvers.simplex.fan import Fan, Sector


class Scaled(NamedTuple):
    """A scale is None if those numbers were left as fractions. Columns go by facility."""

    length_scale: int | None
    weight_scale: int | None
    gradient_scale: int | None
    fans: dict[str | None, Fan]
    sectors: list[Sector]  # by number
    gradients: list[Vector]  # of each sector, not scaled
    xs: list[Sequence[Exact]]
    ys: list[Sequence[Exact]]
    weights: list[Sequence[Exact]]
    norms: list[Sequence[str | None]]
    links: list[tuple[int, int, Exact, str | None]]

    @staticmethod
    def of(problem: Problem) -> "Scaled":
        """The same problem, up to the three scales."""
        columns = [facility.demands for facility in problem.facilities]
        pulls = [compact(link.weight) for link in problem.links]
        length = common_denominator(chain.from_iterable((d.xs, d.ys) for d in columns))
        weight = common_denominator([pulls, *(d.weights for d in columns)])
        gauges = problem.gauges
        gradient = common_denominator(p for gauge in gauges.values() for p in gauge.polar_vertices)
        fans: dict[str | None, Fan] = {}
        gradients: list[Vector] = []
        for name, gauge in gauges.items():
            fans[name] = Fan(gauge, gradient, len(gradients))
            gradients += gauge.polar_vertices
        links = zip(problem.links, scaled(pulls, weight), strict=True)
        return Scaled(
            length,
            weight,
            gradient,
            fans,
            [sector for fan in fans.values() for sector in fan.sectors],
            gradients,
            [scaled(d.xs, length) for d in columns],
            [scaled(d.ys, length) for d in columns],
            [scaled(d.weights, weight) for d in columns],
            [d.norms for d in columns],
            [(i, j, pull, norm) for (i, j, _, norm), pull in links],
        )

    def on_grid(self, coordinate: Exact) -> Exact:
        """A scaled coordinate, rounded to a whole number if all the others are whole."""
        return coordinate if self.length_scale is None else int((2 * coordinate + 1) // 2)

    def unscaled(self, x: Exact, y: Exact) -> Vector:
        """The point in the problem's own coordinates."""
        scale = self.length_scale or 1
        return Vector(mpq(x, scale), mpq(y, scale))

    def sectors_of(self, facility: int, x: Exact, y: Exact) -> list[Sector]:
        """A sector for each demand of a facility that stands at (x, y)."""
        fans, xs, ys = self.fans, self.xs[facility], self.ys[facility]
        if len(fans) == 1:
            return fans[None].sectors_around(x, y, xs, ys)
        demands = zip(xs, ys, self.norms[facility], strict=True)
        return [fans[norm].sector_of(x - dx, y - dy) for dx, dy, norm in demands]
