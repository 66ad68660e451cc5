"""Numbers, names and tables in LaTeX."""

import re
import unicodedata
from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.formats.decimals import exact_decimal, recurring_part
from exactloc.formats.report import printable
from exactloc.geometry.rationals import Exact, decimal_text
from exactloc.geometry.vector import Vector

MACROS = r"""% \glyph{code}{character}: the character if the font has it, or its Unicode number.
\providecommand{\glyph}[2]{%
  \ifnum\ifdefined\Umathcode\iffontchar\font"#1 1\else 0\fi\else 0\fi=1
  #2\else\texttt{[U+#1]}\fi\allowbreak}"""

_NAME_LENGTH = 200
_LINE_DIGITS = 96  # how many digits fit across the page
_GAP_DIGITS = 2.4  # and between two columns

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


def number(value: Exact, digits: int = 20) -> str:
    """A number in math mode: exact if so many digits across will do, and else marked as rounded."""
    top, bottom = str(abs(mpq(value)).numerator), str(value.denominator)
    terminates = recurring_part(value) == 1 and (len(bottom) > 2 or bottom == "1")
    if terminates and len(decimal := exact_decimal(value)) <= digits:
        return decimal
    if bottom != "1" and max(len(top), len(bottom)) <= digits:
        return rf"{'-' if value < 0 else ''}\frac{{{top}}}{{{bottom}}}"
    return r"{\approx}\," + rounded(value, digits // 2)


def rounded(value: Exact, digits: int = 12) -> str:
    """A number in math mode, to so many significant digits."""
    figures, _, power = decimal_text(value, digits).partition("e")
    return rf"{figures} \times 10^{{{int(power)}}}" if power else figures


def point(vector: Vector, digits: int = 20) -> str:
    """A point in math mode."""
    x, y = (number(c, digits) for c in vector)
    return rf"({x},\allowbreak {y})"


def table(caption: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A booktabs table that breaks across pages. Columns wrap if the page is too narrow."""
    head = ["\\toprule", _row(header), "\\midrule"]
    return "\n".join(
        [
            rf"\begin{{longtable}}{{@{{}}{_columns([header, *rows])}@{{}}}}",
            rf"\caption{{{caption}}}\\",
            *head,
            r"\endfirsthead",
            *head,
            r"\endhead",
            r"\bottomrule",
            r"\endfoot",
            *map(_row, rows),
            r"\end{longtable}",
        ]
    )


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _columns(rows: Sequence[Sequence[str]]) -> str:
    """Narrow columns take what they need, and the others share what is left."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    room = _LINE_DIGITS - _GAP_DIGITS * (len(widths) - 1)
    kinds = [""] * len(widths)
    for done, k in enumerate(sorted(range(len(widths)), key=widths.__getitem__)):
        share = room / (len(widths) - done)
        wrapping = rf">{{\raggedright\arraybackslash}}p{{{share / _LINE_DIGITS:.3f}\linewidth}}"
        kinds[k] = "l" if widths[k] <= share else wrapping
        room -= min(widths[k], share)
    return "".join(kinds)


def _width(cell: str) -> float:
    """An estimate, in digits, that errs on the wide side."""
    cell = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", lambda f: max(f.groups(), key=len), cell)
    cell = re.sub(r"\\glyph\{(\w+)\}", r"[U+\1]", cell)
    cell = re.sub(r"\\(approx|times)", "00", cell)
    shown = re.sub(r"\\[a-zA-Z]+ ?|[{}$]", "", cell)
    return len(shown) + sum(c.isupper() or c in "-mw" for c in shown) * 0.7
