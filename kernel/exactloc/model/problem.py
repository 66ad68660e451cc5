"""The location problem."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, chain, pairwise
from types import MappingProxyType
from typing import cast

from gmpy2 import mpq

from exactloc.errors import InputError, ScopeError, quoted
from exactloc.geometry.gauge import Gauge, NormLike
from exactloc.geometry.rationals import Number
from exactloc.geometry.region import Region
from exactloc.geometry.shapes import ShapeLike
from exactloc.geometry.vector import ORIGIN, PointLike, Vector, items
from exactloc.model.constraints import Constraint, Limit, Reach, each
from exactloc.model.evaluation import broken, digits_of, objective_value, term_costs
from exactloc.model.metadata import Metadata
from exactloc.model.objective import Objective, ObjectiveLike, Ranking, objective_of
from exactloc.model.terms import (
    Facility,
    Graph,
    Link,
    Rows,
    length_of,
    limit_of,
    link_of,
    link_rows,
    names_of,
    obstacles_of,
    weight_of,
)


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """Minimise Σ w·γ(x_i − d) over the demands plus Σ v·γ(x_i − x_j) over the links.

    Each facility is a `Facility` or a list of demands, and each link is (i, j, v), by index or by
    name. `links` may also be a networkx graph on the indices or names, with v as each `weight`.
    `norm` is the γ of every term that does not pick one of `norms` by name in a fourth item.
    `objective` ranks the costs of all terms, in place of the sum. Each of `limits` is (i, j, L),
    for γ(x_i − x_j) ≤ L. No facility may stand in the interior of a `forbidden` polygon.

    >>> problem = Problem([[(0, 0)], [(4, 2, 3)]], [(0, 1, "1/2")], norm="l1")
    >>> problem.cost([(0, 0), (4, 2)])
    mpq(3,1)
    """

    facilities: tuple[Facility, ...]
    links: tuple[Link, ...]
    norm: Gauge
    objective: Objective | None
    limits: tuple[Limit, ...]
    forbidden: tuple[Region, ...]
    _norms: tuple[tuple[str, Gauge], ...]
    metadata: Metadata = field(default=Metadata(), compare=False)

    def __init__(
        self,
        facilities: Iterable[Facility | object],
        links: Rows | Graph = (),
        *,
        norm: NormLike,
        norms: Mapping[str, NormLike] | None = None,
        objective: ObjectiveLike | None = None,
        limits: Rows = (),
        forbidden: Iterable[ShapeLike] = (),
    ) -> None:
        object.__setattr__(self, "norm", _gauge(norm, "norm"))
        object.__setattr__(self, "_norms", _named_gauges({} if norms is None else norms))
        object.__setattr__(self, "facilities", _facilities(facilities))
        among = len(self.facilities), names_of(self.facilities)
        rows = link_rows(links)
        object.__setattr__(self, "links", each(rows, "links", lambda row: link_of(row, *among)))
        object.__setattr__(self, "limits", each(limits, "limits", lambda r: limit_of(r, *among)))
        object.__setattr__(self, "forbidden", obstacles_of(forbidden))
        object.__setattr__(self, "objective", _top_objective(objective, self.facilities))
        _require_known_norms(self)
        _require_anchors(self)

    @staticmethod
    def single(
        demands: Rows,
        *,
        norm: NormLike,
        weights: Iterable[Number] | None = None,
        objective: ObjectiveLike | None = None,
        region: ShapeLike | None = None,
        within: Rows = (),
        forbidden: Iterable[ShapeLike] = (),
    ) -> "Problem":
        """The problem of one facility."""
        try:
            facility = Facility(demands, weights=weights, region=region, within=within)
        except InputError as error:
            raise error.at("facilities[0]") from None
        return Problem([facility], norm=norm, objective=objective, forbidden=forbidden)

    @staticmethod
    def trajectory(
        steps: Iterable[Facility | object],
        *,
        move_cost: Number | Iterable[Number],
        norm: NormLike,
        objective: ObjectiveLike | None = None,
        max_move: Number | None = None,
        forbidden: Iterable[ShapeLike] = (),
    ) -> "Problem":
        """Objective (1): one facility per step, and one move cost for all moves or one for each.

        A move costs v·γ(x_{t+1} − x_t). Its link is (t, t+1, v) under a block norm, so that the
        flow is the paper's p̃_t, and (t+1, t, v) under an asymmetric gauge. `max_move` limits
        the length of each move.
        """
        facilities = _facilities(steps)
        gauge = _gauge(norm, "norm")
        moves = len(facilities) - 1
        try:
            if isinstance(move_cost, Iterable) and not isinstance(move_cost, str):
                costs = [weight_of(cost) for cost in items(move_cost, "a list of costs")]
            else:
                costs = [weight_of(move_cost)] * moves
            if len(costs) != moves:
                raise InputError(f"expected {moves} costs, one per move, found {len(costs)}")
        except InputError as error:
            raise error.at("move cost") from None
        ends = [(t, t + 1) if gauge.is_symmetric else (t + 1, t) for t in range(moves)]
        links = [(i, j, v) for (i, j), v in zip(ends, costs, strict=True)]
        try:
            longest = None if max_move is None else length_of(max_move)
        except InputError as error:
            raise error.at("max move") from None
        limits = [] if longest is None else [(i, j, longest) for i, j in ends]
        return Problem(
            facilities, links, norm=gauge, objective=objective, limits=limits, forbidden=forbidden
        )

    @property
    def norms(self) -> Mapping[str, Gauge]:
        """The further gauges, by name."""
        return MappingProxyType(dict(self._norms))

    @property
    def gauges(self) -> Mapping[str | None, Gauge]:
        """The gauge for each value of a term's `norm`: `norms`, and `norm` under None."""
        return MappingProxyType({None: self.norm, **dict(self._norms)})

    @property
    def demand_count(self) -> int:
        """The number of demands, over all facilities."""
        return sum(len(facility.demands) for facility in self.facilities)

    @cached_property
    def is_curved(self) -> bool:
        """Whether some term or limit is under `l2` or `lp:P`."""
        curved = {name for name, gauge in self.gauges.items() if gauge.exponent is not None}
        return bool(curved) and any(not curved.isdisjoint(c) for _, c in _norm_columns(self))

    @cached_property
    def is_constrained(self) -> bool:
        """Whether there is a region, a limit or a forbidden polygon."""
        own = (f.region is not None or f.within or f.forbidden for f in self.facilities)
        return bool(self.limits or self.forbidden or any(own))

    @cached_property
    def is_plain(self) -> bool:
        """Whether this is a sum under polygons without constraints, which format 1 can state."""
        is_polygonal = all(gauge.exponent is None for gauge in self.gauges.values())
        return is_polygonal and not self.is_constrained and not self.rankings

    @cached_property
    def spans(self) -> tuple[range, ...]:
        """Each facility's demands among all terms: the demands in order, and then the links."""
        ends = accumulate((len(facility.demands) for facility in self.facilities), initial=0)
        return tuple(range(start, stop) for start, stop in pairwise(ends))

    @cached_property
    def rankings(self) -> tuple[Ranking, ...]:
        """Each (terms, objective) other than a sum. The costs of all other terms are added."""
        if self.objective is not None:
            return (Ranking(range(self.demand_count + len(self.links)), self.objective),)
        own = [(i, f.objective) for i, f in enumerate(self.facilities) if f.objective is not None]
        return tuple(Ranking(self.spans[i], ranks) for i, ranks in own if not ranks.is_sum)

    @cached_property
    def reaches(self) -> tuple[Reach, ...]:
        """All distance limits in one shape: each facility's `within`, and then `limits`."""
        to_points = (
            Reach(Constraint("within", i, k), i, None, row.point, row.length, row.norm)
            for i, facility in enumerate(self.facilities)
            for k, row in enumerate(facility.within)
        )
        between = (
            Reach(Constraint("limits", None, k), i, j, ORIGIN, length, norm)
            for k, (i, j, length, norm) in enumerate(self.limits)
        )
        return (*to_points, *between)

    def with_metadata(self, metadata: Metadata) -> "Problem":
        """An equal problem that lies elsewhere on the Earth, or whose demands have other names."""
        names = metadata.demand_names
        if names is not None and len(names) != self.demand_count:
            raise InputError(f"expected {self.demand_count} demand names, found {len(names)}")
        problem = copy(self)
        object.__setattr__(problem, "metadata", metadata)
        return problem

    def obstacles(self, facility: int) -> tuple[Region, ...]:
        """The polygons that are forbidden to a facility: those of all, and then its own."""
        return self.forbidden + self.facilities[facility].forbidden

    def cost(self, locations: Iterable[PointLike]) -> mpq:
        """The objective F at the given locations, one per facility, feasible or not.

        Raises `ScopeError` if a curved norm makes it irrational: see `cost_bounds`.
        """
        low, high = self.cost_bounds(locations)
        if low != high:
            raise ScopeError(
                "under a curved norm these locations have no exact cost; "
                "cost_bounds(locations) gives rationals below and above it"
            )
        return low

    def cost_bounds(self, locations: Iterable[PointLike], digits: int = 30) -> tuple[mpq, mpq]:
        """Rationals below and above the cost, within 10^−digits of it. Polygons make them equal.

        >>> low, high = Problem.single([(0, 0)], norm="l2").cost_bounds([(1, 1)])
        >>> low**2 < 2 < high**2
        True
        """
        lows, highs = term_costs(self, self._points(locations), digits_of(digits))
        low = objective_value(self, lows)
        return low, low if lows == highs else objective_value(self, highs)

    def violations(self, locations: Iterable[PointLike]) -> tuple[Constraint, ...]:
        """The constraints that the given locations break, decided exactly."""
        return tuple(dict.fromkeys(broken(self, self._points(locations))))

    def _points(self, locations: Iterable[PointLike]) -> list[Vector]:
        points = [Vector.of(point) for point in items(locations, "a list of locations")]
        if len(points) != len(self.facilities):
            raise InputError(f"expected {len(self.facilities)} locations, found {len(points)}")
        return points

    def __repr__(self) -> str:
        return (
            f"<Problem: facilities={len(self.facilities)}, demands={self.demand_count}, "
            f"links={len(self.links)}>"
        )


