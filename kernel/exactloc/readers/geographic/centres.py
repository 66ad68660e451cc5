"""Where the plane of `project="auto"` touches the Earth.

The plane is azimuthal equidistant: it keeps every distance from its centre. So one facility
under `l2` has its true geodesic cost once the centre is the optimum, and moving the centre to
the optimum again and again gets there. No round raises the cost, since the plane never makes a
distance too short.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.errors import UndecidedError
from exactloc.model.metadata import LONLAT
from exactloc.model.problem import Problem
from exactloc.readers.geographic.systems import Floats, floats, geodesics, moved
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.methods import solve

_GEOCENTRIC = "+proj=cart +ellps=WGS84"
_ROUNDS = 100
_CLOSE = 1  # metre. The centre is rounded to 10⁻⁵ degrees, which moves it by less.
_SAMPLE = 300
WIDE = 5_000_000
"""Metres from a centre within which the sum of geodesic distances has no second local minimum."""


class Centre(NamedTuple):
    """A point in degrees, with few decimals."""

    lon: float
    lat: float

    @property
    def crs(self) -> str:
        """The plane in metres about this point."""
        return f"+proj=aeqd +lon_0={self.lon:.5f} +lat_0={self.lat:.5f} +datum=WGS84"


def middle(lons: Floats, lats: Floats) -> Centre:
    """The middle of the points' box in space, which knows no antimeridian and no pole."""
    from pyproj import Transformer

    space = Transformer.from_pipeline(_GEOCENTRIC)
    axes = space.transform(lons.tolist(), lats.tolist(), [0.0] * lons.size)
    box = [(min(axis) + max(axis)) / 2 for axis in axes]
    lon, lat, _ = space.transform(box[0], box[1], box[2], direction="INVERSE")
    return _rounded(lon, lat, 3)


def best_start(lons: Floats, lats: Floats, problem: Problem, first: Centre) -> Centre:
    """Of `first` and a sample of the demands, the place that looks cheapest on the globe."""
    weights = problem.facilities[0].demands.weights
    heaviest = max(weights, default=0)
    if not heaviest:
        return first
    every = -(-len(weights) // _SAMPLE)
    shares = floats(weight / mpq(heaviest) for weight in weights[::every])
    lons, lats = lons[: len(weights) : every], lats[: len(weights) : every]
    objective = problem.objective or problem.facilities[0].objective
    ranks = np.ones(shares.size) if objective is None else floats(objective.weights(shares.size))

    def cost(centre: Centre) -> float:
        lengths = geodesics(np.array(centre.lon), np.array(centre.lat), lons, lats)
        return float(np.sort(shares * lengths)[::-1] @ ranks)

    return min([first, *(_rounded(*p, 5) for p in zip(lons, lats, strict=True))], key=cost)


def centred(centre: Centre, build: Callable[[str], Problem]) -> tuple[Centre, Problem, bool]:
    """The problem about its own optimum, and whether the centre has indeed come to rest there."""
    for _ in range(_ROUNDS):
        problem = build(centre.crs)
        try:
            ((x, y),) = solve(problem).locations
        except (InfeasibleError, UndecidedError):  # The caller's own solve will say so.
            return centre, problem, False
        if x * x + y * y <= _CLOSE**2:
            return centre, problem, True
        lons, lats = moved(floats([x]), floats([y]), centre.crs, LONLAT)
        centre = _rounded(lons[0], lats[0], 5)
    return centre, build(centre.crs), False


def _rounded(lon: float, lat: float, decimals: int) -> Centre:
    return Centre(round(float(lon), decimals) + 0.0, round(float(lat), decimals) + 0.0)
