"""The dual of the program in floats: each row of ours is a column, with its multiplier."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq
from scipy.optimize import linprog
from scipy.sparse import csc_array

from exactloc.geometry.rationals import Exact
from exactloc.solvers.polyhedral.rows import Point, Row


class Frame(NamedTuple):
    """Floats near 1: a location is centre + length·ξ, and a cost is length·force·τ."""

    centre: Point
    coordinates: int
    length: mpq
    force: mpq

    def exact(self, variable: int, value: float) -> mpq:
        """A variable's value, as a short rational."""
        size = self.length if variable < self.coordinates else self.length * self.force
        return self.centre[variable] + size * mpq(round(value * 2**44), 2**44)


class Columns(NamedTuple):
    """Columns that share their entries. Each has a gain, and its multiplier has a range."""

    variables: Sequence[int]
    entries: Sequence[float]
    gains: Sequence[float]
    reaches: Sequence[float] | None
    """Each multiplier is at most this in size. Without them, it is any number ≥ 0."""

    @staticmethod
    def of(row: Row, frame: Frame) -> "Columns":
        """The one column of a row, with 1 as its largest entry."""
        force, pairs = float(frame.force), row.coefficients.items()
        entries = [float(a) * (1 if v < frame.coordinates else force) for v, a in pairs]
        size = max(map(abs, entries))
        gain = float(row.shortfall(frame.centre) / frame.length) / size
        return Columns(list(row.coefficients), [a / size for a in entries], [gain], None)


class Answer(NamedTuple):
    """A value for each variable. For each `Columns`, its multipliers' sum and its first slack."""

    point: list[float]
    multipliers: list[float]
    slacks: list[float]


def maximise(
    groups: Sequence[Columns], cost: Mapping[int, Exact], near: Sequence[float]
) -> Answer | None:
    """The multipliers that add up to the cost with the most gain, if HiGHS finds them.

    HiGHS starts at the origin, so that is moved to a point `near` the answer.
    """
    size = len(near)
    counts = np.array([len(group.gains) for group in groups])
    entries = np.array([a for group in groups for a in group.entries], float)
    variables = np.array([v for group in groups for v in group.variables], np.int32)
    starts = np.cumsum([0, *(len(group.variables) for group in groups)], dtype=np.int32)
    shared = csc_array((entries, variables, starts), shape=(size, len(groups)))
    gains = np.array([gain for group in groups for gain in group.gains], float)
    highs = np.array([r for group in groups for r in group.reaches or (np.inf,)], float)
    sides = np.array([float(cost.get(variable, 0)) for variable in range(size)])
    if not all(np.isfinite(values).all() for values in (entries, gains, sides)):
        return None
    point, used = np.array(near), np.unique(variables)
    result = linprog(
        np.repeat(shared.T @ point, counts) - gains,
        A_eq=shared[used][:, np.repeat(np.arange(len(groups)), counts)],
        b_eq=sides[used],
        bounds=np.column_stack([np.where(np.isinf(highs), 0, -highs), highs]),
        method="highs-ds",
        options={
            "presolve": False,
            "maxiter": 50 * size + len(gains),
            "primal_feasibility_tolerance": 1e-9,
            "dual_feasibility_tolerance": 1e-9,
        },
    )
    if result.status:
        return None
    point[used] -= result.eqlin.marginals
    firsts = np.cumsum(counts) - counts
    slacks = shared.T @ point - gains[firsts]
    return Answer(point.tolist(), np.add.reduceat(result.x, firsts).tolist(), slacks.tolist())
