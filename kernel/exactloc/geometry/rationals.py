"""The number type: reading, printing and summing exact rationals."""

import numbers
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import SupportsFloat, TypeAlias, cast

from gmpy2 import mpq, mpz

from exactloc.errors import InputError, quoted
from exactloc.limits import FREE_EXPONENT, MAX_DIGITS, MAX_EXPANDED_DIGITS, MAX_EXPONENT

Exact: TypeAlias = int | mpq
"""A rational in bulk storage. Whole numbers stay `int`, which is smaller and faster than `mpq`."""

Number: TypeAlias = str | SupportsFloat
"""What a user may pass as a number: see `rational`."""

# gmpy2's own parser reads "1 2/3" as 4 and "1e" as 1, so it only ever sees plain decimals.
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_FRACTION = re.compile(r"([+-]?)([0-9]+) ?/ ?([0-9]+)")


class _Allowance:
    """What the numbers of the file that is being read may still take."""

    def __init__(self, digits: int) -> None:
        self.digits = digits
        self.expansion = MAX_EXPANDED_DIGITS


_allowance: ContextVar[_Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def one_file(digits: int = MAX_DIGITS) -> Iterator[None]:
    """Within this block, `parse` takes so many digits, and all exponents share one budget."""
    token = _allowance.set(_Allowance(digits))
    try:
        yield
    finally:
        _allowance.reset(token)


def rational(value: Number) -> mpq:
    """The exact value of an int, str, Fraction, Decimal, mpq, SymPy rational or NumPy scalar.

    A float means its shortest decimal.

    >>> rational("2.5e-3"), rational("-1/3"), rational(0.1)
    (mpq(1,400), mpq(-1,3), mpq(1,10))
    """
    return value if type(value) is mpq else mpq(exact(value))


def exact(value: object) -> Exact:
    """As `rational`, but a whole number comes back as an `int`."""
    if type(value) is int:
        return value
    if type(value) is mpq:
        return compact(value)
    if isinstance(value, str):
        return parse(value)
    if isinstance(value, float):
        return parse(float.__repr__(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return compact(mpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, Decimal):
        return parse(str(value))
    if isinstance(value, numbers.Real) and type(value).__module__ == "numpy":
        # Not str(), which NumPy's print options can make lose digits.
        return parse(sys.modules["numpy"].format_float_scientific(value, unique=True))
    raise InputError(f"expected a rational number, found {quoted(value)}")


def compact(value: Exact) -> Exact:
    """The same number, as an `int` if it is whole."""
    return int(value) if value.denominator == 1 else value


def parse(text: str) -> Exact:
    """The number that `text` spells as an integer, a decimal or a fraction p/q."""
    if len(text) < 100 and text.isascii():
        whole, _, decimals = text.partition(".")
        if whole.removeprefix("-").isdigit():
            if not decimals.strip("0"):
                return int(whole)
            if decimals.isdigit():
                return mpq(int(whole + decimals), 10 ** len(decimals))
    spelling = text.strip().replace("−", "-")
    if match := _DECIMAL.fullmatch(spelling):
        sign, whole, decimals, exponent_sign, exponent = match.groups("")
        digits = _integer(whole + decimals, text)
        power = _integer(exponent, text) if exponent else 0
        if power > FREE_EXPONENT:
            _allow_exponent(power, text)
        shift = (-power if exponent_sign == "-" else power) - len(decimals)
        scale = mpz(10) ** abs(shift)
        value = int(digits * scale) if shift >= 0 else compact(mpq(digits, scale))
    elif match := _FRACTION.fullmatch(spelling):
        sign, top, bottom = match.groups()
        denominator = _integer(bottom, text)
        if not denominator:
            raise InputError(f"{quoted(text)} divides by zero")
        value = compact(mpq(_integer(top, text), denominator))
    elif spelling.lstrip("+-").lower() in ("nan", "snan", "inf", "infinity"):
        raise InputError(f"{quoted(text)} is not a finite number")
    else:
        raise InputError(f"{quoted(text)} is not a number; write one such as 3, -0.25 or 1/3")
    return -value if sign == "-" else value


def parse_decimals(texts: Iterable[str]) -> list[Exact]:
    """As `parse`, but twice as fast, for texts that are known to match -?[0-9]+([.][0-9]+)?."""
    values = map(cast(Callable[[str], mpq], mpq), texts)  # The stub bars text everywhere else.
    return [int(value) if value.denominator == 1 else value for value in values]


def _allow_exponent(power: int, text: str) -> None:
    if power > MAX_EXPONENT:
        raise InputError(f"{quoted(text)} has an exponent beyond the limit of {MAX_EXPONENT:,}")
    if allowance := _allowance.get():
        allowance.expansion -= power
        if allowance.expansion < 0:
            raise InputError(
                f"with {quoted(text)}, the file's exponents add up to more than "
                f"the limit of {MAX_EXPANDED_DIGITS:,} digits"
            )


def _integer(digits: str, text: str) -> int:
    # int() refuses long text, from 640 digits up if the interpreter is set that way.
    if len(digits) < 640:
        return int(digits)
    allowance = _allowance.get()
    limit = allowance.digits if allowance else MAX_DIGITS
    if len(digits) > limit:
        raise InputError(f"{quoted(text)} has more digits than the limit of {limit:,}")
    return int(mpz(digits))


def fraction_text(value: Exact) -> str:
    """`value` as "p" or "p/q", however long."""
    return str(mpq(value))


def decimal_exponent(value: Exact) -> int:
    """The power of ten of the first digit of a number other than 0."""
    size = abs(mpq(value))
    power = size.numerator.num_digits() - size.denominator.num_digits() + 2
    while size < mpq(10) ** power:
        power -= 1
    return power


def decimal_text(value: Exact, digits: int = 12) -> str:
    """`value` rounded to so many significant digits, for display. Nothing overflows.

    >>> decimal_text(mpq(-2, 3), 4), decimal_text(mpq(5, 4)), decimal_text(10**400)
    ('-0.6667', '1.25', '1e+400')
    """
    if not value:
        return "0"
    size = abs(mpq(value))
    power = decimal_exponent(size)
    rounded = str((2 * size * mpq(10) ** (digits - 1 - power) + 1) // 2)
    power += len(rounded) - digits  # 9.99… may round up to 10
    figures = rounded.rstrip("0")
    if not -7 < power < digits:
        body = f"{figures[0]}.{figures[1:]}".rstrip(".") + f"e{power:+d}"
    elif power < 0:
        body = "0." + "0" * (-power - 1) + figures
    else:
        body = f"{figures[: power + 1]:0<{power + 1}}.{figures[power + 1 :]}".rstrip(".")
    return body if value > 0 else "-" + body


def total(values: Iterable[Exact]) -> Exact:
    """The sum, taken as a tree: a running sum over many denominators takes quadratic time."""
    level = list(values)
    while len(level) > 32:
        level = [sum(level[k : k + 32]) for k in range(0, len(level), 32)]
    return sum(level)
