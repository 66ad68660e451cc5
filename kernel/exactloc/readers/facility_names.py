"""Finding a facility by what a user calls it: its name, or else its number."""

from collections.abc import Sequence
from numbers import Integral

from exactloc.errors import InputError, quoted
from exactloc.readers.notes import Notes

_SHOWN = 8


class Directory:
    """The facilities of a problem, by name and by number from 0.

    With `one_scheme`, digits are no numbers where some name is digits too: in a list of the
    facilities 1, 2 and 3, a stray 0 shows that all of it counts from 0, and would be misread.
    """

    def __init__(
        self, names: Sequence[str | None], notes: Notes, *, one_scheme: bool = False
    ) -> None:
        self._names, self._count, self._notes = names, len(names), notes
        self._has_warned = False
        self._index: dict[str, int | None] = {}
        for i, name in enumerate(names):
            if name is not None:
                self._index[name] = None if name in self._index else i
        self._takes_digits = not (one_scheme and any(map(str.isdecimal, self._index)))

    def __contains__(self, name: str) -> bool:
        return name in self._index

    def find(self, key: object) -> int:
        """The index of a facility. A name goes before a number."""
        if isinstance(key, bool) or not isinstance(key, str | Integral):
            raise InputError(f"a facility is given by its name or number, not by {quoted(key)}")
        text = str(key) if str(key) in self._index else str(key).strip()
        if text in self._index:
            if (found := self._index[text]) is None:
                raise InputError(f"several facilities are named {quoted(text)}; give its number")
            return found
        if self._takes_digits and text.isdecimal() and len(text) < 12 and int(text) < self._count:
            self._question(text)
            return int(text)
        raise InputError(f"there is no facility {quoted(key)}; {self._choices()}")

    def _question(self, number: str) -> None:
        """Steps that a table numbers are named "step 1" and so on, wherever they stand."""
        step, meant = f"step {number}", self._names[int(number)]
        if step in self._index and step != meant and not self._has_warned:
            self._has_warned = True
            self._notes.warn(
                f"facilities are numbered from 0, so {number} is {quoted(meant)}; "
                f"for {quoted(step)}, give that name"
            )

    def _choices(self) -> str:
        numbers = f"numbered 0 to {self._count - 1}"
        if not self._index:
            return f"they have no names, and are {numbers}"
        names = ", ".join(map(quoted, list(self._index)[:_SHOWN]))
        more = f" and {len(self._index) - _SHOWN:,} more" if len(self._index) > _SHOWN else ""
        return f"they are named {names}{more}" + f", and {numbers}" * self._takes_digits
