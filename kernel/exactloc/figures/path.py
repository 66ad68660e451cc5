"""The view of a path: the optimum against the link factor t, and where the facilities go."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from gmpy2 import mpq
from matplotlib.axes import Axes

from exactloc.errors import InputError, quoted
from exactloc.figures import styles
from exactloc.figures.canvas import Canvas, pair_of, require_axes
from exactloc.figures.conditions import draw_fences, frame_for
from exactloc.figures.curves import MOST_BOLD, MOST_LABELLED, draw_optimum, draw_trade_off
from exactloc.figures.demands import demand_points, show_balls
from exactloc.figures.frame import Frame, Window, extent
from exactloc.figures.legend import line_sample
from exactloc.figures.plain_text import counted, number
from exactloc.figures.solution import MOST_NAMED, draw_served, is_right_of, name_locations
from exactloc.figures.styles import FAMILIES, LOCATION, Ink
from exactloc.figures.tracks import draw_moves, draw_scale
from exactloc.geometry.rationals import Number
from exactloc.geometry.vector import Vector
from exactloc.model.path import Piece
from exactloc.model.problem import Problem
from exactloc.results.path import OptimalPath, factor_range
from exactloc.writers.scene import fences, unit_of_length

_BELOW = mpq(1, 2)
"""The shape of a wide panel of tracks that stands below the graphs."""


def draw_path(
    path: OptimalPath,
    axes: Iterable[Axes],
    *,
    trade_off: Axes | None = None,
    start: Number | None = None,
    end: Number | None = None,
    window: Window | None = None,
    legend: bool = True,
) -> tuple[Axes, Axes]:
    """Draw a path on a pair of Axes: the optimum against t, and the facilities' tracks.

    `trade_off` is a third Axes, for the demand cost against the link cost. `start` and `end` narrow
    the range of t. `window` is the rectangle that the tracks' panel shows.
    """
    if not isinstance(path, OptimalPath):
        raise InputError(f"expected an OptimalPath, found {quoted(path)}; see exactloc.path")
    left, right = pair_of(axes)
    frame = None if window is None else Frame.of(window)
    problem, pieces = path.problem, _pieces_within(path, start, end)
    shape = None
    if trade_off is not None:
        require_axes(trade_off)
        draw_trade_off(trade_off, pieces).finish("Serving against moving", legend=legend)
        shape = _BELOW if is_right_of(trade_off, left) else None
    curve = draw_optimum(left, pieces, path.events)
    if is_right_of(right, left):
        shape = curve.shape_beside(right)
    frame = frame or _frame(problem, pieces, shape)
    tracks = Canvas(right, frame, unit=unit_of_length(problem))
    _draw_tracks(tracks, problem, pieces, curve.frame)
    show_balls(tracks, problem)
    if legend:
        draw_scale(tracks, "move at t", curve.frame.axis_label(0, "t"))
    return (
        curve.finish(f"Optimum: {counted(len(pieces), 'linear piece')}", legend=legend),
        tracks.finish("Optimal locations as t grows", legend=legend),
    )


def _pieces_within(path: OptimalPath, start: Number | None, end: Number | None) -> list[Piece]:
    start = path.pieces[0].start if start is None else start
    first, last = factor_range(start, path.pieces[-1].end if end is None else end, ("start", "end"))
    for t in (first,) if last is None else (first, last):
        path.piece_at(t)  # This refuses a factor that the path does not cover.
    pieces = [
        piece
        for piece in path.pieces
        if (piece.end is None or piece.end > first) and (last is None or piece.start < last)
    ]
    pieces[0] = pieces[0]._replace(start=first)
    pieces[-1] = pieces[-1]._replace(end=last)
    return pieces


def _frame(problem: Problem, pieces: Sequence[Piece], shape: mpq | None) -> Frame:
    """All the demands, unless they are a crowd in which the tracks would be lost."""
    places = list(dict.fromkeys(point for piece in pieces for point in piece.locations))
    demands = demand_points(problem.facilities)
    if len(demands) > 150 and 0 < 2 * extent(places) < extent(demands):
        return Frame.around(places, shape=shape)
    frame = frame_for(problem, places, fences(problem))
    return Frame.around([frame.low, frame.high], margin=mpq(1, 100), shape=shape)


def _draw_tracks(canvas: Canvas, problem: Problem, pieces: Sequence[Piece], chart: Frame) -> None:
    first, last, count = pieces[0].locations, pieces[-1].locations, len(problem.facilities)
    few = count <= MOST_NAMED
    draw_served(canvas, problem, [*first, *last] if few else ())
    draw_fences(canvas, problem, fences(problem))
    moves = [
        (i, new.start, a, b)
        for old, new in pairwise(pieces)
        for i, (a, b) in enumerate(zip(old.locations, new.locations, strict=True))
        if a is not b and a != b
    ]
    if count <= len(FAMILIES) and len(moves) <= MOST_BOLD:
        _draw_own_moves(canvas, moves)
    elif moves:
        times = {piece.start: chart((piece.start, chart.low.y))[0] for piece in pieces}
        span = times[pieces[0].start], times[pieces[-1].start]
        draw_moves(canvas, [(times[t], a, b) for _, t, a, b in moves], span, "move at t")
    ring = LOCATION._replace(marker="o", size=6 if few else 2.5, width=0.9 if few else 0.4, layer=7)
    canvas.points(list(dict.fromkeys(first)), ring, f"at t {_equal(pieces[0].start)}")
    end = pieces[-1].end
    when = f"from t {_equal(pieces[-1].start)} on" if end is None else f"at t {_equal(end)}"
    dot = LOCATION._replace(marker="o", size=2.5, fill=styles.BLACK)
    stops = list(dict.fromkeys(last))
    canvas.points(stops, LOCATION if len(stops) <= MOST_NAMED else dot, when)
    if few and (count > 1 or problem.facilities[0].name):
        name_locations(canvas, problem, first, "facility ")  # A bare number is a t here.


def _draw_own_moves(canvas: Canvas, moves: Sequence[tuple[int, mpq, Vector, Vector]]) -> None:
    """Each facility's track in its own colour. Later ones are thinner, so that all show."""
    movers = sorted({move[0] for move in moves})
    for rank, i in enumerate(movers):
        lines = [canvas.frame.clip_move(a, b) for mover, _, a, b in moves if mover == i]
        ink = Ink(FAMILIES[i].dark, width=1.9 - 0.3 * rank, size=7.5, layer=6 + rank / 5)
        canvas.lines(lines, ink, f"_track {i}")
        canvas.heads(list(filter(canvas.is_long, lines)), ink, "_heads")
        stop = ink._replace(fill=styles.WHITE, width=0.7, size=2.8)
        canvas.points([b for mover, _, _, b in moves if mover == i], stop, "_stops")
    if moves:
        canvas.legend["move, with its t"] = line_sample(Ink(styles.GREY, width=1.4), ">")
    labels = {(t, a, b): FAMILIES[i].dark for i, t, a, b in moves}
    for (t, a, b), colour in labels.items() if len(labels) <= MOST_LABELLED else ():
        if (a + b) / 2 in canvas.frame:
            canvas.labels.add(canvas.frame((a + b) / 2), number(t, 3), colour)


def _equal(value: mpq) -> str:
    text = number(value, 4)
    return text if text.startswith("≈") else f"= {text}"
