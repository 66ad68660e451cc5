"""The view of Algorithm 4.1 or 4.4 at work, in the plane of the locations and in that of q."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gmpy2 import mpq
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch

from exactloc.arrangement import GeometricObject, link_range
from exactloc.arrangement.flows import weighted_sum
from exactloc.errors import ScopeError
from exactloc.figures import styles
from exactloc.figures.canvas import Canvas, pair_of, room_of
from exactloc.figures.demands import demand_points, draw_demands
from exactloc.figures.frame import Frame, extent, nearby
from exactloc.figures.legend import line_sample, marker_sample
from exactloc.figures.plain_text import counted, facility_name, raised, runs
from exactloc.figures.scope import walked_arrangements
from exactloc.figures.solution import is_right_of, mark_detail, require_solution
from exactloc.figures.styles import FAMILIES, LOCATION, Ink
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.results.solution import Solution
from exactloc.writers.scene import unit_of_length

_ALGORITHMS = {"descent": "Algorithm 4.1", "hybrid": "Algorithm 4.4"}
_MOST_NUMBERED = 12
_MOST_BACKGROUND_LINES = 60
_INDICES = "₁₂"
_VEIL = 0.4  # the opacity of a divergence set


class _State(NamedTuple):
    """q and the objects G₁, G₂ after so many steps."""

    q: Vector
    objects: Sequence[GeometricObject]


class _Walk:
    """The states that a solution's trace passes, and the optimal q."""

    def __init__(self, solution: Solution) -> None:
        require_solution(solution)
        self.solution, self.arrangements = solution, walked_arrangements(solution.problem)
        if solution.method not in _ALGORITHMS:
            raise ScopeError("this solution has no steps; solve with the method descent or hybrid")
        trace, weights = solution.trace, solution.problem.facilities[1].demands.weights
        self.best = best = weighted_sum(solution.demand_flows[1], weights)
        self.states = [_State(step.q, step.objects) for step in trace]
        if trace:
            self.states.append(_State(trace[-1].next_q, trace[-1].next_objects))
        else:
            pairs = zip(self.arrangements, (-best, best), strict=True)
            found = [arrangement.object_with_divergence(q) for arrangement, q in pairs]
            self.states.append(_State(best, [g for g in found if g is not None]))
        self.is_short = len(self.states) <= _MOST_NUMBERED

    def corners(self, t: int) -> list[Vector]:
        """Those of one facility's objects, but for far crossings of almost parallel lines."""
        solution = self.solution
        corners = [corner for state in self.states for corner in state.objects[t].region.vertices]
        core = [*demand_points(solution.problem.facilities), *solution.locations]
        return [Vector(*corner) for corner in nearby(corners, core)] or [solution.locations[t]]

    def way(self, t: int) -> list[Vector]:
        """What a close view of one walk must show: a part of each object, and the whole first."""
        regions, near = [state.objects[t].region for state in self.states], set(self.corners(t))
        middles = [_middle(region) for region in regions if near.issuperset(region.vertices)]
        start = [corner for corner in regions[0].vertices if corner in near]
        return [*start, *middles, self.solution.locations[t]]

    def frame(self, *, is_whole: bool) -> Frame:
        """Both walks. The objects of a long one are small, so the outer demands may give way."""
        demands = demand_points(self.solution.problem.facilities) if is_whole else []
        shown = [*demands, *self.solution.locations, *self.corners(0), *self.corners(1)]
        return Frame.around(shown, flattest=mpq(1, 2))


def draw_steps(
    solution: Solution,
    axes: Iterable[Axes],
    *,
    detail: Iterable[Axes] | None = None,
    legend: bool = True,
) -> tuple[Axes, Axes]:
    """Draw the trace of the method descent or hybrid on a pair of Axes, as in Figures 4.2 and 4.3.

    The first gets the objects G₁ and G₂, numbered by step. The second gets the path of q in v₁B°,
    and the divergence sets that it crosses. `detail` is another pair, for a magnified view of
    each facility's walk, and then takes the numbers.
    """
    require_solution(solution)
    first, second = pair_of(axes)
    closer = () if detail is None else pair_of(detail)
    walk, unit = _Walk(solution), unit_of_length(solution.problem)
    places = Canvas(first, walk.frame(is_whole=walk.is_short or bool(closer)), unit=unit)
    _draw_places(places, walk, numbered=() if closer else (0, 1))
    for t, ax in enumerate(closer):
        corners = walk.way(t)
        if not extent(corners):
            corners += [corners[0] + places.frame.size / k for k in (-20, 20)]
        shape = mpq(1) if room_of(ax)[0] < 150 else mpq(3, 4)
        close = Canvas(ax, Frame.around(corners, margin=mpq(1, 5), shape=shape), unit=unit)
        _draw_places(close, walk, numbered=(t,))
        close.finish(f"Walk of G{_INDICES[t]}", legend=False)
        mark_detail(places, close)
    shape = places.shape_beside(second) if is_right_of(second, first) else mpq(4, 5)
    flows = _draw_flows(second, shape, solution, walk.states, walk.best)
    title = f"{_ALGORITHMS[solution.method]}: {counted(len(solution.trace), 'step')}"
    if walk.states[-1].q != walk.best:
        title += ", then the facilities coincide"
    return places.finish(title, legend=legend), flows.finish("Flow q = v₁p̃₁", legend=legend)


