"""xlsx workbooks, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice, repeat
from typing import TYPE_CHECKING

from exactloc.errors import InputError, quoted
from exactloc.limits import MAX_HEAD_ROWS, MAX_SHEET_CELLS, MAX_SHEET_ROWS, MAX_UNPACKED_BYTES
from exactloc.readers.hidden_cells import Marks
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.options import FOR_COLUMNS
from exactloc.readers.tables.cells import cell_of
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.header import Row, is_blank, is_data, named_layout, unnamed_layout
from exactloc.readers.tables.points import BATCH
from exactloc.readers.tables.rows import Batch, Grid

if TYPE_CHECKING:
    from openpyxl import Workbook


def read_workbook(data: bytes, notes: Notes) -> Reading:
    """The points on the one sheet that has any, or on the sheet that the options name."""
    notes.options.allow("a workbook", *FOR_COLUMNS, "doubtful_rows", "sheet")
    request = Request(notes.options)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        book = _Book(data)
        title = _choose_sheet(book, request, notes)
        notes.note("format", "xlsx", f"workbook, sheet {quoted(title)}")
        notes.note("sheet", title)
        try:
            head = book.head(title)
            layout = named_layout(head, request) or unnamed_layout(head, request)
            grid = Grid(layout, request, notes, "row", None)
            rows = islice(book.rows(title), layout.start, None)
            marked = book.marks(title).applied(rows, layout.start, grid.roles, notes)
            body = _batches(marked, layout.start)
            return grid.read((head, range(1, len(head) + 1)), body)
        except InputError as error:
            raise error.at(f"sheet {quoted(title)}") from None


@contextmanager
def _damage_reported() -> Iterator[None]:
    """A broken workbook makes zipfile, the XML parser and openpyxl raise almost anything."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"the workbook is damaged: {quoted(str(error) or error)}") from None


class _Book:
    """A workbook's stored values, with its formulas beside them if it has any."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        with _damage_reported(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"unpacked, the file is larger than the limit of {MAX_UNPACKED_BYTES:,} bytes"
                )
            if any(
                p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts
            ):
                raise InputError("this zip file is not packed as an xlsx workbook is")
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError("this zip file is no xlsx workbook; unpack it, or save it as xlsx")
            has_formulas = any(_contains(archive, part, rb"[<:]f[\s>/]") for part in parts)
            # A library that cannot calculate stores 0, and asks for a calculation on opening.
            self._uncalculated = _contains(archive, "xl/workbook.xml", rb"fullCalcOnLoad=.[1t]")
            self._values = _open(data, values=True)
            self._formulas = _open(data, values=False) if has_formulas else None
            self.titles = [sheet.title for sheet in self._values.worksheets]

    def marks(self, title: str) -> Marks:
        """A sheet's hidden rows and merged cells."""
        # openpyxl has no public name for the part that holds a sheet.
        part = vars(self._values[title])["_worksheet_path"]
        with (
            _damage_reported(),
            zipfile.ZipFile(io.BytesIO(self._data)) as archive,
            archive.open(part) as stream,
        ):
            return Marks(stream)

    def head(self, title: str) -> list[Row]:
        """A sheet's first rows."""
        return list(islice(self.rows(title), MAX_HEAD_ROWS))

    def rows(self, title: str) -> Iterator[Row]:
        """A sheet's rows. A formula without a stored value is given as its text, with the =."""
        cells = 0
        with _damage_reported():
            formulas = self._formulas[title].iter_rows() if self._formulas else repeat(())
            pairs = zip(self._values[title].iter_rows(), formulas, strict=False)
            for number, (stored, written) in enumerate(pairs, 1):
                cells += len(stored)
                if number > MAX_SHEET_ROWS or cells > MAX_SHEET_CELLS:
                    raise InputError(
                        f"the sheet is past the limit of {MAX_SHEET_ROWS:,} rows "
                        f"or {MAX_SHEET_CELLS:,} cells"
                    )
                row = ["" if cell.value is None else cell_of(cell.value) for cell in stored]
                for k, cell in enumerate(written):
                    if cell.data_type == "f" and (
                        (not row[k] and stored[k].data_type == "n")
                        or (row[k] == "0" and self._uncalculated)
                    ):
                        row[k] = cell.value if isinstance(cell.value, str) else "={…}"
                while row and not row[-1]:
                    row.pop()
                yield row


def _contains(archive: zipfile.ZipFile, part: zipfile.ZipInfo | str, pattern: bytes) -> bool:
    with archive.open(part) as stream:
        tail = b""
        while block := stream.read(2**20):
            if re.search(pattern, tail + block):
                return True
            tail = block[-32:]
    return False


def _open(data: bytes, *, values: bool) -> "Workbook":
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise InputError(
            'reading xlsx needs openpyxl: run pip install ".[xlsx]" in the exactloc checkout, '
            "or save the sheet as CSV"
        ) from None
    book = load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    for sheet in book.worksheets:
        # Some programs state too small a range, and openpyxl would drop the rows outside it.
        sheet.reset_dimensions()
    return book


def _choose_sheet(book: _Book, request: Request, notes: Notes) -> str:
    options = notes.options
    if options.sheet is not None:
        if options.sheet not in book.titles:
            titles = ", ".join(map(quoted, book.titles))
            raise InputError(f"there is no sheet {quoted(options.sheet)}; the sheets are {titles}")
        return options.sheet
    filled, tables = [], []
    for title in book.titles:
        head = book.head(title)
        if not all(map(is_blank, head)):
            filled.append(title)
            if any(map(is_data, head)) or named_layout(head, request):
                tables.append(title)
    if not filled:
        raise InputError("the workbook is empty")
    if len(tables) > 1:
        raise InputError(
            f"several sheets have data; choose with {options.spell('sheet', *tables[:9])}"
        )
    return (tables or filled)[0]


def _batches(rows: Iterator[Row], start: int) -> Iterator[Batch]:
    while batch := list(islice(rows, BATCH)):
        yield batch, range(start + 1, start + 1 + len(batch))
        start += len(batch)
