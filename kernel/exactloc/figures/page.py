"""A whole figure: the panels of a view, laid out on a page of a given width."""

from collections.abc import Callable
from dataclasses import dataclass

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from exactloc.errors import InputError, quoted
from exactloc.figures.frame import Frame, Window
from exactloc.figures.grids import draw_arrangement, draw_divergence, draw_subdivision
from exactloc.figures.saving import format_of, rendered, require_resolution
from exactloc.figures.scope import walked_arrangements
from exactloc.figures.solution import draw_solution, needs_detail
from exactloc.figures.steps import draw_steps
from exactloc.files import FilePath, replacing
from exactloc.geometry.rationals import Number
from exactloc.model.problem import Problem
from exactloc.results.methods import METHODS, Method, solve
from exactloc.results.solution import Solution
from exactloc.writers.report import printable

_OPTIONS = {
    "solution": ("method", "regions", "detail", "window"),
    "arrangement": ("facility", "window"),
    "divergence": ("facility", "link_weight", "window"),
    "subdivision": ("facility", "link_weight", "window"),
    "steps": ("method",),
}
VIEWS = tuple(_OPTIONS)

_NARROW, _WIDE = 5.0, 7.2  # inches, for one panel and for two
_MARGIN, _GAP = 0.65, 0.09  # inches beside a panel: a first guess for its numbers, and blank


def plot(
    subject: Problem | Solution,
    path: FilePath,
    *,
    view: str = "solution",
    method: Method | None = None,
    facility: int | None = None,
    link_weight: Number | None = None,
    window: Window | None = None,
    regions: bool | None = None,
    detail: bool | None = None,
    title: str | None = None,
    legend: bool = True,
    width: float | None = None,
    to: str | None = None,
    dpi: int = 300,
) -> None:
    """Write one view to a file, as `exactloc plot` does. A problem is solved if the view needs it.

    `view` is "solution", "arrangement", "divergence", "subdivision" or "steps". `detail` adds or
    leaves out the magnified panel. An empty `title` removes the titles. `width` is in inches.
    The other options are those of `solve`, `save` and the view's `draw_` function.
    """
    page = Page(
        view, method, facility, link_weight, window, regions, detail, title, legend, width, dpi
    )
    content = page.content(subject, format_of(path, to))
    with replacing(path) as stream:
        stream.write(content)


@dataclass(frozen=True)
class Page:
    """The options of `plot`, checked before any work is done."""

    view: str
    method: Method | None
    facility: int | None
    link_weight: Number | None
    window: Window | None
    regions: bool | None
    detail: bool | None
    title: str | None
    legend: bool
    width: float | None
    dpi: int

    def __post_init__(self) -> None:
        if self.view not in VIEWS:
            raise InputError(f"unknown view {quoted(self.view)}; use one of {', '.join(VIEWS)}")
        for name in sorted({name for names in _OPTIONS.values() for name in names}):
            if getattr(self, name) is not None and name not in _OPTIONS[self.view]:
                spoken = name.replace("_", " ")
                raise InputError(f"the option {spoken} has no effect on the view {self.view}")
        methods = METHODS[1:] if self.view == "steps" else METHODS
        if self.method is not None and self.method not in methods:
            raise InputError(
                f"the view {self.view} takes one of the methods {', '.join(methods)}, "
                f"not {quoted(self.method)}"
            )
        if self.window is not None:
            frame = Frame.of(self.window)
            object.__setattr__(self, "window", (*frame.low, *frame.high))
        if not isinstance(self.title, str | None):
            raise InputError(f"title: expected text, found {quoted(self.title)}")
        width = _WIDE if self.width is None else self.width
        if not isinstance(width, int | float) or not 3 <= width <= 40:
            raise InputError(f"width: expected 3 to 40 inches, found {quoted(width)}")
        require_resolution(self.dpi, width**2)

    def content(
        self,
        subject: Problem | Solution,
        to: str,
        report: Callable[[str], None] = lambda status: None,
    ) -> bytes:
        """The file's bytes, which do not depend on the user's matplotlib settings."""
        if not isinstance(subject, Problem | Solution):
            raise InputError(f"expected a Problem or a Solution, found {quoted(subject)}")
        with matplotlib.style.context("default"):
            figure = self._figure(subject, report)
            if self.title is not None:
                for k, ax in enumerate(figure.axes):
                    if k == 0 or not self.title:
                        ax.title.set_text("\n".join(map(printable, self.title.split("\n"))))
            _spread(figure)
            report("writing")
            return rendered(figure, to, self.dpi)

    def _figure(self, subject: Problem | Solution, report: Callable[[str], None]) -> Figure:
        problem = subject if isinstance(subject, Problem) else subject.problem
        figure, window, legend = Figure(), self.window, self.legend
        if self.view == "steps":
            walked_arrangements(problem)
            traced = isinstance(subject, Solution) and subject.method in METHODS[1:]
            solution = _solved(subject, self.method or (None if traced else "descent"), report)
            report("drawing")
            draw_steps(solution, self._panels(figure, 0.62, 0.38), legend=legend)
        elif self.view == "solution":
            solution, regions = _solved(subject, self.method, report), self.regions is not False
            report("finding the optimal regions" if regions else "drawing")
            detail = self.detail
            if detail is None:
                detail = window is None and needs_detail(solution, regions)
            report("drawing")
            panels = self._panels(figure, 0.5, 0.5) if detail else self._panels(figure, 1)
            ax, close = panels[0], panels[1] if detail else None
            draw_solution(solution, ax, regions=regions, detail=close, window=window, legend=legend)
        else:
            report("drawing")
            (ax,), facility = self._panels(figure, 1), 0 if self.facility is None else self.facility
            if self.view == "arrangement":
                draw_arrangement(problem, ax, facility=facility, window=window, legend=legend)
            else:
                draw = draw_divergence if self.view == "divergence" else draw_subdivision
                v = self.link_weight
                draw(problem, ax, facility=facility, link_weight=v, window=window, legend=legend)
        return figure

    def _panels(self, figure: Figure, *shares: float) -> list[Axes]:
        """Axes side by side. Equal scales then decide their height, and saving trims the rest."""
        width = self.width or (_NARROW if len(shares) == 1 else _WIDE)
        figure.set_size_inches(width, width)
        room = 1 - _MARGIN * len(shares) / width
        return [figure.add_axes((0, 0, room * share, 1), anchor="N") for share in shares]


def _spread(figure: Figure) -> None:
    """Fill the page's width, now that the room that the numbers on the axes take is known."""
    panels, width = figure.axes, figure.bbox.width
    gap = _GAP / figure.get_figwidth()
    margins = []
    for ax in panels:
        ax.apply_aspect()
        parts = [part.get_tightbbox() for part in (ax.xaxis, ax.yaxis, *ax.child_axes)]
        used = Bbox.union([ax.bbox, *(part for part in parts if part is not None)])
        margins.append(((ax.bbox.x0 - used.x0) / width + gap, (used.x1 - ax.bbox.x1) / width + gap))
    shares = [ax.get_position(original=True).width for ax in panels]
    scale = max((1 - sum(map(sum, margins))) / sum(shares), 0.5)
    left = 0.0
    for ax, share, (before, after) in zip(panels, shares, margins, strict=True):
        ax.set_position((left + before, 0, share * scale, 1))
        left += before + share * scale + after


def _solved(
    subject: Problem | Solution, method: Method | None, report: Callable[[str], None]
) -> Solution:
    if isinstance(subject, Problem):
        return solve(subject, method or "auto", progress=report)
    if method is None or method == subject.method:
        return subject
    return solve(subject.problem, method, progress=report)
