"""Writing a result in another program's format."""

import os
from collections.abc import Iterable
from typing import Literal, TypeAlias, get_args

from exactloc.errors import InputError, quoted
from exactloc.files import FilePath, replacing, require_path
from exactloc.model.problem import Problem
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.path import OptimalPath
from exactloc.results.solution import Solution

ExportFormat: TypeAlias = Literal["lp", "latex", "coq", "geojson", "csv", "xlsx"]
"""The name of a format that `export` writes."""

Exportable: TypeAlias = Solution | OptimalPath | InfeasibleError | Problem
"""What `export` takes."""

FORMATS: tuple[ExportFormat, ...] = get_args(ExportFormat)
TABLES = ("csv", "xlsx")

_SUFFIXES: dict[str, ExportFormat] = {
    ".lp": "lp",
    ".tex": "latex",
    ".v": "coq",
    ".geojson": "geojson",
    ".csv": "csv",
    ".xlsx": "xlsx",
}


def export(
    solution: Exportable,
    path: FilePath,
    *,
    to: ExportFormat | None = None,
    per_demand: bool = False,
) -> None:
    """Write a solution to a file. If that fails, an older file of that name stays whole.

    `to` is "lp" (a linear program with the same optimum; a `Problem` is enough for it), "latex"
    (tables and a picture), "coq" (a proof), "geojson" (locations, regions and constraints), "csv"
    or "xlsx" (a row for each facility, or with `per_demand` for each demand). Without `to`, the
    file's suffix decides. An `OptimalPath` can be written as "csv", "latex" or "coq", and an
    `InfeasibleError` as "coq".
    """
    content = encoded(solution, to or format_of(path, "to="), per_demand)
    with replacing(path) as stream:
        stream.writelines(content)


def format_of(path: FilePath, option: str) -> ExportFormat:
    """The format that a file's name stands for. `option` is how the user can name another."""
    require_path(path)
    suffix = os.path.splitext(os.fsdecode(path))[1].lower()
    if suffix not in _SUFFIXES:
        raise InputError(
            f"{quoted(os.fspath(path))} does not show the format; end the name in one of "
            f"{', '.join(_SUFFIXES)}, or give the format with {option}"
        )
    return _SUFFIXES[suffix]


def encoded(solution: Exportable, to: str, per_demand: bool = False) -> Iterable[bytes]:
    """The content of an export. Text is in UTF-8."""
    if to not in FORMATS:
        raise InputError(f"unknown format {quoted(to)}; use one of {', '.join(FORMATS)}")
    if per_demand and to not in TABLES:
        raise InputError(f"per_demand is for the tables csv and xlsx, not for {to}")
    if to == "xlsx" and not isinstance(solution, OptimalPath):
        from exactloc.writers.result_tables import columns_of, summary_rows
        from exactloc.writers.spreadsheets import workbook_bytes

        title, solved = "demands" if per_demand else "facilities", _solution(solution)
        return [workbook_bytes(title, columns_of(solved, per_demand), summary_rows(solved))]
    return (piece.encode("utf-8", "backslashreplace") for piece in pieces(solution, to, per_demand))


def pieces(solution: Exportable, to: str, per_demand: bool = False) -> Iterable[str]:
    """The text of an export. A linear program comes in many pieces, since it can be very long."""
    if isinstance(solution, OptimalPath):
        from exactloc.writers.path_export import path_pieces

        return path_pieces(solution, to, per_demand)
    if to == "lp":
        from exactloc.writers.lp_file import lp_lines

        return lp_lines(solution if isinstance(solution, Problem) else _solution(solution).problem)
    if to == "latex":
        from exactloc.writers.latex import latex_document

        return [latex_document(_solution(solution))]
    if to == "coq":
        from exactloc.writers.coq import coq_proof

        return [
            coq_proof(solution if isinstance(solution, InfeasibleError) else _solution(solution))
        ]
    if to == "csv":
        from exactloc.writers.result_tables import columns_of
        from exactloc.writers.spreadsheets import csv_pieces

        return csv_pieces(columns_of(_solution(solution), per_demand))
    from exactloc.writers.geojson import geojson_text

    return [geojson_text(_solution(solution))]


def _solution(value: object) -> Solution:
    if isinstance(value, InfeasibleError):
        raise InputError("an infeasible problem has no solution to write; its proof goes to coq")
    if not isinstance(value, Solution):
        raise InputError(f"expected a Solution, found {quoted(value)}; see exactloc.solve")
    return value
