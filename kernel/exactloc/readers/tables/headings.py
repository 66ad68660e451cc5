"""What the name of a column means."""

import re
import unicodedata
from collections.abc import Sequence

from exactloc.errors import quoted
from exactloc.readers.notes import Family

AXES: dict[Family, tuple[str, str]] = {
    "x/y": (
        "x xcoord xcoordinate coordx posx xpos pointx",
        "y ycoord ycoordinate coordy posy ypos pointy",
    ),
    "lon/lat": ("lon long lng longitude", "lat latitude"),
    "easting/northing": ("east easting", "north northing"),
}
DATES, TIMES = ("date", "day"), ("time", "hour")
NAMES = ("name", "label", "id")
"""The headers of the demands' names, with the best first."""

ASIDE = ("name", "cycle")
"""The roles whose cells take no part in the problem, and so may be missing."""

LENGTHS = {
    "mm": "mm|millimet(?:re|er)s?",
    "cm": "cm|centimet(?:re|er)s?",
    "m": "m|met(?:re|er)s?",
    "km": "km|kilomet(?:re|er)s?",
    "in": "in|inch(?:es)?",
    "ft": "ft|feet|foot",
    "yd": "yds?|yards?",
    "mi": "mi|miles?",
    "deg": "°|deg(?:rees?)?",
    "px": "px|pixels?",
}
_SYNONYMS = {
    "step": "step t time frame period timestep frameid "
    "date datetime timestamp hour day week month year",
    "x": " ".join(x for x, _ in AXES.values()),
    "y": " ".join(y for _, y in AXES.values()),
    "weight": "weight weights w wt demand demands population pop",
}
ROLE_OF = {name: role for role, names in _SYNONYMS.items() for name in names.split()}
FAMILY_OF = {name: family for family, axes in AXES.items() for name in " ".join(axes).split()}

# After a slash, only a unit of the role's own kind is one: w/h is a ratio, and t/h a rate.
_UNITS = dict.fromkeys("xyz", "|".join(LENGTHS.values()))
_UNITS |= {"step": "m?s|sec|min|h|d", "weight": "k?g|t|lbs?"}


def folded(name: str) -> str:
    """A header without its case."""
    return unicodedata.normalize("NFKC", name).casefold().strip()


def key_of(name: str) -> str:
    """A header without its case, punctuation and unit: "X (m)" and "x/m" are x."""
    text = re.sub(r"(?s)(?<=.)[(\[][^(\[]*[)\]]$", "", folded(name[:200]))
    if "/" in text:
        quantity, _, unit = text.rpartition("/")
        key = re.sub(r"[\W_]", "", quantity)
        units = _UNITS.get(ROLE_OF.get(key, key))
        if units and re.fullmatch(units, unit.strip()):
            return key
    return re.sub(r"[\W_]", "", text)


def meaning(name: str) -> str:
    """The role that a header names, or else the header without its case, punctuation and unit."""
    key = key_of(name)
    return ROLE_OF.get(key, key)


def column_label(header: Sequence[str] | None, k: int) -> str:
    """A column as messages name it."""
    name = header[k].strip() if header else ""
    return f"column {quoted(name)}" if name else f"column {k + 1}"


def column_word(header: Sequence[str], k: int) -> str:
    """A column as an option names it: by number, unless its name is safe there."""
    name = header[k].strip()
    is_safe = name and name.isprintable() and "," not in name and len(name) < 30
    is_safe = is_safe and name.lower() != "none" and [*map(str.strip, header)].count(name) == 1
    return name if is_safe else str(k + 1)


def listing(header: Sequence[str]) -> str:
    """The columns, for a message."""
    more = f" and {len(header) - 40:,} more" if len(header) > 40 else ""
    return ", ".join(quoted(name.strip()) for name in header[:40]) + more
