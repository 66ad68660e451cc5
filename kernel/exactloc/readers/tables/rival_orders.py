"""Other plausible readings of the steps' labels.

There is one rule: if a rival reading orders or groups the steps differently, the user is told.
Each function here only proposes rivals, as a key for each distinct label in the file's order.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, count, pairwise
from typing import NamedTuple, TypeAlias

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact
from exactloc.readers.notes import Notes

_Fields: TypeAlias = tuple[Exact, ...]

_D, _M, _Y = "(?P<d>0[1-9]|[12][0-9]|3[01])", "(?P<m>0[1-9]|1[0-2])", "(?P<y>(?:19|20)[0-9]{2})"
# A spreadsheet drops the leading zero of 01012026.
_FIRST_D, _FIRST_M, _YY = _D.replace(">0", ">0?"), _M.replace(">0", ">0?"), "(?P<y>[0-9]{2})"
_LONG = {"dmy": _FIRST_D + _M + _Y, "mdy": _FIRST_M + _D + _Y, "ymd": _Y + _M + _D}
_SHORT = {"dmy": _FIRST_D + _M + _YY, "mdy": _FIRST_M + _D + _YY, "ymd": _YY + _M + _D}
_TWO_FIELDS = re.compile(r"([0-9]{1,9})(?:([./,])([0-9]{1,9}))?")
_PERIODS = {"hour": 24, "day": 31, "week": 53, "month": 12, "year": 100}
_DAY = 86400


class Rival(NamedTuple):
    """A reading of the labels. `what` completes "they could be", and `cure` is its option."""

    what: str
    keys: Sequence[_Fields]
    is_likely: bool = False  # As likely as our own reading, so that the table is refused.
    cure: str | None = None


def question(
    rivals: Iterator[Rival],
    texts: Sequence[str],
    keys: Sequence[Exact],
    ours: str | None,
    place: Callable[[int], str],
    notes: Notes,
) -> None:
    """Refuse, or warn of, the first rival that disagrees with `keys`, which `ours` describes."""
    either = f"be {ours} or" if ours else "also be"
    as_written = f"{notes.options.spell('step_order', 'file')} keeps the order of the rows"
    for rival in rivals:
        pair = _disagreement(keys, rival.keys)
        if pair is None:
            continue
        i, j = pair
        a, b = quoted(texts[i]), quoted(texts[j])
        choice = f"the steps could {either} {rival.what} ({rival.cure or as_written})"
        if rival.is_likely:
            raise InputError(f"{place(max(i, j))}: with {a} and {b}, {choice}")
        is_merged = keys[i] == keys[j]
        effect = f"{a} and {b} were made one step" if is_merged else f"{a} was put before {b}"
        notes.warn(f"{place(max(i, j))}: {effect}; {choice}")
        return


def _disagreement(ours: Sequence[Exact], theirs: Sequence[_Fields]) -> tuple[int, int] | None:
    """Two labels that the rival puts the other way round, or that only we make one step."""
    for (a, first, i), (b, second, j) in pairwise(sorted(zip(ours, theirs, count(), strict=False))):
        if first > second or (a == b and first != second):
            return i, j
    return None


def with_separators(texts: list[str], order: str) -> list[str]:
    """Dates such as 31122025 as 31/12/2025, and any other texts as they are."""
    for pattern in (_LONG[order], _SHORT[order]):
        if matches := _matches(pattern, texts):
            return ["/".join(match.groups()) for match in matches]
    return texts


def of_numbers(
    texts: Sequence[str], keys: Sequence[Exact], column: str, notes: Notes
) -> Iterator[Rival]:
    """The rivals of labels that were read as numbers, in a column of the given name."""
    is_date = re.search(r"(?i)(?<![a-z])dat(?:e|um)", column) is not None
    is_day = is_date or "day" in column.lower()
    if all(map(str.isdecimal, texts)):
        cure = notes.options.spell("date_order", "dmy", "mdy")
        yield from _of_digits(texts, is_date, is_day, cure)
        if re.search("(?i)month|week", column) and not _matches(_YY + _M, texts):
            parts = _matches("(0[1-9]|[1-4][0-9]|5[0-3])([0-9]{2})", texts)
            if any(a > b for a, b in pairwise(keys)):
                yield Rival(
                    "months or weeks with their year", [(int(m[2]), int(m[1])) for m in parts]
                )
        for unit, period in _PERIODS.items():
            if unit in column.lower() and max(keys) <= period and len(keys) > 2:
                yield from _of_cycle(keys, period, f"{unit}s that start again")
        if _matches("[01][0-9][0-5][0-9]|2[0-3][0-5][0-9]", texts) and min(keys) < 1000:
            yield from _of_cycle(keys, 2400, "times that run past midnight")
    elif matches := _matches(_TWO_FIELDS, texts):
        yield from _of_parts_of_dates(matches, is_date, is_day)
        yield from _of_pairs(matches, keys)
        if _matches("(?:[01]?[0-9]|2[0-3])[.,][0-5][0-9]", texts):
            yield from _of_cycle(keys, 24, "times that run past midnight")


def of_moments(
    texts: Sequence[str], keys: Sequence[Exact], names: Sequence[str]
) -> Iterator[Rival]:
    """The rivals of labels that were read as dates or times, with these ISO names."""
    if _matches(r"(?:.*[ ,])?[0-9]{1,2}:[0-9]{2} ?-[0-9]{2}(?::?[0-9]{2})?", texts):
        # Without its end, a range is the local time with which its ISO name starts.
        starts = sorted({name[:-6] for name in names})
        rank = {start: k for k, start in enumerate(starts)}
        ends = [int(name[-5:].replace(":", "")) for name in names]
        ranges = [(rank[name[:-6]], end) for name, end in zip(names, ends, strict=True)]
        yield Rival("ranges of time", ranges)
    if re.match(r"[0-9]{1,2}:", texts[0]) and max(keys) <= _DAY:
        yield from _of_cycle(keys, _DAY, "times that run past midnight", is_sure=True)
        if _matches(r"(?:[1-9]|1[0-2]):[0-9:]+", texts):
            falls = sum(a > b for a, b in pairwise(keys))
            yield from _of_cycle(keys, _DAY // 2, "times on a twelve-hour clock", is_sure=falls < 2)
    elif _matches(r"(?:19|20)[0-9]{2}-.*", names):
        years = [name[:4] for name in names]
        if any(year not in text for year, text in zip(years, texts, strict=True)):
            yield from _of_centuries(keys, list(map(int, years)))


def _matches(pattern: str | re.Pattern[str], texts: Sequence[str]) -> list[re.Match[str]]:
    """Each text's match; nothing unless they all fit."""
    fit = re.compile(pattern).fullmatch
    return [match for match in map(fit, texts) if match] if all(map(fit, texts)) else []


