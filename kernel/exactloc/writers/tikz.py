"""A solution as a TikZ picture.

Points are moved and scaled to the page in exact arithmetic, because TeX's own numbers end at
16,384 and keep five decimals.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from math import ceil, floor
from typing import TypeVar

from gmpy2 import mpq

from exactloc.geometry.vector import Vector
from exactloc.results.solution import Solution
from exactloc.writers.decimals import exact_decimal
from exactloc.writers.latex_text import number, rounded, text

MAX_DEMANDS = 3000
MAX_FACILITIES = 1000
MAX_LINKS = 1000
_MAX_LABELLED = 12
_WIDTH, _HEIGHT = 13, 11  # in centimetres, with a margin on each side besides
_MARGIN = mpq(1, 2)

_Item = TypeVar("_Item")


class _Page:
    """Takes points to centimetres, with one scale for both axes."""

    def __init__(self, points: Sequence[Vector]) -> None:
        low, high = (Vector(*map(end, zip(*points, strict=True))) for end in (min, max))
        span = high - low
        self.unit = max(span.x / _WIDTH, span.y / _HEIGHT) or mpq(1)
        self.size = Vector(*(max(c / self.unit + 2 * _MARGIN, mpq(3)) for c in span))
        self.corner = (low + high - self.size * self.unit) / 2

    def __call__(self, point: Vector) -> str:
        x, y = (point - self.corner) / self.unit
        return f"({float(x):.3f},{float(y):.3f})"


def tikz_figure(solution: Solution) -> str:
    """A figure of the demands, regions, links and locations. Its caption says what is left out."""
    problem, locations, regions = solution.problem, solution.locations, solution.optimal_set.regions
    weighty = [(f, m) for f in problem.facilities for m, w in enumerate(f.demands.weights) if w]
    demands = [f.demands[m].point for f, m in _spread(weighty, MAX_DEMANDS)]
    shown = range(min(len(locations), MAX_FACILITIES))
    joined = [(i, j) for i, j, weight, _ in problem.links if weight and i != j]
    links = [(i, j) for i, j in joined if i in shown and j in shown][:MAX_LINKS]
    page = _Page([*demands, *(vertex for i in shown for vertex in regions[i])])
    few = len(locations) <= _MAX_LABELLED
    lines = [
        r"\begin{figure}[H]",
        r"\centering",
        r"\begin{tikzpicture}[font=\footnotesize, line join=round,",
        rf"  demand/.style={{black!50, radius={1.4 if len(demands) <= 300 else 0.6}pt}},",
        r"  region/.style={draw=blue!60, fill=blue!20, fill opacity=0.6},",
        r"  segment/.style={blue!40, line width=2.5pt, line cap=round},",
        rf"  link/.style={{{'semithick' if few else 'thin'}}},",
        rf"  location/.style={{radius={2.2 if few else 1}pt}}]",
        *_axes(page),
        *dict.fromkeys(rf"\fill[demand] {page(d)} circle;" for d in demands),
    ]
    for region in dict.fromkeys(regions[i] for i in shown):
        outline = " -- ".join(dict.fromkeys(map(page, region)))
        if len(region) == 2:
            lines.append(rf"\draw[segment] {outline};")
        elif len(region) > 2:
            lines.append(rf"\path[region] {outline} -- cycle;")
    lines += [rf"\draw[link] {page(locations[i])} -- {page(locations[j])};" for i, j in links]
    lines += dict.fromkeys(rf"\fill[location] {page(locations[i])} circle;" for i in shown)
    if few:
        lines += _labels(solution, page)
    caption = "The optimal locations (black) and the demands (grey)."
    caption += " Lines are links." if links else ""
    caption += "" if solution.optimal_set.unique else " The optimal regions are shaded."
    for what, drawn, total in (
        ("demands, evenly spaced in the list,", len(demands), len(weighty)),
        ("facilities, the first,", len(shown), len(locations)),
        ("links", len(links), len(joined)),
    ):
        caption += f" Only {drawn:,} of {total:,} {what} are drawn." if drawn < total else ""
    return "\n".join([*lines, r"\end{tikzpicture}", rf"\caption{{{caption}}}", r"\end{figure}"])


def _spread(listed: Sequence[_Item], most: int) -> list[_Item]:
    size = min(most, len(listed))
    return [listed[k * len(listed) // size] for k in range(size)]


def _labels(solution: Solution, page: _Page) -> Iterator[str]:
    """One label per occupied spot. A long name gives way to the facility's symbol."""
    names: dict[str, list[str]] = {}
    for i, facility in enumerate(solution.problem.facilities):
        name = text(facility.name or "")
        label = name if name.strip() and len(name) <= 24 else f"$x_{{{i}}}$"
        names.setdefault(page(solution.locations[i]), []).append(label)
    for spot, labels in names.items():
        yield rf"\node[above=2pt, align=center] at {spot} {{{', '.join(labels)}}};"


def _axes(page: _Page) -> Iterator[str]:
    """A frame with ticks. Far from the origin, an axis counts from a base that it names."""
    width, height = map(float, page.size)
    yield rf"\draw[black!60] (0,0) rectangle ({width:.3f},{height:.3f});"
    step = _round_step(page.unit * mpq(6, 5))  # at most 3 cm, so every axis has a tick
    for axis, letter in enumerate("xy"):
        low = page.corner[axis]
        first, last = ceil(low / step), floor((low + page.size[axis] * page.unit) / step)
        ticks = [step * k for k in range(first, last + 1)]
        base = ticks[0] if max(abs(first), abs(last)) > 10**6 else mpq(0)
        for tick in ticks:
            at = f"{float((tick - low) / page.unit):.3f}"
            plain = exact_decimal(tick - base)
            label = plain if len(plain) <= 9 else rounded(tick - base)
            way = (
                f"(0,{at}) -- ++(-3pt,0) node[left"
                if axis
                else f"({at},0) -- ++(0,-3pt) node[below"
            )
            yield rf"\draw[black!60] {way}, black] {{${label}$}};"
        title = f"{letter} {'-' if base > 0 else '+'} {number(abs(base), 40)}" if base else letter
        place = (
            f"above right] at (0,{height:.3f})" if axis else f"below left] at ({width:.3f},-0.5)"
        )
        yield rf"\node[{place} {{${title}$}};"


def _round_step(least: mpq) -> mpq:
    """The smallest of 1, 2 or 5 times a power of ten that is at least so large."""
    start = least.numerator.num_digits() - least.denominator.num_digits() - 2
    steps = (figure * mpq(10) ** power for power in count(start) for figure in (1, 2, 5))
    return next(step for step in steps if step >= least)
