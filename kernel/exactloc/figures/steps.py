"""The view of Algorithm 4.1 or 4.4 at work, in the plane of the locations and in that of q."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gmpy2 import mpq
from matplotlib.axes import Axes

from exactloc.arrangement import Arrangement, GeometricObject, link_range
from exactloc.arrangement.flows import weighted_sum
from exactloc.errors import InputError, ScopeError
from exactloc.figures import styles
from exactloc.figures.canvas import Canvas, require_axes
from exactloc.figures.demands import demand_points, draw_demands
from exactloc.figures.frame import Frame, extent, nearby
from exactloc.figures.plain_text import counted, facility_name, raised, runs
from exactloc.figures.scope import walked_arrangements
from exactloc.figures.solution import require_solution
from exactloc.figures.styles import FAMILIES, LOCATION, Ink
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector, items
from exactloc.results.solution import Solution

_ALGORITHMS = {"descent": "Algorithm 4.1", "hybrid": "Algorithm 4.4"}
_MOST_NUMBERED = 12
_MOST_BACKGROUND_LINES = 60
_INDICES = "₁₂"


class _State(NamedTuple):
    """q and the objects G₁, G₂ after so many steps."""

    q: Vector
    objects: Sequence[GeometricObject]


def draw_steps(
    solution: Solution, axes: Iterable[Axes], *, legend: bool = True
) -> tuple[Axes, Axes]:
    """Draw the trace of the method descent or hybrid on a pair of Axes, as in Figures 4.2 and 4.3.

    The first gets the objects G₁ and G₂, numbered by step. The second gets the path of q in v₁B°,
    and the divergence sets that it crosses.
    """
    require_solution(solution)
    pair = items(axes, "a pair of matplotlib Axes")
    if len(pair) != 2:
        raise InputError(f"expected a pair of matplotlib Axes, found {len(pair)}")
    for ax in pair:
        require_axes(ax)
    arrangements = walked_arrangements(solution.problem)
    if solution.method not in _ALGORITHMS:
        raise ScopeError("this solution has no steps; solve with the method descent or hybrid")
    trace = solution.trace
    best = weighted_sum(solution.demand_flows[1], solution.problem.facilities[1].demands.weights)
    states = [_State(step.q, step.objects) for step in trace]
    if trace:
        states.append(_State(trace[-1].next_q, trace[-1].next_objects))
    else:
        found = [
            a.object_with_divergence(q) for a, q in zip(arrangements, (-best, best), strict=True)
        ]
        states.append(_State(best, [g for g in found if g is not None]))
    places = _draw_places(pair[0], solution, arrangements, states, best)
    flows = _draw_flows(pair[1], places.shape_beside(pair[1]), solution, states, best)
    title = f"{_ALGORITHMS[solution.method]}: {counted(len(trace), 'step')}"
    if states[-1].q != best:
        title += ", then the facilities coincide"
    return places.finish(title, legend=legend), flows.finish("Flow q = v₁p̃₁", legend=legend)


def _numbered(count: int) -> list[int]:
    """The states that get a number: all of a few, or else the ends and some evenly between."""
    strides = (figure * 10**power for power in itertools.count() for figure in (1, 2, 5))
    stride = 1 if count <= _MOST_NUMBERED else next(s for s in strides if count <= 4 * s)
    return [*range(0, count - 1 - stride // 2, stride), count - 1]


def _draw_places(
    ax: Axes,
    solution: Solution,
    arrangements: Sequence[Arrangement],
    states: Sequence[_State],
    best: Vector,
) -> Canvas:
    problem = solution.problem
    corners = [corner for state in states for g in state.objects for corner in g.region.vertices]
    shown = [*demand_points(problem.facilities), *solution.locations]
    few = len(states) <= _MOST_NUMBERED
    # The objects of a long walk are small, so the outer demands give way to them.
    shown = [*(shown if few else solution.locations), *nearby(corners, shown)]
    canvas = Canvas(ax, Frame.around(shown, margin=mpq(1, 12), flattest=mpq(2, 3)))
    lines = [line for arrangement in arrangements for line in arrangement.construction_lines]
    if len(lines) <= _MOST_BACKGROUND_LINES:
        canvas.regions(lines, Ink(styles.PALE, width=0.4, layer=0.5), "construction lines")
    groups = []
    for t, family in enumerate(FAMILIES[:2]):
        ink = family.demands._replace(size=3.2, layer=4.6)
        if not few:
            ink = ink._replace(
                colour=styles.SILVER, fill=family.light, size=2.4, width=0.3, layer=1
            )
        groups.append(([problem.facilities[t]], ink, f"demands of {facility_name(problem, t)}"))
    draw_demands(canvas, groups, solution.locations)
    for t, family in enumerate(FAMILIES[:2]):
        visited = [state.objects[t].region for state in states]
        visited += [step.next_objects[t].region for step in solution.trace]
        ink = Ink(family.dark, family.light, 0.8 if few else 0.5, marker=family.marker, opacity=0.6)
        ink = ink._replace(size=4 if few else 1.5, layer=4.5)
        label = f"G{_INDICES[t]} after k steps"
        cells = [region for region in visited if region.dimension == 2]
        canvas.regions(cells, ink._replace(dashes=family.dashes), label)
        canvas.regions((region for region in visited if region.dimension < 2), ink, label, bold=2.6)
        _number_objects(canvas, [state.objects[t].region for state in states], family.dark)
    last = states[-1]
    cone = link_range(problem).normal_cone(last.q)
    if cone.rays and last.q == best:
        ink = Ink(styles.ORANGE, styles.CREAM, dashes="dashed", layer=0.2)
        canvas.regions([last.objects[1].region + cone], ink, "last G₂ + K(p̃₁)", bold=1.5)
    canvas.points(solution.locations, LOCATION._replace(size=8, width=0.7), "optimal locations")
    return canvas


def _number_objects(canvas: Canvas, regions: Sequence[Region], colour: str) -> None:
    visits: defaultdict[Region, list[int]] = defaultdict(list)
    for k in _numbered(len(regions)):
        visits[regions[k]].append(k)
    for region, ks in visits.items():
        if part := region.intersection(canvas.frame.region):
            middle = sum(part.vertices[1:], part.vertices[0]) / len(part.vertices)
            canvas.labels.add(canvas.frame(middle), runs(ks), colour, pointed=True)


def _draw_flows(
    ax: Axes, shape: mpq, solution: Solution, states: Sequence[_State], best: Vector
) -> Canvas:
    trace, ball = solution.trace, link_range(solution.problem)
    # By (16), q lies in −DiVal₁(G₁) and in DiVal₂(G₂), so the first is drawn negated.
    sets = [
        [g.divergence * sign for g in (*(s.faces[t] for s in trace), states[-1].objects[t])]
        for t, sign in enumerate((-1, 1))
    ]
    shown = [best, *(state.q for state in states), *(step.next_q for step in trace)]
    if not extent(shown):
        shown += [*sets[0][0].vertices, *sets[1][0].vertices]
    canvas = Canvas(ax, Frame.around(shown, margin=mpq(1, 5), shape=shape), ("x of q", "y of q"))
    few = len(states) <= _MOST_NUMBERED
    for t, (family, label) in enumerate(zip(FAMILIES, ("−DiVal₁(Ḡ₁)", "DiVal₂(Ḡ₂)"), strict=False)):
        ink = Ink(family.dark, family.light, 0.7 if few else 0.3, family.dashes, opacity=0.3)
        canvas.regions(sets[t], ink._replace(size=2, layer=1), label, bold=2)
    canvas.regions([ball], Ink(styles.GREY, width=1.2, layer=3), "v₁B°")
    moves = [(step.q, step.next_q) for step in trace]
    canvas.arrows(moves, Ink(styles.BLACK, width=1.3, layer=5), "step λ·Δp")
    numbered = _numbered(len(states))
    dots = Ink(styles.BLACK, styles.BLACK, width=0, size=3.8, layer=6)
    canvas.points([states[k].q for k in numbered], dots, "q after k steps")
    for k in numbered:
        canvas.labels.add(canvas.frame(states[k].q), f"q{raised(k)}")
    canvas.points([best], LOCATION, "optimal q")
    return canvas
