"""A whole figure: the panels of a view, laid out on a page of a given width."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import matplotlib.style

from exactloc.errors import InputError, quoted
from exactloc.figures.contours import has_contours
from exactloc.figures.frame import Frame, Window
from exactloc.figures.grids import draw_arrangement, draw_divergence, draw_subdivision
from exactloc.figures.layout import Layout
from exactloc.figures.path import draw_path
from exactloc.figures.saving import FigureFormat, format_of, rendered, require_resolution, sole_use
from exactloc.figures.scope import walked_arrangements
from exactloc.figures.solution import draw_solution, needs_detail
from exactloc.figures.steps import draw_steps, is_small
from exactloc.files import FilePath, replacing
from exactloc.geometry.rationals import Number
from exactloc.model.problem import Problem
from exactloc.results.methods import DEFAULT_BUDGET, DEFAULT_DIGITS, METHODS, Method, solve
from exactloc.results.path import OptimalPath
from exactloc.results.path import path as find_path
from exactloc.results.solution import Solution
from exactloc.solvers.optimal_set.optima import require_listable
from exactloc.writers.report import printable

View: TypeAlias = Literal["solution", "arrangement", "divergence", "subdivision", "steps", "path"]
"""The name of what `plot` draws."""

VIEWS: tuple[View, ...] = get_args(View)

_Subject: TypeAlias = Problem | Solution | OptimalPath
_Report: TypeAlias = Callable[[str], None]
_Drawing: TypeAlias = Callable[[], Layout]

_OPTIONS = {
    "solution": ("method", "digits", "budget", "regions", "contours", "detail", "window"),
    "arrangement": ("facility", "window"),
    "divergence": ("facility", "link_weight", "window"),
    "subdivision": ("facility", "link_weight", "window"),
    "steps": ("method", "detail"),
    "path": ("start", "end", "window"),
}
_NARROW, _WIDE = 5.0, 7.2  # inches, for one panel and for two
_LEAST_FOR_TWO = 6  # On a narrower page, panels are stacked.


def plot(
    subject: Problem | Solution | OptimalPath,
    path: FilePath,
    *,
    view: View | None = None,
    method: Method | None = None,
    digits: int | None = None,
    budget: int | None = None,
    facility: int | None = None,
    link_weight: Number | None = None,
    start: Number | None = None,
    end: Number | None = None,
    window: Window | None = None,
    regions: bool | None = None,
    contours: bool | None = None,
    detail: bool | None = None,
    title: str | None = None,
    legend: bool = True,
    width: float | None = None,
    to: FigureFormat | None = None,
    dpi: int = 300,
) -> None:
    """Write one view to a file, as `exactloc plot` does. A problem is solved if the view needs it.

    `view` is by default "path" for an `OptimalPath`, and otherwise "solution". `detail` adds or
    leaves out the magnified panels. An empty `title` removes the titles. `width` is in inches.
    The other options are those of `solve`, `save` and the view's `draw_` function.
    """
    page = Page(
        view=("path" if isinstance(subject, OptimalPath) else "solution") if view is None else view,
        method=method,
        digits=digits,
        budget=budget,
        facility=facility,
        link_weight=link_weight,
        start=start,
        end=end,
        window=window,
        regions=regions,
        contours=contours,
        detail=detail,
        title=title,
        legend=legend,
        width=width,
        dpi=dpi,
    )
    content = page.content(subject, format_of(path, to))
    with replacing(path) as stream:
        stream.write(content)


@dataclass(frozen=True, kw_only=True)
class Page:
    """The options of `plot`, checked before any work is done."""

    view: View
    method: Method | None
    digits: int | None
    budget: int | None
    facility: int | None
    link_weight: Number | None
    start: Number | None
    end: Number | None
    window: Window | None
    regions: bool | None
    contours: bool | None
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
                spoken = {"start": "--from (start)", "end": "--until (end)"}.get(name, name)
                spoken = spoken.replace("_", " ")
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

    def content(self, subject: _Subject, to: str, report: _Report = lambda status: None) -> bytes:
        """The file's bytes, which do not depend on the user's matplotlib settings."""
        if not isinstance(subject, Problem | Solution | OptimalPath):
            raise InputError(
                f"expected a Problem or a Solution, or an OptimalPath, found {quoted(subject)}"
            )
        views = {"solution": self._solution, "steps": self._steps, "path": self._path}
        # Solving comes first, so that other threads need not wait for it.
        draw = views.get(self.view, self._grid)(subject, report)
        report("drawing")
        with sole_use(to), matplotlib.style.context("default"):
            layout = draw()
            if self.title is not None:
                for ax in layout.panels[: 1 if self.title else None]:
                    ax.title.set_text("\n".join(map(printable, self.title.split("\n"))))
            layout.arrange()
            report("writing")
            return rendered(layout.figure, to, self.dpi)

    def _solution(self, subject: _Subject, report: _Report) -> _Drawing:
        if isinstance(subject, OptimalPath):
            raise InputError(
                "a path holds no single solution; use the view path, or give the problem"
            )
        has_contours(_problem(subject), self.contours)
        if self.regions:
            require_listable(_problem(subject))
        solution = self._solved(subject, self.method, report)
        report("drawing" if self.regions is False else "finding the optimal regions")
        is_tiny = needs_detail(solution, self.regions)
        detail = self.window is None and is_tiny if self.detail is None else self.detail

        def draw() -> Layout:
            layout = self._pair(0.5) if detail else Layout(self.width or _NARROW, [1])
            draw_solution(
                solution,
                layout.panels[0],
                regions=self.regions,
                contours=self.contours,
                detail=layout.panels[1] if detail else None,
                window=self.window,
                legend=self.legend,
            )
            return layout

        return draw

    def _steps(self, subject: _Subject, report: _Report) -> _Drawing:
        walked_arrangements(_problem(subject))
        traced = isinstance(subject, Solution) and subject.method in METHODS[1:]
        solution = self._solved(subject, self.method or (None if traced else "descent"), report)
        detail = is_small(solution) if self.detail is None else self.detail

        def draw() -> Layout:
            width, walks = self.width or _WIDE, [[0.5, 0.5]] * detail
            if width < _LEAST_FOR_TWO:
                layout = Layout(width, [1], *walks, [1])
                first, *closer, second = layout.panels
            else:
                layout = Layout(width, [0.6, 0.4], *walks)
                first, second, *closer = layout.panels
            draw_steps(solution, (first, second), detail=closer or None, legend=self.legend)
            return layout

        return draw

    def _path(self, subject: _Subject, report: _Report) -> _Drawing:
        start, end = self.start, self.end
        if isinstance(subject, OptimalPath):
            found = subject
        else:
            first = 0 if start is None else start
            found = find_path(_problem(subject), start=first, end=end, progress=report)

        def draw() -> Layout:
            layout = self._pair(0.5, [1])
            optimum, trade_off, tracks = layout.panels
            draw_path(
                found,
                (optimum, tracks),
                trade_off=trade_off,
                start=start,
                end=end,
                window=self.window,
                legend=self.legend,
            )
            return layout

        return draw

    def _grid(self, subject: _Subject, report: _Report) -> _Drawing:
        def draw() -> Layout:
            layout, problem = Layout(self.width or _NARROW, [1]), _problem(subject)
            (ax,), window, legend = layout.panels, self.window, self.legend
            facility, v = 0 if self.facility is None else self.facility, self.link_weight
            if self.view == "arrangement":
                draw_arrangement(problem, ax, facility=facility, window=window, legend=legend)
            else:
                view = draw_divergence if self.view == "divergence" else draw_subdivision
                view(problem, ax, facility=facility, link_weight=v, window=window, legend=legend)
            return layout

        return draw

    def _pair(self, share: float, *below: list[float]) -> Layout:
        """Two panels, side by side with this share for the first, or stacked if that is tight."""
        width = self.width or _WIDE
        rows = [[1.0], [1.0]] if width < _LEAST_FOR_TWO else [[share, 1 - share]]
        return Layout(width, *rows, *below)

    def _solved(self, subject: _Subject, method: Method | None, report: _Report) -> Solution:
        """A given solution, unless another method or search is asked for."""
        is_given = self.digits is None and self.budget is None
        if isinstance(subject, Solution) and is_given and method in (None, subject.method):
            return subject
        digits = DEFAULT_DIGITS if self.digits is None else self.digits
        budget = DEFAULT_BUDGET if self.budget is None else self.budget
        problem = _problem(subject)
        return solve(problem, method or "auto", progress=report, digits=digits, budget=budget)


def _problem(subject: _Subject) -> Problem:
    return subject if isinstance(subject, Problem) else subject.problem
