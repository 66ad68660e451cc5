"""Which terms of a large ranking the search looks at: those that have been near the top."""

from itertools import pairwise

import numpy as np

from exactloc.solvers.curved.arrays import Array
from exactloc.solvers.curved.guide.arithmetic import Real
from exactloc.solvers.curved.guide.scaling import Frame

_SPARE = 48  # Terms beyond twice K that join at a time.
_PER_FACILITY = 12


class WorkingSet:
    """For each tier of each ranking, the terms that are compared with its threshold."""

    def __init__(self, frame: Frame) -> None:
        self._rows = frame.rows
        self.tiers = [(g.terms, rank, share) for g in frame.groups for rank, share in g.tiers]
        self._inside = [
            np.full(len(terms), len(terms) <= 4 * (rank + _SPARE)) for terms, rank, _ in self.tiers
        ]

    @property
    def members(self) -> list[Array]:
        """The terms of each tier."""
        return [tier[0][inside] for tier, inside in zip(self.tiers, self._inside, strict=True)]

    @property
    def is_whole(self) -> bool:
        """Whether no term is left out."""
        return all(inside.all() for inside in self._inside)

    def thresholds(self, costs: Array) -> list[Real]:
        """The K-th largest cost of each tier."""
        return [np.partition(costs[terms], -rank)[-rank] for terms, rank, _ in self.tiers]

    def excess(self, costs: Array, thresholds: Array) -> Real:
        """How far a term that is left out rises above its threshold, or 0."""
        tiers = zip(self.tiers, self._inside, thresholds, strict=True)
        rises = [costs[t[0][~inside]].max() - top for t, inside, top in tiers if not inside.all()]
        return max([0, *rises])

    def extend(self, costs: Array) -> None:
        """Take in the dearest terms, and those of each facility, so that none drifts away."""
        for (terms, rank, _), inside in zip(self.tiers, self._inside, strict=True):
            if inside.all():
                continue
            own = costs[terms]
            inside[_dearest(own, 2 * rank + _SPARE)] = True
            inside[terms >= self._rows.demands] = True
            heads = self._rows.heads[terms[terms < self._rows.demands]]
            ends = [0, *(np.flatnonzero(np.diff(heads)) + 1).tolist(), len(heads)]
            for start, stop in pairwise(ends):
                inside[start + _dearest(own[start:stop], _PER_FACILITY)] = True


def _dearest(costs: Array, count: int) -> Array:
    if len(costs) <= count:
        return np.arange(len(costs))
    # By value and then by place, since the order that a partition gives to ties may vary.
    least = np.partition(costs, -count)[-count]
    return np.concatenate([np.flatnonzero(costs > least), np.flatnonzero(costs == least)])[:count]
