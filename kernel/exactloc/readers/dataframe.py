"""A pandas DataFrame, read without importing pandas."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Protocol, cast, runtime_checkable

from exactloc.errors import quoted
from exactloc.readers.features import Properties, names_coordinates, read_features
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.options import FOR_COLUMNS, Frame
from exactloc.readers.tables.cells import cell_of
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.headings import column_label
from exactloc.readers.tables.hints import SAMPLE, warn_of_columns
from exactloc.readers.tables.points import BATCH, Points


class _Column(Protocol):
    @property
    def array(self) -> Iterable[object]: ...


@runtime_checkable
class _Categorical(Protocol):
    @property
    def categories(self) -> _Column: ...
    @property
    def codes(self) -> Iterable[int]: ...
    @property
    def ordered(self) -> bool: ...


class _Index(Protocol):
    @property
    def names(self) -> Sequence[object]: ...
    def get_level_values(self, level: int, /) -> _Column: ...
    def __getitem__(self, position: int, /) -> object: ...
    def __len__(self) -> int: ...


class Table(Protocol):
    """What is used of a DataFrame."""

    @property
    def index(self) -> _Index: ...
    @property
    def active_geometry_name(self) -> object: ...  # only of a GeoDataFrame
    def items(self) -> Iterable[tuple[object, _Column]]: ...


def read_frame(source: Frame, notes: Notes) -> Reading:
    """The points in a DataFrame. Named levels of its index count as further columns."""
    notes.options.allow("a DataFrame", *FOR_COLUMNS)
    notes.note("format", "dataframe", "DataFrame")
    frame = cast(Table, source)
    columns = list(frame.items())
    names = [name for name, _ in columns]
    is_numbered = names == list(range(len(names)))
    for level, name in enumerate(frame.index.names):
        if name is not None and name not in names:
            columns.append((name, frame.index.get_level_values(level)))
    header = [str(name) for name, _ in columns]
    request = Request(notes.options)

    def label(k: int) -> str:
        return f"row {quoted(str(frame.index[k]))}"

    if reading := _read_geometry(frame, columns, label, request, notes):
        return reading
    # A frame made from a bare array has no header, unless the options use its labels 0, 1, ….
    has_header = not is_numbered or len(columns) > len(names) or bool(request.names)

    def sample(k: int) -> Iterable[str]:
        return islice(_cells(columns[k][1]), SAMPLE)

    roles = request.assign(header if has_header else None, len(columns), notes, sample=sample)
    labels = {role: column_label(header, k) for role, k in roles.items()}
    points = Points(notes, labels, label)
    if has_header:
        warn_of_columns(request, header, roles, sample, notes)
    cells = {role: _cells(columns[k][1]) for role, k in roles.items()}
    rows = range(len(frame.index))
    for start in rows[::BATCH]:
        batch = {role: list(islice(column, BATCH)) for role, column in cells.items()}
        points.add(batch, rows[start : start + BATCH])
    order = _order(columns[roles["step"]][1]) if "step" in roles else []
    return points.reading(may_end_in_total=True, categories=order)


def _read_geometry(
    frame: Table,
    columns: Sequence[tuple[object, _Column]],
    label: Callable[[int], str],
    request: Request,
    notes: Notes,
) -> Reading | None:
    """A GeoDataFrame's own points, unless the options or its lack of points speak for columns."""
    active = frame.active_geometry_name if hasattr(type(frame), "active_geometry_name") else None
    if active is None or names_coordinates(request):
        return None
    from exactloc.readers.geographic.geometries import POINTS, crs_of, kinds_of, positions_of

    geometries = next(column.array for name, column in columns if name == active)
    others = [(str(name), column) for name, column in columns if name != active]
    names = [name for name, _ in others]
    if set(POINTS).isdisjoint(kinds_of(geometries)) and request.is_header(names):
        return None
    notes.crs = crs_of(frame)
    notes.phrases.append(f"points from the geometry {quoted(active)}")
    properties = Properties(names, lambda k: _cells(others[k][1]), lambda k: _order(others[k][1]))
    return read_features(positions_of(geometries, label, notes), properties, label, request, notes)


def _order(column: _Column) -> list[str]:
    """The categories of a column that has them in an order."""
    values = column.array
    is_ordered = isinstance(values, _Categorical) and values.ordered
    return list(_cells(cast(_Categorical, values).categories)) if is_ordered else []


def _cells(column: _Column) -> Iterator[str]:
    # Through `array`, float32 keeps its own shortest decimal, and Int64 with gaps stays whole.
    values = column.array
    if isinstance(values, _Categorical):  # Its own iterator would widen a float32.
        cells = [*_cells(values.categories), ""]  # The code of a gap is -1.
        return map(cells.__getitem__, values.codes)
    return map(cell_of, values)
