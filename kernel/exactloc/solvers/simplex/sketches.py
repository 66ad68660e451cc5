"""Easier problems with much the same optimum, at which the simplex can start."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands, Facility
from exactloc.solvers.scaling import are_whole

# Each was tuned by counting pivots and crossed walls on the benchmark's problems.
_WORTH_SAMPLING = 400  # demands in one facility
_SHRINKAGE = 12  # demands that one sampled demand stands for
_WORTH_COARSENING = 100  # vertices of a ball
_COARSENING = 8  # vertices that one kept vertex stands for
_FEWEST_TERMS = 12  # that repay the building of a coarser ball


def sketch(problem: Problem) -> Problem | None:
    """The problem with coarser balls, or else with fewer demands. None if it is easy already."""
    return _coarsened(problem) or _sample(problem)


def _coarsened(problem: Problem) -> Problem | None:
    if problem.demand_count + len(problem.links) < _FEWEST_TERMS:
        return None
    gauges = {name: _coarse(gauge) for name, gauge in problem.gauges.items()}
    if all(gauges[name] is gauge for name, gauge in problem.gauges.items()):
        return None
    norms = {name: gauge for name, gauge in gauges.items() if name is not None}
    return Problem(problem.facilities, problem.links, norm=gauges[None], norms=norms)


def _coarse(gauge: Gauge) -> Gauge:
    """A gauge with a few of the gradients, rounded to one grid so that their sums stay short."""
    if len(gauge.vertices) <= _WORTH_COARSENING:
        return gauge
    kept = gauge.polar_vertices[::_COARSENING]
    reach = max(max(abs(x), abs(y)) for x, y in kept)
    bits = reach.numerator.bit_length() - reach.denominator.bit_length()
    pitch = mpq(2) ** (bits - 2 * len(kept).bit_length() - 4)
    rounded = [Vector(*(int((2 * c + pitch) // (2 * pitch)) for c in p)) for p in kept]
    try:
        return Gauge([p * pitch for p in convex_hull(rounded)]).polar
    except InputError:  # The few do not surround the origin.
        return gauge


def _sample(problem: Problem) -> Problem | None:
    """A much smaller problem with much the same optimum, or None if this one is small already."""
    sizes = [len(facility.demands) for facility in problem.facilities]
    if 2 * sum(size for size in sizes if size > _WORTH_SAMPLING) <= sum(sizes):
        return None
    facilities = [
        Facility(_thinned(facility.demands)) if size > _WORTH_SAMPLING else facility
        for facility, size in zip(problem.facilities, sizes, strict=True)
    ]
    return Problem(facilities, problem.links, norm=problem.norm, norms=problem.norms)


def _thinned(demands: Demands) -> Demands:
    """One demand from each of many slices of equal weight, so that heavy ones are not missed."""
    if not any(demands.weights):
        return demands[:0]
    unit: Exact = 1
    weights: Sequence[Exact] = demands.weights
    if not are_whole(weights):
        unit = mpq(max(weights), 2**20)
        weights = [int(weight // unit) for weight in weights]
    running = list(accumulate(weights))
    count = len(demands) // _SHRINKAGE
    # The place within each slice follows the golden ratio, which no lattice keeps step with.
    marks = (running[-1] * (k * 65536 + k * 40503 % 65536) // (count * 65536) for k in range(count))
    picks = [bisect_right(running, int(mark)) for mark in marks]
    return Demands(
        tuple(map(demands.xs.__getitem__, picks)),
        tuple(map(demands.ys.__getitem__, picks)),
        (unit * max(1, int((2 * running[-1] + count) // (2 * count))),) * count,
        tuple(map(demands.norms.__getitem__, picks)),
    )
