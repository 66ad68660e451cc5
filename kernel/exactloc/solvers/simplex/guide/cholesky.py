"""Sparse Cholesky factors of Σ ±H over the terms, where each H is 2 × 2 and positive definite.

SciPy's factorisations call BLAS, whose results can depend on the number of threads. This one uses
only elementwise operations and `einsum`. Unknowns are numbered in the order of their elimination,
and only the upper triangle is kept.
"""

from itertools import chain
from math import sqrt
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactloc.solvers.simplex.guide.ordering import Ordering

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]

_NOISE = 1e-14
"""A pivot below this share of its diagonal entry is rounding error, and is raised to that."""

_STRIPE = 48
"""Rows of a dense matrix that are updated together, from the diagonal on."""


class _Round(NamedTuple):
    """Unknowns that do not meet. Each pair of entries in the row of one changes a later entry."""

    unknowns: slice
    entries: slice
    rows: Indices  # of each entry
    columns: Indices
    lefts: Indices  # of each pair, counted within `entries`
    rights: Indices
    targets: Indices


class _Front(NamedTuple):
    """Unknowns that are eliminated in a dense matrix, with their border after them."""

    unknowns: slice
    border: Indices
    entries: slice
    places: Indices  # of the entries in the flat matrix
    children: list[tuple[int, Indices]]  # earlier fronts, and where their borders lie in this one


