"""A sheet's hidden rows and merged cells, of which openpyxl's streaming reader says nothing."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, NamedTuple

from exactloc.errors import InputError
from exactloc.readers.notes import Notes, counted
from exactloc.readers.tables.header import Row, is_blank

_HIDDEN = re.compile(rb"""[<:]row(?=[^<>]{0,999}\shidden=.[1t])[^<>]{0,999}\sr=.([0-9]{1,9})""")
_MERGED = re.compile(rb"[<:]mergeCell\s+ref=.(([A-Z]{1,3})([0-9]{1,9}):\2([0-9]{1,9}))")


class _Merge(NamedTuple):
    name: str
    last_row: int


class Marks:
    """What the XML of one sheet marks. Only ranges within one column count as merged."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._hidden: set[int] = set()
        self._merges: dict[tuple[int, int], _Merge] = {}  # by first row and column
        tail = b""
        while block := stream.read(2**20):
            text, tail = tail + block, block[-2048:]
            # A tag that is cut short is whole in the next round.
            text = text[: text.rfind(b">") + 1]
            if b"hidden" in text:
                self._hidden.update(map(int, _HIDDEN.findall(text)))
            for name, letters, first, last in _MERGED.findall(text):
                column = sum((c - 64) * 26**k for k, c in enumerate(reversed(letters))) - 1
                self._merges[int(first), column] = _Merge(name.decode(), int(last))

    def applied(
        self, rows: Iterable[Row], start: int, roles: Mapping[str, int], notes: Notes
    ) -> Iterator[Row]:
        """The rows after the first `start`, with merged steps and coordinates filled down."""
        hidden = 0
        running: dict[str, tuple[_Merge, str]] = {}
        for number, row in enumerate(rows, start + 1):
            hidden += number in self._hidden and not is_blank(row)
            for role, k in roles.items() if self._merges else ():
                cell = row[k] if k < len(row) else ""
                if merge := self._merges.get((number, k)):
                    running[role] = merge, cell
                elif role in running and not cell and not is_blank(row):
                    merge, value = running[role]
                    if number > merge.last_row or not value:
                        continue
                    if role == "weight":
                        raise InputError(
                            f"the cells {merge.name} are merged, so the weight could be that of "
                            "each row or of all together; unmerge them, and give each row its own"
                        )
                    row = [*row[:k], *[""] * (k - len(row)), value, *row[k + 1 :]]
            yield row
        if hidden:
            notes.note("hidden_rows", hidden, f"{counted(hidden, 'hidden row')} included")
