"""xlsx workbooks, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice, repeat
from typing import TYPE_CHECKING, cast

from exactloc.errors import InputError, quoted
from exactloc.limits import MAX_HEAD_ROWS, MAX_SHEET_CELLS, MAX_SHEET_ROWS, MAX_UNPACKED_BYTES
from exactloc.readers.content import too_large_unpacked
from exactloc.readers.formulas import Formula, Placeholders
from exactloc.readers.hidden_cells import Marks
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.optional_packages import needs_extra
from exactloc.readers.options import FOR_COLUMNS
from exactloc.readers.tables.cells import Typed, cell_of
from exactloc.readers.tables.columns import Request
from exactloc.readers.tables.header import Batch, Row, is_blank, is_data, layout_of, named_layout
from exactloc.readers.tables.points import BATCH
from exactloc.readers.tables.rows import Grid

if TYPE_CHECKING:
    from openpyxl import Workbook

_FOREIGN = {
    "content.xml": "an OpenDocument file",
    "xl/workbook.bin": "a binary Excel workbook (xlsb)",
    "word/document.xml": "a Word document",
    "Index/Document.iwa": "a Numbers or Pages document",
}


def read_workbook(data: bytes, notes: Notes) -> Reading:
    """The points on the one sheet that has any, or on the sheet that the options name."""
    options = notes.options
    options.allow("a workbook", *FOR_COLUMNS, "doubtful_rows", "sheet", "skip_lines", "header")
    request, skipped = Request(options), min(options.skip_lines or 0, MAX_SHEET_ROWS)
    with _openpyxl_quiet():
        book = _Book(data)
        title = _choose_sheet(book, request, notes)
        notes.note("format", "xlsx", f"workbook, sheet {quoted(title)}")
        notes.note("sheet", title)
        if skipped:
            notes.skip("leading", skipped)
        try:
            head = book.head(title, skipped)
            layout = layout_of(head, request)
            numbers = range(skipped + 1, skipped + len(head) + 1)
            grid = Grid((head, numbers), layout, request, notes, "row", None)
            start = skipped + layout.start
            rows: Iterator[Row] = islice(book.rows(title), start, None)
            if book.has_formulas:
                rows = Placeholders(layout.header, grid.roles, book.is_stale, notes).watch(
                    rows, start
                )
            return grid.read(
                _batches(book.marks(title).applied(rows, start, grid.roles, notes), start)
            )
        except InputError as error:
            raise error.at(f"sheet {quoted(title)}") from None


@contextmanager
def _openpyxl_quiet() -> Iterator[None]:
    """Ignore its warnings about styles and extensions.

    `warnings.catch_warnings` puts back a copy of all filters, which under threads may be outdated.
    """
    filters = cast(list[object], warnings.filters)
    ours = ("ignore", None, Warning, re.compile(r"openpyxl(?:\.|$)"), 0)
    filters.insert(0, ours)
    try:
        yield
    finally:
        with suppress(ValueError):  # The user has reset the filters meanwhile.
            filters.remove(ours)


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
                raise too_large_unpacked()
            if any(
                p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts
            ):
                raise InputError("this zip file is not packed as an xlsx workbook is")
            _require_xlsx(archive)
            self.has_formulas = any(_contains(archive, part, rb"[<:]f[\s>/]") for part in parts)
            # The workbook asks for a calculation on opening, or was saved without one.
            self.is_stale = _contains(
                archive, "xl/workbook.xml", rb"fullCalcOnLoad=.[1t]|calcOnSave=.[0f]"
            )
            self._values = _open(data, values=True)
            self._formulas = _open(data, values=False) if self.has_formulas else None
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

    def head(self, title: str, skipped: int = 0) -> list[Row]:
        """A sheet's first rows, after so many."""
        return list(islice(self.rows(title), skipped, skipped + MAX_HEAD_ROWS))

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
                    if cell.data_type != "f":
                        continue
                    text = cell.value if isinstance(cell.value, str) else "={…}"
                    if not row[k] and stored[k].data_type == "n":
                        row[k] = text
                    elif isinstance(row[k], Typed):
                        row[k] = Formula.of(text, row[k])
                while row and not row[-1]:
                    row.pop()
                yield row


def _require_xlsx(archive: zipfile.ZipFile) -> None:
    names = archive.namelist()
    if "xl/workbook.xml" not in names:
        kind = next((kind for part, kind in _FOREIGN.items() if part in names), None)
        if kind is None:
            raise InputError("this zip file is no xlsx workbook; unpack it, or save it as xlsx")
        raise InputError(f"this is {kind}, which is not read; save the table as xlsx or CSV")
    if _contains(archive, "xl/workbook.xml", rb"purl\.oclc\.org/ooxml/sp"):
        raise InputError(
            "this is a Strict Open XML workbook, which is not read; "
            "save it as an ordinary Excel workbook (xlsx) or as CSV"
        )


def _contains(archive: zipfile.ZipFile, part: zipfile.ZipInfo | str, pattern: bytes) -> bool:
    with archive.open(part) as stream:
        tail = b""
        while block := stream.read(2**20):
            if re.search(pattern, tail + block):
                return True
            tail = block[-32:]
    return False


def _open(data: bytes, *, values: bool) -> "Workbook":
    with needs_extra("xlsx", "reading xlsx", "save the sheet as CSV"):
        from openpyxl import load_workbook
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
