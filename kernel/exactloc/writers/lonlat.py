"""A problem's points as longitude and latitude, and what `solve` says of its projection."""

import math
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import cast

from gmpy2 import mpq

from exactloc.errors import InputError, InputWarning, ScopeError
from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import PointLike, Vector
from exactloc.model.metadata import LONLAT
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution
from exactloc.writers.report import facility_label, printable, table

Position = tuple[float, float]


def positions(
    problem: Problem, points: Iterable[tuple[Exact, Exact]], target: str = LONLAT
) -> list[Position]:
    """Points of a problem's plane in another system, which is longitude and latitude by default."""
    crs, listed = problem.metadata.crs, list(points)
    if crs is None:
        raise ScopeError(
            "it is not known where on the Earth this problem lies; read it with crs=, "
            "and with project= if it is in degrees"
        )
    if crs == target:
        return [(float(x), float(y)) for x, y in listed]
    from exactloc.readers.geographic.systems import all_moved, floats

    xs, ys = all_moved(floats(x for x, _ in listed), floats(y for _, y in listed), crs, target)
    # The tenth decimal of a degree is 0.01 mm, and the rest is noise.
    return [(round(x, 10), round(y, 10)) for x, y in zip(xs.tolist(), ys.tolist(), strict=True)]


def stretches(problem: Problem, point: Vector) -> list[mpq]:
    """How much longer than on the Earth each demand's distance from a point is, to a millimetre."""
    from exactloc.readers.geographic.distortion import stretched

    crs = problem.metadata.crs
    assert crs is not None
    lengths, added = stretched(problem.facilities[0].demands, point, crs)
    if not all(lengths < math.inf):
        raise InputError(f"the location {point} of the plane is no place on the Earth")
    return [mpq(round(1000 * stretch), 1000) for stretch in added.tolist()]


def question_degrees(problem: Problem, given: Sequence[object]) -> None:
    """Warn of locations that a user wrote as the input has them, and not in the plane."""
    from exactloc.readers.geographic.distance_doubts import is_remote
    from exactloc.readers.geographic.plane import Plane

    crs, projection, _ = problem.metadata
    assert crs is not None and projection is not None
    if projection.source_crs == crs or all(isinstance(point, Vector) for point in given):
        return
    with suppress(InputError):
        points = [Vector.of(cast(PointLike, point)) for point in given]
        if not is_remote(Plane(projection.source_crs, crs).points(points), problem):
            message = (
                "the locations were taken as points of the problem's plane; if they are written "
                "as the input's are, pass exactloc.read_locations(locations, problem)"
            )
            warnings.warn(message, InputWarning, stacklevel=3)


def projection_json(solution: Solution) -> dict[str, object]:
    """The keys that `solve --json` gains under --project."""
    crs, projection, _ = solution.problem.metadata
    assert projection is not None
    degrees = positions(solution.problem, solution.locations)
    about = {
        "crs": crs,
        "source_crs": projection.source_crs,
        "unit": projection.unit,
        "distortion": float(projection.distortion),
        "geodesic": projection.is_geodesic,
    }
    return {"lonlat": list(map(list, degrees)), "projection": about}


def projection_text(solution: Solution) -> str:
    """The locations in degrees, and what the plane does to distances."""
    problem = solution.problem
    rows = [
        (facility_label(problem, i), f"{lon:.7f}", f"{lat:.7f}")
        for i, (lon, lat) in enumerate(positions(problem, solution.locations))
    ]
    return f"{table(('facility', 'longitude', 'latitude'), rows)}\n\n{plane_text(problem)}"


def plane_text(problem: Problem) -> str:
    """Which plane a projected problem lies in, and what that does to distances."""
    from exactloc.readers.geographic.distortion import percent
    from exactloc.readers.geographic.systems import name_of

    crs, projection, _ = problem.metadata
    assert crs is not None and projection is not None
    error = f"differ from those on the Earth by up to {percent(float(projection.distortion))}"
    if projection.is_geodesic:
        error = f"from the location are geodesic; others {error}"
    return (
        f"plane: {name_of(crs)}; its unit is the {printable(projection.unit)}\n"
        f"distortion: distances {error}\n"
        f"{certificate_note(problem)}"
    )


def certificate_note(problem: Problem) -> str:
    """What the certificate of a projected problem is about."""
    projection = problem.metadata.projection
    assert projection is not None
    step = "a millimetre" if projection.unit == "metre" else f"0.001 {printable(projection.unit)}"
    return f"The certificate is about the projected points, rounded to {step}."
