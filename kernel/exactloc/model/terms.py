"""Facilities, and the rows that users write: demands, links and limits."""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass
from typing import NamedTuple, Protocol, SupportsIndex, TypeAlias, cast, overload

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, Number, exact, fraction_text
from exactloc.geometry.region import Region
from exactloc.geometry.shapes import ShapeLike, obstacle_of, region_of
from exactloc.geometry.vector import Vector, items
from exactloc.limits import MAX_OBSTACLES
from exactloc.model.constraints import Limit, Within, each
from exactloc.model.objective import Objective, ObjectiveLike, objective_of

Rows: TypeAlias = Iterable[object]
"""Demands, links or limits as a user writes them: each a short list of numbers, and perhaps a
norm's name. The items are checked at run time, since mypy takes many such lists for `list[object]`.
"""


class Graph(Protocol):
    """A networkx graph of any kind."""

    def is_multigraph(self) -> bool: ...


class Demand(NamedTuple):
    """The term weight · γ(x_i − (x, y)). `norm` names γ; None is the problem's own."""

    x: mpq
    y: mpq
    weight: mpq
    norm: str | None = None

    @property
    def point(self) -> Vector:
        """The demand point d."""
        return Vector(self.x, self.y)


class Link(NamedTuple):
    """The term weight · γ(x_i − x_j). `norm` names γ; None is the problem's own."""

    i: int
    j: int
    weight: mpq
    norm: str | None = None


class Term(NamedTuple):
    """Names a facility's demand, or with None a link. `str()` gives its place in a file."""

    facility: int | None
    position: int

    def __str__(self) -> str:
        owner = "links" if self.facility is None else f"facilities[{self.facility}].demands"
        return f"{owner}[{self.position}]"


@dataclass(frozen=True, slots=True, repr=False)
class Demands(Sequence[Demand]):
    """One facility's demands, stored by column so that millions of them stay small.

    Get one from `Facility.demands`. It is an immutable sequence of `Demand`.
    """

    xs: tuple[Exact, ...]
    ys: tuple[Exact, ...]
    weights: tuple[Exact, ...]
    norms: tuple[str | None, ...]

    def __len__(self) -> int:
        return len(self.xs)

    @overload
    def __getitem__(self, index: int) -> Demand: ...
    @overload
    def __getitem__(self, index: slice) -> "Demands": ...
    def __getitem__(self, index: int | slice) -> "Demand | Demands":
        if isinstance(index, slice):
            return Demands(self.xs[index], self.ys[index], self.weights[index], self.norms[index])
        x, y, weight = self.xs[index], self.ys[index], self.weights[index]
        return Demand(mpq(x), mpq(y), mpq(weight), self.norms[index])

    def __iter__(self) -> Iterator[Demand]:
        return map(Demand, map(mpq, self.xs), map(mpq, self.ys), map(mpq, self.weights), self.norms)

    def __repr__(self) -> str:
        return f"<{len(self):,} demands>"


@dataclass(frozen=True, slots=True, init=False)
class Facility:
    """A facility to be placed. Each demand is (x, y), (x, y, weight) or (x, y, weight, norm).

    `objective` ranks the demands' costs. The facility must stand in the convex `region`, within
    length L of each row (x, y, L) of `within`, and in the interior of no `forbidden` polygon.
    With `weights`, one for each, the demands are bare points: pairs, or shapely points.

    >>> Facility([(2, 5), (3, 7, "1/2")], name="depot").demands[1].weight
    mpq(1,2)
    """

    demands: Demands
    name: str | None
    objective: Objective | None
    region: Region | None
    within: tuple[Within, ...]
    forbidden: tuple[Region, ...]

    def __init__(
        self,
        demands: Rows = (),
        name: str | None = None,
        *,
        weights: Iterable[Number] | None = None,
        objective: ObjectiveLike | None = None,
        region: ShapeLike | None = None,
        within: Rows = (),
        forbidden: Iterable[ShapeLike] = (),
    ) -> None:
        if name is not None and not isinstance(name, str):
            raise InputError(f"name: expected text, found {quoted(name)}")
        if weights is not None:
            demands = _weighted(demands, weights)
        columns = demands if isinstance(demands, Demands) else _demands(demands)
        if min(columns.weights, default=0) < 0:
            m, weight = next(pair for pair in enumerate(columns.weights) if pair[1] < 0)
            raise _negative(weight).at(f"demands[{m}]")
        object.__setattr__(self, "demands", columns)
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "objective", objective_of(objective))
        try:
            object.__setattr__(self, "region", None if region is None else region_of(region))
        except InputError as error:
            raise error.at("region") from None
        object.__setattr__(self, "within", each(within, "within", _within))
        object.__setattr__(self, "forbidden", obstacles_of(forbidden))


def obstacles_of(shapes: Iterable[ShapeLike]) -> tuple[Region, ...]:
    """A user's list of forbidden polygons."""
    if isinstance(shapes, Sized) and len(shapes) > MAX_OBSTACLES:
        raise InputError(
            f"forbidden: {len(shapes):,} polygons are more than the limit of {MAX_OBSTACLES:,}"
        )
    return each(shapes, "forbidden", obstacle_of)


