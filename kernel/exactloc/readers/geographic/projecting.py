"""The option `project`: a draft's points and shapes, brought into one plane."""

from itertools import chain
from typing import cast

import numpy as np

from exactloc.errors import InputError
from exactloc.geometry.rationals import rational
from exactloc.geometry.shapes import obstacle_of, region_of
from exactloc.model.metadata import LONLAT, Metadata, Projection
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands, Facility, Rows
from exactloc.readers.geographic import centres, systems
from exactloc.readers.geographic.degrees import question_order, range_fault
from exactloc.readers.geographic.distance_doubts import is_remote, remoteness
from exactloc.readers.geographic.distortion import LARGE, percent, worst_distortion
from exactloc.readers.geographic.names import crs_text
from exactloc.readers.geographic.plane import Plane
from exactloc.readers.geographic.systems import Floats, floats, name_of
from exactloc.readers.ground import Ground, laid
from exactloc.readers.notes import Notes
from exactloc.readers.problem_document import Draft, Fields, listed
from exactloc.readers.shapes import Shape, corners_of

_BULGE = 1000  # metres
_MARGIN = 10  # degrees by which points may miss the area that a system is meant for


def projected(draft: Draft, ground: Ground, source: str, notes: Notes) -> Problem:
    """The problem in the plane that the options ask for, given the system of the input."""
    sites = _Sites(draft, ground, source, notes)
    lons, lats = sites.lonlat()
    question_area(lons, lats, source, notes)
    is_geodesic = False
    if notes.options.project == "auto":
        target, problem, is_geodesic = _in_own_plane(sites, lons, lats, notes)
    else:
        with notes.aside("project"):
            target = crs_text(notes.options.project)
            if not systems.system(target).is_projected:
                raise InputError(f"{name_of(target)} is no plane; name a projection, or use auto")
        question_area(lons, lats, target, notes)
        problem = sites.problem(target)
    distortion = worst_distortion(*systems.all_moved(lons, lats, LONLAT, target), target)
    if distortion > LARGE and not is_geodesic:
        cure = "" if notes.options.project == "auto" else f"; try {_auto(notes)}"
        notes.warn(f"the plane distorts distances by up to {percent(distortion)}{cure}")
    unit = systems.unit_of(target)[0]
    projection = Projection(source, unit, rational(f"{distortion:.2e}"), is_geodesic)
    notes.note("projected_to", target, f"projected from {name_of(source)}")
    problem = problem.with_metadata(Metadata(target, projection))
    _question_ground(ground, Plane(source, target), problem, notes)
    return problem


def _question_ground(ground: Ground, plane: Plane, problem: Problem, notes: Notes) -> None:
    """Warn of what would go unnoticed: a swapped obstacle is simply in nobody's way."""
    region = [] if ground.region is None else [ground.region]
    for option, shapes in (("region", region), ("forbid", ground.obstacles), ("fix", ground.spots)):
        corners = [corner for shape in shapes if shape.crs is None for corner in shape.corners]
        if corners and is_remote(plane.points(corners), problem):
            notes.warn(f"{notes.label(option)}: {remoteness(plane.source)}")
        bulges = [plane.bulge(shape) for shape in shapes if len(shape.corners) > 1]
        if max(bulges, default=0) > _BULGE:
            notes.warn(
                f"{notes.label(option)}: edges are straight in the plane, and so one passes "
                f"{max(bulges) / 1000:,.1f} km from where it was drawn"
            )


def question_plane(xs: Floats, ys: Floats, crs: str, notes: Notes) -> None:
    """Warn if the plane that an input is in already is a poor one for its points."""
    lons, lats = systems.all_moved(xs, ys, crs)
    question_area(lons, lats, crs, notes)
    if (distortion := worst_distortion(xs, ys, crs)) > LARGE:
        notes.warn(
            f"{name_of(crs)} ({systems.system(crs).name}) distorts distances here by up to "
            f"{percent(distortion)}; for distances on the Earth, use {_auto(notes)}"
        )


def question_area(lons: Floats, lats: Floats, crs: str, notes: Notes) -> None:
    """Warn of points far outside the area that a system is meant for."""
    area = systems.system(crs).area_of_use
    if area is None:
        return
    width = (area.east - area.west) % 360 or 360
    outside = (lons - area.west + _MARGIN) % 360 > width + 2 * _MARGIN
    outside |= (lats < area.south - _MARGIN) | (lats > area.north + _MARGIN)
    if outside.any():
        k = outside.argmax()
        notes.warn(
            f"the point at longitude {lons[k]:.4f}, latitude {lats[k]:.4f} is far outside the "
            f"area of {name_of(crs)}; the system may be wrong, or x and y swapped"
        )


def _auto(notes: Notes) -> str:
    return notes.options.spell("project", "auto")


