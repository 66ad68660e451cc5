"""The view of a solution: demands, optimal regions, links and locations."""

from collections import defaultdict
from collections.abc import Sequence

from gmpy2 import mpq
from matplotlib.axes import Axes

from exactloc.errors import InputError, quoted
from exactloc.figures import styles
from exactloc.figures.canvas import Canvas, require_axes, room_of
from exactloc.figures.conditions import draw_deciding, draw_fences, frame_for
from exactloc.figures.contours import draw_contours, has_contours
from exactloc.figures.demands import demand_points, draw_demands, show_balls
from exactloc.figures.frame import Frame, Spot, Window, extent
from exactloc.figures.plain_text import counted, decimal, facility_name, number, runs, short
from exactloc.figures.styles import FAMILIES, LOCATION, Ink
from exactloc.figures.tracks import draw_scale, draw_trajectory
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution
from exactloc.writers import scene
from exactloc.writers.short_bounds import short_bounds

MOST_NAMED = 12
_MOST_SPOKES = 150
_TITLE_DIGITS = 9


def draw_solution(
    solution: Solution,
    ax: Axes,
    *,
    regions: bool | None = None,
    contours: bool | None = None,
    detail: Axes | None = None,
    window: Window | None = None,
    legend: bool = True,
) -> Axes:
    """Draw the demands, constraints, optimal regions, links and locations.

    `regions` asks for the optimal regions or leaves them out; by default they are drawn where
    they exist and are quick to find. `contours` does so for the lines of equal cost of a single
    facility, which a curved norm gets by default. `detail` is a second Axes, to the right or
    below, for a magnified view of the optimum. `window` is (least x, least y, greatest x,
    greatest y).
    """
    require_solution(solution)
    for given in (ax,) if detail is None else (ax, detail):
        require_axes(given)
    frame = None if window is None else Frame.of(window)
    problem, shown = solution.problem, Shown(solution, regions, contours)
    unit, optimum = scene.unit_of_length(problem), shown.optimum
    balls = [corner for cover in shown.covers for corner in cover.outline]
    whole = Canvas(ax, frame or frame_for(problem, [*optimum, *balls], shown.fences), unit=unit)
    _draw(whole, shown, named=detail is None)
    close, is_beside = None, detail is not None and is_right_of(detail, ax)
    if detail is not None:
        room = Vector(whole.frame.span, whole.frame.span) / 20
        core = optimum if extent(optimum) else [optimum[0] - room, optimum[0] + room]
        margin = mpq(1, 12 if len(problem.facilities) > MOST_NAMED else 3)
        shape = whole.shape_beside(detail) if is_beside else None
        close = Canvas(detail, Frame.around(core, margin=margin, shape=shape), unit=unit)
        _draw(close, shown, named=True)
        close.finish("Detail", legend=False)
        mark_detail(whole, close)
    show_balls(whole, problem)
    if legend:
        draw_scale(close or whole, "trajectory", "step")
    return whole.finish(_headline(solution, ax), legend=legend, beside=close if is_beside else None)


class Shown:
    """What both panels show of a solution, worked out once."""

    def __init__(self, solution: Solution, regions: bool | None, contours: bool | None) -> None:
        self.solution = solution
        self.has_contours = has_contours(solution.problem, contours)
        self.regions = _regions(solution, regions)
        self.optimum = _optimum(solution, self.regions)
        self.covers = scene.covers(solution)
        self.fences = scene.fences(solution.problem, solution.locations, solution.binding)


