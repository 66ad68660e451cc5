"""A solution as text for people, and as JSON for programs."""

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, decimal_text, fraction_text
from exactloc.geometry.vector import Vector
from exactloc.model.document import point_rows
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution

# Characters of a fraction, and of a point, past which the decimals come first.
_LONG, _LONG_POINT = 24, 36


def solution_json(solution: Solution) -> dict[str, object]:
    """The keys that `solve --json` prints without being asked."""
    problem = solution.problem
    document: dict[str, object] = {
        "objective": fraction_text(solution.objective),
        "locations": point_rows(solution.locations),
        "method": solution.method,
        "lower_bound": fraction_text(solution.lower_bound),
        "upper_bound": fraction_text(solution.upper_bound),
        "exact": solution.is_exact,
        "gap_open": solution.is_gap_open,
        "decimal": {
            "objective": json_number(solution.objective),
            "locations": [list(map(json_number, point)) for point in solution.locations],
        },
    }
    if problem.is_curved:
        radii = solution.location_error
        document["location_error"] = [None if r is None else fraction_text(r) for r in radii]
    if problem.rankings:
        document["deciding_terms"] = list(map(str, solution.deciding_terms))
    if problem.is_constrained:
        document["binding"] = [
            {"constraint": str(name), "price": None if price is None else fraction_text(price)}
            for name, price in solution.binding
        ]
    return document


def json_number(value: mpq) -> int | float | None:
    """For display: a whole number, or the nearest float, or None past the range of floats."""
    if abs(value) >= 10**308:
        return None
    return int(value) if value.denominator == 1 else float(value)


def solution_text(solution: Solution) -> str:
    """The optimum, a table of the locations, and what decides them."""
    problem = solution.problem
    heading = "location" + in_the_plane(problem)
    cells: Sequence[Sequence[str]]
    if problem.is_curved:
        from exactloc.writers.bounds_report import ERROR_HEADING, location_cells

        header, cells = [heading, ERROR_HEADING], location_cells(solution)
    else:
        header, cells = [heading], [(point_text(point),) for point in solution.locations]
    rows = [(facility_label(problem, i), *row) for i, row in enumerate(cells)]
    sections = [_objective_text(solution), table(("facility", *header), rows)]
    if problem.rankings or problem.is_constrained:
        from exactloc.writers.deciding_report import deciding_sections

        sections += deciding_sections(solution)
    return "\n\n".join(sections)


def in_the_plane(problem: Problem) -> str:
    """The end of a heading over projected points, which could pass for degrees."""
    projection = problem.metadata.projection
    return "" if projection is None else f" in the plane ({printable(projection.unit)})"


def _objective_text(solution: Solution) -> str:
    if solution.is_exact:
        lines, proved = f"objective: {number_text(solution.objective)}", "optimality"
    else:
        from exactloc.writers.bounds_report import bounds_text

        lines, proved = bounds_text(solution), "bounds"
    return f"{lines}\nmethod: {solution.method}; {proved} verified by the independent checker"


def number_text(value: Exact) -> str:
    """A fraction with its decimal, which comes first if it is long, or a whole number alone."""
    exact = fraction_text(value)
    if len(exact) > _LONG:
        return f"≈ {decimal_text(value)}, exactly {exact}"
    return exact if value.denominator == 1 else f"{exact} ≈ {decimal_text(value)}"


def point_text(point: Vector) -> str:
    """A point with its decimals, as `number_text` gives a number."""
    x, y = point
    if x.denominator == y.denominator == 1 and len(str(point)) <= _LONG_POINT:
        return str(point)
    decimals = f"≈ ({decimal_text(x)}, {decimal_text(y)})"
    return (
        f"{decimals}, exactly {point}" if len(str(point)) > _LONG_POINT else f"{point} {decimals}"
    )


def facility_label(problem: Problem, i: int) -> str:
    """The index and name. A name cannot start a new line or steer the terminal."""
    name = problem.facilities[i].name
    return str(i) if name is None else f"{i} {printable(name)}"


def printable(text: str) -> str:
    """A user's text, with control characters spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Left-aligned columns under a header."""
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
