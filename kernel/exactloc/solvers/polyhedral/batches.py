"""The terms in whole numbers, in batches that share their facilities and their gauge."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat
from math import lcm
from operator import add, mul
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.rationals import Exact, compact, total
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.solvers.polyhedral.rows import Point
from exactloc.solvers.scaling import common_denominator, scaled

BULK = 30_000  # From so many terms on, a batch that Python can sort is worth loading NumPy for.
_FEW_VERTICES = 12  # Up to here, trying every gradient is quicker than a search.


def size_of(x: Exact, y: Exact) -> Exact:
    """The larger of |x| and |y|."""
    return max(x, -x, y, -y)


class Fan:
    """A gauge's gradients, which are its polar vertices, times a unit."""

    def __init__(self, gauge: Gauge, unit: int) -> None:
        self.gauge = gauge
        self.gradients = [(compact(x * unit), compact(y * unit)) for x, y in gauge.polar_vertices]
        self.is_small = len(self.gradients) <= _FEW_VERTICES

    @cached_property
    def insides(self) -> list[tuple[Exact, Exact]]:
        """A vector strictly inside each sector."""
        vertices = self.gauge.vertices
        sums = map(add, vertices, (*vertices[1:], vertices[0]))
        return [(compact(x), compact(y)) for x, y in sums]

    def gradient(self, x: Exact, y: Exact) -> tuple[Exact, Exact]:
        """A p with ⟨p, z⟩ = γ(z)."""
        if not self.is_small:
            return self.gradients[self.gauge.sector(Vector(x, y)) if x or y else 0]
        products = [a * x + b * y for a, b in self.gradients]
        return self.gradients[products.index(max(products))]

    def lengths(self, xs: Sequence[Exact], ys: Sequence[Exact]) -> Iterable[Exact]:
        """γ(z) for each z."""
        if not self.is_small:
            rows = zip(map(self.gradient, xs, ys), xs, ys, strict=True)
            return [a * x + b * y for (a, b), x, y in rows]
        is_symmetric = self.gauge.is_symmetric
        tried = self.gradients[: len(self.gradients) // 2] if is_symmetric else self.gradients
        products = ([a * x + b * y for x, y in zip(xs, ys, strict=True)] for a, b in tried)
        return map(max, *(map(abs, column) if is_symmetric else column for column in products))


@dataclass(frozen=True)
class Batch:
    """The terms w·γ(x_i − x_j − d), with no x_j for demands. `terms` has their numbers.

    If `is_whole`, all coordinates and weights are known to be `int`s.
    """

    i: int
    j: int | None
    fan: Fan
    terms: Sequence[int]
    xs: Sequence[Exact]
    ys: Sequence[Exact]
    weights: Sequence[Exact]
    is_whole: bool = False

    @cached_property
    def variables(self) -> tuple[int, ...]:
        """The coordinates of x_i, and of x_j."""
        return tuple(2 * k + axis for k in (self.i, self.j) if k is not None for axis in (0, 1))

    def position(self, point: Point) -> tuple[Exact, Exact]:
        """x_i − x_j."""
        x, y = point[2 * self.i], point[2 * self.i + 1]
        return (x, y) if self.j is None else (x - point[2 * self.j], y - point[2 * self.j + 1])

    def coefficients(self, fx: Exact, fy: Exact) -> dict[int, Exact]:
        """Those of −⟨f, x_i − x_j⟩."""
        return {v: a for v, a in zip(self.variables, (-fx, -fy, fx, fy), strict=False) if a}

    def offsets(self, x: Exact, y: Exact) -> tuple[list[Exact], list[Exact], int]:
        """The z of each term at a position, over a denominator."""
        unit = lcm(x.denominator, y.denominator)
        x, y = int(x * unit), int(y * unit)
        return [x - unit * d for d in self.xs], [y - unit * d for d in self.ys], unit

    def costs(self, x: Exact, y: Exact) -> tuple[list[Exact], int]:
        """The cost of each term at a position, over a denominator."""
        xs, ys, unit = self.offsets(x, y)
        return list(map(mul, self.weights, self.fan.lengths(xs, ys))), unit

    def forces(self, x: Exact, y: Exact) -> tuple[list[Exact], list[Exact]]:
        """The gradient w·p of each term at a position."""
        xs, ys, _ = self.offsets(x, y)
        pairs = list(zip(self.weights, map(self.fan.gradient, xs, ys), strict=True))
        return [w * p[0] for w, p in pairs], [w * p[1] for w, p in pairs]

    def work(self, fxs: Sequence[Exact], fys: Sequence[Exact]) -> Exact:
        """Σ ⟨f, d⟩."""
        return total(map(mul, fxs, self.xs)) + total(map(mul, fys, self.ys))

    def only(self, places: Sequence[int]) -> "Batch":
        """The terms at some places of this batch."""
        xs, ys, weights = ([c[k] for k in places] for c in (self.xs, self.ys, self.weights))
        terms = [self.terms[k] for k in places]
        return Batch(self.i, self.j, self.fan, terms, xs, ys, weights, self.is_whole)


class Tally(NamedTuple):
    """The force and the multiplier of each term, as they are added up."""

    xs: list[Exact]
    ys: list[Exact]
    multipliers: list[Exact]

    def push(self, batch: Batch, fxs: Iterable[Exact], fys: Iterable[Exact]) -> None:
        """Add a force to each term of a batch."""
        add_at(self.xs, batch.terms, fxs)
        add_at(self.ys, batch.terms, fys)

    def weigh(self, batch: Batch, multiplier: Exact) -> None:
        """Add one multiplier to each term of a batch."""
        add_at(self.multipliers, batch.terms, repeat(multiplier))


def add_at(column: list[Exact], places: Sequence[int], values: Iterable[Exact]) -> None:
    """Add a value at each of some places."""
    if isinstance(places, range):
        column[places.start : places.stop] = map(add, column[places.start : places.stop], values)
    else:
        for k, value in zip(places, values, strict=False):
            column[k] += value


class Layout:
    """A problem's batches. Lengths are times `length_unit`, and forces times `force_unit`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        demands = [facility.demands for facility in problem.facilities]
        pulls = [compact(link.weight) for link in problem.links]
        gauges = {name: g for name, g in problem.gauges.items() if g.exponent is None}
        self._length_unit = common_denominator(chain.from_iterable((d.xs, d.ys) for d in demands))
        self._weight_unit = common_denominator([pulls, *(d.weights for d in demands)])
        # Twice, so that half the difference of two gradients is whole too.
        self.gradient_unit = 2 * (
            common_denominator(p for g in gauges.values() for p in g.polar_vertices) or 1
        )
        self.length_unit = self._length_unit or 1
        self.force_unit = (self._weight_unit or 1) * self.gradient_unit
        self.fans = {name: Fan(gauge, self.gradient_unit) for name, gauge in gauges.items()}
        self.demands = [list(self._demand_batches(i)) for i in range(len(demands))]
        links = zip(problem.links, scaled(pulls, self._weight_unit), strict=True)
        self.links = [
            Batch(i, j, self.fans[norm], [k], [0], [0], [weight])
            for k, ((i, j, _, norm), weight) in enumerate(links, problem.demand_count)
            if weight and i != j
        ]

    def centres(self) -> list[Exact]:
        """For each facility, the middle of the box round its demands."""
        return [int((low + high) // 2) for low, high in self._boxes]

    def typical(self) -> tuple[mpq, mpq]:
        """A length and a force of the usual size for this problem. Neither is 0."""
        boxes = self._boxes
        length = max(max(high for _, high in boxes[k::2]) - min(boxes[k::2])[0] for k in (0, 1))
        batches = [*chain(*self.demands), *self.links]
        forces = sorted(max(b.weights) * size_of(*b.fan.gradients[0]) for b in batches)
        return mpq(length or 1), mpq(forces[len(forces) // 2] if forces else 1)

    @cached_property
    def _boxes(self) -> list[tuple[Exact, Exact]]:
        """The range of each coordinate's demands. Without any, that of the facility before."""
        boxes: list[tuple[Exact, Exact]] = []
        for batches in self.demands:
            if batches:
                axes = [b.xs for b in batches], [b.ys for b in batches]
                boxes += [(min(map(min, columns)), max(map(max, columns))) for columns in axes]
            else:
                boxes += boxes[-2:] or [(0, 0), (0, 0)]
        return boxes

    def _demand_batches(self, i: int) -> Iterator[Batch]:
        demands, terms = self._problem.facilities[i].demands, self._problem.spans[i]
        xs, ys = scaled(demands.xs, self._length_unit), scaled(demands.ys, self._length_unit)
        weights = scaled(demands.weights, self._weight_unit)
        is_whole = None not in (self._length_unit, self._weight_unit)
        names = dict.fromkeys(demands.norms)
        for name in names:
            batch = Batch(i, None, self.fans[name], terms, xs, ys, weights, is_whole)
            if len(names) > 1:
                batch = batch.only([k for k, norm in enumerate(demands.norms) if norm == name])
            if any(batch.weights):
                yield batch
