"""The columns that a header and the first cells show, for the roles that no option gave out."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from exactloc.errors import InputError
from exactloc.readers.notes import Notes
from exactloc.readers.tables.cells import (
    is_counter,
    is_missing,
    looks_dated,
    looks_geometric,
    plain,
)
from exactloc.readers.tables.headings import (
    AXES,
    DATES,
    FAMILY_OF,
    NAMES,
    ROLE_OF,
    TIMES,
    column_label,
    column_word,
    key_of,
)

Sample: TypeAlias = Callable[[int], Iterable[str]]
"""Gives the first cells of a column."""

_Pair: TypeAlias = tuple[int, int]
_OTHER = {"x": "y", "y": "x"}


class Recognition:
    """Adds to `roles`, or raises if there is more than one way."""

    def __init__(
        self, header: Sequence[str], roles: dict[str, int], sample: Sample, notes: Notes
    ) -> None:
        self._header, self._roles, self._sample, self._notes = header, roles, sample, notes
        self._keys = [key_of(name) for name in header]
        self._spell = notes.options.spell

    def coordinates(self) -> None:
        """Find x and y in one family, or else a column of WKT."""
        given = [role for role in "xy" if role in self._roles]
        if len(given) == 1:
            self._partner(given[0])
        elif not given:
            self._pair()

    def weight(self) -> None:
        """Find the weights. Beside h, w is the width of a box."""
        is_box = any(self._keys[k] == "h" for k in self._free())
        self._take(
            "weight", [k for k in self._named("weight") if self._keys[k] != "w" or not is_box]
        )

    def step(self) -> None:
        """Find the steps, which may be a date with its time of day beside it.

        A `cycle` is no part of the problem. It is only watched for a second value.
        """
        found = sorted(self._named("step"), key=lambda k: self._keys[k] in TIMES)
        if len(found) == 2 and self._keys[found[0]] in DATES and self._keys[found[1]] in TIMES:
            days = self._cells(found[0])
            has_clock = any(":" in day.removesuffix("00:00:00") for day in days)
            if not has_clock and self._is_time_of_day(found[1]):
                self._roles["step"], self._roles["time"] = found
                return
        self._take("step", sorted(found))
        if found and (cycles := self._cycles(found[0])):
            self._roles["cycle"] = cycles[0]

    def _is_time_of_day(self, k: int) -> bool:
        hour = "|(?:[01]?[0-9]|2[0-3])$" if self._keys[k] == "hour" else ""
        return all(re.match(f"[0-9]{{1,2}}:{hour}", cell) for cell in self._cells(k))

    def _cycles(self, step: int) -> list[int]:
        """The columns of the dates or the years, if the steps start again in each of them."""
        if self._is_time_of_day(step):
            return [k for k in self._free() if any(map(looks_dated, self._cells(k)))]
        if self._keys[step] in ("week", "month") and all(len(c) < 3 for c in self._cells(step)):
            return [k for k in self._free() if re.search("year$|season$|^f?yr$", self._keys[k])]
        return []

    def name(self) -> None:
        """Find the demands' names."""
        found = [k for name in NAMES for k in self._free() if self._keys[k] == name]
        if found:
            self._roles["name"] = found[0]

    def _free(self) -> list[int]:
        return [k for k in range(len(self._header)) if k not in self._roles.values()]

    def _named(self, role: str) -> list[int]:
        return [k for k in self._free() if ROLE_OF.get(self._keys[k]) == role]

    def _cells(self, k: int) -> list[str]:
        return [plain(cell) for cell in self._sample(k) if not is_missing(cell)]

    def _family(self, k: int) -> str | None:
        return FAMILY_OF.get(self._keys[k])

    def _take(self, role: str, found: list[int]) -> None:
        if len(found) > 1:
            words = [column_word(self._header, k) for k in found[:3]]
            choice = self._spell("columns", *(f"{role}={word}" for word in words))
            if role == "weight":
                choice = self._spell("weight", *words, "none")
            labels = " and ".join(column_label(self._header, k) for k in found[:5])
            raise InputError(f"{labels} could each be the {role}; choose with {choice}")
        if found:
            self._roles[role] = found[0]

    def _partner(self, given: str) -> None:
        k, role = self._roles[given], _OTHER[given]
        found = self._named(role)
        matching = [j for j in found if self._family(k) in (None, self._family(j))]
        if found and not matching:
            self._notes.warn(
                f"{column_label(self._header, found[0])} was taken as {role}, though it is no "
                f"pair with {column_label(self._header, k)}; name both with "
                f"{self._spell('columns', 'x=NAME,y=NAME')}"
            )
        self._take(role, matching or found)

    def _pair(self) -> None:
        xs, ys = self._named("x")[:20], self._named("y")[:20]
        pairs = self._likeliest(
            [(x, y) for x in xs for y in ys if self._family(x) == self._family(y)]
        )
        paired = {self._family(x) for x, _ in pairs}
        guesses = [(x, y) for x in xs if self._family(x) not in paired for y in self._akin(x, 1)]
        guesses += [(x, y) for y in ys if self._family(y) not in paired for x in self._akin(y, 0)]
        if len(pairs) == 1 and not guesses:
            self._roles["x"], self._roles["y"] = pairs[0]
        elif pairs:
            choice = self._or(pairs + guesses)
            raise InputError(f"several pairs of columns could be x and y; choose with {choice}")
        elif shapes := [k for k in self._free() if any(map(looks_geometric, self._sample(k)))]:
            self._take("geometry", shapes)
        elif xs and ys:
            x, y = (column_label(self._header, found[0]) for found in (xs, ys))
            choice = self._or(guesses) if guesses else self._spell("columns", "x=NAME,y=NAME")
            raise InputError(f"{x} and {y} are no pair of coordinates; name x and y with {choice}")

    def _likeliest(self, pairs: list[_Pair]) -> list[_Pair]:
        """Within a family, the pairs that are named alike and hold no mere row counter."""

        def flaws(pair: _Pair) -> tuple[bool, bool]:
            x, y = (self._keys[k] for k in pair)
            has_counter = any(is_counter(self._cells(k)) for k in pair)
            cases = {self._header[k].islower() for k in pair}
            return "x" in x and x.replace("x", "y") != y, has_counter and len(cases) > 1

        kept = []
        for family in AXES:
            found = {pair: flaws(pair) for pair in pairs if self._family(pair[0]) == family}
            kept += [pair for pair in found if found[pair] == min(found.values())]
        return kept

    def _akin(self, k: int, axis: int) -> list[int]:
        """The columns whose names start as the partner of column k would, such as "longitud"."""
        stem = AXES[FAMILY_OF[self._keys[k]]][axis].split()[0]
        if len(stem) == 1:
            return [j for j in self._free() if re.match(rf"(?i){stem}[\W_\d]", self._header[j])]
        return [j for j in self._free() if self._keys[j].startswith(stem)]

    def _or(self, pairs: list[_Pair]) -> str:
        words = ([column_word(self._header, k) for k in pair] for pair in pairs[:4])
        return self._spell("columns", *(f"x={x},y={y}" for x, y in words))
