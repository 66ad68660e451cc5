"""The default engine beside QSopt_ex and HiGHS, and at scale. Prints Markdown tables.

    python benchmarks/run.py [TABLE ...] [--only TEXT] [--data FOLDER] [--baseline CHECKOUT]

    peers     solving, beside QSopt_ex and HiGHS, on the worst of the seeds
    command   the whole command from CSV to certificate, beside the peers from file to file
    polygons  balls with ever more vertices
    graphs    shapes of the link graph, at two sizes
    scaling   time and memory at ten times the size
    shapes    awkward input
    files     very large files
    start     start-up

Without a name it prints all tables. The first two need Debian's qsopt-ex and the `dev` extra. The
first stops with an error if the optima differ.
"""

import argparse
import sys
import time
from multiprocessing import Process
from pathlib import Path

import scale
import versus

TABLES = {
    "peers": versus.solving,
    "command": versus.whole_command,
    "polygons": scale.polygons,
    "graphs": scale.graphs,
    "scaling": scale.scaling,
    "shapes": scale.shapes,
    "files": scale.files,
    "start": scale.start,
}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("tables", nargs="*", metavar="TABLE")
    add("--only", default="", metavar="TEXT", help="only the rows with this in their name")
    add("--data", type=Path, metavar="FOLDER", help=f"holds {', '.join(versus.FILES)}")
    add("--baseline", type=Path, metavar="CHECKOUT", help="another version, to time its command")
    add("--repeats", type=int, default=5, help="each time is the best of at most so many rounds")
    add("--patience", type=float, default=30, help="seconds after which no further round starts")
    add("--seeds", type=int, default=5, help="at most so many for a row")
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - set(TABLES):
        parser.error(f"no table is named {min(unknown)}; use {', '.join(TABLES)}")
    if min(arguments.repeats, arguments.seeds) < 1:
        parser.error("--repeats and --seeds must be at least 1")
    if arguments.baseline and not (arguments.baseline / "kernel" / "exactloc").is_dir():
        parser.error(f"{arguments.baseline} has no kernel/exactloc")
    if arguments.data and (
        missing := [f for f in versus.FILES if not (arguments.data / f).exists()]
    ):
        parser.error(f"{arguments.data} has no {missing[0]}")
    if failed := [name for name in arguments.tables or TABLES if not _print(name, arguments)]:
        sys.exit(f"these tables failed: {', '.join(failed)}")


def _print(name, arguments):
    """Each table has its own process, since a command's peak memory counts its parent's too."""
    print(f"## {name}\n", flush=True)
    start, process = time.perf_counter(), Process(target=TABLES[name], args=(arguments,))
    process.start()
    process.join()
    print(f"\nThis table took {time.perf_counter() - start:.0f} s.\n", flush=True)
    return not process.exitcode


if __name__ == "__main__":
    main()
