"""Dates and times as steps. A moment is an exact number of seconds."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, parse
from exactloc.readers.notes import Notes

_MONTHS = "january february march april may june july august september october november december"
_MONTH_OF = {
    name[:length]: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in (3, 4, len(name))
}
_CLOCK = re.compile(
    r"(?:^|[t, ] *)(?P<hour>[0-9]{1,6}):(?P<minute>[0-5][0-9])"
    r"(?::(?P<second>[0-5][0-9])(?:[.,](?P<part>[0-9]+))?)? ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?P<zone>z|utc|gmt|(?P<sign>[+-])(?P<hours>[01][0-9]):?(?P<minutes>[0-5][0-9])?)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?,? +")


class _Moment(NamedTuple):
    kind: str
    seconds: Exact
    name: str


def moments(
    texts: Sequence[str], place: Callable[[int], str], notes: Notes
) -> tuple[list[Exact], list[str]]:
    """Each text's moment and ISO name, under the one order of day and month that fits them all."""
    options = notes.options
    orders = [options.date_order] if options.date_order else _plausible_orders(texts)
    readings: dict[str, list[_Moment]] = {order: [] for order in orders}
    for order, found in readings.items():
        for text in texts:
            if (moment := _moment(text.lower(), order)) is None:
                break
            found.append(moment)
    whole = {order: found for order, found in readings.items() if len(found) == len(texts)}
    if not whole:
        k = max(map(len, readings.values()))
        raise InputError(
            f"{place(k)}: {quoted(texts[k])} is not a {'number, ' * (k == 0)}date or time"
            f"{' like those above it' * (k > 0)}, so the steps have no order; "
            f"{options.spell('step_order', 'file')} takes them as they first appear"
        )
    chosen = next(iter(whole.values()))
    for k, moment in enumerate(chosen):
        if len({found[k] for found in whole.values()}) > 1:
            ways = (f"{f[k].name} ({options.spell('date_order', o)})" for o, f in whole.items())
            raise InputError(f"{place(k)}: {quoted(texts[k])} could be {' or '.join(ways)}")
        if moment.kind != chosen[0].kind:
            raise InputError(
                f"{place(k)}: {quoted(texts[k])} is {moment.kind}, but {quoted(texts[0])} is "
                f"{chosen[0].kind}, so they have no order"
            )
    return [moment.seconds for moment in chosen], [moment.name for moment in chosen]


def _plausible_orders(texts: Sequence[str]) -> list[str]:
    """Only dates that start with one or two digits are open, and of these not 31.12.2026."""
    if any(re.search(r"^\D*[0-9]{1,2}[-/ ]+[0-9]{1,2}[-/ ]", text[:40]) for text in texts):
        return ["dmy", "mdy", "ymd"]
    if any(re.match(r"[0-9]{2}\.[0-9]{1,2}\.[0-9]{1,2}\b", text) for text in texts):
        return ["dmy", "ymd"]
    return ["dmy"]


def _moment(text: str, order: str) -> _Moment | None:
    if len(text) > 80:
        return None
    clock = _CLOCK.search(text)
    try:
        if clock is None:
            kind, day, name = _day(text, order)
            return _Moment(kind, day.toordinal() * 86400, name)
        seconds, time = _time(clock)
        zoned = " with a time zone" if clock["zone"] else ""
        before = text[: clock.start()].rstrip(", ")
        # 59:30 beside 1:00:15 would be minutes and seconds.
        kind = "a time in three parts" if clock["second"] else "a time in two parts"
        if not before:
            return _Moment(kind + zoned, seconds, time)
        if span := re.fullmatch(r"([0-9]+) days?|([0-9]{1,3})", before):
            days = int(span[1] or span[2])
            return _Moment(kind + zoned, days * 86400 + seconds, f"{before} {time}")
        kind, day, name = _day(before, order)
        if int(clock["hour"]) > 24:
            return None
        name = name if time == "00:00:00" else f"{name} {time}"
        return _Moment(kind + zoned, day.toordinal() * 86400 + seconds, name)
    except (ValueError, OverflowError):
        return None


def _time(clock: re.Match[str]) -> tuple[Exact, str]:
    hour, minute, second = int(clock["hour"]), int(clock["minute"]), int(clock["second"] or 0)
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    part = f".{clock['part'] or ''}".rstrip("0").rstrip(".")
    seconds = 3600 * hour + 60 * minute + parse(f"{second}{part}")
    name = f"{hour:02}:{minute:02}:{second:02}{part}"
    if clock["zone"]:
        sign, hours, minutes = (
            clock["sign"] or "+",
            clock["hours"] or "00",
            clock["minutes"] or "00",
        )
        seconds -= 3600 * int(sign + hours) + 60 * int(sign + minutes)
        name += f"{sign}{hours}:{minutes}"
    return seconds, name


def _day(text: str, order: str) -> tuple[str, date, str]:
    """The kind of period, its first day and its name. Raises ValueError if it is none."""
    if week := re.fullmatch(r"([0-9]{4})[- ]?w([0-9]{1,2})", text):
        year, number = int(week[1]), int(week[2])
        return "a week", date.fromisocalendar(year, number, 1), f"{year}-W{number:02}"
    if quarter := re.fullmatch(r"([0-9]{4})[- ]?q([1-4])|q([1-4])[-/ ]([0-9]{4})", text):
        year, number = int(quarter[1] or quarter[4]), int(quarter[2] or quarter[3])
        return "a quarter", date(year, 3 * number, 1), f"{year}-Q{number}"
    text = re.sub(r"(?<=[0-9])(?:st|nd|rd|th)\b", "", _WEEKDAY.sub("", text))
    # Read with the year last, these eight digits would give a year before 1232.
    text = re.sub(r"^((?:19|20)[0-9]{2})(0[1-9]|1[0-2])([0-3][0-9])$", r"\1-\2-\3", text)
    fields = re.split(r"[-/., ]+", text.removesuffix("."))
    if not all(field in _MONTH_OF or (field.isascii() and field.isdigit()) for field in fields):
        raise ValueError
    if len(fields) == 2:
        long, short = sorted(fields, key=lambda field: not (field.isdigit() and len(field) == 4))
        if len(long) != 4:
            raise ValueError
        day = date(int(long), _MONTH_OF.get(short) or int(short), 1)
        return "a month", day, day.isoformat()[:7]
    if fields[0] in _MONTH_OF:
        order = "mdy"
    elif len(fields[0]) == 4:
        order = "ymd"
    elif len(fields) == 3 and fields[1] in _MONTH_OF and (order != "ymd" or len(fields[2]) == 4):
        order = "dmy"
    parts = dict(zip(order, fields, strict=True))
    if len(parts["y"]) not in (2, 4):
        raise ValueError
    year = int(parts["y"])
    if len(parts["y"]) == 2:
        year += 2000 if year < 69 else 1900
    day = date(year, _MONTH_OF.get(parts["m"]) or int(parts["m"]), int(parts["d"]))
    return "a date", day, day.isoformat()