def _gauge(norm: NormLike, place: str) -> Gauge:
    try:
        return Gauge.of(norm)
    except InputError as error:
        raise error.at(place) from None


def _named_gauges(norms: Mapping[str, NormLike]) -> tuple[tuple[str, Gauge], ...]:
    if not isinstance(norms, Mapping) or not all(isinstance(name, str) for name in norms):
        raise InputError(f"norms: expected a mapping from names to norms, found {quoted(norms)}")
    return tuple((name, _gauge(norms[name], f"norms[{quoted(name)}]")) for name in sorted(norms))


def _facilities(listed: Iterable[Facility | object]) -> tuple[Facility, ...]:
    facilities = []
    for i, entry in enumerate(items(listed, "a list of facilities")):
        try:
            facilities.append(entry if isinstance(entry, Facility) else Facility(cast(Rows, entry)))
        except InputError as error:
            raise error.at(f"facilities[{i}]") from None
    if not facilities:
        raise InputError("facilities: a problem needs at least one facility")
    return tuple(facilities)


def _top_objective(spec: ObjectiveLike | None, facilities: Iterable[Facility]) -> Objective | None:
    objective = objective_of(spec)
    if objective is None:
        return None
    for i, facility in enumerate(facilities):
        if facility.objective is not None:
            raise InputError(
                f"objective: there is one both at the top and on facilities[{i}]; keep the top one "
                "to rank all terms together, or the facilities' to rank each one's demands"
            )
    return None if objective.is_sum else objective


