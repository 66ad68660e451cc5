"""A seeded campaign of degenerate problems under curved norms. Prints a Markdown table.

    python benchmarks/degenerate.py [--count 20000] [--deep 1000] [--first SEED] [--show SEED]

Each problem must reach 12 digits or be proved infeasible, and the first `--deep` must also reach
50, in agreement with the first run. It exits with 1 if one does not. `--show` prints a problem.
"""

import argparse
import json
import random
import sys
import time
from collections import Counter
from fractions import Fraction

from timing import print_header, print_row

import exactloc
from exactloc.geometry.region import Region

EXPONENTS = ["3/2", "3", "4", "1.78", "11/10", "10", "7/3"]
POLYGONS = ["l1", "linf", "hex", [(1, 0), (0, 1), (-1, -1)]]
OBJECTIVES = ["max", "top:2", "top:3", "centdian:1/2", [4, 2, 1]]
TINY = Fraction(1, 10**18)

# Each takes a random source and gives a point.
PATTERNS = {
    "lattice": lambda rng: (rng.randint(-2, 2), rng.randint(-2, 2)),
    "duplicates": lambda rng: rng.choice([(0, 0), (3, 4), (3, 0)]),
    "collinear": lambda rng: (2 * (t := rng.randint(-3, 3)), 3 * t),
    "on an axis": lambda rng: (rng.randint(-4, 4), 0),
    "cocircular": lambda rng: rng.choice([(5, 0), (3, 4), (-4, 3), (-5, 0), (0, -5), (-3, -4)]),
    "one point": lambda rng: (Fraction(1, 3), 7),
    "near duplicates": lambda rng: (
        rng.randint(0, 1) + rng.randint(0, 2) * TINY,
        rng.randint(0, 1),
    ),
    "scattered": lambda rng: (rng.randint(-30, 30), rng.randint(-30, 30)),
}
WEIGHTS = {
    "equal": lambda rng: 1,
    "small": lambda rng: rng.choice([0, Fraction(1, 2), 1, 1, 2, 3, 5]),
    "near ties": lambda rng: rng.randint(1, 2) + Fraction(rng.randint(-1, 1), 10**9),
    "10^30 apart": lambda rng: rng.choice([1, 1, 2, 10**30]),
}
# The shift and the scale of all coordinates.
FRAMES = [(0, 1)] * 5 + [(10**17, TINY), (10**17, 1), (0, 10**40)]


def degenerate(seed):
    """A small problem with ties of every kind. Half of them have an objective or constraints."""
    rng = random.Random(seed)
    pattern = rng.choice(list(PATTERNS.values()))
    weight = WEIGHTS[rng.choices(list(WEIGHTS), [3, 4, 1, 1])[0]]
    shift, scale = rng.choice(FRAMES)
    norm = "l2" if rng.random() < 0.7 else f"lp:{rng.choice(EXPONENTS)}"
    other = rng.choice([*POLYGONS, "l2", "lp:3"])
    names = [None, None, "other"] if rng.random() < 0.2 else [None]
    count, is_general = rng.choice([1, 1, 2, 2, 3, 5]), rng.random() < 0.5

    def point():
        return tuple(shift + scale * c for c in pattern(rng))

    def limit(*start):
        return (*start, scale * rng.choice([0, 1, 2, 3, 5, 5, 10, 40]), rng.choice(names))

    objective = rng.choice([None, *OBJECTIVES]) if is_general else None
    is_on_top, is_constrained = rng.random() < 0.6, is_general and rng.random() < 0.6
    facilities = []
    for i in range(count):
        demands = [(*point(), weight(rng), rng.choice(names)) for _ in range(rng.randint(0, 5))]
        has_region, has_ball = (is_constrained and rng.random() < 0.35 for _ in range(2))
        facility = exactloc.Facility(
            demands if i else [(*point(), weight(rng) or 1), *demands],
            objective=None if is_on_top else objective,
            region=Region([point() for _ in range(rng.randint(1, 4))]) if has_region else None,
            within=[limit(*point()) for _ in range(rng.randint(1, 2) * has_ball)],
        )
        facilities.append(facility)
    pairs = [(i, rng.randrange(i)) for i in range(1, count)]
    links = [(*pair, weight(rng) or 1, rng.choice(names)) for pair in pairs]
    links += [(*rng.choices(range(count), k=2), weight(rng)) for _ in range(rng.randrange(count))]
    return exactloc.Problem(
        facilities,
        links,
        norm=norm,
        norms={"other": other},
        objective=objective if is_on_top else None,
        limits=[limit(*pair) for pair in pairs if is_constrained and rng.random() < 0.5],
    )


def outcome(problem, digits):
    """What came of it, and the bounds if there are any."""
    try:
        solution = exactloc.solve(problem, digits=digits)
    except exactloc.InfeasibleError:
        return "infeasible", None
    except exactloc.ExactlocError as error:
        print(error, file=sys.stderr)
        return "failed", None
    lower, upper = solution.lower_bound, solution.upper_bound
    if (upper - lower) * 10**digits > upper:
        return "failed", None
    return "exact" if lower == upper else "bounded", (lower, upper)


def agree(first, second):
    if first is None or second is None:
        return first is second
    return first[0] <= second[1] and second[0] <= first[1]


def campaign(seeds, digits, known):
    """Print one row. Returns the number of failures."""
    tally, times = Counter(), []
    for seed in seeds:
        problem, start = degenerate(seed), time.process_time()
        kind, bounds = outcome(problem, digits)
        times.append(time.process_time() - start)
        if kind == "failed" or not agree(known.setdefault(seed, bounds), bounds):
            kind = "failed"
            print(f"seed {seed} fails at {digits} digits", file=sys.stderr)
        tally[kind] += 1
    counts = (f"{tally[kind]:,}" for kind in ("exact", "bounded", "infeasible", "failed"))
    print_row(digits, f"{len(seeds):,}", *counts, sorted(times)[len(times) // 2], max(times))
    return tally["failed"]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--count", type=int, default=20_000, help="problems at 12 digits")
    parser.add_argument("--deep", type=int, default=1000, help="problems at 50 digits")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--show", type=int, metavar="SEED")
    arguments = parser.parse_args()
    if arguments.show is not None:
        print(json.dumps(exactloc.problem_to_dict(degenerate(arguments.show))))
        return
    kinds = "exact", "bounded", "infeasible", "failed"
    print_header("digits", "problems", *kinds, "median time", "longest time")
    known, first = {}, arguments.first
    runs = [(arguments.count, 12), (arguments.deep, 50)]
    failures = [campaign(range(first, first + n), digits, known) for n, digits in runs if n]
    sys.exit(any(failures))


if __name__ == "__main__":
    main()
