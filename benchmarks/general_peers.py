"""The peers' LPs for ranked objectives and limits under `hex`. As in peers.py, each is the dual.

A term under `max` has one column per polar vertex, and its group has one row: the columns sum to
at most 1. `top:K` makes that K, and adds a row for each term. A limit has one column per polar
vertex and no row. Terms that are added keep their boxed columns.
"""

import math
import time

import highspy
import numpy as np
from peers import Program, dual_program

import exactloc


def _entries(i, j, vector):
    ends = [(i, 1)] if j is None else [(i, 1), (j, -1)]
    return [(2 * k + axis, sign * c) for k, sign in ends for axis, c in enumerate(vector) if c]


def max_program(problem):
    """For `max` at the top, or on every facility."""
    count, polar = len(problem.facilities), problem.norm.polar_vertices
    columns, rows = [], [(0, 0)] * (2 * count)
    groups = [
        [(i, None, demand.point, demand.weight) for demand in facility.demands]
        for i, facility in enumerate(problem.facilities)
    ]
    if problem.objective is None:
        links = exactloc.Problem([[(0, 0)]] * count, problem.links, norm=problem.norm)
        columns = dual_program(links).columns[count * len(polar) // 2 :]
    else:
        links = [(i, j, exactloc.Vector(0, 0), v) for i, j, v, _ in problem.links]
        groups = [[term for group in (*groups, links) for term in group]]
    for group in groups:
        for i, j, point, weight in group:
            for force in (p * weight for p in polar):
                entries = [*_entries(i, j, force), (len(rows), 1)]
                columns.append((-force.dot(point), 0, 1, entries))
        rows.append((None, 1))
    return Program(columns, rows, 0)


def limit_program(problem):
    """For a sum with limits between facilities."""
    columns, rows, constant = dual_program(problem)
    for i, j, length, _ in problem.limits:
        columns += [(-length, 0, math.inf, _entries(i, j, p)) for p in problem.norm.polar_vertices]
    return Program(columns, rows, constant)


class HighsTop:
    """HiGHS on the K largest costs of one facility. The model is too large to build term by term.

    `seconds` is the best time of run() by either method, and `value` is None if both ran out.
    """

    PATIENCE = 10.0

    def __init__(self, problem, count):
        self._model = _top_model(problem, count)
        self.seconds, self.value, self._winner = self.PATIENCE, None, None
        self._run("simplex")
        self._run("ipm")

    def run_again(self):
        if self.seconds < 3:
            self._run(self._winner)

    def _run(self, solver):
        highs = highspy.Highs()
        options = {"output_flag": False, "presolve": "off", "solver": solver}
        options["simplex_strategy"] = 4  # The primal method. The dual one takes minutes here.
        for option, setting in {**options, "time_limit": self.seconds}.items():
            highs.setOptionValue(option, setting)
        highs.passModel(self._model)
        start = time.perf_counter()
        highs.run()
        seconds = time.perf_counter() - start
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal and seconds < self.seconds:
            self.seconds, self._winner = seconds, solver
            self.value = highs.getInfo().objective_function_value


def _top_model(problem, count):
    demands = problem.facilities[0].demands
    xs, ys, weights = (
        np.array(c, float)[:, None] for c in (demands.xs, demands.ys, demands.weights)
    )
    px, py = np.array(problem.norm.polar_vertices, float).T
    fx, fy = (weights * px).ravel(), (weights * py).ravel()
    ones, own = np.ones(fx.size), 0 if count == 1 else len(demands)
    indices = [0 * ones, ones, 2 * ones, 3 + np.arange(fx.size) // px.size][: 4 if own else 3]
    values = np.column_stack([fx, fy, ones, ones][: len(indices)])
    model = highspy.HighsLp()
    model.num_col_, model.num_row_, model.sense_ = fx.size, 3 + own, highspy.ObjSense.kMaximize
    model.col_cost_ = -(weights * (xs * px + ys * py)).ravel()
    model.col_lower_, model.col_upper_ = 0 * ones, math.inf * ones
    model.row_lower_ = np.array([0, 0, *[-math.inf] * (1 + own)])
    model.row_upper_ = np.array([0, 0, count, *[1] * own], float)
    model.a_matrix_.start_ = np.cumsum([0, *np.count_nonzero(values, axis=1)])
    model.a_matrix_.index_ = np.column_stack(indices)[values != 0].astype(int)
    model.a_matrix_.value_ = values[values != 0]
    return model
