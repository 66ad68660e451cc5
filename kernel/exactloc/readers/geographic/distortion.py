"""How far the distances in a plane are from those on the Earth."""

import numpy as np

from exactloc.readers.geographic.systems import Floats, geodesics, moved, unit_of

LARGE = 0.01
"""A distortion that earns a warning. National grids and UTM zones stay well below it."""

_STEP = 100.0  # metres
_ANGLES = np.linspace(0, np.pi, 36, endpoint=False)


def worst_distortion(xs: Floats, ys: Floats, crs: str) -> float:
    """The largest relative error of a short distance, over a sample of the points' convex hull.

    A long distance is made of short ones, so its error is no larger.
    """
    if not xs.size:
        return 0.0
    step = _STEP / unit_of(crs)[1]
    sample_xs, sample_ys = (np.repeat(c, _ANGLES.size) for c in _sample(xs, ys))
    angles = np.resize(_ANGLES, sample_xs.size)
    starts = moved(sample_xs, sample_ys, crs)
    ends = moved(sample_xs + step * np.cos(angles), sample_ys + step * np.sin(angles), crs)
    lengths = geodesics(*starts, *ends)
    return float(abs(_STEP / lengths[lengths > 0] - 1).max(initial=0))


def percent(distortion: float) -> str:
    """A distortion for people.

    >>> percent(0.00123), percent(0.61), percent(12.5), percent(3e-9)
    ('0.12%', '61%', '1,250%', '0.0001%')
    """
    return f"{max(100 * distortion, 0.0001):.2g}%" if distortion < 0.1 else f"{distortion:,.0%}"


def _sample(xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
    """The outermost points, and those between them and their middle."""
    heights = (xs * np.cos(angle) + ys * np.sin(angle) for angle in _ANGLES[::3])
    outer = sorted({int(k) for height in heights for k in (height.argmin(), height.argmax())})
    shares = np.linspace(0, 1, 5)[:, None]
    sample_xs, sample_ys = (c[outer] + shares * (c[outer].mean() - c[outer]) for c in (xs, ys))
    return sample_xs.ravel(), sample_ys.ravel()
