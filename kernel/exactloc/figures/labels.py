"""Putting text beside points and on lines."""

from collections.abc import Iterable, Sequence
from math import dist

from matplotlib.axes import Axes

from exactloc.figures.frame import Spot
from exactloc.figures.styles import BLACK, TEXT_SIZE, WHITE
from exactloc.writers.label_places import Room

_SMALL = TEXT_SIZE - 1


class Labels:
    """The labels of one panel. `scale` is the printer's points per unit of data on each axis."""

    def __init__(self, ax: Axes, low: Spot, high: Spot, scale: Spot) -> None:
        self._ax, self._low, self.scale = ax, low, scale
        self._room = Room(self._on_page(high))
        self._wanted: list[tuple[Spot, str, str, bool]] = []
        self._on_lines: list[tuple[Sequence[Spot], str, str]] = []

    def distance(self, first: Spot, second: Spot) -> float:
        """How far apart two spots are on the page."""
        return dist(self._on_page(first), self._on_page(second))

    def add(self, spot: Spot, text: str, colour: str = BLACK, *, pointed: bool = False) -> None:
        """Ask for a label. `place` draws it, with a line to the spot if it is far or `pointed`."""
        self._wanted.append((spot, text, colour, pointed))

    def add_on(self, line: Sequence[Spot], text: str, colour: str) -> None:
        """Ask for a label on a line. It is left out if there is no room."""
        self._on_lines.append((line, text, colour))

    def avoid_points(self, spots: Sequence[Spot], radius: float, shift: Spot = (0, 0)) -> None:
        """Keep labels off these markers."""
        moved = [(x + shift[0], y + shift[1]) for x, y in map(self._on_page, spots[:1000])]
        self._room.avoid_points(moved, radius)

    def avoid_lines(self, lines: Iterable[Sequence[Spot]]) -> None:
        """Keep labels off these lines."""
        self._room.avoid_lines([*map(self._on_page, line)] for line in lines)

    def avoid_areas(self, polygons: Iterable[Sequence[Spot]]) -> None:
        """Keep labels off these convex polygons."""
        self._room.avoid_areas([*map(self._on_page, corners)] for corners in polygons)

    def place(self) -> None:
        """Draw each label at the least crowded place near its point, or on its line."""
        spots = [self._on_page(spot) for spot, _, _, _ in self._wanted]
        for (x, y), (spot, text, colour, pointed) in zip(spots, self._wanted, strict=True):
            box, is_far = self._room.beside((x, y), _half(text, TEXT_SIZE), spots, pointed=pointed)
            self._write(text, spot, (box.x - x, box.y - y), colour, TEXT_SIZE, is_far=is_far)
        for line, text, colour in self._on_lines:
            if found := self._room.on([*map(self._on_page, line)], _half(text, _SMALL)):
                x, y = (self._low[k] + found[k] / self.scale[k] for k in (0, 1))
                self._write(text, (x, y), (0, 0), colour, _SMALL, is_far=False)

    def _write(
        self, text: str, spot: Spot, shift: Spot, colour: str, size: float, *, is_far: bool
    ) -> None:
        leader = {"arrowstyle": "-", "color": colour, "lw": 0.5, "shrinkA": 0, "shrinkB": 0}
        label = self._ax.annotate(
            text,
            spot,
            xytext=shift,
            textcoords="offset points",
            ha="center",
            va="center",
            color=colour,
            fontsize=size,
            zorder=7.5 if is_far else 10,  # The line ends under the marker of a location.
            parse_math=False,
            usetex=False,
            # A halo would turn the letters of an SVG into outlines.
            bbox={"boxstyle": "round,pad=0.1", "fc": WHITE, "ec": "none", "alpha": 0.8},
            arrowprops=leader if is_far else None,
        )
        label.set_in_layout(False)

    def _on_page(self, spot: Spot) -> Spot:
        return (spot[0] - self._low[0]) * self.scale[0], (spot[1] - self._low[1]) * self.scale[1]


def _half(text: str, size: float) -> Spot:
    return 0.3 * size * len(text) + 1, 0.72 * size
