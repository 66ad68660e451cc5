"""Clocks and tables for the benchmarks."""

import gc
import os
import subprocess
import sys
import time


def timed(function, *arguments):
    """The function's result, and the seconds that passed."""
    gc.collect()
    start = time.perf_counter()
    result = function(*arguments)
    return result, time.perf_counter() - start


def best_times(one_round, arguments):
    """The least of each time that a round returns. Rounds stop early once patience runs out."""
    start, rounds = time.perf_counter(), [one_round()]
    while len(rounds) < arguments.repeats and time.perf_counter() - start < arguments.patience:
        rounds.append(one_round())
    return [min(times) for times in zip(*rounds, strict=True)]


def in_turns(solved, problems, repeats):
    """Each one's value and best time. A drift in the machine's speed favours none."""
    rounds = [list(map(solved, problems)) for _ in range(repeats)]
    return [min(runs) for runs in zip(*rounds, strict=True)]


def measured(*command):
    """Run a program. Returns its output, the seconds that passed, and its peak memory in MB."""
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command} ended with status {process.returncode}")
    return output, time.perf_counter() - start, usage.ru_maxrss // 1024


def using(checkout):
    """The words before a command that make it run the version in that checkout."""
    return "env", f"PYTHONPATH={checkout / 'kernel'}:{checkout / 'proofs_checks'}"


def print_header(*titles):
    print_row(*titles)
    print("|---" * len(titles) + "|")


def print_row(*cells):
    texts = [
        f"{c:.{3 if c < 1 else 2 if c < 10 else 1}f} s" if type(c) is float else c for c in cells
    ]
    print("|", " | ".join(map(str, texts)), "|", flush=True)


def print_growth(solved, rows, repeats):
    """Each row is a name, the problem for a size, and the smaller size."""
    print_header("problem", "n", "time", "time at 10 n", "growth")
    for name, build, size in rows:
        (_, small), (_, large) = in_turns(solved, [build(size), build(10 * size)], repeats)
        print_row(name, f"{size:,}", small, large, f"{large / small:.1f}×")
