"""A convex problem as one exact table, whose rows each measure z = x_head − x_tail − d."""

from collections.abc import Sequence, Set
from copy import copy
from itertools import chain
from typing import NamedTuple

import numpy as np

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import compact
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.constraints import Constraint, Reach
from exactloc.model.problem import Problem
from exactloc.model.proof import Side, term_weights
from exactloc.solvers.curved.arrays import Array, exact_array


class Wall(NamedTuple):
    """A half-plane that must hold a facility: an edge of its region, or the side numbered."""

    facility: int
    plane: HalfPlane
    side: int | None


class Rows:
    """The terms, then the limits, then the walls. The tail of a row without one is `ground`.

    `costly` marks the terms that can cost anything. `kinds` indexes `gauges`, and is one past its
    end for a wall. With `only`, just the constraints that it names count, and no term is costly.
    """

    def __init__(self, problem: Problem, only: Set[Constraint] | None = None) -> None:
        self.problem, self.side_count = problem, 0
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
        self.weights = exact_array(term_weights(problem))
        self.demands, self.terms = problem.demand_count, len(self.weights)
        self.first_wall = self.terms + len(self.reaches)
        self.count = self.first_wall + len(self.walls)
        self._lay_out_ends()
        self._lay_out_points()
        self._lay_out_gauges()
        apart = (self.heads != self.tails)[: self.terms]
        self.costly: Array = apart & (self.weights != 0) & (only is None)

    def within(self, sides: Sequence[Side]) -> "Rows":
        """This table, which has no sides, with a wall for each of these."""
        if not sides:
            return self
        rows, zeros = copy(self), np.zeros(len(sides), dtype=np.intp)
        rows.walls = self.walls + [Wall(i, plane, k) for k, (i, plane) in enumerate(sides)]
        rows.side_count, rows.count = len(sides), self.count + len(sides)
        rows.heads = np.append(self.heads, [side.facility for side in sides])
        rows.tails = np.append(self.tails, zeros + self.ground)
        rows.xs, rows.ys = np.append(self.xs, zeros), np.append(self.ys, zeros)
        rows.kinds = np.append(self.kinds, zeros + len(self.gauges))
        return rows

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
        columns = [d.xs for d in demands], [d.ys for d in demands]
        self.xs, self.ys = (
            exact_array([*chain.from_iterable(parts), *(compact(p[axis]) for p in others)])
            for axis, parts in enumerate(columns)
        )

    def _lay_out_gauges(self) -> None:
        problem = self.problem
        names = [*chain.from_iterable(facility.demands.norms for facility in problem.facilities)]
        names += [link.norm for link in problem.links] + [r.norm for r in self.reaches]
        index = {name: kind for kind, name in enumerate(dict.fromkeys(names))}
        self.gauges: list[Gauge] = [problem.gauges[name] for name in index]
        self.kinds: Array = np.full(self.count, len(index))
        self.kinds[: len(names)] = [index[name] for name in names] if len(index) > 1 else 0

    @property
    def has_powers(self) -> bool:
        """Whether some norm is an ℓp, whose length the checker rounds up by a share of itself."""
        return any(gauge.exponent not in (None, 2) for gauge in self.gauges)

    def gauge(self, row: int) -> Gauge:
        """The γ of a term or limit."""
        return self.gauges[int(self.kinds[row])]

    def ends(self, row: int) -> tuple[int, int]:
        """The head and the tail."""
        return int(self.heads[row]), int(self.tails[row])

    def point(self, row: int) -> Vector:
        """The d."""
        return Vector(self.xs.item(row), self.ys.item(row))

    def offset(self, row: int, locations: Sequence[Vector]) -> Vector:
        """The z."""
        head, tail = self.ends(row)
        return locations[head] - (self.point(row) if tail == self.ground else locations[tail])
