"""Moves that darken with time, or with the link factor, and the scale beside them."""

from collections.abc import Sequence

from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from matplotlib.ticker import MaxNLocator

from exactloc.figures.canvas import Canvas
from exactloc.figures.frame import Spot
from exactloc.figures.legend import plain
from exactloc.figures.styles import LOCATION, PLUM, TEXT_SIZE, WHITE, Ink
from exactloc.geometry.vector import Vector

_MOST_HEADS = 40
# The light end of the scale is left out, as it would vanish among the demands.
_TIME = ListedColormap([colormaps["plasma"](0.7 * (1 - k / 63)) for k in range(64)])


def draw_moves(
    canvas: Canvas, moves: Sequence[tuple[float, Vector, Vector]], span: Spot, label: str
) -> None:
    """Each (time, from, to) in the colour of its time within `span`. Some get an arrowhead."""
    clipped = ((time, canvas.frame.clip_move(a, b)) for time, a, b in moves if a != b)
    seen = [(time, line) for time, line in clipped if len(line) == 2]
    ink = Ink(PLUM, width=1.5 if len(seen) < 100 else 0.8, size=7, layer=6)
    layer = canvas.lines([line for _, line in seen], ink, label)
    if layer is None:
        return
    layer.set(edgecolor=None, array=[time for time, _ in seen], cmap=_TIME, clim=span)
    longest = sorted(seen, key=lambda move: -canvas.labels.distance(*move[1]))[:_MOST_HEADS]
    headed = [(time, line) for time, line in longest if canvas.is_long(line)] or longest[:1]
    if heads := canvas.heads([line for _, line in headed], ink, label):
        colours = _TIME([(time - span[0]) / (span[1] - span[0]) for time, _ in headed])
        heads.set(facecolor=colours, edgecolor=WHITE, linewidth=0.3)


def draw_trajectory(canvas: Canvas, locations: Sequence[Vector], named: bool) -> None:
    """A long trajectory, with its start and its end."""
    moves = [(t + 0.5, locations[t], locations[t + 1]) for t in range(len(locations) - 1)]
    draw_moves(canvas, moves, (0, len(moves)), "trajectory")
    # The end is the smaller mark and lies on top, so that neither can hide the other.
    start = LOCATION._replace(marker="o", size=7.5)
    end = LOCATION._replace(marker="s", size=3.8, fill=LOCATION.colour, layer=8.1)
    for point, ink, label in ((locations[0], start, "start"), (locations[-1], end, "end")):
        canvas.points([point], ink, label)
        if named and point in canvas.frame:
            canvas.labels.add(canvas.frame(point), label, pointed=True)


def draw_scale(canvas: Canvas, label: str, title: str) -> None:
    """A colour bar for the moves of that label, if any are drawn."""
    for layer in canvas.ax.collections:
        if layer.get_label() == label:
            place = canvas.ax.inset_axes((1 + 5 / canvas.width, 0, 6 / canvas.width, 1))
            ticks = MaxNLocator(5, integer=True, steps=[1, 2, 5])
            bar = canvas.ax.figure.colorbar(layer, cax=place, ticks=ticks)
            bar.ax.tick_params(labelsize=TEXT_SIZE, length=2.5, width=0.6)
            plain(bar.ax.set_title(title, fontsize=TEXT_SIZE, pad=5, loc="left"))
            bar.ax.spines[:].set_linewidth(0.6)