def _norm_columns(problem: Problem) -> Iterator[tuple[str, Sequence[str | None]]]:
    for i, facility in enumerate(problem.facilities):
        yield f"facilities[{i}]: demands", facility.demands.norms
        if facility.within:
            yield f"facilities[{i}]: within", [row.norm for row in facility.within]
    yield "links", [link.norm for link in problem.links]
    yield "limits", [limit.norm for limit in problem.limits]


def _require_known_norms(problem: Problem) -> None:
    known = set(problem.gauges)
    for place, names in _norm_columns(problem):
        if not known.issuperset(names):
            k, name = next(pair for pair in enumerate(names) if pair[1] not in known)
            raise InputError(
                f'{place}[{k}]: the norm {quoted(name)} is not defined under "norms"; '
                'a fourth item picks one of those by name, such as "road" in {"road": "l1"}'
            )


def _require_anchors(problem: Problem) -> None:
    """Every facility must reach a demand or a bound on its place, or it could be anywhere."""
    neighbours: list[list[int]] = [[] for _ in problem.facilities]
    for i, j, _, _ in chain((link for link in problem.links if link.weight), problem.limits):
        neighbours[i].append(j)
        neighbours[j].append(i)
    reached = [
        i
        for i, facility in enumerate(problem.facilities)
        if any(facility.demands.weights) or facility.region is not None or facility.within
    ]
    loose = set(range(len(neighbours))).difference(reached)
    for i in reached:
        found = loose.intersection(neighbours[i])
        loose -= found
        reached += found
    if loose:
        places = ", ".join(_label(problem, i) for i in sorted(loose)[:5])
        more = f" and {len(loose) - 5:,} more" if len(loose) > 5 else ""
        raise InputError(
            f"{places}{more}: nothing ties this to a demand, so it could be placed anywhere; "
            "give it a demand of positive weight, a region or a `within` limit, "
            "or a limit or a link of positive weight to a tied facility"
        )


def _label(problem: Problem, i: int) -> str:
    name = problem.facilities[i].name
    return f"facilities[{i}]" + ("" if name is None else f" ({quoted(name)})")
