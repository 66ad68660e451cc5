"""What holds an optimum in its place: the constraints, and the terms that decide its value."""

from collections import defaultdict
from collections.abc import Sequence

from exactloc.figures import styles
from exactloc.figures.canvas import Canvas
from exactloc.figures.demands import demand_points
from exactloc.figures.frame import Frame, nearby
from exactloc.figures.legend import line_sample
from exactloc.figures.plain_text import facility_name, number
from exactloc.figures.styles import Ink
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution
from exactloc.writers.scene import Cover, Fence, corners_near, deciding_marks

_MOST_NAMED, _MOST_RINGED = 12, 60
_LOOKS = {
    "region": ("allowed region", Ink(styles.GREEN, styles.MINT, 0.8, layer=0.4, opacity=0.2)),
    "ball": ("distance limit", Ink(styles.GREEN, width=0.8, dashes="dashed", layer=2.2)),
    "tie": ("limit reached", Ink(styles.BLUSH, width=5, layer=2.5)),
    "forbidden": ("forbidden", Ink(styles.SILVER, styles.MIST, 0.8, layer=0.6, hatch="///")),
}


def frame_for(problem: Problem, places: Sequence[Vector], fences: Sequence[Fence]) -> Frame:
    """Room for the demands and the places, and for what else lies near them."""
    core = [*demand_points(problem.facilities), *places]
    weightless = demand_points(problem.facilities, weightless=True)
    others = nearby(weightless, core) if weightless else []
    return Frame.around([*core, *others, *corners_near(fences, core)])


def draw_fences(canvas: Canvas, problem: Problem, fences: Sequence[Fence]) -> None:
    """Regions, limits and obstacles. A binding one has a bold red outline."""
    groups: defaultdict[tuple[str, bool], list[Fence]] = defaultdict(list)
    for fence in fences:
        groups[fence.kind, fence.is_binding].append(fence)
    for (kind, is_binding), group in sorted(groups.items()):
        label, ink = _LOOKS[kind]
        outlines = [canvas.frame.clip(fence.outline) for fence in group]
        if kind == "tie":
            if not is_binding:
                label, ink = (
                    "limit not reached",
                    ink._replace(colour=styles.MINT, width=2.6, layer=2.45),
                )
            is_crowded = len(problem.facilities) > _MOST_NAMED
            canvas.lines(outlines, ink._replace(width=3) if is_crowded else ink, label)
            continue
        _draw_shapes(canvas, group, ink, label, is_binding)
        for fence, outline in zip(group, outlines, strict=True):
            if 0 < len(fence.owners) <= 2 and len(outline) > 1 and len(fences) <= _MOST_NAMED:
                names = ", ".join(facility_name(problem, i, "{}") for i in fence.owners)
                colour = styles.CRIMSON if is_binding else styles.GREY
                canvas.labels.add_on([*outline, outline[0]], f"for {names}", colour)


def _draw_shapes(
    canvas: Canvas, group: Sequence[Fence], ink: Ink, label: str, is_binding: bool
) -> None:
    areas, segments = (
        [canvas.frame.clip(f.outline) for f in group if min(len(f.outline), 3) == count]
        for count in (3, 2)
    )
    edge = ink._replace(fill="none", hatch=None, opacity=1, layer=2.4)
    if is_binding:
        label, edge = f"{label}, binding", edge._replace(colour=styles.CRIMSON, width=1.5)
    canvas.polygons(areas, ink._replace(width=0, dashes="solid") if is_binding else ink, label)
    if is_binding and label in canvas.legend:
        inside = canvas.legend.pop(label)
        canvas.polygons(areas, edge, label)
        outside = canvas.legend[label]
        assert not isinstance(inside, tuple)
        assert not isinstance(outside, tuple)
        canvas.legend[label] = inside, outside
    # A segment is all boundary, so it always binds.
    canvas.lines(segments, edge._replace(width=2.2), "allowed segment")
    square = edge._replace(marker="s", size=12, width=1.1, layer=7)
    canvas.points([f.outline[0] for f in group if len(f.outline) == 1], square, "fixed")


def draw_deciding(canvas: Canvas, solution: Solution, covers: Sequence[Cover]) -> None:
    """Rings round the deciding demands, a band along the deciding links, and the balls."""
    points, links = deciding_marks(solution)
    ring = Ink(styles.PLUM, width=1.2, size=13.5, layer=5)
    if len(points) > _MOST_RINGED or solution.problem.demand_count > 1000:
        ring = ring._replace(width=0.5, size=3.5 if len(points) > _MOST_RINGED else 7)
    canvas.points(points, ring, "deciding demand" + "s" * (len(points) > 1))
    band = Ink(styles.ROSE, width=6 if len(links) <= _MOST_NAMED else 3, layer=2.3)
    label = "deciding link" + "s" * (len(links) > 1)
    canvas.lines([canvas.frame.clip(link) for link in links], band, label)
    for outline, weight, is_covering in covers:
        label = "covering ball" if is_covering else "least deciding cost"
        label += "" if weight is None else " of weight w"
        ink = Ink(styles.PLUM, width=1, dashes="solid" if is_covering else "dashed", layer=2.6)
        corners = canvas.frame.clip(outline)
        canvas.polygons([corners], ink, label)
        if label in canvas.legend:
            canvas.legend[label] = line_sample(ink)
        if weight is not None and corners:
            text = number(weight, 4)
            text = f"w {text}" if text.startswith("≈") else f"w = {text}"
            canvas.labels.add_on([*corners, corners[0]], text, styles.PLUM)
