"""A solution as a LaTeX document, from which any table or the picture can be copied."""

from collections.abc import Iterator, Sequence
from itertools import islice

from gmpy2 import mpq

from exactloc.errors import ScopeError
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.rationals import decimal_text, fraction_text, parse
from exactloc.geometry.region import Region
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution
from exactloc.version import __version__
from exactloc.writers.digits import outward_texts, proved_text, rounded_up_text
from exactloc.writers.latex_model import constraint_table, objective_statement, ranking_tables
from exactloc.writers.latex_text import (
    DIGITS,
    MACROS,
    MAX_ROWS,
    capped_table,
    hull,
    number,
    point,
    points,
    rounded,
    table,
    text,
)
from exactloc.writers.scene import Outline, known_regions, unit_of_length
from exactloc.writers.tikz import tikz_figure

_TRACE_DIGITS = 13
_LOCATION_DIGITS = 12

PREAMBLE = rf"""% Written by exactloc {__version__}.
\documentclass[a4paper]{{article}}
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
    regions = known_regions(solution)
    parts = [
        PREAMBLE,
        _summary(solution, regions),
        tikz_figure(solution, regions),
        _result(solution, regions) if solution.is_exact else _bounded_result(solution),
        *ranking_tables(solution),
        *constraint_table(solution),
        _balls(solution.problem),
        *_flows(solution),
        *_trace(solution),
    ]
    if any(r"{\approx}" in part for part in parts):
        parts.append(
            r"Numbers marked $\approx$ are rounded. The certificate and the JSON output of "
            r"\texttt{exactloc solve} hold the locations, bounds and flows exactly."
        )
    return "\n\n".join([*parts, "\\end{document}\n"])


def _summary(solution: Solution, regions: Sequence[Outline] | None) -> str:
    problem, unit = solution.problem, unit_of_length(solution.problem)
    formula, symbols = objective_statement(problem)
    where = " under the constraints below" if problem.is_constrained else ""
    title, value = "Exact optimum", f"is\n{_in_full(solution.objective)}.\n{symbols}"
    if not solution.is_exact:
        title, value = "Proved bounds", _bounds(solution) + symbols
    return (
        f"\\section*{{{title}}}\n"
        f"The minimum of ${formula}${where} {value}"
        f"The checker of exactloc {__version__} has verified this.\n"
        f"{'' if regions is None else _uniqueness(solution)}\n\\medskip\n"
        f"Facilities: {len(problem.facilities):,}. Demands: {problem.demand_count:,}. "
        f"Links: {len(problem.links):,}.{f' Unit of length: {text(unit)}.' if unit else ''}\\\\\n"
        f"SHA-256 of the problem: \\texttt{{{solution.fingerprint}}}"
    )


def _uniqueness(solution: Solution) -> str:
    said = f"The optimal solution is {'' if solution.optimal_set.unique else 'not '}unique.\n"
    if solution.regions_proved:
        return f"{said}The checker has verified that too, and each optimal region.\n"
    return f"{said}That was computed exactly, but the certificate does not prove it.\n"


def _bounds(solution: Solution) -> str:
    lower, upper = solution.lower_bound, solution.upper_bound
    low, high = map(_decimal, outward_texts(lower, upper))
    value, count = proved_text(lower, upper)
    said = f"lies between\n{low} and\n{high}.\nIt is not known exactly.\n"
    if solution.is_gap_open:
        return f"{said}The gap is open: the search stopped here.\n"
    digits = "1 proved digit" if count == 1 else f"{count:,} proved digits"
    return said + (f"Rounded to {digits}, it is\n{_decimal(value)}.\n" if count else "")


def _decimal(decimal: str) -> str:
    figures, _, power = decimal.partition("e")
    return _broken(figures) + (rf"${{}} \times 10^{{{int(power)}}}$" if power else "")


def _broken(digits: str) -> str:
    """Every digit, over as many lines as it takes."""
    size = 10 if len(digits) > 60 else 60
    return "\\allowbreak\n".join(f"${digits[k : k + size]}$" for k in range(0, len(digits), size))


def _in_full(value: mpq) -> str:
    exact = _broken(fraction_text(value))
    sign = "=" if parse(decimal_text(value, 12)) == value else r"\approx"
    return exact if value.denominator == 1 else f"{exact} ${sign} {rounded(value, 12)}$"


def _result(solution: Solution, regions: Sequence[Outline] | None) -> str:
    facilities, is_unique = solution.problem.facilities, regions and solution.optimal_set.unique
    shown = None if is_unique else regions
    rows = (
        [str(i), text(facility.name or ""), f"${point(x)}$", f"${hull(shown[i])}$" if shown else ""]
        for i, (facility, x) in enumerate(zip(facilities, solution.locations, strict=True))
    )
    caption = "The optimal solution." if is_unique else "One optimal solution."
    if shown:
        caption = "One optimal solution, and the points that each facility takes in some solution."
    header = ["$i$", "name", "location $x_i$", "optimal region"]
    return capped_table(caption, header, rows, len(facilities))


def _bounded_result(solution: Solution) -> str:
    facilities = solution.problem.facilities
    rows = (
        [str(i), text(facility.name or ""), *_located(solution, i)]
        for i, facility in enumerate(facilities)
    )
    caption = "The locations found. They are feasible, and cost at most the upper bound."
    header = ["$i$", "name", "location $x_i$", "distance from any optimum"]
    return capped_table(caption, header, rows, len(facilities))


def _located(solution: Solution, i: int) -> tuple[str, str]:
    """A location, and how far the point as printed can be from an optimum."""
    place, radius, lost = solution.locations[i], solution.location_error[i], mpq(0)
    cell = f"${point(place)}$"
    if solution.problem.is_curved:
        x, y = (rounded(c, _LOCATION_DIGITS) for c in place)
        cell = rf"${{\approx}}\,({x},\penalty500 {y})$"
        lost = (abs(place.x) + abs(place.y)) * 5 / 10**_LOCATION_DIGITS
    if radius is None:
        return cell, "no bound found" * solution.problem.is_curved
    return cell, f"at most {_decimal(rounded_up_text(radius + lost))}" if radius + lost else "$0$"


def _balls(problem: Problem) -> str:
    rows = (
        [_norm(name) or "default", text(gauge.name or ""), f"${_ball(gauge)}$"]
        for name, gauge in problem.gauges.items()
    )
    header = [r"$\gamma$", "known as", "unit ball"]
    return capped_table("The gauges.", header, rows, len(problem.gauges))


def _ball(gauge: Gauge) -> str:
    if gauge.exponent is None:
        return hull(gauge.vertices)
    power = fraction_text(gauge.exponent)
    return rf"|x|^{{{power}}} + |y|^{{{power}}} \le 1"


def _flows(solution: Solution) -> Iterator[str]:
    problem = solution.problem
    try:
        demand_flows, link_flows = solution.demand_flows, solution.link_flows
    except ScopeError:
        yield "The proof branches at the forbidden polygons. The certificate holds every flow."
        return
    digits = DIGITS if solution.is_exact else _LOCATION_DIGITS
    demands = (
        [
            str(i),
            str(m),
            f"${point(d.point)}$",
            f"${number(d.weight)}$",
            _norm(d.norm),
            f"${point(p, digits)}$",
        ]
        for i, facility in enumerate(problem.facilities)
        for m, (d, p) in enumerate(zip(facility.demands, demand_flows[i], strict=True))
    )
    header = ["$i$", "$m$", "demand $d$", "$w$", r"$\gamma$", "flow $p$"]
    if problem.demand_count:
        yield capped_table(
            "The flow on the demands.", header, demands, problem.demand_count, keys=2
        )
    if problem.links:
        links = (
            [str(i), str(j), f"${number(v)}$", _norm(norm), f"${point(p, digits)}$"]
            for (i, j, v, norm), p in zip(problem.links, link_flows, strict=True)
        )
        header = ["$i$", "$j$", "$v$", r"$\gamma$", r"flow $\tilde p$"]
        yield capped_table("The flow on the links.", header, links, len(problem.links), keys=2)


def _trace(solution: Solution) -> Iterator[str]:
    if not (steps := solution.trace):
        return
    end, last = str(len(steps)), steps[-1]
    numbers = (
        [
            str(k),
            *(f"${point(v, _TRACE_DIGITS, fractions=True)}$" for v in (step.q, step.direction)),
            *(
                f"${number(value, _TRACE_DIGITS, fractions=True)}$"
                for value in (*step.step_limits, step.step_length, step.squared_distance)
            ),
        ]
        for k, step in enumerate(steps)
    )
    symbols = ["k", "q", r"\Delta p", r"\lambda^1", r"\lambda^2", r"\lambda", r"\mathrm{Dist}^2"]
    caption = (
        f"The update steps of the method {text(solution.method)}, and the $q$ that they reach."
    )
    final = [end, f"${point(last.next_q, _TRACE_DIGITS, fractions=True)}$", *[""] * 5]
    yield _steps(caption, [f"${symbol}$" for symbol in symbols], numbers, final, len(steps))
    objects = (
        [str(k), *(f"${_region(g.region)}$" for g in (*step.objects, *step.faces))]
        for k, step in enumerate(steps)
    )
    header = ["$k$", "$G_1$", "$G_2$", r"$\bar G_1$", r"$\bar G_2$"]
    final = [end, *(f"${_region(g.region)}$" for g in last.next_objects), "", ""]
    yield _steps("The geometric objects of each step.", header, objects, final, len(steps))


def _steps(
    caption: str, header: list[str], rows: Iterator[list[str]], final: list[str], count: int
) -> str:
    """A table of the first steps, closed by the state that the last one reaches."""
    if count >= MAX_ROWS:
        caption += f" Only the first {MAX_ROWS - 1} of {count:,} steps are shown."
    return table(caption, header, [*islice(rows, MAX_ROWS - 1), final])


def _norm(name: str | None) -> str:
    # The braces keep a first cell such as [a] from being read as an option of the line break.
    return "" if name is None else f"{{}}{text(name)}"


def _region(region: Region) -> str:
    corners, rays = hull(region.vertices, _TRACE_DIGITS), points(region.rays, _TRACE_DIGITS)
    return rf"{corners} + \mathrm{{cone}}\{{\penalty900 {rays}\}}" if rays else corners