def _row(row: object, shape: str) -> Sequence[object]:
    geometry = getattr(row, "__geo_interface__", None)
    if geometry is None:
        return items(cast(Rows, row), shape)
    if geometry["type"] != "Point" or not geometry["coordinates"]:
        raise InputError(f"expected a point, found {quoted(row)}")
    return items(geometry["coordinates"], shape)[:2]  # A height is no weight.


def _weighted(points: Rows, weights: Iterable[Number]) -> Rows:
    rows = each(points, "demands", lambda point: _row(point, "a point [x, y]"))
    numbers = each(weights, "weights", weight_of)
    if len(rows) != len(numbers):
        raise InputError(f"weights: there are {len(numbers):,} for {len(rows):,} demands")
    for m, row in enumerate(rows):
        if len(row) != 2:
            raise InputError(f"demands[{m}]: with weights, expected [x, y], found {quoted(row)}")
    return [(*row, weight) for row, weight in zip(rows, numbers, strict=True)]


def _demands(rows: Rows) -> Demands:
    shape = "[x, y], [x, y, weight] or [x, y, weight, norm]"
    xs, ys, weights, norms = [], [], [], []
    for m, row in enumerate(items(rows, "a list of demands")):
        try:
            cells = row if type(row) is tuple else _row(row, shape)
            if not 2 <= len(cells) <= 4:
                raise InputError(f"expected {shape}, found {quoted(row)}")
            xs.append(exact(cells[0]))
            ys.append(exact(cells[1]))
            weights.append(exact(cells[2]) if len(cells) > 2 else 1)
            norms.append(_norm_name(cells[3]) if len(cells) > 3 else None)
        except InputError as error:
            raise error.at(f"demands[{m}]") from None
    return Demands(tuple(xs), tuple(ys), tuple(weights), tuple(norms))


def link_rows(links: Rows | Graph) -> Rows:
    """A user's links as rows. An edge of a graph that has no `weight` weighs 1."""
    if hasattr(links, "is_multigraph") and hasattr(links, "edges"):
        return list(links.edges(data="weight", default=1))
    return cast(Rows, links)


def link_of(row: object, count: int, names: "Names") -> Link:
    """The link that a user's row describes, among so many facilities."""
    i, j, weight, norm = _cells(row, "i, j, weight")
    return Link(
        _facility_index(i, count, names), _facility_index(j, count, names), weight_of(weight), norm
    )


def limit_of(row: object, count: int, names: "Names") -> Limit:
    """The limit that a user's row describes, among so many facilities."""
    i, j, length, norm = _cells(row, "i, j, L")
    return Limit(
        _facility_index(i, count, names), _facility_index(j, count, names), length_of(length), norm
    )


def _within(row: object) -> Within:
    x, y, length, norm = _cells(row, "x, y, L")
    return Within(mpq(exact(x)), mpq(exact(y)), length_of(length), norm)


def _cells(row: object, first: str) -> tuple[object, object, object, str | None]:
    shape = f"[{first}] or [{first}, norm]"
    cells = items(cast(Rows, row), shape)
    if not 3 <= len(cells) <= 4:
        raise InputError(f"expected {shape}, found {quoted(row)}")
    return cells[0], cells[1], cells[2], _norm_name(cells[3]) if len(cells) > 3 else None


def weight_of(value: object) -> mpq:
    """A user's number, which must not be negative."""
    weight = exact(value)
    if weight < 0:
        raise _negative(weight)
    return mpq(weight)


def length_of(value: object) -> mpq:
    """A user's distance limit, which must not be negative."""
    length = exact(value)
    if length < 0:
        raise InputError(f"the limit {quoted(fraction_text(length))} is negative")
    return mpq(length)


def _negative(weight: Exact) -> InputError:
    return InputError(f"the weight {quoted(fraction_text(weight))} is negative")


Names: TypeAlias = Mapping[str, int | None]
"""The index of each facility's name, or None where several share it."""


def names_of(facilities: Iterable[Facility]) -> Names:
    """The facilities by name."""
    names: dict[str, int | None] = {}
    for i, facility in enumerate(facilities):
        if facility.name is not None:
            names[facility.name] = None if facility.name in names else i
    return names


def _facility_index(value: object, count: int, names: Names) -> int:
    if type(value) is int and 0 <= value < count:  # The test for a protocol below is slow.
        return value
    if isinstance(value, str) and names:
        if value not in names:
            raise InputError(f"no facility is named {quoted(value)}")
        if (named := names[value]) is None:
            raise InputError(f"several facilities are named {quoted(value)}; give its index")
        return named
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise InputError(f"a facility is given by its whole-number index, not by {quoted(value)}")
    index = operator.index(value)
    if not 0 <= index < count:
        raise InputError(
            f"there is no facility {quoted(index)}; they are numbered 0 to {count - 1}"
        )
    return index


def _norm_name(value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    raise InputError(f"the fourth item must be the name of a norm, not {quoted(value)}")
