"""Where the plane of `project="auto"` touches the Earth.

The plane is azimuthal equidistant: it keeps every distance from its centre. So one facility
under `l2` has its true geodesic cost once the centre is at the optimum, and moving the centre to
the optimum again and again gets there. No round raises the cost, since the plane never makes a
distance too short.

From a point δ away from the centre, distances are too long by a share of only δ²/6R², which is
3·10⁻¹¹ at 80 m. So centres lie on a grid of 0.001°, where the solver's last digits do not choose.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.errors import UndecidedError
from exactloc.model.metadata import LONLAT
from exactloc.model.problem import Problem
from exactloc.readers.geographic.distortion import stretched
from exactloc.readers.geographic.systems import Floats, floats, geodesics, moved
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.methods import solve

_GEOCENTRIC = "+proj=cart +ellps=WGS84"
_ROUNDS = 100
_SHARE, _NOISE = 3e-11, 1e-6  # of a distance, and metres: a stretch that the grid may cause
_STEPS, _SETTLED = 100, 1.0  # of Weiszfeld's iteration in one plane, and metres
_BESIDE = 160  # metres, the diagonal of the grid
_SAMPLE = 300
WIDE = 5_000_000
"""Metres from a centre within which the sum of geodesic distances has no second local minimum."""


class Centre(NamedTuple):
    """A point in degrees, on the grid of centres."""

    lon: float
    lat: float

    @classmethod
    def near(cls, lon: float, lat: float) -> "Centre":
        """The nearest centre. A pole and a point on the antimeridian have one spelling each."""
        lon, lat = round(float(lon), 3) + 0.0, round(float(lat), 3) + 0.0
        return cls(0.0 if abs(lat) == 90 else 180.0 if lon == -180 else lon, lat)

    def moved_to(self, x: float, y: float) -> "Centre":
        """The centre nearest to a point of this one's plane."""
        lons, lats = moved(np.array([x]), np.array([y]), self.crs, LONLAT)
        return self.near(lons[0], lats[0])

    @property
    def crs(self) -> str:
        """The plane in metres about this point."""
        return f"+proj=aeqd +lon_0={self.lon:.3f} +lat_0={self.lat:.3f} +datum=WGS84"


def middle(lons: Floats, lats: Floats) -> Centre:
    """The middle of the points' box in space, which knows no antimeridian and no pole."""
    from pyproj import Transformer

    space = Transformer.from_pipeline(_GEOCENTRIC)
    axes = space.transform(lons.tolist(), lats.tolist(), [0.0] * lons.size)
    box = [(min(axis) + max(axis)) / 2 for axis in axes]
    lon, lat, _ = space.transform(box[0], box[1], box[2], direction="INVERSE")
    return Centre.near(lon, lat)


def best_start(lons: Floats, lats: Floats, problem: Problem, first: Centre) -> Centre:
    """Of `first` and a sample of the demands, the place that looks cheapest on the globe."""
    shares = _shares(problem)
    if not shares.any():
        return first
    sample = slice(0, shares.size, -(-shares.size // _SAMPLE))
    lons, lats, shares = lons[sample], lats[sample], shares[sample]
    objective = problem.objective or problem.facilities[0].objective
    ranks = np.ones(shares.size) if objective is None else floats(objective.weights(shares.size))

    def cost(centre: Centre) -> float:
        lengths = geodesics(np.array(centre.lon), np.array(centre.lat), lons, lats)
        return float(np.sort(shares * lengths)[::-1] @ ranks)

    return min([first, *map(Centre.near, lons, lats)], key=cost)


def near_median(lons: Floats, lats: Floats, problem: Problem, centre: Centre) -> Centre:
    """A guess at the geodesic median in floats, which spares all exact rounds but the last."""
    shares = _shares(problem)
    seen: set[Centre] = set()
    while centre not in seen and len(seen) < _ROUNDS:
        seen.add(centre)
        xs, ys = moved(lons, lats, LONLAT, centre.crs)
        points, median = xs + 1j * ys, 0j
        for _ in range(_STEPS):
            pulls = shares / np.maximum(abs(points - median), _SETTLED)
            before, median = median, complex((pulls * points).sum() / pulls.sum())
            if abs(median - before) < _SETTLED:
                break
        centre = centre.moved_to(median.real, median.imag)
    return centre


def centred(centre: Centre, build: Callable[[str], Problem]) -> tuple[Centre, Problem, bool]:
    """The problem about its own optimum, and whether the centre has indeed come to rest there."""
    seen = set()
    for _ in range(_ROUNDS):
        seen.add(centre)
        problem = build(centre.crs)
        try:
            (location,) = solve(problem).locations
        except (InfeasibleError, UndecidedError):  # The caller's own solve will say so.
            return centre, problem, False
        following = centre.moved_to(float(location.x), float(location.y))
        if following == centre:
            return centre, problem, True
        # Where the optima are a segment through the centre, this holds for each of them.
        lengths, stretches = stretched(problem.facilities[0].demands, location, centre.crs)
        is_geodesic = bool((stretches <= _SHARE * lengths + _NOISE).all())
        if is_geodesic or following in seen:
            return centre, problem, is_geodesic or location.dot(location) < _BESIDE**2
        centre = following
    return centre, build(centre.crs), False


def _shares(problem: Problem) -> Floats:
    """The weights as shares of the heaviest, so that floats hold them."""
    weights = problem.facilities[0].demands.weights
    heaviest = mpq(max(weights, default=0) or 1)
    return floats(weight / heaviest for weight in weights)
