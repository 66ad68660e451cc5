"""A path as a LaTeX document, from which any table can be copied."""

from collections.abc import Iterator, Sequence
from itertools import islice

from exactloc.results.path import OptimalPath
from exactloc.version import __version__
from exactloc.writers.latex import PREAMBLE
from exactloc.writers.latex_text import MAX_ROWS, number, point, table, text
from exactloc.writers.path import movers


def path_latex(found: OptimalPath) -> str:
    """The pieces, the merges and partings, and the locations."""
    parts = [PREAMBLE, _summary(found)]
    header = "piece", "from $t$", "to $t$", "$D$", "$M$"
    parts.append(_table("The pieces: the minimum is $D + tM$", header, _pieces(found)))
    if found.events:
        caption = "Where linked facilities merge or part"
        parts.append(_table(caption, ("$t$", "event", "facility", "facility"), _events(found)))
    caption = "Optimal locations; a facility that is not listed stays where it was"
    parts.append(_table(caption, ("piece", "facility", "location"), _moves(found)))
    if any(r"{\approx}" in part for part in parts):
        parts.append(r"Numbers marked $\approx$ are rounded to fit; the certificate is exact.")
    return "\n\n".join([*parts, "\\end{document}\n"])


def _summary(found: OptimalPath) -> str:
    start, end = number(found.pieces[0].start), found.pieces[-1].end
    span = rf"t \ge {start}" if end is None else rf"{start} \le t \le {number(end)}"
    where = " over the feasible placements" if found.problem.is_constrained else ""
    return (
        "\\section*{The optimum for every link factor}\n"
        "Let $D = \\sum w\\,\\gamma(x_i - d)$ and $M = \\sum v\\,\\gamma(x_i - x_j)$.\n"
        f"The tables give the minimum of $D + tM${where} for ${span}$.\n"
        f"The checker of exactloc {__version__} has verified it for every such~$t$.\n\n\\medskip\n"
        f"Pieces: {len(found.pieces):,}.\\\\\n"
        f"SHA-256 of the problem: {{\\small\\texttt{{{found.fingerprint}}}}}"
    )


def _table(caption: str, header: Sequence[str], rows: Iterator[Sequence[str]]) -> str:
    shown = list(islice(rows, MAX_ROWS))
    if next(rows, None) is not None:
        caption += f" (the first {MAX_ROWS} rows; the CSV and JSON outputs have all)"
    return table(f"{caption}.", header, shown)


def _pieces(found: OptimalPath) -> Iterator[Sequence[str]]:
    for k, piece in enumerate(found.pieces):
        yield str(k), *(r"$\infty$" if v is None else f"${number(v)}$" for v in piece[:4])


def _events(found: OptimalPath) -> Iterator[Sequence[str]]:
    for t, kind, i, j in found.events:
        yield f"${number(t)}$", kind, _label(found, i), _label(found, j)


def _moves(found: OptimalPath) -> Iterator[Sequence[str]]:
    for k, (piece, moved) in enumerate(movers(found)):
        for i in moved:
            yield (
                str(k) if i == moved[0] else "",
                _label(found, i),
                f"${point(piece.locations[i])}$",
            )


def _label(found: OptimalPath, i: int) -> str:
    name = found.problem.facilities[i].name
    return str(i) if name is None else f"{i} {text(name)}"
