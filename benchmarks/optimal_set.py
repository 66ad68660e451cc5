"""Time `solve --all` and `--prove-all`, on generated problems and on a table of positions.

    python benchmarks/optimal_set.py
    python benchmarks/optimal_set.py students001.txt --norm hex --columns step,_,x,y --move-cost 20

`solve` includes its check but not reading the file. `all` is what --all adds: the regions, the
inequalities, and both the text and the JSON. `proved` is the whole of --prove-all: solving,
proving, checking, the same output, and the certificate. Times are the least CPU seconds.
"""

import argparse
import gc
import json
import os
from collections.abc import Iterator
from pathlib import Path
from random import Random
from time import process_time

from instances import crowd, network
from timing import print_header, print_row

import exactloc
from exactloc import Problem
from exactloc.writers.optimal_set import optimal_set_json, optimal_set_text


def sliding(steps: int) -> Problem:
    """The hard case on a trajectory: every region is a polygon, and every link restricts it."""
    boxes = [[(t, t), (t + 5, t + 5)] for t in range(steps)]
    boxes[0].append((-9, -9))
    boxes[-1].append((steps + 9, steps + 9))
    return Problem.trajectory(boxes, move_cost=1, norm="hex")


def web(count: int, link_count: int, norm: str) -> Problem:
    """Random links between facilities that can all move, so that all need linear programs."""
    random = Random(count)
    pairs = [sorted(random.sample(range(count), 2)) for _ in range(link_count)]
    # A demand beyond each end of a link balances its pull, wherever the facilities stand.
    demands: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for i, j in pairs:
        demands[i].append((10 * i - random.randint(200, 400), 10 * i - random.randint(200, 400)))
        demands[j].append((10 * j + random.randint(200, 400), 10 * j + random.randint(200, 400)))
    return Problem(demands, [(i, j, 1) for i, j in pairs], norm=norm)


def scattered(count: int, link_count: int, norm: str) -> Problem:
    """As `web`, with links in all directions. The regions then have many more vertices."""
    random = Random(count)
    places = [(random.randrange(1000), random.randrange(1000)) for _ in range(count)]
    pairs = [random.sample(range(count), 2) for _ in range(link_count)]
    demands: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for i, j in (ends for pair in pairs for ends in (pair, pair[::-1])):
        (x, y), (u, v), far = places[i], places[j], random.randint(20, 40)
        demands[i].append((x + far * (x - u), y + far * (y - v)))
    return Problem(demands, [(i, j, 1) for i, j in pairs], norm=norm)


def generated() -> Iterator[tuple[str, Problem]]:
    """Each row's name and problem."""
    for steps in (200, 2_000):
        yield f"crowd, {steps:,} steps × 20", crowd(steps, 20, 40)
    for steps in (200, 2_000):
        yield f"sliding, {steps:,} steps", sliding(steps)
    yield "50 × 200, 200 links", network(50, 200, 200, 100)
    for norm in ("hex", "polygon:16"):
        yield f"50 movable, 200 links, `{norm}`", web(50, 200, norm)
    for norm in ("hex", "polygon:16"):
        yield f"49 scattered, 196 links, `{norm}`", scattered(49, 196, norm)


def describe(solution: exactloc.Solution) -> None:
    """What --all prints, in both ways."""
    json.dumps(optimal_set_json(solution))
    optimal_set_text(solution)


def row(name: str, problem: Problem, repeats: int) -> tuple[object, ...]:
    """The cells of one line of the table."""
    times = []
    for _ in range(repeats):
        start = process_time()
        solution = exactloc.solve(problem)
        solved = process_time()
        describe(solution)
        described = process_time()
        describe(proved := exactloc.solve(problem, prove_all=True))
        proved.write_certificate(os.devnull)
        times.append((solved - start, described - solved, process_time() - described))
    solve, listing, proving = map(min, zip(*times, strict=True))
    sizes = [len(region) for region in solution.optimal_set.regions if len(region) > 1]
    ratio = f"{proving / (solve + listing):.1f}"
    return name, f"{len(sizes):,}", f"{sum(sizes):,}", solve, listing, proving, ratio


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", nargs="?", help="time this file as well")
    for option in ("--norm", "--columns", "--move-cost"):
        parser.add_argument(option, help="as for exactloc solve")
    parser.add_argument("--repeats", type=int, default=1)
    options = vars(parser.parse_args())
    file, repeats = options.pop("file"), options.pop("repeats")
    gc.set_threshold(1_000_000)  # as the command does
    row("", scattered(14, 28, "polygon:16"), 1)  # No row pays for the imports.
    print_header("problem", "movable", "vertices", "solve", "all", "proved", "ratio")
    if file is not None:
        print_row(*row(Path(file).name, exactloc.read(file, **options), repeats))
    for name, problem in generated():
        print_row(*row(name, problem, repeats))


if __name__ == "__main__":
    main()
