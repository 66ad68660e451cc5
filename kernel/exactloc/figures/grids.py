"""The views of one facility: its arrangement, its divergence grid, and the cone subdivision."""

from collections import defaultdict
from collections.abc import Iterable

from gmpy2 import mpq
from matplotlib.axes import Axes

from exactloc.arrangement import Arrangement, GeometricObject
from exactloc.errors import InputError, ScopeError
from exactloc.figures import styles
from exactloc.figures.canvas import Canvas, require_axes
from exactloc.figures.demands import demand_points, draw_demands
from exactloc.figures.frame import Frame, Window, extent, nearby
from exactloc.figures.legend import ball_sample
from exactloc.figures.plain_text import counted, facility_name, number
from exactloc.figures.scope import drawable_arrangement
from exactloc.figures.styles import FAMILIES, Ink
from exactloc.geometry.rationals import Number, total
from exactloc.geometry.region import Region
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.problem import Problem
from exactloc.model.terms import weight_of
from exactloc.writers.scene import unit_of_length

_DIVERGENCE_AXES = ("divergence in x", "divergence in y")


def draw_arrangement(
    problem: Problem,
    ax: Axes,
    *,
    facility: int = 0,
    window: Window | None = None,
    legend: bool = True,
) -> Axes:
    """Draw a facility's construction lines and vertices (§2), and GO(0), its optimum alone."""
    arrangement, frame = _prepare(problem, ax, facility, window, "arrangement")
    corners = [g.region.vertices[0] for g in arrangement.vertices]
    canvas = Canvas(
        ax, frame or _frame(problem, facility, corners, mpq(1, 8)), unit=unit_of_length(problem)
    )
    fine = _fineness(arrangement)
    lines = Ink(styles.GREY, width=0.6 * fine, layer=1)
    canvas.regions(arrangement.construction_lines, lines, "construction lines")
    hidden = sum(corner not in canvas.frame for corner in corners)
    dots = Ink(styles.BLACK, styles.BLACK, width=0, size=2.8 * fine, layer=3)
    canvas.points(corners, dots, f"vertices ({hidden:,} out of view)" if hidden else "vertices")
    ink = FAMILIES[0].demands._replace(fill=styles.SKY, size=5 * fine**0.5)
    draw_demands(canvas, [([problem.facilities[facility]], ink, "demands")])
    best = arrangement.object_with_divergence(ORIGIN)
    assert best is not None
    ink = Ink(styles.ORANGE, styles.SAND, width=1, size=12, layer=0.5)
    canvas.regions([best.region], ink, "static optimum", bold=4)
    canvas.legend["unit ball"] = ball_sample(arrangement.gauge)
    title = f"Arrangement{_of(problem, facility)}\n{_census(arrangement.objects)}"
    return canvas.finish(title, legend=legend)


def draw_divergence(
    problem: Problem,
    ax: Axes,
    *,
    facility: int = 0,
    link_weight: Number | None = None,
    window: Window | None = None,
    legend: bool = True,
) -> Axes:
    """Draw a facility's divergence grid (Remark 3.8), with vB° and the sets that meet it.

    v is `link_weight`. By default the facility's links give the ball, and with none there is none.
    """
    arrangement, frame = _prepare(problem, ax, facility, window, "divergence")
    ball, ball_name = _ball(problem, facility, arrangement, link_weight)
    shown = list(arrangement.divergence_range.vertices)
    if ball is not None and extent(ball.vertices) <= 3 * extent(shown):
        shown += ball.vertices
    canvas = Canvas(ax, frame or Frame.around(shown, margin=mpq(1, 20)), _DIVERGENCE_AXES)
    fine = _fineness(arrangement)
    dots = Ink(styles.NAVY, width=0, size=3.6 * fine, layer=4)
    canvas.regions((g.divergence for g in arrangement.cells), dots, "DiVal(cell)")
    lines = Ink(styles.NAVY, width=0.6 * fine)
    canvas.regions((g.divergence for g in arrangement.edges), lines, "DiVal(edge)")
    groups = [(arrangement.vertices, styles.MIST, "DiVal(vertex)")]
    if ball is not None:
        feasible = arrangement.feasible_objects(ball)
        groups = [
            (feasible.interior, styles.SKY, "DiVal(interior vertex)"),
            (feasible.boundary, styles.PEACH, "DiVal(boundary vertex)"),
        ]
    for objects, fill, label in groups:
        sets = [g.divergence for g in objects if g.kind == "vertex"]
        canvas.regions(sets, Ink("none", fill, width=0, layer=1), label)
    if ball is not None:
        canvas.regions([ball], Ink(styles.RUST, width=1.8, layer=3), ball_name)
    canvas.points(
        [ORIGIN], Ink(styles.BLACK, styles.BLACK, 1, marker="+", size=8, layer=5), "origin"
    )
    return canvas.finish(f"Divergence grid{_of(problem, facility)}", legend=legend)


