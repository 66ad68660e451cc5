"""A text table's header that has more or fewer cells than each of its rows."""

import re
from collections.abc import Sequence
from itertools import groupby

from exactloc.readers.tables.cells import is_counter, looks_numeric
from exactloc.readers.tables.header import Row
from exactloc.readers.tables.headings import meaning

_VALUES = ("x", "y", "weight")
_UNIT = r"\(.*\)|\[.*\]"
_SUFFIX = rf"(?i)no\.?|nr\.?|id|time|date|coord\.?|{_UNIT}"


def has_row_names(header: Row, rows: Sequence[Row], first_line: str) -> bool:
    """Whether rows with one cell more than the header start with their names, as R writes them."""
    if len({row[0] for row in rows}) < len(rows):
        return False
    at = [k for k, name in enumerate(header) if meaning(name) in ("x", "y")]
    if at and not all(looks_numeric(rows[0][k]) for k in at):
        return all(looks_numeric(rows[0][k + 1]) for k in at)
    if re.match(r'"[0-9]+"', first_line) and first_line.count('"') < 2 * len(rows[0]):
        return True  # Of the numbers, R quotes only the names.
    return len(rows) > 1 and is_counter([row[0] for row in rows]) and meaning(header[0]) in _VALUES


def joined_words(header_line: str, first_line: str, width: int) -> Row | None:
    """The header of columns set apart by blanks, if its names have blanks too, as "DUE DATE"."""
    phrases = list(re.finditer(r"\S+(?: \S+)*", header_line.replace("\t", " " * 8)))
    if len(phrases) == width:
        return [phrase[0] for phrase in phrases]
    middles = [m.start() + m.end() for m in re.finditer(r"\S+", first_line.replace("\t", " " * 8))]
    if width < len(phrases) < 200 and len(middles) == width:

        def nearest(phrase: re.Match[str]) -> int:
            return min(middles, key=lambda middle: abs(phrase.start() + phrase.end() - middle))

        groups = [[phrase[0] for phrase in group] for _, group in groupby(phrases, nearest)]
    else:
        groups = []
        for word in header_line.split():
            if groups and len(groups[-1]) == 1 and re.fullmatch(_SUFFIX, word):
                groups[-1].append(word)
            else:
                groups.append([word])
    if len(groups) != width or any(map(_hides_a_role, groups)):
        return None
    return [" ".join(group) for group in groups]


def _hides_a_role(words: list[str]) -> bool:
    """Joining must not swallow the name of a column whose cells are all empty."""
    if len(words) == 1 or meaning(" ".join(words)) in (*_VALUES, "step"):
        return False
    return meaning(words[0]) == "step" or any(meaning(word) in _VALUES for word in words)
