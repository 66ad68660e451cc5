"""A solution as a LaTeX document, from which any table or the picture can be copied."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from gmpy2 import mpq

from exactloc.geometry.rationals import fraction_text
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution
from exactloc.version import __version__
from exactloc.writers.latex_text import DIGITS, MACROS, number, point, rounded, table, text
from exactloc.writers.tikz import tikz_figure

MAX_ROWS = 500
_MAX_VERTICES = 16
_TRACE_DIGITS = 13

PREAMBLE = rf"""% Written by exactloc {__version__}.
\documentclass[a4paper]{{article}}
\usepackage[margin=2cm]{{geometry}}
\usepackage{{array,booktabs,float,longtable,tikz}}
\renewcommand{{\arraystretch}}{{1.25}}
\setlength{{\LTcapwidth}}{{\textwidth}}
\setlength{{\belowcaptionskip}}{{6pt}}
\setlength{{\normallineskip}}{{2pt}}
\setlength{{\normallineskiplimit}}{{2pt}}
{MACROS}
\begin{{document}}
\raggedright"""


def latex_document(solution: Solution) -> str:
    """The optimum, a picture, and tables of the result, the flow and any trace."""
    parts = [
        PREAMBLE,
        _summary(solution),
        tikz_figure(solution),
        _result(solution),
        _balls(solution.problem),
        *_flows(solution),
        *_trace(solution),
    ]
    if any(r"{\approx}" in part for part in parts):
        parts.append(
            r"Numbers marked $\approx$ are rounded to fit. The certificate and the JSON output of "
            r"\texttt{exactloc solve} hold them exactly."
        )
    return "\n\n".join([*parts, "\\end{document}\n"])


def _summary(solution: Solution) -> str:
    problem = solution.problem
    alone = "is unique" if solution.optimal_set.unique else "is not unique"
    return (
        "\\section*{Exact optimum}\n"
        "The minimum of $\\sum w\\,\\gamma(x_i - d) + \\sum v\\,\\gamma(x_i - x_j)$ is\n"
        f"{_in_full(solution.objective)}.\n"
        f"The optimal solution {alone}.\n"
        f"The checker of exactloc {__version__} has verified the result.\n\n\\medskip\n"
        f"Facilities: {len(problem.facilities):,}. Demands: {problem.demand_count:,}. "
        f"Links: {len(problem.links):,}.\\\\\n"
        f"SHA-256 of the problem: \\texttt{{{solution.fingerprint}}}"
    )


def _in_full(value: mpq) -> str:
    """Every digit, over as many lines as it takes."""
    exact = fraction_text(value)
    size = 10 if len(exact) > 60 else 60
    exact = "\\allowbreak\n".join(f"${exact[k : k + size]}$" for k in range(0, len(exact), size))
    return exact if value.denominator == 1 else f"{exact} $\\approx {rounded(value)}$"


def _result(solution: Solution) -> str:
    facilities, regions = solution.problem.facilities, solution.optimal_set.regions
    rows = (
        [str(i), text(facility.name or ""), f"${point(x)}$", f"${_hull(region)}$"]
        for i, (facility, x, region) in enumerate(
            zip(facilities, solution.locations, regions, strict=True)
        )
    )
    caption = "One optimal solution, and the points that each facility takes in some solution."
    header = ["$i$", "name", "location $x_i$", "optimal region"]
    if solution.optimal_set.unique:
        caption, header = "The optimal solution.", header[:3]
    return _capped(caption, header, (row[: len(header)] for row in rows), len(facilities))


def _balls(problem: Problem) -> str:
    rows = (
        [_norm(name) or "default", gauge.name or "", f"${_hull(gauge.vertices)}$"]
        for name, gauge in problem.gauges.items()
    )
    header = [r"$\gamma$", "known as", "unit ball"]
    return _capped("The gauges.", header, rows, len(problem.gauges))


def _flows(solution: Solution) -> Iterator[str]:
    problem = solution.problem
    demands = (
        [
            str(i),
            str(m),
            f"${point(d.point)}$",
            f"${number(d.weight)}$",
            _norm(d.norm),
            f"${point(p)}$",
        ]
        for i, facility in enumerate(problem.facilities)
        for m, (d, p) in enumerate(zip(facility.demands, solution.demand_flows[i], strict=True))
    )
    header = ["$i$", "$m$", "demand $d$", "$w$", r"$\gamma$", "flow $p$"]
    yield _capped("The flow on the demands.", header, demands, problem.demand_count)
    if problem.links:
        links = (
            [str(i), str(j), f"${number(v)}$", _norm(norm), f"${point(p)}$"]
            for (i, j, v, norm), p in zip(problem.links, solution.link_flows, strict=True)
        )
        header = ["$i$", "$j$", "$v$", r"$\gamma$", r"flow $\tilde p$"]
        yield _capped("The flow on the links.", header, links, len(problem.links))


def _trace(solution: Solution) -> Iterator[str]:
    if not (steps := solution.trace):
        return
    numbers = (
        [
            str(k),
            *(f"${point(v, _TRACE_DIGITS)}$" for v in (step.q, step.direction)),
            *(
                f"${number(value, _TRACE_DIGITS)}$"
                for value in (*step.step_limits, step.step_length, step.squared_distance)
            ),
        ]
        for k, step in enumerate(steps)
    )
    symbols = ["k", "q", r"\Delta p", r"\lambda^1", r"\lambda^2", r"\lambda", r"\mathrm{Dist}^2"]
    caption = f"The update steps of the method {text(solution.method)}."
    yield _capped(caption, [f"${symbol}$" for symbol in symbols], numbers, len(steps), small=True)
    objects = (
        [str(k), *(f"${_region(g.region)}$" for g in (*step.objects, *step.faces))]
        for k, step in enumerate(steps)
    )
    header = ["$k$", "$G_1$", "$G_2$", r"$\bar G_1$", r"$\bar G_2$"]
    yield _capped("The geometric objects of each step.", header, objects, len(steps), small=True)


def _capped(
    caption: str, header: list[str], rows: Iterable[list[str]], count: int, *, small: bool = False
) -> str:
    """A table of the first rows, without the columns that are empty in all of them."""
    shown = list(islice(rows, MAX_ROWS))
    if count > MAX_ROWS:
        caption += f" Only the first {MAX_ROWS} of {count:,} rows are shown."
    used = [k for k in range(len(header)) if any(row[k] for row in shown)]
    return table(
        caption, [header[k] for k in used], [[row[k] for k in used] for row in shown], small=small
    )


def _norm(name: str | None) -> str:
    # The braces keep a first cell such as [a] from being read as an option of the line break.
    return "" if name is None else f"{{}}{text(name)}"


def _region(region: Region) -> str:
    hull = _hull(region.vertices, _TRACE_DIGITS)
    return (
        rf"{hull} + \mathrm{{cone}}\{{{_points(region.rays, _TRACE_DIGITS)}\}}"
        if region.rays
        else hull
    )


def _hull(vertices: Sequence[Vector], digits: int = DIGITS) -> str:
    listed = _points(vertices, digits)
    return listed if len(vertices) == 1 else rf"\mathrm{{conv}}\{{{listed}\}}"


def _points(points: Sequence[Vector], digits: int) -> str:
    shown = [point(vector, digits) for vector in points[:_MAX_VERTICES]]
    if len(points) > _MAX_VERTICES:
        shown.append(rf"\mbox{{and {len(points) - _MAX_VERTICES:,} more}}")
    return r",\allowbreak ".join(shown)
