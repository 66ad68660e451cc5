"""GeoJSON points. The features' properties are the columns of a table."""

from collections.abc import Iterator

from exactloc.errors import InputError, quoted
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.options import FOR_COLUMNS
from exactloc.readers.strict_json import in_json_terms
from exactloc.readers.tables.cells import cell_of
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.hints import SAMPLE, warn_of_columns
from exactloc.readers.tables.points import Points

_Fields = dict[str, object]


def read_geojson(document: _Fields, notes: Notes) -> Reading:
    """The points of a FeatureCollection, a Feature or a bare geometry."""
    options = notes.options
    options.allow("GeoJSON", *FOR_COLUMNS, "encoding")
    notes.note("format", "geojson", "GeoJSON points")
    request = Request(options)
    if request.count or {"x", "y"} & request.names.keys():
        raise InputError(
            "GeoJSON has its own coordinates; name only properties, "
            f"as in {options.spell('columns', 'step=NAME,weight=NAME')}"
        )
    features = list(_features(document))
    names = list(dict.fromkeys(name for _, properties in features for name in properties))
    roles = request.assign(names, len(names), notes, has_points=True)
    first = [properties for _, properties in features[:SAMPLE]]
    warn_of_columns(
        request, names, roles, lambda k: (cell_of(p.get(names[k])) for p in first), notes
    )
    labels = {"x": "x", "y": "y"} | {
        role: f"property {quoted(names[k])}" for role, k in roles.items()
    }
    columns: dict[str, list[str]] = {role: [] for role in labels}
    rows = []
    for number, (geometry, properties) in enumerate(features):
        try:
            positions = _positions(geometry, notes)
            if len(positions) > 1 and "weight" in roles:
                raise InputError(
                    "the weight could be that of each point or of all together; split the "
                    f"MultiPoint, or use {options.spell('weight', 'none')}"
                )
        except InputError as error:
            raise in_json_terms(error).at(f"features[{number}]") from None
        cells = {role: cell_of(properties.get(names[k])) for role, k in roles.items()}
        for x, y in positions:
            rows.append(number)
            for role, cell in (("x", x), ("y", y), *cells.items()):
                columns[role].append(cell)
    if _is_geographic(document.get("crs")):
        notes.warn_planar("longitude and latitude")
    points = Points(notes, labels, lambda number: f"features[{number}]")
    points.add(columns, rows)
    return points.reading("point")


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


def _is_geographic(crs: object) -> bool:
    """GeoJSON is in degrees, unless an older file names a projection that is known not to be."""
    properties = crs.get("properties") if isinstance(crs, dict) else None
    name = properties.get("name") if isinstance(properties, dict) else None
    code = name.rpartition(":")[2] if isinstance(name, str) else ""
    # Web Mercator, the British and French grids, and the UTM zones of ETRS89, NAD83 and WGS 84.
    is_utm = len(code) == 5 and code.startswith(("258", "269", "326", "327"))
    return not (is_utm or code in ("3857", "27700", "2154"))
