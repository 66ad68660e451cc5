"""The table shifted and scaled exactly, and only then rounded to the guide's numbers."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.rationals import Exact, compact, exact
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.objective import Objective, rank_runs
from exactloc.solvers.curved.arrays import WORD, Array, magnitude, object_array, two_to
from exactloc.solvers.curved.guide.arithmetic import Arithmetic, Real, rational_of
from exactloc.solvers.curved.guide.smoothing import Euclidean, Linear, Polygonal, Power, Smoothed
from exactloc.solvers.curved.rows import Rows


class Group(NamedTuple):
    """Ranked terms. Their value is top · (base · the sum + Σ share · the sum of the K largest)."""

    terms: Array
    top: Exact
    base: mpq
    tiers: list[tuple[int, mpq]]  # (K, share)


class Frame:
    """An origin and two units in which the problem is about 1 wide, and the top weight about 1.

    A polygon is scaled to polar vertices of size 1 and a ranking to λ₁ = 1. `weights` make up
    for both. The units are 2^length_unit and 2^force_unit.
    """

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.sizes = [_size(gauge) for gauge in rows.gauges]
        members = (
            (np.flatnonzero(rows.costly[terms.start : terms.stop]) + terms.start, objective)
            for terms, objective in rows.problem.rankings
        )
        self.groups = [_group(terms, objective) for terms, objective in members if len(terms)]
        self.weights = self._weights()
        self.force_unit = magnitude(exact(self.weights.max(initial=0)) or 1) + 1
        self.origin = self._origin()
        shifted = (rows.tails == rows.ground) & (np.arange(rows.count) < rows.first_wall)
        self.points = [
            _shifted(values, shifted, compact(centre))
            for values, centre in zip((rows.xs, rows.ys), self.origin, strict=True)
        ]
        planes = [wall.plane for wall in rows.walls]
        self.wall_sizes = [max(map(abs, plane.normal)) for plane in planes]
        self.normals = [p.normal / size for p, size in zip(planes, self.wall_sizes, strict=True)]
        kinds = rows.kinds[rows.terms : rows.first_wall].tolist()
        self.bounds = [r.length / self.sizes[k] for r, k in zip(rows.reaches, kinds, strict=True)]
        self.bounds += [
            -p.excess(self.origin) / size for p, size in zip(planes, self.wall_sizes, strict=True)
        ]
        self.length_unit = magnitude(self._width() or 1) + 1
        self._unit = two_to(self.length_unit)

    def _weights(self) -> Array:
        rows = self.rows
        weights = np.where(rows.costly, rows.weights, 0)
        if any(size != 1 for size in self.sizes):
            weights = weights * object_array(self.sizes)[rows.kinds[: rows.terms]]
        for group in self.groups:
            if group.top != 1:
                weights = weights.astype(object, copy=False)
                weights[group.terms] *= group.top
        return weights

    def _origin(self) -> Vector:
        rows = self.rows
        if rows.costly[: rows.demands].any():
            return rows.point(int(self.weights[: rows.demands].argmax()))
        anchors = [r.centre for r in rows.reaches if r.j is None]
        return next(iter(anchors + [r.vertices[0] for r in rows.regions.values()]), ORIGIN)

    def _width(self) -> Exact:
        """How far the demands lie from the origin, and how far constraints push away from it."""
        rows, (xs, ys) = self.rows, self.points
        widths = [exact(abs(c[: rows.terms][rows.costly]).max(initial=0)) for c in (xs, ys)]
        for row, bound in enumerate(self.bounds, rows.terms):
            widths.append(abs(xs.item(row)) + abs(ys.item(row)) - bound)
        return max(widths)

    def location(self, x: Real, y: Real) -> Vector:
        """A point of the guide in the problem's own coordinates."""
        unit, (left, bottom) = self._unit, self.origin
        return Vector(left + rational_of(x) * unit, bottom + rational_of(y) * unit)


def _size(gauge: Gauge) -> Exact:
    if gauge.exponent is not None:
        return 1
    return compact(max(abs(c) for vertex in gauge.polar_vertices for c in vertex))


def _shifted(values: Array, where: Array, centre: Exact) -> Array:
    values = values.copy() if type(centre) is int and abs(centre) < WORD else values.astype(object)
    values[where] -= centre
    return values


