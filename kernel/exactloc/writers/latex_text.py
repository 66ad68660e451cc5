"""Numbers, names and tables in LaTeX."""

import re
import unicodedata
from collections.abc import Sequence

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

_NAME_LENGTH = 200
_SHORT_TABLE_LINES = 25
_LINE_DIGITS, _SMALL_LINE_DIGITS = 96, 110  # how many digits fit across the page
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


def number(value: Exact, digits: int = DIGITS) -> str:
    """A number in math mode: exact if so many digits across will do, and else marked as rounded."""
    top, bottom = str(abs(mpq(value)).numerator), str(value.denominator)
    terminates = recurring_part(value) == 1 and (len(bottom) > 2 or bottom == "1")
    if terminates and len(decimal := exact_decimal(value)) <= digits:
        return decimal
    if bottom != "1" and max(len(top), len(bottom)) <= digits:
        return rf"{'-' if value < 0 else ''}\frac{{{top}}}{{{bottom}}}"
    return rf"{{\approx}}\,{{{rounded(value, digits * 2 // 5)}}}"


def rounded(value: Exact, digits: int = 12) -> str:
    """A number in math mode, to so many significant digits."""
    figures, _, power = decimal_text(value, digits).partition("e")
    return rf"{figures} \times 10^{{{int(power)}}}" if power else figures


def point(vector: Vector, digits: int = DIGITS) -> str:
    """A point in math mode."""
    x, y = (number(c, digits) for c in vector)
    return rf"({x},\penalty500 {y})"  # A line breaks inside a point only if it must.


def table(
    caption: str, header: Sequence[str], rows: Sequence[Sequence[str]], *, small: bool = False
) -> str:
    """A booktabs table. A long one breaks across pages, and a wide one wraps its cells."""
    needs = [max(map(_width, column)) + 1 for column in zip(header, *rows, strict=True)]
    widths = _shares(needs, _SMALL_LINE_DIGITS if small else _LINE_DIGITS)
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


def _shares(needs: Sequence[float], line: int) -> list[float]:
    """Narrow columns take the width that they need, and the others share what is left."""
    room = line - _GAP_DIGITS * (len(needs) - 1)
    widths = list(needs)
    for done, k in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
        widths[k] = min(needs[k], room / (len(needs) - done))
        room -= widths[k]
    return widths


def _width(cell: str) -> float:
    """An estimate, in digits, that errs on the wide side."""
    cell = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", lambda f: max(f.groups(), key=len), cell)
    cell = re.sub(r"\\glyph\{(\w+)\}", r"[U+\1]", cell)
    cell = re.sub(r"\\(approx|times)", "00", cell).replace(r"\penalty500 ", "")
    shown = re.sub(r"\\[a-zA-Z]+ ?|[{}$]", "", cell)
    return len(shown) + sum(c.isupper() or c in "-mw" for c in shown) * 0.7
