"""Small degenerate problems with every key, and two ways to their optimum that share no solver.

Both work on a problem file's dict.
"""

from itertools import combinations, product

import numpy as np
from gmpy2 import mpq
from scipy.optimize import linprog

BALLS = {
    "diamond": [(1, 0), (0, 1), (-1, 0), (0, -1)],
    "uphill": [(2, 0), (0, 1), (-1, -1)],
    "six": [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)],
    "many": [(k, 20 - k * k) for k in range(6, -7, -1)],
}
OBJECTIVES = ["sum", "max", "top:2", "top:3", "centdian:1/3", [5, 3, 3, 1], [2, 2, 1, 1, 1, 1]]


def point(rng):
    return [rng.randint(-3, 3), rng.randint(-3, 3)]


def polygon(rng):
    """Counter-clockwise."""
    (x, y), a, b = point(rng), rng.randint(1, 4), rng.randint(1, 4)
    return [[x - a, y - b], [x + a, y - 1], [x + 1, y + b], [x - a, y + b]][: rng.choice([3, 4])]


def random_problem(rng, count, *, demands=5, norms=tuple(BALLS), constraints=0.3, obstacles=0):
    """On a 7 × 7 lattice, so with many ties, duplicates and collinear points."""
    names = rng.sample(norms, rng.choice([1, 1, 2]))

    def ends():
        return [rng.randrange(count), rng.randrange(count)]

    def weighted(start, least=0):
        return [*start, rng.choice([0, 1, 1, 1, 2, 3][least:]), rng.choice(names)]

    facilities = []
    for _ in range(count):
        rows = [weighted(point(rng), m == 0) for m in range(rng.randint(1, demands))]
        facilities.append(facility := {"demands": rows})
        if rng.random() < constraints:
            facility["region"] = polygon(rng)[: rng.choice([1, 2, 4, 4, 4])]
        if rng.random() < constraints:
            facility["within"] = [[*point(rng), rng.randint(0, 7), rng.choice(names)]]
    document = {
        "norm": "l1",
        "norms": {name: BALLS[name] for name in names},
        "facilities": facilities,
        "links": [weighted(ends()) for _ in range(rng.randrange(2 * count))],
        "limits": [weighted(ends()) for _ in range(count) if rng.random() < constraints],
        "forbidden": [polygon(rng) for _ in range(obstacles)],
    }
    for owner in rng.choice([[document], facilities]):
        owner["objective"] = rng.choice(OBJECTIVES)
    return document


def rank_weights(objective, count):
    named = {"sum": [1] * count, "max": [1], "top:2": [1, 1], "top:3": [1, 1, 1]}
    named["centdian:1/3"] = [1, *[mpq(2, 3)] * count]
    listed = named[objective] if isinstance(objective, str) else objective
    return [*listed, *[0] * count][:count]


def edge_lines(corners):
    """(a, b, c) with a·x + b·y ≤ c inside, for each edge."""
    ends = zip(corners, [*corners[1:], corners[0]], strict=True)
    return [(v - y, x - u, (v - y) * x + (x - u) * y) for (x, y), (u, v) in ends]


def gradients(name):
    return [(mpq(a, c), mpq(b, c)) for a, b, c in edge_lines(BALLS[name])]


def region_lines(corners):
    xs, ys = zip(*corners, strict=True)
    box = [(1, 0, max(xs)), (-1, 0, -min(xs)), (0, 1, max(ys)), (0, -1, -min(ys))]
    return box + edge_lines(corners)


