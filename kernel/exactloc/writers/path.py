"""A path as text for people, as JSON for programs, and as the columns of a table."""

from collections.abc import Iterator
from functools import cache

from exactloc.geometry.rationals import Exact, fraction_text
from exactloc.geometry.vector import Vector
from exactloc.model.path import Piece
from exactloc.results.path import OptimalPath
from exactloc.writers.lonlat import plane_text
from exactloc.writers.report import facility_label, in_the_plane, number_text, point_text, table
from exactloc.writers.result_tables import Cell, Columns, Numeral, number, place_columns

_PIECE_KEYS = ("from", "to", "demand_cost", "link_cost")


def path_json(found: OptimalPath) -> dict[str, object]:
    """The object that `path --json` prints."""

    @cache  # Most facilities stay where they were in the piece before.
    def spelled(point: Vector) -> list[str]:
        return list(map(fraction_text, point))

    pieces = [
        {
            **dict(zip(_PIECE_KEYS, map(_exact, piece[:4]), strict=True)),
            "locations": list(map(spelled, piece.locations)),
        }
        for piece in found.pieces
    ]
    events = [
        {"t": fraction_text(t), "kind": kind, "facilities": [i, j]}
        for t, kind, i, j in found.events
    ]
    return {"pieces": pieces, "events": events}


def _exact(value: Exact | None) -> Numeral | None:
    return None if value is None else Numeral(fraction_text(value))


def movers(found: OptimalPath) -> Iterator[tuple[Piece, list[int]]]:
    """Each piece, and the facilities that are not where they were in the one before."""
    before: tuple[Vector | None, ...] = (None,) * len(found.problem.facilities)
    for piece in found.pieces:
        pairs = enumerate(zip(before, piece.locations, strict=True))
        yield piece, [i for i, (old, new) in pairs if old is not new and old != new]
        before = piece.locations


def path_text(found: OptimalPath) -> str:
    """A table of the pieces, and one of the merges and partings."""
    problem, pieces = found.problem, found.pieces
    start, end = pieces[0].start, pieces[-1].end
    span = f"t >= {start}" if end is None else f"{start} <= t <= {end}"
    head = (
        f"path: {len(pieces):,} piece{'s' * (len(pieces) > 1)} for {span}, "
        "verified by the independent checker\n"
        "with each link's weight times t, the optimum is demand cost + t * link cost"
    )
    rows = []
    for piece, moved in movers(found):
        cells = list(map(number_text, (piece.start, piece.demand_cost, piece.link_cost)))
        for i in moved:
            rows.append((*cells, facility_label(problem, i), point_text(piece.locations[i])))
            cells = [""] * 3
    header = "from t", "demand cost", "link cost", "facility", "goes to" + in_the_plane(problem)
    sections = [head, table(header, rows)]
    events = [
        (number_text(t), kind, f"{facility_label(problem, i)} and {facility_label(problem, j)}")
        for t, kind, i, j in found.events
    ]
    if events:
        sections.append(table(("at t", "event", "facilities"), events))
    else:
        sections.append("no linked facilities merge or part in this range")
    if problem.metadata.projection is not None:
        sections.append(plane_text(problem))
    return "\n\n".join(sections)


def path_columns(found: OptimalPath) -> Columns:
    """One row for each piece and facility."""
    pieces, facilities = found.pieces, found.problem.facilities
    points = [point for piece in pieces for point in piece.locations]

    def for_all(cells: list[Cell]) -> list[Cell]:
        return [cell for cell in cells for _ in facilities]

    columns: Columns = {"piece": for_all(list(range(len(pieces))))}
    exact: Columns = {}
    for key, values in zip(_PIECE_KEYS, zip(*(p[:4] for p in pieces), strict=True), strict=True):
        columns[key] = for_all([None if value is None else number(value) for value in values])
        exact[f"{key}_exact"] = for_all(list(map(_exact, values)))
    columns["facility"] = [i for _ in pieces for i in range(len(facilities))]
    columns["name"] = [facility.name for _ in pieces for facility in facilities]
    for axis, key in enumerate(("x_exact", "y_exact")):
        exact[key] = [_exact(point[axis]) for point in points]
    return columns | place_columns(found.problem, points, 8) | exact
