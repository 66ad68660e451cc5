"""The view of a solution: demands, optimal regions, links and locations."""

from collections import defaultdict
from collections.abc import Sequence

from gmpy2 import mpq
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.ticker import MaxNLocator

from exactloc.errors import InputError, quoted
from exactloc.figures import styles
from exactloc.figures.canvas import Canvas, require_axes
from exactloc.figures.demands import demand_points, draw_demands, show_balls
from exactloc.figures.frame import Frame, Window, extent, nearby
from exactloc.figures.plain_text import facility_name, number, runs
from exactloc.figures.styles import FAMILIES, LOCATION, TEXT_SIZE, Ink
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution

_MOST_NAMED = 12
_MOST_SPOKES = 150
# The light end of the scale is left out, as it would vanish among the demands.
_TIME = ListedColormap([colormaps["plasma"](0.7 * (1 - k / 63)) for k in range(64)])


def draw_solution(
    solution: Solution,
    ax: Axes,
    *,
    regions: bool = True,
    detail: Axes | None = None,
    window: Window | None = None,
    legend: bool = True,
) -> Axes:
    """Draw the demands, each facility's optimal region, the links and the locations.

    Without `regions`, the optimal set is not computed. `detail` is a second Axes, to the right,
    for a magnified view of the optimum. `window` is (least x, least y, greatest x, greatest y).
    """
    require_solution(solution)
    for given in (ax,) if detail is None else (ax, detail):
        require_axes(given)
    frame = None if window is None else Frame.of(window)
    problem, optimum = solution.problem, _optimum(solution, regions)
    if frame is None:
        core = [*demand_points(problem.facilities), *optimum]
        weightless = demand_points(problem.facilities, weightless=True)
        frame = Frame.around([*core, *nearby(weightless, core)] if weightless else core)
    whole = Canvas(ax, frame)
    _draw(whole, solution, regions, named=detail is None)
    close = None
    if detail is not None:
        room = Vector(frame.span, frame.span) / 20
        shown = optimum if extent(optimum) else [optimum[0] - room, optimum[0] + room]
        margin = mpq(1, 12 if len(problem.facilities) > _MOST_NAMED else 3)
        close = Canvas(detail, Frame.around(shown, margin=margin, shape=whole.shape_beside(detail)))
        _draw(close, solution, regions, named=True)
        close.finish("Detail", legend=False)
        if close.frame.span > frame.span / 30:  # A smaller box would hide under a marker.
            whole.regions(
                [close.frame.region], Ink(styles.BLACK, dashes="dashed", layer=9), "detail"
            )
    show_balls(whole, problem)
    if legend:
        _time_scale(close or whole)
    return whole.finish(f"Optimum {number(solution.objective)}", legend=legend, beside=close)


def needs_detail(solution: Solution, regions: bool) -> bool:
    """Whether the optimum has a shape that is too small to make out among the demands."""
    size = extent(_optimum(solution, regions))
    whole = extent(demand_points(solution.problem.facilities))
    return 0 < size * (2 if len(solution.locations) > _MOST_NAMED else 10) < whole


def require_solution(solution: Solution) -> None:
    """Refuse anything else where a solution is expected."""
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution, found {quoted(solution)}; see exactloc.solve")


def _optimum(solution: Solution, regions: bool) -> list[Vector]:
    if not regions:
        return list(solution.locations)
    return [corner for region in solution.optimal_set.regions for corner in region]


def _is_long_trajectory(problem: Problem) -> bool:
    count = len(problem.facilities)
    pairs = {(min(i, j), max(i, j)) for i, j, _, _ in problem.links}
    return count > _MOST_NAMED and pairs == {(t, t + 1) for t in range(count - 1)}


def _draw(canvas: Canvas, solution: Solution, regions: bool, *, named: bool) -> None:
    problem, locations = solution.problem, solution.locations
    _draw_demands(canvas, solution)
    if regions:
        _draw_regions(canvas, problem, solution.optimal_set.regions)
    if _is_long_trajectory(problem):
        _draw_trajectory(canvas, locations, named)
        return
    few = len(locations) <= _MOST_NAMED
    ends = dict.fromkeys(
        (locations[min(i, j)], locations[max(i, j)]) for i, j, weight, _ in problem.links if weight
    )
    lines = [canvas.frame.clip(pair) for pair in ends if pair[0] != pair[1]]
    ink = Ink(styles.BLACK, width=1 if few else 0.5, layer=6, opacity=1 if len(lines) < 60 else 0.5)
    canvas.lines(lines, ink, "link" if len(lines) == 1 else "links")
    label = "optimal location" if len(locations) == 1 else "optimal locations"
    ink = LOCATION if few else LOCATION._replace(marker="o", size=3.5, width=0.7)
    canvas.points(list(dict.fromkeys(locations)), ink, label)
    if named and few and (len(locations) > 1 or problem.facilities[0].name):
        _name_locations(canvas, problem, locations)


