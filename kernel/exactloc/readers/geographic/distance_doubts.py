"""Points of an option that lie so far from the demands that they may be written another way."""

import math
from collections.abc import Sequence

from exactloc.geometry.vector import Vector
from exactloc.model.metadata import LONLAT
from exactloc.model.problem import Problem
from exactloc.readers.geographic.systems import name_of, unit_of

_NEAR = 300_000  # metres


def is_remote(points: Sequence[Vector], problem: Problem) -> bool:
    """Whether the box of some points is 300 km from that of the demands, and 3 times its size."""
    owners = [facility.demands for facility in problem.facilities if facility.demands]
    if not (owners and points and problem.metadata.crs):
        return False
    gaps, sizes = [], []
    for axis, columns in enumerate(([d.xs for d in owners], [d.ys for d in owners])):
        low, high = min(min(c) for c in columns), max(max(c) for c in columns)
        values = [point[axis] for point in points]
        gaps.append(max(float(low - max(values)), float(min(values) - high), 0.0))
        sizes.append(float(high - low))
    return math.hypot(*gaps) > max(_NEAR / unit_of(problem.metadata.crs)[1], 3 * math.hypot(*sizes))


def remoteness(source: str) -> str:
    """The warning for remote points, given the system of the input."""
    way = "with the longitude first" if source == LONLAT else f"in {name_of(source)}"
    return f"this is far from every demand; check that it is written {way}"
