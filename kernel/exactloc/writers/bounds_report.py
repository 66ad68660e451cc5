"""A result that is known between bounds, in words that never make it look exact."""

from gmpy2 import mpq

from exactloc.geometry.rationals import decimal_exponent, decimal_text
from exactloc.geometry.vector import Vector
from exactloc.model.proof import term_weights
from exactloc.results.solution import Solution
from exactloc.writers.digits import fixed_text, outward_texts, proved_text, rounded_up_text
from exactloc.writers.report import point_text


def bounds_text(solution: Solution, digits: int) -> str:
    """The digits that are proved, and the bounds. A gap wider than was asked for is called open."""
    lower, upper = solution.lower_bound, solution.upper_bound
    low, high = outward_texts(lower, upper)
    text, count = proved_text(lower, upper)
    if is_open(solution, digits):
        first = (
            f"objective: at most {high}, at the best placement found; the gap is open\n"
            "the search among the forbidden polygons used up its budget; raise --budget to go on"
        )
    elif count:
        proved = "this digit is" if count == 1 else f"these {count:,} digits are"
        first = f"objective: ≈ {text} (not exact; {proved} proved, as rounded)"
    else:
        first = f"objective: at most {high} (not exact)"
    return f"{first}\nbounds: {low} ≤ minimum ≤ {high}"


def is_open(solution: Solution, digits: int) -> bool:
    """Whether the search ended before the bounds came as close as was asked."""
    allowed = solution.upper_bound / 10**digits if solution.problem.is_curved else 0
    return solution.upper_bound - solution.lower_bound > allowed


def location_cells(solution: Solution) -> tuple[list[str], list[list[str]]]:
    """The header and the cells for each location, with its error where one can be proved."""
    if not solution.problem.is_curved:
        return ["location"], [[point_text(point)] for point in solution.locations]
    places = (0, 0) if solution.is_exact else _places(solution)
    cells = [[*_located(solution, i, *places)] for i in range(len(solution.locations))]
    if all(gauge.exponent != 2 for gauge in solution.problem.gauges.values()):
        return ["location"], [row[:1] for row in cells]
    return ["location", "distance from any optimum"], cells


def _located(solution: Solution, i: int, fewest: int, usual: int) -> tuple[str, str]:
    point, radius = solution.locations[i], solution.location_error[i]
    demands = solution.problem.facilities[i].demands
    if solution.is_exact or point in zip(demands.xs, demands.ys, strict=True):
        text, lost = point_text(point), mpq(0)
    else:
        places = max(1 - decimal_exponent(radius), fewest) if radius else usual
        step = mpq(10) ** -places
        shown = Vector(*((2 * c / step + 1) // 2 * step for c in point))
        lost = abs(shown.x - point.x) + abs(shown.y - point.y)
        text = f"≈ ({', '.join(_trimmed(c, places) for c in shown)})"
    if radius is None:
        return text, "no bound found"
    return text, f"at most {rounded_up_text(radius + lost)}" if radius + lost else "0"


def _trimmed(value: mpq, places: int) -> str:
    if not value:
        return "0"
    figures = max(places, 0) + decimal_exponent(value) + 1
    return decimal_text(value, figures) if figures > 0 else fixed_text(value, places)


def _places(solution: Solution) -> tuple[int, int]:
    """The fewest places to show, and those for half the value's digits, by the mean distance."""
    upper, weight = solution.upper_bound, max(term_weights(solution.problem), default=0)
    if not upper or not weight:
        return 12, 12
    size = upper / weight / max(solution.problem.demand_count, 1)
    proved = -decimal_exponent((upper - solution.lower_bound) / upper)
    return 5 - decimal_exponent(size), max(6, proved // 2) - decimal_exponent(size)
