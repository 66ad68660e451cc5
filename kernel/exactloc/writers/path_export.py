"""A path in another program's format."""

from collections.abc import Iterable

from exactloc.errors import ScopeError
from exactloc.results.path import OptimalPath


def path_pieces(found: OptimalPath, to: str, per_demand: bool) -> Iterable[str]:
    """The text of the export."""
    if per_demand:
        raise ScopeError("a path has no table of demands; leave out per_demand")
    if to == "latex":
        from exactloc.writers.path_latex import path_latex

        return [path_latex(found)]
    if to == "coq":
        from exactloc.writers.coq import coq_proof

        return [coq_proof(found)]
    if to == "csv":
        from exactloc.writers.path import path_columns
        from exactloc.writers.spreadsheets import csv_pieces

        return csv_pieces(path_columns(found))
    raise ScopeError(
        f"a path is exported as csv, latex or coq; for {to}, solve the problem at one link factor"
    )
