"""The constraints, each with room for rounding. With none, this is `Problem.violations`."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.vector import Vector
from exactloc.model.constraints import Constraint, Reach
from exactloc.model.evaluation import obstacle_name
from exactloc.model.problem import Problem
from exactloc_fuzz.generate.sizes import steepness


def misses(problem: Problem, at: Sequence[Vector], room: mpq) -> Iterator[Constraint]:
    """The constraints that stay broken if each coordinate may move by `room`."""
    for i, (point, facility) in enumerate(zip(at, problem.facilities, strict=True)):
        sides = () if facility.region is None else facility.region.half_planes
        if any(side.excess(point) > leeway(side, room) for side in sides):
            yield Constraint("region", i)
        for k, obstacle in enumerate(problem.obstacles(i)):
            if all(side.excess(point) < -leeway(side, room) for side in obstacle.half_planes):
                yield obstacle_name(problem, i, k)
    for reach in problem.reaches:
        gauge = problem.gauges[reach.norm]
        if not gauge.is_at_most(reach.offset(tuple(at)), longest(problem, reach, room)):
            yield reach.name


def leeway(side: HalfPlane, room: mpq) -> mpq:
    """The most that ⟨normal, x⟩ changes when each coordinate moves by `room`."""
    return room * (abs(side.normal.x) + abs(side.normal.y))


def longest(problem: Problem, reach: Reach, room: mpq) -> mpq:
    """A limit, plus what its length can gain when each coordinate moves by `room`."""
    ends = 1 if reach.j is None else 2
    return reach.length + ends * room * steepness(problem.gauges[reach.norm])
