"""Splitting a text table's lines into cells, with no row lost between quotation marks."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, chain, islice
from typing import TYPE_CHECKING, TypeAlias

from exactloc.errors import InputError, quoted
from exactloc.limits import MAX_HEAD_ROWS, MAX_LINE_LENGTH
from exactloc.readers.notes import Notes
from exactloc.readers.tables.block import block_of
from exactloc.readers.tables.header import Batch, Row, is_comment, is_data
from exactloc.readers.tables.points import BATCH

if TYPE_CHECKING:
    from _csv import Reader

Head: TypeAlias = tuple[list[Row], list[int]]
"""Some rows, the line on which each starts, and the line after them."""

_CHUNK = 2**15


class Splitter:
    """The rows of a text under one delimiter. A space stands for any run of blanks."""

    def __init__(self, text: str, delimiter: str, quote: str | None, notes: Notes) -> None:
        self._text, self.delimiter, self.quote, self._notes = text, delimiter, quote, notes

    def unquoted(self) -> "Splitter":
        """The same, with quotation marks as ordinary text."""
        return Splitter(self._text, self.delimiter, None, self._notes)

    def lines(self, first: int) -> Iterator[str]:
        """The lines from that number on."""
        return _lines(self._chunks(first))

    def head(self, first: int) -> Head:
        """The first rows from that line on."""
        rows: list[Row] = []
        starts = [first]
        lines = self.lines(first)
        reader = None if self.delimiter == " " else self._reader(lines, strict=False)
        data_rows = cells = 0
        with suppress(csv.Error):  # Under a wrong delimiter anything may happen.
            for row in islice(reader or map(self._words, lines), MAX_HEAD_ROWS):
                rows.append(row)
                starts.append(first + reader.line_num if reader else starts[-1] + 1)
                data_rows += is_data(row)
                cells += len(row)
                if data_rows >= 50 or cells > MAX_LINE_LENGTH:
                    break
        return rows, starts

    def batches(self, line: int, width: int) -> Iterator[Batch]:
        """The rows from the given line on."""
        chunks = self._chunks(line)
        for chunk in chunks:
            if self.quote and self.quote in chunk:  # A cell may now run on into the next chunk.
                yield from self._parsed(_lines(chain([chunk], chunks)), line)
                return
            block = block_of(chunk, self.delimiter, width) if len(chunk) <= _CHUNK else None
            if block is None:
                yield from self._parsed(io.StringIO(chunk), line)
                line += chunk.count("\n")
            else:
                yield block, range(line, line + len(block))
                line += len(block)

    def question_long_rows(self, rows: Sequence[Row], starts: Sequence[int]) -> None:
        """Two stray quotation marks make one valid cell of all the rows between them."""
        options = self._notes.options
        for row, line in zip(rows, starts, strict=False):
            cell = next((cell for cell in row if "\n" in cell), None)
            if cell is None or options.quote is not None:
                continue
            parts = [part.split(self.delimiter) for part in self.delimiter.join(row).split("\n")]
            lengths = [len(part) for part in parts if is_data(part)]
            is_table = len(row) > 1 and all(len(part) == len(row) for part in parts)
            if len(lengths) <= is_data(row) and not is_table and not is_comment(row):
                continue
            doubt = (
                f"line {line}: the quoted cell {quoted(cell)} seems to hold rows of the table; "
                f"look for a stray quotation mark, or give {options.spell('quote', 'none')} if "
                f"such marks are ordinary text, or {options.spell('quote', self.quote or '')} "
                "if the cell is meant"
            )
            full = lengths.count(len(row)) > is_data(row) or len(set(lengths)) < len(lengths)
            if is_table or full or is_comment(row):
                try:
                    next(self._reader(self.lines(line), strict=True))
                except csv.Error as error:
                    doubt = f"line {line}: {self._cause(error)}"
                raise InputError(doubt)
            if not any("seems to hold rows" in warning for warning in self._notes.warnings):
                self._notes.warn(doubt)

    def _chunks(self, first: int) -> Iterator[str]:
        """Runs of whole lines, from that number on."""
        text, start = self._text, 0
        for _ in range(first - 1):
            start = text.find("\n", start) + 1
            if not start:
                return
        while start < len(text):
            end = text.rfind("\n", start, start + _CHUNK) + 1
            end = end or text.find("\n", start) + 1 or len(text)
            if end - start > MAX_LINE_LENGTH + 1:
                line = text.count("\n", 0, start) + 1
                raise InputError(
                    f"line {line} is longer than the limit of {MAX_LINE_LENGTH:,} characters"
                )
            yield text[start:end]
            start = end

    def _reader(self, lines: Iterable[str], *, strict: bool) -> "Reader":
        return csv.reader(
            lines,
            delimiter=self.delimiter,
            quotechar=self.quote,
            quoting=csv.QUOTE_MINIMAL if self.quote else csv.QUOTE_NONE,
            skipinitialspace=True,
            strict=strict,
        )

    def _words(self, line: str) -> list[str]:
        mark = self.quote
        if not mark or mark not in line:
            return line.split()
        q = re.escape(mark)
        words = re.findall(rf"{q}((?:[^{q}]|{q}{q})*+){q}(?!\S)|(\S+)", line)
        return [bare or inside.replace(2 * mark, mark) for inside, bare in words]

    def _parsed(self, lines: Iterator[str], line: int) -> Iterator[Batch]:
        if self.delimiter == " ":
            while rows := list(map(self._words, islice(lines, BATCH))):
                yield rows, range(line, line + len(rows))
                line += len(rows)
            return
        reader, first = self._reader(lines, strict=True), line
        while True:
            rows = []
            try:
                rows.extend(islice(reader, BATCH))
            except csv.Error as error:
                raise InputError(f"line {_starts(rows, line)[-1]}: {self._cause(error)}") from None
            if not rows:
                return
            if first + reader.line_num == line + len(rows):
                yield rows, range(line, line + len(rows))
            else:
                starts = _starts(rows, line)[:-1]
                self.question_long_rows(rows, starts)
                yield rows, starts
            line = first + reader.line_num

    def _cause(self, error: csv.Error) -> str:
        cause = "a quotation mark is not closed, or is followed by more text"
        if "limit" in str(error):
            cause = f"a cell is past the limit of {csv.field_size_limit():,} characters"
            if not self.quote or self.quote not in self._text:
                return cause
            cause += ", or a quotation mark is not closed"
        cure = self._notes.options.spell("quote", "none")
        return f"{cause}; if such marks are ordinary text, give {cure}"


def _lines(chunks: Iterable[str]) -> Iterator[str]:
    return chain.from_iterable(map(io.StringIO, chunks))


def _starts(rows: Sequence[Row], line: int) -> list[int]:
    return list(accumulate((1 + "".join(row).count("\n") for row in rows), initial=line))
