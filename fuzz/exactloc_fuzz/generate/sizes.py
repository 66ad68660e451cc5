"""Exact measures of how large a problem's balls, coordinates and costs are."""

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem


def magnitude(points: Iterable[Vector]) -> mpq:
    """The largest absolute coordinate."""
    return max(abs(c) for point in points for c in point)


def extent(points: Sequence[Vector]) -> mpq:
    """The longer side of the bounding box."""
    return max(max(p[axis] for p in points) - min(p[axis] for p in points) for axis in (0, 1))


def steepness(gauge: Gauge) -> mpq:
    """The most that γ(z) changes when each coordinate of z changes by at most 1."""
    return max(abs(x) + abs(y) for x, y in gauge.polar_vertices)


def cost_steepness(problem: Problem) -> mpq:
    """A bound on the change in cost when each coordinate of each location moves by at most 1."""
    slopes = {name: steepness(gauge) for name, gauge in problem.gauges.items()}
    bound = sum((2 * link.weight * slopes[link.norm] for link in problem.links), mpq(0))
    for facility in problem.facilities:
        for weight, name in zip(facility.demands.weights, facility.demands.norms, strict=True):
            bound += weight * slopes[name]
    return bound
