"""Which column holds x, y, the weight and the step."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from exactloc.errors import InputError, quoted
from exactloc.readers.notes import Notes
from exactloc.readers.options import Options
from exactloc.readers.tables.cells import looks_numeric

_GEOGRAPHIC = {"x": "lon long lng longitude", "y": "lat latitude"}
_SYNONYMS = {
    "step": "step t time frame period timestep frameid "
    "date datetime timestamp hour day week month year",
    "x": f"x xcoord xcoordinate coordx posx xpos pointx easting east {_GEOGRAPHIC['x']}",
    "y": f"y ycoord ycoordinate coordy posy ypos pointy northing north {_GEOGRAPHIC['y']}",
    "weight": "weight weights w wt demand demands population pop",
}
_ROLE_OF = {name: role for role, names in _SYNONYMS.items() for name in names.split()}
WEIGHT_LIKE = re.compile(r"^pop|population|weight|demand|^(?:count|quantity|qty|mass|volume)$")


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip()


def _key(name: str) -> str:
    """A header without its case, punctuation and unit: "X (m)" is x."""
    folded = _folded(name[:200])
    return re.sub(r"[\W_]", "", re.sub(r"(?s)(?<=.)[(\[][^(\[]*[)\]]$", "", folded))


def meaning(name: str) -> str:
    """The role that a header names, or else the header without its case, punctuation and unit."""
    key = _key(name)
    return _ROLE_OF.get(key, key)


class Request:
    """The roles that the options give out, by position or by name."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.positions: dict[str, int] = {}
        self.count = 0  # columns described by position
        self.names: dict[str, str] = {}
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
        if not {"x", "y"} <= self.positions.keys():
            raise self._fault("a list of roles needs both x and y, as in step,_,x,y")

    def _name(self, role: object, name: object) -> None:
        if isinstance(name, bool) or not isinstance(name, str | int):
            raise InputError(f"a column is given by its name or number, not by {quoted(name)}")
        self.names[self._role(str(role))] = str(name).strip()

    def _role(self, word: str) -> str:
        role = _ROLE_OF.get(_key(word))
        if role is None:
            raise self._fault(f"{quoted(word)} is no role; the roles are x, y, weight, step and _")
        if role in self.positions or role in self.names:
            raise self._fault(f"the role {role} is given twice")
        return role

    def _fault(self, cause: str) -> InputError:
        return InputError(f"{self.options.spell('columns')}: {cause}")

    def is_header(self, row: Sequence[str]) -> bool:
        """Whether a row names the columns of both x and y."""
        if any(looks_numeric(row[k]) for k in self.positions.values() if k < len(row)):
            return False
        keys = {_key(cell) for cell in row}
        known = {_ROLE_OF.get(key) for key in keys}
        named = {role: _key(name) for role, name in self.names.items() if not name.isdecimal()}
        return all(named[role] in keys if role in named else role in known for role in "xy")

    def assign(
        self,
        header: Sequence[str] | None,
        width: int,
        notes: Notes,
        *,
        has_points: bool = False,
    ) -> dict[str, int]:
        """Each role's column. With `has_points`, the coordinates come from elsewhere."""
        if self.count > width:
            raise self._fault(f"there are {self.count} roles, but the table has {width} columns")
        roles = dict(self.positions)
        for role, name in self.names.items():
            if (found := self._find(name, header, width)) is not None:
                if found in roles.values():
                    raise InputError(f"{column_label(header, found)} is given two roles")
                roles[role] = found
        if header is None:
            self._without_header(roles, width, notes)
        elif not self.count:
            for role in ("weight", "step") if has_points else ("x", "y", "weight", "step"):
                if role not in self.names:
                    self._recognise(role, header, roles, notes)
        if not has_points and not {"x", "y"} <= roles.keys():
            raise self.no_coordinates(header)
        if "step" not in roles and "step" not in self.names and not self.count:
            self._require_no_moves(header, width - len(roles))
        _describe(roles, header, width, notes)
        return roles

    def no_coordinates(self, header: Sequence[str] | None) -> InputError:
        """The error for a table in which x and y were not found."""
        spell = self.options.spell
        if header is None:
            return InputError(
                "the table has no header that names x and y, so give each column's role, "
                f"as in {spell('columns', 'x,y,weight', 'step,_,x,y')}"
            )
        return InputError(
            f"found no columns for x and y among {_listing(header)}; name them with "
            f"{spell('columns', 'x=NAME,y=NAME')}, or by position as in {spell('columns', '_,x,y')}"
        )

    def _without_header(self, roles: dict[str, int], width: int, notes: Notes) -> None:
        free = [k for k in range(width) if k not in roles.values()]
        if len(free) == 2 and not {"x", "y"} & roles.keys():
            roles["x"], roles["y"] = free
        if 0 < self.count < width and free and free[-1] >= self.count:
            option = self.options.spell("columns")
            notes.warn(f"{option} describes only {self.count} of the {width} columns")

    def _find(self, name: str, header: Sequence[str] | None, width: int) -> int | None:
        for form in (str.strip, _folded, _key):
            found = [k for k, cell in enumerate(header or ()) if form(cell) == form(name) != ""]
            if len(found) > 1:
                numbers = " or ".join(str(k + 1) for k in found[:5])
                raise InputError(f"several columns are named {quoted(name)}; use {numbers} instead")
            if found:
                return found[0]
        if name.lower() == "none":
            return None
        if name.isdecimal() and len(name) < 10 and 1 <= int(name) <= width:
            return int(name) - 1
        known = _listing(header) if header else f"numbered 1 to {width}"
        raise InputError(f"there is no column {quoted(name)}; the columns are {known}")

    def _recognise(
        self, role: str, header: Sequence[str], roles: dict[str, int], notes: Notes
    ) -> None:
        free = {k: _key(name) for k, name in enumerate(header) if k not in roles.values()}
        if "h" in free.values():  # Beside h, w is the width of a box.
            free = {k: key for k, key in free.items() if key != "w"}
        found = [k for k, key in free.items() if _ROLE_OF.get(key) == role]
        if len(found) > 1:
            labels = " and ".join(column_label(header, k) for k in found[:5])
            choice = self._choice(role, header, found)
            raise InputError(f"{labels} could each be the {role}; choose with {choice}")
        if found:
            roles[role] = found[0]
        elif role == "weight" and (like := [k for k in free if WEIGHT_LIKE.search(free[k])]):
            notes.warn(
                f"every weight is 1, though {column_label(header, like[0])} may hold weights; "
                f"choose with {self._choice(role, header, like)}"
            )

    def _choice(self, role: str, header: Sequence[str], found: list[int]) -> str:
        names = [
            header[k].strip() if header.count(header[k]) == 1 else str(k + 1) for k in found[:3]
        ]
        if role == "weight":
            return self.options.spell("weight", *names, "none")
        return self.options.spell("columns", *(f"{role}={name}" for name in names))

    def _require_no_moves(self, header: Sequence[str] | None, unused: int) -> None:
        """A move cost says that there are steps, so pooling all rows would misread the table."""
        spell = self.options.spell
        if self.options.move_cost is not None and unused:
            among = f" among {_listing(header)}" if header else ""
            raise InputError(
                f"{spell('move_cost')} is given, but no column of steps was found{among}; "
                f"name it with {spell('columns', 'step=NAME')}"
            )


def column_label(header: Sequence[str] | None, k: int) -> str:
    """A column as messages name it."""
    name = header[k].strip() if header else ""
    return f"column {quoted(name)}" if name else f"column {k + 1}"


def _listing(header: Sequence[str]) -> str:
    more = f" and {len(header) - 40:,} more" if len(header) > 40 else ""
    return ", ".join(quoted(name.strip()) for name in header[:40]) + more


def _describe(
    roles: dict[str, int], header: Sequence[str] | None, width: int, notes: Notes
) -> None:
    used = {role: roles[role] for role in _SYNONYMS if role in roles}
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
    geographic = " ".join(_GEOGRAPHIC.values()).split()
    words = str(notes.options.columns).split(",") if notes.options.columns else []
    words += [str(names[role]) for role in "xy" if role in names]
    if any(_key(word) in geographic or re.search("(?i)(?:long|lat)itude", word) for word in words):
        notes.warn_planar("longitude and latitude")
