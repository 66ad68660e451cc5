"""Small degenerate inputs for the paper's geometry, and its definitions by brute force."""

from functools import reduce
from itertools import combinations

from gmpy2 import mpq
from hypothesis import strategies as st

from exactloc import Gauge, Problem, Vector
from exactloc.geometry import Region

MORNING = [(2, 5, 1), (2, 10, 1), (4, 9, 1), (0, 7, 1), (3, 7, 2)]
EVENING = [(17, 5, 1), (16, 13, 1), (17, 11, 1), (18, 12, 1), (19, 11, 1)]
EXAMPLE_4_9 = Problem([MORNING, EVENING], [(0, 1, 4)], norm="hex")

TRIANGLE = Gauge([(1, 0), (0, 1), (-1, -1)])
BLOCK_NORMS = [
    Gauge("l1"),
    Gauge("linf"),
    Gauge("hex"),
    Gauge([(3, 1), ("1/2", 1), (-3, -1), ("-1/2", -1)]),
    Gauge([(2, 1), (1, 2), (-1, 2), (-2, 1), (-2, -1), (-1, -2), (1, -2), (2, -1)]),
]
ASYMMETRIC = [
    TRIANGLE,
    Gauge([(2, 0), (0, 1), (-1, 0), (0, -3)]),  # Each ray has an opposite one.
    Gauge([(1, 0), (1, 2), (-1, 1), (-2, 0), ("1/2", -1)]),
]
ZERO = Vector(0, 0)

block_norms = st.sampled_from(BLOCK_NORMS)
gauges = st.sampled_from(BLOCK_NORMS + ASYMMETRIC)
coordinates = st.integers(-2, 2)
weights = st.sampled_from([1, 2, 3, mpq(1, 2)])
move_costs = st.sampled_from([1, 2, 3, 4, 7, mpq(1, 2), mpq(3, 2), 0])
fine = st.builds(mpq, st.integers(-12, 12), st.sampled_from([1, 2, 3]))
points = st.builds(Vector, fine, fine)


def demand_lists(most):
    return st.lists(st.tuples(coordinates, coordinates, weights), min_size=1, max_size=most)


@st.composite
def pairs(draw):
    """Problems of the paper's form, and the same under one asymmetric gauge."""
    dx, dy = draw(st.tuples(*[st.sampled_from([0, 1, -3, 7])] * 2))
    second = [(x + dx, y + dy, w) for x, y, w in draw(demand_lists(6))]
    return Problem([draw(demand_lists(6)), second], [(0, 1, draw(move_costs))], norm=draw(gauges))


def degenerate_pair(rng):
    """Any problem within the scope of the two algorithms, with as many ties as chance gives."""
    names = rng.choice([[None], [None], [None, "a", "b"]])
    span, offset = rng.choice([0, 1, 2, 4]), rng.choice([0, 0, 10**17 + mpq(1, 10**18)])
    line = rng.choice([None, None, (1, 0), (1, -1), (2, 1)])
    facilities = []
    for _ in range(2):
        name, dx, dy = rng.choice(names), rng.choice([0, 1, -6]), rng.choice([0, 1, 6])
        rows = []
        for _ in range(rng.choice([0, 1, 2, 3, 4, 6, 9])):
            x, y = rng.randint(-span, span), rng.randint(-span, span)
            x, y = ((x + dx) * line[0], (x + dx) * line[1]) if line else (x + dx, y + dy)
            rows.append((x + offset, y, rng.choice([1, 1, 1, 2, 0, mpq(1, 2)]), name))
        facilities.append(rows)
    totals = [sum(row[2] for row in rows) for rows in facilities]
    ends = rng.choice(
        [[(0, 1)], [(0, 1)], [(1, 0)], [(0, 1), (1, 0)], [(0, 1), (1, 1), (0, 1)], []]
    )
    costs = [0, 1, 1, 2, 3, mpq(1, 2), *totals, min(totals) / mpq(2), max(totals) + 1]
    links = [(i, j, rng.choice(costs), rng.choice(names)) for i, j in ends]
    tied = any(totals) and any(i != j and v for i, j, v, _ in links)
    if not (tied or all(totals)):
        return degenerate_pair(rng)
    norm, a, b = rng.choices(BLOCK_NORMS + ASYMMETRIC, k=3)
    return Problem(facilities, links, norm=norm, norms={"a": a, "b": b})


def best_flows(demands, gauge, point):
    """For each demand, the vertices of B° that attain γ(x − d) in (4)."""
    sets = []
    for x, y, _ in demands:
        values = {p: p.dot(point - Vector(x, y)) for p in gauge.polar_vertices}
        top = max(values.values())
        sets.append(frozenset(p for p, value in values.items() if value == top))
    return tuple(sets)


def divergence(demands, flow):
    return sum((p * w for p, (_, _, w) in zip(flow, demands, strict=True)), ZERO)


def object_of_flow(demands, gauge, flow):
    """G^p of Definition 2.6, or None if it is empty."""
    cones = [
        Region([(x, y)], [b for b in gauge.vertices if b.dot(p) == 1])
        for p, (x, y, _) in zip(flow, demands, strict=True)
    ]
    return reduce(lambda a, b: a and a.intersection(b), cones)


def witnesses(demands, gauge):
    """A point of each object, keyed by its `best_flows`: try all round every crossing of lines."""
    lines = {(Vector(x, y), b) for x, y, _ in demands for b in gauge.vertices}
    crossings = {
        d + a * ((e - d).cross(b) / a.cross(b))
        for (d, a), (e, b) in combinations(lines, 2)
        if a.cross(b)
    }
    axes = [b * sign for b in gauge.vertices for sign in (1, -1)]
    nudges = {ZERO, *axes, *(a + b for a, b in combinations(axes, 2))}
    samples = (x + nudge / 10**6 for x in crossings for nudge in nudges)
    return {best_flows(demands, gauge, point): point for point in samples}


def area(region):
    corners = region.vertices
    return sum(corners[k - 1].cross(corners[k]) for k in range(len(corners))) / 2
