"""A strict reader of a certificate of a path."""

from ..certificate import Invalid, Number
from ..problem_reader import read_problem
from ..values import read_index, read_list, read_number, read_object
from .claim import Change, Changes, PathClaim, Piece


def read_path_claim(document: dict[str, object]) -> PathClaim:
    """The claim in a parsed file. Nothing is verified yet."""
    top = read_object(document, "the top level", ["format", "problem", "path"])
    fields = read_object(top["path"], "path", ["pieces", "to", "proofs"])
    pieces, proofs = (read_list(fields[key], f"path.{key}") for key in ("pieces", "proofs"))
    return PathClaim(
        read_problem(top["problem"], is_general=True),
        [_read_piece(piece, f"path.pieces[{k}]") for k, piece in enumerate(pieces)],
        None if fields["to"] is None else read_number(fields["to"], "path.to"),
        [_read_changes(proof, f"path.proofs[{k}]") for k, proof in enumerate(proofs)],
    )


def _read_piece(value: object, place: str) -> Piece:
    keys = ["from", "demand_cost", "link_cost"]
    fields = read_object(value, place, [*keys, "moves"])
    start, demand_cost, link_cost = (read_number(fields[key], f"{place}.{key}") for key in keys)
    moves = [(i, (x, y)) for i, (x, y) in _indexed_rows(fields["moves"], f"{place}.moves", 2)]
    return Piece(start, demand_cost, link_cost, moves)


def _read_changes(value: object, place: str) -> Changes:
    fields = read_object(value, place, ["forces", "limits"])
    terms, limits = (
        [Change(k, n[:size], n[size:]) for k, n in _indexed_rows(fields[key], here, 2 * size)]
        for key, here, size in (("forces", f"{place}.forces", 2), ("limits", f"{place}.limits", 3))
    )
    return Changes(terms, limits)


def _indexed_rows(value: object, place: str, count: int) -> list[tuple[int, list[Number]]]:
    rows = enumerate(read_list(value, place))
    return [read_indexed(row, f"{place}[{k}]", count) for k, row in rows]


def read_indexed(value: object, place: str, count: int) -> tuple[int, list[Number]]:
    """A list of an index and then so many numbers."""
    row = read_list(value, place)
    if len(row) != 1 + count:
        raise Invalid("form", place, f"expected an index and {count} numbers")
    return read_index(row[0], place), [read_number(entry, place) for entry in row[1:]]
