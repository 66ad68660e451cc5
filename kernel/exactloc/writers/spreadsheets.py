"""Columns as CSV or as a workbook. No text of a user's can become a formula in either."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from exactloc.errors import ScopeError
from exactloc.limits import MAX_SHEET_ROWS
from exactloc.readers.optional_packages import needs_extra
from exactloc.writers.result_tables import Cell, Columns, Numeral

_FORMULA = re.compile(r"(?!-[0-9]+(?:\.[0-9]+)?\Z)(?:\s*[-+=@＝＋－＠]|[\t\r])")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CELL_LENGTH = 32_767


def csv_pieces(columns: Columns) -> Iterator[str]:
    """RFC 4180. CSV has no types, so text that would start a formula gets a ' before it."""
    rows = chain([list(columns)], zip(*columns.values(), strict=True))
    while batch := list(islice(rows, 4096)):
        text = io.StringIO()
        csv.writer(text).writerows(map(_csv_cell, row) for row in batch)
        yield text.getvalue()


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    is_text = isinstance(cell, str) and not isinstance(cell, Numeral)
    return f"'{cell}" if is_text and _FORMULA.match(str(cell)) else cell


def workbook_bytes(title: str, columns: Columns, summary: Sequence[Sequence[Cell]]) -> bytes:
    """A workbook with the columns on a sheet of that title, and a second one for the summary."""
    with needs_extra("xlsx", "writing xlsx", "export to CSV"):
        from openpyxl import Workbook
        from openpyxl.cell import WriteOnlyCell
        from openpyxl.utils import get_column_letter
    _require_room(columns, summary)
    book = Workbook(write_only=True)
    rows = chain([list(columns)], zip(*columns.values(), strict=True))
    sheets: list[tuple[str, Iterable[Sequence[Cell]]]] = [(title, rows), ("summary", summary)]
    for name, content in sheets:
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2" if name == title else None
        for k in range(len(columns)):
            sheet.column_dimensions[get_column_letter(k + 1)].width = 15
        for row in content:
            cells: list[object] = list(row)
            for k, value in enumerate(row):
                if isinstance(value, str):
                    cells[k] = cell = WriteOnlyCell(sheet, _storable(value))
                    cell.data_type = "s"  # openpyxl takes =1+1 for a formula, #N/A for an error.
            sheet.append(cells)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _storable(text: str) -> str:
    return _NOT_XML.sub(lambda match: ascii(match[0])[1:-1], text)


def _require_room(columns: Columns, summary: Sequence[Sequence[Cell]]) -> None:
    count = len(columns["facility"])
    if count >= MAX_SHEET_ROWS:
        raise ScopeError(f"{count:,} rows are more than a worksheet holds; export to CSV")
    for cell in chain(*columns.values(), *summary):
        if isinstance(cell, str) and len(_storable(cell)) > _CELL_LENGTH:
            raise ScopeError(
                f"a name or a fraction has {len(cell):,} characters, which is more than a "
                "worksheet's cell holds; export to CSV"
            )
