"""Points that bring their own coordinates, with properties that serve as the columns of a table."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from exactloc.errors import InputError, quoted
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.headings import meaning
from exactloc.readers.tables.hints import SAMPLE, warn_of_columns
from exactloc.readers.tables.points import BATCH, Points


class Positions(NamedTuple):
    """The cells of all points, and the feature that each is of. A gap has empty cells."""

    xs: list[str]
    ys: list[str]
    features: list[int]


class Properties(NamedTuple):
    """The names of the columns, a column's cells by its index, and the order of its categories."""

    names: Sequence[str]
    cells: Callable[[int], Iterable[str]]
    order: Callable[[int], Sequence[str]] = lambda _: ()
    noun: str = "column"


def request_beside_points(kind: str, notes: Notes) -> Request:
    """The roles that the options give out, of which none may be a coordinate."""
    request = Request(notes.options)
    if names_coordinates(request):
        raise InputError(
            f"{kind} has its own coordinates; name only properties, "
            f"as in {notes.options.spell('columns', 'step=NAME,weight=NAME')}"
        )
    return request


def names_coordinates(request: Request) -> bool:
    """Whether the options say which columns hold the points."""
    return bool(request.count or {"x", "y", "geometry"} & request.names.keys())


def read_features(
    positions: Positions,
    properties: Properties,
    label: Callable[[int], str],
    request: Request,
    notes: Notes,
) -> Reading:
    """The problem of some features. `label` names one by its number."""
    names, rows = properties.names, positions.features

    def sample(k: int) -> Iterable[str]:
        # Columns such as x and y are an older copy of the points, and no overlooked weights.
        return () if meaning(names[k]) in ("x", "y") else islice(properties.cells(k), SAMPLE)

    roles = request.assign(names, len(names), notes, has_points=True, sample=sample)
    warn_of_columns(request, names, roles, sample, notes)
    if "weight" in roles and (shared := [a for a, b in pairwise(rows) if a == b]):
        raise InputError(
            f"{label(shared[0])}: the weight could be that of each point or of all together; "
            f"split the MultiPoint, or use {notes.options.spell('weight', 'none')}"
        )
    columns = {"x": positions.xs, "y": positions.ys}
    labels = {"x": "x", "y": "y"}
    for role, k in roles.items():
        columns[role] = list(map(list(properties.cells(k)).__getitem__, rows))
        labels[role] = f"{properties.noun} {quoted(names[k])}"
    points = Points(notes, labels, label)
    for start in range(0, len(rows), BATCH):
        batch = slice(start, start + BATCH)
        points.add({role: cells[batch] for role, cells in columns.items()}, rows[batch])
    order = properties.order(roles["step"]) if "step" in roles else ()
    return points.reading("point", categories=order)
