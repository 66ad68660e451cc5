"""The CPLEX LP format, with numbers that are exact and yet short enough for every reader.

Readers disagree about fractions, so every number is a terminating decimal. GLPK takes no word of
more than 255 characters, so a long number gets an exponent, and one with many significant digits is
written as a sum. No variable may come twice in a row, so each later part goes with a copy of it.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

from gmpy2 import lcm, mpq

from exactloc.writers.decimals import exact_decimal, recurring_part

Addend: TypeAlias = tuple[mpq, str]
"""A coefficient and its variable."""

WIDTH = 100  # Some readers cut long lines short.
_DIGITS = 80
_ONE = "one"


def terminating_scale(*values: mpq) -> mpq:
    """A factor that makes all the values terminating decimals.

    A large one is divided by a power of ten, since floating-point solvers refuse large entries.
    """
    factor = lcm(*map(recurring_part, values))
    return mpq(factor) if factor < 100 else factor / mpq(10) ** (len(str(factor)) - 1)


def numerals(size: mpq) -> list[str]:
    """Short numerals that add up to a terminating decimal ≥ 0.

    >>> numerals(mpq(5, 4)), numerals(1 + mpq(25, 10**300))
    (['1.25'], ['1e0', '25e-300'])
    """
    text = exact_decimal(size)
    if len(text) <= _DIGITS:
        return [text]
    whole, _, decimals = text.partition(".")
    digits, parts = whole + decimals, []
    while digits := digits.lstrip("0"):
        part = digits[:_DIGITS].rstrip("0")
        digits = digits[len(part) :]
        parts.append(f"{part}e{len(digits) - len(decimals)}")
    return parts


class Writer:
    """Writes one file's rows, and remembers the copies that their long numbers need."""

    def __init__(self) -> None:
        self._copies: dict[str, str] = {}
        self._factors = lru_cache(maxsize=4096)(_factors)

    def cost(self, addends: Iterable[Addend]) -> Iterator[str]:
        """The objective. Its coefficients must terminate."""
        return _wrapped("cost:", self._words(addends))

    def row(self, name: str, addends: Sequence[Addend], sense: str, side: mpq) -> Iterator[str]:
        """A row whose numbers terminate."""
        words = list(self._words(addends))
        first, *rest = numerals(abs(side))
        for k, numeral in enumerate(rest):
            words.append(f"{'+' if side < 0 else '-'} {numeral} {self._copy(_ONE, k)}")
        return _wrapped(f"{name}:", [*words, f"{sense} {'-' * (side < 0)}{first}"])

    def scaled_row(
        self, name: str, addends: Sequence[Addend], sense: str, side: mpq
    ) -> Iterator[str]:
        """Any row."""
        scale = terminating_scale(side, *(a for a, _ in addends))
        return self.row(name, [(a * scale, v) for a, v in addends], sense, side * scale)

    def end(self, free: Iterable[str]) -> Iterator[str]:
        """The rows that define the copies, and the bounds. Other variables are at least 0."""
        for copy, variable in self._copies.items():
            yield f" {copy}_is: {copy} " + ("= 1\n" if variable == _ONE else f"- {variable} = 0\n")
        yield "Bounds\n"
        yield from (f" {variable} free\n" for variable in (*free, *self._copies))
        yield "End\n"

    def _words(self, addends: Iterable[Addend]) -> Iterator[str]:
        is_empty = True
        for coefficient, variable in addends:
            for k, factor in enumerate(self._factors(coefficient)):
                is_empty = False
                yield factor + (self._copy(variable, k) if k else variable)
        if is_empty:
            yield "0 x0"

    def _copy(self, variable: str, number: int) -> str:
        self._copies[f"{variable}_copy{number}"] = variable
        return f"{variable}_copy{number}"


def _factors(coefficient: mpq) -> list[str]:
    sign = "- " if coefficient < 0 else "+ "
    if abs(coefficient) == 1:
        return [sign]
    return [f"{sign}{numeral} " for numeral in numerals(abs(coefficient)) if coefficient]


def _wrapped(label: str, words: Iterable[str]) -> Iterator[str]:
    line = f" {label}"
    for k, word in enumerate(words):
        if len(line) + len(word) >= WIDTH and k:
            yield f"{line}\n"
            line = "  "
        line += f" {word if k else word.removeprefix('+ ')}"
    yield f"{line}\n"
