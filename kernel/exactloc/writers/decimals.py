"""Rationals that a decimal spells exactly."""

from gmpy2 import mpq, mpz, remove

from exactloc.geometry.rationals import Exact


def recurring_part(value: Exact) -> mpz:
    """The least positive integer whose product with `value` is a terminating decimal."""
    return remove(remove(value.denominator, 2)[0], 5)[0]


def exact_decimal(value: Exact) -> str:
    """All digits of a terminating decimal, with no exponent.

    >>> exact_decimal(mpq(-1, 80)), exact_decimal(1200)
    ('-0.0125', '1200')
    """
    if value.denominator == 1:
        return str(mpq(value))
    assert recurring_part(value) == 1
    places = max(remove(value.denominator, prime)[1] for prime in (2, 5))
    digits = str(abs(value) * mpq(10) ** places).zfill(places + 1)
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"
