"""Small, very degenerate problems under polygons, with and without convex constraints."""

from random import Random

from exactloc import Facility, Problem
from exactloc.geometry.hull import convex_hull

NORMS = ["l1", "linf", "hex", "polygon:12", [(1, 0), (0, 1), (-1, -1)], [(2, 1), (-1, 2), (0, -3)]]


def lattice_problem(seed, count, *, constrained, objective=None, per_facility=False):
    """It is feasible: the constraints all allow one hidden placement, often only just."""
    random = Random(seed)

    def point():
        return random.randint(-3, 3), random.randint(-3, 3)

    def norm():
        return ["other"] * (random.random() < 0.2)

    norms = {"norm": random.choice(NORMS), "norms": {"other": random.choice(NORMS)}}
    gauge = Problem([[(0, 0)]], **norms).norm
    hidden = [point() for _ in range(count)]

    def reach(a, b):
        return gauge((a[0] - b[0], a[1] - b[1])) + random.choice([0, 1, 3])

    facilities = []
    for i, home in enumerate(hidden):
        least = int(i == 0)
        demands = [
            (*point(), random.choice([least, 1, 1, 2]), *norm())
            for _ in range(random.randint(least, 4))
        ]
        more = {"objective": objective} if per_facility else {}
        if constrained and random.random() < 0.3:
            more["region"] = convex_hull([home, *(point() for _ in range(random.randint(0, 4)))])
        if constrained and random.random() < 0.3:
            more["within"] = [(*(centre := point()), reach(home, centre))]
        facilities.append(Facility(demands, **more))
    links = [(i, random.randrange(i), random.choice([1, 1, 2]), *norm()) for i in range(1, count)]
    pairs = [(random.randrange(count), random.randrange(count)) for _ in range(2 * count)]
    links += [(i, j, random.choice([0, 1, 1])) for i, j in pairs[: random.randint(0, count)]]
    limits = [(i, j, reach(hidden[i], hidden[j])) for i, j in pairs[count:] if constrained]
    top = None if per_facility else objective
    return Problem(facilities, links, **norms, limits=limits[::2], objective=top)


def movable_web(seed, count, link_count, norm):
    """A demand beyond each end of each link balances its pull, so all facilities can move."""
    random = Random(seed)
    places = [(random.randrange(100), random.randrange(100)) for _ in range(count)]
    pairs = [(k, (k + 1) % count) for k in range(count)]
    pairs += [random.sample(range(count), 2) for _ in range(link_count - count)]
    demands = [[] for _ in places]
    for i, j in [*pairs, *(pair[::-1] for pair in pairs)]:
        (x, y), (u, v), far = places[i], places[j], random.randint(2, 4)
        demands[i].append((x + far * (x - u), y + far * (y - v)))
    return Problem(demands, [(i, j, 1) for i, j in pairs], norm=norm)
