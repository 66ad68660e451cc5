"""Heap entries: a key and the index of a term, which order by key."""

from collections.abc import Callable
from operator import add
from typing import NamedTuple, TypeAlias, cast

from exactloc.geometry.rationals import Exact


class _Pair(NamedTuple):
    """An entry whose key is a fraction. It unpacks as a packed integer does."""

    key: Exact
    term: int

    def __rshift__(self, bits: int) -> Exact:
        return self.key

    def __and__(self, mask: int) -> int:
        return self.term


Entry: TypeAlias = int | _Pair


class Packing(NamedTuple):
    """`join(key * unit, term)` is an entry. `entry >> bits` is its key, `entry & mask` its term.

    With whole keys an entry is one integer, which takes a third of a tuple's time and memory.
    """

    join: Callable[[Exact, int], Entry]
    unit: int
    bits: int
    mask: int

    @staticmethod
    def of(terms: int, *, whole: bool) -> "Packing":
        """The packing for so many terms."""
        if not whole:
            return Packing(_Pair, 1, 0, 0)
        bits = terms.bit_length()
        return Packing(cast("Callable[[Exact, int], int]", add), 1 << bits, bits, (1 << bits) - 1)
