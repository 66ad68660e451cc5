"""Coordinate reference systems, and moving points between them. All of PROJ is behind this file."""

import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TypeAlias

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact
from exactloc.model.metadata import LONLAT
from exactloc.readers.optional_packages import needs_extra

with needs_extra("geo", "a coordinate system"):
    import numpy as np
    import pyproj
    from numpy.typing import NDArray
    from pyproj.network import (  # type: ignore[attr-defined]  # It is public, but has no __all__.
        is_network_enabled,
        set_network_enabled,
    )

Floats: TypeAlias = NDArray[np.float64]

GEOD = pyproj.Geod(ellps="WGS84")

_network = threading.RLock()


@contextmanager
def _offline() -> Iterator[None]:
    """A CRS can name a grid by its URL, which PROJ would fetch if the user lets it fetch any."""
    with _network:
        is_enabled = is_network_enabled()
        if is_enabled:
            set_network_enabled(False)
        try:
            yield
        finally:
            if is_enabled:
                set_network_enabled(True)


@lru_cache(maxsize=32)
def system(crs: str) -> pyproj.CRS:
    """The horizontal system that a text names, in degrees or in a plane."""
    unknown = InputError(
        f"{quoted(crs)} is no known coordinate system; give a code such as EPSG:4326, "
        "WKT or a PROJ string"
    )
    try:
        with _offline():
            found = pyproj.CRS.from_user_input(crs).to_2d()
    except (pyproj.exceptions.CRSError, ValueError):
        raise unknown from None
    # PROJ takes a bare word for any system whose name has it: "utm" is some zone or other.
    if not re.search(r"[:=\[{(]", crs) and _letters(crs) != _letters(found.name):
        raise unknown
    if not (found.is_geographic or found.is_projected or found.is_engineering):
        raise InputError(f"{quoted(crs)} has neither longitude and latitude nor a plane")
    return found


def _letters(text: str) -> str:
    return re.sub(r"\W", "", text).casefold()


def name_of(crs: str) -> str:
    """A system as messages name it."""
    is_short = len(crs) < 100 and crs.isprintable()
    return crs if is_short else quoted(system(crs).name)


def unit_of(crs: str) -> tuple[str, float]:
    """The name of a plane's unit, and its length in metres."""
    axis = system(crs).axis_info[0]
    return axis.unit_name, axis.unit_conversion_factor


def are_same(first: str, second: str) -> bool:
    """Whether coordinates mean the same in both systems."""
    return first == second or system(first).equals(system(second), ignore_axis_order=True)


def floats(values: Iterable[Exact]) -> Floats:
    """Coordinates as PROJ takes them."""
    try:
        return np.fromiter(map(float, values), np.float64)
    except OverflowError:
        raise InputError("a coordinate is too large to be a place on the Earth") from None


def moved(xs: Floats, ys: Floats, source: str, target: str = LONLAT) -> tuple[Floats, Floats]:
    """The points in another system. One that has no place there becomes infinite."""
    if source == target:
        return xs, ys
    try:
        with _offline():
            way = pyproj.Transformer.from_crs(system(source), system(target), always_xy=True)
            # Lists, since pyproj takes an array of one item for a scalar, and NumPy warns of that.
            new_xs, new_ys = way.transform(xs.tolist(), ys.tolist())
    except pyproj.exceptions.ProjError as error:
        raise InputError(
            f"PROJ has no way from {name_of(source)} to {name_of(target)} with the files on this "
            f"machine, and nothing is fetched: {quoted(str(error))}"
        ) from None
    return np.array(new_xs, np.float64), np.array(new_ys, np.float64)


def all_moved(xs: Floats, ys: Floats, source: str, target: str = LONLAT) -> tuple[Floats, Floats]:
    """As `moved`, where every point must have a place."""
    new_xs, new_ys = moved(xs, ys, source, target)
    lost = np.flatnonzero(~((abs(new_xs) < 1e12) & (abs(new_ys) < 1e12)))
    if lost.size:
        raise InputError(
            f"the point ({xs[lost[0]]:.12g}, {ys[lost[0]]:.12g}) of {name_of(source)} "
            f"has no place in {name_of(target)}"
        )
    return new_xs, new_ys


def geodesics(lons: Floats, lats: Floats, to_lons: Floats, to_lats: Floats) -> Floats:
    """The lengths in metres of the shortest ways on WGS 84 between pairs of points."""
    ends = (array.tolist() for array in np.broadcast_arrays(lons, lats, to_lons, to_lats))
    return np.array(GEOD.inv(*ends)[2], np.float64)
