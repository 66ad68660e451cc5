"""Where a facility may stand: distance limits, and the names of all constraints."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple, TypeVar

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.vector import Vector, items

_In = TypeVar("_In")
_Out = TypeVar("_Out")


class Within(NamedTuple):
    """The constraint γ(x_i − (x, y)) ≤ length. `norm` names γ; None is the problem's own."""

    x: mpq
    y: mpq
    length: mpq
    norm: str | None = None

    @property
    def point(self) -> Vector:
        """The centre."""
        return Vector(self.x, self.y)


class Limit(NamedTuple):
    """The constraint γ(x_i − x_j) ≤ length. `norm` names γ; None is the problem's own."""

    i: int
    j: int
    length: mpq
    norm: str | None = None


class Constraint(NamedTuple):
    """Names one constraint. `str()` gives its place in a problem file.

    `facility` is None for a key at the top, and `position` counts within the key's list.
    """

    key: Literal["region", "within", "limits", "forbidden"]
    facility: int | None
    position: int = 0

    def __str__(self) -> str:
        owner = "" if self.facility is None else f"facilities[{self.facility}]."
        return owner + self.key + ("" if self.key == "region" else f"[{self.position}]")


class Binding(NamedTuple):
    """A constraint that the locations press against.

    For a distance limit, `price` is what one more unit would save at most, while no facility gets
    round an obstacle. It is None for a shape, and if the gap is open.
    """

    constraint: Constraint
    price: mpq | None = None


class Reach(NamedTuple):
    """Either kind of limit, as γ(x_i − x_j − centre) ≤ length. Without j, x_j is left out."""

    name: Constraint
    i: int
    j: int | None
    centre: Vector
    length: mpq
    norm: str | None

    def offset(self, locations: Sequence[Vector]) -> Vector:
        """The vector whose length is limited."""
        return locations[self.i] - (self.centre if self.j is None else locations[self.j])


def each(values: Iterable[_In], key: str, build: Callable[[_In], _Out]) -> tuple[_Out, ...]:
    """Build each item of the user's list under `key`, and name the one at fault."""
    try:
        listed = items(values, "a list")
    except InputError as error:
        raise error.at(key) from None
    built = []
    for k, value in enumerate(listed):
        try:
            built.append(build(value))
        except InputError as error:
            raise error.at(f"{key}[{k}]") from None
    return tuple(built)
