"""Putting text beside points, clear of the marks and of other text."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import cos, dist, pi, sin
from typing import NamedTuple

from matplotlib.axes import Axes

from exactloc.figures.frame import Spot
from exactloc.figures.styles import BLACK, TEXT_SIZE, WHITE

_MOST_OBSTACLES = 300
_GAPS = (5.5, 10, 16, 23, 31)
_ANGLES = [pi * k / 8 for k in (4, 2, 6, 12, 0, 8, 14, 10, 3, 5, 1, 7, 11, 13, 9, 15)]


class _Box(NamedTuple):
    """A rectangle by its middle and half its sides, in printer's points."""

    x: float
    y: float
    across: float
    up: float

    def meets(self, other: "_Box") -> bool:
        return (
            abs(self.x - other.x) < self.across + other.across
            and abs(self.y - other.y) < self.up + other.up
        )


def _trail(start: Spot, box: _Box) -> list[_Box]:
    """Dots along the line from a point to its label."""
    x, y = start
    return [_Box(x + (box.x - x) * k / 6, y + (box.y - y) * k / 6, 1.5, 1.5) for k in range(2, 6)]


class Labels:
    """The labels of one panel. `scale` is the printer's points per unit of data."""

    def __init__(self, ax: Axes, low: Spot, high: Spot, scale: float) -> None:
        self._ax, self._low, self._scale = ax, low, scale
        self._size = self._on_page(high)
        self._obstacles: list[_Box] = []
        self._wanted: list[tuple[Spot, str, str, bool]] = []

    def distance(self, first: Spot, second: Spot) -> float:
        """How far apart two spots are on the page."""
        return dist(first, second) * self._scale

    def add(self, spot: Spot, text: str, colour: str = BLACK, *, pointed: bool = False) -> None:
        """Ask for a label. `place` draws it, with a line to the spot if it is far or `pointed`."""
        self._wanted.append((spot, text, colour, pointed))

    def avoid_points(self, spots: Sequence[Spot], radius: float, shift: Spot = (0, 0)) -> None:
        """Keep labels off these markers, unless they are a cloud that cannot be avoided."""
        if len(spots) <= _MOST_OBSTACLES:
            for x, y in map(self._on_page, spots):
                self._obstacles.append(_Box(x + shift[0], y + shift[1], radius, radius))

    def avoid_lines(self, lines: Iterable[Sequence[Spot]]) -> None:
        """Keep labels off these lines."""
        segments = [segment for line in lines for segment in pairwise(line)]
        for (x, y), (u, v) in segments if len(segments) <= _MOST_OBSTACLES else ():
            count = int(self.distance((x, y), (u, v)) / 6) + 1
            shares = [k / count for k in range(count)]
            self.avoid_points([(x + (u - x) * t, y + (v - y) * t) for t in shares], 0.5)

    def place(self) -> None:
        """Draw each label at the least crowded place near its point."""
        placed: list[_Box] = []
        for spot, text, colour, pointed in self._wanted:
            x, y = self._on_page(spot)
            across, up = 0.3 * TEXT_SIZE * len(text) + 1, 0.72 * TEXT_SIZE
            reach = _Box(x, y, 2 * across + _GAPS[-1], 2 * up + _GAPS[-1])
            near = [box for box in self._obstacles if box.meets(reach)]
            choices = []
            for gap in _GAPS[pointed:]:
                for angle in _ANGLES:
                    dx, dy = cos(angle), sin(angle)
                    side = max(abs(dx), abs(dy))
                    box = _Box(
                        x + dx * (gap + across / side), y + dy * (gap + up / side), across, up
                    )
                    cost = gap / 4 + 2 * sum(map(box.meets, near))
                    cost += 40 * sum(map(box.meets, placed))
                    trail = _trail((x, y), box) if gap > _GAPS[0] else []
                    cost += 5 * sum(dot.meets(other) for dot in trail for other in placed)
                    cost += 2 * sum(any(map(dot.meets, near)) for dot in trail)
                    choices.append((cost + 100 * self._sticks_out(box), gap, box))
            _, gap, box = min(choices, key=lambda choice: choice[0])
            placed.append(box)
            self._obstacles += _trail((x, y), box)
            leader = {"arrowstyle": "-", "color": colour, "lw": 0.4, "shrinkA": 0, "shrinkB": 0}
            self._ax.annotate(
                text,
                spot,
                xytext=(box.x - x, box.y - y),
                textcoords="offset points",
                ha="center",
                va="center",
                color=colour,
                fontsize=TEXT_SIZE,
                zorder=10,
                parse_math=False,
                usetex=False,
                # A halo would turn the letters of an SVG into outlines.
                bbox={"boxstyle": "round,pad=0.1", "fc": WHITE, "ec": "none", "alpha": 0.8},
                arrowprops=leader if gap > _GAPS[0] else None,
            )

    def _on_page(self, spot: Spot) -> Spot:
        return (spot[0] - self._low[0]) * self._scale, (spot[1] - self._low[1]) * self._scale

    def _sticks_out(self, box: _Box) -> bool:
        width, height = self._size
        return not (box.across < box.x < width - box.across and box.up < box.y < height - box.up)
