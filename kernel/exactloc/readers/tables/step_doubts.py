"""Steps whose order as numbers or as times of day may not be the one that was meant."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact
from exactloc.readers.notes import Notes

_DAY = 86400
_D, _M, _Y = "(?P<d>0[1-9]|[12][0-9]|3[01])", "(?P<m>0[1-9]|1[0-2])", "(?P<y>(?:19|20)[0-9]{2})"
_SHORT_D, _SHORT_M, _SHORT_Y = _D.replace(">0", ">0?"), _M.replace(">0", ">0?"), "(?P<y>[0-9]{2})"
# A spreadsheet drops the leading zero of 01012026.
_LONG = {"dmy": _SHORT_D + _M + _Y, "mdy": _SHORT_M + _D + _Y, "ymd": _Y + _M + _D}
_SHORT = {
    "dmy": _SHORT_D + _M + _SHORT_Y,
    "mdy": _SHORT_M + _D + _SHORT_Y,
    "ymd": _SHORT_Y + _M + _D,
}
_DOTTED = (rf"{_SHORT_D}\.{_SHORT_M}\.?", rf"{_SHORT_M}\.{_SHORT_D}")
_SECTION = re.compile(r"[0-9]{1,9}\.(?:0|[1-9][0-9]?)")


def _dates(pattern: str, texts: Sequence[str]) -> list[tuple[int, ...]]:
    """Each text's year, month and day; nothing unless they all fit the pattern."""
    fit = re.compile(pattern).fullmatch
    if not all(map(fit, texts)):
        return []
    fields = ([int(m.groupdict().get(f, 0)) for f in "ymd"] for m in map(fit, texts) if m)
    return [(y if y > 99 else y + (2000 if y < 69 else 1900), m, d) for y, m, d in fields]


def with_separators(texts: list[str], order: str) -> list[str]:
    """Dates such as 31122025 as 2025-12-31, and any other texts as they are."""
    dates = _dates(_LONG[order], texts) or _dates(_SHORT[order], texts)
    return [f"{y}-{m:02}-{d:02}" for y, m, d in dates] or texts


def question_dates(
    texts: Sequence[str], keys: Sequence[Exact], column: str, place: str, notes: Notes
) -> None:
    """Refuse, or warn of, numbers that would have another order as dates."""

    def reorders(*patterns: str) -> bool:
        readings = (_dates(pattern, texts) for pattern in patterns)
        pairs = (sorted(set(zip(keys, dates, strict=False))) for dates in readings)
        return any(a[1] > b[1] or a[0] == b[0] for found in pairs for a, b in pairwise(found))

    if _dates(_LONG["ymd"], texts) or _dates(_Y + _M, texts):
        return
    spell = notes.options.spell
    is_date = re.search(r"(?i)(?<![a-z])dat(?:e|um)", column) is not None
    is_named = is_date or "day" in column.lower()
    cure = spell("date_order", "dmy", "mdy")
    if reorders(_LONG["dmy"], _LONG["mdy"]):
        is_refused = is_date
    elif is_named and reorders(_SHORT["dmy"], _SHORT["mdy"]):
        is_refused = is_date and not _dates(_SHORT["ymd"], texts)
    elif is_named and reorders(*_DOTTED):
        is_refused, cure = is_date, f"{spell('step_order', 'file')} keeps the order of the rows"
    else:
        return
    doubt = (
        f"{place}: {quoted(texts[0])} could be a number ({spell('step_order', 'numeric')}) "
        f"or a date ({cure})"
    )
    if is_refused:
        raise InputError(doubt)
    notes.warn(f"{doubt}; the steps were sorted as numbers")


def question_sections(
    texts: Sequence[str], keys: Sequence[Exact], place: Callable[[int], str], notes: Notes
) -> None:
    """Refuse, or warn of, labels such as 1.1, 1.2, …, 1.10, which are no decimals."""
    spell = notes.options.spell
    choice = (
        f"the steps could be numbers ({spell('step_order', 'numeric')}) "
        f"or labels ({spell('step_order', 'file')} keeps the order of the rows)"
    )
    are_sections = all(map(_SECTION.fullmatch, texts))
    known = set(texts)
    twins = [
        k
        for k, text in enumerate(texts)
        if text.endswith("0") and text[:-1] in known and re.search(r"[.,][1-9]+0$", text[-20:])
    ]
    if twins:
        text = texts[twins[0]]
        doubt = f"{place(twins[0])}: {quoted(text)} and {quoted(text[:-1])} are the same number"
        # Decimals that were written in two ways would have other twins too, as 0.5 and 0.50.
        if are_sections and all(texts[k].endswith(".10") for k in twins):
            raise InputError(f"{doubt}; {choice}")
        notes.warn(f"{doubt}, and were made one step; {choice}")
    elif are_sections and any(a > b for a, b in pairwise(keys)):
        parts = [tuple(map(int, text.split("."))) for text in texts]
        if parts == sorted(parts):
            k = next(k for k in range(1, len(keys)) if keys[k] < keys[k - 1])
            notes.warn(
                f"{place(k)}: {quoted(texts[k])} was put before {quoted(texts[k - 1])}; {choice}"
            )


def question_midnight(
    texts: Sequence[str], keys: Sequence[Exact], place: Callable[[int], str], notes: Notes
) -> None:
    """Warn of times without a date that seem to run on past midnight."""
    if not re.match(r"[0-9]{1,2}:", texts[0]) or max(keys) > _DAY:
        return
    falls = [k for k in range(1, len(keys)) if keys[k] < keys[k - 1]]
    if len(falls) > 1 or keys[-1] > keys[0]:  # Rows in no order fall too, but mostly by less.
        falls = [k for k in falls if 2 * (keys[k - 1] - keys[k]) >= _DAY]
    if falls:
        k = falls[0]
        notes.warn(
            f"{place(k)}: {quoted(texts[k])} was put before {quoted(texts[k - 1])}; if the times "
            f"run past midnight, {notes.options.spell('step_order', 'file')} keeps their order"
        )
