"""Shapely geometries as points: a list of them, a GeoSeries, or the column of a file or frame."""

from collections.abc import Callable, Iterable
from typing import cast

from exactloc.errors import InputError, quoted
from exactloc.geometry.vector import items
from exactloc.model.constraints import each
from exactloc.model.terms import weight_of
from exactloc.readers.features import Positions, Properties, read_features, request_beside_points
from exactloc.readers.geographic.names import crs_text
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.optional_packages import needs_extra
from exactloc.readers.tables.cells import cell_of

with needs_extra("geo", "reading geometries"):
    import numpy as np
    import shapely

POINTS = (shapely.GeometryType.POINT, shapely.GeometryType.MULTIPOINT)


def read_geometries(source: object, notes: Notes) -> Reading:
    """The points of a geometry or a sequence of them, with the options' array of weights."""
    options = notes.options
    options.allow("a list of points", "weights", "incomplete_rows")
    notes.note("format", "geometries", "geometries")
    notes.crs = crs_of(source)
    listed = [source] if not isinstance(source, Iterable) else list(source)
    if len(listed) == 1 and isinstance(listed[0], shapely.MultiPoint):
        listed = list(listed[0].geoms)
    columns = []
    if options.weights is not None:
        columns.append(list(map(cell_of, each(options.weights, "weights", weight_of))))
        if len(columns[0]) != len(listed):
            raise InputError(f"weights: there are {len(columns[0]):,} for {len(listed):,} points")
        _require_same_order(source, options.weights)
    label = "point {}".format
    properties = Properties(["weights"] * len(columns), columns.__getitem__)
    request = request_beside_points("a point", notes)
    return read_features(positions_of(listed, label, notes), properties, label, request, notes)


def _require_same_order(points: object, weights: object) -> None:
    """Weights go by position, while pandas would match two series by their index."""
    indexes = [getattr(series, "index", None) for series in (points, weights)]
    listed = [list(index) for index in indexes if isinstance(index, Iterable)]
    if len(listed) == 2 and listed[0] != listed[1] and set(listed[0]) == set(listed[1]):
        raise InputError(
            "weights: their index is that of the points in another order; pass "
            "weights.loc[points.index], or weights.to_numpy() if they go by position"
        )


def crs_of(source: object) -> str | None:
    """The system of a GeoDataFrame or a GeoSeries, if it has one."""
    crs = getattr(source, "crs", None)
    return None if crs is None else crs_text(crs)


def kinds_of(geometries: Iterable[object]) -> list[int]:
    """Shapely's number for the type of each geometry, or −1 for a gap."""
    return cast(list[int], shapely.get_type_id(_array(geometries, str)).tolist())


def positions_of(
    geometries: Iterable[object], label: Callable[[int], str], notes: Notes
) -> Positions:
    """The points of each geometry. A float means its shortest decimal."""
    array = _array(geometries, label)
    is_gap = shapely.is_missing(array) | shapely.is_empty(array)
    for k in np.flatnonzero(~(np.isin(shapely.get_type_id(array), POINTS) | is_gap))[:1]:
        raise InputError(
            f"{label(int(k))}: the geometry is {quoted(array[k].geom_type)}; only Point and "
            "MultiPoint are demands, so take the centroids first"
        )
    array[is_gap] = shapely.Point(0, 0)
    points, owners = shapely.get_coordinates(array, include_z=True, return_index=True)
    if np.nan_to_num(points[:, 2]).any():
        notes.warn("the points have a third coordinate, which is not used")
    xs, ys = (list(map(cell_of, points[:, axis].tolist())) for axis in (0, 1))
    for k in np.flatnonzero(is_gap[owners]):
        xs[k] = ys[k] = ""
    return Positions(xs, ys, owners.tolist())


def _array(
    geometries: Iterable[object], label: Callable[[int], str]
) -> "np.ndarray[tuple[int], np.dtype[np.generic]]":
    listed = items(geometries, "a list of points")
    for k, geometry in enumerate(listed):
        if geometry is not None and not isinstance(geometry, shapely.Geometry):
            raise InputError(f"{label(k)}: expected a shapely point, found {quoted(geometry)}")
    return np.fromiter(listed, object, len(listed))
