"""A user's program. CI runs it, and checks it with mypy and pyright, against the installed wheel.

Each `type: ignore` marks a slip that both must report: they also report an ignore that is unused.
"""

# pyright: reportUnnecessaryTypeIgnoreComment=true

from fractions import Fraction
from typing import assert_type

import numpy as np
import pandas as pd
from gmpy2 import mpq

import exactloc
import exactloc_check
from exactloc import Method, NormLike, Problem, Solution


def best(problem: Problem, method: Method = "auto") -> Solution:
    return exactloc.solve(problem, method)


steps = [[(2, 5), (3, 7, 2)], [(17, 5), (16, "1/3")]]
norm: NormLike = "hex"
route = best(Problem.trajectory(steps, move_cost=1, norm=norm))
assert_type(route.objective, mpq)
assert_type(route.locations[0].x / 3 + Fraction(1, 2), mpq)
assert_type(route.problem.norm.vertices[0].y, mpq)
assert_type(route.optimal_set.unique, bool)
assert_type(exactloc_check.verify(route.certificate).objective, Fraction)
print(float(route.objective), round(route.objective, 2), route.objective < mpq("45/2"))

demands, links = [(2, 5), (3, "1/3")], [[0, 1, 0.5], [1, 0, 2]]
print(best(Problem([demands, exactloc.Facility(demands)], links, norm="l1")).objective)

frame = pd.DataFrame({"x": [0, 4, 1], "y": [0, 1, 5]})
depot = exactloc.solve(exactloc.read(frame, norm="l2"), digits=20)
assert_type(depot.upper_bound - depot.lower_bound, mpq)
assert_type(depot.location_error[0], mpq | None)
print(depot.at([(1, 1.5)]).is_optimal)

points = np.array([[0.5, 1], [2, 3], [4, 0]])
post = Problem.single(points, norm="l1", objective="max", region=[(0, 0), (1, 0), (0, 1)])
try:
    print(exactloc.solve(post).binding)
except exactloc.InfeasibleError as error:
    print(error.conflict)


def slips() -> None:
    exactloc.solve(post, method="decent")  # type: ignore
    print(route.objective.digit)  # type: ignore
    print(route.objective + "1")  # type: ignore
    print(route.optimum)  # type: ignore
