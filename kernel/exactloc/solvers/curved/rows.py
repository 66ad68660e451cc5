"""A convex problem as one exact table, whose rows each measure z = x_head − x_tail − d."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import Exact, compact
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.constraints import Constraint, Reach
from exactloc.model.problem import Problem
from exactloc.model.proof import Side, term_weights

Array: TypeAlias = NDArray[Any]
"""Of indices, floats, mpfr or exact numbers. NumPy's types cannot tell the last two apart."""


class Wall(NamedTuple):
    """A half-plane that must hold a facility: an edge of its region, or the side numbered."""

    facility: int
    plane: HalfPlane
    side: int | None


class Rows:
    """The terms, then the limits, then the walls. The tail of a row without one is `ground`.

    `kinds` indexes `gauges`, and is one past its end for a wall. The constraints that `only` does
    not name are left out.
    """

    def __init__(
        self, problem: Problem, sides: Sequence[Side], only: frozenset[Constraint] | None = None
    ) -> None:
        self.problem, self.side_count = problem, len(sides)
        self.ground = len(problem.facilities)
        self.reaches: list[Reach] = [
            r for r in problem.reaches if r.i != r.j and (only is None or r.name in only)
        ]
        self.regions = {
            i: facility.region
            for i, facility in enumerate(problem.facilities)
            if facility.region is not None and (only is None or Constraint("region", i) in only)
        }
        self.walls = [Wall(i, p, None) for i, r in self.regions.items() for p in r.half_planes]
        self.walls += [Wall(i, plane, k) for k, (i, plane) in enumerate(sides)]
        self.weights = term_weights(problem)
        self.demands, self.terms = problem.demand_count, len(self.weights)
        self.first_wall = self.terms + len(self.reaches)
        self.count = self.first_wall + len(self.walls)
        self._lay_out_ends()
        self._lay_out_points()
        self._lay_out_gauges()

    def _lay_out_ends(self) -> None:
        links, ground = self.problem.links, self.ground
        ends = [(link.i, link.j) for link in links]
        ends += [(r.i, ground if r.j is None else r.j) for r in self.reaches]
        ends += [(wall.facility, ground) for wall in self.walls]
        heads, tails = np.array(ends, dtype=np.intp).reshape(-1, 2).T
        owners = np.repeat(np.arange(ground), [len(span) for span in self.problem.spans])
        self.heads: Array = np.concatenate([owners, heads])
        self.tails: Array = np.concatenate([np.full(self.demands, ground), tails])

    def _lay_out_points(self) -> None:
        demands = [facility.demands for facility in self.problem.facilities]
        others = [ORIGIN] * len(self.problem.links) + [r.centre for r in self.reaches]
        others += [ORIGIN] * len(self.walls)
        self.xs = [*chain.from_iterable(d.xs for d in demands), *(compact(p[0]) for p in others)]
        self.ys = [*chain.from_iterable(d.ys for d in demands), *(compact(p[1]) for p in others)]

    def _lay_out_gauges(self) -> None:
        problem = self.problem
        names = [*chain.from_iterable(facility.demands.norms for facility in problem.facilities)]
        names += [link.norm for link in problem.links] + [r.norm for r in self.reaches]
        index = {name: kind for kind, name in enumerate(dict.fromkeys(names))}
        self.gauges: list[Gauge] = [problem.gauges[name] for name in index]
        self.kinds: Array = np.full(self.count, len(index))
        self.kinds[: len(names)] = [index[name] for name in names] if len(index) > 1 else 0

    @cached_property
    def weight_array(self) -> Array:
        """The w of each term."""
        return exact_array(self.weights)

    @cached_property
    def costly(self) -> Array:
        """Whether each term can cost anything."""
        apart: Array = (self.heads != self.tails)[: self.terms]
        return apart & (self.weight_array != 0)

    def gauge(self, row: int) -> Gauge:
        """The γ of a term or limit."""
        return self.gauges[int(self.kinds[row])]

    def ends(self, row: int) -> tuple[int, int]:
        """The head and the tail."""
        return int(self.heads[row]), int(self.tails[row])

    def point(self, row: int) -> Vector:
        """The d."""
        return Vector(self.xs[row], self.ys[row])

    def offset(self, row: int, locations: Sequence[Vector]) -> Vector:
        """The z."""
        head, tail = self.ends(row)
        return locations[head] - (self.point(row) if tail == self.ground else locations[tail])


def exact_array(values: Sequence[Exact]) -> Array:
    """The numbers in machine words if they and their differences fit, and as objects if not."""
    if set(map(type, values)) == {int} and -(2**62) < min(values) <= max(values) < 2**62:
        return np.array(values, dtype=np.int64)
    return object_array(values)


def object_array(values: Iterable[object]) -> Array:
    """An array of the very objects."""
    return np.fromiter(values, dtype=object)


def magnitude(value: Exact) -> int:
    """Within one of log₂ |value|."""
    return value.numerator.bit_length() - value.denominator.bit_length()


def two_to(exponent: int) -> mpq:
    """2^exponent, exactly."""
    return mpq(2) ** exponent
