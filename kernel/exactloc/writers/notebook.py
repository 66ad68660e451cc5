"""A solution as a table in a notebook."""

from collections.abc import Sequence
from html import escape

from gmpy2 import mpq

from exactloc.geometry.rationals import decimal_text, fraction_text
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem

_ROWS_AT_EACH_END = 15


def solution_html(problem: Problem, objective: mpq, locations: Sequence[Vector]) -> str:
    """The optimum and the locations. Of many facilities, only the first and last are shown."""

    def row(i: int) -> str:
        cells = [str(i), _text(problem.facilities[i].name or ""), *map(_number, locations[i])]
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
            f"<caption>Optimum {_number(objective)}, verified by the checker</caption>",
            "<thead><tr><th>facility</th><th>name</th><th>x</th><th>y</th></tr></thead>",
            "<tbody>",
            *rows,
            "</tbody></table>",
        ]
    )


def _number(value: mpq) -> str:
    exact = fraction_text(value)
    return exact if value.denominator == 1 else f"{exact} ≈ {decimal_text(value)}"


def _text(name: str) -> str:
    return escape("".join(c if c.isprintable() else ascii(c)[1:-1] for c in name))
