"""The page of a TikZ picture, and its axes.

Points are moved and scaled to the page in exact arithmetic, because TeX's own numbers end at
16,384 and keep five decimals.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from math import ceil, floor

from gmpy2 import mpq

from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.writers.decimals import exact_decimal
from exactloc.writers.label_places import Spot
from exactloc.writers.latex_text import number, rounded, text

POINTS_PER_CM = 28.45
# In centimetres, with a margin on each side besides. With the numbers on the axes, that fits the
# 12.1 cm of the class article.
_WIDTH, _HEIGHT = mpq(17, 2), 9
_MARGIN = mpq(1, 2)


class Page:
    """Takes points to centimetres, with one scale for both axes."""

    def __init__(self, points: Sequence[Vector]) -> None:
        low, high = (Vector(*map(end, zip(*points, strict=True))) for end in (min, max))
        span = high - low
        self.unit = max(span.x / _WIDTH, span.y / _HEIGHT) or mpq(1)
        self.size = Vector(*(max(c / self.unit + 2 * _MARGIN, mpq(4)) for c in span))
        self.corner = (low + high - self.size * self.unit) / 2

    def __call__(self, point: Vector) -> str:
        x, y = (point - self.corner) / self.unit
        return f"({float(x):.3f},{float(y):.3f})"

    def spot(self, point: Vector) -> Spot:
        """The place in printer's points."""
        x, y = (point - self.corner) / self.unit
        return float(x) * POINTS_PER_CM, float(y) * POINTS_PER_CM

    def clip(self, corners: Sequence[Vector]) -> Sequence[Vector]:
        """A convex shape, cut just outside the page so that TeX's numbers can hold it."""
        room = Vector(self.unit, self.unit)
        (a, b), (c, d) = self.corner - room, self.corner + self.size * self.unit + room
        if all(a <= x <= c and b <= y <= d for x, y in corners):
            return corners
        part = Region(corners).intersection(Region([(a, b), (c, b), (c, d), (a, d)]))
        return () if part is None else part.vertices


def axes(page: Page, unit: str | None) -> Iterator[str]:
    """A frame with ticks. Far from the origin, an axis counts from a base that it names."""
    width, height = map(float, page.size)
    yield rf"\draw[black!60] (0,0) rectangle ({width:.3f},{height:.3f});"
    step = _round_step(page.unit * mpq(3, 2))  # under 4 cm, so every axis has a tick
    for axis, letter in enumerate("xy"):
        low = page.corner[axis]
        first, last = ceil(low / step), floor((low + page.size[axis] * page.unit) / step)
        ticks = [step * k for k in range(first, last + 1)]
        base = ticks[0] if max(abs(first), abs(last)) > 10**6 else mpq(0)
        for tick in ticks:
            at = f"{float((tick - low) / page.unit):.3f}"
            plain = exact_decimal(tick - base)
            label = plain if len(plain) <= 9 else rounded(tick - base)
            way = (
                f"(0,{at}) -- ++(-3pt,0) node[left"
                if axis
                else f"({at},0) -- ++(0,-3pt) node[below"
            )
            yield rf"\draw[black!60] {way}, black] {{${label}$}};"
        title = f"{letter} {'-' if base > 0 else '+'} {number(abs(base), 40)}" if base else letter
        place = (
            f"above right] at (0,{height:.3f})" if axis else f"below left] at ({width:.3f},-0.5)"
        )
        yield rf"\node[{place} {{${title}${f' ({text(unit)})' if unit else ''}}};"


def _round_step(least: mpq) -> mpq:
    """The smallest of 1, 2 or 5 times a power of ten that is at least so large."""
    start = least.numerator.num_digits() - least.denominator.num_digits() - 2
    steps = (figure * mpq(10) ** power for power in count(start) for figure in (1, 2, 5))
    return next(step for step in steps if step >= least)
