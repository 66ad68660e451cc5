"""The objective and the constraints in LaTeX, and what decides or binds at the optimum."""

from collections.abc import Iterator
from itertools import chain

from gmpy2 import mpq

from exactloc.geometry.vector import Vector
from exactloc.model.constraints import Constraint
from exactloc.model.evaluation import has_obstacles
from exactloc.model.objective import Objective, rank_runs
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution
from exactloc.writers.latex_text import capped_table, hull, number, point, rounded, text

_DEMAND, _LINK = r"w\,\gamma(x_i - d)", r"v\,\gamma(x_i - x_j)"
_MOST_RUNS = 6


def objective_statement(problem: Problem) -> tuple[str, str]:
    """The formula that is minimised, and a sentence that defines its symbols, if any must."""
    links = rf" + \sum {_LINK}" if problem.links else ""
    if not problem.rankings:
        return rf"\sum {_DEMAND}{links}" if problem.demand_count else rf"\sum {_LINK}", ""
    if problem.objective is not None:
        terms = " and ".join(
            [f"${_DEMAND}$ of the demands"] * bool(problem.demand_count)
            + [f"${_LINK}$ of the links"] * bool(problem.links)
        )
        return r"\sum_k \lambda_k c_k", (
            rf"Here $c_1 \ge c_2 \ge \cdots$ are the costs {terms or 'of the terms'}, "
            f"and {_ranks(problem.objective)}.\n"
        )
    objectives = {facility.objective for facility in problem.facilities}
    common = objectives.pop() if len(objectives) == 1 else None
    ranks = r"each facility's $\lambda$ is in a table below" if common is None else _ranks(common)
    return rf"\sum_i \sum_k \lambda_k c_{{i,k}}{links}", (
        rf"Here $c_{{i,1}} \ge c_{{i,2}} \ge \cdots$ are the costs ${_DEMAND}$ of the demands of "
        f"facility $i$, and {ranks}.\n"
    )


def _ranks(objective: Objective) -> str:
    name = objective.spec if isinstance(objective.spec, str) and len(objective.spec) < 30 else ""
    return rf"$\lambda = {_lambdas(objective)}$" + (rf" (\texttt{{{text(name)}}})" if name else "")


def _lambdas(objective: Objective) -> str:
    """The rank weights, with a long run as a brace."""
    runs, rest = rank_runs(objective)
    parts = []
    for count, weight in runs[:_MOST_RUNS]:
        one = number(weight, 10)
        brace = rf"\underbrace{{{one},\ldots,{one}}}_{{{number(count, 10)}}}"
        parts += [one] * count if count <= 3 else [brace]
    parts += [rf"\mbox{{{len(runs) - _MOST_RUNS:,} more values}}"] * (len(runs) > _MOST_RUNS)
    return "(" + r",\allowbreak ".join([*parts, *[number(rest, 10)] * 2, r"\ldots"]) + ")"


def ranking_tables(solution: Solution) -> Iterator[str]:
    """The facilities' own rank weights, where they differ, and the deciding terms."""
    problem, terms = solution.problem, solution.deciding_terms
    objectives = [facility.objective for facility in problem.facilities]
    if problem.rankings and len(set(objectives)) > 1:
        rows = ([str(i), f"${_lambdas(o or Objective('sum'))}$"] for i, o in enumerate(objectives))
        yield capped_table("The rank weights.", ["$i$", r"$\lambda$"], rows, len(objectives))
    if terms:
        header = ["term", "point $d$", "weight", "cost"]
        deciding = (_term_row(solution, *term) for term in terms)
        yield capped_table("The terms that decide the value.", header, deciding, len(terms))


def _term_row(solution: Solution, facility: int | None, k: int) -> list[str]:
    problem, places = solution.problem, solution.locations
    if facility is None:
        i, j, weight, norm = problem.links[k]
        cells, offset = [f"link of {i} and {j}", ""], places[i] - places[j]
    else:
        x, y, weight, norm = problem.facilities[facility].demands[k]
        cells = [f"demand {k} of facility {facility}", f"${point(Vector(x, y))}$"]
        offset = places[facility] - Vector(x, y)
    low, high = problem.gauges[norm].bounds(offset)
    cost = _measured(weight * high, is_exact=solution.is_exact and low == high)
    return [*cells, f"${number(weight)}$", cost]


def _measured(value: mpq, *, is_exact: bool) -> str:
    return f"${number(value)}$" if is_exact else rf"${{\approx}}\,{{{rounded(value, 6)}}}$"


def constraint_table(solution: Solution) -> Iterator[str]:
    """Each constraint, the binding ones first."""
    problem = solution.problem
    prices, listed = dict(solution.binding), list(_constraints(problem))
    if not listed:
        return
    listed.sort(key=lambda name: name not in prices)
    rows = (
        [
            f"${_condition(problem, name)}$",
            "yes" if name in prices else "no",
            ""
            if (price := prices.get(name)) is None
            else _measured(price, is_exact=solution.is_exact or not price),
        ]
        for name in listed
    )
    caption = "The constraints."
    if any(price is not None for price in prices.values()):
        caption += " One more unit of a limit saves at most its price"
        caption += ", unless a facility gets round an obstacle." if has_obstacles(problem) else "."
    yield capped_table(caption, ["constraint", "binds", "price"], rows, len(listed))


def _constraints(problem: Problem) -> Iterator[Constraint]:
    facilities = problem.facilities
    yield from (Constraint("region", i) for i, f in enumerate(facilities) if f.region is not None)
    yield from (reach.name for reach in problem.reaches)
    for owner, polygons in chain(
        [(None, problem.forbidden)], enumerate(f.forbidden for f in facilities)
    ):
        yield from (Constraint("forbidden", owner, k) for k in range(len(polygons)))


def _condition(problem: Problem, name: Constraint) -> str:
    key, owner, k = name
    if key == "limits":
        i, j, length, norm = problem.limits[k]
        return _limit(f"x_{{{i}}} - x_{{{j}}}", length, norm)
    if owner is None:
        return rf"\mbox{{every }} x_i \notin \mathrm{{int}}\,{hull(problem.forbidden[k].vertices)}"
    facility, x = problem.facilities[owner], f"x_{{{owner}}}"
    if key == "forbidden":
        return rf"{x} \notin \mathrm{{int}}\,{hull(facility.forbidden[k].vertices)}"
    if key == "within":
        row = facility.within[k]
        return _limit(f"{x} - {point(row.point)}", row.length, row.norm)
    assert facility.region is not None
    corners = facility.region.vertices
    return f"{x} = {hull(corners)}" if len(corners) == 1 else rf"{x} \in {hull(corners)}"


def _limit(offset: str, length: mpq, norm: str | None) -> str:
    under = "" if norm is None else rf"$ under {text(norm)}$ "
    return rf"\gamma({offset}) \le {number(length)}{under}"
