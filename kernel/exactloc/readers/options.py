"""The settings that say how to read an input."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol, TypeAlias

from exactloc.errors import InputError, quoted
from exactloc.files import FilePath
from exactloc.geometry.gauge import NormLike
from exactloc.geometry.rationals import Number
from exactloc.geometry.shapes import Geometry, ShapeLike
from exactloc.geometry.vector import PointLike
from exactloc.model.objective import ObjectiveLike
from exactloc.model.terms import Graph, Rows


class Frame(Protocol):
    """A pandas DataFrame, or a GeoDataFrame."""

    def itertuples(self) -> object: ...


class Crs(Protocol):
    """A coordinate reference system of pyproj."""

    def to_wkt(self) -> str: ...


CrsLike: TypeAlias = str | int | Crs
"""A CRS as pyproj reads it: "EPSG:25832", the code alone, WKT, a PROJ string or its own object."""

ShapeSource: TypeAlias = FilePath | ShapeLike | Geometry | Mapping[str, object]
"""Corners, their JSON, WKT, a geographic file, GeoJSON, a shapely geometry or a GeoDataFrame."""

LinkSource: TypeAlias = FilePath | Frame | Graph | Rows
"""A file or DataFrame with the columns from, to and weight, a networkx graph, or such rows."""

Fixed: TypeAlias = (
    Mapping[str, PointLike | Geometry] | Mapping[int, PointLike | Geometry] | Iterable[str]
)
"""The point of each fixed facility, by name or number, or texts such as "depot=2,5"."""

CHOICES = {
    "decimal": ("point", "comma"),
    "date_order": ("dmy", "mdy", "ymd"),
    "step_order": ("numeric", "file"),
    "incomplete_rows": ("skip",),
    "doubtful_rows": ("skip", "read"),
    "header": ("yes", "no"),
}

FOR_COLUMNS = (
    "weight",
    "columns",
    "decimal",
    "date_order",
    "step_order",
    "empty_weight",
    "incomplete_rows",
)
"""The options of every input that has rows and columns."""

CHANGING = (
    *("norm", "move_cost", "objective", "region", "forbid", "max_move", "fix", "links"),
    "project",
)
"""The options that change the problem of any input."""

_GENERAL = (*CHANGING, "per_facility", "crs", "default_move_cost", "as_flags")


class Options(NamedTuple):
    """The keywords of `exactloc.read`. With `as_flags`, messages spell them as the command does."""

    norm: NormLike | None = None
    move_cost: Number | Iterable[Number] | None = None
    weight: str | int | None = None
    columns: str | Sequence[str] | Mapping[str, str | int] | None = None
    delimiter: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    step_order: str | None = None
    empty_weight: Number | None = None
    incomplete_rows: str | None = None
    doubtful_rows: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    as_flags: bool = False
    skip_lines: int | None = None
    header: str | None = None
    quote: str | None = None
    layer: str | None = None
    objective: ObjectiveLike | None = None
    per_facility: bool = False
    region: ShapeSource | None = None
    forbid: ShapeSource | Iterable[ShapeSource] | None = None
    max_move: Number | None = None
    fix: Fixed | None = None
    links: LinkSource | None = None
    crs: CrsLike | None = None
    project: CrsLike | None = None
    weights: Iterable[Number] | None = None
    default_move_cost: Number | None = None  # for steps that the other options leave unlinked

    def given(self, *names: str) -> list[str]:
        """Those of the named options that have a value."""
        return [name for name in names if getattr(self, name) is not None]

    def spell(self, name: str, *values: str) -> str:
        """An option as its user would type it, once with each of the alternative values."""
        flag = "--" + name.replace("_", "-")
        if not values:
            return flag if self.as_flags else f"{name}="
        if not self.as_flags:
            return " or ".join(f"{name}={quoted(value)}" for value in values)
        words = (v if all(c.isalnum() or c in "_=,.:" for c in v) else quoted(v) for v in values)
        return " or ".join(f"{flag} {word}" for word in words)

    def validate(self) -> None:
        """Refuse a value that no input could use."""
        for name, value in self._asdict().items():
            if value is None:
                continue
            if name in ("delimiter", "encoding", "sheet", "layer", *CHOICES) and not isinstance(
                value, str
            ):
                raise InputError(f"{self.spell(name)} takes text, not {quoted(value)}")
            if name in CHOICES and value not in CHOICES[name]:
                raise InputError(f"use {self.spell(name, *CHOICES[name])}, not {quoted(value)}")
        if type(self.per_facility) is not bool:
            raise InputError(f"per_facility= takes True or False, not {quoted(self.per_facility)}")
        if self.per_facility and self.objective is None:
            raise InputError(
                f"{self.spell('per_facility')} needs an objective, as in "
                f"{self.spell('objective', 'max')}"
            )
        lines, quote = self.skip_lines, self.quote
        if lines is not None and (type(lines) is not int or lines < 0):
            raise InputError(f"{self.spell('skip_lines')} takes a count, not {quoted(lines)}")
        if quote not in (None, "none") and not (isinstance(quote, str) and len(quote) == 1):
            raise InputError(
                f"use {self.spell('quote', 'none')} or one character, not {quoted(quote)}"
            )
        cost = self.move_cost
        if isinstance(cost, str) and re.fullmatch(r"[0-9./]+(?:[,; ]+[0-9./]+)+", cost):
            listed = "[" + re.sub(r"[,; ]+", ",", re.sub(r"([0-9]+/[0-9]+)", r'"\1"', cost)) + "]"
            raise InputError(
                f"{self.spell('move_cost').removesuffix('=')}: {quoted(cost)} is not a number; "
                f"write one such as 1.5, or a list with one for each move, as in {quoted(listed)}"
            )

    def allow(self, kind: str, *names: str) -> None:
        """Refuse an option that this kind of input would ignore."""
        for_links = ("decimal", "encoding") if self.links is not None else ()
        for name, value in self._asdict().items():
            if value is not None and name not in (*_GENERAL, *for_links, *names):
                raise InputError(f"{self.spell(name)} does not apply to {kind}")
