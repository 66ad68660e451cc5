"""Which column has which role."""

import re
from collections.abc import Mapping, Sequence

from exactloc.errors import InputError, quoted
from exactloc.readers.notes import Family, Notes
from exactloc.readers.options import Options
from exactloc.readers.tables.cells import looks_geometric, looks_numeric
from exactloc.readers.tables.headings import (
    DATES,
    FAMILY_OF,
    ROLE_OF,
    TIMES,
    column_label,
    folded,
    key_of,
    listing,
)
from exactloc.readers.tables.recognition import Recognition, Sample

_ROLES = ("facility", "step", "time", "x", "y", "geometry", "weight", "name")
"""`time` is the time of day that goes with a date, and `geometry` is WKT in place of x and y."""

_WORDS = ROLE_OF | {role: role for role in ("facility", "geometry", "name")} | {"wkt": "geometry"}


class Request:
    """The roles that the options give out, by position or by name."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.positions: dict[str, int] = {}
        self.count = 0  # columns described by position
        self.names: dict[str, str] = {}
        self._words: dict[str, str] = {}  # by which each role was given
        columns = options.columns
        if isinstance(columns, Mapping):
            for role, name in columns.items():
                self._name(role, name)
        elif columns is not None:
            listed = columns.split(",") if isinstance(columns, str) else columns
            if not isinstance(listed, Sequence) or not all(isinstance(i, str) for i in listed):
                raise self._fault(f"expected roles as text, found {quoted(columns)}")
            self._list(listed)
        if options.weight is not None:
            self._name("weight", options.weight)
        if self._words.get("time") in DATES:  # The time was listed first.
            swapped = {"step": "time", "time": "step"}
            self.positions = {swapped.get(role, role): k for role, k in self.positions.items()}
            self.names = {swapped.get(role, role): name for role, name in self.names.items()}
        used = {*self.positions, *(r for r, name in self.names.items() if name.lower() != "none")}
        if {"facility", "step"} <= used:
            raise self._fault("the facilities are either groups or steps; give only one of the two")
        if "geometry" in used and used & {"x", "y"}:
            raise self._fault("the geometry takes the place of x and y; give only one of the two")
        self.from_end = max(map(_from_end, self.names.values()), default=0)
        """So many columns at the end of a row are counted from there."""

    def _list(self, listed: Sequence[str]) -> None:
        if any("=" in item for item in listed):
            for item in listed:
                role, equals, name = item.partition("=")
                if not equals:
                    raise self._fault("give roles either all by position or all as role=COLUMN")
                self._name(role, name)
            return
        self.count = len(listed)
        for k, item in enumerate(listed):
            if item.strip() not in ("_", ""):
                self.positions[self._role(item)] = k
        if not has_coordinates(self.positions):
            raise self._fault("a list of roles needs both x and y, as in step,_,x,y")

    def _name(self, role: object, name: object) -> None:
        if isinstance(name, bool) or not isinstance(name, str | int):
            raise InputError(f"a column is given by its name or number, not by {quoted(name)}")
        self.names[self._role(str(role))] = str(name).strip()

    def _role(self, word: str) -> str:
        key = key_of(word)
        role = _WORDS.get(key)
        if role is None:
            raise self._fault(
                f"{quoted(word)} is no role; "
                "the roles are x, y, weight, step, facility, name, geometry and _"
            )
        both = {key, self._words.get(role)}
        if both.intersection(DATES) and both.intersection(TIMES):
            role = "time"
        if role in self._words:
            raise self._fault(f"the role {role} is given twice")
        self._words[role] = key
        return role

    def _fault(self, cause: str) -> InputError:
        return InputError(f"{self.options.spell('columns')}: {cause}")

    @property
    def is_stated(self) -> bool:
        """Whether the options say which columns hold the coordinates."""
        return has_coordinates(self.positions) or has_coordinates(self.names)

    def is_header(self, row: Sequence[str]) -> bool:
        """Whether a row names the columns of both x and y."""
        if any(looks_numeric(row[k]) for k in self.positions.values() if k < len(row)):
            return False
        keys = {key_of(cell) for cell in row}
        known = {ROLE_OF.get(key) for key in keys}
        named = {r: key_of(name) for r, name in self.names.items() if not _is_number(name)}
        return all(named[role] in keys if role in named else role in known for role in "xy")

    def assign(
        self,
        header: Sequence[str] | None,
        width: int,
        notes: Notes,
        *,
        has_points: bool = False,
        sample: Sample = lambda _: (),
    ) -> dict[str, int]:
        """Each role's column. With `has_points`, the coordinates come from elsewhere."""
        if self.count > width:
            raise self._fault(f"there are {self.count} roles, but the table has {width} columns")
        if has_points and "geometry" in self._words:
            raise self._fault("this input has its own geometry")
        roles = dict(self.positions)
        for role, name in self.names.items():
            if (found := self._find(name, header, width)) is not None:
                # A label may also name the demands.
                if role != "name" and found in (k for r, k in roles.items() if r != "name"):
                    raise InputError(f"{column_label(header, found)} is given two roles")
                roles[role] = found
        if header is None:
            self._without_header(roles, width, notes, sample)
        elif not self.count:
            self._recognise(Recognition(header, roles, sample, notes), has_points)
        if not has_points and not has_coordinates(roles):
            has_wkt = any(looks_geometric(cell) for k in range(width) for cell in sample(k))
            raise self.no_coordinates(header, has_wkt)
        # A name that was merely recognised takes no part in the problem.
        used = {r: roles[r] for r in _ROLES if r in roles and (r != "name" or r in self._words)}
        if not {"step", "facility"} & {*roles, *self.names} and not self.count:
            self._require_no_moves(header, width - len(used))
        _describe(used, header, width, notes)
        if "x" in roles:
            notes.family = self._family([header[roles[role]] for role in "xy"] if header else [])
            if notes.family == "lon/lat":
                notes.warn_planar("longitude and latitude")
        return roles

    def _recognise(self, recognition: Recognition, has_points: bool) -> None:
        if not has_points and "geometry" not in self.names and not self._lacks("x", "y"):
            recognition.coordinates()
        if "weight" not in self.names:
            recognition.weight()
        if "step" not in self.names and ("facility" not in self.names or self._lacks("facility")):
            recognition.step()
        if "name" not in self.names:
            recognition.name()

    def _lacks(self, *roles: str) -> bool:
        return any(self.names.get(role, "").lower() == "none" for role in roles)

    def _family(self, headers: list[str]) -> Family:
        words = [self._words.get("x", ""), self._words.get("y", ""), *map(key_of, headers)]
        families = {FAMILY_OF.get(word) for word in words}
        if "lon/lat" in families or re.search("(?:long|lat)itude", " ".join(words)):
            return "lon/lat"
        return "easting/northing" if "easting/northing" in families else "x/y"

    def no_coordinates(self, header: Sequence[str] | None, has_wkt: bool = False) -> InputError:
        """The error for a table in which x and y were not found."""
        spell = self.options.spell
        if header is None:
            examples = ("name,geometry",) if has_wkt else ("x,y,weight", "step,_,x,y")
            return InputError(
                "the table has no header that names x and y, so give each column's role, "
                f"as in {spell('columns', *examples)}"
            )
        return InputError(
            f"found no columns for x and y among {listing(header)}; name them with "
            f"{spell('columns', 'x=NAME,y=NAME')}, or by position as in {spell('columns', '_,x,y')}"
        )

    def _without_header(
        self, roles: dict[str, int], width: int, notes: Notes, sample: Sample
    ) -> None:
        free = [k for k in range(width) if k not in roles.values()]
        if not {"x", "y", "geometry"} & roles.keys():
            if len(free) == 1 and any(map(looks_geometric, sample(free[0]))):
                roles["geometry"] = free[0]
            elif len(free) == 2 and not any(looks_geometric(c) for k in free for c in sample(k)):
                roles["x"], roles["y"] = free
        is_meant = self.options.header is not None
        if 0 < self.count < width and free and free[-1] >= self.count and not is_meant:
            option = self.options.spell("columns")
            notes.warn(f"{option} describes only {self.count} of the {width} columns")

    def _find(self, name: str, header: Sequence[str] | None, width: int) -> int | None:
        for form in (str.strip,) if _from_end(name) else (str.strip, folded, key_of):
            found = [k for k, cell in enumerate(header or ()) if form(cell) == form(name) != ""]
            if len(found) > 1:
                numbers = " or ".join(str(k + 1) for k in found[:5])
                raise InputError(f"several columns are named {quoted(name)}; use {numbers} instead")
            if found:
                return found[0]
        if name.lower() == "none":
            return None
        if _is_number(name) and 1 <= abs(int(name)) <= width:
            return int(name) - 1 if int(name) > 0 else width + int(name)
        known = listing(header) if header else f"numbered 1 to {width}"
        raise InputError(f"there is no column {quoted(name)}; the columns are {known}")

    def _require_no_moves(self, header: Sequence[str] | None, unused: int) -> None:
        """A move cost says that there are steps, so pooling all rows would misread the table."""
        options = self.options
        for name in options.given("move_cost", "max_move"):
            if unused:
                among = f" among {listing(header)}" if header else ""
                raise InputError(
                    f"{options.spell(name)} is given, but no column of steps was found{among}; "
                    f"name it with {options.spell('columns', 'step=NAME')}"
                )


def has_coordinates(roles: Mapping[str, object]) -> bool:
    """Whether the roles include x and y, or the geometry."""
    return "geometry" in roles or ("x" in roles and "y" in roles)


def _is_number(name: str) -> bool:
    return len(name) < 10 and name.removeprefix("-").isdecimal()


def _from_end(name: str) -> int:
    return max(0, -int(name)) if _is_number(name) else 0


def _describe(used: dict[str, int], header: Sequence[str] | None, width: int, notes: Notes) -> None:
    parts = [f"{role} = {column_label(header, k)}" for role, k in used.items()]
    if "weight" not in used:
        parts.append("every weight 1")
    unused = [k for k in range(width) if k not in used.values()]
    if len(unused) > 3:
        parts.append(f"{len(unused):,} columns unused")
    elif unused:
        parts.append(" and ".join(column_label(header, k) for k in unused) + " unused")
    names = {role: (header and header[k].strip()) or k + 1 for role, k in used.items()}
    notes.note("columns", names, ", ".join(parts))