def brute_force(document):
    """One facility's exact optimum, or None: the best crossing of two lines where a cost bends."""
    (facility,) = document["facilities"]
    ranks = rank_weights(document.get("objective") or facility["objective"], 99)
    terms = [
        [(w * a, w * b, w * (a * x + b * y)) for a, b in gradients(name)]
        for x, y, w, name in facility["demands"]
    ]
    walls = region_lines(facility["region"]) if "region" in facility else []
    for x, y, length, name in facility.get("within", []):
        walls += [(a, b, length + a * x + b * y) for a, b in gradients(name)]
    obstacles = list(map(edge_lines, document["forbidden"]))
    pairs = combinations({piece for term in terms for piece in term}, 2)
    lines = [(a - d, b - e, c - f) for (a, b, c), (d, e, f) in pairs]
    lines += [*walls, *(line for obstacle in obstacles for line in obstacle)]
    lines = {tuple(mpq(n) / (a or b) for n in (a, b, c)) for a, b, c in lines if a or b}
    crossings = {
        ((c * e - b * f) / area, (a * f - c * d) / area)
        for (a, b, c), (d, e, f) in combinations(lines, 2)
        if (area := a * e - b * d)
    }
    values = []
    for x, y in crossings:
        is_out = all(any(a * x + b * y >= c for a, b, c in edges) for edges in obstacles)
        if is_out and all(a * x + b * y <= c for a, b, c in walls):
            costs = sorted((max(a * x + b * y - c for a, b, c in t) for t in terms), reverse=True)
            values.append(sum(rank * cost for rank, cost in zip(ranks, costs, strict=False)))
    return min(values, default=None)


def by_assignment_lp(document):
    """The optimum in floats, or None: the best of one LP per choice of an edge of each obstacle.

    A ranked sum is the best assignment of ranks to costs, so by duality the least Σ u + Σ v with
    u_k + v_m ≥ λ_k·c_m.
    """
    facilities, rows, cost = document["facilities"], [], {}

    def at_most(i, j, x, y, name, bound, variable=None, factor=1):
        for a, b in ((factor * a, factor * b) for a, b in gradients(name)):
            ends = [((i, "x"), a), ((i, "y"), b), ((j, "x"), -a), ((j, "y"), -b), (variable, -1)]
            rows.append((ends, bound + a * x + b * y))

    groups = []
    for i, facility in enumerate(facilities):
        terms = [(i, None, *row) for row in facility["demands"]]
        groups.append((facility.get("objective", "sum"), terms))
        for x, y, length, name in facility.get("within", []):
            at_most(i, None, x, y, name, length)
        for a, b, c in region_lines(facility["region"]) if "region" in facility else []:
            rows.append(([((i, "x"), a), ((i, "y"), b)], c))
    groups.append(("sum", [(i, j, 0, 0, w, name) for i, j, w, name in document["links"]]))
    if "objective" in document:
        groups = [(document["objective"], [term for _, terms in groups for term in terms])]
    for i, j, length, name in document["limits"]:
        at_most(i, j, 0, 0, name, length)
    for g, (objective, terms) in enumerate(groups):
        for m, (i, j, x, y, w, name) in enumerate(terms):
            at_most(i, j, x, y, name, 0, ("c", g, m), w)
            cost["u", g, m] = cost["v", g, m] = 1
            for k, rank in enumerate(rank_weights(objective, len(terms))):
                rows.append(([(("c", g, m), rank), (("u", g, k), -1), (("v", g, m), -1)], 0))
    choices = [
        [([((i, "x"), -a), ((i, "y"), -b)], -c) for a, b, c in edge_lines(obstacle)]
        for i in range(len(facilities))
        for obstacle in document["forbidden"]
    ]
    values = (_least(cost, [*rows, *chosen]) for chosen in product(*choices))
    return min((value for value in values if value is not None), default=None)


def _least(cost, rows):
    names = {v: None for addends, _ in rows for v, _ in addends if v and v[0] is not None}
    places = {name: k for k, name in enumerate(names)}
    matrix = np.zeros((len(rows), len(places)))
    for r, (addends, _) in enumerate(rows):
        for variable, a in addends:
            if variable in places:
                matrix[r, places[variable]] += float(a)
    sides = [float(side) for _, side in rows]
    result = linprog([cost.get(name, 0) for name in names], matrix, sides, bounds=(None, None))
    assert result.status in (0, 2), result.message
    return result.fun
