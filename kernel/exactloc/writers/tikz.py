"""A solution as a TikZ picture."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import sqrt
from typing import TypeVar

from gmpy2 import mpq

from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution
from exactloc.writers import scene
from exactloc.writers.label_places import Room
from exactloc.writers.latex_text import number, text
from exactloc.writers.tikz_page import POINTS_PER_CM, Page, axes

MAX_DEMANDS = 3000
MAX_FACILITIES = 1000
MAX_LINKS = 1000
MAX_SHAPES = 200
_MAX_LABELLED = 12
_MARKS = (  # a circle, and the angles of the corners of the others
    (),
    (45, 135, 225, 315),
    (90, 210, 330),
    (0, 90, 180, 270),
)
_MARK_NAMES = ("circles", "squares", "triangles", "diamonds")
_SIDES = ((-1, 1), (1, 1), (-1, -1), (1, -1))

_STYLES = r"""\begin{tikzpicture}[font=\footnotesize, line join=round,
  demand/.style={draw=black!70, fill=black!25, very thin},
  region/.style={draw=blue!60, fill=blue!20, fill opacity=0.6},
  segment/.style={blue!60, line width=1.6pt, |-|},
  allowed/.style={draw=green!45!black, fill=green!50!black, fill opacity=0.08},
  ball/.style={draw=green!45!black, dashed},
  forbidden/.style={draw=black!60, fill=black!15},
  binding/.style={draw=red!75!black, very thick},
  tie/.style={red!30, line width=3.5pt},
  slack/.style={green!50!black!20, line width=3.5pt},
  deciding/.style={violet, semithick},
  deciding link/.style={violet!25, line width=5pt},"""
_FENCES = {
    "region": ("allowed", "Allowed regions are pale green."),
    "ball": ("ball", "Distance limits are dashed."),
    "tie": ("tie", "A red band joins facilities that are at their limit."),
    "forbidden": ("forbidden", "Forbidden polygons are grey."),
}
_LEAST = "On the dashed violet ball, a demand has the least deciding cost"

_Item = TypeVar("_Item")


def tikz_figure(solution: Solution, regions: Sequence[scene.Outline] | None) -> str:
    """A figure of the whole result. Its caption explains the marks, and says what is left out."""
    problem, shown = solution.problem, solution.locations[:MAX_FACILITIES]
    weighty = [
        (i, m)
        for i, facility in enumerate(problem.facilities)
        for m, weight in enumerate(facility.demands.weights)
        if weight
    ]
    demands = _spread(weighty, MAX_DEMANDS)
    fences = scene.fences(problem, solution.locations, solution.binding)
    fences.sort(key=lambda fence: not fence.is_binding)
    covers, regions = scene.covers(solution), (regions or ())[:MAX_FACILITIES]
    core = [problem.facilities[i].demands[m].point for i, m in demands] + list(shown)
    core += [corner for shape in (*regions, *(c.outline for c in covers)) for corner in shape]
    picture = _Picture(solution, Page([*core, *scene.corners_near(fences[:MAX_SHAPES], core)]))
    picture.fences(fences)
    picture.regions(regions)
    picture.deciding(covers)
    picture.demands(demands, len(weighty))
    picture.links()
    picture.locations()
    return picture.figure()


class _Picture:
    """The commands, and the sentences of the caption, layer by layer."""

    def __init__(self, solution: Solution, page: Page) -> None:
        self._solution, self._page = solution, page
        self._few = len(solution.locations) <= _MAX_LABELLED
        self._room = Room(page.spot(page.corner + page.size * page.unit))
        self._lines: list[str] = []
        self._caption: list[str] = []
        self._omitted: list[str] = []

    def figure(self) -> str:
        page, few = self._page, self._few
        width, height = map(float, page.size)
        caption = " ".join([*dict.fromkeys(reversed(self._caption)), *self._omitted])
        lines = [
            r"\begin{figure}[H]",
            r"\centering",
            _STYLES,
            rf"  link/.style={{{'semithick' if few else 'thin'}}},",
            rf"  head/.style={{-latex, {'very thick' if few else 'thin'}}},",
            "  end/.style={draw=red!75!black, fill=white, thick},",
            rf"  location/.style={{radius={2.2 if few else 1}pt}}]",
            *axes(page, scene.unit_of_length(self._solution.problem)),
            rf"\clip (0,0) rectangle ({width:.3f},{height:.3f});",
            *dict.fromkeys(self._lines),
        ]
        return "\n".join([*lines, r"\end{tikzpicture}", rf"\caption{{{caption}}}", r"\end{figure}"])

    def fences(self, fences: Sequence[scene.Fence]) -> None:
        for fence in sorted(fences[:MAX_SHAPES], key=lambda f: (f.kind != "region", f.is_binding)):
            style, sentence = _FENCES[fence.kind]
            if fence.kind == "tie" and not fence.is_binding:
                style, sentence = (
                    "slack",
                    "A green band joins facilities that are within their limit.",
                )
            elif len(fence.outline) == 1:
                style, sentence = "binding", "A square frames a fixed facility."
            elif fence.is_binding and fence.kind != "tie":
                self._caption.append("Binding constraints have a bold red outline.")
                style += ", binding"
            self._shape(style, fence.outline)
            self._caption.append(sentence)
        self._count("constraints", min(len(fences), MAX_SHAPES), len(fences))

    def regions(self, regions: Sequence[scene.Outline]) -> None:
        for region in dict.fromkeys(region for region in regions if len(region) > 1):
            self._shape("region" if len(region) > 2 else "segment", region)
            self._caption.append("The optimal regions are blue.")
            if self._few:
                self._room.avoid_areas([[*map(self._page.spot, region)]])

    def deciding(self, covers: Sequence[scene.Cover]) -> None:
        for outline, weight, is_covering in covers:
            self._shape("deciding" + ", dashed" * (not is_covering), outline)
            sentence = "The violet ball is the covering ball" if is_covering else _LEAST
            if is_covering and weight is not None:
                sentence = "Each violet ball covers the demands of a deciding weight"
            self._caption.append(f"{sentence}.")
        points, links = scene.deciding_marks(self._solution)
        for link in links[:MAX_SHAPES]:
            self._shape("deciding link", link)
            self._caption.append("A violet band marks a deciding link.")
        for point in (p for p in points[:MAX_SHAPES] if self._page.clip([p])):
            self._lines.append(rf"\draw[deciding] {self._page(point)} circle[radius=5pt];")
            self._caption.append("Rings mark the deciding demands.")
        drawn = len(points[:MAX_SHAPES]) + len(links[:MAX_SHAPES])
        self._count("deciding terms", drawn, len(points) + len(links))

    def demands(self, demands: Sequence[tuple[int, int]], total: int) -> None:
        """Marks that differ by facility and grow with the weight. None hides another's."""
        problem, page = self._solution.problem, self._page
        has_own = 1 < len(problem.facilities) <= len(_MARKS)
        weights: dict[tuple[int, Vector], mpq] = {}
        for i, m in demands:
            demand = problem.facilities[i].demands[m]
            key = i if has_own else 0, demand.point
            weights[key] = weights.get(key, mpq(0)) + demand.weight
        if not weights:
            return
        lightest, heaviest, is_crowd = min(weights.values()), max(weights.values()), total > 300
        sharing = Counter([*(point for _, point in weights), *set(self._solution.locations)])
        for (i, point), weight in weights.items():
            area = max(weight / max(lightest, heaviest / 4), mpq(3, 10))
            size, at = (0.6 if is_crowd else 1.7) * sqrt(area), page(point)
            if sharing[point] > 1 and self._few and not is_crowd:
                x, y = (f"{side * (2.8 + size):.1f}pt" for side in _SIDES[i])
                self._lines.append(rf"\draw[demand] {at} -- ++({x},{y});")
                self._caption.append("A mark on a thin line belongs at that line's other end.")
                at = f"([shift={{({x},{y})}}]{at[1:-1]})"
            self._room.avoid_points([page.spot(point)] * (not is_crowd), size + 6 * (at[1] == "["))
            corners = " -- ".join(f"+({angle}:{1.3 * size:.2f}pt)" for angle in _MARKS[i])
            mark = f"{corners} -- cycle" if corners else f"circle[radius={size:.2f}pt]"
            self._lines.append(rf"\filldraw[demand] {at} {mark};")
        if lightest != heaviest:
            span = f"from ${number(lightest, 10)}$ to ${number(heaviest, 10)}$"
            self._caption.append(f"They grow with the weight, {span}.")
        owners = [f"{_MARK_NAMES[i]} for {_name(problem, i)}" for i in sorted(dict(weights.keys()))]
        self._caption.append(f"Demands are grey{': ' + ', '.join(owners) if has_own else ''}.")
        self._count("demands, evenly spaced in the list,", len(demands), total)

    def links(self) -> None:
        problem, places, page = self._solution.problem, self._solution.locations, self._page
        joined = [sorted((i, j)) for i, j, weight, _ in problem.links if weight and i != j]
        links = [(places[i], places[j]) for i, j in joined if j < MAX_FACILITIES][:MAX_LINKS]
        is_trajectory = scene.is_trajectory(problem)
        for a, b in (link for link in links if link[0] != link[1]):
            self._shape("link", (a, b))
            if is_trajectory and max(map(abs, b - a)) > page.unit / 2:
                tip = (a + b) / 2 + (b - a) * (page.unit / 10 / max(map(abs, b - a)))
                self._lines.append(rf"\draw[head] {page((a + b) / 2)} -- {page(tip)};")
            self._caption.append("Arrows are moves." if is_trajectory else "Lines are links.")
        self._count("links", len(links), len(joined))

    def locations(self) -> None:
        solution, shown = self._solution, self._solution.locations[:MAX_FACILITIES]
        self._lines += [rf"\fill[location] {self._page(x)} circle;" for x in shown]
        which = "optimal locations" if solution.is_exact else "locations found"
        sentence = f"The {which} are black."
        self._count("facilities, the first,", len(shown), len(solution.locations))
        if self._few:
            self._lines += self._labels()
        elif scene.is_trajectory(solution.problem):
            first, last = self._page(shown[0]), self._page(shown[-1])
            self._lines.append(rf"\filldraw[end] {first} circle[radius=3.5pt];")
            self._lines.append(rf"\filldraw[end] {last} +(-2pt,-2pt) rectangle +(2pt,2pt);")
            sentence += " A red circle marks the first step, and a red square the last one drawn."
        self._caption.append(sentence)

    def _labels(self) -> Iterator[str]:
        """One label per occupied spot, off the regions. Long names give way to symbols."""
        problem, page, places = self._solution.problem, self._page, self._solution.locations
        sharing: dict[str, list[int]] = {}
        for i, place in enumerate(places):
            sharing.setdefault(page(place), []).append(i)
        spots = [page.spot(places[indices[0]]) for indices in sharing.values()]
        self._room.avoid_points(spots, 2.5)
        for spot, (at, indices) in zip(spots, sharing.items(), strict=True):
            names = [_name(problem, i) for i in indices]
            if sum(map(len, names)) > 30:
                names = [f"$x_{{{i}}}$" for i in indices]
            letters = sum(4 if name.startswith("$") else len(name) + 1 for name in names)
            box, is_far = self._room.beside(spot, (2.1 * letters, 5), spots)
            where = f"({box.x / POINTS_PER_CM:.3f},{box.y / POINTS_PER_CM:.3f})"
            node = rf"\node[inner sep=1pt] (x{indices[0]}) at {where} {{{', '.join(names)}}};"
            yield node + rf" \draw[very thin] {at} -- (x{indices[0]});" * is_far

    def _shape(self, style: str, corners: Sequence[Vector]) -> None:
        seen = self._page.clip(corners)
        outline = " -- ".join(dict.fromkeys(map(self._page, seen)))
        if len(seen) > 2:
            verb = "path" if style == "region" else "draw"
            self._lines.append(rf"\{verb}[{style}] {outline} -- cycle;")
        elif len(seen) == 2:
            self._lines.append(rf"\draw[{style}] {outline};")
        elif seen and len(corners) == 1:
            self._lines.append(rf"\draw[{style}] {outline} +(-4pt,-4pt) rectangle +(4pt,4pt);")
        if self._few and len(seen) > 1:
            self._room.avoid_lines([[*map(self._page.spot, (*seen, *seen[: len(seen) > 2]))]])

    def _count(self, what: str, drawn: int, total: int) -> None:
        if drawn < total:
            self._omitted.append(f"Only {drawn:,} of {total:,} {what} are drawn.")


def _name(problem: Problem, i: int) -> str:
    name = text(problem.facilities[i].name or "")
    return name if name.strip() and len(name) <= 24 else f"$x_{{{i}}}$"


def _spread(listed: Sequence[_Item], most: int) -> list[_Item]:
    size = min(most, len(listed))
    return [listed[k * len(listed) // size] for k in range(size)]
