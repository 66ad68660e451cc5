"""What an input says beside the mathematics. It is in no certificate, and decides no equality."""

from typing import NamedTuple

from gmpy2 import mpq

LONLAT = "EPSG:4326"
"""Degrees on WGS 84. Whatever a CRS says of its axes, x is the longitude or the easting."""


class Projection(NamedTuple):
    """How the points of an input were brought into the plane of a problem.

    `distortion` estimates the worst relative error of a distance among the points. With
    `is_geodesic` the plane is centred on the optimum, and distances from there have no such error.
    """

    source_crs: str
    unit: str
    distortion: mpq
    is_geodesic: bool


class Metadata(NamedTuple):
    """Where a problem lies on the Earth, and what its demands are called.

    `crs` is that of the problem's own coordinates. `demand_names` goes through the facilities in
    their order.
    """

    crs: str | None = None
    projection: Projection | None = None
    demand_names: tuple[str, ...] | None = None
