"""What a valid certificate proves, as values and in words."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from typing import NamedTuple, cast

from .certificate import Number, Problem
from .identity import fingerprint
from .numerals import show


class Summary(NamedTuple):
    """What a valid certificate proves. `str()` gives the verdict as the command prints it.

    `objective` is the upper bound. It and the bounds raise ValueError if the certificate states no
    single minimum, as one of infeasibility does.
    """

    objective: Fraction
    facilities: int
    demands: int
    links: int
    fingerprint: str

    @property
    def lower_bound(self) -> Fraction:
        """The minimum is at least this."""
        return self.objective

    @property
    def upper_bound(self) -> Fraction:
        """The stated locations are feasible, and cost at most this."""
        return self.objective

    @property
    def is_infeasible(self) -> bool:
        """Whether the certificate proves that no placement meets the constraints."""
        return False

    def _statement(self) -> str:
        return f"the minimum is {show(self.objective)}, and the stated locations attain it"

    def __str__(self) -> str:
        return (
            f"VALID: {self._statement()}\n"
            f"problem: facilities {self.facilities}, demands {self.demands}, links {self.links}\n"
            f"problem SHA-256: {self.fingerprint}"
        )


class GeneralSummary(Summary):
    """A summary of format 2. What it adds is kept out of the tuple, whose length is public."""

    lower: Fraction | None
    statement: str

    @property
    def objective(self) -> Fraction:
        return self._stated(self[0])

    @property
    def lower_bound(self) -> Fraction:
        return self._stated(self.lower)

    @property
    def is_infeasible(self) -> bool:
        return self.statement == INFEASIBLE

    def _statement(self) -> str:
        return self.statement

    def __repr__(self) -> str:
        return f"<{str(self).splitlines()[0]}>"

    def _stated(self, value: Fraction | None) -> Fraction:
        if value is None:
            raise ValueError(f"the certificate states no single minimum: {self.statement}")
        return value


INFEASIBLE = "the problem is infeasible: no placement meets its constraints"


def sizes_of(problem: Problem) -> tuple[int, int, int, str]:
    """The fields of a summary that describe the problem."""
    demands = sum(len(demands.xs) for demands in problem.facilities)
    return len(problem.facilities), demands, len(problem.links), fingerprint(problem)


def general_summary(
    problem: Problem, statement: str, bounds: tuple[Number, Number] | None = None
) -> Summary:
    """The summary of a checked certificate of format 2."""
    lower, upper = (None, None) if bounds is None else map(Fraction, bounds)
    summary = GeneralSummary(cast(Fraction, upper), *sizes_of(problem))
    summary.lower, summary.statement = lower, statement
    return summary


def bounds_statement(lower: Number, upper: Number) -> str:
    """What bounds prove, with decimals that are rounded outwards."""
    if lower == upper:
        return f"the minimum is {show(upper)}, and the stated locations attain it"
    return (
        f"the minimum is between {_rounded(lower, ROUND_FLOOR)} and "
        f"{_rounded(upper, ROUND_CEILING)}, and the stated locations cost at most the latter\n"
        f"lower bound: {show(lower)}\nupper bound: {show(upper)}"
    )


def _rounded(value: Number, rounding: str) -> str:
    context = Context(prec=20, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
    return context.to_sci_string(context.divide(value.numerator, value.denominator))
