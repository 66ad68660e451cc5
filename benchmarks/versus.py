"""The default engine beside QSopt_ex and HiGHS: solving, and from file to file. See run.py."""

import json
import math
import os
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import NamedTuple

import instances
from instances import crowd, network
from timing import best_times, measured, print_header, print_row, timed, using

import exactloc
from exactloc.collector import collector_paused

# The name, the problem for a seed, and how many seeds it gets.
GENERATED = [
    ("2 × 10,000", partial(crowd, 2, 10_000, 20_000), 1),
    ("2 × 100,000", partial(crowd, 2, 100_000, 200_000), 1),
    ("2 × 10,000, `polygon:64`", partial(crowd, 2, 10_000, 20_000, "polygon:64"), 1),
    ("2 × 10,000, triangle", partial(crowd, 2, 10_000, 20_000, instances.TRIANGLE), 1),
    ("100 × 100", partial(crowd, 100, 100, 200), 5),
    ("1,000 × 20", partial(crowd, 1000, 20, 40), 5),
    ("300 × 20, stiff", partial(crowd, 300, 20, 500), 5),
    ("1,000 × 20, marching", partial(crowd, 1000, 20, 40, marching=True), 1),
    ("300 × 20, stiff, marching", partial(crowd, 300, 20, 500, marching=True), 1),
    ("50 × 200, 200 links", partial(network, 50, 200, 200, 100), 5),
    ("200 × 20, 800 links", partial(network, 200, 20, 800, 20), 5),
    ("netlist of 1,000, `l1`", partial(instances.netlist, 1000), 5),
    ("40 × 40 mesh", partial(instances.mesh, 40), 5),
    ("star of 10,000", partial(instances.star, 10_000), 5),
]
FILES = {
    "usa13509.tsp": {"norm": "hex"},
    "pla85900.tsp": {"norm": "hex"},
    "students001.txt": {"norm": "hex", "columns": "step,_,x,y", "move_cost": 20},
}
# The rows of the second table. A problem whose links are no chain has them in a second CSV file.
WHOLE = "2 × 10,000", "2 × 100,000", "1,000 × 20", "200 × 20, 800 links", "40 × 40 mesh"


class Times(NamedTuple):
    reading: float
    solving: float
    qsopt: float
    highs: float


def solving(arguments):
    """The times are those of the seed that is worst against QSopt_ex. Each ratio is its worst."""
    print_header(
        *("problem", "seeds", "reading", "solving", "QSopt_ex", "HiGHS"),
        *("over QSopt_ex", "over QSopt_ex, both reading", "over HiGHS"),
    )
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name, build, seeds in GENERATED:
            if arguments.only in name:
                problems = (build(seed=1 + k) for k in range(min(seeds, arguments.seeds)))
                reads = (_saved(problem, folder / "problem.json") for problem in problems)
                _print_worst(name, [_compare(name, read, arguments, folder) for read in reads])
        for name, options in FILES.items():
            if arguments.data and arguments.only in name:
                read = partial(exactloc.read, arguments.data / name, **options)
                _print_worst(name, [_compare(name, read, arguments, folder)])


def _saved(problem, path):
    path.write_text(json.dumps(exactloc.problem_to_dict(problem)))
    return partial(exactloc.read, path)


def _compare(name, read, arguments, folder):
    from peers import Highs, QSopt, dual_program

    with collector_paused():
        program = dual_program(read())
        qsopt, highs = QSopt(program, folder), Highs(program)
        del program

    def one_round():
        # The problem is read afresh, so that no run finds anything left by another.
        problem, reading = timed(read)
        solution, solving = timed(exactloc.solve, problem)
        ours = solution.objective
        if ours != qsopt.value or not math.isclose(ours, highs.value, rel_tol=1e-7):
            sys.exit(f"{name}: we find {ours}, QSopt_ex {qsopt.value} and HiGHS {highs.value}")
        for peer in (qsopt, highs):
            if peer.seconds < arguments.patience:
                peer.run_again()
        return reading, solving, qsopt.seconds, highs.seconds

    return Times(*best_times(one_round, arguments))


def _print_worst(name, seeds):
    ratios = (
        min(times.qsopt / times.solving for times in seeds),
        min(times.qsopt / (times.reading + times.solving) for times in seeds),
        min(times.highs / times.solving for times in seeds),
    )
    worst = min(seeds, key=lambda times: times.qsopt / times.solving)
    print_row(name, len(seeds), *worst, *(f"{ratio:.2f}" for ratio in ratios))


def whole_command(arguments):
    """Each program is a process of its own, from its start to its answer on disk."""
    from peers import dual_program, file_commands

    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # as after an ordinary install
    rivals = ["QSopt_ex", "HiGHS", *["baseline"] * bool(arguments.baseline)]
    print_header("problem", "`exactloc solve`", *rivals, *(f"over {rival}" for rival in rivals))
    for name, build, _ in GENERATED:
        if name not in WHOLE or arguments.only not in name:
            continue
        with tempfile.TemporaryDirectory() as temporary, collector_paused():
            folder, problem = Path(temporary), build()
            source, old_source = _tables(problem, folder)
            solve = sys.executable, "-m", "exactloc", "solve", "--certificate", folder / "out.json"
            commands = [(*solve, *source), *file_commands(dual_program(problem), folder)]
            if checkout := arguments.baseline:
                commands.append((*using(checkout), *solve, *old_source))
            ours, *theirs = _in_turns(commands, arguments)
        print_row(name, ours, *theirs, *(f"{seconds / ours:.2f}" for seconds in theirs))


def _in_turns(commands, arguments):
    """The best time of each. One that has used up twice the patience runs no more."""
    times = [[] for _ in commands]
    for _ in range(arguments.repeats):
        for command, seconds in zip(commands, times, strict=True):
            if not seconds or sum(seconds) < 2 * arguments.patience:
                seconds.append(measured(*command)[1])
    return map(min, times)


def _tables(problem, folder):
    """Write the problem as CSV. Returns the arguments that read it, and some that 0.1.0 knows."""
    table, links = folder / "demands.csv", folder / "links.csv"
    is_chain = [link[:2] for link in problem.links] == [
        (i, i + 1) for i in range(len(problem.facilities) - 1)
    ]
    with table.open("w") as stream:
        stream.write(f"{'step' if is_chain else 'facility'},x,y,weight\n")
        for i, facility in enumerate(problem.facilities):
            rows = zip(
                facility.demands.xs, facility.demands.ys, facility.demands.weights, strict=True
            )
            stream.writelines(f"{i},{x},{y},{w}\n" for x, y, w in rows)
    source = table, "--norm", problem.norm.name
    if is_chain:
        return [(*source, "--move-cost", problem.links[0].weight)] * 2
    links.write_text("from,to,weight\n" + "".join(f"{i},{j},{v}\n" for i, j, v, _ in problem.links))
    _saved(problem, folder / "problem.json")
    columns = "--columns", "facility,x,y,weight"
    return (*source, *columns, "--links", links), (folder / "problem.json",)
