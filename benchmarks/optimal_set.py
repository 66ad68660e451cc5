"""Time `solve --all` against `solve`, on generated problems and on a table of positions.

    python benchmarks/optimal_set.py
    python benchmarks/optimal_set.py students001.txt --norm hex --columns step,_,x,y --move-cost 20

The ratio is (solve + all) / solve. `solve` includes its check but not reading the file; `all` is
the regions, the inequalities, and both the text and the JSON. Times are CPU seconds, the best of
the repeats, each from a new solution.
"""

import argparse
import gc
import json
from collections.abc import Iterator
from random import Random
from time import process_time

from instances import crowd, network

import exactloc
from exactloc import Problem
from exactloc.writers.optimal_set import optimal_set_json, optimal_set_text


def sliding(steps: int) -> Problem:
    """The hard case on a trajectory: every region is a polygon, and every link restricts it."""
    boxes = [[(t, t), (t + 5, t + 5)] for t in range(steps)]
    boxes[0].append((-9, -9))
    boxes[-1].append((steps + 9, steps + 9))
    return Problem.trajectory(boxes, move_cost=1, norm="hex")


def web(count: int, link_count: int) -> Problem:
    """Random links between facilities that can all move, so that all need linear programs."""
    random = Random(count)
    pairs = [sorted(random.sample(range(count), 2)) for _ in range(link_count)]
    # A demand beyond each end of a link balances its pull, wherever the facilities stand.
    demands: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for i, j in pairs:
        demands[i].append((10 * i - random.randint(200, 400), 10 * i - random.randint(200, 400)))
        demands[j].append((10 * j + random.randint(200, 400), 10 * j + random.randint(200, 400)))
    return Problem(demands, [(i, j, 1) for i, j in pairs], norm="hex")


def generated() -> Iterator[tuple[str, Problem]]:
    """Each row's name and problem."""
    for steps in (1_000, 10_000):
        yield f"crowd, {steps:,} steps × 20", crowd(steps, 20, 40)
    for steps in (1_000, 10_000):
        yield f"sliding, {steps:,} steps", sliding(steps)
    yield "50 × 200, 200 links", network(50, 200, 200, 100)
    yield "50 movable, 200 links", web(50, 200)


def row(name: str, problem: Problem, repeats: int) -> str:
    """One line of the table."""
    solving, describing = [], []
    for _ in range(repeats):
        start = process_time()
        solution = exactloc.solve(problem)
        solved = process_time()
        json.dumps(optimal_set_json(solution))
        optimal_set_text(solution)
        describing.append(process_time() - solved)
        solving.append(solved - start)
    movable = sum(len(region) > 1 for region in solution.optimal_set.regions)
    solve, describe = min(solving), min(describing)
    return f"| {name} | {movable:,} | {solve:.3f} | {describe:.3f} | {1 + describe / solve:.2f} |"


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", nargs="?", help="time this file as well")
    for option in ("--norm", "--columns", "--move-cost"):
        parser.add_argument(option, help="as for exactloc solve")
    parser.add_argument("--repeats", type=int, default=3)
    options = vars(parser.parse_args())
    file, repeats = options.pop("file"), options.pop("repeats")
    gc.set_threshold(1_000_000)  # as the command does
    print("| problem | movable facilities | solve (s) | all (s) | ratio |\n|---|---|---|---|---|")
    if file is not None:
        print(row(file, exactloc.read(file, **options), repeats), flush=True)
    for name, problem in generated():
        print(row(name, problem, repeats), flush=True)


if __name__ == "__main__":
    main()
