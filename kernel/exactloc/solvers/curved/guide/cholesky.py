"""Sparse positive definite systems of 2 × 2 blocks, in floats or mpfr.

Nodes of low degree that are not neighbours are eliminated together, round by round, and what
remains is dense. No library multiplies matrices, so the number of threads changes nothing.

A list of n blocks is an array of shape (2, 2, n).
"""

from typing import NamedTuple, cast

import numpy as np

from exactloc.solvers.curved.arrays import Array
from exactloc.solvers.curved.guide.arithmetic import Arithmetic, Real, sqrt

_SMALL_CORE = 6


class _Round(NamedTuple):
    """Pivots, and their arms: the blocks that join each to a neighbour, or to the right side."""

    pivots: Array
    diagonal: Array  # the cells of each pivot's own block
    starts: Array  # each pivot's first arm
    owners: Array  # each arm's place in `pivots`
    reached: Array  # each arm's other node
    arms: Array  # each arm's cells
    left: Array  # pairs of arms of one pivot, and the cells that their product goes to
    right: Array
    targets: Array


class Cholesky:
    """Solves systems whose blocks stand at (rows[k], columns[k]), and add up where they repeat.

    Column `count` is the right side, so there are two systems. Row `count` is ignored.
    """

    def __init__(self, count: int, rows: Array, columns: Array) -> None:
        self._count, self._size = count, count + 2  # The diagonal, a zero block, and a dump.
        self._slots: dict[int, dict[int, int]] = {a: {} for a in range(count)}
        self._cells = _cells([*map(self._slot, rows.tolist(), columns.tolist())]).ravel()
        for node in range(count):
            self._slot(node, count)
        self._rounds = []
        while pivots := self._independent():
            self._rounds.append(self._eliminate(pivots))
        core = list(self._slots)
        self._core = np.array(core, dtype=np.intp)
        self._dense = np.array(
            [[a if a == b else self._slots[a].get(b, count) for b in (*core, count)] for a in core],
            dtype=np.intp,
        ).reshape(len(core), len(core) + 1)

    def _slot(self, row: int, column: int) -> int:
        if row == self._count:
            return row + 1
        if row == column:
            return row
        slot = self._slots[row].setdefault(column, self._size)
        self._size += slot == self._size
        return slot

    def _independent(self) -> list[int]:
        slots = self._slots
        if len(slots) <= _SMALL_CORE:
            return []
        by_degree = sorted(slots, key=lambda node: len(slots[node]))
        least = len(slots[by_degree[0]])
        if least > max(4, len(slots) // 8):
            return []
        pivots, blocked = [], set[int]()
        for node in by_degree:
            if len(slots[node]) > least + 1 + least // 4:
                break
            if node not in blocked:
                pivots.append(node)
                blocked.update(slots[node])
        return pivots

    def _eliminate(self, pivots: list[int]) -> _Round:
        starts: list[int] = []
        arms: list[tuple[int, int, int]] = []
        pairs: list[tuple[int, int, int]] = []
        for place, pivot in enumerate(pivots):
            row = self._slots.pop(pivot)
            starts.append(len(arms))
            numbered = list(enumerate(row, len(arms)))
            arms += [(place, node, slot) for node, slot in row.items()]
            for left, a in numbered:
                if a != self._count:
                    del self._slots[a][pivot]
                    pairs += [(left, right, self._slot(a, b)) for right, b in numbered]
        owners, reached, slots = np.array(arms).T
        lefts, rights, targets = np.array(pairs, dtype=np.intp).reshape(-1, 3).T
        ends = np.array(pivots), _cells(pivots), np.array(starts)
        return _Round(*ends, owners, reached, _cells(slots), lefts, rights, _cells(targets).ravel())

    def solve(self, blocks: Array, arithmetic: Arithmetic, damping: Real) -> Array:
        """X of shape (2, 2, count + 1) with (A + damping) · X = right side. Its last block is 0."""
        count = self._count
        cells = arithmetic.zeros(4 * self._size)
        np.add.at(cells, self._cells, blocks.ravel())
        diagonal = cells.reshape(-1, 4)[:count, ::3]
        diagonal += damping
        floors = abs(diagonal) * arithmetic.two_to(2 - arithmetic.bits)  # Below is only noise.
        factors = []
        for step in self._rounds:
            inverse = _inverse_root(cells[step.diagonal], floors[step.pivots].T)
            arms = _product(inverse.take(step.owners, axis=2), cells[step.arms])
            left, right = arms.take(step.left, axis=2), arms.take(step.right, axis=2)
            np.subtract.at(cells, step.targets, _product(left.swapaxes(0, 1), right).ravel())
            factors.append((step, inverse, arms))
        solution, size = arithmetic.zeros(2, 2, count + 1), 2 * len(self._core)
        dense = cells.reshape(-1, 2, 2)[self._dense].swapaxes(1, 2).reshape(size, size + 2)
        core = _dense_solution(dense, floors[self._core].ravel())
        solution[..., self._core] = core.reshape(-1, 2, 2).transpose(1, 2, 0)
        solution[..., count] -= np.eye(2, dtype=int)
        for step, inverse, arms in reversed(factors):
            parts = _product(arms, solution.take(step.reached, axis=2))
            known = np.add.reduceat(parts, step.starts, axis=2)
            solution[..., step.pivots] = -_product(inverse.swapaxes(0, 1), known)
        solution[..., count] *= 0
        return solution


def _cells(slots: Array | list[int]) -> Array:
    """Where the numbers of these blocks are kept."""
    return 4 * np.asarray(slots, dtype=np.intp) + np.arange(4).reshape(2, 2, 1)


def _product(a: Array, b: Array) -> Array:
    return cast(Array, a[:, :1] * b[0] + a[:, 1:] * b[1])


def _inverse_root(blocks: Array, floors: Array) -> Array:
    """L⁻¹ for each block L·Lᵀ."""
    first = 1 / sqrt(np.maximum(blocks[0, 0], floors[0]))
    below = blocks[1, 0] * first
    second = 1 / sqrt(np.maximum(blocks[1, 1] - below * below, floors[1]))
    return np.array([[first, first * 0], [-below * first * second, second]])


def _dense_solution(matrix: Array, floors: Array) -> Array:
    size = len(matrix)
    for k in range(size):
        row = matrix[k, k + 1 :]
        scaled = row / max(matrix[k, k], floors[k])
        matrix[k + 1 :, k + 1 :] -= row[:-2, None] * scaled
        row[:] = scaled
    solution = matrix[:, size:]
    for k in range(size - 1, 0, -1):
        solution[:k] -= matrix[:k, k, None] * solution[k]
    return solution
