"""A path as graphs: the optimum against t, and the trade-off between serving and moving."""

from collections.abc import Sequence
from itertools import pairwise

from gmpy2 import mpq
from matplotlib.axes import Axes

from exactloc.figures import styles
from exactloc.figures.canvas import Canvas
from exactloc.figures.frame import Chart, bounds
from exactloc.figures.plain_text import number
from exactloc.figures.styles import Ink
from exactloc.geometry.vector import Vector
from exactloc.model.path import Event, Piece

MOST_LABELLED, MOST_BOLD = 12, 40
_LINE = Ink(styles.NAVY, width=1.3, layer=3)


def draw_optimum(ax: Axes, pieces: Sequence[Piece], events: Sequence[Event]) -> Canvas:
    """The optimum against t, with its breakpoints and the events there."""
    first, final = pieces[0].start, pieces[-1]
    last = final.end or final.start + ((final.start - first) / 5 or first or 1)
    corners = [Vector(p.start, p.demand_cost + p.start * p.link_cost) for p in pieces]
    corners.append(Vector(last, final.demand_cost + last * final.link_cost))
    canvas = _graph(ax, corners, ("link factor t", "optimum"), "optimum")
    if final.end is None:
        beyond = corners[-1] + Vector(1, final.link_cost) * (canvas.frame.high.x - last)
        canvas.lines([[*map(canvas.frame, (corners[-1], beyond))]], _LINE, "_beyond")
    breaks, few = corners[1:-1], len(pieces) <= MOST_BOLD
    canvas.points(breaks, _dot(pieces), "breakpoint")
    for kind, marker, colour in (("merge", "o", styles.CRIMSON), ("part", "s", styles.GREEN)):
        times = {event.t for event in events if event.kind == kind}
        size = (8.5 if few else 4) + (kind == "part")
        ring = Ink(colour, width=0.9 if few else 0.4, marker=marker, size=size, layer=4)
        canvas.points([c for c in breaks if c.x in times], ring, f"facilities {kind}")
    _label(canvas, [(corner, corner.x) for corner in breaks], "numbers give t")
    return canvas


def draw_trade_off(ax: Axes, pieces: Sequence[Piece]) -> Canvas:
    """The least demand cost for each link cost. A piece is a corner, and a breakpoint an edge."""
    corners = [Vector(piece.link_cost, piece.demand_cost) for piece in pieces]
    canvas = _graph(ax, corners, ("link cost", "demand cost"), "least demand cost")
    canvas.points(corners, _dot(pieces)._replace(marker="D"), "piece")
    middles = [(a + b) / 2 for a, b in pairwise(corners)]
    slopes = zip(middles, (piece.start for piece in pieces[1:]), strict=True)
    _label(canvas, list(slopes), "an edge has slope −t")
    return canvas


def _graph(ax: Axes, corners: Sequence[Vector], names: tuple[str, str], label: str) -> Canvas:
    low, high = bounds(corners)
    width, height = (b - a or b or mpq(1) for a, b in zip(low, high, strict=True))
    room = Vector(width / 20, height / 10)
    canvas = Canvas(ax, Chart(low - room, high + room), names)
    canvas.lines([[*map(canvas.frame, corners)]], _LINE, label)
    return canvas


def _dot(pieces: Sequence[Piece]) -> Ink:
    return Ink(styles.BLACK, styles.BLACK, 0, size=4 if len(pieces) <= MOST_BOLD else 2, layer=5)


def _label(canvas: Canvas, factors: Sequence[tuple[Vector, mpq]], remark: str) -> None:
    if 0 < len(factors) <= MOST_LABELLED:
        for point, t in factors:
            canvas.labels.add(canvas.frame(point), number(t, 3))
        canvas.remarks.append(remark)