def _headline(solution: Solution, ax: Axes) -> str:
    """A title for `ax`: the optimum, or what is proved of it."""
    problem = solution.problem
    names = {short(str(objective)) for _, objective in problem.rankings}
    notes = [f"objective {names.pop()}" if len(names) == 1 else "ranked costs"] if names else []
    notes = [note + " per facility" * (problem.objective is None) for note in notes]
    first, bounds = f"Optimum {number(solution.objective)}", []
    if not solution.is_exact:
        low, high, value, proved, is_open = short_bounds(solution, _TITLE_DIGITS)
        bounds = [f"{decimal(low)} ≤ minimum ≤ {decimal(high)}"]
        first, note = "Minimum", "not exact"
        if is_open:
            first, note = "Best placement found", "the gap is open"
        elif value:
            first, note = f"Minimum ≈ {decimal(value)}", f"{counted(proved, 'digit')} proved"
        notes.append(note)
    note = "; ".join(notes)
    if note:
        first += (" " if 5 * len(first + note) < room_of(ax)[0] else "\n") + f"({note})"
    return "\n".join([first, *bounds])


def needs_detail(solution: Solution, regions: bool | None) -> bool:
    """Whether the optimum has a shape that is too small to make out among the demands."""
    size = extent(_optimum(solution, _regions(solution, regions)))
    whole = extent(demand_points(solution.problem.facilities) or solution.locations)
    if not solution.is_exact and size * 10**4 < whole:  # The locations may well coincide.
        return False
    return 0 < size * (mpq(3, 2) if len(solution.locations) > MOST_NAMED else 10) < whole


def is_right_of(ax: Axes, other: Axes) -> bool:
    """Whether an Axes stands beside another, and not below it."""
    return bool(ax.get_position(original=True).x0 > other.get_position(original=True).x0)


def mark_detail(whole: Canvas, close: Canvas) -> None:
    """A box round what another panel magnifies."""
    if close.frame.span > whole.frame.span / 30:  # A smaller box would hide under a marker.
        whole.regions([close.frame.region], Ink(styles.BLACK, dashes="dashed", layer=7), "detail")


def require_solution(solution: Solution) -> None:
    """Refuse anything else where a solution is expected."""
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution, found {quoted(solution)}; see exactloc.solve")


def _regions(solution: Solution, wanted: bool | None) -> Sequence[scene.Outline] | None:
    if wanted is None:
        return scene.known_regions(solution)
    return solution.optimal_set.regions if wanted else None


def _optimum(solution: Solution, regions: Sequence[scene.Outline] | None) -> list[Vector]:
    return [corner for region in regions or [solution.locations] for corner in region]


def _draw(canvas: Canvas, shown: Shown, *, named: bool) -> None:
    solution = shown.solution
    problem, locations = solution.problem, solution.locations
    few = len(locations) <= MOST_NAMED
    draw_served(canvas, problem, locations if few else ())
    if len(FAMILIES) < len(locations) and problem.demand_count <= _MOST_SPOKES:
        spokes = [
            canvas.frame.clip([location, Vector(*point)])
            for location, facility in zip(locations, problem.facilities, strict=True)
            for point in demand_points([facility])
        ]
        canvas.lines(spokes, Ink(styles.SILVER, width=0.4, layer=1), "demand to its facility")
    if shown.has_contours:
        draw_contours(canvas, solution)
    draw_fences(canvas, problem, shown.fences)
    draw_deciding(canvas, solution, shown.covers)
    if shown.regions is not None:
        _draw_regions(canvas, problem, shown.regions)
    if not few and scene.is_trajectory(problem):
        draw_trajectory(canvas, locations, named)
        return
    _draw_links(canvas, problem, locations)
    label = "location" + "s" * (len(locations) > 1)
    ink = LOCATION if few else LOCATION._replace(marker="o", size=3.5, width=0.7)
    label = f"optimal {label}" if solution.is_exact else f"{label} found"
    canvas.points(list(dict.fromkeys(locations)), ink, label)
    if named and few and (len(locations) > 1 or problem.facilities[0].name):
        name_locations(canvas, problem, locations)


