"""The demand points, as every view of the location plane shows them."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from math import sqrt

from gmpy2 import mpq

from exactloc.figures.canvas import Canvas
from exactloc.figures.frame import Point, Spot
from exactloc.figures.legend import ball_sample, marker_sample, pin_sample
from exactloc.figures.plain_text import counted, number, short
from exactloc.figures.styles import GREY, WEIGHTLESS, Ink
from exactloc.geometry.rationals import Exact
from exactloc.model.problem import Problem
from exactloc.model.terms import Facility

_CROWD = 150
_MOST_SIZED = 20_000
_MOST_BALLS = 4
_GAP, _STAR_GAP = 4.5, 7.5
_CORNERS = [(x * sqrt(0.5), y * sqrt(0.5)) for x, y in ((-1, 1), (1, 1), (-1, -1), (1, -1))]
_BELOW = (0, -1)
_MOST_AREA, _LEAST_AREA = 4, mpq(3, 10)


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

    A group's demands at one point make one marker. Markers that would hide each other, or lie
    under one of the `stars`, are set beside their point.
    """
    everyone = [facility for facilities, _, _ in groups for facility in facilities]
    weights = [[w for f in group for w in f.demands.weights if w] for group, _, _ in groups]
    places = [demand_points(facilities) for facilities, _, _ in groups]
    weightless = demand_points(everyone, weightless=True)
    count = sum(map(len, weights))
    if count <= _MOST_SIZED:
        totals = list(map(_totals, places, weights))
        places, weights = [list(t) for t in totals], [list(t.values()) for t in totals]
    sizes = _Sizes(weights if count <= _MOST_SIZED else [])
    seen = sum(point in canvas.frame for points in places for point in points)
    gaps = _gaps([*places, weightless], stars) if seen <= _CROWD else {}
    inks = [_thinned(ink, seen) for _, ink, _ in groups]
    for k, (ink, points, listed) in enumerate(zip(inks, places, weights, strict=True)):
        areas = sizes.areas(listed)
        shifts = _shifts(points, ink, areas, gaps, _CORNERS[k])
        canvas.points(points, ink, groups[k][2], areas, shifts)
    if seen:
        sizes.explain(canvas, inks[0].size)
    ink = WEIGHTLESS._replace(size=2, width=0.4) if seen > _CROWD else WEIGHTLESS
    shifts = _shifts(weightless, ink, None, gaps, _BELOW)
    canvas.points(weightless, ink, "demands of weight 0", shifts=shifts)
    shared = Ink(GREY, GREY, size=1.5, layer=4)
    canvas.points([point for point in gaps if point not in stars], shared, "_shared")
    if any(point in canvas.frame for point in gaps):
        canvas.legend["demand, drawn aside"] = pin_sample()
    if seen < sum(map(len, places)) or weightless:
        points = [*demand_points(everyone), *weightless]
        if hidden := sum(point not in canvas.frame for point in points):
            canvas.remarks.append(f"{counted(hidden, 'demand')} out of view")


class _Sizes:
    """Areas in proportion to the weights, as far as the lightest stays visible."""

    def __init__(self, weights: Sequence[Sequence[Exact]]) -> None:
        self._heaviest = mpq(max((max(listed) for listed in weights if listed), default=1))
        self._lightest = mpq(min((min(listed) for listed in weights if listed), default=1))
        self._unit = max(self._lightest, self._heaviest / _MOST_AREA)
        floor = self._unit * _LEAST_AREA
        small = (weight for listed in weights for weight in listed if weight <= floor)
        self._least = mpq(max(small, default=self._lightest))  # the heaviest of the least size

    def areas(self, weights: Sequence[Exact]) -> list[float] | None:
        if self._lightest == self._heaviest:
            return None
        return [float(max(weight / self._unit, _LEAST_AREA)) for weight in weights]

    def explain(self, canvas: Canvas, size: float) -> None:
        """The smallest and the largest marker in the legend, each with its weight."""
        ends = self._least, self._heaviest
        for weight, area in zip(ends, self.areas(ends) or (), strict=False):
            sign = "≤ " if weight == self._least > self._lightest else ""
            sample = marker_sample(Ink(GREY, size=size * sqrt(area)))
            canvas.legend[f"weight {sign}{number(weight, 4)}"] = sample


def _thinned(ink: Ink, seen: int) -> Ink:
    """Smaller markers for a crowd."""
    if seen <= _CROWD:
        return ink
    size = max(ink.size * (_CROWD / seen) ** 0.3, 1)
    return ink._replace(size=size, width=0.3 * (size > 2), layer=1.5)


def _totals(points: Sequence[Point], weights: Sequence[Exact]) -> dict[Point, Exact]:
    totals: dict[Point, Exact] = {}
    for point, weight in zip(points, weights, strict=True):
        totals[point] = totals.get(point, 0) + weight
    return totals


def _gaps(layers: Sequence[Sequence[Point]], stars: Collection[Point]) -> dict[Point, float]:
    """The room to keep free around each point that several layers share, in printer's points."""
    counts = Counter(point for layer in layers for point in dict.fromkeys(layer))
    gaps = {point: _GAP for point, count in counts.items() if count > 1}
    return gaps | {(x, y): _STAR_GAP for x, y in stars if (x, y) in counts}


def _shifts(
    points: Sequence[Point],
    ink: Ink,
    areas: Sequence[float] | None,
    gaps: Mapping[Point, float],
    direction: Spot,
) -> dict[int, Spot]:
    """How far each marker on a shared point moves. Its group keeps to one side everywhere."""
    shifts = {}
    for k, point in enumerate(points if gaps else ()):
        if point in gaps:
            reach = gaps[point] + ink.size * sqrt((areas[k] if areas else 1) / 2)
            shifts[k] = (direction[0] * reach, direction[1] * reach)
    return shifts


def show_balls(canvas: Canvas, problem: Problem) -> None:
    """The unit ball of each gauge that a term or a limit uses, in the legend."""
    used = {link.norm for link in problem.links}.union(
        (reach.norm for reach in problem.reaches),
        *(facility.demands.norms for facility in problem.facilities),
    )
    gauges = [(name, gauge) for name, gauge in problem.gauges.items() if name in used]
    for name, gauge in gauges if len(gauges) <= _MOST_BALLS else ():
        known_as = name or gauge.name
        label = f"unit ball ({short(known_as)})" if known_as else "unit ball"
        canvas.legend[label] = ball_sample(gauge)
