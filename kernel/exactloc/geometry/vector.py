"""Points and directions in the rational plane."""

from collections.abc import Iterable, Mapping, Set
from typing import TypeAlias, TypeVar

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, Number, rational

PointLike: TypeAlias = Iterable[Number]
"""What a user may pass as a point: any two numbers."""

_Item = TypeVar("_Item")


class Vector(tuple[mpq, mpq]):
    """An immutable pair of rationals. It unpacks, compares and hashes as the tuple (x, y).

    Vectors add, subtract and negate, and are multiplied or divided by a number.

    >>> print(Vector(1, 2) + Vector.of(["1/2", 0.25]) * 2)
    (2, 5/2)
    """

    __slots__ = ()

    def __new__(cls, x: Exact, y: Exact) -> "Vector":
        return tuple.__new__(
            cls,
            (
                x if type(x) is mpq else mpq(x) if type(x) is int else rational(x),
                y if type(y) is mpq else mpq(y) if type(y) is int else rational(y),
            ),
        )

    @staticmethod
    def of(point: PointLike) -> "Vector":
        """The vector of any two numbers that `rational` accepts."""
        if isinstance(point, Vector):
            return point
        pair = items(point, "a point [x, y]")
        if len(pair) != 2:
            raise InputError(f"expected a point [x, y], found {quoted(point)}")
        return Vector(rational(pair[0]), rational(pair[1]))

    @property
    def x(self) -> mpq:
        """The first coordinate."""
        return self[0]

    @property
    def y(self) -> mpq:
        """The second coordinate."""
        return self[1]

    # + and * are those of a vector space, where a tuple would concatenate and repeat.
    def __add__(self, other: "Vector") -> "Vector":  # type: ignore[override]
        x, y = other if type(other) is type(self) else Vector.of(other)
        return Vector(self[0] + x, self[1] + y)

    __radd__ = __add__

    def __mul__(self, factor: Exact) -> "Vector":  # type: ignore[override]
        scale = rational(factor)
        return Vector(self[0] * scale, self[1] * scale)

    __rmul__ = __mul__  # type: ignore[assignment]

    def __sub__(self, other: "Vector") -> "Vector":
        x, y = other if type(other) is type(self) else Vector.of(other)
        return Vector(self[0] - x, self[1] - y)

    def __rsub__(self, other: "Vector") -> "Vector":
        return Vector.of(other) - self

    def __neg__(self) -> "Vector":
        return Vector(-self[0], -self[1])

    def __truediv__(self, divisor: Exact) -> "Vector":
        scale = rational(divisor)
        return Vector(self[0] / scale, self[1] / scale)

    def dot(self, other: "Vector") -> mpq:
        """The inner product ⟨self, other⟩."""
        x, y = other if type(other) is type(self) else Vector.of(other)
        return self[0] * x + self[1] * y

    def cross(self, other: "Vector") -> mpq:
        """The determinant: positive if `other` points to the left of `self`."""
        x, y = other if type(other) is type(self) else Vector.of(other)
        return self[0] * y - self[1] * x

    def perpendicular(self) -> "Vector":
        """This vector turned a quarter counter-clockwise."""
        return Vector(-self[1], self[0])

    def is_zero(self) -> bool:
        """Whether this is the origin."""
        return not (self[0] or self[1])

    def __getnewargs__(self) -> tuple[mpq, mpq]:
        return self[0], self[1]

    def __repr__(self) -> str:
        x, y = (str(c) if c.denominator == 1 else repr(c) for c in self)
        return f"Vector({x}, {y})"

    def __str__(self) -> str:
        return f"({self[0]}, {self[1]})"


ORIGIN = Vector(0, 0)


def items(values: Iterable[_Item], what: str) -> list[_Item]:
    """The items of a user's list, tuple or array. Text, sets and mappings are no lists."""
    if type(values) is list:
        return values
    if not isinstance(values, str | bytes | Mapping | Set):
        try:
            return list(values)
        except TypeError:
            pass
    raise InputError(f"expected {what}, found {quoted(values)}")
