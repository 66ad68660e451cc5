"""The part of the plane that a panel shows, and the way from exact points to floats.

Shifting, scaling and clipping are exact. Only what is left, a few digits long, becomes a float.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.figures.plain_text import number, power_text, scientific
from exactloc.geometry.rationals import Exact, Number, rational
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector, items

Point: TypeAlias = tuple[Exact, Exact]
Spot: TypeAlias = tuple[float, float]
"""A point in the data coordinates of an Axes."""

Window: TypeAlias = Iterable[Number]
"""A rectangle as a user gives it: least x, least y, greatest x, greatest y."""

_MARGIN, _FLATTEST, _TALLEST = mpq(1, 12), mpq(2, 5), mpq(1)
_PLAIN_POWERS = range(-2, 7)
_FAR = 10**5


class Frame:
    """A rectangle. The point p is drawn at (p − base) / 10^power, which for most data is p."""

    def __init__(self, low: Vector, high: Vector) -> None:
        self.low, self.high = low, high
        self.size = high - low
        self.span = max(self.size)
        magnitude = _magnitude(self.span)
        self.power = 0 if magnitude in _PLAIN_POWERS else magnitude - 1
        self._unit = mpq(10) ** self.power
        self.base = Vector(*(_base(c, magnitude) if abs(c) > _FAR * self.span else 0 for c in low))

    @staticmethod
    def around(
        points: Iterable[Point],
        *,
        margin: mpq = _MARGIN,
        shape: mpq | None = None,
        flattest: mpq = _FLATTEST,
    ) -> "Frame":
        """A frame with room round the points. `shape` fixes its height over its width."""
        low, high = bounds(points)
        room = max(high - low) * margin or mpq(1)
        width, height = high - low + Vector(room, room) * 2
        shape = shape or min(max(height / width, flattest), _TALLEST)
        half = Vector(max(width, height / shape), max(height, width * shape)) / 2
        middle = (low + high) / 2
        return Frame(middle - half, middle + half)

    @staticmethod
    def of(window: Window) -> "Frame":
        """The frame that a user asks for."""
        shape = "four numbers: least x, least y, greatest x, greatest y"
        try:
            sides = [rational(side) for side in items(window, shape)]
            if len(sides) != 4 or sides[0] >= sides[2] or sides[1] >= sides[3]:
                raise InputError(f"expected {shape}, found {quoted(window)}")
            frame = Frame(Vector(*sides[:2]), Vector(*sides[2:]))
            if frame.span > 20 * min(frame.size):
                raise InputError("one side is over 20 times the other, too thin for equal axes")
        except InputError as error:
            raise error.at("window") from None
        return frame

    def __contains__(self, point: Point) -> bool:
        return self.low[0] <= point[0] <= self.high[0] and self.low[1] <= point[1] <= self.high[1]

    def __call__(self, point: Point) -> Spot:
        (x, y), unit = self.base, self._unit
        return float((point[0] - x) / unit), float((point[1] - y) / unit)

    @cached_property
    def region(self) -> Region:
        """The rectangle itself."""
        low, high = self.low, self.high
        return Region([low, (high.x, low.y), high, (low.x, high.y)])

    @cached_property
    def _surroundings(self) -> "Frame":
        room = Vector(self.span, self.span) / 10
        return Frame(self.low - room, self.high + room)

    def clip(self, corners: Sequence[Vector], rays: Sequence[Vector] = ()) -> list[Spot]:
        """The corners of what can be seen of a convex set.

        The cut lies outside the frame, so that an outline never closes an unbounded object.
        """
        outer = self._surroundings
        if rays or not all(corner in outer for corner in corners):
            part = Region(corners, rays).intersection(outer.region)
            corners = () if part is None else part.vertices
        return [self(corner) for corner in corners]

    def clip_move(self, start: Vector, end: Vector) -> list[Spot]:
        """What can be seen of a segment, in the order from its start to its end."""
        line = self.clip((start, end))
        return sorted(line, reverse=end < start)

    def axis_label(self, axis: int, name: str, unit: str | None = None) -> str:
        """What the numbers along an axis are.

        >>> Frame.around([(10**17, 0), (10**17 + mpq(20, 10**18), 0)]).axis_label(0, "x")
        '(x − 10¹⁷) / 10⁻¹⁸'
        """
        base, text, note = self.base[axis], name, ""
        if base:
            size = number(abs(base))
            if size.startswith("≈"):
                size, note = "c", f",  c ≈ {scientific(abs(base), 6)[0]}"
            text = f"{name} {'−' if base > 0 else '+'} {size}"
        if self.power:
            text = f"{f'({text})' if base else text} / {power_text(self.power)}"
        return text + (f" ({unit})" if unit else "") + note


class Chart(Frame):
    """The frame of a graph. Each axis has a shift and a scale of its own."""

    def __init__(self, low: Vector, high: Vector) -> None:
        super().__init__(low, high)
        self._axes = [Frame(Vector(a, a), Vector(b, b)) for a, b in zip(low, high, strict=True)]

    def __call__(self, point: Point) -> Spot:
        return self._axes[0]((point[0], point[0]))[0], self._axes[1]((point[1], point[1]))[1]

    def axis_label(self, axis: int, name: str, unit: str | None = None) -> str:
        """What the numbers along an axis are."""
        return self._axes[axis].axis_label(axis, name, unit)


def bounds(points: Iterable[Point]) -> tuple[Vector, Vector]:
    """The least and the greatest corner of the bounding box."""
    xs, ys = zip(*points, strict=True)
    return Vector(min(xs), min(ys)), Vector(max(xs), max(ys))


def nearby(points: Iterable[Point], core: Iterable[Point]) -> list[Point]:
    """Those points that a frame round `core` can take in without shrinking it to a dot."""
    reach = Frame.around(core, margin=mpq(1), shape=mpq(1))
    return [point for point in points if point in reach]


def extent(points: Iterable[Point]) -> mpq:
    """The longer side of the bounding box."""
    low, high = bounds(points)
    return max(high - low)


def _base(edge: mpq, magnitude: int) -> mpq:
    """A number near a frame's edge that is short to write: a round one, or a simple fraction."""
    grain = mpq(10) ** (magnitude + 2)
    rounded = grain * ((2 * edge / grain + 1) // 2)
    simple = Fraction(int(edge.numerator), int(edge.denominator)).limit_denominator(1000)
    fraction = mpq(simple.numerator, simple.denominator)
    is_shorter = number(rounded).startswith("≈") and not number(fraction).startswith("≈")
    return fraction if is_shorter and abs(fraction - edge) < grain else rounded


def _magnitude(size: mpq) -> int:
    """⌊log₁₀ size⌋."""
    power = size.numerator.num_digits() - size.denominator.num_digits() + 2
    while size < mpq(10) ** power:
        power -= 1
    return power
