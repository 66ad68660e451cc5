"""Tables in JSON: a list of records, a list of rows, or an object of columns."""

from collections.abc import Mapping, Sequence
from functools import partial

from exactloc.errors import InputError, quoted
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.options import FOR_COLUMNS
from exactloc.readers.strict_json import in_json_terms
from exactloc.readers.tables.cells import cell_of
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.headings import column_label
from exactloc.readers.tables.hints import SAMPLE, warn_of_columns
from exactloc.readers.tables.points import Points

_Record = Mapping[str, object]


def read_records(document: list[object] | dict[str, object], notes: Notes) -> Reading:
    """The points of a parsed table. A key that a record lacks is an empty cell."""
    notes.options.allow("a JSON table", *FOR_COLUMNS, "encoding", "doubtful_rows")
    notes.note("format", "records", "JSON table")
    try:
        records, has_header = _records(document)
    except InputError as error:
        raise in_json_terms(error) from None
    keys = list(dict.fromkeys(key for record in records for key in record))
    header = keys if has_header else None
    request = Request(notes.options)
    sample = partial(_column, records[:SAMPLE], keys)
    roles = request.assign(header, len(keys), notes, sample=sample)
    if header:
        warn_of_columns(request, header, roles, sample, notes)
    labels = {role: column_label(header, k) for role, k in roles.items()}
    points = Points(notes, labels, lambda number: f"record {number}")
    columns = {role: _column(records, keys, k) for role, k in roles.items()}
    points.add(columns, range(1, len(records) + 1))
    return points.reading("record", may_end_in_total=True)


def _column(records: Sequence[_Record], keys: Sequence[str], k: int) -> list[str]:
    return [cell_of(record.get(keys[k])) for record in records]


def _records(document: list[object] | dict[str, object]) -> tuple[list[_Record], bool]:
    """The records, and whether their keys are the file's own."""
    match document:
        case {"columns": [*names], "data": [*rows]} if len({*map(str, names)}) == len(names):
            # pandas writes this with orient="split".
            full = [row for row in rows if isinstance(row, list) and len(row) == len(names)]
            if len(full) == len(rows):
                return [dict(zip(map(str, names), row, strict=True)) for row in full], True
    if isinstance(document, dict):
        return _transposed(document), True
    first = document[0]
    records: list[_Record] = []
    for number, row in enumerate(document, 1):
        if isinstance(row, dict) and isinstance(first, dict):
            records.append(_flat(row))
        elif isinstance(row, list) and isinstance(first, list) and len(row) == len(first):
            records.append({str(k): cell for k, cell in enumerate(row)})
        else:
            raise InputError(f"record {number}: {quoted(row)} has not the form of the first")
    if "facilities" in records[0] or "demands" in records[0]:
        raise InputError('expected one problem, as an object with the key "facilities"')
    return records, isinstance(first, dict)


def _flat(record: _Record) -> _Record:
    """A record with the members of its objects as cells, such as place.x."""
    cells: dict[str, object] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            cells |= {f"{key}.{k}": cell for k, cell in value.items() if f"{key}.{k}" not in record}
        else:
            cells[key] = value
    return cells


def _transposed(columns: dict[str, object]) -> list[_Record]:
    """Each column is a list, or maps the rows' labels to cells, as pandas writes it."""
    records: dict[object, dict[str, object]] = {}
    if len({(type(c), len(c)) for c in columns.values() if isinstance(c, list | dict)}) > 1:
        raise InputError(
            'expected a problem file with the key "facilities", or columns of one length'
        )
    for name, column in columns.items():
        cells = dict(enumerate(column)) if isinstance(column, list) else column
        for label, cell in cells.items() if isinstance(cells, dict) else ():
            records.setdefault(label, {})[name] = cell
    return list(records.values())
