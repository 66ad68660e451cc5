"""Large balls, graph shapes, growth, awkward input, very large files, and start-up. See run.py."""

import os
import re
import sys
import tempfile
from pathlib import Path

import instances
from timing import best_times, measured, print_header, print_row, timed, using

import exactloc

PROGRAMS = Path(sys.executable).parent
EXAMPLE = Path(__file__).parent.parent / "examples" / "example-4.9.json"


def _solving(problem, arguments):
    return best_times(lambda: [timed(exactloc.solve, problem)[1]], arguments)[0]


def polygons(arguments):
    """Building the ball counts too. The ratio is to the first row."""
    print_header("2 × 10,000", "time", "ratio")
    facilities = instances.crowd(2, 10_000, 20_000).facilities
    norms = [f"polygon:{count}" for count in (64, 256, 1024, 4096)]
    norms = [norm for norm in norms if arguments.only in norm]

    def solve(norm):
        exactloc.solve(exactloc.Problem.trajectory(facilities, move_cost=20_000, norm=norm))

    rounds = [[timed(solve, norm)[1] for norm in norms] for _ in range(min(3, arguments.repeats))]
    times = list(map(min, zip(*rounds, strict=True)))
    for norm, seconds in zip(norms, times, strict=True):
        print_row(f"`{norm}`", seconds, f"{seconds / times[0]:.1f}")


def graphs(arguments):
    sizes = 100, 1000
    print_header("links", *(f"{count:,} facilities" for count in sizes), "growth")
    for name, build in instances.GRAPHS.items():
        if arguments.only in name:
            small, large = (_solving(build(count), arguments) for count in sizes)
            print_row(name, small, large, f"{large / small:.1f}×")


def scaling(arguments):
    """Each run is a process of its own, so that the peak memory is its own.

    The sizes take turns, and the small one is timed as the mean of ten solves. Otherwise only the
    short run could fit into one of the machine's fast spells.
    """
    print_header("steps × demands", "time", "growth", "memory", "growth")
    for small, large in [
        ((2, 10**5, 2 * 10**5), (2, 10**6, 2 * 10**6)),
        ((10**3, 20, 40), (10**4, 20, 40)),
    ]:
        if arguments.only not in f"{small[0]:,} × {small[1]:,}, {large[0]:,} × {large[1]:,}":
            continue
        repeats = range(min(2, arguments.repeats))
        rounds = [(*_in_a_process(*small, 10), *_in_a_process(*large, 1)) for _ in repeats]
        time, memory, long_time, long_memory = map(min, zip(*rounds, strict=True))
        print_row(f"{small[0]:,} × {small[1]:,}", time, "", f"{memory:.0f} MB", "")
        print_row(
            f"{large[0]:,} × {large[1]:,}",
            *(long_time, f"{long_time / time:.1f}×"),
            *(f"{long_memory:.0f} MB", f"{long_memory / memory:.1f}×"),
        )


def _in_a_process(*arguments):
    return map(float, measured(sys.executable, __file__, *arguments)[0].split())


def _print_time_and_memory(steps, demands, move_cost, solves):
    def peak():
        return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024

    import numpy  # noqa: F401

    exactloc.solve(instances.crowd(2, 2, 1))
    interpreter = peak()
    problem = instances.crowd(steps, demands, move_cost)
    times = [timed(exactloc.solve, problem)[1]]
    memory = peak() - interpreter
    times += [timed(exactloc.solve, problem)[1] for _ in range(solves - 1)]
    print(sum(times) / solves, memory)


def shapes(arguments):
    sizes = [(2, 40_000, 80_000), (500, 20, 40), (300, 20, 500)]
    print_header("input", *(f"{t} × {m:,}, move cost {v:,}" for t, m, v in sizes))
    for shape in instances.SHAPES:
        if arguments.only in shape:
            problems = (instances.reshaped(shape, *size) for size in sizes)
            print_row(shape, *(_solving(problem, arguments) for problem in problems))


def files(arguments):
    print_header("2 × 1,000,000 demands", "command", "time", "peak memory")
    for name, suffix in [("integers", ""), ("decimals", ".{:03}")]:
        if arguments.only not in name:
            continue
        with tempfile.TemporaryDirectory() as folder:
            table, certificate = Path(folder, "crowd.csv"), Path(folder, "certificate.json")
            with table.open("w") as stream:
                stream.write("step,x,y,weight\n")
                for step, crowd in enumerate(instances.crowd_steps(2, 10**6)):
                    stream.writelines(
                        f"{step},{x}{suffix.format(y % 1000)},{y}{suffix.format(x % 1000)},{w}\n"
                        for x, y, w in crowd
                    )
            options = "--norm", "hex", "--move-cost", 2 * 10**6, "--certificate", certificate
            for label, command in [
                ("`exactloc solve`, CSV to certificate", ("exactloc", "solve", table, *options)),
                ("`exactloc-check`", ("exactloc-check", certificate)),
            ]:
                _, seconds, megabytes = measured(PROGRAMS / command[0], *command[1:])
                print_row(name, label, seconds, f"{megabytes:,} MB")


def start(arguments):
    # As after an ordinary install, the bytecode is cached: the first round writes it.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    solve = sys.executable, "-m", "exactloc", "solve", EXAMPLE
    commands = {
        "`exactloc solve` on Example 4.9": solve,
        '`python -c "import gmpy2"`': (sys.executable, "-c", "import gmpy2"),
    }
    if arguments.baseline:
        commands["baseline"] = *using(arguments.baseline), *solve
    rounds = [[measured(*c)[1] for c in commands.values()] for _ in range(6 * arguments.repeats)]
    times = list(map(min, zip(*rounds, strict=True)))
    print_header("start-up", "time", "ours over it")
    for name, seconds in zip(commands, times, strict=True):
        print_row(name, seconds, f"{times[0] / seconds:.2f}")


if __name__ == "__main__":
    _print_time_and_memory(*map(int, sys.argv[1:]))
