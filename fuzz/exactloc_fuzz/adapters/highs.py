"""SciPy's HiGHS as a solver for exactloc-fuzz. Run it as a command, or name `solve`.

It is given the textbook LP: minimise the sum of w * t over the terms, where t >= <q, z> for each
vertex q of the term's polar ball. The flow comes from the multipliers of those rows.
"""

import json
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.optimize import linprog


def solve(problem: dict[str, Any]) -> dict[str, object]:
    """The locations, objective and flows, in floating point."""
    if not _is_plain(problem):
        return {"unsupported": "only the sum under polygons, with no constraints"}
    terms = list(_terms(problem))
    width = 2 * len(problem["facilities"])
    rows, bounds = [], []
    for k, (i, j, point, _, polar) in enumerate(terms):
        for q in polar:
            row = np.zeros(width + len(terms))
            row[2 * i : 2 * i + 2] += q
            if j is not None:
                row[2 * j : 2 * j + 2] -= q
            row[width + k] = -1
            rows.append(row)
            bounds.append(q[0] * point[0] + q[1] * point[1])
    # The tolerances of HiGHS are absolute, so the lightest weight is made 1.
    unit = min(weight for _, _, _, weight, _ in terms if weight)
    costs = [0.0] * width + [weight / unit for _, _, _, weight, _ in terms]
    result = linprog(costs, np.array(rows), bounds, bounds=(None, None), method="highs")
    if not result.success:
        raise RuntimeError(result.message)

    multipliers = iter(-result.ineqlin.marginals * unit)
    flows = iter(
        [
            (np.array([next(multipliers) for _ in polar]) @ polar / (weight or unit)).tolist()
            for _, _, _, weight, polar in terms
        ]
    )
    return {
        "locations": result.x[:width].reshape(-1, 2).tolist(),
        "objective": result.fun * unit,
        "demand_flows": [[next(flows) for _ in f["demands"]] for f in problem["facilities"]],
        "link_flows": list(flows),
    }


def _is_plain(problem: dict[str, Any]) -> bool:
    balls = [problem["norm"], *problem.get("norms", {}).values()]
    keys = {key for part in (problem, *problem["facilities"]) for key in part}
    known = {"norm", "norms", "facilities", "demands", "links"}
    return keys <= known and all(isinstance(ball, list) for ball in balls)


Point = tuple[float, float]


def _terms(problem: dict[str, Any]) -> Iterator[tuple[int, int | None, Point, float, list[Point]]]:
    """(i, j, d, w, polar vertices) for each term w * gauge(x_i - x_j - d). A demand has no j."""

    def polar(name: list[str]) -> list[Point]:
        listed = problem["norms"][name[0]] if name else problem["norm"]
        ball = [(_number(x), _number(y)) for x, y in listed]
        return [
            ((by - ay) / (ax * by - ay * bx), (ax - bx) / (ax * by - ay * bx))
            for (ax, ay), (bx, by) in zip(ball, ball[1:] + ball[:1], strict=True)
        ]

    for i, facility in enumerate(problem["facilities"]):
        for x, y, weight, *name in facility["demands"]:
            yield i, None, (_number(x), _number(y)), _number(weight), polar(name)
    for i, j, weight, *name in problem["links"]:
        yield i, j, (0.0, 0.0), _number(weight), polar(name)


def _number(value: float | str) -> float:
    return float(Fraction(value))


if __name__ == "__main__":
    json.dump(solve(json.load(sys.stdin)), sys.stdout)
