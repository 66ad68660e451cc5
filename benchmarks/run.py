"""The default engine beside QSopt_ex and HiGHS, and at scale. Prints Markdown tables.

    python benchmarks/run.py [peers] [scaling] [shapes] [files] [start] [--data FOLDER]

Without a name it runs all five parts. The peers need Debian's qsopt-ex and the `dev` extra. FOLDER
holds usa13509.tsp, pla85900.tsp and students001.txt; without it those rows are left out. It stops
with an error if the optima differ.
"""

import argparse
import json
import math
import sys
import tempfile
from functools import partial
from pathlib import Path

import instances
import scale
from peers import Highs, QSopt, dual_program
from timing import print_header, print_row, timed

import exactloc

# The name, the problem, and how many times faster than QSopt_ex and HiGHS we mean to be.
GENERATED = [
    ("2 × 10,000", partial(instances.crowd, 2, 10_000, 20_000), 3, 1.5),
    ("2 × 100,000", partial(instances.crowd, 2, 100_000, 200_000), 5, 2),
    ("100 × 100", partial(instances.crowd, 100, 100, 200), 3, 0.3),
    ("1,000 × 20", partial(instances.crowd, 1000, 20, 40), 2, 0.3),
    ("300 × 20, stiff", partial(instances.crowd, 300, 20, 500), 1, 0.1),
    ("2 × 10,000, `polygon:64`", partial(instances.crowd, 2, 10_000, 20_000, "polygon:64"), 10, 3),
    ("2 × 10,000, triangle", partial(instances.crowd, 2, 10_000, 20_000, instances.TRIANGLE), 3, 1),
    ("50 × 200, 200 links", partial(instances.network, 50, 200, 200, 100), 1, None),
    ("200 × 20, 800 links", partial(instances.network, 200, 20, 800, 20), None, None),
    ("1,000 × 20, marching", partial(instances.crowd, 1000, 20, 40, marching=True), None, None),
    (
        "300 × 20, stiff, marching",
        partial(instances.crowd, 300, 20, 500, marching=True),
        None,
        None,
    ),
]
FILES = {
    "usa13509.tsp": {"norm": "hex"},
    "pla85900.tsp": {"norm": "hex"},
    "students001.txt": {"norm": "hex", "columns": "step,_,x,y", "move_cost": 20},
}


def compare(name, read, targets, repeats, folder):
    program = dual_program(read())
    qsopt, highs = QSopt(program, folder), Highs(program)
    del program
    reading = solving = writing = math.inf
    # The three take turns, so that a drift in the machine's speed favours none.
    for _ in range(repeats):
        # The problem is read afresh, so that no run finds anything left by another.
        problem, seconds = timed(read)
        reading = min(reading, seconds)
        solution, seconds = timed(exactloc.solve, problem)
        solving = min(solving, seconds)
        writing = min(writing, timed(solution.write_certificate, folder / "certificate.json")[1])
        qsopt.run_again()
        highs.run_again()
    ours = solution.objective
    if ours != qsopt.value or not math.isclose(ours, highs.value, rel_tol=1e-7):
        sys.exit(f"{name}: we find {ours}, QSopt_ex {qsopt.value} and HiGHS {highs.value}")
    ratios = [
        f"{peer.seconds / solving:.2f}"
        + ("" if target is None else f" ({target}{', missed' * (peer.seconds < target * solving)})")
        for peer, target in zip((qsopt, highs), targets, strict=True)
    ]
    print_row(name, solving, qsopt.seconds, highs.seconds, *ratios, reading, writing)


def peers(arguments):
    print_header(
        *("problem", "exactloc", "QSopt_ex", "HiGHS"),
        *("over QSopt_ex (target)", "over HiGHS (target)", "reading", "writing"),
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for name, build, *targets in GENERATED:
            if arguments.only in name:
                path = folder / "problem.json"
                path.write_text(json.dumps(exactloc.problem_to_dict(build())))
                compare(name, partial(exactloc.read, path), targets, arguments.repeats, folder)
        for name, options in FILES.items():
            if arguments.data and arguments.only in name:
                read = partial(exactloc.read, arguments.data / name, **options)
                compare(name, read, (3, None), arguments.repeats, folder)


def main():
    parts = {
        "peers": peers,
        "scaling": lambda arguments: scale.scaling(arguments.repeats),
        "shapes": lambda arguments: scale.shapes(arguments.repeats),
        "files": lambda _: scale.files(),
        "start": lambda _: scale.start(),
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--data", type=Path, metavar="FOLDER")
    parser.add_argument("--repeats", type=int, default=5, help="each time is the best of so many")
    parser.add_argument("--only", default="", help="only the peers' rows with this in their name")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no part is named {min(unknown)}; use {', '.join(parts)}")
    for name in arguments.parts or parts:
        parts[name](arguments)
        print()


if __name__ == "__main__":
    main()
