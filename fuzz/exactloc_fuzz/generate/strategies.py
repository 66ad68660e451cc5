"""Hypothesis strategies for gauges and problems."""

from functools import lru_cache
from typing import Unpack

from hypothesis import strategies as st

from exactloc.geometry.gauge import Gauge, NormLike
from exactloc.model.problem import Problem
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.problems import random_example
from exactloc_fuzz.generate.random_balls import random_gauge
from exactloc_fuzz.generate.scope import Scope, ScopeOptions

_integers = lru_cache(maxsize=1024)(st.integers)


def problems(**scope: Unpack[ScopeOptions]) -> st.SearchStrategy[Problem]:
    """Small problems full of ties, repeats, zero weights, merging facilities and extreme scales.

    These keywords restrict them to what a solver supports:

    - `norm`: a name or a ball; "block" for any block norm; "gauge" (the default) for any one
      polygon; "mixed" for several in one problem; "curved" for ℓ2 or an ℓp; "any" for a mix of all.
    - `objective`: "sum" (the default), another objective, or "any". With `per_facility`, it ranks
      each facility's demands.
    - `unit_weights`: every weight is 1.
    - `facilities`: a count, or (least, most). The default is (1, 4).
    - `links`: "none", "chain", "tree" or "any" (the default).
    - `max_demands`: per facility, 6 by default.
    - `integers`: only whole numbers.
    - `fractions`: any rationals. By default every number is one that a double holds.
    - `without`: some of "duplicates", "zero-weights", "empty-facilities", "thin-balls",
      "large-offsets", "mixed-scales", "extreme-weights", "few-points", "collinear" and
      "mean-on-demand".
    - `with_`: some of "regions", "limits", "forbidden", "infeasible" and "extreme-coordinates".

    >>> from hypothesis import find
    >>> find(problems(norm="l1", facilities=3, links="chain"), lambda problem: True)
    <Problem: facilities=3, demands=3, links=2>
    """
    return _problems(Scope.of(scope))


def gauges(
    *, norm: NormLike = "gauge", integers: bool = False, fractions: bool = False
) -> st.SearchStrategy[Gauge]:
    """Named, random and thin gauges; only symmetric ones with `norm="block"`.

    The keywords mean what they do in `problems`.

    >>> from hypothesis import find
    >>> len(find(gauges(), lambda gauge: len(gauge.vertices) % 2 == 1).vertices) % 2
    1
    """
    return _gauges(Scope.of({"norm": norm, "integers": integers, "fractions": fractions}))


def _dice(draw: st.DrawFn) -> Dice:
    return Dice(lambda low, high: low if low == high else draw(_integers(low, high)))


@st.composite
def _problems(draw: st.DrawFn, scope: Scope) -> Problem:
    return random_example(_dice(draw), scope).problem


@st.composite
def _gauges(draw: st.DrawFn, scope: Scope) -> Gauge:
    return random_gauge(_dice(draw), scope)