def _draw_demands(canvas: Canvas, solution: Solution) -> None:
    problem, facilities = solution.problem, solution.problem.facilities
    stars = solution.locations if len(facilities) <= _MOST_NAMED else ()
    if len(facilities) == 1:
        ink = FAMILIES[0].demands._replace(colour=styles.BLUE, fill=styles.SKY)
        draw_demands(canvas, [(facilities, ink, "demands")], stars)
    elif len(facilities) <= len(FAMILIES):
        groups = [
            ([facility], FAMILIES[i].demands, f"demands of {facility_name(problem, i)}")
            for i, facility in enumerate(facilities)
        ]
        draw_demands(canvas, groups, stars)
    elif problem.demand_count > _MOST_SPOKES:
        draw_demands(canvas, [(facilities, Ink(styles.PALE, styles.PALE), "demands")], stars)
    else:
        draw_demands(
            canvas, [(facilities, Ink(styles.GREY, styles.PALE, layer=4), "demands")], stars
        )
        spokes = [
            canvas.frame.clip([location, Vector(*point)])
            for location, facility in zip(solution.locations, facilities, strict=True)
            for point in demand_points([facility])
        ]
        canvas.lines(spokes, Ink(styles.SILVER, width=0.4, layer=1), "demand to its facility")


def _draw_regions(canvas: Canvas, problem: Problem, regions: Sequence[Sequence[Vector]]) -> None:
    own_colours = 1 < len(regions) <= len(FAMILIES)
    for i, group in enumerate([[region] for region in regions] if own_colours else [regions]):
        family = FAMILIES[i if own_colours else len(regions) == 1]
        outlines = [canvas.frame.clip(region) for region in dict.fromkeys(map(tuple, group))]
        few = len(regions) <= _MOST_NAMED
        label = "optimal region" if len(regions) == 1 else "optimal regions"
        label = f"optimal region of {facility_name(problem, i)}" if own_colours else label
        dashes = family.dashes if own_colours else "solid"
        area = Ink(family.dark, family.light, 0.8 if few else 0.3, dashes, opacity=0.7)
        canvas.polygons(outlines, area._replace(layer=3), label)
        stroke = Ink(family.light, width=5 if few else 2, layer=3.2)
        segments = [outline for outline in outlines if len(outline) == 2]
        canvas.lines(segments, stroke, label)
        canvas.lines(segments, Ink(family.dark, width=stroke.width + 1.2, layer=3.1), "_outline")


def _draw_trajectory(canvas: Canvas, locations: Sequence[Vector], named: bool) -> None:
    moves = {
        t + 0.5: line
        for t in range(len(locations) - 1)
        if locations[t] != locations[t + 1]
        and len(line := canvas.frame.clip(locations[t : t + 2])) == 2
    }
    ink = Ink(styles.PLUM, width=1.5 if len(moves) < 1000 else 0.8, layer=6)
    if layer := canvas.lines(list(moves.values()), ink, "trajectory"):
        layer.set(edgecolor=None, array=list(moves), cmap=_TIME, clim=(0, len(locations) - 1))
    for point, marker, label in ((locations[0], "o", "start"), (locations[-1], "s", "end")):
        canvas.points([point], LOCATION._replace(marker=marker, size=5.5), label)
        if named and point in canvas.frame:
            canvas.labels.add(canvas.frame(point), label)


def _time_scale(canvas: Canvas) -> None:
    """A colour bar beside a trajectory, if one is drawn."""
    for layer in canvas.ax.collections:
        if layer.get_label() == "trajectory":
            place = canvas.ax.inset_axes((1 + 5 / canvas.width, 0, 6 / canvas.width, 1))
            bar = canvas.ax.figure.colorbar(
                layer, cax=place, ticks=MaxNLocator(5, integer=True, steps=[1, 2, 5])
            )
            bar.ax.tick_params(labelsize=TEXT_SIZE, length=2.5, width=0.6)
            bar.ax.set_title("step", fontsize=TEXT_SIZE, pad=5, loc="left")
            bar.ax.spines[:].set_linewidth(0.6)


def _name_locations(canvas: Canvas, problem: Problem, locations: Sequence[Vector]) -> None:
    """One label for each occupied point."""
    sharing: defaultdict[Vector, list[int]] = defaultdict(list)
    for i, location in enumerate(locations):
        sharing[location].append(i)
    for location, indices in sharing.items():
        names = ", ".join(facility_name(problem, i, "{}") for i in indices)
        unnamed = not any(problem.facilities[i].name for i in indices)
        if location in canvas.frame:
            text = runs(indices) if unnamed or len(names) > 50 else names
            canvas.labels.add(canvas.frame(location), text)
