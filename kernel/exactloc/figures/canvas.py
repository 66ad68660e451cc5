"""Exact geometry on a matplotlib Axes."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from math import ceil, floor, log10, sqrt

from gmpy2 import mpq
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection, PathCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D

from exactloc.errors import InputError, quoted
from exactloc.figures.frame import Frame, Point, Spot
from exactloc.figures.labels import Labels
from exactloc.figures.styles import BLACK, GREY, MIST, TEXT_SIZE, Ink
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector

MAX_VECTOR_MARKS = 2000
"""A layer of more marks is embedded as an image, which keeps SVG and PDF files small."""


def require_axes(ax: Axes) -> None:
    """Refuse anything else where an Axes is expected."""
    if not isinstance(ax, Axes):
        raise InputError(f"expected a matplotlib Axes, found {quoted(ax)}")


def plain(text: Text) -> None:
    """Keep dollar signs and backslashes as they are, whatever the user's settings."""
    text.set_parse_math(False)
    text.set_usetex(False)


def room_of(ax: Axes) -> tuple[float, float]:
    """The width and height that an Axes may fill, in printer's points."""
    figure = ax.figure
    box = ax.get_position(original=True)
    scale = 72 / figure.dpi
    return box.width * figure.bbox.width * scale, box.height * figure.bbox.height * scale


def _marker(ink: Ink) -> Line2D:
    sample = Line2D([], [], linestyle="none", marker=ink.marker, markersize=max(ink.size, 3))
    sample.set(markerfacecolor=ink.fill, markeredgecolor=ink.colour, markeredgewidth=ink.width)
    return sample


