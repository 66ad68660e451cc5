"""The part of the plane that floats look at: all of it at first, then what is near a guess."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.rationals import Exact
from exactloc.solvers.simplex.fan import Fan
from exactloc.solvers.simplex.guide.cholesky import Floats
from exactloc.solvers.simplex.scaled import Scaled


class View(NamedTuple):
    """Facility i is at (xs[i], ys[i]) + span·place, and z is span·(tail − head − point)."""

    xs: Sequence[Exact]
    ys: Sequence[Exact]
    span: Exact
    points: Floats  # of all demands, then the links

    @staticmethod
    def whole(problem: Scaled) -> "View":
        """The view from the first demand that takes in all others."""
        columns = [list(chain.from_iterable(axis)) for axis in (problem.xs, problem.ys)]
        x, y = (column[0] for column in columns)
        points, span = floats(columns, [x, y])
        points = np.concatenate([points, np.zeros((2, len(problem.links)))], axis=1)
        return View([x] * len(problem.xs), [y] * len(problem.xs), span, points)

    @staticmethod
    def around(problem: Scaled, xs: Sequence[Exact], ys: Sequence[Exact], span: Exact) -> "View":
        """A view in which the cost changes as it really does, while no facility moves far."""
        fans = problem.fans
        points = [
            _drawn_in(fans[norm], x - dx, y - dy, span)
            for x, y, *columns in zip(xs, ys, problem.xs, problem.ys, problem.norms, strict=True)
            for dx, dy, norm in zip(*columns, strict=True)
        ]
        points += [
            _drawn_in(fans[norm], xs[i] - xs[j], ys[i] - ys[j], span)
            for i, j, _, norm in problem.links
        ]
        return View(xs, ys, span, -np.array(points).T)

    def exact(self, places: Floats) -> tuple[list[Exact], list[Exact]]:
        """The coordinates of these places in the problem."""
        unit = mpq(self.span, 2**52)
        ticks = (np.nan_to_num(places).clip(-99, 99) * 2**52).astype(np.int64).tolist()
        xs, ys = (
            [origin + tick * unit for origin, tick in zip(origins, row, strict=True)]
            for origins, row in zip((self.xs, self.ys), ticks, strict=True)
        )
        return xs, ys


def _drawn_in(fan: Fan, x: Exact, y: Exact, span: Exact) -> tuple[float, float]:
    """z over the span, with its part along each ray of its sector cut down to at most 1."""
    sector = fan.sector_of(x, y)
    seen_x = seen_y = 0.0
    for ray in (sector.right, sector.left):
        wall, length = ray.other, max(abs(ray.ux), abs(ray.uy))
        part = mpq((wall.nx * x + wall.ny * y) * length, wall.nx * ray.ux + wall.ny * ray.uy)
        share = float(part / span) if part < span else 1.0
        seen_x, seen_y = seen_x + share * (ray.ux / length), seen_y + share * (ray.uy / length)
    return seen_x, seen_y


def floats(columns: Sequence[Sequence[Exact]], origins: Sequence[Exact]) -> tuple[Floats, Exact]:
    """The columns less their origins, over the largest difference, which is returned too."""
    try:
        values = np.array(columns, float)
        if values.size and 1 <= np.abs(values).max() < 2**53:
            values -= np.array(origins, float)[:, None]
            if (reach := float(np.abs(values).max())) >= 1:
                return values / int(reach), int(reach)
    except OverflowError:
        pass
    shifted = [
        [x - origin for x in column] for column, origin in zip(columns, origins, strict=True)
    ]
    span = max(max(x, -x) for x in chain(*shifted)) or 1
    return np.array([[float(mpq(x, span)) for x in column] for column in shifted]), span
