"""Exact geometry on a matplotlib Axes."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from math import atan2, ceil, floor, log10, sqrt

from gmpy2 import mpq
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection, PathCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import FancyArrowPatch, Patch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D

from exactloc.errors import InputError, quoted
from exactloc.figures.frame import Chart, Frame, Point, Spot
from exactloc.figures.labels import Labels
from exactloc.figures.legend import Sample, draw_legend, line_sample, marker_sample, plain
from exactloc.figures.styles import BLACK, GREY, TEXT_SIZE, Ink
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector, items

MAX_VECTOR_MARKS = 2000
"""A layer of more marks is embedded as an image, which keeps SVG and PDF files small."""

_HEAD = Path([(0.6, 0), (-0.5, 0.42), (-0.3, 0), (-0.5, -0.42), (0.6, 0)], closed=True)
_CHART_SHAPE = 0.8


def require_axes(ax: Axes) -> None:
    """Refuse anything else where an Axes is expected."""
    if not isinstance(ax, Axes):
        raise InputError(f"expected a matplotlib Axes, found {quoted(ax)}")


def pair_of(axes: Iterable[Axes]) -> tuple[Axes, Axes]:
    """Refuse anything else where two Axes are expected."""
    pair = items(axes, "a pair of matplotlib Axes")
    if len(pair) != 2:
        raise InputError(f"expected a pair of matplotlib Axes, found {len(pair)}")
    for ax in pair:
        require_axes(ax)
    return pair[0], pair[1]


def room_of(ax: Axes) -> tuple[float, float]:
    """The width and height that an Axes may fill, in printer's points."""
    figure = ax.figure
    box = ax.get_position(original=True)
    scale = 72 / figure.dpi
    return box.width * figure.bbox.width * scale, box.height * figure.bbox.height * scale


class Canvas:
    """One panel. Each layer is one artist, whose label is its entry in the legend."""

    def __init__(
        self, ax: Axes, frame: Frame, names: tuple[str, str] = ("x", "y"), unit: str | None = None
    ) -> None:
        self.ax, self.frame = ax, frame
        self.legend: dict[str, Sample] = {}
        self.remarks: list[str] = []
        (left, bottom), (right, top) = frame(frame.low), frame(frame.high)
        ax.set(xlim=(left, right), ylim=(bottom, top))
        shape = _CHART_SHAPE if isinstance(frame, Chart) else (top - bottom) / (right - left)
        width, height = room_of(ax)
        self.width = min(width, height / shape)
        self.height = self.width * shape
        scale = self.width / (right - left), self.height / (top - bottom)
        self.labels = Labels(ax, (left, bottom), (right, top), scale)
        if isinstance(frame, Chart):
            ax.set_box_aspect(shape)
        else:
            ax.set_aspect("equal")
        ax.ticklabel_format(style="plain", useOffset=False)
        ax.tick_params(labelsize=TEXT_SIZE, length=2.5, width=0.6)
        # Ticks are as far apart on both axes, and wide enough for the longest number along x.
        digits = len(f"{max(-left, right):.0f}") + 3 * (right - left < 1)
        apart = max(14 + 5 * digits, 22, max(self.width, self.height) / 12)
        for k, (axis, length) in enumerate(((ax.xaxis, right - left), (ax.yaxis, top - bottom))):
            least = apart / scale[k]
            step = min(s for f in (1, 2, 5, 10) if (s := f * 10 ** floor(log10(least))) >= least)
            axis.set_major_locator(MaxNLocator(ceil(length / step), steps=[1, 2, 5, 10]))
            axis.labelpad = 2
            plain(axis.set_label_text(frame.axis_label(k, names[k], unit), fontsize=TEXT_SIZE + 1))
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
        self._record(
            marks, len(spots), ink, label, marker_sample(ink._replace(size=max(ink.size, 3)))
        )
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
        self._record(layer, len(lines), ink, label, line_sample(ink))
        if ink.width >= 1:
            self.labels.avoid_lines(lines)
        return layer

    def polygons(self, outlines: Sequence[Sequence[Spot]], ink: Ink, label: str) -> None:
        """Polygons that `Frame.clip` has cut to size."""
        if not (outlines := [outline for outline in outlines if len(outline) > 2]):
            return
        fill = "none" if ink.fill == "none" else to_rgba(ink.fill, ink.opacity)
        layer = PolyCollection(outlines, facecolors=fill, edgecolors=ink.colour)
        layer.set(linewidth=ink.width, linestyle=ink.dashes, joinstyle="round", hatch=ink.hatch)
        self.ax.add_collection(layer, autolim=False)
        sample = Patch(facecolor=fill, edgecolor=ink.colour, hatch=ink.hatch)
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

    def heads(self, lines: Sequence[Sequence[Spot]], ink: Ink, label: str) -> PathCollection | None:
        """An arrowhead in the middle of each segment. The entry `label` of the legend gets one."""
        if not lines:
            return None
        xs, ys = ([(a[k] + b[k]) / 2 for a, b in lines] for k in (0, 1))
        angles = [atan2(b[1] - a[1], b[0] - a[0]) for a, b in lines]
        marks = self.ax.scatter(xs, ys, s=ink.size**2, facecolors=ink.colour, linewidths=0)
        marks.set_paths([_HEAD.transformed(Affine2D().rotate(angle)) for angle in angles])
        marks.set(zorder=ink.layer + 0.1, label="_heads")
        self.labels.avoid_points(list(zip(xs, ys, strict=True)), ink.size / 2)
        if label in self.legend:
            self.legend[label] = line_sample(ink, ">")
        return marks

    def is_long(self, line: Sequence[Spot]) -> bool:
        """Whether a segment has room for an arrowhead."""
        return len(line) == 2 and self.labels.distance(line[0], line[1]) > 16

    def finish(self, title: str, *, legend: bool, beside: "Canvas | None" = None) -> Axes:
        """Place the labels, the title and the legend, which may also serve the panel `beside`."""
        self.labels.place()
        plain(self.ax.set_title(title, fontsize=TEXT_SIZE + 1, color=BLACK, pad=5))
        entries = self.legend | {
            k: v for k, v in (beside.legend if beside else {}).items() if k not in self.legend
        }
        entries |= dict.fromkeys(self.remarks, marker_sample(Ink("none")))
        if legend and entries:
            width = self.width + (beside.width + 40 if beside else 0)
            draw_legend(self.ax, entries, self.width, width)
        return self.ax

    def _record(self, layer: Collection, count: int, ink: Ink, label: str, sample: Sample) -> None:
        layer.set(zorder=ink.layer, label=label, rasterized=count > MAX_VECTOR_MARKS)
        if not label.startswith("_"):  # matplotlib's own sign for what has no entry
            self.legend.setdefault(label, sample)
