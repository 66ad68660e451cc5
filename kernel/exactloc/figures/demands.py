"""The demand points, as every view of the location plane shows them."""

from collections.abc import Collection, Iterable, Sequence

from gmpy2 import mpq

from exactloc.figures.canvas import Canvas
from exactloc.figures.frame import Point
from exactloc.figures.inks import GREY, WEIGHTLESS, Ink
from exactloc.figures.wording import short
from exactloc.model.problem import Problem
from exactloc.model.terms import Facility

_CROWD = 150
_MOST_SIZED = 20_000
_MOST_BALLS = 4


def demand_points(facilities: Iterable[Facility], *, weightless: bool = False) -> list[Point]:
    """The demands of positive weight, or else those of weight 0."""
    columns = (zip(f.demands.xs, f.demands.ys, f.demands.weights, strict=True) for f in facilities)
    return [(x, y) for rows in columns for x, y, weight in rows if (not weight) == weightless]


def draw_demands(
    canvas: Canvas,
    groups: Sequence[tuple[Sequence[Facility], Ink, str]],
    stars: Collection[Point] = (),
) -> None:
    """Groups of demands, each with its ink and label. A marker's area grows with its weight.

    A demand under one of the `stars` is repeated on top of it.
    """
    everyone = [facility for facilities, _, _ in groups for facility in facilities]
    weights = [[w for f in group for w in f.demands.weights if w] for group, _, _ in groups]
    count = sum(map(len, weights))
    heaviest = mpq(max(max(listed, default=0) for listed in weights))
    lightest = min(min(listed, default=heaviest) for listed in weights)
    # Areas are in proportion to the weights, as far as the lightest stays visible.
    largest = float(min(heaviest / lightest, mpq(4))) if count else 1
    is_sized = lightest != heaviest and count <= _MOST_SIZED
    places = [demand_points(facilities) for facilities, _, _ in groups]
    seen = sum(point in canvas.frame for points in places for point in points)
    for (_, ink, label), points, listed in zip(groups, places, weights, strict=True):
        areas = None
        if is_sized:
            areas = [max(largest * float(w / heaviest), 0.3) for w in listed]
        if seen > _CROWD:
            size = max(ink.size * (_CROWD / seen) ** 0.3, 1)
            ink = ink._replace(size=size, width=0.3 * (size > 2), layer=1.5)
        canvas.points(points, ink, label, areas)
        if stars and seen <= _CROWD:
            covered = [point for point in points if point in stars]
            canvas.points(covered, ink._replace(size=2.4, width=0.4, layer=9), "_covered")
    if is_sized and seen:
        canvas.explain(Ink(GREY, size=7), "larger: more weight")
    ink = WEIGHTLESS._replace(size=2, width=0.4) if seen > _CROWD else WEIGHTLESS
    canvas.points(demand_points(everyone, weightless=True), ink, "demands of weight 0")


def show_balls(canvas: Canvas, problem: Problem) -> None:
    """The unit ball of each gauge that a term uses, in the legend."""
    used = {link.norm for link in problem.links}.union(
        *(facility.demands.norms for facility in problem.facilities)
    )
    gauges = [(name, gauge) for name, gauge in problem.gauges.items() if name in used]
    for name, gauge in gauges if len(gauges) <= _MOST_BALLS else ():
        known_as = name or gauge.name
        canvas.show_ball(gauge, f"unit ball ({short(known_as)})" if known_as else "unit ball")
