"""Where on the Earth an input lies, and the problem in the plane that goes with that."""

from itertools import chain

from exactloc.errors import InputError
from exactloc.geometry.rationals import Exact
from exactloc.geometry.region import Region
from exactloc.model.metadata import LONLAT, Metadata
from exactloc.model.problem import Problem
from exactloc.readers.geographic.degrees import question_order, range_fault
from exactloc.readers.geographic.names import crs_text, has_proj, is_known_plane
from exactloc.readers.ground import Convex, Ground
from exactloc.readers.notes import Notes
from exactloc.readers.problem_document import Draft
from exactloc.readers.shapes import Shape


def placed(draft: Draft, notes: Notes) -> Problem:
    """The problem with its ground, in the plane of `project` or else as the input has it."""
    options, crs = notes.options, _input_crs(notes)
    ground = Ground(draft.names, notes)
    if options.project is not None:
        if crs is None:
            raise InputError(
                f"{options.spell('project')} needs to know the input's coordinate system; give "
                f"{options.spell('crs', LONLAT)} if x is the longitude and y the latitude, "
                "or the code of its plane"
            )
        from exactloc.readers.geographic.projecting import projected

        notes.note("crs", crs)
        return projected(draft, ground, crs, notes)

    def lay(shape: Shape, convex: Convex) -> Region:
        if crs is None or shape.crs in (None, crs):
            return convex(shape.corners)
        from exactloc.readers.geographic.plane import Plane

        return Plane(crs, crs).lay(shape, convex)

    problem = ground.applied(draft, lay).problem()
    if crs is None or not _is_plausible(problem, crs, notes):
        return problem
    if options.crs is not None or notes.crs is not None:
        notes.note("crs", crs)
    return problem.with_metadata(Metadata(crs))


def _input_crs(notes: Notes) -> str | None:
    options = notes.options
    if options.crs is None:
        return notes.crs or (LONLAT if notes.family == "lon/lat" else None)
    from exactloc.readers.geographic.systems import are_same, name_of, system

    with notes.aside("crs"):
        crs = crs_text(options.crs)
        system(crs)
    if notes.crs is not None and _is_known(notes.crs) and not are_same(notes.crs, crs):
        notes.warn(
            f"the input says that it is in {name_of(notes.crs)}, but it was read in "
            f"{name_of(crs)}; to change the plane, use {options.spell('project')} instead"
        )
    return crs


def _is_known(crs: str) -> bool:
    from exactloc.readers.geographic.systems import system

    try:
        system(crs)
    except InputError:
        return False
    return True


def _is_plausible(problem: Problem, crs: str, notes: Notes) -> bool:
    """Warn of what is wrong with taking the coordinates as they are. Can they be in `crs`?"""
    xs = list(chain.from_iterable(facility.demands.xs for facility in problem.facilities))
    ys = list(chain.from_iterable(facility.demands.ys for facility in problem.facilities))
    if crs == LONLAT:
        return _are_degrees(xs, ys, notes)
    if not has_proj():
        if crs == "EPSG:3857":
            notes.warn(
                "Web Mercator stretches distances, the more the farther from the equator; for "
                f"distances on the Earth, use {notes.options.spell('project', 'auto')}"
            )
        elif not is_known_plane(crs):
            notes.warn_unprojected()
        return True
    from exactloc.readers.geographic.projecting import question_plane
    from exactloc.readers.geographic.systems import floats, system

    try:
        if system(crs).is_geographic:
            return _are_degrees(xs, ys, notes)
        if system(crs).is_projected:
            question_plane(floats(xs), floats(ys), crs, notes)
    except InputError as error:
        notes.warn(f"{error}; the coordinates are taken as they stand")
    return True


def _are_degrees(xs: list[Exact], ys: list[Exact], notes: Notes) -> bool:
    fault = range_fault(xs, ys, notes)
    notes.warn_unprojected(fault)
    if fault is None:
        question_order(xs, ys, notes)
    return fault is None
