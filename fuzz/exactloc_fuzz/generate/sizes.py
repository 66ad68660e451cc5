"""Exact measures of how large a problem's balls, coordinates and costs are."""

from collections.abc import Iterable, Sequence

import gmpy2
from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.vector import Vector
from exactloc.model.evaluation import objective_value
from exactloc.model.problem import Problem

TINY = mpq(1, 1000)
"""Weights, and extents of a problem, are tiny below this."""


def magnitude(points: Iterable[Vector]) -> mpq:
    """The largest absolute coordinate."""
    return max(abs(c) for point in points for c in point)


def extent(points: Sequence[Vector]) -> mpq:
    """The longer side of the bounding box."""
    return max(max(p[axis] for p in points) - min(p[axis] for p in points) for axis in (0, 1))


def steepness(gauge: Gauge) -> mpq:
    """The most that γ(z) changes when each coordinate of z changes by at most 1."""
    if gauge.exponent is not None:
        return gauge.bounds((1, 1), 3)[1]
    return max(abs(x) + abs(y) for x, y in gauge.polar_vertices)


def cost_steepness(problem: Problem) -> mpq:
    """A bound on the change in cost when each coordinate of each location moves by at most 1."""
    slopes = {name: steepness(gauge) for name, gauge in problem.gauges.items()}
    demands = (
        pair
        for f in problem.facilities
        for pair in zip(f.demands.weights, f.demands.norms, strict=True)
    )
    links = ((2 * link.weight, link.norm) for link in problem.links)
    return objective_value(problem, [weight * slopes[name] for weight, name in (*demands, *links)])


def common_unit(values: Iterable[mpq]) -> mpq:
    """The largest rational of which every value is a whole multiple; 1 if all are zero."""
    listed = [mpq(0), *values]
    top = gmpy2.gcd(*(value.numerator for value in listed))
    return mpq(top, gmpy2.lcm(*(value.denominator for value in listed))) or mpq(1)
