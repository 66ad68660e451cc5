"""Iterations, time and largest denominator of Algorithms 4.1 and 4.4, as a Markdown table.

    python benchmarks/paper_algorithms.py [--sizes 100 1000] [--seeds 5]

Each problem has two crowds of M demands, uniform in squares of side 10^6 whose centres lie 10 to
30% of that apart in each coordinate, with weights 1 to 9. The move cost is a share of M. Times
are CPU times of `exactloc.solve`, check included. Iterations and times are means over the seeds,
and the denominator is the largest in any run.
The exit status is 1 if hybrid's time grows more than 25-fold while M grows tenfold.
"""

import argparse
import random
import sys
import time
from statistics import mean
from typing import NamedTuple

import exactloc
from exactloc.geometry import rational

SIDE = 10**6
ALLOWED_GROWTH = 25
TRIANGLE = [(1, 0), (0, 1), (-1, -1)]
# At 2M the facilities coincide, so hybrid walks all the way round: its worst case.
WORKLOADS = [
    ("hex, v = M/2", "hex", "1/2"),
    ("hex, v = 2M", "hex", "2"),
    ("triangle gauge, v = M/2", TRIANGLE, "1/2"),
]


class Run(NamedTuple):
    iterations: int
    seconds: float
    denominator_bits: int


def crowds(size, norm, share, seed):
    rng = random.Random(seed)
    drift = [rng.choice((-1, 1)) * rng.randint(SIDE // 10, 3 * SIDE // 10) for _ in "xy"]
    steps = [
        [
            (rng.randrange(SIDE) + dx, rng.randrange(SIDE) + dy, rng.randint(1, 9))
            for _ in range(size)
        ]
        for dx, dy in ((0, 0), drift)
    ]
    move_cost = rational(share) * size
    return exactloc.Problem.trajectory(steps, move_cost=move_cost, norm=norm)


def measure(problem, method):
    optimum = exactloc.solve(problem).objective
    start = time.process_time()
    solution = exactloc.solve(problem, method)
    seconds = time.process_time() - start
    if solution.objective != optimum:
        sys.exit(f"{method} found {solution.objective}, and the default engine {optimum}")
    bits = (c.denominator.bit_length() for step in solution.trace for c in step.next_q)
    return Run(len(solution.trace), seconds, max(bits, default=1))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", type=int, nargs="+", default=[100, 1000], metavar="M")
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    for method in ("descent", "hybrid"):  # The first call pays for imports.
        measure(crowds(5, "hex", "2", 0), method)
    print("| problem | method | M | iterations | time | growth | largest denominator of q |")
    print("|---|---|--:|--:|--:|--:|--:|")
    too_steep = False
    for name, norm, share in WORKLOADS:
        for method in ("descent", "hybrid"):
            times = {}
            for size in options.sizes:
                problems = (crowds(size, norm, share, seed) for seed in range(options.seeds))
                iterations, seconds, bits = zip(
                    *(measure(p, method) for p in problems), strict=True
                )
                times[size] = mean(seconds)
                growth = times[size] / times[size / 10] if size / 10 in times else None
                too_steep |= method == "hybrid" and (growth or 0) > ALLOWED_GROWTH
                print(
                    f"| {name} | {method} | {size:,} | {mean(iterations):,.0f} "
                    f"| {times[size]:.3f} s | {f'{growth:.1f}×' if growth else ''} "
                    f"| {max(bits):,} bit{'s' * (max(bits) > 1)} |",
                    flush=True,
                )
    if too_steep:
        sys.exit(f"hybrid's time grew more than {ALLOWED_GROWTH}-fold")


if __name__ == "__main__":
    main()