def draw_subdivision(
    problem: Problem,
    ax: Axes,
    *,
    facility: int = 0,
    link_weight: Number | None = None,
    window: Window | None = None,
    legend: bool = True,
) -> Axes:
    """Draw FG(v) and the cones of its boundary objects, which subdivide the plane (Theorem 4.4).

    v is `link_weight`. By default the facility's links give the ball vB°.
    """
    arrangement, frame = _prepare(problem, ax, facility, window, "subdivision")
    ball, ball_name = _ball(problem, facility, arrangement, link_weight)
    if ball is None:
        raise ScopeError(
            f"the view subdivision needs a v, and facilities[{facility}] has no link of positive "
            "weight; give one with --link-weight (in Python, link_weight)"
        )
    feasible = arrangement.feasible_objects(ball)
    corners = [corner for g in feasible.objects for corner in g.region.vertices]
    canvas = Canvas(
        ax, frame or _frame(problem, facility, corners, mpq(1, 4)), unit=unit_of_length(problem)
    )
    fine, cones = _fineness(arrangement), feasible.subdivision
    for kind, fill in (("cell", styles.SAND), ("edge", styles.CREAM), ("vertex", styles.WHITE)):
        pieces = [
            piece
            for g in feasible.boundary
            for piece in cones[g]
            if g.kind == kind and piece != g.region
        ]
        ink = Ink(styles.RUST, fill, width=0.5 * fine, layer=0.5)
        canvas.regions(pieces, ink, f"Cone({kind})")
    for objects, word, fill, width, dot in (
        (feasible.interior, "interior", styles.SKY, 0.5, styles.WHITE),
        (feasible.boundary, "boundary", styles.STEEL, 1.8, styles.BLACK),
    ):
        cells, edges, vertices = _by_kind(objects)
        canvas.regions(cells, Ink(styles.NAVY, fill, width=0.3 * fine, layer=1), f"{word} cell")
        canvas.regions(edges, Ink(styles.NAVY, width=width * fine), f"{word} edge")
        ink = Ink(styles.BLACK, dot, width=0.6 * fine, size=3.4 * fine, layer=5)
        canvas.points([vertex.vertices[0] for vertex in vertices], ink, f"{word} vertex")
    ring = Ink(styles.BLACK, marker="D", width=0.7, size=6.5 * fine, layer=4)
    canvas.points(demand_points([problem.facilities[facility]]), ring, "demands")
    title = f"Cone subdivision{_of(problem, facility)} ({ball_name})"
    return canvas.finish(f"{title}\nFG: {_census(feasible.objects)}", legend=legend)


def _prepare(
    problem: Problem, ax: Axes, facility: int, window: Window | None, view: str
) -> tuple[Arrangement, Frame | None]:
    require_axes(ax)
    frame = None if window is None else Frame.of(window)
    return drawable_arrangement(problem, facility, view), frame


def _frame(problem: Problem, facility: int, corners: list[Vector], margin: mpq) -> Frame:
    """The demands and the corners, but for far crossings of almost parallel lines."""
    demands = demand_points([problem.facilities[facility]])
    weightless = demand_points([problem.facilities[facility]], weightless=True)
    shown = [*demands, *nearby([*corners, *weightless], demands)]
    return Frame.around(shown, margin=margin, flattest=mpq(3, 5))


def _ball(
    problem: Problem, facility: int, arrangement: Arrangement, weight: Number | None
) -> tuple[Region | None, str]:
    """The divergences that the facility's links can balance by (5), and a name for that set."""
    polar = Region(arrangement.gauge.polar_vertices)
    if weight is not None:
        try:
            v = weight_of(weight)
        except InputError as error:
            raise error.at("link weight") from None
        return polar * v, _ball_name(v)
    shares: defaultdict[tuple[str | None, int], mpq] = defaultdict(mpq)
    for i, j, share, norm in problem.links:
        if share and (i == facility) != (j == facility):
            shares[norm, -1 if i == facility else 1] += share
    if not shares:
        return None, ""
    ball = Region([ORIGIN])
    for (norm, sign), share in shares.items():
        ball += Region(problem.gauges[norm].polar_vertices) * (sign * share)
    v = mpq(total(shares.values()))
    return ball, _ball_name(v) if ball == polar * v else "the links' range"


def _ball_name(v: mpq) -> str:
    text = number(v)
    return f"vB° with v {text if text.startswith('≈') else '= ' + text}"


def _fineness(arrangement: Arrangement) -> float:
    """A factor that makes lines and dots finer as they grow in number."""
    return min(1.0, float((100 / arrangement.vertex_bound) ** 0.25))


def _by_kind(objects: Iterable[GeometricObject]) -> list[list[Region]]:
    listed = list(objects)
    return [[g.region for g in listed if g.kind == kind] for kind in ("cell", "edge", "vertex")]


def _census(objects: Iterable[GeometricObject]) -> str:
    cells, edges, vertices = map(len, _by_kind(objects))
    counts = counted(cells, "cell"), counted(edges, "edge"), counted(vertices, "vertex", "vertices")
    return ", ".join(counts)


def _of(problem: Problem, facility: int) -> str:
    alone = len(problem.facilities) == 1 and not problem.facilities[0].name
    return "" if alone else f" of {facility_name(problem, facility)}"
