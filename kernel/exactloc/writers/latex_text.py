"""Numbers, names and tables in LaTeX."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, decimal_text
from exactloc.geometry.vector import Vector
from exactloc.writers.decimals import exact_decimal, recurring_part
from exactloc.writers.report import printable

MACROS = r"""% \glyph{code}{character}: the character if the font has it, or its Unicode number.
\providecommand{\glyph}[2]{%
  \ifnum\ifdefined\Umathcode\iffontchar\font"#1 1\else 0\fi\else 0\fi=1
  #2\else\texttt{[U+#1]}\fi\allowbreak}"""

DIGITS = 20
"""The widest number that a table shows exactly."""

MAX_ROWS = 500
_MAX_VERTICES = 16
_NAME_LENGTH = 200
_SHORT_TABLE_LINES = 25
# How many digits fit across the 345 pt of the class article, and between two columns.
_LINE_DIGITS, _SMALL_LINE_DIGITS = 68, 80
_GAP_DIGITS = 2.85

# The roman font of plain LaTeX has other signs in these places; the typewriter font has these.
_SIGNS = {c: rf"\texttt{{\symbol{{{ord(c)}}}}}" for c in '\\{}_^~$<>|"'}
_SIGNS |= {c: rf"\{c}" for c in "%&#"} | {"-": "-{}", "'": "'{}", "`": r"\`{}"}
_LETTERS = ("ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i")
_SIGNS |= {c: rf"\{name}{{}}" for c, name in zip("ßæÆœŒøØłŁı", _LETTERS, strict=True)}
_SIGNS |= {"–": "--{}", "—": "---{}", "‘": "{}`{}", "’": "'{}", "“": "{}``{}", "”": "''{}"}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)


def text(name: str) -> str:
    """A user's text in text mode, where none of it can act as a command."""
    shown = printable(unicodedata.normalize("NFC", name))
    letters = [_letter(c) for c in shown[:_NAME_LENGTH]]
    for k in range(12, len(letters), 12):
        if " " not in shown[k - 12 : k + 6] and len(letters) > 24:
            letters[k] = r"\allowbreak{}" + letters[k]
    return "".join(letters) + (r"\,\ldots{}" if len(shown) > _NAME_LENGTH else "")


def _letter(character: str) -> str:
    if character in _SIGNS or character.isascii():
        return _SIGNS.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
        return rf"\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return rf"\glyph{{{ord(character):04X}}}{{{character}}}"


def number(value: Exact, digits: int = DIGITS, *, fractions: bool = False) -> str:
    """A number in math mode: exact if so many digits across will do, and else marked as rounded.

    One that can be a decimal is, unless `fractions` are wanted and its denominator is short.
    """
    top, bottom = str(abs(mpq(value)).numerator), str(value.denominator)
    terminates = recurring_part(value) == 1 and (not fractions or len(bottom) > 2 or bottom == "1")
    if terminates and len(decimal := exact_decimal(value)) <= digits:
        return decimal
    if bottom != "1" and max(len(top), len(bottom)) <= digits:
        return rf"{'-' if value < 0 else ''}\frac{{{top}}}{{{bottom}}}"
    return rf"{{\approx}}\,{{{rounded(value, digits * 2 // 5)}}}"


def rounded(value: Exact, digits: int = 12) -> str:
    """A number in math mode, to so many significant digits."""
    figures, _, power = decimal_text(value, digits).partition("e")
    return rf"{figures} \times 10^{{{int(power)}}}" if power else figures


def point(vector: Vector, digits: int = DIGITS, *, fractions: bool = False) -> str:
    """A point in math mode."""
    x, y = (number(c, digits, fractions=fractions) for c in vector)
    return rf"({x},\penalty500 {y})"  # A line breaks inside a point only if it must.


def hull(vertices: Sequence[Vector], digits: int = DIGITS) -> str:
    """A point, or the convex hull of several, in math mode."""
    listed = points(vertices, digits)
    return listed if len(vertices) == 1 else rf"\mathrm{{conv}}\{{\penalty900 {listed}\}}"


def points(listed: Sequence[Vector], digits: int) -> str:
    """The first few of some points, in math mode."""
    shown = [point(vector, digits) for vector in listed[:_MAX_VERTICES]]
    if len(listed) > _MAX_VERTICES:
        shown.append(rf"\mbox{{and {len(listed) - _MAX_VERTICES:,} more}}")
    return r",\allowbreak ".join(shown)


