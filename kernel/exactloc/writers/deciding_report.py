"""Terms and constraints in words: those that decide a value, bind, conflict or are broken."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.geometry.rationals import decimal_text, fraction_text, rational
from exactloc.geometry.vector import Vector
from exactloc.model.constraints import Constraint
from exactloc.model.evaluation import has_obstacles
from exactloc.model.problem import Problem
from exactloc.model.terms import Term
from exactloc.results.assessment import Assessment
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.solution import Solution
from exactloc.writers.digits import outward_texts, proved_text
from exactloc.writers.report import facility_label, number_text, printable, table

_SHOWN = 12
_IN_JSON = "--json lists all"
_STEEP = 10**6  # Where curved limits only touch, the price grows without end with the digits.


def deciding_sections(solution: Solution, rest: str = _IN_JSON) -> list[str]:
    """The terms that decide an ordered objective, and the constraints that bind.

    `rest` says where to find what a long list leaves out.
    """
    problem, sections = solution.problem, []
    if terms := solution.deciding_terms:
        rows = [(str(term), term_text(problem, term)) for term in terms[:_SHOWN]]
        sections.append(table(("deciding term", ""), rows) + _more(terms, rest))
    if binding := solution.binding:
        header = ("binding constraint", "", "one more unit saves at most")
        rows3 = [
            (str(name), constraint_text(problem, name), _price_text(solution, price))
            for name, price in binding[:_SHOWN]
        ]
        width = 3 if any(row[2] for row in rows3) else 2
        sections.append(
            table(header[:width], [row[:width] for row in rows3]) + _more(binding, rest)
        )
        if width == 3 and has_obstacles(problem):
            sections[-1] += (
                "\na longer limit may save more if it lets a facility get round an obstacle"
            )
    elif problem.is_constrained:
        sections.append("no constraint binds" + " at these locations" * (not solution.is_exact))
    return sections


def _more(listed: Sequence[object], rest: str = _IN_JSON) -> str:
    return f"\n… and {len(listed) - _SHOWN:,} more; {rest}" if listed[_SHOWN:] else ""


def _price_text(solution: Solution, price: mpq | None) -> str:
    if price is None:
        return ""
    if not solution.is_exact and price > _STEEP * solution.upper_bound:
        return "the whole cost"
    return number_text(price) if solution.is_exact or not price else f"≈ {decimal_text(price, 6)}"


def term_text(problem: Problem, term: Term) -> str:
    """Which demand or link this is."""
    if term.facility is None:
        i, j, _, _ = problem.links[term.position]
        return f"link of {facility_label(problem, i)} and {facility_label(problem, j)}"
    demand = problem.facilities[term.facility].demands[term.position]
    names = problem.metadata.demand_names
    name = names and names[problem.spans[term.facility][term.position]]
    weight = "" if demand.weight == 1 else f", weight {_short(demand.weight)}"
    return f"{printable(name) if name else 'demand'} at {_place(demand.point)}{weight}"


def constraint_text(problem: Problem, name: Constraint) -> str:
    """What the constraint asks."""
    key, owner, k = name
    if key == "limits":
        i, j, length, _ = problem.limits[k]
        ends = facility_label(problem, i), facility_label(problem, j)
        return f"facility {ends[0]} within {_short(length)} of facility {ends[1]}"
    if owner is None:
        return f"outside the polygon with the corner {_place(problem.forbidden[k].vertices[0])}"
    facility, who = problem.facilities[owner], f"facility {facility_label(problem, owner)}"
    if key == "forbidden":
        corner = _place(facility.forbidden[k].vertices[0])
        return f"{who} outside the polygon with the corner {corner}"
    if key == "within":
        row = facility.within[k]
        return f"{who} within {_short(row.length)} of {_place(row.point)}"
    if facility.region is not None and facility.region.dimension == 0:
        return f"{who} fixed at {_place(facility.region.vertices[0])}"
    return f"{who} in its region"


def _place(point: Vector) -> str:
    return f"({_short(point.x)}, {_short(point.y)})"


def _short(value: mpq) -> str:
    """A number of the input, as a decimal if that spells it."""
    text = decimal_text(value, 18)
    return text if "e" not in text and rational(text) == value else fraction_text(value)


def infeasibility_text(error: InfeasibleError) -> str:
    """The verdict, and the constraints that conflict."""
    rows = [(str(name), constraint_text(error.problem, name)) for name in error.conflict[:_SHOWN]]
    return (
        "INFEASIBLE: no placement meets the constraints, verified by the independent checker\n\n"
        + table(("in conflict", ""), rows)
        + _more(error.conflict)
    )


def assessment_json(assessment: Assessment) -> dict[str, object]:
    """The key `at` of `solve --json`."""
    return {
        "cost": fraction_text(assessment.cost),
        "excess": fraction_text(assessment.excess),
        "exact": len(set(assessment.excess_bounds)) == len(set(assessment.cost_bounds)) == 1,
        "cost_bounds": list(map(fraction_text, assessment.cost_bounds)),
        "excess_bounds": list(map(fraction_text, assessment.excess_bounds)),
        "optimal": assessment.is_optimal,
        "violations": list(map(str, assessment.violations)),
    }


def assessment_text(problem: Problem, assessment: Assessment) -> str:
    """What the given locations cost, and whether they are optimal."""
    lines = [f"the given locations cost {_between(*assessment.cost_bounds)}"]
    if broken := assessment.violations:
        rows = [(str(name), constraint_text(problem, name)) for name in broken[:_SHOWN]]
        lines += ["they are not feasible", table(("broken", ""), rows) + _more(broken)]
    elif assessment.excess < 0:
        excess = _between(-assessment.excess_bounds[1], -assessment.excess_bounds[0])
        lines.append(f"on the globe that is {excess} less than at the location found")
    elif assessment.is_optimal:
        lines.append("excess: 0; they are optimal")
    elif assessment.is_optimal is None:
        most = outward_texts(mpq(0), assessment.excess)[1]
        lines.append(f"excess: at most {most}; the bounds do not tell whether they are optimal")
    else:
        share = decimal_text(100 * assessment.excess / assessment.cost, 3)
        excess = _between(*assessment.excess_bounds)
        lines.append(
            f"excess: {excess}; they are not optimal, and the optimum saves about {share}%"
        )
    return "\n".join(lines)


def _between(low: mpq, high: mpq) -> str:
    if low == high:
        return number_text(low)
    text, count = proved_text(low, high)
    if count > 15:
        return f"≈ {decimal_text(high)}"
    return f"≈ {text}" if count > 2 else "between {} and {}".format(*outward_texts(low, high))
