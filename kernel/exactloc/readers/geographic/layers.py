"""Shapefiles, GeoPackage, GPX and KML, as GDAL reads them."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from exactloc.errors import InputError, quoted
from exactloc.readers.features import Properties, read_features, request_beside_points
from exactloc.readers.geographic.formats import TITLES
from exactloc.readers.geographic.names import crs_text
from exactloc.readers.geographic.staging import Staged, staged
from exactloc.readers.library_warnings import caught_warnings
from exactloc.readers.notes import Notes, Reading, counted
from exactloc.readers.optional_packages import needs_extra
from exactloc.readers.options import FOR_COLUMNS, Options
from exactloc.readers.tables.cells import cell_of

with needs_extra("geo", "reading a geographic file"):
    import pyogrio.raw
    import shapely

from exactloc.readers.geographic.geometries import POINTS, kinds_of, positions_of

_DRIVERS = {
    "shp": ("ESRI Shapefile",),
    "gpkg": ("GPKG",),
    "gpx": ("GPX",),
    "kml": ("KML", "LIBKML"),
}
# Columns that GDAL gives every GPX or KML file, and that say nothing about demand.
_FURNITURE = re.compile(
    r"(?i)ele|magvar|geoidheight|sat|[hvp]dop|ageofdgpsdata|dgpsid|(?:route|track)_\w*id"
    r"|tessellate|extrude|visibility|draworder|altitudemode|icon"
)


class Layer(NamedTuple):
    """The features of one layer, with its columns by name."""

    name: str
    format: str
    crs: str | None
    geometries: Sequence[object]
    columns: dict[str, Sequence[object]]


def read_layer(content: bytes | str, path: str | None, notes: Notes) -> Reading:
    """The points of the one layer that has any, or of the layer that the options name."""
    options = notes.options
    options.allow("a geographic file", *FOR_COLUMNS, "layer", "encoding")
    layer = _chosen(layers_of(content, path, notes), options)
    title = TITLES[layer.format]
    notes.note("format", title.lower(), f"{title}, layer {quoted(layer.name)}")
    notes.note("layer", layer.name)
    notes.crs = layer.crs
    request = request_beside_points(f"a {title} file", notes)
    kept = [k for k, kind in enumerate(kinds_of(layer.geometries)) if kind < 0 or kind in POINTS]
    if others := len(layer.geometries) - len(kept):
        notes.warn(f"left out {counted(others, 'feature')} with lines or polygons, not points")
    columns = {name: [cell_of(values[k]) for k in kept] for name, values in layer.columns.items()}
    if layer.format in ("gpx", "kml"):
        columns = _own_columns(columns, list(request.names.values()), options)

    def label(k: int) -> str:
        return f"feature {kept[k] + 1}"

    positions = positions_of([layer.geometries[k] for k in kept], label, notes)
    properties = Properties(list(columns), list(columns.values()).__getitem__)
    return read_features(positions, properties, label, request, notes)


def layers_of(content: bytes | str, path: str | None, notes: Notes) -> list[Layer]:
    """Every layer of a file that has a geometry in it."""
    if isinstance(content, str):  # It has been decoded, so its declaration no longer holds.
        content = re.sub(r"^\ufeff?\s*<\?xml.*?\?>", "", content).encode("utf-8", "replace")
    encoding = notes.options.encoding
    with tempfile.TemporaryDirectory(prefix="exactloc-") as folder, _reported(folder, notes):
        files = list(staged(content, path, Path(folder)))
        layers = [layer for file in files for layer in _layers(file, encoding, len(files) > 1)]
    return [layer for layer in layers if any(kind >= 0 for kind in kinds_of(layer.geometries))]


def named(layers: Sequence[Layer], name: str) -> Layer:
    """The layer of that name."""
    found = [layer for layer in layers if layer.name == name]
    if len(found) != 1:
        listing = ", ".join(quoted(layer.name) for layer in layers[:20])
        count = "several layers are" if found else "no layer with features is"
        raise InputError(f"{count} named {quoted(name)}; there are {listing or 'none'}")
    return found[0]


def outline_layer(layers: Sequence[Layer], path: str) -> Layer:
    """The one layer of a file, or else the one that has more than points."""
    outlines = [one for one in layers if set(kinds_of(one.geometries)) - {-1, *POINTS}] or layers
    if not outlines:
        raise InputError("there is no shape in it")
    if len(outlines) > 1:
        choices = " or ".join(quoted(f"{Path(path).name}#{layer.name}") for layer in outlines[:9])
        raise InputError(f"the file has several layers; choose one, as in {choices}")
    return outlines[0]


def _layers(file: Staged, encoding: str | None, has_company: bool) -> Iterator[Layer]:
    for name, kind in pyogrio.list_layers(file.path):
        if kind is None:
            continue
        if pyogrio.read_info(file.path, layer=name)["driver"] not in _DRIVERS[file.format]:
            raise InputError(f"this is no {TITLES[file.format]} file")
        code_page = encoding if file.format == "shp" else None
        about, _, binary, values = pyogrio.raw.read(
            file.path, layer=name, encoding=code_page, datetime_as_string=True
        )
        if file.format == "shp" or name == Path(file.path).stem:  # It is named after our copy.
            name = file.name or "layer"
        elif has_company:
            name = f"{file.name}/{name}"
        is_undefined = not about["crs"] or re.match(r'(?i)\w+\["undefined', about["crs"])
        crs = None if is_undefined else crs_text(about["crs"])
        columns = dict(zip(about["fields"], values, strict=True))
        yield Layer(name, file.format, crs, shapely.from_wkb(binary).tolist(), columns)


@contextmanager
def _reported(folder: str, notes: Notes) -> Iterator[None]:
    """Pass on what GDAL has to say, without the path of our copy."""

    def words(message: object) -> str:
        text = re.sub(rf"'?{re.escape(folder)}[\\/]\d+\.\w+'?", "the file", str(message))
        return ascii(text.partition("; It might help")[0][:300])[1:-1]

    try:
        with caught_warnings("pyogrio") as caught:
            yield
    except InputError:
        raise
    except (RuntimeError, ValueError, LookupError, shapely.errors.ShapelyError) as error:
        raise InputError(f"GDAL cannot read it: {words(error)}") from None
    for message in list(dict.fromkeys(caught))[:5]:
        notes.warn(f"GDAL says: {words(message)}")


def _chosen(layers: Sequence[Layer], options: Options) -> Layer:
    with_points = [one for one in layers if not set(POINTS).isdisjoint(kinds_of(one.geometries))]
    if options.layer is not None:
        layer = named(layers, options.layer)
        if not any(layer is other for other in with_points):
            raise InputError(f"the layer {quoted(layer.name)} has no points")
        return layer
    if len(with_points) > 1:
        names = (layer.name for layer in with_points[:9])
        raise InputError(
            f"several layers have points; choose with {options.spell('layer', *names)}"
        )
    if not with_points:
        raise InputError("no layer has points" + ("; take the centroids first" if layers else ""))
    return with_points[0]


def _own_columns(
    columns: dict[str, list[str]], asked: Sequence[str], options: Options
) -> dict[str, list[str]]:
    """The columns that the author filled. A time stamp makes a step only if moves are meant."""
    is_trajectory = options.given("move_cost", "max_move", "default_move_cost")
    wanted = {name.casefold() for name in asked}
    kept = {}
    for written, cells in columns.items():
        name = written.removeprefix("ogr_")  # as GDAL names a GPX extension
        is_idle = _FURNITURE.fullmatch(name) or (
            name in ("time", "timestamp") and not is_trajectory
        )
        if name.casefold() in wanted or (not is_idle and set(cells) - {"", "nan"}):
            kept[written if name in kept else name] = cells
    return kept
