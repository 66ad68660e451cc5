"""Writing a result in another program's format."""

from collections.abc import Iterable

from exactloc.errors import InputError, quoted
from exactloc.files import FilePath, replacing
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution

FORMATS = ("lp", "latex", "coq", "geojson")


def export(solution: Solution | Problem, path: FilePath, *, to: str) -> None:
    """Write a solution to a file. If that fails, an older file of that name stays whole.

    `to` is "lp" (a linear program with the same optimum; a `Problem` is enough for it), "latex"
    (tables and a picture), "coq" (a proof of the optimum) or "geojson" (locations and regions).
    """
    content = pieces(solution, to)
    with replacing(path) as stream:
        stream.writelines(piece.encode("utf-8", "backslashreplace") for piece in content)


def pieces(solution: Solution | Problem, to: str) -> Iterable[str]:
    """The text of an export. A linear program comes in many pieces, since it can be very long."""
    if to not in FORMATS:
        raise InputError(f"unknown format {quoted(to)}; use one of {', '.join(FORMATS)}")
    if to == "lp" and isinstance(solution, Solution | Problem):
        from exactloc.writers.lp_file import lp_lines

        return lp_lines(solution if isinstance(solution, Problem) else solution.problem)
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution, found {quoted(solution)}; see exactloc.solve")
    if to == "latex":
        from exactloc.writers.latex import latex_document

        return [latex_document(solution)]
    if to == "coq":
        from exactloc.writers.coq import coq_proof

        return [coq_proof(solution)]
    from exactloc.writers.geojson import geojson_text

    return [geojson_text(solution)]
