"""The legend under a panel, and the samples in it."""

from collections.abc import Mapping
from typing import TypeAlias

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.text import Text

from exactloc.figures.styles import BLACK, GREY, MIST, TEXT_SIZE, Ink
from exactloc.geometry.gauge import Gauge
from exactloc.writers.scene import unit_ball

Sample: TypeAlias = Artist | tuple[Artist, ...]


def plain(text: Text) -> None:
    """Keep dollar signs and backslashes as they are, whatever the user's settings."""
    text.set_parse_math(False)
    text.set_usetex(False)


def marker_sample(ink: Ink) -> Line2D:
    """A marker at its true size."""
    sample = Line2D([], [], linestyle="none", marker=ink.marker, markersize=ink.size)
    sample.set(markerfacecolor=ink.fill, markeredgecolor=ink.colour, markeredgewidth=ink.width)
    return sample


def line_sample(ink: Ink, marker: str = "none") -> Line2D:
    """A line, with a marker in its middle."""
    sample = Line2D([], [], color=ink.colour, linewidth=ink.width, linestyle=ink.dashes)
    sample.set(marker=marker, markersize=4.5, markeredgewidth=0, solid_capstyle="butt")
    return sample


def pin_sample() -> Sample:
    """A marker on a thin line from its point."""
    pin = Line2D([], [], linestyle="none", marker=Path([(-1, 0), (0.3, 0)]), markersize=12)
    pin.set(markerfacecolor="none", markeredgecolor=GREY, markeredgewidth=0.5)
    parts = [pin]
    for x, radius, fill in ((-1, 0.12, GREY), (0.65, 0.35, MIST)):
        size = 12 * (abs(x) + radius)  # matplotlib scales a marker by its farthest point.
        part = Line2D([], [], linestyle="none", marker=Path.circle((x, 0), radius), markersize=size)
        part.set(markerfacecolor=fill, markeredgecolor=GREY, markeredgewidth=0.5)
        parts.append(part)
    return tuple(parts)


def ball_sample(gauge: Gauge) -> Sample:
    """The shape of a unit ball, with a dot at its origin."""
    outline = unit_ball(gauge)
    size = max(abs(c) for b in outline for c in b)
    corners = [(float(x / size), float(y / size)) for x, y in outline]
    shape = Line2D([], [], linestyle="none", marker=Path([*corners, corners[0]], closed=True))
    shape.set(markerfacecolor=MIST, markeredgecolor=GREY, markeredgewidth=0.7)
    shape.set_markersize(10 if gauge.is_symmetric else 15)
    return shape, marker_sample(Ink(BLACK, BLACK, width=0, size=1.8))


def draw_legend(ax: Axes, entries: Mapping[str, Sample], own_width: float, width: float) -> None:
    """Centre the entries under a stretch of `width` points that begins with the Axes."""
    labels = list(entries)
    rows = next((n for n in range(1, len(labels)) if _width(labels, n) <= width + 30), len(labels))
    box = ax.legend(
        list(entries.values()),
        [""] * len(labels),  # Set below, once no name can be taken for a formula.
        loc="upper center",
        bbox_to_anchor=((width - 20) / own_width / 2, 0),
        borderaxespad=3.8,
        ncols=-(-len(labels) // rows),
        fontsize=TEXT_SIZE,
        frameon=False,
        handlelength=1.7,
        handletextpad=0.6,
        columnspacing=1.2,
        borderpad=0.2,
    )
    for text, label in zip(box.get_texts(), labels, strict=True):
        plain(text)
        text.set_text(label)


def _width(labels: list[str], rows: int) -> float:
    """An estimate for the legend, whose first columns matplotlib makes the longer ones."""
    columns = -(-len(labels) // rows)
    each, longer = divmod(len(labels), columns)
    starts = [k * each + min(k, longer) for k in range(columns + 1)]
    longest = [max(map(len, labels[starts[k] : starts[k + 1]])) for k in range(columns)]
    return sum(4.2 * letters + 28 for letters in longest) - 10