def capped_table(
    caption: str, header: list[str], rows: Iterable[list[str]], count: int, *, keys: int = 1
) -> str:
    """A table of the first of `count` rows, without the columns that are empty in all of them."""
    shown = list(islice(rows, MAX_ROWS))
    if count > MAX_ROWS:
        caption += f" Only the first {MAX_ROWS} of {count:,} rows are shown."
    used = [k for k in range(len(header)) if any(row[k] for row in shown)]
    cells = [[row[k] for k in used] for row in shown]
    return table(caption, [header[k] for k in used], cells, keys=keys)


def table(
    caption: str, header: Sequence[str], rows: Sequence[Sequence[str]], *, keys: int = 1
) -> str:
    """A booktabs table for the width of the class article. A long one breaks across pages.

    A wide one gets smaller type and wraps its cells. If that is not enough, it is split in two,
    each with the first `keys` columns.
    """
    columns = list(zip(header, *rows, strict=True))
    needs = [max(map(_width, column)) + 1 for column in columns]
    gaps = _GAP_DIGITS * (len(needs) - 1)
    if sum(needs) + gaps <= _LINE_DIGITS:
        return _typeset(caption, header, rows, needs, needs, small=False)
    least = [max(map(_unbroken_width, column)) + 1 for column in columns]
    if sum(least) + gaps <= _SMALL_LINE_DIGITS or len(header) <= keys + 1:
        widths = _shares(needs, least, _SMALL_LINE_DIGITS - gaps)
        return _typeset(caption, header, rows, needs, widths, small=True)
    half = (len(header) + keys) // 2
    tables = []
    for title, part in ((caption, slice(keys, half)), ("Continued.", slice(half, None))):
        head, *body = ([*row[:keys], *row[part]] for row in (header, *rows))
        tables.append(table(title, head, body, keys=keys))
    return "\n\n".join(tables)


def _typeset(
    caption: str,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    needs: Sequence[float],
    widths: Sequence[float],
    *,
    small: bool,
) -> str:
    size = r"\footnotesize" if small else ""
    height = len(rows) * max(need / width for need, width in zip(needs, widths, strict=True))
    short = height <= _SHORT_TABLE_LINES
    # A long table gets fixed widths, or it would line up only on a second run of LaTeX.
    columns = "".join(
        "l"
        if short and width == need
        else rf">{{\raggedright\arraybackslash}}p{{{width / 2:.1f}em}}"
        for need, width in zip(needs, widths, strict=True)
    )
    head, body = [r"\toprule", _row(header), r"\midrule"], map(_row, rows)
    if short:
        lines = [r"\begin{table}[H]", rf"\centering{size}", rf"\caption{{{caption}}}"]
        lines += [rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}", *head, *body, r"\bottomrule"]
        return "\n".join([*lines, r"\end{tabular}", r"\end{table}"])
    lines = [
        rf"\begingroup{size}",
        rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}",
        rf"\caption{{{caption}}}\\",
    ]
    lines += [
        *head,
        r"\endfirsthead",
        *head,
        r"\endhead",
        r"\bottomrule",
        r"\endfoot",
        r"\bottomrule",
        r"\endlastfoot",
        *body,
    ]
    return "\n".join([*lines, r"\end{longtable}", r"\endgroup"])


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _shares(needs: Sequence[float], least: Sequence[float], room: float) -> list[float]:
    """Each column gets its least. Of the rest, modest ones get all they need, and others share."""
    room, widths = max(room - sum(least), 0), list(least)
    wishes = [max(need - width, 0) for need, width in zip(needs, least, strict=True)]
    for done, k in enumerate(sorted(range(len(needs)), key=wishes.__getitem__)):
        more = min(wishes[k], room / (len(needs) - done))
        widths[k] = needs[k] if more == wishes[k] else least[k] + more
        room -= more
    return widths


def _unbroken_width(cell: str) -> float:
    """The width of the longest stretch in which no line can end."""
    breaks = r"\\allowbreak|\\penalty\d+|\\(?:le|in|notin) | [-+=] "
    if not cell.startswith("$"):
        breaks += r"|(?<!\\,)(?<!\\times) (?!\\times)|(?=\\glyph)"
    return max(map(_width, re.split(breaks, cell))) + 2 * cell.startswith("$") * ("(" in cell)


def _width(cell: str) -> float:
    """An estimate, in digits, that errs on the wide side."""
    cell = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", lambda f: max(f.groups(), key=len), cell)
    cell = re.sub(r"\\glyph\{(\w+)\}", r"[U+\1]", cell)
    cell = re.sub(r"\\(approx|times|le|in|notin|ldots)\b", "00", cell)
    shown = re.sub(r"\\penalty\d+ |\\[a-zA-Z]+ ?|[{}$]", "", cell)
    return len(shown) + sum(c.isupper() or c in "-+=mw" for c in shown) * 0.7 + shown.count("W") / 2
