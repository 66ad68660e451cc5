"""Where the options let the facilities stand: `region`, `forbid` and `fix`."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeAlias, cast

from exactloc.errors import InputError, quoted
from exactloc.geometry.region import Region
from exactloc.geometry.shapes import ShapeLike, obstacle_of, region_of
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.readers.facility_names import Directory
from exactloc.readers.notes import Notes, counted
from exactloc.readers.problem_document import Draft, Fields, extend
from exactloc.readers.shapes import Shape, depth_of, read_shapes

Convex: TypeAlias = Callable[[ShapeLike], Region]
"""`region_of` or `obstacle_of`."""

Lay: TypeAlias = Callable[[Shape, Convex], Region]
"""Brings an outline into the plane of the problem, and has it found convex there."""


def as_written(shape: Shape, convex: Convex) -> Region:
    """An outline that is in the problem's plane already."""
    return convex(shape.corners)


class Ground:
    """The shapes and points of the options, each still in its own coordinates."""

    def __init__(self, names: Sequence[str | None], notes: Notes) -> None:
        options = notes.options
        self._notes = notes
        self.region: Shape | None = None
        if options.region is not None:
            self.region, *others = _shapes("region", options.region, notes)
            if others:
                raise InputError(
                    f"{notes.label('region', options.region)}: there are {len(others) + 1:,} "
                    "shapes, and a region is one convex shape; solve with each, and take the best"
                )
            notes.note("region", True, "one region for every facility")
        self.obstacles = [s for v in _several(options.forbid) for s in _shapes("forbid", v, notes)]
        if count := len(self.obstacles):
            notes.note("forbidden", count, counted(count, "forbidden polygon"))
        with notes.aside("fix") as own:
            self._fixed = _fixed(options.fix, Directory(names, own))
        if self._fixed:
            shown = [quoted(names[i]) if names[i] else f"facility {i}" for i in self._fixed]
            what = " and ".join(shown) if len(shown) < 4 else counted(len(shown), "facility")
            notes.note("fixed", list(self._fixed), f"{what} fixed")

    @property
    def spots(self) -> list[Shape]:
        """The points at which facilities are fixed."""
        return [Shape([p], place=self._notes.label("fix")) for p in self._fixed.values()]

    def applied(self, draft: Draft, lay: Lay = as_written) -> Draft:
        """A copy of the draft with these constraints beside its own."""
        draft = Draft(draft.top)
        if self.obstacles:
            extend(draft.top, "forbidden", (laid(s, obstacle_of, lay) for s in self.obstacles))
        region = None if self.region is None else laid(self.region, region_of, lay)
        for i, facility in enumerate(draft.facilities):
            if region is None and i not in self._fixed:
                continue
            try:
                own = _own_region(facility)
                if i in self._fixed:
                    shape = Shape([self._fixed[i]], place=self._notes.label("fix"))
                    _fix(facility, laid(shape, region_of, lay), own, region)
                elif region is not None:
                    facility["region"] = self._common(own, region)
            except InputError as error:
                raise error.at(f"facilities[{i}]") from None
        return draft

    def _common(self, own: Region | None, region: Region) -> Region:
        common = region if own is None else own.intersection(region)
        if common is None:
            option = self._notes.label("region")
            raise InputError(f"its own region and that of {option} have no point in common")
        return common


def _own_region(facility: Fields) -> Region | None:
    try:
        shape = cast(ShapeLike | None, facility.get("region"))
        return None if shape is None else region_of(shape)
    except InputError as error:
        raise error.at("region") from None


def _fix(facility: Fields, spot: Region, own: Region | None, region: Region | None) -> None:
    """A spot outside a region is stated beside it, so that the conflict gets its proof."""
    point = spot.vertices[0]
    if own is not None and not own.dimension:  # The facility was fixed before, and now moves.
        own = None
    missed = [shape for shape in (own, region) if shape is not None and point not in shape]
    facility["region"] = missed[0] if missed else spot
    if missed:
        extend(facility, "within", [(*point, 0)])


def laid(shape: Shape, convex: Convex, lay: Lay) -> Region:
    """The convex shape of an outline. An error names its place."""
    try:
        if shape.hole:  # It refuses a second ring, with the way out.
            convex(cast(ShapeLike, [[tuple(p) for p in r] for r in (shape.corners, shape.hole)]))
        return lay(shape, convex)
    except InputError as error:
        raise error.at(shape.place) from None


def _shapes(option: str, value: object, notes: Notes) -> list[Shape]:
    label = notes.label(option, value)
    with notes.aside(option, value) as own:
        shapes = read_shapes(value, own)
    return [s._replace(place=f"{label}: {s.place}" if s.place else label) for s in shapes]


def _several(value: object) -> list[object]:
    """The values of an option that repeats, where one value may also stand alone."""
    if value is None:
        return []
    if isinstance(value, str | os.PathLike | Mapping | Region):
        return [value]
    if hasattr(type(value), "__geo_interface__") or not isinstance(value, Iterable):
        return [value]
    values = list(value)
    return [values] if values and depth_of(values[0]) == 1 else values


def _fixed(value: object, directory: Directory) -> dict[int, Vector]:
    fixed: dict[int, Vector] = {}
    pairs = value.items() if isinstance(value, Mapping) else map(_assignment, _several(value))
    for key, point in pairs:
        i = directory.find(key)
        if i in fixed:
            raise InputError(f"the facility {quoted(key)} is fixed twice")
        geometry = getattr(point, "__geo_interface__", None)
        try:
            xy = items(geometry.get("coordinates"), "a point")[:2] if geometry else point
            fixed[i] = Vector.of(cast(PointLike, xy))
        except InputError as error:
            raise error.at(quoted(key)) from None
    return fixed


def _assignment(text: object) -> tuple[str, list[str]]:
    name, equals, point = text.rpartition("=") if isinstance(text, str) else ("", "", "")
    if not equals or point.count(",") != 1:
        raise InputError(f"expected FACILITY=X,Y, as in depot=2.5,7, found {quoted(text)}")
    return name, point.strip("()[] ").split(",")
