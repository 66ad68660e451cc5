"""Time plain coqc on exported proofs: python benchmarks/coq_time.py [--large]"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import exactloc
from exactloc.writers.coq import coq_proof

SIDE = 10**6
# steps, demands per step, norm, largest denominator of a coordinate
CROWDS = [
    (2, 5, "hex", 1),
    (2, 500, "hex", 1),
    (50, 20, "hex", 1),
    (2, 500, "polygon:64", 1),
    (2, 500, "hex", 1000),
    (2, 500, "l2", 1),
    (2, 50, "lp:3/2", 1),
]
LARGE = [(2, 5000, "hex", 1), (2, 50000, "hex", 1), (2, 500, "polygon:256", 1)]
PATH = (2, 50, "hex", 1)


def crowd(steps: int, demands: int, norm: str, denominators: int) -> exactloc.Problem:
    """Points in a square that drifts by a fifth of its side per step, with weights 1 to 9."""
    chance = random.Random(0)

    def coordinate(step: int) -> Fraction:
        denominator = chance.randint(1, denominators)
        return step * SIDE // 5 + Fraction(chance.randrange(SIDE * denominator), denominator)

    rows = [
        [(coordinate(step), coordinate(step), chance.randint(1, 9)) for _ in range(demands)]
        for step in range(steps)
    ]
    return exactloc.Problem.trajectory(rows, move_cost=2 * demands, norm=norm)


def measure(text: str) -> tuple[float, int]:
    """The CPU seconds and peak megabytes of coqc, which must accept the proof."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "proof.v").write_text(text, encoding="utf-8")
        process = subprocess.Popen(["coqc", "proof.v"], cwd=folder, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"coqc ended with status {process.returncode}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024


def report(
    row: tuple[int, int, str, int], proof: str, result: exactloc.Solution | exactloc.OptimalPath
) -> None:
    """Print one row of the table."""
    steps, demands, norm, denominators = row
    seconds, megabytes = measure(coq_proof(result))
    kind = "integers" if denominators == 1 else f"denominators up to {denominators:,}"
    cells = [f"{steps} × {demands:,}", f"`{norm}`", kind, proof, f"{seconds:.1f} s"]
    print(f"| {' | '.join(cells)} | {megabytes:,} MB |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="add the rows that take longest")
    rows = CROWDS + LARGE * parser.parse_args().large
    print("| steps × demands | norm | coordinates | proof | CPU time | memory |")
    print("|---|---|---|---|---|---|")
    for row in rows:
        report(row, "value", exactloc.solve(crowd(*row)))
    report(CROWDS[2], "regions", exactloc.solve(crowd(*CROWDS[2]), prove_all=True))
    found = exactloc.path(crowd(*PATH))
    report(PATH, f"path of {len(found.pieces)} pieces", found)


if __name__ == "__main__":
    main()