def _group(terms: Array, objective: Objective) -> Group:
    runs, rest = rank_runs(objective)
    top, rank, tiers = runs[0][1], 0, list[tuple[int, mpq]]()
    for (count, weight), following in zip(runs, [*(w for _, w in runs[1:]), rest], strict=True):
        rank += count
        if rank >= len(terms):
            return Group(terms, top, mpq(weight) / top, tiers)
        if weight > following:
            tiers.append((rank, mpq(weight - following) / top))
    return Group(terms, top, mpq(rest) / top, tiers)


class Scaled:
    """A frame's numbers in one arithmetic. Nodes are an array of shape (2, ground + 1)."""

    def __init__(self, frame: Frame, arithmetic: Arithmetic) -> None:
        self.frame, self.rows, self.arithmetic = frame, frame.rows, arithmetic
        self.points = np.array([arithmetic.array(c, -frame.length_unit) for c in frame.points])
        self.weights = arithmetic.array(frame.weights, -frame.force_unit)
        self.bounds = arithmetic.array(object_array(frame.bounds), -frame.length_unit)
        self.normals = self.vectors(frame.normals)

    def vectors(self, vectors: Sequence[Vector], exponent: int = 0) -> Array:
        """Exact vectors times 2^exponent, as a row of x and a row of y."""
        flat = object_array(c for vector in vectors for c in vector)
        return self.arithmetic.array(flat, exponent).reshape(-1, 2).T

    def nodes(self, locations: Sequence[Vector]) -> Array:
        """Locations in the guide's coordinates, and then the ground."""
        shifted = [location - self.frame.origin for location in locations]
        return self.vectors([*shifted, ORIGIN], -self.frame.length_unit)

    def smoothed(self, kind: int, polar: bool = False) -> Smoothed:
        """The scaled gauge of a kind of row, or its polar."""
        if kind == len(self.rows.gauges):
            return Linear(self.normals)
        gauge, size = self.rows.gauges[kind], mpq(self.frame.sizes[kind])
        if gauge.exponent is None and polar:
            return Polygonal(self.vectors([vertex * size for vertex in gauge.vertices]))
        if gauge.exponent is None:
            return Polygonal(self.vectors([vertex / size for vertex in gauge.polar_vertices]))
        if gauge.exponent == 2:
            return Euclidean()
        return Power(gauge.exponent / (gauge.exponent - 1) if polar else gauge.exponent)

    @cached_property
    def skew(self) -> Real:
        """At least the polar length of (±1, ±1) under every scaled gauge."""
        gauges = zip(self.rows.gauges, self.frame.sizes, strict=True)
        polygons = [(g.vertices, size) for g, size in gauges if g.exponent is None]
        reaches = [(abs(x) + abs(y)) * size for ball, size in polygons for x, y in ball]
        return self.arithmetic.real(max([mpq(2), *reaches]))

    def offsets(self, nodes: Array) -> Array:
        """The z of each term."""
        rows, terms = self.rows, self.rows.terms
        z = nodes.take(rows.heads[:terms], axis=1) - self.points[:, :terms]
        z[:, rows.demands :] -= nodes.take(rows.tails[rows.demands : terms], axis=1)
        return cast(Array, z)

    def lengths(self, z: Array, polar: bool = False) -> Array:
        """γ or γ° of one vector per term."""
        lengths, sharp = self.arithmetic.zeros(self.rows.terms), self.arithmetic.zeros(1)
        for kind, members in self._terms_by_kind():
            lengths[members] = self.smoothed(kind, polar).value(z[:, members], sharp)
        return lengths

    def costs(self, nodes: Array) -> Array:
        """The cost of each term."""
        return self.weights * self.lengths(self.offsets(nodes))

    def _terms_by_kind(self) -> Iterator[tuple[int, Array | slice]]:
        kinds = self.rows.kinds[: self.rows.terms]
        for kind in range(len(self.rows.gauges)):
            yield kind, slice(None) if len(self.rows.gauges) == 1 else np.flatnonzero(kinds == kind)

    def objective(self, costs: Array) -> Real:
        """The objective, given the cost of each term."""
        real, shares = self.arithmetic.real, costs.copy()
        for terms, _, base, tiers in self.frame.groups:
            ranks = self.arithmetic.zeros(len(terms))
            ends, weight = [0, *(rank for rank, _ in tiers), len(terms)], mpq(1)
            for k, drop in enumerate([*(share for _, share in tiers), base]):
                ranks[ends[k] : ends[k + 1]] = real(weight)
                weight -= drop
            shares[terms] = np.sort(costs[terms])[::-1] * ranks
        return cast(Real, shares.sum() + real(0))
