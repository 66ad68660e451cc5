"""The engine's two factorisations and its sharing of rows, against dense linear algebra."""

import random
from collections import Counter

import numpy as np
import pytest

from exactloc.solvers.simplex.elimination import Elimination
from exactloc.solvers.simplex.guide.cholesky import Factors, Pattern
from exactloc.solvers.simplex.guide.ordering import order
from exactloc.solvers.simplex.holders import GROUND, holders

GRAPHS = {
    "none": (3, []),
    "chain": (100, [(i, i + 1) for i in range(99)]),
    "mesh": (225, [(i, j) for i in range(225) for j in (i + 1, i + 15) if j < 225]),
    "random": (150, [tuple(random.Random(k).sample(range(150), 2)) for k in range(700)]),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_sparse_cholesky_solves_as_a_dense_solver_does(name):
    (count, links), rng = GRAPHS[name], np.random.default_rng(0)
    dense, blocks = np.zeros((count, 2, count, 2)), []
    for i, j in [*((i, None) for i in range(count)), *links]:
        root = rng.normal(size=(2, 2))
        blocks.append(block := root @ root.T + np.eye(2))
        dense[i, :, i] += block
        if j is not None:
            dense[j, :, j] += block
            dense[i, :, j] -= block
            dense[j, :, i] -= block
    own, linked = (
        np.reshape(part, (-1, 4))[:, [0, 1, 3]].T
        for part in ([dense[i, :, i] for i in range(count)], blocks[count:])
    )
    pattern = Pattern(order(count, links, 999), *np.array(links, np.intp).reshape(-1, 2).T)
    forces = rng.normal(size=(2, count))
    expected = np.linalg.solve(dense.reshape(2 * count, -1), forces.T.ravel())
    assert np.allclose(Factors(pattern, own, linked).solve(forces).T.ravel(), expected)


def test_a_graph_whose_fronts_are_too_wide_gets_no_ordering():
    assert order(*GRAPHS["random"], 20) is None


@pytest.mark.parametrize("seed", range(5))
def test_elimination_finds_the_rank_and_solves_both_ways(seed):
    rng = random.Random(seed)
    matrix = np.array([[rng.choice([0, 0, 0, 0, 1, -1, 2]) for _ in range(9)] for _ in range(9)])
    matrix[8] = matrix[0] - matrix[1]
    rows, point = matrix.tolist(), [rng.randint(-9, 9) for _ in range(9)]
    system = Elimination([{u: factor for u, factor in enumerate(row) if factor} for row in rows])
    assert len(system.pivots) == np.linalg.matrix_rank(matrix)
    free = {u: point[u] for u in range(9) if u not in system.pivots.values()}
    assert system.solve((matrix @ point).tolist(), free) == dict(enumerate(point))
    multiples = [rng.randint(-9, 9) * (k in system.pivots) for k in range(9)]
    assert system.combine(dict(enumerate((multiples @ matrix).tolist()))) == multiples


def test_rows_are_passed_along_to_make_room():
    ends = [(0, GROUND), (0, 1), (1, 2), (2, 3), (0, GROUND)]
    room = {0: 2, 1: 1, 2: 1, 3: 1}
    found = holders(ends, [0, 0, 1, 2, 3], dict(room))
    assert all(holder in pair for holder, pair in zip(found, ends, strict=True))
    assert Counter(found) == room
