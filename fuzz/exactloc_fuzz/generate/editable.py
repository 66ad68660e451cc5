"""A problem taken apart, so that it can be edited."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.gauge import Gauge
from exactloc.model.problem import Problem
from exactloc.model.terms import Demand, Link


class Draft(NamedTuple):
    """The parts of a problem, not yet validated. `groups` holds each facility's demands."""

    groups: Sequence[Sequence[Demand]]
    links: Sequence[Link]
    norm: Gauge
    norms: Mapping[str, Gauge]

    @staticmethod
    def of(problem: Problem) -> "Draft":
        groups = [list(facility.demands) for facility in problem.facilities]
        return Draft(groups, problem.links, problem.norm, dict(problem.norms))

    def build(self) -> Problem | None:
        """The problem, or None if an edit has left it invalid, as by untying a facility."""
        try:
            return Problem(self.groups, self.links, norm=self.norm, norms=self.norms)
        except InputError:
            return None

    @property
    def demands(self) -> list[Demand]:
        return [demand for group in self.groups for demand in group]

    @property
    def terms(self) -> list[Demand | Link]:
        return [*self.demands, *self.links]

    @property
    def gauges(self) -> list[Gauge]:
        return [self.norm, *self.norms.values()]

    def numbers(self) -> Iterator[mpq]:
        """Every coordinate and weight."""
        for gauge in self.gauges:
            for vertex in gauge.vertices:
                yield from vertex
        for demand in self.demands:
            yield from (demand.x, demand.y, demand.weight)
        for link in self.links:
            yield link.weight

    def with_group(self, i: int, group: Sequence[Demand]) -> "Draft":
        return self._replace(groups=[*self.groups[:i], group, *self.groups[i + 1 :]])

    def with_link_weight(self, k: int, weight: mpq) -> "Draft":
        link = self.links[k]._replace(weight=weight)
        return self._replace(links=[*self.links[:k], link, *self.links[k + 1 :]])

    def with_weights_times(self, factor: mpq) -> "Draft":
        """The same optima, at `factor` times the cost."""
        return self._replace(
            groups=[[d._replace(weight=d.weight * factor) for d in group] for group in self.groups],
            links=[link._replace(weight=link.weight * factor) for link in self.links],
        )
