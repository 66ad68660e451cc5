"""The objective as a sum of variables, each of which some rows bound from below."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, pairwise

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact
from exactloc.model.objective import Objective, rank_runs, rank_weights
from exactloc.model.problem import Problem
from exactloc.model.proof import Forces
from exactloc.solvers.polyhedral.batches import BULK, Batch, Layout, Tally
from exactloc.solvers.polyhedral.constraints import Floor
from exactloc.solvers.polyhedral.ranks import Excess, Ranked
from exactloc.solvers.polyhedral.rows import Priced, Source
from exactloc.solvers.polyhedral.sums import Slope, Sum, slope_directions
from exactloc.solvers.scaling import common_denominator, scaled

_BULK_UNSORTED = 2000  # As BULK, where each row would take a pass over the terms.


class Epigraph:
    """The variables after the locations, with their `cost`. Its forces are times `unit`."""

    def __init__(self, problem: Problem, layout: Layout) -> None:
        self._problem = problem
        self._rank_unit = (
            common_denominator(_distinct_weights(r.objective) for r in problem.rankings) or 1
        )
        self.unit = layout.force_unit * self._rank_unit
        self.cost: dict[int, Exact] = {}
        self.floors: list[Floor] = []
        self.sources: list[Source] = []
        self._added: list[tuple[Batch, Exact]] = []
        if problem.objective is not None:
            count = problem.demand_count + len(problem.links)
            self._rank([*chain(*layout.demands), *layout.links], problem.objective, count)
            return
        for facility, batches in zip(problem.facilities, layout.demands, strict=True):
            if facility.objective is None:
                self._add(batches, self._rank_unit)
            else:
                self._rank(batches, facility.objective, len(facility.demands))
        self._add(layout.links, self._rank_unit)

    def _next_variable(self) -> int:
        return 2 * len(self._problem.facilities) + len(self.cost)

    def _variable(self, cost: Exact) -> int:
        t = self._next_variable()
        self.cost[t] = cost
        self.floors.append(Floor(t))
        return t

    def _add(self, batches: Sequence[Batch], factor: Exact) -> None:
        for batch in batches:
            self._added.append((batch, factor))
            size, corners = len(batch.terms), len(batch.fan.gradients)
            is_sortable = batch.fan.gauge.is_symmetric and size > corners // 2 <= 8
            if size >= (BULK if is_sortable else _BULK_UNSORTED) and self._bulk(batch, factor):
                continue
            if is_sortable:
                directions = slope_directions(batch)
                self.sources += [Slope(batch, h, self._variable(factor)) for h in directions]
            else:
                self.sources.append(Sum(batch, self._variable(factor)))

    def _bulk(self, batch: Batch, factor: Exact) -> bool:
        """Add a batch with NumPy, if its numbers are short enough."""
        from exactloc.solvers.polyhedral.bulk import BulkSum

        try:
            self.sources.append(BulkSum(batch, self._next_variable()))
        except OverflowError:
            return False
        self._variable(factor)
        return True

    def _rank(self, batches: Sequence[Batch], objective: Objective, count: int) -> None:
        """The last rank weight applies to every term. What the others exceed it by is ranked."""
        if not batches:
            return
        listed = sum(length for length, _ in rank_runs(objective)[0])
        weights = scaled(rank_weights(objective, min(count, listed + 1)), self._rank_unit)
        if weights[-1]:
            self._add(batches, weights[-1])
        head = [weight - weights[-1] for weight in weights if weight > weights[-1]]
        drops = {k: a - b for k, (a, b) in enumerate(pairwise([*head, 0]), 1) if a > b}
        facilities = len({batch.i for batch in batches})
        if len(head) == 1 or (facilities > 2 and len(drops) <= 2 * facilities):
            for k, drop in drops.items():
                self._largest(batches, k, drop)
        elif head:
            self.sources.append(_ranked(batches, head, self._variable(1)))

    def _largest(self, batches: Sequence[Batch], count: int, factor: Exact) -> None:
        """The sum of the `count` largest costs, with rows that each stay within one batch."""
        threshold = self._variable(count * factor)
        if count == 1:
            self.sources += [Ranked([batch], [1], threshold) for batch in batches]
        else:
            self.sources += [Excess(batch, threshold, self._variable(factor)) for batch in batches]

    def forces(self, priced: dict[int, Priced]) -> Forces:
        """The flow of an optimum's rows, which are grouped by their origin."""
        count = self._problem.demand_count + len(self._problem.links)
        tally = Tally([0] * count, [0] * count, [0] * count)
        for rows in priced.values():
            if exert := getattr(rows[0][0].origin, "exert", None):  # A constraint has none.
                exert(rows, tally)
        if not self._problem.rankings:
            return Forces(tally.xs, tally.ys, self.unit)
        for batch, factor in self._added:
            tally.weigh(batch, factor)
        multipliers = tally.multipliers
        if self._rank_unit != 1:
            shares = {m: compact(mpq(m, self._rank_unit)) for m in set(multipliers)}
            multipliers = [shares[m] for m in multipliers]
        return Forces(tally.xs, tally.ys, self.unit, multipliers)


def _ranked(batches: Sequence[Batch], weights: Sequence[Exact], t: int) -> Ranked:
    if len(batches) == 1 and _BULK_UNSORTED <= len(weights) <= len(batches[0].terms):
        from exactloc.solvers.polyhedral.long_ranks import LongRanked

        with suppress(OverflowError):
            return LongRanked(batches[0], weights, t)
    return Ranked(batches, weights, t)


def _distinct_weights(objective: Objective) -> list[Exact]:
    runs, rest = rank_runs(objective)
    return [*(weight for _, weight in runs), rest]
