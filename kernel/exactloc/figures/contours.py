"""Lines of equal cost for a single facility. They are computed in floats, and only drawn."""

from collections.abc import Callable
from math import isqrt
from typing import TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactloc.errors import ScopeError
from exactloc.figures import styles
from exactloc.figures.canvas import Canvas
from exactloc.figures.frame import Frame
from exactloc.figures.styles import Ink
from exactloc.geometry.gauge import Gauge
from exactloc.model.objective import rank_weights
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution

_Floats: TypeAlias = NDArray[np.float64]

_MOST_DEMANDS = 100_000
_WORK = 2 * 10**7  # demands × points of the grid
_COARSEST, _FINEST = 25, 141
_LEVELS = [figure * 10.0**power for power in range(-6, 7) for figure in (1, 2, 5)]  # per cent


def has_contours(problem: Problem, wanted: bool | None) -> bool:
    """Whether to draw the lines, given the user's wish."""
    count = len(problem.facilities)
    if wanted and count > 1:
        raise ScopeError(
            f"contour lines show the cost of a single facility, and the problem has {count:,}; "
            "leave out --contours (in Python, contours)"
        )
    is_usual = count == 1 and problem.is_curved and problem.demand_count <= _MOST_DEMANDS
    return is_usual if wanted is None else wanted


def draw_contours(canvas: Canvas, solution: Solution) -> None:
    """Each line is labelled with how much more it costs than the solution's location."""
    frame, problem = canvas.frame, solution.problem
    if not any(problem.facilities[0].demands.weights):
        return
    side = min(max(isqrt(_WORK // problem.demand_count), _COARSEST), _FINEST)
    xs, ys = (
        np.linspace(a, b, side) for a, b in zip(frame(frame.low), frame(frame.high), strict=True)
    )
    try:
        cost, (x, y) = _cost(problem, frame), frame(solution.locations[0])
    except OverflowError:  # A window so far from a demand that no float spans the distance.
        return
    with np.errstate(all="ignore"):
        least = cost(np.array([x]), y)[0]
        excess = 100 * (np.array([cost(xs, level) for level in ys]) / least - 1)
    if not np.isfinite(excess).all() or not (levels := _levels(excess, problem.is_constrained)):
        return
    found = canvas.ax.contour(xs, ys, excess, levels)
    found.remove()
    ink = Ink(styles.SILVER, width=0.5, layer=0.8)
    for level, parts in zip(levels, found.allsegs, strict=True):
        lines = [[(x, y) for x, y in np.asarray(part).tolist()] for part in parts]
        canvas.lines(lines, ink, "lines of equal cost")
        text = f"{level:+,.6f}".rstrip("0").rstrip(".").replace("-", "−") if level else "±0"
        longest = max(lines, key=len, default=[])
        if len(longest) > side // 4:  # A label would hide a smaller loop.
            canvas.labels.add_on(longest, f"{text}%", styles.GREY)


def _levels(excess: _Floats, is_constrained: bool) -> list[float]:
    """Round percentages. Constraints may leave cheaper ground, and then 0 is one of them."""
    low, high = float(excess.min()), float(np.quantile(excess, 0.97))
    levels = [level for level in _LEVELS if max(low, 0) < level < high][-5:]
    if is_constrained and low < -1e-3:
        cheaper = [-level for level in _LEVELS if high / 50 < level < -low][-3:]
        return sorted([*cheaper, 0, *levels[-4:]])
    return levels


def _cost(problem: Problem, frame: Frame) -> Callable[[_Floats, float], _Floats]:
    """A multiple of the cost along a row of the frame's data coordinates."""
    demands, gauges = problem.facilities[0].demands, problem.gauges
    sizes = {norm: _size(gauges[norm]) for norm in dict.fromkeys(demands.norms)}
    rows = list(zip(demands.xs, demands.ys, demands.weights, demands.norms, strict=True))
    heaviest = max(w * sizes[norm] for _, _, w, norm in rows)
    groups = []
    for name, size in sizes.items():
        own = [(*frame((x, y)), float(w * size / heaviest)) for x, y, w, n in rows if n == name]
        groups.append((gauges[name], np.array(own).T))
    ranks = np.ones(len(rows))
    for _, objective in problem.rankings:
        weights = rank_weights(objective, len(rows))
        ranks = np.array([float(mpq(weight) / weights[0]) for weight in reversed(weights)])

    def cost(xs: _Floats, y: float) -> _Floats:
        terms = np.hstack([w * _lengths(g, xs[:, None] - dx, y - dy) for g, (dx, dy, w) in groups])
        return np.asarray(((np.sort(terms) if problem.rankings else terms) * ranks).sum(axis=1))

    return cost


def _size(gauge: Gauge) -> mpq:
    """The factor that is taken out of a gauge, so that floats can hold the rest."""
    if gauge.exponent is not None:
        return mpq(1)
    return max(abs(c) for p in gauge.polar_vertices for c in p)


def _lengths(gauge: Gauge, dx: _Floats, dy: _Floats) -> _Floats:
    if gauge.exponent is None:
        size, lengths = _size(gauge), np.zeros_like(dx)
        for a, b in gauge.polar_vertices:
            lengths = np.maximum(lengths, float(a / size) * dx + float(b / size) * dy)
        return lengths
    if gauge.exponent == 2:
        return np.sqrt(dx * dx + dy * dy)
    p, small, large = float(gauge.exponent), *(f(abs(dx), abs(dy)) for f in (np.fmin, np.fmax))
    return np.asarray(large * (1 + (small / np.where(large > 0, large, 1)) ** p) ** (1 / p))
