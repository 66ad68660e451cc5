"""Sets of demands that break solvers for the geometric median and the enclosing circle."""

from collections.abc import Callable, Sequence

from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.terms import Demand
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.scope import Scope
from exactloc_fuzz.generate.special_sets import has_mean_on_demand, is_collinear

_EUCLIDEAN = Gauge("l2")
_RIGHT = Vector(1, 0)
# One octant of the whole points on each of some circles about the origin.
_CIRCLES = (
    ((1, 0),),
    ((2, 1),),
    ((5, 0), (4, 3)),
    ((7, 1), (5, 5)),
    ((25, 0), (24, 7), (20, 15)),
)
# Directions just over and just under 120° from the x axis, ever closer to it.
_THIRD_TURNS = ((-3, 5), (-4, 7), (-11, 19), (-15, 26), (-41, 71), (-56, 97), (-780, 1351))
_TURNS = ((1, 0), (0, 1), (1, 1), (2, 1), (-3, 4))


def rearranged(dice: Dice, scope: Scope, group: Sequence[Demand]) -> list[Demand]:
    """The demands in a special layout about the first one. There are never more of them."""
    layout = dice.pick(_LAYOUTS)
    origin = group[0].point
    laid = layout(dice, scope, [_at(demand, demand.point - origin) for demand in group])
    turn = dice.between(0, len(laid) - 1)  # The special demand need not come first.
    return [_at(demand, demand.point + origin) for demand in (*laid[turn:], *laid[:turn])]


def repaired(scope: Scope, groups: Sequence[Sequence[Demand]]) -> list[Sequence[Demand]]:
    """The demands, changed just enough to avoid the kinds that are left out.

    With many facilities, rolling again until none of them shows such a kind would never end.
    """
    taken: set[Vector] = set()
    result = []
    for group in groups:
        if group and not scope.allows("few-points") and len({d.point for d in group}) < 3:
            far = max(demand.point for demand in group)
            added = [_at(group[0], far + step) for step in (Vector(1, 0), Vector(1, 1))]
            group = [*group[: scope.max_demands - 2], *added]
        if not scope.allows("duplicates"):
            group = [_at(demand, _free(demand.point, taken)) for demand in group]
        if not scope.allows("mean-on-demand") and has_mean_on_demand(group):
            group = _with_one_moved(group, taken)
        if not scope.allows("collinear") and is_collinear(group):
            group = _with_one_moved(group, taken)
        result.append(group)
    return result


def _free(point: Vector, taken: set[Vector], step: Vector = _RIGHT) -> Vector:
    """The first point from this one on that is not taken. It is then taken."""
    while point in taken:
        point += step
    taken.add(point)
    return point


def _with_one_moved(group: Sequence[Demand], taken: set[Vector]) -> list[Demand]:
    """The first point moved down, or to the left if all are on one upright line."""
    first = min(demand.point for demand in group)
    step = Vector(-1, 0) if all(demand.x == first.x for demand in group) else Vector(0, -1)
    aside = _free(first + step, taken, step)
    return [_at(demand, aside) if demand.point == first else demand for demand in group]


def _at(demand: Demand, point: Vector) -> Demand:
    return demand._replace(x=point.x, y=point.y)


def _few_points(dice: Dice, scope: Scope, group: list[Demand]) -> list[Demand]:
    """All at one point, or at two."""
    if not scope.allows("duplicates"):
        return group[:2]
    places = [ORIGIN, group[-1].point][: dice.between(1, 2)]
    return [_at(demand, dice.pick(places)) for demand in group]


def _lattice(dice: Dice, scope: Scope, group: list[Demand]) -> list[Demand]:
    """A small lattice is full of right angles, and of points on one circle."""
    side = dice.between(1, 4)
    cells = [Vector(x, y) for x in range(side + 1) for y in range(side + 1)]
    return _spread(dice, group, cells)


def _cocircular(dice: Dice, scope: Scope, group: list[Demand]) -> list[Demand]:
    octant = dice.pick(_CIRCLES)
    quadrant = [*octant, *((y, x) for x, y in octant)]
    circle = {Vector(s * x, t * y) for x, y in quadrant for s in (1, -1) for t in (1, -1)}
    return _spread(dice, group, sorted(circle))


def _spread(dice: Dice, group: list[Demand], places: list[Vector]) -> list[Demand]:
    chosen = group[: len(places)]
    return [_at(demand, places.pop(dice.between(0, len(places) - 1))) for demand in chosen]


def _mean_on_demand(dice: Dice, scope: Scope, group: list[Demand]) -> list[Demand]:
    """Weiszfeld's iteration starts at the mean, and divides by the distance to each demand."""
    if len(group) < 3 or not group[-1].weight:
        return group
    *rest, last = group
    moment = sum((demand.point * demand.weight for demand in rest), ORIGIN)
    return [*(_at(demand, demand.point * last.weight) for demand in rest), _at(last, -moment)]


def _optimum_at_demand(dice: Dice, scope: Scope, group: list[Demand]) -> list[Demand]:
    """The first demand just holds the pull of the others, or just fails to."""
    first, *rest = group
    away = [demand for demand in rest if not demand.point.is_zero()]
    pull = sum((d.point * (d.weight / _EUCLIDEAN.bounds(d.point, 6)[1]) for d in away), ORIGIN)
    grid = 1 if scope.integers else dice.pick((1, 8, 1024))
    steps = _EUCLIDEAN.bounds(pull, 6)[1] * grid // 1 + dice.between(0, 1)
    return [first._replace(weight=mpq(max(1, int(steps)), grid)), *rest]


def _near_120(dice: Dice, scope: Scope, group: list[Demand]) -> list[Demand]:
    """At 120° the median of a triangle reaches its corner."""
    if len(group) < 3:
        return group
    arm, turn = Vector(*dice.pick(_THIRD_TURNS)), Vector(*dice.pick(_TURNS))
    corners = ORIGIN, Vector(dice.pick((mpq(1), arm.y, -2 * arm.x)), 0), arm
    turned = (turn * x + turn.perpendicular() * y for x, y in corners)
    return [Demand(*point, group[0].weight, group[0].norm) for point in turned]


def _nearly_collinear(dice: Dice, scope: Scope, group: list[Demand]) -> list[Demand]:
    """The cost is then nearly flat along the line, and a circle through three points is huge."""
    along = Vector(*dice.pick(_TURNS)) * dice.pick((4, 30, 300))
    return [_at(d, along * dice.between(-3, 3) + Vector(0, dice.between(0, 1))) for d in group]


_LAYOUTS: tuple[Callable[[Dice, Scope, list[Demand]], list[Demand]], ...] = (
    _few_points,
    _lattice,
    _lattice,
    _cocircular,
    _mean_on_demand,
    _mean_on_demand,
    _optimum_at_demand,
    _near_120,
    _nearly_collinear,
)
