"""QSopt_ex and HiGHS, each on the LP that suits it best: the dual, with presolve off.

The LP maximises −Σ w·⟨p, d⟩ over the flows, with two conservation rows per facility. A block norm
is a sum of absolute values, so each term has one boxed variable per pair of opposite edges of B°.
Under an asymmetric gauge each term has one variable per polar vertex but the first, and one row.
"""

import math
import re
import subprocess
import sys
import time
from collections import defaultdict
from functools import cache
from typing import NamedTuple

import highspy
import numpy as np
from gmpy2 import mpq

from exactloc import Vector


class Program(NamedTuple):
    """Maximise constant + Σ cost·y. A row is (lower or None, upper)."""

    columns: list  # (cost, lower, upper, [(row, coefficient), ...])
    rows: list
    constant: mpq


def dual_program(problem):
    terms = [
        (i, None, demand.point, demand.weight, demand.norm)
        for i, facility in enumerate(problem.facilities)
        for demand in facility.demands
    ]
    terms += [(i, j, Vector(0, 0), v, norm) for i, j, v, norm in problem.links if i != j]
    gauges = problem.gauges
    generators = {name: _generators(gauge) for name, gauge in gauges.items()}
    sides = [mpq(0)] * (2 * len(problem.facilities))
    columns, caps, constant = [], [], mpq(0)
    symmetric = {name for name, gauge in gauges.items() if gauge.is_symmetric}

    @cache
    def boxes(i, j, norm):
        return [(-normal, reach, _entries(i, j, normal)) for normal, reach in generators[norm]]

    for i, j, point, weight, norm in terms:
        if norm in symmetric:
            for opposite, reach, entries in boxes(i, j, norm):
                bound = weight * reach
                columns.append((opposite.dot(point), -bound, bound, entries))
            continue
        base = gauges[norm].polar_vertices[0] * weight
        constant -= base.dot(point)
        for row, value in _entries(i, j, base):
            sides[row] -= value
        for edge in generators[norm]:
            entries = [*_entries(i, j, edge), (len(sides) + len(caps), 1)]
            columns.append((-edge.dot(point), 0, weight, entries))
        caps.append((None, weight))
    return Program(columns, [(side, side) for side in sides] + caps, constant)


def _generators(gauge):
    polar = gauge.polar_vertices
    if not gauge.is_symmetric:
        return [p - polar[0] for p in polar[1:]]
    halves = [(polar[r + 1] - polar[r]) / 2 for r in range(len(polar) // 2)]
    # Whole coefficients, with the fractions in the bounds, are quicker for both peers.
    reaches = [
        mpq(math.gcd(x.numerator, y.numerator), math.lcm(x.denominator, y.denominator))
        for x, y in halves
    ]
    return [(half / reach, reach) for half, reach in zip(halves, reaches, strict=True)]


def _entries(i, j, vector):
    ends = [(i, 1)] if j is None else [(i, 1), (j, -1)]
    return [(2 * k + axis, sign * c) for k, sign in ends for axis, c in enumerate(vector) if c]


class QSopt:
    """`value` is the exact optimum, and `seconds` the best time of the process."""

    def __init__(self, program, folder):
        self._model, answer = folder / "model.lp", folder / "answer.sol"
        self._model.write_text(_lp_text(program))
        self.seconds = _esolver("-O", answer, self._model)
        self.value = mpq(re.search(r"Value = (\S+)", answer.read_text())[1]) + program.constant

    def run_again(self):
        # Writing the answer takes time too, so the repeats leave it out.
        self.seconds = min(self.seconds, _esolver(self._model))


def _esolver(*arguments):
    start = time.perf_counter()
    subprocess.run(["esolver", "-L", "-d", "7", *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


_HIGHS_PROGRAM = """
import sys, highspy
highs = highspy.Highs()
for option, setting in {"output_flag": False, "presolve": "off", "solver": sys.argv[1]}.items():
    highs.setOptionValue(option, setting)
highs.readModel(sys.argv[2])
highs.run()
highs.writeSolution(sys.argv[3], 0)
sys.exit(highs.getModelStatus() != highspy.HighsModelStatus.kOptimal)
"""


def file_commands(program, folder):
    """For each peer, the command that reads the program from a file and writes its answer."""
    exact, floats, answer = folder / "model.lp", folder / "model.mps", folder / "answer.sol"
    exact.write_text(_lp_text(program))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.passModel(_highs_model(program))
    highs.writeModel(str(floats))
    return [
        ("sh", "-c", 'esolver -L -d 7 -O "$0" "$1" 2>&1', answer, exact),
        (sys.executable, "-c", _HIGHS_PROGRAM, Highs(program).method, floats, answer),
    ]


def _lp_text(program):
    def term(value, k):
        return f" {'-' if value < 0 else '+'} {abs(value)} y{k}"

    by_row = defaultdict(list)
    for k, (_, _, _, entries) in enumerate(program.columns):
        for row, value in entries:
            by_row[row].append(term(value, k))
    lines = ["Maximize", " value:", *(term(c[0], k) for k, c in enumerate(program.columns))]
    lines.append("Subject To")
    for row, (lower, upper) in enumerate(program.rows):
        lines += [f" r{row}:", *by_row[row], f" {'<=' if lower is None else '='} {upper}"]
    lines.append("Bounds")
    lines += [f" {c[1]} <= y{k} <= {c[2]}" for k, c in enumerate(program.columns)]
    return "\n".join([*lines, "End", ""])


class Highs:
    """`value` is the optimum in floats, and `seconds` the best time of run() by either method."""

    def __init__(self, program):
        self._model, self._constant = _highs_model(program), float(program.constant)
        self.seconds, self.value, self.method = math.inf, math.nan, None
        self._run("ipm")
        self._run("simplex")

    def run_again(self):
        self._run(self.method)

    def _run(self, solver):
        highs = highspy.Highs()
        options = {"output_flag": False, "presolve": "off", "solver": solver}
        for option, setting in {**options, "time_limit": min(600.0, self.seconds)}.items():
            highs.setOptionValue(option, setting)
        highs.passModel(self._model)
        start = time.perf_counter()
        highs.run()
        seconds = time.perf_counter() - start
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal and seconds < self.seconds:
            self.seconds, self.method = seconds, solver
            self.value = highs.getInfo().objective_function_value + self._constant


def _highs_model(program):
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(program.columns), len(program.rows)
    model.sense_ = highspy.ObjSense.kMaximize
    # In floats a column is best given with entries near 1.
    sizes = [max(abs(value) for _, value in column[3]) for column in program.columns]
    pairs = list(zip(program.columns, map(mpq, sizes), strict=True))
    model.col_cost_ = np.array([float(column[0] / size) for column, size in pairs])
    model.col_lower_ = np.array([float(column[1] * size) for column, size in pairs])
    model.col_upper_ = np.array([float(column[2] * size) for column, size in pairs])
    model.row_lower_ = np.array(
        [-math.inf if low is None else float(low) for low, _ in program.rows]
    )
    model.row_upper_ = np.array([float(upper) for _, upper in program.rows])
    model.a_matrix_.start_ = np.cumsum([0, *(len(column[3]) for column in program.columns)])
    model.a_matrix_.index_ = np.array([row for column, _ in pairs for row, _ in column[3]])
    model.a_matrix_.value_ = np.array(
        [float(v / size) for column, size in pairs for _, v in column[3]]
    )
    return model
