"""Doubts about coordinates that are said to be longitude and latitude."""

import re
from collections.abc import Sequence

from exactloc.geometry.rationals import Exact, decimal_text
from exactloc.readers.notes import Notes


def are_degrees(xs: Sequence[Exact], ys: Sequence[Exact]) -> bool:
    """Whether all points are in range. Longitudes may run to 360, as they do over the Pacific."""
    return not xs or (min(xs) >= -360 and max(xs) <= 360 and min(ys) >= -90 and max(ys) <= 90)


def range_fault(xs: Sequence[Exact], ys: Sequence[Exact], notes: Notes) -> str | None:
    """What is wrong with points that cannot be degrees, and the way out."""
    if are_degrees(xs, ys):
        return None
    x, y = next(p for p in zip(xs, ys, strict=True) if not are_degrees(p[:1], p[1:]))
    point = f"({decimal_text(x)}, {decimal_text(y)})"
    fault = "latitude is outside −90 to 90" if not -90 <= y <= 90 else "longitude is beyond 360"
    if are_degrees(ys, xs):
        return f"at {point} the {fault}, so the two may be swapped; {_swap(notes)}"
    return (
        f"at {point} the {fault}; correct it, or if these are no degrees, name their system "
        f"with {notes.options.spell('crs')}"
    )


def question_order(xs: Sequence[Exact], ys: Sequence[Exact], notes: Notes) -> None:
    """Warn of degrees that are in range, and yet look swapped."""
    x, y = _columns(notes) or ("", "")
    if re.match("(?i)lat", x) or re.match("(?i)lo?ng|lon", y):
        notes.warn(f"x is taken for the longitude and y for the latitude; {_swap(notes)}")
    elif xs and min(ys) > -82 and max(ys) < -69 and min(xs) > -56 and max(xs) < 60:
        notes.warn(
            "the points lie in Antarctica; if they should not, longitude and latitude are "
            f"swapped: {_swap(notes)}"
        )


def _columns(notes: Notes) -> tuple[str, str] | None:
    columns = notes.details.get("columns")
    if isinstance(columns, dict) and "x" in columns and "y" in columns:
        return str(columns["x"]), str(columns["y"])
    return None


def _swap(notes: Notes) -> str:
    if (columns := _columns(notes)) is None:
        return "write the longitude first"
    return f"exchange them with {notes.options.spell('columns', 'x={1},y={0}'.format(*columns))}"
