"""The benchmarks' problems, all from fixed seeds."""

import math
import random
from fractions import Fraction

import exactloc

SIDE = 10**6
TRIANGLE = [(1, 0), (0, 1), (-1, -1)]


def crowd_steps(steps, demands, *, marching=False):
    """Per step, points uniform in a square whose centre drifts by 10 to 30% of its side.

    The drift takes a random direction. A marching crowd drifts so along both axes, never back.
    """
    rng = random.Random(1)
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


def crowd(steps, demands, move_cost, norm="hex", *, marching=False):
    facilities = map(exactloc.Facility, crowd_steps(steps, demands, marching=marching))
    return exactloc.Problem.trajectory(facilities, move_cost=move_cost, norm=norm)


def network(facilities, demands, links, weight):
    rng = random.Random(2)
    pairs = [(*rng.sample(range(facilities), 2), weight) for _ in range(links)]
    return exactloc.Problem(crowd_steps(facilities, demands), pairs, norm="hex")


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
