"""A solution as a table in a notebook."""

from html import escape

from gmpy2 import mpq

from exactloc.geometry.rationals import decimal_text
from exactloc.results.solution import Solution
from exactloc.writers.digits import outward_texts
from exactloc.writers.report import number_text, printable

_ROWS_AT_EACH_END = 15


def solution_html(solution: Solution) -> str:
    """The optimum and the locations. Of many facilities, only the first and last are shown."""
    problem, locations = solution.problem, solution.locations
    if solution.is_exact:
        caption = f"Optimum {number_text(solution.objective)}, verified by the checker"
    else:
        low, high = outward_texts(solution.lower_bound, solution.upper_bound)
        caption = f"Not exact: {low} ≤ minimum ≤ {high}, verified by the checker"

    def coordinate(value: mpq) -> str:
        return number_text(value) if solution.is_exact else f"≈ {decimal_text(value)}"

    def row(i: int) -> str:
        name = escape(printable(problem.facilities[i].name or ""))
        cells = [str(i), name, *map(coordinate, locations[i])]
        return "<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>"

    count, end = len(locations), _ROWS_AT_EACH_END
    if count <= 2 * end + 1:
        rows = [*map(row, range(count))]
    else:
        gap = f'<tr><td colspan="4">… {count - 2 * end:,} more facilities …</td></tr>'
        rows = [*map(row, range(end)), gap, *map(row, range(count - end, count))]
    # The classes keep MathJax from reading a name between dollar signs as a formula.
    return "\n".join(
        [
            '<table class="tex2jax_ignore mathjax_ignore">',
            f"<caption>{caption}</caption>",
            "<thead><tr><th>facility</th><th>name</th><th>x</th><th>y</th></tr></thead>",
            "<tbody>",
            *rows,
            "</tbody></table>",
        ]
    )
