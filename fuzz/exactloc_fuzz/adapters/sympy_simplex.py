"""SymPy's exact simplex as a solver for exactloc-fuzz. Run it as a command, or name a function.

`solve` gives `linprog` the primal LP, for any gauges. `solve_dual` also takes the objective from
the dual LP with box bounds, which exists for block norms.
"""

import json
import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

from sympy import Matrix, Rational
from sympy.solvers.simplex import linprog

_DECLINED: dict[str, object] = {"unsupported": "only the sum under polygons, with no constraints"}


class Term(NamedTuple):
    """weight * gauge(x_i - x_j - point), where a demand has no j. `polar` is the polar ball."""

    i: int
    j: int | None
    point: tuple[Rational, Rational]
    weight: Rational
    polar: list[tuple[Rational, Rational]]

    def row(self, q: tuple[Rational, Rational], facilities: int) -> list[Rational]:
        """The coefficients of <q, x_i - x_j>."""
        return [c * (int(k == self.i) - int(k == self.j)) for k in range(facilities) for c in q]

    def offset(self, q: tuple[Rational, Rational]) -> Rational:
        """<q, point>."""
        return q[0] * self.point[0] + q[1] * self.point[1]


def solve(problem: dict[str, Any]) -> dict[str, object]:
    """Minimise the sum of w * t, where t >= <q, z> for each polar vertex q of the term."""
    if not _is_plain(problem):
        return _DECLINED
    terms, count = list(_terms(problem)), len(problem["facilities"])
    rows, bounds = [], []
    for k, term in enumerate(terms):
        for q in term.polar:
            # Variables are non-negative, so each coordinate is a difference of two.
            row = term.row(q, count)
            rows.append([*row, *(-c for c in row), *(-int(k == m) for m in range(len(terms)))])
            bounds.append(term.offset(q))
    objective, values = linprog([0] * 4 * count + [term.weight for term in terms], rows, bounds)
    xs = [str(values[k] - values[2 * count + k]) for k in range(2 * count)]
    return {
        "locations": [xs[k : k + 2] for k in range(0, 2 * count, 2)],
        "objective": str(objective),
    }


def solve_dual(problem: dict[str, Any]) -> dict[str, object]:
    """As `solve`, with the objective of the dual: `linprog` gives no multipliers for locations.

    A block norm is the sum of |<g, z>| over half the polar ball's edges 2g. So the dual has one
    variable in [-w, w] for each term and g, and two equations for each facility.
    """
    if not _is_plain(problem):
        return _DECLINED
    terms, count = list(_terms(problem)), len(problem["facilities"])
    if any((-x, -y) not in term.polar for term in terms for x, y in term.polar):
        return {"unsupported": "the dual with box bounds needs a block norm"}
    columns, costs, weights = [], [], []
    for term in terms:
        for r in range(len(term.polar) // 2):
            (ax, ay), (bx, by) = term.polar[r : r + 2]
            g = (bx - ax) / 2, (by - ay) / 2
            columns.append(term.row(g, count))
            costs.append(term.offset(g))
            weights.append(term.weight)
    # linprog keeps every variable non-negative whatever its bounds, so shift them to [0, 2w].
    # It also needs one inequality beside the equations, and gets 0 <= 0.
    equations, shift = Matrix(columns).T, Matrix(weights)
    bounds = [(0, 2 * weight) for weight in weights]
    value, _ = linprog(costs, [[0] * len(costs)], [0], equations, equations * shift, bounds)
    return {**solve(problem), "objective": str(Matrix(costs).dot(shift) - value)}


def _is_plain(problem: dict[str, Any]) -> bool:
    balls = [problem["norm"], *problem.get("norms", {}).values()]
    keys = {key for part in (problem, *problem["facilities"]) for key in part}
    known = {"norm", "norms", "facilities", "demands", "links"}
    return keys <= known and all(isinstance(ball, list) for ball in balls)


def _terms(problem: dict[str, Any]) -> Iterator[Term]:
    def polar(name: list[str]) -> list[tuple[Rational, Rational]]:
        listed = problem["norms"][name[0]] if name else problem["norm"]
        ball = [(Rational(str(x)), Rational(str(y))) for x, y in listed]
        edges = zip(ball, ball[1:] + ball[:1], strict=True)
        scaled = [(by - ay, ax - bx, ax * by - ay * bx) for (ax, ay), (bx, by) in edges]
        return [(x / scale, y / scale) for x, y, scale in scaled]

    for i, facility in enumerate(problem["facilities"]):
        for row in facility["demands"]:
            x, y, weight = (Rational(str(number)) for number in row[:3])
            yield Term(i, None, (x, y), weight, polar(row[3:]))
    for i, j, weight, *name in problem["links"]:
        yield Term(i, j, (Rational(0), Rational(0)), Rational(str(weight)), polar(name))


if __name__ == "__main__":
    json.dump(solve(json.load(sys.stdin)), sys.stdout)
