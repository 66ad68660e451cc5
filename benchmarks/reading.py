"""CPU time and peak memory of `exactloc.read` on CSV tables of two steps.

Usage: python benchmarks/reading.py [DEMANDS_PER_STEP]
"""

import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

# A fresh process for each table, so that the peak memory is that table's own.
READ = """
import resource, sys, time, exactloc
start = time.process_time()
problem = exactloc.read(sys.argv[1], norm="hex", move_cost=1)
seconds = time.process_time() - start
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
print(f"{problem.demand_count:,} | {seconds:.2f} | {megabytes}")
"""

TABLES: dict[str, tuple[str, Callable[[random.Random], str]]] = {
    "integers": (",", lambda r: str(r.randrange(10**6))),
    "three decimals": (",", lambda r: f"{r.randrange(1000)}.{r.randrange(1000):03}"),
    "six decimals": (",", lambda r: f"{r.randrange(1000)}.{r.randrange(10**6):06}"),
    "decimal commas": (";", lambda r: f"{r.randrange(1000)},{r.randrange(100):02}"),
}


def main(count: int) -> None:
    print("| coordinates | rows | CPU seconds | peak MB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "crowd.csv")
        for name, (delimiter, coordinate) in TABLES.items():
            source = random.Random(1)
            with path.open("w") as table:
                print("step", "x", "y", "weight", sep=delimiter, file=table)
                for k in range(2 * count):
                    x, y, weight = coordinate(source), coordinate(source), source.randint(1, 9)
                    table.write(delimiter.join(map(str, (k // count, x, y, weight))) + "\n")
            figures = subprocess.check_output([sys.executable, "-c", READ, path], text=True)
            print(f"| {name} | {figures.strip()} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
