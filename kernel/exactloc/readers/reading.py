"""Reading a problem from a file, a stream or a DataFrame. The content decides the format."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import IO, TypeAlias, TypeVar, cast

from exactloc.errors import InputError, InputWarning, quoted
from exactloc.files import FilePath
from exactloc.geometry.gauge import Gauge, NormLike
from exactloc.geometry.rationals import Number, one_file
from exactloc.geometry.shapes import Geometry
from exactloc.geometry.vector import items
from exactloc.model.objective import Objective, ObjectiveLike
from exactloc.model.problem import Problem
from exactloc.model.terms import length_of, weight_of
from exactloc.readers.content import content_of, unpacked
from exactloc.readers.detection import read_content
from exactloc.readers.notes import Notes
from exactloc.readers.notes import Reading as Reading
from exactloc.readers.options import CrsLike, Fixed, Frame, LinkSource, ShapeSource
from exactloc.readers.options import Options as Options
from exactloc.readers.strict_json import parse_json

Input: TypeAlias = FilePath | IO[str] | IO[bytes] | Frame | Geometry | Iterable[Geometry]
"""What `read` takes: a path, an open file, a DataFrame, or shapely points."""

_Value = TypeVar("_Value")


def read(
    source: Input,
    *,
    norm: NormLike | None = None,
    move_cost: Number | Iterable[Number] | None = None,
    weight: str | int | None = None,
    columns: str | Sequence[str] | Mapping[str, str | int] | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    step_order: str | None = None,
    empty_weight: Number | None = None,
    incomplete_rows: str | None = None,
    doubtful_rows: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip_lines: int | None = None,
    header: str | None = None,
    quote: str | None = None,
    layer: str | None = None,
    objective: ObjectiveLike | None = None,
    per_facility: bool = False,
    region: ShapeSource | None = None,
    forbid: ShapeSource | Iterable[ShapeSource] | None = None,
    max_move: Number | None = None,
    fix: Fixed | None = None,
    links: LinkSource | None = None,
    crs: CrsLike | None = None,
    project: CrsLike | None = None,
    weights: Iterable[Number] | None = None,
) -> Problem:
    """The problem in a path, on standard input ("-"), in an open file or in a pandas DataFrame.

    A file is a problem file, a certificate, a table, TSPLIB, CVRPLIB or a geographic file.
    All but the first two need a `norm`, and several steps need a `move_cost`. `weight` names the
    column of weights, and `columns` gives roles by position ("step,_,x,y") or by name
    ({"x": "east", "y": "north"}). The other keywords settle what an input leaves open, and the
    `InputError` for such an input names the one to use. Lesser doubts are `InputWarning`s.

    `objective`, `region`, `forbid`, `max_move`, `fix` and `links` add to the problem of any input.
    `project` brings it into a plane, "auto" or a CRS, and `crs` is the input's where it has none.
    A GeoDataFrame, a GeoSeries and shapely points are inputs too; the last two take `weights`.

    >>> import io
    >>> table = io.StringIO("Time;X;Y\\n08:00;2,5;1\\n17:30;4;-3\\n")
    >>> problem = read(table, norm="l1", move_cost=4)
    >>> problem.facilities[0].name, problem.facilities[0].demands[0].x
    ('08:00:00', mpq(5,2))
    """
    options = Options(
        norm=norm,
        move_cost=move_cost,
        weight=weight,
        columns=columns,
        delimiter=delimiter,
        decimal=decimal,
        date_order=date_order,
        step_order=step_order,
        empty_weight=empty_weight,
        incomplete_rows=incomplete_rows,
        doubtful_rows=doubtful_rows,
        encoding=encoding,
        sheet=sheet,
        skip_lines=skip_lines,
        header=header,
        quote=quote,
        layer=layer,
        objective=objective,
        per_facility=per_facility,
        region=region,
        forbid=forbid,
        max_move=max_move,
        fix=fix,
        links=links,
        crs=crs,
        project=project,
        weights=weights,
    )
    reading = load(source, options)
    for message in reading.warnings:
        warnings.warn(message, InputWarning, stacklevel=2)
    return reading.problem


def load(source: Input, options: Options | None = None) -> Reading:
    """As `read`, but with an account of the input, and with the warnings returned."""
    name = _name_of(source)
    notes = Notes(_resolved(options or Options()))
    try:
        with one_file():
            reading = _read(source, notes)
    except InputError as error:
        if notes.options.encoding is None and notes.details.get("encoding") == "cp1252":
            error = InputError(f"{error} ({notes.warnings[0]})")  # The guess may be the cause.
        raise error.at(name) from None
    return reading._replace(warnings=tuple(f"{name}: {text}" for text in reading.warnings))


def _name_of(source: object) -> str:
    if _is_frame(source):
        return "DataFrame"
    if _is_geometry(source):
        return "points"
    if isinstance(source, str | os.PathLike):
        name = "standard input" if source == "-" else os.fsdecode(source)
    elif hasattr(source, "read"):
        name = getattr(source, "name", "")
    else:
        raise InputError(f"expected a path, an open file or a DataFrame, found {quoted(source)}")
    if not isinstance(name, str) or not name:
        return "input"
    return name if name.isprintable() else quoted(name)


def _is_frame(source: object) -> bool:
    return hasattr(type(source), "itertuples")


def _is_geometry(source: object) -> bool:
    """Whether this is a geometry, a GeoSeries, or a list or an array that starts with one."""
    is_list = isinstance(source, list | tuple) or getattr(source, "ndim", 0) == 1
    first = next(iter(cast(Iterable[object], source)), None) if is_list else None
    return any(hasattr(type(value), "__geo_interface__") for value in (source, first))


def _resolved(options: Options) -> Options:
    """The options with their numbers and norm built, so that a slip shows before a long read."""
    options.validate()
    name = "norm"
    try:
        if options.norm is not None:
            options = options._replace(norm=Gauge.of(_listed(options.norm)))
        name = "move_cost"
        if options.move_cost is not None:
            cost = _listed(options.move_cost)
            if isinstance(cost, Iterable) and not isinstance(cost, str):
                costs = [weight_of(item) for item in items(cost, "a list of costs")]
                options = options._replace(move_cost=costs)
            else:
                options = options._replace(move_cost=weight_of(cost))
        name = "empty_weight"
        if options.empty_weight is not None:
            options = options._replace(empty_weight=weight_of(options.empty_weight))
        name = "max_move"
        if options.max_move is not None:
            options = options._replace(max_move=length_of(options.max_move))
        for name in options.given("crs", "project"):
            from exactloc.readers.geographic.names import crs_text

            text = crs_text(getattr(options, name))
            if name == "crs":
                options = options._replace(crs=text)
            else:
                options = options._replace(project="auto" if text.lower() == "auto" else text)
        name = "objective"
        if options.objective is not None and not isinstance(options.objective, Objective):
            options = options._replace(objective=Objective(_ranks(options.objective)))
    except InputError as error:
        raise error.at(options.spell(name).removesuffix("=")) from None
    return options


def _ranks(spec: str | Iterable[Number]) -> str | Iterable[Number]:
    """No objective's name starts with a digit, so rank weights need no brackets."""
    return spec.split(",") if isinstance(spec, str) and spec[:1].isdigit() else _listed(spec)


def _listed(value: _Value) -> _Value:
    """A list that was given as JSON text, as it must be on the command line."""
    if isinstance(value, str) and value.lstrip().startswith("["):
        with one_file():
            return cast(_Value, parse_json(value))  # The caller tests every item.
    return value


def _read(source: Input, notes: Notes) -> Reading:
    # Each reader is imported when it is needed: a small problem file must start quickly.
    if _is_frame(source):
        from exactloc.readers.dataframe import read_frame

        return read_frame(cast(Frame, source), notes)
    if _is_geometry(source):
        from exactloc.readers.geographic.geometries import read_geometries

        return read_geometries(source, notes)
    # In a list, so that the reader can let go of a large file's bytes once it has their text.
    held = [unpacked(content_of(cast("FilePath | IO[str] | IO[bytes]", source)), notes)]
    if held[0][:1] not in ("{", b"{"):
        from exactloc.readers.geographic.formats import format_of

        if format_of(held[0]):
            from exactloc.readers.geographic.layers import read_layer

            path = os.fsdecode(source) if isinstance(source, str | os.PathLike) else None
            return read_layer(held.pop(), None if path == "-" else path, notes)
    return read_content(held.pop(), notes)
