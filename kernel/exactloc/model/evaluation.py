"""What given locations cost, and which constraints they break."""

from collections.abc import Iterator, Sequence
from numbers import Integral
from typing import TYPE_CHECKING

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, total
from exactloc.geometry.vector import Vector
from exactloc.limits import MAX_PROVED_DIGITS
from exactloc.model.constraints import Constraint
from exactloc.model.objective import ranked_sum

if TYPE_CHECKING:
    from exactloc.model.problem import Problem


def is_whole(value: object) -> bool:
    """Whether this is an integer, NumPy's included. True and False are none."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def digits_of(digits: int) -> int:
    """A user's number of digits, unless it cannot be proved in reasonable time."""
    if not is_whole(digits) or not 1 <= digits <= MAX_PROVED_DIGITS:
        raise InputError(
            f"digits: expected a whole number from 1 to the limit of {MAX_PROVED_DIGITS:,}, "
            f"found {quoted(digits)}"
        )
    return int(digits)


def offsets(
    problem: "Problem", points: Sequence[Vector]
) -> Iterator[tuple[Vector, mpq, str | None]]:
    """The z, w and norm of each term: the demands of each facility in turn, then the links."""
    for (x, y), facility in zip(points, problem.facilities, strict=True):
        for dx, dy, weight, norm in facility.demands:
            yield Vector(x - dx, y - dy), weight, norm
    for i, j, weight, norm in problem.links:
        yield points[i] - points[j], weight, norm


def term_costs(
    problem: "Problem", points: Sequence[Vector], digits: int
) -> tuple[list[mpq], list[mpq]]:
    """Lower and upper bounds on w·γ(z) for each term, as close as `Gauge.bounds` gives them."""
    gauges = problem.gauges
    lows, highs = [], []
    for z, weight, norm in offsets(problem, points):
        low, high = gauges[norm].bounds(z, digits)
        lows.append(weight * low)
        highs.append(lows[-1] if low is high else weight * high)
    return lows, highs


def objective_value(problem: "Problem", costs: Sequence[Exact]) -> mpq:
    """The objective, given the cost of each term."""
    parts, done = [], 0
    for terms, objective in problem.rankings:
        parts += [
            *costs[done : terms.start],
            ranked_sum(objective, costs[terms.start : terms.stop]),
        ]
        done = terms.stop
    return mpq(total([*parts, *costs[done:]]))


def broken(problem: "Problem", points: list[Vector]) -> Iterator[Constraint]:
    """The constraints that the points do not meet. An obstacle comes once per facility in it."""
    for i, (point, facility) in enumerate(zip(points, problem.facilities, strict=True)):
        if facility.region is not None and point not in facility.region:
            yield Constraint("region", i)
        for k, obstacle in enumerate(problem.obstacles(i)):
            if obstacle.has_inside(point):
                yield obstacle_name(problem, i, k)
    gauges = problem.gauges
    for reach in problem.reaches:
        if not gauges[reach.norm].is_at_most(reach.offset(points), reach.length):
            yield reach.name


def has_obstacles(problem: "Problem") -> bool:
    """Whether some polygon is forbidden to some facility."""
    return bool(problem.forbidden) or any(facility.forbidden for facility in problem.facilities)


def obstacle_name(problem: "Problem", facility: int, position: int) -> Constraint:
    """The name of `problem.obstacles(facility)[position]`."""
    own = position - len(problem.forbidden)
    return Constraint("forbidden", *((None, position) if own < 0 else (facility, own)))
