"""A result that is known between bounds, in words that never make it look exact."""

from collections.abc import Iterable

from gmpy2 import mpq

from exactloc.geometry.rationals import decimal_exponent, decimal_text
from exactloc.geometry.vector import Vector
from exactloc.model.evaluation import has_obstacles
from exactloc.model.problem import Problem
from exactloc.model.proof import term_weights
from exactloc.results.solution import Solution
from exactloc.writers.digits import outward_texts, proved_text, rounded_up_text
from exactloc.writers.report import point_text

ERROR_HEADING = "distance from any optimum"

_WHOLE_DIGITS = 15  # A longer whole number gets an exponent rather than zeros that are not known.


def bounds_text(solution: Solution) -> str:
    """The digits that are proved, and the bounds. A gap wider than was asked for is called open."""
    lower, upper = solution.lower_bound, solution.upper_bound
    low, high = outward_texts(lower, upper)
    text, count = proved_text(lower, upper)
    if solution.is_gap_open:
        first = f"objective: at most {high}, at the best placement found; the gap is open"
        first = "\n".join([first, *_ways_on(solution.problem)])
    elif count:
        proved = "this digit is" if count == 1 else f"these {count:,} digits are"
        first = f"objective: ≈ {text} (not exact; {proved} proved, as rounded)"
    else:
        first = f"objective: at most {high} (not exact)"
    return f"{first}\nbounds: {low} ≤ minimum ≤ {high}"


def open_gap_warning(solution: Solution) -> str:
    """One line for a user who sees only a file of locations."""
    low, high = outward_texts(solution.lower_bound, solution.upper_bound)
    first = f"the gap is open, {low} ≤ minimum ≤ {high}, so this is only the best placement found"
    return "; ".join([first, *_ways_on(solution.problem)])


def _ways_on(problem: Problem) -> Iterable[str]:
    """What in this problem can leave a gap open, and what to do about it."""
    if has_obstacles(problem):
        yield "the search among the forbidden polygons stopped early; raise --budget to go on"
    if any(problem.gauges[reach.norm].exponent is not None for reach in problem.reaches):
        yield "if the curved limits leave next to no room, loosen one slightly"


def float_radii(solution: Solution) -> list[mpq | None]:
    """The location errors for a file that holds a bounded result's locations only as floats."""
    share = mpq(0 if solution.is_exact else 1, 2**52)  # To the nearest float, and to its decimal.
    return [
        None if radius is None else radius + share * (abs(x) + abs(y))
        for (x, y), radius in zip(solution.locations, solution.location_error, strict=True)
    ]


def location_cells(solution: Solution) -> list[tuple[str, str]]:
    """Each location under a curved norm, and how far it is from any optimum, as printed."""
    shown = shown_locations(solution, range(len(solution.locations)))
    return [
        (point_text(point) if texts is None else f"≈ ({', '.join(texts)})", error)
        for point, (texts, error) in zip(solution.locations, shown, strict=True)
    ]


def shown_locations(
    solution: Solution, facilities: Iterable[int]
) -> list[tuple[list[str] | None, str]]:
    """The rounded coordinates, or None where the point itself is shown, and the error in words."""
    places = (0, 0) if solution.is_exact else _places(solution)
    return [_shown(solution, i, *places) for i in facilities]


def _shown(solution: Solution, i: int, fewest: int, usual: int) -> tuple[list[str] | None, str]:
    point, radius = solution.locations[i], solution.location_error[i]
    facility = solution.problem.facilities[i]
    is_fixed = facility.region is not None and facility.region.dimension == 0
    demands = zip(facility.demands.xs, facility.demands.ys, strict=True)
    texts, lost = None, mpq(0)
    if solution.problem.is_curved and not (solution.is_exact or is_fixed or point in demands):
        places = max(1 - decimal_exponent(radius), fewest) if radius else usual
        step = mpq(10) ** -places
        shown = Vector(*((2 * c / step + 1) // 2 * step for c in point))
        lost = abs(shown.x - point.x) + abs(shown.y - point.y)
        texts = [_trimmed(c, places) for c in shown]
    if radius is None:
        return texts, "0" if is_fixed else "no bound found"
    return texts, f"at most {rounded_up_text(radius + lost)}" if radius + lost else "0"


def _trimmed(value: mpq, places: int) -> str:
    """All of a value that has so many decimal places."""
    if not value:
        return "0"
    return decimal_text(value, max(places + decimal_exponent(value) + 1, _WHOLE_DIGITS))


def _places(solution: Solution) -> tuple[int, int]:
    """The fewest places to show, and those for half the value's digits, by the mean distance."""
    upper, weight = solution.upper_bound, max(term_weights(solution.problem), default=0)
    if not upper or not weight:
        return 12, 12
    size = upper / weight / max(solution.problem.demand_count, 1)
    proved = -decimal_exponent((upper - solution.lower_bound) / upper)
    return 5 - decimal_exponent(size), max(6, proved // 2) - decimal_exponent(size)
