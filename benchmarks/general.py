"""Ranked objectives, constraints and obstacles under polygons. Prints Markdown tables.

    python benchmarks/general.py [highs] [qsopt] [growth] [constraints] [--data FOLDER]

Without a name it runs all four parts. Our times include the check, and the peers' leave out
building the model. FOLDER holds students001.txt; without it that row is left out. It stops with an
error if the optima differ.
"""

import argparse
import math
import random
import sys
import tempfile
from functools import partial
from pathlib import Path

import instances
from general_peers import HighsTop, limit_program, max_program
from peers import QSopt
from timing import in_turns, print_growth, print_header, print_row, timed

import exactloc
from exactloc import Facility, Problem


def single(demands, objective):
    return Problem(instances.crowd_steps(1, demands), norm="hex", objective=objective)


def linked_under_max(demands):
    plain = instances.network(20, demands, 40, 5)
    return Problem(plain.facilities, plain.links, norm="hex", objective="max")


def trajectory_of_centres(demands):
    steps = [Facility(step, objective="max") for step in instances.crowd_steps(200, demands)]
    return Problem.trajectory(steps, move_cost=2, norm="hex")


def students(folder):
    read = exactloc.read(folder / "students001.txt", norm="hex", columns="step,_,x,y", move_cost=20)
    return Problem.trajectory(read.facilities, move_cost=20, norm="hex", max_move="0.05")


def in_regions(plain):
    """Each facility must stand in a pentagon beside its free optimum."""
    corners = [(1, 0), (5, -2), (8, 1), (6, 5), (2, 4)]
    facilities = [
        Facility(f.demands, region=[(x + 20_000 * a, y + 20_000 * b) for a, b in corners])
        for f, (x, y) in zip(plain.facilities, exactloc.solve(plain).locations, strict=True)
    ]
    return Problem(facilities, plain.links, norm="hex")


def among_obstacles(plain):
    """A hundred quadrilaterals, which overlap here and there. The first covers the free optimum."""
    rng, (centre,) = random.Random(4), exactloc.solve(plain).locations
    middles = [centre, *([c + rng.randint(-300_000, 300_000) for c in centre] for _ in range(99))]
    signs = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    reach = partial(rng.randint, 25_000, 45_000)
    shapes = [[(x + a * reach(), y + b * reach()) for a, b in signs] for x, y in middles]
    return Problem(plain.facilities, norm="hex", forbidden=shapes)


def solved(problem):
    """The optimum and the seconds."""
    solution, seconds = timed(exactloc.solve, instances.afresh(problem))
    if not solution.is_exact:
        sys.exit(f"the gap is open: {solution}")
    return solution.objective, seconds


def race(problem, peer, repeats):
    """The two take turns, so that a drift in the machine's speed favours neither."""
    best = math.inf
    for repeat in range(repeats):
        value, seconds = solved(problem)
        best = min(best, seconds)
        if repeat:
            peer.run_again()
    return value, best


def highs(arguments):
    print_header("1 × 100,000", "exactloc", "HiGHS", "over HiGHS")
    for objective, count in (("max", 1), ("top:1000", 1000)):
        problem = single(100_000, objective)
        peer = HighsTop(problem, count)
        value, seconds = race(problem, peer, arguments.repeats)
        if peer.value is not None and not math.isclose(value, peer.value, rel_tol=1e-7):
            sys.exit(f"{objective}: we find {value}, and HiGHS {peer.value}")
        over, ratio = "over " * (peer.value is None), peer.seconds / seconds
        cells = f"{over}{peer.seconds:.2f} s", f"{over}{ratio:.2f}"
        print_row(f"`{objective}`", seconds, *cells)


def qsopt(arguments):
    print_header("problem", "exactloc", "QSopt_ex", "over QSopt_ex")
    rows = [
        ("20 × 200, 40 links, `max`", linked_under_max(200), max_program),
        ("200 × 50, `max` per facility", trajectory_of_centres(50), max_program),
    ]
    if arguments.data:
        rows.append(("students001.txt, `--max-move 0.05`", students(arguments.data), limit_program))
    with tempfile.TemporaryDirectory() as folder:
        for name, problem, program in rows:
            peer = QSopt(program(problem), Path(folder))
            value, seconds = race(problem, peer, arguments.repeats)
            if value != peer.value:
                sys.exit(f"{name}: we find {value}, and QSopt_ex {peer.value}")
            print_row(name, seconds, peer.seconds, f"{peer.seconds / seconds:.2f}")


def growth(arguments):
    objectives = "max", "top:1000", "centdian:1/2"
    rows = [
        *((f"1 × n, `{o}`", partial(single, objective=o), 10_000) for o in objectives),
        ("20 × n, 40 links, `max`", linked_under_max, 200),
        ("200 × n, `max` per facility", trajectory_of_centres, 50),
    ]
    print_growth(solved, rows, arguments.repeats)


def constraints(arguments):
    print_header("problem", "unconstrained", "constrained", "ratio")
    for name, plain, constrain in (
        ("2 × 100,000 in binding regions", instances.crowd(2, 100_000, 200_000), in_regions),
        ("1 × 10,000 among 100 obstacles", single(10_000, None), among_obstacles),
    ):
        (low, free), (high, held) = in_turns(solved, [plain, constrain(plain)], arguments.repeats)
        if high <= low:
            sys.exit(f"{name}: the constraints do not bind")
        print_row(name, free, held, f"{held / free:.1f}")


def main():
    parts = {part.__name__: part for part in (highs, qsopt, growth, constraints)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--data", type=Path, metavar="FOLDER")
    parser.add_argument("--repeats", type=int, default=5, help="each time is the best of so many")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no part is named {min(unknown)}; use {', '.join(parts)}")
    for name in arguments.parts or parts:
        parts[name](arguments)
        print()


if __name__ == "__main__":
    main()
