"""The bounds of a result, cut to a length that fits a title or a line of print."""

from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import decimal_exponent
from exactloc.results.solution import Solution
from exactloc.writers.digits import outward_texts, proved_text


class ShortBounds(NamedTuple):
    """low ≤ minimum ≤ high. `value` shows some of the `proved` digits, or is empty."""

    low: str
    high: str
    value: str
    proved: int
    is_open: bool


def short_bounds(solution: Solution, most: int) -> ShortBounds:
    """Decimals of about `most` digits for a result that is not exact.

    The bounds are only ever widened, so all that is shown is proved.
    """
    lower, upper = solution.lower_bound, solution.upper_bound
    step = mpq(10) ** (decimal_exponent(upper) - most)
    wide = lower, upper
    if upper - lower < step:
        wide = lower // step * step, -(-upper // step) * step
    low, high = map(_without_zeros, outward_texts(*wide))
    value, shown = proved_text(*wide)
    proved = max(shown, proved_text(lower, upper)[1])
    return ShortBounds(low, high, value, proved, solution.is_gap_open)


def _without_zeros(decimal: str) -> str:
    figures, mark, power = decimal.partition("e")
    return (figures.rstrip("0").rstrip(".") if "." in figures else figures) + mark + power
