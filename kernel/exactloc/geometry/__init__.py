"""Exact plane geometry: rationals, vectors, convex regions, gauges and their cones."""

from exactloc.geometry.cone import Cone
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.predicates import orientation
from exactloc.geometry.rationals import rational
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector

__all__ = [
    "Cone",
    "Gauge",
    "HalfPlane",
    "Region",
    "Vector",
    "convex_hull",
    "orientation",
    "rational",
]
