"""Numbers and names as they stand in a figure: plain Unicode, never mathtext or TeX."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, decimal_text, fraction_text, parse
from exactloc.model.problem import Problem
from exactloc.writers.report import printable

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LONGEST_NAME = 24


def raised(number: int) -> str:
    """A whole number as a superscript."""
    return str(number).translate(_RAISED)


def power_text(power: int) -> str:
    """A power of ten."""
    return f"10{raised(power)}"


def scientific(value: Exact, digits: int) -> tuple[str, bool]:
    """A value rounded to so many digits, and whether nothing was lost.

    >>> scientific(10**400, 6), scientific(mpq(2, 3 * 10**9), 3)
    (('10⁴⁰⁰', True), ('6.67×10⁻¹⁰', False))
    """
    figures, _, power = decimal_text(value, digits).partition("e")
    is_exact = parse(figures) * mpq(10) ** int(power or 0) == value
    if not power and len(figures) - len(figures.rstrip("0")) > 6:
        figures, _, power = decimal_text(value, len(figures) - 1).partition("e")
    if power:
        figures = ("" if figures == "1" else f"{figures}×") + power_text(int(power))
    return figures.replace("-", "−"), is_exact


def number(value: Exact, digits: int = 10) -> str:
    """A value exactly if that is short, and otherwise rounded, after the sign ≈.

    >>> number(89), number(mpq(7, 3)), number(mpq(5, 4)), number(mpq(10**20, 3))
    ('89', '7/3', '1.25', '≈ 3.333333333×10¹⁹')
    """
    text, is_exact = scientific(value, digits + 4)
    if is_exact:
        return text
    fraction = fraction_text(value)
    return fraction if len(fraction) <= digits + 2 else f"≈ {scientific(value, digits)[0]}"


def decimal(text: str) -> str:
    """A decimal such as -1.5e-9, as print has it."""
    figures, _, power = text.partition("e")
    return figures.replace("-", "−") + (f"×{power_text(int(power))}" if power else "")


def counted(count: int, one: str, many: str | None = None) -> str:
    """A count with its noun."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def short(name: str) -> str:
    """A user's name on one line, cut to a length that leaves room for the figure."""
    text = printable(name[: _LONGEST_NAME + 1])
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def facility_name(problem: Problem, i: int, unnamed: str = "facility {}") -> str:
    """A facility's name, or else its index."""
    name = problem.facilities[i].name or ""
    return short(name) if name.strip() else unnamed.format(i)


def runs(indices: Sequence[int]) -> str:
    """Increasing indices, with each run shortened to its ends.

    >>> runs([0, 1, 2, 4, 6, 7])
    '0–2, 4, 6, 7'
    """
    groups: list[list[int]] = []
    for k in indices:
        if groups and groups[-1][-1] == k - 1:
            groups[-1].append(k)
        else:
            groups.append([k])
    return ", ".join(f"{g[0]}–{g[-1]}" if len(g) > 2 else ", ".join(map(str, g)) for g in groups)
