"""A pandas DataFrame, read without importing pandas."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Protocol, runtime_checkable

from exactloc.errors import quoted
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.options import FOR_COLUMNS
from exactloc.readers.tables.cells import cell_of
from exactloc.readers.tables.columns import Request, column_label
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


class Frame(Protocol):
    """What is used of a DataFrame."""

    @property
    def index(self) -> _Index: ...
    def items(self) -> Iterable[tuple[object, _Column]]: ...


def read_frame(frame: Frame, notes: Notes) -> Reading:
    """The points in a DataFrame. Named levels of its index count as further columns."""
    notes.options.allow("a DataFrame", *FOR_COLUMNS)
    notes.note("format", "dataframe", "DataFrame")
    columns = list(frame.items())
    names = [name for name, _ in columns]
    is_numbered = names == list(range(len(names)))
    for level, name in enumerate(frame.index.names):
        if name is not None and name not in names:
            columns.append((name, frame.index.get_level_values(level)))
    header = [str(name) for name, _ in columns]
    request = Request(notes.options)
    # A frame made from a bare array has no header, unless the options use its labels 0, 1, ….
    has_header = not is_numbered or len(columns) > len(names) or bool(request.names)
    roles = request.assign(header if has_header else None, len(columns), notes)
    labels = {role: column_label(header, k) for role, k in roles.items()}
    points = Points(notes, labels, lambda k: f"row {quoted(str(frame.index[k]))}")
    if has_header:
        warn_of_columns(
            request, header, roles, lambda k: islice(_cells(columns[k][1]), SAMPLE), notes
        )
    cells = {role: _cells(columns[k][1]) for role, k in roles.items()}
    rows = range(len(frame.index))
    for start in rows[::BATCH]:
        batch = {role: list(islice(column, BATCH)) for role, column in cells.items()}
        points.add(batch, rows[start : start + BATCH])
    steps = columns[roles["step"]][1].array if "step" in roles else None
    order = _cells(steps.categories) if isinstance(steps, _Categorical) and steps.ordered else ()
    return points.reading(may_end_in_total=True, categories=list(order))


def _cells(column: _Column) -> Iterator[str]:
    # Through `array`, float32 keeps its own shortest decimal, and Int64 with gaps stays whole.
    values = column.array
    if isinstance(values, _Categorical):  # Its own iterator would widen a float32.
        cells = [*_cells(values.categories), ""]  # The code of a gap is -1.
        return map(cells.__getitem__, values.codes)
    return map(cell_of, values)
