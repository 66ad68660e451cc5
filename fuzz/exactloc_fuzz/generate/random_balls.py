"""Random unit balls."""

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.vector import Vector
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.scope import Scope

NAMED = tuple(Gauge(name) for name in ("l1", "linf", "hex"))
CURVED = tuple(Gauge(name) for name in ("l2", "lp:3", "lp:3/2", "lp:5/4", "lp:7/4", "lp:10"))


def random_gauge(dice: Dice, scope: Scope) -> Gauge:
    """A gauge of the scope's family. It may be thin by chance, even if thin balls are left out."""
    if isinstance(scope.norm, Gauge):
        return scope.norm
    if scope.norm == "curved" or (scope.norm == "any" and dice.one_in(8)):
        return dice.pick(CURVED) if dice.one_in(2) else CURVED[0]
    if not dice.between(0, 2):
        return dice.pick(NAMED)
    if scope.norm == "block" or not dice.between(0, 1):
        points = _around_origin(dice, 2)
        points += [-point for point in points]
    else:
        points = _triangle(dice) if dice.one_in(3) else _around_origin(dice, 4)
    if scope.allows("thin-balls") and dice.one_in(6):
        stretch, slope = dice.pick((32, 100, 1000)), dice.between(-1, 1)
        points = [Vector(stretch * x, y + slope * stretch * x) for x, y in points]
        if dice.one_in(2):
            points = [point.perpendicular() for point in points]
    if not scope.integers and dice.one_in(5):
        divisor = dice.pick((2, 3, 7) if scope.fractions else (2, 4))
        points = [point / divisor for point in points]
    return Gauge(convex_hull(points))


def _in_quadrant(dice: Dice, quadrant: int) -> Vector:
    point = Vector(dice.between(1, 4), dice.between(0, 4))
    for _ in range(quadrant):
        point = point.perpendicular()
    return point


def _around_origin(dice: Dice, quadrants: int) -> list[Vector]:
    """A point in each quadrant leaves no gap of a half turn, so the origin is inside."""
    count = quadrants + dice.between(0, 3)
    return [_in_quadrant(dice, k % quadrants) for k in range(count)]


def _triangle(dice: Dice) -> list[Vector]:
    first = dice.between(0, 3)
    a, b = _in_quadrant(dice, first), _in_quadrant(dice, first + 1)
    return [a, b, -(a * dice.between(1, 2) + b * dice.between(1, 2))]
