"""Bounded numbers as decimals that say no more than is proved."""

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, decimal_exponent


def fixed_text(value: Exact, places: int) -> str:
    """`value` rounded to so many decimal places, with every zero kept.

    >>> fixed_text(mpq(2), 3), fixed_text(mpq(-1, 3), 2), fixed_text(mpq(1, 3 * 10**9), 11)
    ('2.000', '-0.33', '3.3e-10')
    """
    whole = (2 * abs(mpq(value)) * mpq(10) ** places + 1) // 2
    figures, sign = str(whole), "-" if value < 0 and whole else ""
    power = len(figures) - 1 - places
    if not whole:
        return "0"
    if places < 0 or power < -6:
        return f"{sign}{figures[0]}.{figures[1:]}".rstrip(".") + f"e{power:+d}"
    figures = figures.zfill(places + 1)
    return f"{sign}{figures[: len(figures) - places]}.{figures[len(figures) - places :]}".rstrip(
        "."
    )


def outward_texts(lower: mpq, upper: mpq) -> tuple[str, str]:
    """Short decimals at most `lower` and at least `upper`, which must differ.

    >>> outward_texts(mpq(14142, 10**4), mpq(99, 70))
    ('1.414200', '1.414286')
    """
    places = max(1 - decimal_exponent(upper - lower), 3 - decimal_exponent(upper or lower))
    places = max(places, min(0, 15 - decimal_exponent(upper or lower)))
    step = mpq(10) ** -places
    return fixed_text(lower // step * step, places), fixed_text(-(-upper // step) * step, places)


def proved_text(lower: mpq, upper: mpq) -> tuple[str, int]:
    """The longest decimal to which both bounds round, and its number of significant digits.

    Every number between them rounds to it too. The count is 0 if there is no such decimal.

    >>> proved_text(mpq(19999, 10**4), mpq(20002, 10**4))
    ('2.000', 4)
    """
    first = decimal_exponent(upper or lower)
    for places in range(-decimal_exponent(upper - lower), -first - 1, -1):
        if (text := fixed_text(upper, places)) == fixed_text(lower, places):
            return text, len(text.partition("e")[0].replace(".", "").lstrip("-0"))
    return "", 0


def rounded_up(value: mpq) -> mpq:
    """The least decimal of two digits that is at least `value`, which is not negative."""
    step = mpq(10) ** (decimal_exponent(value) - 1) if value else mpq(1)
    return -(-value // step) * step


def rounded_up_text(value: mpq) -> str:
    """A decimal of two digits that is at least the positive `value`.

    >>> rounded_up_text(mpq(1, 3000))
    '0.00034'
    """
    return fixed_text(rounded_up(value), 1 - decimal_exponent(value))
