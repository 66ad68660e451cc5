"""Convex ordered-median objectives: Σ λ_k·c_k over the costs in falling order."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import mul
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, Number, exact, fraction_text, total
from exactloc.geometry.vector import items

_FORMS = "sum, max, top:K, centdian:A, or a falling list of rank weights"


@dataclass(frozen=True, init=False, repr=False)
class Objective:
    """The rank weights λ₁ ≥ λ₂ ≥ … ≥ 0 of `sum`, `max`, `top:K`, `centdian:A` or a list.

    `spec` is its spelling in a problem file.

    >>> Objective("centdian:1/4").weights(3)
    (mpq(1,1), mpq(3,4), mpq(3,4))
    >>> Objective("top:2")([4, 9, 1])
    mpq(13,1)
    """

    spec: str | tuple[str, ...]
    _runs: tuple[tuple[int, Exact], ...]  # (count, λ)
    _rest: Exact

    def __init__(self, spec: "str | Iterable[Number]") -> None:
        spelling, runs, rest = _named(spec) if isinstance(spec, str) else _listed(spec)
        object.__setattr__(self, "spec", spelling)
        object.__setattr__(self, "_runs", tuple(runs))
        object.__setattr__(self, "_rest", rest)

    @property
    def is_sum(self) -> bool:
        """Whether this is spelled `sum`."""
        return self.spec == "sum"

    def weights(self, count: int) -> tuple[mpq, ...]:
        """λ₁ to λ_count."""
        return tuple(map(mpq, rank_weights(self, count)))

    def __call__(self, costs: Iterable[Number]) -> mpq:
        """The value for the given costs, in any order."""
        return mpq(ranked_sum(self, [exact(cost) for cost in items(costs, "a list of costs")]))

    def __str__(self) -> str:
        return self.spec if isinstance(self.spec, str) else f"[{', '.join(self.spec)}]"

    def __repr__(self) -> str:
        return f"Objective({self.spec!r})"


ObjectiveLike: TypeAlias = Objective | str | Iterable[Number]
"""What a user may pass as an objective: one, its name, or its rank weights."""


class Ranking(NamedTuple):
    """Terms whose costs are ranked together. Terms count through the demands, then the links."""

    terms: range
    objective: Objective


def objective_of(spec: ObjectiveLike | None) -> Objective | None:
    """A user's objective, if any."""
    try:
        return spec if spec is None or isinstance(spec, Objective) else Objective(spec)
    except InputError as error:
        raise error.at("objective") from None


def rank_runs(objective: Objective) -> tuple[tuple[tuple[int, Exact], ...], Exact]:
    """The leading λ as runs of (count, λ), and the λ of all later ranks."""
    return objective._runs, objective._rest


def rank_weights(objective: Objective, count: int) -> list[Exact]:
    """As `Objective.weights`, with whole numbers as `int`."""
    weights: list[Exact] = []
    for length, weight in (*objective._runs, (count, objective._rest)):
        weights += [weight] * min(length, count - len(weights))
    return weights


def ranked_sum(objective: Objective, costs: Sequence[Exact]) -> Exact:
    """Σ λ_k·c_k."""
    return total(map(mul, rank_weights(objective, len(costs)), sorted(costs, reverse=True)))


_Parsed: TypeAlias = tuple[str | tuple[str, ...], list[tuple[int, Exact]], Exact]


def _named(name: str) -> _Parsed:
    kind, colon, argument = name.strip().lower().partition(":")
    if not colon and kind in ("sum", "max"):
        return (kind, [], 1) if kind == "sum" else (kind, [(1, 1)], 0)
    if colon and kind == "top":
        if not re.fullmatch(r"0*[1-9][0-9]{0,599}", argument.strip()):
            raise InputError(f"{quoted(name)}: K must be a whole number of at least 1")
        count = int(argument.strip().lstrip("0"))
        return f"top:{count}", [(count, 1)], 0
    if colon and kind == "centdian":
        try:
            share = exact(argument)
        except InputError as error:
            raise error.at(quoted(name)) from None
        if not 0 <= share <= 1:
            raise InputError(f"{quoted(name)}: A must be from 0, the sum, to 1, the maximum")
        return f"centdian:{fraction_text(share)}", [(1, 1)], 1 - share
    raise InputError(f"unknown objective {quoted(name)}; use {_FORMS}")


def _listed(values: Iterable[Number]) -> _Parsed:
    weights: list[Exact] = []
    for k, value in enumerate(items(values, _FORMS)):
        try:
            weight = exact(value)
            if weight < 0:
                raise InputError(f"the rank weight {quoted(fraction_text(weight))} is negative")
            if weights and weight > weights[-1]:
                raise InputError(
                    f"the list rises to {quoted(fraction_text(weight))}, and a rising list is not "
                    "convex; the first weight is that of the largest cost"
                )
        except InputError as error:
            raise error.at(f"item {k}") from None
        weights.append(weight)
    if not weights or not weights[0]:
        raise InputError("a list of rank weights must start above 0")
    runs = [(len(list(run)), weight) for weight, run in groupby(weights)]
    return tuple(map(fraction_text, weights)), runs, 0
