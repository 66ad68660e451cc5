"""The locations and optimal regions as GeoJSON (RFC 7946)."""

import json
from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.errors import ScopeError
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.rationals import fraction_text
from exactloc.geometry.vector import Vector
from exactloc.model.document import point_rows
from exactloc.results.solution import Solution


def geojson_text(solution: Solution) -> str:
    """One feature per location, then one per region. The property `exact` holds the fractions."""
    optima = solution.optimal_set
    layers = {"location": [(point,) for point in solution.locations], "region": optima.regions}
    features = [
        {
            "type": "Feature",
            "properties": {
                "kind": kind,
                "facility": i,
                "name": solution.problem.facilities[i].name,
                "exact": point_rows(points),
            },
            "geometry": _geometry(points, i),
        }
        for kind, shapes in layers.items()
        for i, points in enumerate(shapes)
    ]
    document = {
        "type": "FeatureCollection",
        "objective": fraction_text(solution.objective),
        "unique": optima.unique,
        "features": features,
    }
    return json.dumps(document) + "\n"


def _geometry(points: Sequence[Vector], facility: int) -> dict[str, object]:
    try:
        rounded = [Vector(*(mpq(*float(c).as_integer_ratio()) for c in point)) for point in points]
    except OverflowError:
        raise ScopeError(
            f"facilities[{facility}]: a coordinate is too large for the floating-point numbers "
            "of GeoJSON; `exactloc solve --json --all` gives it exactly"
        ) from None
    # Rounding can flatten a small polygon, and map software refuses a flat ring.
    positions = [[float(x), float(y)] for x, y in convex_hull(rounded)]
    if len(positions) == 1:
        return {"type": "Point", "coordinates": positions[0]}
    if len(positions) == 2:
        return {"type": "LineString", "coordinates": positions}
    return {"type": "Polygon", "coordinates": [[*positions, positions[0]]]}