def _draw_links(canvas: Canvas, problem: Problem, locations: Sequence[Vector]) -> None:
    ends = dict.fromkeys(
        (locations[min(i, j)], locations[max(i, j)]) for i, j, weight, _ in problem.links if weight
    )
    lines = [canvas.frame.clip(pair) for pair in ends if pair[0] != pair[1]]
    width = 1 if len(locations) <= MOST_NAMED else 0.5
    ink = Ink(styles.BLACK, width=width, size=7, layer=6, opacity=1 if len(lines) < 60 else 0.5)
    label = "link" if len(lines) == 1 else "links"
    canvas.lines(lines, ink, label)
    if scene.is_trajectory(problem):
        moves = [canvas.frame.clip_move(*pair) for pair in ends]
        canvas.heads(list(filter(canvas.is_long, moves)), ink, label)


def draw_served(canvas: Canvas, problem: Problem, stars: Sequence[Vector]) -> None:
    """The demands: in each facility's own look if there are few facilities."""
    facilities = problem.facilities
    ink = Ink(styles.GREY, styles.PALE, layer=4)
    if len(facilities) == 1:
        ink = FAMILIES[0].demands._replace(colour=styles.BLUE, fill=styles.SKY)
    elif problem.demand_count > _MOST_SPOKES:
        grey = styles.PALE if problem.demand_count < 2000 else styles.SILVER
        ink = Ink(grey, grey, size=3.2)
    groups = [(facilities, ink, "demands")]
    if 1 < len(facilities) <= len(FAMILIES):
        groups = [
            ((facility,), FAMILIES[i].demands, f"demands of {facility_name(problem, i)}")
            for i, facility in enumerate(facilities)
        ]
    draw_demands(canvas, groups, stars)


def _draw_regions(canvas: Canvas, problem: Problem, regions: Sequence[scene.Outline]) -> None:
    own_colours, few = 1 < len(regions) <= len(FAMILIES), len(regions) <= MOST_NAMED
    for i, group in enumerate([[region] for region in regions] if own_colours else [regions]):
        family = FAMILIES[i if own_colours else len(regions) == 1]
        outlines = [canvas.frame.clip(region) for region in dict.fromkeys(group)]
        whose = f" of {facility_name(problem, i)}" if own_colours else "s" * (len(regions) > 1)
        dashes = family.dashes if own_colours else "solid"
        area = Ink(family.dark, family.light, 0.8 if few else 0.3, dashes, layer=3, opacity=0.7)
        canvas.polygons(outlines, area, f"optimal region{whose}")
        segments = [outline for outline in outlines if len(outline) == 2]
        colour = styles.BLUE if family is FAMILIES[0] else family.dark
        stroke = Ink(colour, width=2.2 if few else 1, layer=3.2)
        canvas.lines(segments, stroke, f"optimal segment{whose}")
        if few:
            canvas.labels.avoid_areas(outlines)
            ends = [bar for segment in segments for bar in _end_bars(canvas, segment)]
            canvas.lines(ends, stroke._replace(width=1), "_ends")


def _end_bars(canvas: Canvas, segment: Sequence[Spot]) -> list[list[Spot]]:
    """A short stroke across each end, as on an interval."""
    (x, y), (u, v) = segment
    length = canvas.labels.distance((x, y), (u, v))
    dx, dy = (3.5 * c / length if length else 0 for c in (y - v, u - x))
    return [[(a - dx, b - dy), (a + dx, b + dy)] for a, b in segment]


def name_locations(
    canvas: Canvas, problem: Problem, locations: Sequence[Vector], noun: str = ""
) -> None:
    """One label for each occupied point. The `noun` goes before indices."""
    sharing: defaultdict[Vector, list[int]] = defaultdict(list)
    grain = canvas.frame.span / 10**4  # Bounded locations may differ by less than shows.
    for i, location in enumerate(locations):
        same = (other for other in sharing if max(map(abs, other - location)) < grain)
        sharing[next(same, location)].append(i)
    for location, indices in sharing.items():
        names = ", ".join(facility_name(problem, i, "{}") for i in indices)
        unnamed = not any(problem.facilities[i].name for i in indices)
        if location in canvas.frame:
            text = noun + runs(indices) if unnamed or len(names) > 50 else names
            canvas.labels.add(canvas.frame(location), text)
