"""Many objectives over one bounded polytope, with the basis's inverse as a dense array.

No operation goes through BLAS, so the suggestions do not depend on the number of threads.
"""

from collections.abc import Sequence
from math import tau
from random import Random

import numpy as np
from gmpy2 import mpq

from exactloc.solvers.optimal_set.polytope import Form, Row

_SMALL = 1e-9
_FAR = 10**9
_ASKEW = mpq(1, 1237)
"""A small angle to begin at, to which no side is likely to be normal."""


class FloatSimplex:
    """As `Polytope`, from the same start. Each row is loosened a little, to break ties."""

    def __init__(self, rows: Sequence[Row], start: Sequence[mpq]) -> None:
        self._variables = np.zeros((4, len(rows)), dtype=np.intp)
        self._factors = np.zeros((4, len(rows)))
        slacks = []
        for k, row in enumerate(rows):
            size = max(abs(c) for _, c in row.form)
            slacks.append(row.slack(start) / size)
            for place, (v, c) in enumerate(row.form):
                self._variables[place, k], self._factors[place, k] = v, float(c / size)
        positive, random = sorted(filter(None, slacks)) or [mpq(1)], Random(0)
        unit = positive[len(positive) // 2]
        self._slacks = np.array(
            [
                float(min(slack / unit, mpq(_FAR))) + _SMALL * random.uniform(1, 2)
                for slack in slacks
            ]
        )
        self._edges = np.eye(len(start))
        self._basis = [-1] * len(start)

    def best_basis(self, form: Form) -> list[int] | None:
        """The rows that seem to be tight where the form is greatest, or None if it got lost."""
        size = max(abs(c) for _, c in form)
        aim = [(v, float(c / size)) for v, c in form]
        with np.errstate(all="ignore"):
            if any(self._follow(e) is None for e, row in enumerate(self._basis) if row < 0):
                return None
            for _ in range(20 * len(self._basis)):
                edges = self._edges
                gains = sum(c * edges[:, v] for v, c in aim) / np.sqrt((edges * edges).sum(axis=1))
                edge = int(gains.argmax())
                if gains[edge] <= _SMALL / 100:
                    return list(self._basis)
                if self._follow(edge) is None:
                    return None
        return None

    def outline(self, u: int, v: int) -> list[list[int]]:
        """A basis at each corner of the projection on two variables, counter-clockwise.

        The objective makes one turn. Each basis is the first at its corner, so it is also optimal
        for the side that leads there. The list may stop short.
        """
        if self.best_basis(((u, mpq(1)), (v, _ASKEW))) is None:
            return []
        bases: list[list[int]] = []
        angle, last = float(_ASKEW), -tau
        with np.errstate(all="ignore"):
            for _ in range(40 * len(self._basis)):
                edges = self._edges
                xs, ys = edges[:, u], edges[:, v]
                shown, full = np.hypot(xs, ys), np.sqrt((edges * edges).sum(axis=1))
                turns = (np.arctan2(-xs, ys) - angle + _SMALL) % tau  # until each edge gains
                turns[shown < _SMALL * full] = tau
                edge = int((turns - _SMALL / 100 * shown / full).argmin())
                angle += turns[edge] - _SMALL
                if not angle < tau + float(_ASKEW) or (step := self._follow(edge)) is None:
                    break
                if step * shown[edge] > 100 * _SMALL:
                    if angle - last < 100 * _SMALL:  # Further along the same side.
                        bases.pop()
                    bases.append(list(self._basis))
                    last = angle
        return bases

    def _follow(self, edge: int) -> float | None:
        """Go along an edge to the first row in the way, if there is one. Returns how far."""
        edges = self._edges
        speeds = (self._factors * edges[edge][self._variables]).sum(axis=0)
        [ahead] = np.nonzero(speeds > _SMALL * np.abs(edges[edge]).max())
        if not len(ahead):
            return None
        row = int(ahead[(self._slacks[ahead] / speeds[ahead]).argmin()])
        step = float(self._slacks[row] / speeds[row])
        self._slacks = np.maximum(self._slacks - speeds * step, 0)
        rates = (edges[:, self._variables[:, row]] * self._factors[:, row]).sum(axis=1)
        leading = edges[edge] / -rates[edge]
        edges += rates[:, None] * leading
        edges[edge], self._basis[edge] = leading, row
        return step
