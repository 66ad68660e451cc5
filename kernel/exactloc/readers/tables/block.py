"""Lines that split into equally many cells, which is the fast way through a large table."""

from collections.abc import Iterator, Sequence
from typing import overload

_NUMERALS = b"0123456789.-"


class Block(Sequence[Sequence[str]]):
    """Rows whose cells are kept in one list, so that a column is a slice of it."""

    def __init__(self, cells: list[str], width: int, is_numeric: bool) -> None:
        self._cells, self.width = cells, width
        self.is_numeric = is_numeric  # There are only digits, points and single minus signs.

    def column(self, k: int) -> list[str]:
        """The cells at index k of each row."""
        return self._cells[k :: self.width]

    def __len__(self) -> int:
        return len(self._cells) // self.width

    def __iter__(self) -> Iterator[Sequence[str]]:
        return zip(*[iter(self._cells)] * self.width, strict=True)

    @overload
    def __getitem__(self, index: int) -> Sequence[str]: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sequence[str]]: ...
    def __getitem__(self, index: int | slice) -> Sequence[str] | Sequence[Sequence[str]]:
        if isinstance(index, slice):
            return list(self)[index]
        start = range(0, len(self._cells), self.width)[index]
        return self._cells[start : start + self.width]


def block_of(lines: str, delimiter: str, width: int) -> Block | None:
    """Whole lines without quotes as a block, if each has `width` cells and none is padded."""
    if not delimiter.isascii() or not lines.endswith("\n"):
        return None
    mark = delimiter.encode()
    rest = lines.encode("utf-8", "replace").translate(None, _NUMERALS)
    outline = (mark * (width - 1) + b"\n") * rest.count(b"\n")
    is_numeric = rest == outline
    if not is_numeric:
        others = bytes(range(256)).translate(None, mark + b"\n")
        is_padded = f"{delimiter} " in lines or "\n " in lines or lines[0] == " "
        if delimiter == " " or is_padded or rest.translate(None, others) != outline:
            return None
    cells = lines[:-1].replace("\n", delimiter).split(delimiter)
    if delimiter == " " and "" in cells:
        return None
    return Block(cells, width, is_numeric and "--" not in lines)
