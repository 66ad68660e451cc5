"""Time `exactloc.path` against one `solve` for each of its pieces.

    python benchmarks/path.py

Both include their checks. The solves are timed at the middle of up to 20 evenly spread pieces, and
scaled to all of them. Each must agree with the path. Times are CPU seconds. `changes` counts the
locations and forces in the certificate.
"""

import gc
from time import process_time

from instances import SIDE, crowd, crowd_steps, network
from timing import print_header, print_row

import exactloc
from exactloc import Problem

SAMPLES = 20


def problems():
    yield "2 × 1,000", crowd(2, 1_000, 1)
    yield "2 × 10,000", crowd(2, 10_000, 1)
    yield "2 × 1,000, `polygon:64`", crowd(2, 1_000, 1, "polygon:64")
    yield "50 × 20", crowd(50, 20, 1)
    steps = crowd_steps(10, 100)
    limited = Problem.trajectory(steps, move_cost=1, norm="hex", max_move=SIDE // 10)
    yield "10 × 100, with a limit on each move", limited
    yield "20 × 50, 60 links", network(20, 50, 60, 1)


def solve_time(found, piece):
    problem, t = found.problem, (piece.start + (piece.end or piece.start + 2)) / 2
    links = [link._replace(weight=link.weight * t) for link in problem.links]
    scaled = Problem(problem.facilities, links, norm=problem.norm, limits=problem.limits)
    start = process_time()
    if exactloc.solve(scaled).objective != found.cost(t):
        raise SystemExit(f"the path and solve differ at t = {t}")
    return process_time() - start


def main():
    gc.set_threshold(1_000_000)  # as the command does
    print_header("problem", "pieces", "changes", "path", "a solve per piece", "times faster")
    for name, problem in problems():
        exactloc.solve(problem)  # Neither side pays for the imports.
        start = process_time()
        found = exactloc.path(problem)
        pieces = found.pieces
        ours = process_time() - start
        sample = pieces[:: -(-len(pieces) // SAMPLES)]
        theirs = sum(solve_time(found, piece) for piece in sample) * len(pieces) / len(sample)
        path = found.certificate["path"]
        changes = sum(len(piece["moves"]) for piece in path["pieces"])
        changes += sum(len(proof["forces"]) + len(proof["limits"]) for proof in path["proofs"])
        print_row(name, f"{len(pieces):,}", f"{changes:,}", ours, theirs, f"{theirs / ours:.1f}")


if __name__ == "__main__":
    main()