def _of_digits(texts: Sequence[str], is_date: bool, is_day: bool, cure: str) -> Iterator[Rival]:
    """Whole numbers may be dates without separators, of which only year-first ones sort."""

    def dates(pattern: str) -> list[_Fields]:
        found = ([int(m.groupdict().get(f, 0)) for f in "ymd"] for m in _matches(pattern, texts))
        return [(y if y > 99 else y + (2000 if y < 69 else 1900), m, d) for y, m, d in found]

    if dates(_LONG["ymd"]) or dates(_Y + _M):
        return
    for order in ("dmy", "mdy"):
        if keys := dates(_LONG[order]):
            yield Rival("dates", keys, is_date, cure)
        elif is_day and (keys := dates(_SHORT[order])):
            yield Rival("dates", keys, is_date and not dates(_SHORT["ymd"]), cure)
    if keys := dates("(?P<m>0?[1-9]|[1-4][0-9]|5[0-3])" + _Y):
        yield Rival("months or weeks with their year", keys)


def _of_parts_of_dates(
    matches: list[re.Match[str]], is_date: bool, is_day: bool
) -> Iterator[Rival]:
    """A fraction or a decimal may be two parts of a date, of which either one counts first."""
    if not all(m[2] for m in matches):  # Beside a whole number, a fraction is just that.
        return
    forward = [(int(m[1]), int(m[3])) for m in matches]
    backward = [(b, a) for a, b in forward]
    firsts, seconds = zip(*forward, strict=True)
    is_fraction = matches[0][2] == "/"
    if _within(seconds, 1900, 2099) and _within(firsts, 1, 53):
        yield Rival("parts of a year", backward, True)
    elif _within(firsts, 1900, 2099) and (is_fraction or _within(seconds, 1, 12)):
        is_uneven = len({len(m[3]) for m in matches}) > 1
        yield Rival("years with a part", forward, is_fraction or is_uneven)
    is_likely = is_date or is_fraction or any(re.match("0[0-9]", m[1]) for m in matches)
    for days, months, keys in ((firsts, seconds, backward), (seconds, firsts, forward)):
        if (is_likely or is_day) and _within(days, 1, 31) and _within(months, 1, 12):
            yield Rival("dates", keys, is_likely)
            if is_likely or max(months) > 9:  # They may also run into the next year.
                yield Rival("dates", [(k,) for k in range(len(keys))], is_likely)