def _in_own_plane(
    sites: "_Sites", lons: Floats, lats: Floats, notes: Notes
) -> tuple[str, Problem, bool]:
    centre = centres.middle(lons, lats)
    problem = sites.problem(centre.crs)
    if len(problem.facilities) > 1 or any(g.exponent != 2 for g in problem.gauges.values()):
        return centre.crs, problem, False
    if (
        systems.geodesics(np.array(centre.lon), np.array(centre.lat), lons, lats).max()
        > centres.WIDE
    ):
        centre = centres.best_start(lons, lats, problem, centre)
        notes.warn(
            "the points are spread so far round the globe that a distant site might cost less; "
            "the location is proved best in the plane about it"
        )
    if not (problem.rankings or problem.is_constrained):
        centre = centres.near_median(lons, lats, problem, centre)
    centre, problem, is_at_rest = centres.centred(centre, sites.problem)
    return centre.crs, problem, is_at_rest


class _Sites:
    """All that has coordinates in a draft and in the options, ready for any plane."""

    def __init__(self, draft: Draft, ground: Ground, source: str, notes: Notes) -> None:
        self._draft, self._ground, self._source = draft, ground, source
        self._facilities = [_points_of(f, i) for i, f in enumerate(draft.facilities)]
        xs = list(chain.from_iterable(f.demands.xs for f in self._facilities))
        ys = list(chain.from_iterable(f.demands.ys for f in self._facilities))
        if is_in_degrees(source):
            if fault := range_fault(xs, ys, notes):
                raise InputError(fault)
            question_order(xs, ys, notes)
        self._xs, self._ys = floats(xs), floats(ys)

    def lonlat(self) -> tuple[Floats, Floats]:
        """The demands and the points that hold a facility; if there are none, the regions."""
        held = [Shape([row.point for row in f.within]) for f in self._facilities if f.within]
        shapes = [*held, *self._ground.spots]
        if not (shapes or self._xs.size):
            own = (_region(f, f"facilities[{i}]: ") for i, f in enumerate(self._draft.facilities))
            shapes = [shape for shape in (self._ground.region, *own) if shape is not None]
        parts = [systems.all_moved(self._xs, self._ys, self._source)]
        for shape in shapes:
            try:
                points = Plane(shape.crs or self._source, LONLAT).points(shape.corners)
            except InputError as error:
                raise error.at(shape.place or "within") from None
            parts.append((floats(p.x for p in points), floats(p.y for p in points)))
        lons, lats = map(np.concatenate, zip(*parts, strict=True))
        if not lons.size:
            raise InputError("there are no points to project")
        return lons, lats

    def problem(self, target: str) -> Problem:
        """The problem in a plane."""
        plane, draft = Plane(self._source, target), Draft(self._draft.top)
        xs, ys = plane.columns(self._xs, self._ys)
        end = 0
        for i, (fields, own) in enumerate(zip(draft.facilities, self._facilities, strict=True)):
            start, end = end, end + len(own.demands)
            columns = tuple(xs[start:end]), tuple(ys[start:end])
            fields["demands"] = Demands(*columns, own.demands.weights, own.demands.norms)
            if own.within:
                points = plane.points([row.point for row in own.within])
                fields["within"] = [(*p, *r[2:]) for p, r in zip(points, own.within, strict=True)]
            if (region := _region(fields, f"facilities[{i}]: ")) is not None:
                fields["region"] = laid(region, region_of, plane.lay)
            _lay_obstacles(fields, f"facilities[{i}]: ", plane)
        _lay_obstacles(draft.top, "", plane)
        return self._ground.applied(draft, plane.lay).problem()


def is_in_degrees(crs: str) -> bool:
    """Whether a system has longitude and latitude, and not in grads."""
    return systems.system(crs).is_geographic and "degree" in systems.unit_of(crs)[0].lower()


def _points_of(fields: Fields, i: int) -> Facility:
    """A facility with only its demands and its `within`."""
    demands, within = (cast(Rows, fields.get(key, ())) for key in ("demands", "within"))
    try:
        return Facility(demands, within=within)
    except InputError as error:
        raise error.at(f"facilities[{i}]") from None


def _outline(corners: object, place: str) -> Shape:
    try:
        return Shape(corners_of(corners), place=place)
    except InputError as error:
        raise error.at(place) from None


def _region(fields: Fields, owner: str) -> Shape | None:
    return None if fields.get("region") is None else _outline(fields["region"], f"{owner}region")


def _lay_obstacles(fields: Fields, owner: str, plane: Plane) -> None:
    if "forbidden" in fields:
        rings = enumerate(listed(fields, "forbidden"))
        shapes = [_outline(ring, f"{owner}forbidden[{k}]") for k, ring in rings]
        fields["forbidden"] = [laid(shape, obstacle_of, plane.lay) for shape in shapes]
