"""JSON with exact numbers, and without repeated keys, NaN or deep nesting."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, decimal_text, parse
from exactloc.limits import MAX_NESTING

_TOKEN = r'(?s)("(?:[^"\\]++|\\.)*+"?)(\s*:)?|[{}\[\]]|[-+.\w]+'
_PYTHON = (
    r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
    r"|\b(?:None|True|False)\b|mpq\((-?[0-9]+),([0-9]+)\)"
)


class _BadNumber(Exception):
    """Carries a number's spelling and its error out of the parser, which gives no position."""


class _RepeatedKey(Exception):
    """Some object has a key twice."""


def parse_json(text: str) -> object:
    """The value of `text`. A number is the `int` or `mpq` that it spells."""
    data = text.encode("ascii", "replace")
    if _depth(data) > MAX_NESTING:
        raise InputError(f"the brackets are nested deeper than the limit of {MAX_NESTING}")
    # int() is much the faster, but has its own, adjustable limit on digits.
    has_long_number = b"0" * 640 in data.translate(bytes.maketrans(b"123456789", b"0" * 9))
    del data
    try:
        return json.loads(
            text,
            parse_int=_number if has_long_number else int,
            parse_float=_number,
            parse_constant=_number,
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        raise InputError(f"{_place(text, error.pos)}: {_syntax_fault(error)}") from None
    except _BadNumber as bad:
        spelling, cause = bad.args
        start = next((t.start() for t in _tokens(text) if t[0].startswith(spelling)), 0)
        raise InputError(f"{_place(text, start)}: {cause}") from None
    except _RepeatedKey:
        start, key = next(_repeated_keys(text))
        raise InputError(f"{_place(text, start)}: the key {quoted(key)} is repeated") from None


def in_json_terms(error: InputError) -> InputError:
    """An error about parsed JSON, with the values that it shows spelled as in the file."""

    def respelled(match: re.Match[str]) -> str:
        if match[1]:
            return decimal_text(parse(f"{match[1]}/{match[2]}"), 60)
        return {"None": "null", "True": "true", "False": "false"}.get(match[0], match[0])

    return type(error)(re.sub(_PYTHON, respelled, str(error)))


def _depth(data: bytes) -> int:
    """The deepest nesting, found without a Python loop over a large file."""
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    others = bytes(set(range(256)).difference(b'[]{}"'))
    marks = unescaped.translate(bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff"), others)
    outside_strings = b"".join(marks.replace(b'""', b"").split(b'"')[::2])
    if outside_strings.startswith(b"\x01" * (MAX_NESTING + 1)):
        return MAX_NESTING + 1
    return max(accumulate(memoryview(outside_strings).cast("b")), default=0)


def _number(spelling: str) -> Exact:
    try:
        return parse(spelling)
    except InputError as error:
        raise _BadNumber(spelling, error) from None


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise _RepeatedKey
    return fields


def _tokens(text: str) -> Iterator[re.Match[str]]:
    return re.finditer(_TOKEN, text)


def _repeated_keys(text: str) -> Iterator[tuple[int, str]]:
    open_objects: list[set[str]] = []
    for token in _tokens(text):
        if token[0] == "{":
            open_objects.append(set())
        elif token[0] == "}":
            open_objects.pop()
        elif token[2]:
            key = json.loads(token[1])
            if key in open_objects[-1]:
                yield token.start(), key
            open_objects[-1].add(key)


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].rstrip()
    if not rest or error.msg.startswith("Unterminated"):
        return "the JSON ends too early, so the file may be cut short"
    if rest.startswith(("//", "/*", "#")):
        return "JSON allows no comments"
    if "trailing comma" in error.msg or (before.endswith(",") and rest[0] in "]}"):
        return "JSON allows no comma before a closing bracket"
    if re.match(r"/\s*[0-9]", rest):
        return 'write a fraction in quotes, as in "1/3"'
    cause = error.msg.removesuffix(" at").lower()
    return f"not valid JSON ({cause}) at {quoted(rest[:20])}"


def _place(text: str, position: int) -> str:
    line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
    return f"line {line}, column {column}"
