"""The location problem."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.gauge import Gauge, NormLike
from exactloc.geometry.rationals import Number, total
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.model.terms import Facility, Link, Row, link_of, weight_of


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """Minimise Σ w·γ(x_i − d) over the demands plus Σ v·γ(x_i − x_j) over the links.

    Each facility is a `Facility` or a list of demands, and each link is (i, j, v). `norm` is
    the γ of every term that does not pick one of `norms` by name in a fourth item.

    >>> problem = Problem([[(0, 0)], [(4, 2, 3)]], [(0, 1, "1/2")], norm="l1")
    >>> problem.cost([(0, 0), (4, 2)])
    mpq(3,1)
    """

    facilities: tuple[Facility, ...]
    links: tuple[Link, ...]
    norm: Gauge
    _norms: tuple[tuple[str, Gauge], ...]

    def __init__(
        self,
        facilities: Iterable[Facility | Iterable[Row]],
        links: Iterable[Row] = (),
        *,
        norm: NormLike,
        norms: Mapping[str, NormLike] | None = None,
    ) -> None:
        object.__setattr__(self, "norm", _gauge(norm, "norm"))
        object.__setattr__(self, "_norms", _named_gauges({} if norms is None else norms))
        object.__setattr__(self, "facilities", _facilities(facilities))
        object.__setattr__(self, "links", _links(links, len(self.facilities)))
        _require_known_norms(self)
        _require_anchors(self)

    @staticmethod
    def single(demands: Iterable[Row], *, norm: NormLike) -> "Problem":
        """The problem of one facility."""
        return Problem([demands], norm=norm)

    @staticmethod
    def trajectory(
        steps: Iterable[Facility | Iterable[Row]],
        *,
        move_cost: Number | Iterable[Number],
        norm: NormLike,
    ) -> "Problem":
        """Objective (1): one facility per step, and one move cost for all moves or one for each.

        A move costs v·γ(x_{t+1} − x_t). Its link is (t, t+1, v) under a block norm, so that the
        flow is the paper's p̃_t, and (t+1, t, v) under an asymmetric gauge.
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
        links = [
            (t, t + 1, v) if gauge.is_symmetric else (t + 1, t, v) for t, v in enumerate(costs)
        ]
        return Problem(facilities, links, norm=gauge)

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

    def cost(self, locations: Iterable[PointLike]) -> mpq:
        """The objective F at the given locations, one per facility."""
        points = [Vector.of(point) for point in items(locations, "a list of locations")]
        if len(points) != len(self.facilities):
            raise InputError(f"expected {len(self.facilities)} locations, found {len(points)}")
        gauges = self.gauges
        costs = [v * gauges[norm](points[i] - points[j]) for i, j, v, norm in self.links]
        for (x, y), facility in zip(points, self.facilities, strict=True):
            costs += [w * gauges[n](Vector(x - dx, y - dy)) for dx, dy, w, n in facility.demands]
        return mpq(total(costs))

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


def _facilities(listed: Iterable[Facility | Iterable[Row]]) -> tuple[Facility, ...]:
    facilities = []
    for i, entry in enumerate(items(listed, "a list of facilities")):
        try:
            facilities.append(entry if isinstance(entry, Facility) else Facility(entry))
        except InputError as error:
            raise error.at(f"facilities[{i}]") from None
    if not facilities:
        raise InputError("facilities: a problem needs at least one facility")
    return tuple(facilities)


def _links(rows: Iterable[Row], facility_count: int) -> tuple[Link, ...]:
    links = []
    for k, row in enumerate(items(rows, "a list of links")):
        try:
            links.append(link_of(row, facility_count))
        except InputError as error:
            raise error.at(f"links[{k}]") from None
    return tuple(links)


def _require_known_norms(problem: Problem) -> None:
    known = set(problem.gauges)
    columns = [
        (f"facilities[{i}]: demands", f.demands.norms) for i, f in enumerate(problem.facilities)
    ]
    for place, names in [*columns, ("links", tuple(link.norm for link in problem.links))]:
        if not known.issuperset(names):
            k, name = next(pair for pair in enumerate(names) if pair[1] not in known)
            raise InputError(f'{place}[{k}]: the norm {quoted(name)} is not defined under "norms"')


def _require_anchors(problem: Problem) -> None:
    """Every facility must reach a demand through positive weights, or it could be anywhere."""
    neighbours: list[list[int]] = [[] for _ in problem.facilities]
    for i, j, weight, _ in problem.links:
        if weight:
            neighbours[i].append(j)
            neighbours[j].append(i)
    reached = [i for i, facility in enumerate(problem.facilities) if any(facility.demands.weights)]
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
            "give it a demand of positive weight, or a link of positive weight to a tied facility"
        )


def _label(problem: Problem, i: int) -> str:
    name = problem.facilities[i].name
    return f"facilities[{i}]" + ("" if name is None else f" ({quoted(name)})")
