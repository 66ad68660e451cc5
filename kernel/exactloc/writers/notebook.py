"""A solution as a table in a notebook."""

from html import escape

from exactloc.results.solution import Solution
from exactloc.writers.bounds_report import ERROR_HEADING, shown_locations
from exactloc.writers.deciding_report import deciding_sections
from exactloc.writers.digits import outward_texts
from exactloc.writers.report import number_text, printable

_ROWS_AT_EACH_END = 15


def solution_html(solution: Solution) -> str:
    """The optimum, the locations and what decides them. Of many facilities, only the ends."""
    header = ["facility", "name", "x", "y", *[ERROR_HEADING] * solution.problem.is_curved]
    count, end = len(solution.locations), _ROWS_AT_EACH_END

    def wide(content: str) -> str:
        return f'<tr><td colspan="{len(header)}">{content}</td></tr>'

    if count <= 2 * end + 1:
        rows = _rows(solution, range(count))
    else:
        gap = wide(f"… {count - 2 * end:,} more facilities …")
        rows = [*_rows(solution, range(end)), gap, *_rows(solution, range(count - end, count))]
    notes = [
        wide(f'<pre style="text-align: left">{escape(section)}</pre>')
        for section in deciding_sections(solution, "deciding_terms and binding list all")
    ]
    # The classes keep MathJax from reading a name between dollar signs as a formula.
    return "\n".join(
        [
            '<table class="tex2jax_ignore mathjax_ignore">',
            f"<caption>{_caption(solution)}, verified by the checker</caption>",
            "<thead><tr>" + "".join(f"<th>{title}</th>" for title in header) + "</tr></thead>",
            "<tbody>",
            *rows,
            "</tbody>",
            *(["<tfoot>", *notes, "</tfoot>"] if notes else []),
            "</table>",
        ]
    )


def _caption(solution: Solution) -> str:
    if solution.is_exact:
        return f"Optimum {number_text(solution.objective)}"
    low, high = outward_texts(solution.lower_bound, solution.upper_bound)
    kind = "The best placement found; the gap is open" if solution.is_gap_open else "Not exact"
    return f"{kind}: {low} ≤ minimum ≤ {high}"


def _rows(solution: Solution, facilities: range) -> list[str]:
    problem, rows = solution.problem, []
    for i, (texts, error) in zip(facilities, shown_locations(solution, facilities), strict=True):
        place = [f"≈ {t}" for t in texts] if texts else map(number_text, solution.locations[i])
        name = escape(printable(problem.facilities[i].name or ""))
        cells = [str(i), name, *place, *[error] * problem.is_curved]
        rows.append("<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>")
    return rows
