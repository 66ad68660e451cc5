"""A column of points in well-known text (WKT), through shapely."""

import re
from collections.abc import Callable, Sequence

from exactloc.errors import InputError, quoted
from exactloc.readers.notes import Notes
from exactloc.readers.optional_packages import needs_extra
from exactloc.readers.tables.cells import cell_of, is_missing, plain

_SRID = re.compile(r"(?i)\s*srid=([0-9]{1,9});")


def coordinates(
    cells: Sequence[str], place: Callable[[int], str], notes: Notes
) -> tuple[list[str], list[str]]:
    """The cells of x and of y. A missing or empty point gives empty cells."""
    with needs_extra("geo", "reading WKT", "put x and y in columns of their own"):
        import numpy
        import shapely
    texts = [_without_srid(cell, k, place, notes) for k, cell in enumerate(cells)]
    with numpy.errstate(all="ignore"):  # A number past the range of floats is refused later.
        shapes = shapely.from_wkt(numpy.array(texts, dtype=object), on_invalid="ignore")
    xs, ys = [], []
    for k, shape in enumerate(shapes):
        if is_missing(cells[k]) or (shape is not None and shape.is_empty):
            point: Sequence[float | None] = None, None
        elif shape is None:
            raise InputError(f"{place(k)}: {quoted(cells[k])} is not WKT such as POINT (3 4)")
        elif shape.geom_type not in ("Point", "MultiPoint") or shapely.count_coordinates(shape) > 1:
            raise InputError(
                f"{place(k)}: the geometry is a {shape.geom_type}, but a demand is one point"
            )
        else:
            point = shapely.get_coordinates(shape, include_z=shape.has_z)[0].tolist()
        if any(point[2:]):
            notes.warn("the points have a third coordinate, which is not used")
        xs.append(cell_of(point[0]))
        ys.append(cell_of(point[1]))
    return xs, ys


def _without_srid(cell: str, k: int, place: Callable[[int], str], notes: Notes) -> str:
    """PostGIS puts the reference system before the WKT."""
    text = plain(cell).encode("ascii", "replace").decode().replace("\0", "?")
    prefix = _SRID.match(text)
    if prefix is None:
        return text
    if int(prefix[1]):  # 0 stands for an unknown one.
        crs = f"EPSG:{int(prefix[1])}"
        if notes.crs not in (None, crs):
            raise InputError(
                f"{place(k)}: the point is in {crs}, but those above it are in {notes.crs}; "
                "convert them to one system"
            )
        notes.crs = crs
    return text[prefix.end() :]
