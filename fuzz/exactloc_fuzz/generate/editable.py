"""A problem taken apart, so that it can be edited."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.objective import Objective
from exactloc.model.problem import Problem
from exactloc.model.terms import Demand, Facility, Link


class Rule(NamedTuple):
    """Any constraint, under its key in a problem file.

    `ends` are the facilities that it names: none for a polygon that is forbidden to all.
    `points` are a shape's corners, or the centre of a `within`.
    """

    key: Literal["region", "within", "limits", "forbidden"]
    ends: tuple[int, ...]
    points: tuple[Vector, ...] = ()
    length: mpq = mpq(0)
    norm: str | None = None


class Draft(NamedTuple):
    """The parts of a problem, not yet validated. `groups` holds each facility's demands.

    `objectives` holds each objective other than the sum: by facility, or under None for the top.
    """

    groups: Sequence[Sequence[Demand]]
    links: Sequence[Link]
    norm: Gauge
    norms: Mapping[str, Gauge]
    objectives: Mapping[int | None, Objective] = MappingProxyType({})
    rules: Sequence[Rule] = ()

    @staticmethod
    def of(problem: Problem) -> "Draft":
        groups = [list(facility.demands) for facility in problem.facilities]
        owners = [(None, problem.objective), *enumerate(f.objective for f in problem.facilities)]
        objectives = {i: ranks for i, ranks in owners if ranks is not None and not ranks.is_sum}
        rules = list(_rules(problem))
        return Draft(groups, problem.links, problem.norm, dict(problem.norms), objectives, rules)

    def build(self) -> Problem | None:
        """The problem, or None if an edit has left it invalid, as by untying a facility."""
        try:
            return Problem(
                [self._facility(i) for i in range(len(self.groups))],
                self.links,
                norm=self.norm,
                norms=self.norms,
                objective=self.objectives.get(None),
                limits=[(*r.ends, r.length, r.norm) for r in self.rules if r.key == "limits"],
                forbidden=self._shapes("forbidden"),
            )
        except InputError:
            return None

    def _facility(self, i: int) -> Facility:
        within = [r for r in self.rules if (r.key, r.ends) == ("within", (i,))]
        return Facility(
            self.groups[i],
            objective=self.objectives.get(i),
            region=next(iter(self._shapes("region", i)), None),
            within=[(*rule.points[0], rule.length, rule.norm) for rule in within],
            forbidden=self._shapes("forbidden", i),
        )

    def _shapes(self, key: str, *ends: int) -> list[Region]:
        return [Region(rule.points) for rule in self.rules if (rule.key, rule.ends) == (key, ends)]

    @property
    def demands(self) -> list[Demand]:
        return [demand for group in self.groups for demand in group]

    @property
    def terms(self) -> list[Demand | Link]:
        return [*self.demands, *self.links]

    @property
    def points(self) -> list[Vector]:
        """The demands, corners and centres."""
        return [*(d.point for d in self.demands), *(p for rule in self.rules for p in rule.points)]

    @property
    def gauges(self) -> list[Gauge]:
        return [self.norm, *self.norms.values()]

    @property
    def polygons(self) -> list[Gauge]:
        """The gauges that are not curved."""
        return [gauge for gauge in self.gauges if gauge.exponent is None]

    @property
    def is_plain(self) -> bool:
        """As `Problem.is_plain`."""
        return self.polygons == self.gauges and not self.objectives and not self.rules

    def numbers(self) -> Iterator[mpq]:
        """Every coordinate, length and weight of a term."""
        for gauge in self.polygons:
            for vertex in gauge.vertices:
                yield from vertex
        for demand in self.demands:
            yield from (demand.x, demand.y, demand.weight)
        for link in self.links:
            yield link.weight
        for rule in self.rules:
            yield from (rule.length, *(c for point in rule.points for c in point))

    def with_group(self, i: int, group: Sequence[Demand]) -> "Draft":
        return self._replace(groups=[*self.groups[:i], group, *self.groups[i + 1 :]])

    def with_rule(self, k: int, rule: Rule) -> "Draft":
        return self._replace(rules=[*self.rules[:k], rule, *self.rules[k + 1 :]])

    def with_link_weight(self, k: int, weight: mpq) -> "Draft":
        link = self.links[k]._replace(weight=weight)
        return self._replace(links=[*self.links[:k], link, *self.links[k + 1 :]])

    def with_weights(self, change: Callable[[mpq], mpq]) -> "Draft":
        """The weight of every term changed."""
        return self._replace(
            groups=[[d._replace(weight=change(d.weight)) for d in group] for group in self.groups],
            links=[link._replace(weight=change(link.weight)) for link in self.links],
        )

    def with_weights_times(self, factor: mpq) -> "Draft":
        """The same optima, at `factor` times the cost."""
        return self.with_weights(lambda weight: weight * factor)

    def with_points(self, place: Callable[[Vector], Vector], stretch: mpq | int = 1) -> "Draft":
        """Every point moved, and every limit multiplied by `stretch`."""
        return self._replace(
            groups=[[Demand(*place(d.point), d.weight, d.norm) for d in g] for g in self.groups],
            rules=[
                rule._replace(points=tuple(map(place, rule.points)), length=rule.length * stretch)
                for rule in self.rules
            ],
        )

    def with_lengths_times(self, factor: mpq) -> "Draft":
        """The same problem in another unit of length."""
        return self.with_points(lambda point: point * factor, factor)


def _rules(problem: Problem) -> Iterator[Rule]:
    for i, facility in enumerate(problem.facilities):
        if facility.region is not None:
            yield Rule("region", (i,), facility.region.vertices)
        for row in facility.within:
            yield Rule("within", (i,), (row.point,), row.length, row.norm)
        for polygon in facility.forbidden:
            yield Rule("forbidden", (i,), polygon.vertices)
    for i, j, length, norm in problem.limits:
        yield Rule("limits", (i, j), (), length, norm)
    for polygon in problem.forbidden:
        yield Rule("forbidden", (), polygon.vertices)
