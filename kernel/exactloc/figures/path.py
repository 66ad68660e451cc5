"""The view of a path: the optimum against the link factor t, and where the facilities go."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from gmpy2 import mpq
from matplotlib.axes import Axes

from exactloc.errors import InputError, quoted
from exactloc.figures import styles
from exactloc.figures.canvas import Canvas, pair_of
from exactloc.figures.conditions import draw_fences, frame_for
from exactloc.figures.demands import demand_points, show_balls
from exactloc.figures.frame import Chart, Frame, Window, bounds, extent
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

_MOST_LABELLED, _MOST_BOLD = 12, 40


def draw_path(
    path: OptimalPath,
    axes: Iterable[Axes],
    *,
    start: Number | None = None,
    end: Number | None = None,
    window: Window | None = None,
    legend: bool = True,
) -> tuple[Axes, Axes]:
    """Draw a path on a pair of Axes: the optimum against t, and the facilities' tracks.

    `start` and `end` narrow the range of t. `window` is the rectangle that the tracks' panel shows.
    """
    if not isinstance(path, OptimalPath):
        raise InputError(f"expected an OptimalPath, found {quoted(path)}; see exactloc.path")
    left, right = pair_of(axes)
    frame = None if window is None else Frame.of(window)
    problem, pieces = path.problem, _pieces_within(path, start, end)
    curve = _draw_curve(left, path, pieces)
    shape = curve.shape_beside(right) if is_right_of(right, left) else None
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


def _draw_curve(ax: Axes, path: OptimalPath, pieces: Sequence[Piece]) -> Canvas:
    first, final = pieces[0].start, pieces[-1]
    last = final.end or final.start + ((final.start - first) / 5 or first or 1)
    corners = [Vector(p.start, p.demand_cost + p.start * p.link_cost) for p in pieces]
    corners.append(Vector(last, final.demand_cost + last * final.link_cost))
    low, high = bounds(corners)
    room = Vector((last - first) / 25, (high.y - low.y or high.y or mpq(1)) / 10)
    canvas = Canvas(ax, Chart(low - room, high + room), ("link factor t", "optimum"))
    ink = Ink(styles.NAVY, width=1.3, layer=3)
    canvas.lines([[canvas.frame(corner) for corner in corners]], ink, "optimum")
    if final.end is None:
        beyond = corners[-1] + Vector(1, final.link_cost) * room.x
        canvas.lines([[*map(canvas.frame, (corners[-1], beyond))]], ink, "_beyond")
    breaks, few = corners[1:-1], len(pieces) <= _MOST_BOLD
    dot = Ink(styles.BLACK, styles.BLACK, width=0, size=4 if few else 2, layer=5)
    canvas.points(breaks, dot, "breakpoint")
    for kind, marker, colour in (("merge", "o", styles.CRIMSON), ("part", "s", styles.GREEN)):
        times = {event.t for event in path.events if event.kind == kind}
        size = (8.5 if few else 4) + (kind == "part")
        ring = Ink(colour, width=0.9 if few else 0.4, marker=marker, size=size, layer=4)
        canvas.points([c for c in breaks if c.x in times], ring, f"facilities {kind}")
    for corner in breaks if len(breaks) <= _MOST_LABELLED else ():
        canvas.labels.add(canvas.frame(corner), number(corner.x, 3))
    if 0 < len(breaks) <= _MOST_LABELLED:
        canvas.remarks.append("numbers give t")
    return canvas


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
    if count <= len(FAMILIES) and len(moves) <= _MOST_BOLD:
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
        name_locations(canvas, problem, first)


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
    for (t, a, b), colour in labels.items() if len(labels) <= _MOST_LABELLED else ():
        if (a + b) / 2 in canvas.frame:
            canvas.labels.add(canvas.frame((a + b) / 2), number(t, 3), colour)


def _equal(value: mpq) -> str:
    text = number(value, 4)
    return text if text.startswith("≈") else f"= {text}"
