"""The flow P of Theorem 2.4, and a solver's unchecked answer."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem


@dataclass(frozen=True, slots=True)
class Flow:
    """One vector p per term. Few distinct p occur, so each term holds an index into `vectors`."""

    vectors: tuple[Vector, ...]
    demand_indices: tuple[tuple[int, ...], ...]
    link_indices: tuple[int, ...]

    @staticmethod
    def of(demand_flows: Iterable[Iterable[Vector]], link_flows: Iterable[Vector]) -> "Flow":
        """The flow with the given p for each demand of each facility, and for each link."""
        known: dict[Vector, int] = {}

        def indices(flows: Iterable[Vector]) -> tuple[int, ...]:
            return tuple(known.setdefault(p, len(known)) for p in flows)

        demands, links = tuple(map(indices, demand_flows)), indices(link_flows)
        return Flow(tuple(known), demands, links)

    @property
    def demand_flows(self) -> tuple[tuple[Vector, ...], ...]:
        """For each facility, the p of each demand."""
        return tuple(tuple(map(self.vectors.__getitem__, row)) for row in self.demand_indices)

    @property
    def link_flows(self) -> tuple[Vector, ...]:
        """The p of each link."""
        return tuple(map(self.vectors.__getitem__, self.link_indices))

    def dual_value(self, problem: Problem) -> mpq:
        """−Σ w·⟨p, d⟩: a lower bound on the cost if the flow is feasible, and tight if optimal."""
        demands = [facility.demands for facility in problem.facilities]
        weights = list(chain.from_iterable(d.weights for d in demands))
        value: Exact = 0
        for axis, columns in enumerate(([d.xs for d in demands], [d.ys for d in demands])):
            component = [compact(p[axis]) for p in self.vectors]
            flows = map(component.__getitem__, chain.from_iterable(self.demand_indices))
            value -= total(map(mul, map(mul, weights, flows), chain.from_iterable(columns)))
        return mpq(value)


class Candidate(NamedTuple):
    """What a solver found, before the checker has seen it.

    `value` is the flow's dual value, if the solver has a quicker way to it than `Flow.dual_value`.
    """

    locations: tuple[Vector, ...]
    flow: Flow
    value: mpq | None = None
