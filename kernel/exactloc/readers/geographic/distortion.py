"""How far the distances in a plane are from those on the Earth."""

import numpy as np

from exactloc.geometry.vector import Vector
from exactloc.model.terms import Demands
from exactloc.readers.geographic.systems import Floats, floats, geodesics, moved, unit_of

LARGE = 0.01
"""A distortion that earns a warning. National grids and UTM zones stay well below it."""

_STEP = 100.0  # metres
_ANGLES = np.linspace(0, np.pi, 36, endpoint=False)


def worst_distortion(xs: Floats, ys: Floats, crs: str) -> float:
    """The largest relative error of a distance, over a sample of the points' convex hull.

    A long distance is made of short ones, so its error is no larger, unless the shortest way on
    the Earth leaves the hull. It does so where the plane is cut, as Mercator's is at 180°.
    """
    if not xs.size:
        return 0.0
    heights = (xs * np.cos(angle) + ys * np.sin(angle) for angle in _ANGLES[::3])
    outer = sorted({int(k) for height in heights for k in (height.argmin(), height.argmax())})
    corners = xs[outer] + 1j * ys[outer]
    inner = (corners + np.linspace(0, 1, 5)[:, None] * (corners.mean() - corners)).ravel()
    steps = _STEP / unit_of(crs)[1] * np.exp(1j * _ANGLES)
    firsts, seconds = np.triu_indices(corners.size, 1)
    starts = np.concatenate([np.repeat(inner, steps.size), corners[firsts]])
    ends = np.concatenate([np.add.outer(inner, steps).ravel(), corners[seconds]])
    planar = abs(ends - starts) * unit_of(crs)[1]
    lengths = geodesics(*moved(starts.real, starts.imag, crs), *moved(ends.real, ends.imag, crs))
    kept = (lengths > 0) & (planar > _STEP / 2)
    return float(abs(planar[kept] / lengths[kept] - 1).max(initial=0))


def stretched(demands: Demands, point: Vector, crs: str) -> tuple[Floats, Floats]:
    """The geodesic distances from a point of a plane in metres, and what the plane adds to each."""
    xs, ys, x, y = map(floats, (demands.xs, demands.ys, [point.x], [point.y]))
    lengths = geodesics(*moved(x, y, crs), *moved(xs, ys, crs))
    return lengths, np.hypot(xs - x, ys - y) - lengths


def percent(distortion: float) -> str:
    """A distortion for people.

    >>> percent(0.00123), percent(0.61), percent(12.5), percent(3e-9)
    ('0.12%', '61%', '1,250%', '0.0001%')
    """
    return f"{max(100 * distortion, 0.0001):.2g}%" if distortion < 0.1 else f"{distortion:,.0%}"
