"""The values that a certificate is made of, each read strictly."""

from collections.abc import Sequence

from .certificate import Invalid, Number, Point, Unreadable
from .numerals import parse_number

MAX_VERTICES = 4096


def read_polygon(value: object, place: str) -> list[Point]:
    """The corners of a ball or a shape."""
    if len(read_list(value, place)) > MAX_VERTICES:
        raise Unreadable(f"{place} has more vertices than the limit of {MAX_VERTICES}")
    return read_points(value, place)


def read_points(value: object, place: str) -> list[Point]:
    """A list of [x, y]."""
    return [read_point(entry, f"{place}[{k}]") for k, entry in enumerate(read_list(value, place))]


def read_point(value: object, place: str) -> Point:
    """[x, y]."""
    pair = read_list(value, place)
    if len(pair) != 2:
        raise Invalid("form", place, "expected [x, y]")
    return read_number(pair[0], place), read_number(pair[1], place)


def read_numbers(value: object, place: str) -> list[Number]:
    """A list of numbers."""
    return [read_number(entry, f"{place}[{k}]") for k, entry in enumerate(read_list(value, place))]


def read_number(value: object, place: str) -> Number:
    """A string "p" or "p/q"."""
    try:
        return parse_number(value)
    except ValueError as error:
        raise Invalid("form", place, str(error)) from None


def read_index(value: object, place: str) -> int:
    """A JSON integer."""
    if type(value) is not int:
        raise Invalid("form", place, "an index must be a JSON integer")
    return value


def read_name(value: object, place: str) -> str:
    """A JSON string."""
    if not isinstance(value, str):
        raise Invalid("form", place, "expected a name as a string")
    return value


def read_list(value: object, place: str) -> list[object]:
    """A JSON list."""
    if not isinstance(value, list):
        raise Invalid("form", place, "expected a list")
    return value


def read_object(
    value: object, place: str, required: Sequence[str], optional: Sequence[str] = ()
) -> dict[str, object]:
    """A JSON object with the required keys, and no keys but those and the optional ones."""
    if not isinstance(value, dict):
        raise Invalid("form", place, "expected an object")
    for key in value:
        if key not in required and key not in optional:
            raise Invalid("form", place, f"unknown key {key!a:.60}")
    for key in required:
        if key not in value:
            raise Invalid("form", place, f"the key {key!a} is missing")
    return value
