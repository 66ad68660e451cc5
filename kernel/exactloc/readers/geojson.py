"""GeoJSON points. The features' properties are the columns of a table."""

from collections.abc import Iterator

from exactloc.errors import InputError, quoted
from exactloc.readers.features import Positions, Properties, read_features, request_beside_points
from exactloc.readers.geographic.names import stated_crs
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.options import FOR_COLUMNS
from exactloc.readers.strict_json import in_json_terms
from exactloc.readers.tables.cells import cell_of

_Fields = dict[str, object]


def read_geojson(document: _Fields, notes: Notes) -> Reading:
    """The points of a FeatureCollection, a Feature or a bare geometry."""
    notes.options.allow("GeoJSON", *FOR_COLUMNS, "encoding")
    notes.note("format", "geojson", "GeoJSON points")
    request = request_beside_points("GeoJSON", notes)
    label = "features[{}]".format
    positions, rows = Positions([], [], []), []
    for number, (geometry, fields) in enumerate(_features(document)):
        try:
            for x, y in _positions(geometry, notes):
                positions.xs.append(x)
                positions.ys.append(y)
                positions.features.append(number)
        except InputError as error:
            raise in_json_terms(error).at(label(number)) from None
        rows.append(fields)
    names = list(dict.fromkeys(name for fields in rows for name in fields))
    properties = Properties(
        names, lambda k: (cell_of(fields.get(names[k])) for fields in rows), noun="property"
    )
    notes.crs = stated_crs(document)
    if notes.crs is None:
        notes.family = "lon/lat"
    return read_features(positions, properties, label, request, notes)


def _features(document: _Fields) -> Iterator[tuple[object, _Fields]]:
    if document["type"] == "FeatureCollection":
        listed = document.get("features")
    else:
        listed = [document if document["type"] == "Feature" else {"geometry": document}]
    if not isinstance(listed, list):
        raise InputError(f"features: expected a list, found {quoted(listed)}")
    for number, feature in enumerate(listed):
        if not isinstance(feature, dict) or "geometry" not in feature:
            raise InputError(f"features[{number}]: expected a Feature with a geometry")
        properties = feature.get("properties") or {}
        if not isinstance(properties, dict):
            raise InputError(f"features[{number}]: expected an object as the properties")
        yield feature["geometry"], properties


def _positions(geometry: object, notes: Notes) -> list[tuple[str, str]]:
    """A geometry's points. One that is null or empty gives a row of empty cells."""
    if geometry is None:
        return [("", "")]
    kind = geometry.get("type") if isinstance(geometry, dict) else geometry
    if not isinstance(geometry, dict) or kind not in ("Point", "MultiPoint"):
        raise InputError(f"the geometry is {quoted(kind)}; only Point and MultiPoint are demands")
    coordinates = geometry.get("coordinates")
    if coordinates == []:
        return [("", "")]
    positions = []
    for point in (
        coordinates if kind == "MultiPoint" and isinstance(coordinates, list) else [coordinates]
    ):
        if not isinstance(point, list) or len(point) < 2:
            raise InputError(f"expected the coordinates [x, y], found {quoted(point)}")
        if any(point[2:]):
            notes.warn("the points have a third coordinate, which is not used")
        positions.append((cell_of(point[0]), cell_of(point[1])))
    return positions
