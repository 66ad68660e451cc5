"""QSopt_ex and HiGHS, each on the LP that suits it best: the dual, with presolve off.

The LP maximises −Σ w·⟨p, d⟩ over the flows, with two conservation rows per facility. A block norm
is a sum of absolute values, so each term has one boxed variable per pair of opposite edges of B°.
Under an asymmetric gauge each term has one variable per polar vertex but the first, and one row.
"""

import math
import re
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path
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
    for i, j, point, weight, norm in terms:
        if gauges[norm].is_symmetric:
            for normal, reach in generators[norm]:
                bound = weight * reach
                columns.append((-normal.dot(point), -bound, bound, _entries(i, j, normal)))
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


def run_qsopt(program, repeats):
    """The exact optimum, and the best time of the process, reading of the LP included."""
    with tempfile.TemporaryDirectory() as folder:
        model, answer = Path(folder, "model.lp"), Path(folder, "answer.sol")
        model.write_text(_lp_text(program))
        times = [_esolver("-O", answer, model)]
        # Writing the answer takes time too, so the repeats leave it out.
        times += [_esolver(model) for _ in range(repeats if times[0] < 10 else min(repeats, 1))]
        value = re.search(r"Value = (\S+)", answer.read_text())[1]
    return mpq(value) + program.constant, min(times)


def _esolver(*arguments):
    start = time.perf_counter()
    subprocess.run(["esolver", "-L", "-d", "7", *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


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


def run_highs(program, repeats):
    """The optimum in floats, and the best time of run(), by simplex or by interior point."""
    model = _highs_model(program)
    best, value, winner = math.inf, math.nan, None
    for solver in ("ipm", "simplex", *[None] * (repeats - 1)):
        if solver is None and best > 10:
            break
        highs = highspy.Highs()
        options = {"output_flag": False, "presolve": "off", "solver": solver or winner}
        for option, setting in {**options, "time_limit": min(600.0, 1 + 1.5 * best)}.items():
            highs.setOptionValue(option, setting)
        highs.passModel(model)
        start = time.perf_counter()
        highs.run()
        seconds = time.perf_counter() - start
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal and seconds < best:
            best, winner = seconds, solver or winner
            value = highs.getInfo().objective_function_value + float(program.constant)
    return value, best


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
