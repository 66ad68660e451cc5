"""Which obstacle a facility stands in, and its ways out."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.model.proof import Branch, Side, sides_of


class Obstacles:
    """A problem's forbidden polygons, each with the box round it."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        shared = list(map(_boxed, problem.forbidden))
        self._boxed = [
            [*shared, *map(_boxed, f.forbidden)] if f.forbidden else shared
            for f in problem.facilities
        ]
        self._sides: dict[Branch, list[Side]] = {}

    def sides(self, branch: Branch) -> list[Side]:
        """As `sides_of`."""
        if branch not in self._sides:
            self._sides[branch] = sides_of(self._problem, branch)
        return self._sides[branch]

    def entered(self, locations: Sequence[Vector]) -> list[Branch]:
        """For each facility in an obstacle, the one that it is deepest in. The deepest is first."""
        found = []
        for i, point in enumerate(locations):
            depths = [
                (min(_squared_distance(side, point) for side in self.sides(branch)), branch)
                for branch in self._around(i, point)
            ]
            if depths:
                found.append(max(depths))
        return [branch for _, branch in sorted(found, reverse=True)]

    def exits(self, branch: Branch, point: Vector) -> list[Side]:
        """The sides of an obstacle, the nearest first."""
        return sorted(self.sides(branch), key=lambda side: _squared_distance(side, point))

    def best_exit(self, branch: Branch, point: Vector) -> Side:
        """The nearest side that leads to free ground in the facility's region, if any does."""
        exits, region = self.exits(branch, point), self._problem.facilities[branch.facility].region
        for side in exits:
            foot = _foot(side, point)
            if (region is None or foot in region) and not any(self._around(branch.facility, foot)):
                return side
        return exits[0]

    def free_point(self, i: int, point: Vector) -> Vector:
        """Straight on through the best exit, until the facility is in no obstacle."""
        direction = None
        while branch := next(self._around(i, point), None):
            direction = direction or -self.best_exit(branch, point).plane.normal
            step = self._problem.obstacles(i)[branch.obstacle].reach(point, direction)
            assert step is not None
            point += direction * step
        return point

    def _around(self, i: int, point: Vector) -> Iterator[Branch]:
        x, y = point
        for k, (left, right, bottom, top, polygon) in enumerate(self._boxed[i]):
            if left < x < right and bottom < y < top and polygon.has_inside(point):
                yield Branch(i, k)


def _boxed(polygon: Region) -> tuple[mpq, mpq, mpq, mpq, Region]:
    xs, ys = zip(*polygon.vertices, strict=True)
    return min(xs), max(xs), min(ys), max(ys), polygon


def _foot(side: Side, point: Vector) -> Vector:
    normal = side.plane.normal
    return point - normal * (side.plane.excess(point) / normal.dot(normal))


def _squared_distance(side: Side, point: Vector) -> mpq:
    return side.plane.excess(point) ** 2 / side.plane.normal.dot(side.plane.normal)