class Canvas:
    """One panel. Each layer is one artist, whose label is its entry in the legend."""

    def __init__(self, ax: Axes, frame: Frame, names: tuple[str, str] = ("x", "y")) -> None:
        self.ax, self.frame = ax, frame
        self.legend: dict[str, Artist] = {}
        (left, bottom), (right, top) = frame(frame.low), frame(frame.high)
        width, height = room_of(ax)
        scale = min(width / (right - left), height / (top - bottom))
        self.width, self.height = (right - left) * scale, (top - bottom) * scale
        self.labels = Labels(ax, (left, bottom), (right, top), scale)
        ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        ax.ticklabel_format(style="plain", useOffset=False)
        ax.tick_params(labelsize=TEXT_SIZE, length=2.5, width=0.6)
        # Both axes get one step, wide enough for the longest number along x.
        digits = len(f"{max(-left, right):.0f}") + 3 * (right - left < 1)
        least = max(14 + 5 * digits, 22, max(self.width, self.height) / 12) / scale
        step = min(s for f in (1, 2, 5, 10) if (s := f * 10 ** floor(log10(least))) >= least)
        for axis, length in ((ax.xaxis, right - left), (ax.yaxis, top - bottom)):
            axis.set_major_locator(MaxNLocator(ceil(length / step), steps=[1, 2, 5, 10]))
        plain(ax.set_xlabel(frame.axis_label(0, names[0]), fontsize=TEXT_SIZE + 1, labelpad=2))
        plain(ax.set_ylabel(frame.axis_label(1, names[1]), fontsize=TEXT_SIZE + 1, labelpad=2))
        ax.spines[:].set_linewidth(0.6)

    def shape_beside(self, other: Axes) -> mpq:
        """The height over width at which another Axes comes out as tall as this one."""
        return mpq(min(max(round(1000 * self.height / room_of(other)[0]), 300), 2000), 1000)

    def points(
        self,
        points: Sequence[Point],
        ink: Ink,
        label: str,
        areas: Sequence[float] | None = None,
        shifts: Mapping[int, Spot] | None = None,
    ) -> None:
        """Markers. `areas` scales each one. `shifts` sets some aside, by printer's points."""
        frame = self.frame
        seen = [k for k, point in enumerate(points) if point in frame]
        if not seen:
            return
        spots = [frame(points[k]) for k in seen]
        marks = self.ax.scatter(
            [x for x, _ in spots],
            [y for _, y in spots],
            s=ink.size**2 if areas is None else [ink.size**2 * areas[k] for k in seen],
            marker=ink.marker,
            facecolors=ink.fill,
            linewidths=ink.width,
            alpha=ink.opacity,
        )
        marks.set_edgecolor(ink.colour)
        self._record(marks, len(spots), ink, label, _marker(ink))
        self.labels.avoid_points(spots, ink.size / 2)
        if shifts and any(k in shifts for k in seen):
            self._set_aside(marks, spots, [shifts.get(k) for k in seen])

    def _set_aside(
        self, marks: PathCollection, spots: Sequence[Spot], shifts: Sequence[Spot | None]
    ) -> None:
        """Only a marker's outline moves, so it stays by its point at any size of the figure."""
        [outline] = marks.get_paths()
        outlines, pinned, pins = [], [], []
        for spot, shift, area in zip(spots, shifts, cycle(marks.get_sizes())):
            size = sqrt(area)
            x, y = shift or (0, 0)
            outlines.append(outline.transformed(Affine2D().translate(x / size, y / size)))
            if shift:
                pinned.append(spot)
                pins.append(Path([(0, 0), shift]))
                self.labels.avoid_points([spot], size / 2, shift)
        marks.set_paths(outlines)
        xs, ys = zip(*pinned, strict=True)
        lines = self.ax.scatter(xs, ys, s=1, facecolors="none", edgecolors=GREY, linewidths=0.5)
        lines.set_paths(pins)
        lines.set(zorder=marks.get_zorder() - 0.1, label="_pins")

    def lines(self, lines: Sequence[Sequence[Spot]], ink: Ink, label: str) -> LineCollection | None:
        """Segments that `Frame.clip` has cut to size."""
        if not (lines := [line for line in lines if len(line) > 1]):
            return None
        layer = LineCollection(lines, colors=ink.colour, linewidths=ink.width, alpha=ink.opacity)
        layer.set(linestyle=ink.dashes, capstyle="round" if ink.dashes == "solid" else "butt")
        self.ax.add_collection(layer, autolim=False)
        sample = Line2D([], [], color=ink.colour, linewidth=ink.width, linestyle=ink.dashes)
        self._record(layer, len(lines), ink, label, sample)
        if ink.width >= 1:
            self.labels.avoid_lines(lines)
        return layer

    def polygons(self, outlines: Sequence[Sequence[Spot]], ink: Ink, label: str) -> None:
        """Polygons that `Frame.clip` has cut to size."""
        if not (outlines := [outline for outline in outlines if len(outline) > 2]):
            return
        fill = "none" if ink.fill == "none" else to_rgba(ink.fill, ink.opacity)
        layer = PolyCollection(outlines, facecolors=fill, edgecolors=ink.colour)
        layer.set(linewidth=ink.width, linestyle=ink.dashes, joinstyle="round")
        self.ax.add_collection(layer, autolim=False)
        sample = Patch(facecolor=fill, edgecolor=ink.colour)
        sample.set(linewidth=ink.width, linestyle=ink.dashes)
        self._record(layer, len(outlines), ink, label, sample)
        if ink.width >= 0.8:
            self.labels.avoid_lines([[*outline, outline[0]] for outline in outlines[:100]])

    def regions(self, regions: Iterable[Region], ink: Ink, label: str, bold: float = 1) -> None:
        """Convex sets of any dimension, bounded or not. Those without area are `bold` times so."""
        by_dimension: tuple[list[Region], ...] = ([], [], [])
        for region in dict.fromkeys(regions):
            by_dimension[region.dimension].append(region)
        dots, lines, areas = by_dimension
        clip = self.frame.clip
        self.polygons([clip(r.vertices, r.rays) for r in areas], ink, label)
        stroke = ink._replace(width=ink.width * bold, layer=ink.layer + 0.2, opacity=1)
        self.lines([clip(r.vertices, r.rays) for r in lines], stroke, label)
        dot = ink._replace(fill=ink.colour, layer=ink.layer + 0.4, opacity=1)
        self.points([r.vertices[0] for r in dots], dot, label)

    def arrows(self, moves: Iterable[tuple[Vector, Vector]], ink: Ink, label: str) -> None:
        """Segments, with a head on each that is long enough to carry one."""
        lines = [self.frame.clip(move) for move in moves]
        self.lines(lines, ink, label)
        for line in lines:
            if len(line) == 2 and self.labels.distance(*line) > 12:
                head = FancyArrowPatch(line[0], line[1], arrowstyle="-|>", shrinkB=2.5)
                head.set(color=ink.colour, linewidth=0, mutation_scale=9, zorder=ink.layer)
                self.ax.add_artist(head)

    def explain(self, ink: Ink, label: str) -> None:
        """An entry in the legend that belongs to no one layer."""
        self.legend[label] = _marker(ink)

    def show_ball(self, gauge: Gauge, label: str) -> None:
        """An entry in the legend that has the shape of a unit ball."""
        size = max(abs(c) for b in gauge.vertices for c in b)
        corners = [(float(x / size), float(y / size)) for x, y in gauge.vertices]
        outline = Path([*corners, corners[0]], closed=True)
        self.legend[label] = sample = Line2D([], [], linestyle="none", marker=outline)
        sample.set(markersize=10, markerfacecolor=MIST, markeredgecolor=GREY, markeredgewidth=0.7)

    def finish(self, title: str, *, legend: bool, beside: "Canvas | None" = None) -> Axes:
        """Place the labels, the title and the legend, which may also serve the panel `beside`."""
        self.labels.place()
        plain(self.ax.set_title(title, fontsize=TEXT_SIZE + 1, color=BLACK, pad=5))
        entries = self.legend | {
            k: v for k, v in (beside.legend if beside else {}).items() if k not in self.legend
        }
        if legend and entries:
            width = self.width + (beside.width + 40 if beside else 0)
            columns = max(1, int((width + 50) / (4.2 * max(map(len, entries)) + 30)))
            rows = -(-len(entries) // columns)
            box = self.ax.legend(
                list(entries.values()),
                [""] * len(entries),  # Set below, once no name can be taken for a formula.
                loc="upper center",
                bbox_to_anchor=(width / self.width / 2, 0),
                borderaxespad=3.8,
                ncols=-(-len(entries) // rows),
                fontsize=TEXT_SIZE,
                frameon=False,
                handlelength=1.7,
                handletextpad=0.6,
                columnspacing=1.4,
            )
            for text, label in zip(box.get_texts(), entries, strict=True):
                plain(text)
                text.set_text(label)
        return self.ax

    def _record(self, layer: Collection, count: int, ink: Ink, label: str, sample: Artist) -> None:
        layer.set(zorder=ink.layer, label=label, rasterized=count > MAX_VECTOR_MARKS)
        if not label.startswith("_"):  # matplotlib's own sign for what has no entry
            self.legend.setdefault(label, sample)