def is_small(solution: Solution) -> bool:
    """Whether a facility's walk would be hard to make out in a panel of both."""
    walk = _Walk(solution)
    span = walk.frame(is_whole=walk.is_short).span
    return any(0 < 3 * extent(walk.corners(t)) < span for t in (0, 1))


def _numbered(count: int) -> list[int]:
    """The states that get a number: all of a few, or else the ends and some evenly between."""
    strides = (figure * 10**power for power in itertools.count() for figure in (1, 2, 5))
    stride = 1 if count <= _MOST_NUMBERED else next(s for s in strides if count <= 4 * s)
    return [*range(0, count - 1 - stride // 2, stride), count - 1]


def _draw_places(canvas: Canvas, walk: _Walk, numbered: Sequence[int]) -> None:
    solution, problem = walk.solution, walk.solution.problem
    lines = [line for arrangement in walk.arrangements for line in arrangement.construction_lines]
    if len(lines) <= _MOST_BACKGROUND_LINES:
        canvas.regions(lines, Ink(styles.PALE, width=0.4, layer=0.5), "construction lines")
    groups = []
    for t, family in enumerate(FAMILIES[:2]):
        ink = family.demands._replace(size=3.2, layer=5.5)
        if not walk.is_short:
            ink = ink._replace(colour=styles.GREY, fill=family.light, size=2.4, width=0.3)
        groups.append(([problem.facilities[t]], ink, f"demands of {facility_name(problem, t)}"))
    draw_demands(canvas, groups, solution.locations)
    for t in (0, 1):
        _draw_objects(canvas, walk, t)
    for t in numbered:
        regions = [state.objects[t].region for state in walk.states]
        _number_objects(canvas, regions, FAMILIES[t].dark)
    last = walk.states[-1]
    cone = link_range(problem).normal_cone(last.q)
    if cone.rays and last.q == walk.best:
        reach = last.objects[1].region + cone
        ink = Ink(styles.ORANGE, styles.CREAM, dashes="dashed", layer=0.2)
        canvas.regions([reach], ink, "last G₂ + K(p̃₁)", bold=1.5)
        overlap = reach.intersection(last.objects[0].region)
        if overlap is not None and overlap.dimension == 2:
            ink = Ink(styles.STEEL, width=0, layer=4.6, hatch="////")
            canvas.regions([overlap], ink, "its overlap with G₁")
    canvas.points(solution.locations, LOCATION._replace(size=8, width=0.7), "optimal locations")


def _draw_objects(canvas: Canvas, walk: _Walk, t: int) -> None:
    """One facility's objects. A vertex is an open diamond, in which a demand stays visible."""
    family, few, label = FAMILIES[t], walk.is_short, f"G{_INDICES[t]} after k steps"
    visited = [state.objects[t].region for state in walk.states]
    visited += [step.next_objects[t].region for step in walk.solution.trace]
    vertices, edges, cells = ([r for r in visited if r.dimension == k] for k in range(3))
    ink = Ink(family.dark, family.light, 0.8 if few else 0.4, family.dashes, layer=4.5, opacity=0.6)
    canvas.legend[label] = Patch(facecolor=family.light, edgecolor=family.dark, linewidth=0.6)
    canvas.regions(cells, ink, label)
    stroke = Ink(family.dark, width=2 if few else 1, layer=4.7)
    canvas.regions(edges, stroke, label)
    ring = Ink(family.dark, width=0.9 if few else 0.4, marker="D", size=6 if few else 2.5, layer=5)
    canvas.points(list(dict.fromkeys(r.vertices[0] for r in vertices)), ring, label)
    for shapes, kind, sample in (
        (edges, "G is an edge", line_sample(stroke._replace(colour=styles.GREY))),
        (vertices, "G is a vertex", marker_sample(ring._replace(colour=styles.GREY))),
    ):
        if shapes or kind in canvas.legend:
            canvas.legend.pop(kind, None)  # It follows both facilities' entries.
            canvas.legend[kind] = sample


def _number_objects(canvas: Canvas, regions: Sequence[Region], colour: str) -> None:
    visits: defaultdict[Region, list[int]] = defaultdict(list)
    for k in _numbered(len(regions)):
        visits[regions[k]].append(k)
    for region, ks in visits.items():
        if part := region.intersection(canvas.frame.region):
            canvas.labels.add(canvas.frame(_middle(part)), runs(ks), colour, pointed=True)


def _middle(region: Region) -> Vector:
    return sum(region.vertices[1:], region.vertices[0]) / len(region.vertices)


def _blend() -> tuple[float, float, float]:
    """The colour where the second facility's divergence sets lie over those of the first."""
    layers = zip(*(to_rgb(family.light) for family in FAMILIES[:2]), strict=True)
    red, green, blue = (_VEIL * b + (1 - _VEIL) * (_VEIL * a + 1 - _VEIL) for a, b in layers)
    return red, green, blue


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
        ink = Ink(family.dark, family.light, 0.7 if few else 0.3, family.dashes, opacity=_VEIL)
        canvas.regions(sets[t], ink._replace(size=2, layer=1), label, bold=2)
    pairs = itertools.product(*sets) if few else zip(*sets, strict=True)
    if any((both := a.intersection(b)) and both.dimension == 2 for a, b in pairs):
        canvas.legend["their overlap"] = Patch(facecolor=_blend(), linewidth=0)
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