def _of_pairs(matches: list[re.Match[str]], keys: Sequence[Exact]) -> Iterator[Rival]:
    """A fraction or a decimal may be a label of two whole numbers, such as 1.10 after 1.9."""
    pairs = [(int(m[1]), int(m[3] or 0)) for m in matches]
    if any(m[2] == "/" for m in matches):
        if all(m[2] for m in matches) and any(a >= b for a, b in pairwise(keys)):
            yield Rival("pairs of numbers", pairs)
            yield Rival("pairs of numbers", [(b, a) for a, b in pairs])
        return
    # Such labels show in the order of the rows, or in twins such as 1.1 and 1.10.
    are_sections = all(re.fullmatch("0|[1-9][0-9]?", m[3] or "") for m in matches)
    known = set(pairs)
    twins = {b for a, b in known if b and b % 10 == 0 and (a, b // 10) in known}
    if are_sections and (twins == {10} or pairs == sorted(pairs)):
        yield Rival("labels", pairs, twins == {10})
    elif twins:
        yield Rival("labels", [(key, b) for key, (_, b) in zip(keys, pairs, strict=True)])


def _within(values: Sequence[int], least: int, most: int) -> bool:
    return least <= min(values) and max(values) <= most


def _of_cycle(
    keys: Sequence[Exact], period: int, what: str, *, is_sure: bool = False
) -> Iterator[Rival]:
    """Labels that start again fall once, and by half their period; rows in no order mostly don't.

    If the labels are sure to have that period, one of the two signs is enough.
    """
    falls = [a - b for a, b in pairwise(keys) if a > b]
    is_rotated = len(falls) == 1 and keys[-1] < keys[0]
    is_steep = 2 * max(falls, default=0) >= period
    if (is_rotated or is_steep) if is_sure else (is_rotated and is_steep):
        least = min(max(falls), period // 2)
        rounds = accumulate((a - b >= least for a, b in pairwise(keys)), initial=0)
        yield Rival(what, list(zip(rounds, keys, strict=True)))


def _of_centuries(keys: Sequence[Exact], years: list[int]) -> Iterator[Rival]:
    """Years of two digits may also be those that lie closest together."""
    known = sorted(set(years))
    _, first = max((b - a, b) for a, b in pairwise([known[-1] - 100, *known]))
    if any(a > b for a, b in pairwise(keys)):
        yield Rival(
            "dates in another century",
            [(y < first, key) for y, key in zip(years, keys, strict=True)],
        )
