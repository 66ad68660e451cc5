"""Numbers, lists and comments as Coq reads them."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from gmpy2 import mpq, mpz

from exactloc_check import certificate as checker

Number: TypeAlias = checker.Number | mpq
Point: TypeAlias = tuple[Number, Number]

# Coq's parser recurses once for each item of a list and each digit of a numeral.
_LIST_ITEMS = 200
_NUMERAL_DIGITS = 100


def list_definition(name: str, kind: str, items: Sequence[str], remark: str = "") -> str:
    """A list with one item on each line. A long one is defined in parts."""
    head = f"Definition {name} : list {kind} :={remark}"
    if not items:
        return f"{head} [].\n"
    if len(items) <= _LIST_ITEMS:
        return f"{head} [\n  " + ";\n  ".join(items) + "\n].\n"
    starts = range(0, len(items), _LIST_ITEMS)
    pieces = [list_definition(f"{name}_{k}", kind, items[k : k + _LIST_ITEMS]) for k in starts]
    pieces.append(
        list_definition(f"{name}_parts", f"(list {kind})", [f"{name}_{k}" for k in starts])
    )
    return "\n".join([*pieces, f"{head} concat {name}_parts.\n"])


def inline_list(items: Iterable[str]) -> str:
    """A term for a list of any length, which can stand as an argument."""
    level, depth = list(items), 0
    while len(level) > _LIST_ITEMS:
        starts = range(0, len(level), _LIST_ITEMS)
        level, depth = [inline_list(level[k : k + _LIST_ITEMS]) for k in starts], depth + 1
    return "(concat " * depth + f"[{'; '.join(level)}]" + ")" * depth


def point(pair: Point) -> str:
    """A term of type `point`."""
    return f"({_bare(pair[0])}, {_bare(pair[1])})"


def numeral(value: Number) -> str:
    """A term of type Q that can stand as an argument.

    >>> numeral(3), numeral(-3), numeral(mpq(-3, 4))
    ('3', '(-3)', '(-3 # 4)')
    """
    text = _bare(value)
    return text if text.isdigit() else f"({text})"


def _bare(value: Number) -> str:
    top, bottom = integer(int(value.numerator)), integer(int(value.denominator))
    return top if bottom == "1" and "(" not in top else f"{top} # {bottom}"


def integer(value: int) -> str:
    """A long integer is written in groups of digits, by Horner's rule."""
    sign, digits = "-" * (value < 0), str(mpz(abs(value)))
    if len(digits) <= _NUMERAL_DIGITS:
        return sign + digits
    first = len(digits) % _NUMERAL_DIGITS or _NUMERAL_DIGITS
    text = digits[:first]
    for k in range(first, len(digits), _NUMERAL_DIGITS):
        group = digits[k : k + _NUMERAL_DIGITS].lstrip("0")
        # Coq's positive numbers, the type of a denominator, have no 0 to add.
        text = f"({text} * 10 ^ {_NUMERAL_DIGITS}" + (f"\n    + {group})" if group else ")")
    return f"(-{text})" if sign else text


def comment(name: str | None) -> str:
    """A user's name. Coq reads quotes and (* *) even inside a comment, so those are escaped."""
    if name is None:
        return ""
    escaped = (c if c.isprintable() and c not in '"*\\' else _escape(c) for c in name)
    return f" (* {''.join(escaped)} *)"


def _escape(character: str) -> str:
    code = ord(character)
    return f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"
