"""A solution as text for people, and as JSON for programs."""

from collections.abc import Iterable, Sequence

from exactloc.geometry.rationals import Exact, decimal_text, fraction_text
from exactloc.geometry.vector import Vector
from exactloc.model.document import point_rows
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution


def solution_json(solution: Solution) -> dict[str, object]:
    """The keys that `solve --json` always prints."""
    return {
        "objective": fraction_text(solution.objective),
        "locations": point_rows(solution.locations),
        "method": solution.method,
    }


def solution_text(solution: Solution) -> str:
    """The optimum and a table of the locations."""
    rows = [
        (facility_label(solution.problem, i), point_text(point))
        for i, point in enumerate(solution.locations)
    ]
    return (
        f"objective: {number_text(solution.objective)}\n"
        f"method: {solution.method}; optimality verified by the independent checker\n\n"
        + table(("facility", "location"), rows)
    )


def number_text(value: Exact) -> str:
    """A fraction with its decimal beside it, or a whole number alone."""
    exact = fraction_text(value)
    return exact if value.denominator == 1 else f"{exact} ≈ {decimal_text(value)}"


def point_text(point: Vector) -> str:
    """A point with its decimals beside it, unless both coordinates are whole."""
    x, y = point
    if x.denominator == y.denominator == 1:
        return str(point)
    return f"{point} ≈ ({decimal_text(x)}, {decimal_text(y)})"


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