class Pattern:
    """Where the entries of the factors lie, which the link graph settles once for all."""

    def __init__(self, ordering: Ordering, tails: Indices, heads: Indices) -> None:
        rounds, fronts = ordering
        groups = [*map(list, rounds), [i for front in fronts for i in front.pivots]]
        self.size = 2 * sum(map(len, groups))
        self.numbers = np.empty((2, self.size // 2), np.intp)  # of each facility's x and y
        first = 0
        for group in groups:
            block = np.arange(first, first + 2 * len(group))
            first += len(block)
            # A round's x all go before its y. In a front they alternate.
            is_round = group is not groups[-1]
            self.numbers[:, group] = block.reshape(2, -1) if is_round else block.reshape(-1, 2).T
        x, y = self.numbers
        every = np.arange(self.size)
        own = self._key(np.stack([x, x, y]), np.stack([x, y, y])).ravel()
        linked = self._key(self.numbers[:, None, tails], self.numbers[:, heads]).ravel()
        filled = [self._key(every, every), own, linked]
        filled += [self._borders(borders) for borders in rounds]
        self._keys = _distinct(np.concatenate(filled))
        self.count = len(self._keys)
        self.diagonal = np.searchsorted(self._keys, np.arange(self.size + 1) * (self.size + 1))
        self.own = np.searchsorted(self._keys, own)
        self.linked = np.searchsorted(self._keys, linked)
        self.rounds: list[_Round] = []
        first = 0
        for borders in rounds:
            for _ in "xy":
                self.rounds.append(self._round(first, first + len(borders)))
                first += len(borders)
        self.fronts = self._fronts(ordering, first)

    def _key(self, a: Indices, b: Indices) -> Indices:
        keys: Indices = np.minimum(a, b) * self.size + np.maximum(a, b)
        return keys

    def _borders(self, borders: dict[int, set[int]]) -> Indices:
        """The keys that tie the facilities of a round's borders to one another."""
        members = np.fromiter(chain.from_iterable(borders.values()), np.intp)
        lefts, rights = _pairs(np.fromiter(map(len, borders.values()), np.intp))
        count = self.size // 2
        a, b = members[lefts], members[rights]
        a, b = np.divmod(_distinct(np.minimum(a, b) * count + np.maximum(a, b)), count)
        return self._key(self.numbers[:, None, a], self.numbers[:, b]).ravel()

    def _round(self, first: int, last: int) -> _Round:
        entries = slice(self.diagonal[first], self.diagonal[last])
        rows, columns = np.divmod(self._keys[entries], self.size)
        off = np.flatnonzero(rows != columns)
        lefts, rights = _pairs(np.diff(self.diagonal[first : last + 1]) - 1)
        lefts, rights = off[lefts], off[rights]
        targets = np.searchsorted(self._keys, columns[lefts] * self.size + columns[rights])
        return _Round(slice(first, last), entries, rows - first, columns, lefts, rights, targets)

    def _fronts(self, ordering: Ordering, first: int) -> list[_Front]:
        fronts: list[_Front] = []
        waiting: dict[int, list[int]] = {}  # by the first unknown of their border
        for pivots, others in ordering.fronts:
            last = first + 2 * len(pivots)
            border = np.sort(self.numbers[:, others], axis=None)
            members = np.concatenate([np.arange(first, last), border])
            entries = slice(self.diagonal[first], self.diagonal[last])
            rows, columns = np.divmod(self._keys[entries], self.size)
            places = (rows - first) * len(members) + np.searchsorted(members, columns)
            earlier = [k for unknown in range(first, last, 2) for k in waiting.pop(unknown, ())]
            children = [(k, np.searchsorted(members, fronts[k].border)) for k in earlier]
            if others:
                waiting.setdefault(int(border[0]), []).append(len(fronts))
            fronts.append(_Front(slice(first, last), border, entries, places, children))
            first = last
        return fronts


def _distinct(values: Indices) -> Indices:
    values = np.sort(values)
    kept: Indices = values[np.diff(values, prepend=-1) != 0]
    return kept


def _pairs(sizes: Indices) -> tuple[Indices, Indices]:
    """For runs of these sizes laid end to end, all positions a ≤ b that share a run."""
    positions = np.arange(sizes.sum())
    partners = np.repeat(np.cumsum(sizes), sizes) - positions
    lefts = np.repeat(positions, partners)
    return lefts, np.arange(len(lefts)) - np.repeat(
        np.cumsum(partners) - partners, partners
    ) + lefts


class Factors:
    """The factors for given H, as xx, xy and yy: summed at each facility, and of each link."""

    def __init__(self, pattern: Pattern, own: Floats, linked: Floats) -> None:
        self._pattern, self.count = pattern, pattern.size // 2
        values = np.zeros(pattern.count)
        np.subtract.at(values, pattern.linked, linked[[0, 1, 1, 2]].ravel())
        values[pattern.own] = own.ravel()
        diagonal = pattern.diagonal[:-1]
        floor = _NOISE * values[diagonal]
        values[diagonal] += floor
        self._rounds = [_round_factors(step, values, diagonal, floor) for step in pattern.rounds]
        self._fronts: list[tuple[Floats, Floats]] = []
        rests: dict[int, Floats] = {}
        for k, front in enumerate(pattern.fronts):
            children = [(rests.pop(child), places) for child, places in front.children]
            matrix = _assembled(front, values, children)
            count = front.unknowns.stop - front.unknowns.start
            inverse, beyond = _dense(matrix[:count], floor[front.unknowns].tolist())
            rest = rests[k] = matrix[count:, count:]
            for first in range(0, len(rest), _STRIPE):
                stripe = slice(first, first + _STRIPE)
                rest[stripe, first:] -= np.einsum("ki,kj->ij", beyond[:, stripe], beyond[:, first:])
            self._fronts.append((inverse, beyond))

    def solve(self, forces: Floats) -> Floats:
        """The motion of each facility that the matrix turns into these forces."""
        pattern = self._pattern
        rounds = list(zip(pattern.rounds, self._rounds, strict=True))
        fronts = list(zip(pattern.fronts, self._fronts, strict=True))
        x = np.empty(pattern.size)
        x[pattern.numbers] = forces
        for step, (pivots, ratios) in rounds:
            np.subtract.at(x, step.columns, ratios * x[step.unknowns][step.rows])
            x[step.unknowns] /= pivots
        for front, (inverse, beyond) in fronts:
            part = x[front.unknowns] = np.einsum("ij,j->i", inverse, x[front.unknowns])
            x[front.border] -= np.einsum("ki,k->i", beyond, part)
        for front, (inverse, beyond) in reversed(fronts):
            part = x[front.unknowns] - np.einsum("ki,i->k", beyond, x[front.border])
            x[front.unknowns] = np.einsum("ij,i->j", inverse, part)
        for step, (_, ratios) in reversed(rounds):
            x[step.unknowns] -= np.bincount(step.rows, ratios * x[step.columns])
        motion: Floats = x[pattern.numbers]
        return motion


def _round_factors(
    step: _Round, values: Floats, diagonal: Indices, floor: Floats
) -> tuple[Floats, Floats]:
    """Eliminate a round from the values. Returns its pivots, and its entries over them."""
    pivots = np.maximum(values[diagonal[step.unknowns]], floor[step.unknowns])
    entries = values[step.entries]
    entries[diagonal[step.unknowns] - step.entries.start] = 0
    ratios = entries / pivots[step.rows]
    np.subtract.at(values, step.targets, ratios[step.lefts] * entries[step.rights])
    return pivots, ratios


def _assembled(front: _Front, values: Floats, children: list[tuple[Floats, Indices]]) -> Floats:
    """The front's own entries, plus what is left of its children's matrices."""
    width = front.unknowns.stop - front.unknowns.start + len(front.border)
    if len(children) == 1 and len(matrix := children[0][0]) == width:
        matrix[np.divmod(front.places, width)] += values[front.entries]
        return matrix
    flat = np.zeros(width * width)
    flat[front.places] = values[front.entries]
    matrix = flat.reshape(width, width)
    for rest, places in children:
        if len(places) == width:
            matrix += rest
        else:
            np.add.at(flat, (places[:, None] * width + places).ravel(), rest.ravel())
    return matrix


def _dense(rows: Floats, floor: list[float]) -> tuple[Floats, Floats]:
    """L⁻¹ and L⁻¹B for the rows [A B] with A = LLᵀ, of which the upper triangle is read."""
    count, width = rows.shape
    work = np.concatenate([rows, np.eye(count)], axis=1)
    for j, least in enumerate(floor):
        row, above = work[j], work[:j]
        row -= np.einsum("i,ij->j", above[:, j], above)
        row *= 1 / sqrt(max(least, row.item(j)))
    return work[:, width:], work[:, count:width].copy()
