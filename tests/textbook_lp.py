"""An independent optimum: Ward and Wendell's LP, by a dense simplex with Bland's rule.

It shares nothing with exactloc. Each term is z = Σ β·b over the ball's vertices, and costs w·Σ β.
"""

from gmpy2 import mpq

PENALTY = mpq(10) ** 60


def optimum(facilities, links, balls):
    """Demands are (x, y, w, ball's name) and links are (i, j, v, ball's name)."""
    terms = [(i, None, (x, y), w, n) for i, rows in enumerate(facilities) for x, y, w, n in rows]
    terms += [(i, j, (0, 0), v, n) for i, j, v, n in links]
    size = 2 * len(terms)
    sides = [mpq(c) for _, _, point, _, _ in terms for c in point]
    # The first columns are artificial, and form the first basis.
    columns = [(PENALTY, {row: -1 if sides[row] < 0 else 1}) for row in range(size)]
    for k in range(len(facilities)):
        for axis in (0, 1):
            column = {2 * t + axis: (i == k) - (j == k) for t, (i, j, *_) in enumerate(terms)}
            columns += [(0, column), (0, {row: -value for row, value in column.items()})]
    for t, (*_, weight, name) in enumerate(terms):
        columns += [(weight, {2 * t: -mpq(x), 2 * t + 1: -mpq(y)}) for x, y in balls[name]]
    table = [
        [
            columns[row][1][row] * mpq(value)
            for value in (*(c.get(row, 0) for _, c in columns), side)
        ]
        for row, side in enumerate(sides)
    ]
    costs = [*(mpq(cost) for cost, _ in columns), 0]
    reduced = [cost - PENALTY * sum(row[k] for row in table) for k, cost in enumerate(costs)]
    basis = list(range(size))
    while (k := next((k for k, c in enumerate(reduced[:-1]) if c < 0), None)) is not None:
        _, _, r = min((row[-1] / row[k], basis[r], r) for r, row in enumerate(table) if row[k] > 0)
        pivot = [value / table[r][k] for value in table[r]]
        *table, reduced = [
            [a - row[k] * b for a, b in zip(row, pivot, strict=True)] if row[k] else row
            for row in (*table, reduced)
        ]
        table[r], basis[r] = pivot, k
    assert not any(row[-1] for row, k in zip(table, basis, strict=True) if k < size)
    return -reduced[-1]
