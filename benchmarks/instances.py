"""The benchmarks' problems. Each is fixed by its arguments, of which `seed` is one."""

import math
import random
from fractions import Fraction

import exactloc

SIDE = 10**6
TRIANGLE = [(1, 0), (0, 1), (-1, -1)]


def afresh(problem):
    """The same problem with nothing cached, so that no run finds anything left by another."""
    return exactloc.Problem(
        problem.facilities,
        problem.links,
        norm=problem.norm,
        objective=problem.objective,
        limits=problem.limits,
        forbidden=problem.forbidden,
    )


def crowd_steps(steps, demands, *, marching=False, seed=1):
    """Per step, points uniform in a square whose centre drifts by 10 to 30% of its side.

    The drift takes a random direction. A marching crowd drifts so along both axes, never back.
    """
    rng = random.Random(seed)
    left = bottom = 0
    for _ in range(steps):
        yield [
            (left + rng.randrange(SIDE), bottom + rng.randrange(SIDE), rng.randint(1, 9))
            for _ in range(demands)
        ]
        length = rng.uniform(0.1, 0.3) * SIDE
        if marching:
            left, bottom = left + round(length), bottom + round(rng.uniform(0.1, 0.3) * SIDE)
        else:
            angle = rng.uniform(0, math.tau)
            left += round(length * math.cos(angle))
            bottom += round(length * math.sin(angle))


def crowd(steps, demands, move_cost, norm="hex", *, marching=False, seed=1):
    facilities = map(exactloc.Facility, crowd_steps(steps, demands, marching=marching, seed=seed))
    return exactloc.Problem.trajectory(facilities, move_cost=move_cost, norm=norm)


def network(facilities, demands, links, weight, norm="hex", *, seed=1):
    """The steps of a crowd, with links between random pairs of them."""
    rng = random.Random(seed + 1)
    pairs = [(*rng.sample(range(facilities), 2), weight) for _ in range(links)]
    return exactloc.Problem(crowd_steps(facilities, demands, seed=seed), pairs, norm=norm)


def _scattered(rng, demands, side=SIDE):
    return [(rng.randrange(side), rng.randrange(side), rng.randint(1, 9)) for _ in range(demands)]


def netlist(facilities, norm="l1", *, seed=1):
    """Every fifth facility has one demand, and each is linked to two of the 40 before it."""
    rng = random.Random(seed)
    demands = [_scattered(rng, i % 5 == 0) for i in range(facilities)]
    links = [
        (i, j, rng.randint(1, 3))
        for i in range(facilities)
        for j in rng.sample(range(max(0, i - 40), i), min(i, 2))
    ]
    return exactloc.Problem(demands, links, norm=norm)


def mesh(side, weight=2, norm="hex", *, width=1000, seed=1):
    """A square mesh of links. Each facility has one demand, scattered over 8 mesh widths."""
    rng = random.Random(seed)
    cells = [(a, b) for a in range(side) for b in range(side)]
    demands = [
        [(*(c * width + rng.randrange(8 * width) for c in cell), rng.randint(1, 9))]
        for cell in cells
    ]
    links = [(i, i + 1, weight) for i, (_, b) in enumerate(cells) if b + 1 < side]
    links += [(i, i + side, weight) for i in range(len(cells) - side)]
    return exactloc.Problem(demands, links, norm=norm)


def star(leaves, norm="hex", *, seed=1):
    """Every facility has 3 demands. Links of weight 5 to 15 join the first to all others."""
    rng = random.Random(seed)
    demands = [_scattered(rng, 3) for _ in range(leaves + 1)]
    links = [(0, i, rng.randint(5, 15)) for i in range(1, leaves + 1)]
    return exactloc.Problem(demands, links, norm=norm)


def scattered(edges, demands, weight, side=SIDE):
    """A link of this weight on each edge, and so many demands for each facility in one square."""
    rng = random.Random(1)
    facilities = [_scattered(rng, demands, side) for _ in range(1 + max(map(max, edges)))]
    return exactloc.Problem(facilities, [(i, j, weight) for i, j in edges], norm="hex")


def _chain(count):
    return [(i, i + 1) for i in range(count - 1)]


def _random_edges(count):
    rng = random.Random(2)
    return [rng.sample(range(count), 2) for _ in range(3 * count)] + _chain(count)


# The problem for a number of facilities. Links are about as heavy as it takes to merge them.
GRAPHS = {
    "ring": lambda n: scattered([*_chain(n), (0, n - 1)], 3, 60),
    "binary tree": lambda n: scattered([(i, (i - 1) // 2) for i in range(1, n)], 3, 12),
    "wheel": lambda n: scattered([*_chain(n), *((0, i) for i in range(2, n))], 3, 4),
    "four hubs": lambda n: scattered([(i, j) for i in range(4) for j in range(4, n)], 3, 3),
    "mesh, link weight 6": lambda n: mesh(math.isqrt(n), 6),
    "mesh on a lattice": lambda n: mesh(math.isqrt(n), 4, width=1),
    "netlist, `hex`": lambda n: netlist(n, "hex"),
    "netlist, `l1`": netlist,
    "random": lambda n: scattered(_random_edges(n), 10, 4),
    "random on a lattice": lambda n: scattered(_random_edges(n), 10, 4, side=6),
}


def _decimal(rng):
    return Fraction(rng.randrange(10**24), 10**24)


def _odd_fraction(rng):
    return Fraction(1, rng.randrange(1, 10**5))


# What becomes of the demand (x, y, w), given a random source and the pitch of a lattice.
SHAPES = {
    "plain": lambda x, y, w, rng, pitch: (x, y, w),
    "sorted": lambda x, y, w, rng, pitch: (x, y, w),
    "on a lattice": lambda x, y, w, rng, pitch: (x // pitch, y // pitch, w),
    "few distinct points": lambda x, y, w, rng, pitch: (3 * x // SIDE, 3 * y // SIDE, w),
    "on one construction line": lambda x, y, w, rng, pitch: (x, 0, w),
    "on another line": lambda x, y, w, rng, pitch: (2 * x, 3 * x, w),
    "30-digit decimals": lambda x, y, w, rng, pitch: (x + _decimal(rng), y + _decimal(rng), w),
    "many denominators in the points": lambda x, y, w, rng, pitch: (
        x + _odd_fraction(rng),
        y + _odd_fraction(rng),
        w,
    ),
    "many denominators in the weights": lambda x, y, w, rng, pitch: (x, y, w + _odd_fraction(rng)),
}


def reshaped(shape, steps, demands, move_cost):
    rng, pitch = random.Random(3), SIDE // math.isqrt(demands)
    crowds = [[SHAPES[shape](*d, rng, pitch) for d in step] for step in crowd_steps(steps, demands)]
    if shape == "sorted":
        crowds = [sorted(step) for step in crowds]
    return exactloc.Problem.trajectory(crowds, move_cost=move_cost, norm="hex")
