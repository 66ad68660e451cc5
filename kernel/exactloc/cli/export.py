"""exactloc export"""

import sys
from collections.abc import Iterable

import click

from exactloc.cli.progress import status_line
from exactloc.cli.search_options import searches
from exactloc.cli.source import Source, certified_path, reads_input, solution_of
from exactloc.model.problem import Problem
from exactloc.readers.geographic.degrees import are_degrees
from exactloc.readers.notes import Reading
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.methods import METHODS, Method
from exactloc.results.solution import Solution
from exactloc.writers.bounds_report import open_gap_warning
from exactloc.writers.exporting import (
    FORMATS,
    TABLES,
    Exportable,
    ExportFormat,
    encoded,
    export,
    format_of,
)

_NO_PLANE = (
    "a certificate names no coordinate system, so map software will take these numbers for "
    "degrees; if they lie on the Earth, give --crs, such as the plane that solve printed"
)


@click.command("export")
@reads_input()
@click.option(
    "--to", type=click.Choice(FORMATS), help="The format to write, if the file's name does not say."
)
@click.option(
    "-o", "--output", metavar="FILE", required=True, help="The file, or - for standard output."
)
@click.option("--per-demand", is_flag=True, help="Give a table one row for each demand.")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    help="Solve with this method. With descent or hybrid, LaTeX also gets the update steps.",
)
@searches
def command(
    source: Source,
    to: ExportFormat | None,
    output: str,
    per_demand: bool,
    method: Method | None,
    digits: int,
    budget: int,
) -> None:
    """Write a table, GeoJSON, an LP file, LaTeX or a Coq proof.

    INPUT is a problem in any form that `solve` reads, or a certificate. A certificate's own
    solution is used unless --method, --digits or --budget is given. An LP file is written
    without solving.
    """
    if output != "-":
        source.protect(output)
    to = _format(to, output, per_demand, method)
    with status_line("reading") as report:
        reading = source.load()
        report("solving")
        subject = _subject(reading, to, method, digits, budget)
        report("writing")
        if output != "-":
            export(subject, output, to=to, per_demand=per_demand)
    if isinstance(subject, InfeasibleError):
        print(f"{subject}; the file proves that", file=sys.stderr)
    elif isinstance(subject, Solution) and subject.is_gap_open:
        print(f"warning: {open_gap_warning(subject)}", file=sys.stderr)
    if to == "geojson" and reading.certificate is not None and _is_off_the_map(reading.problem):
        print(f"warning: {_NO_PLANE}", file=sys.stderr)
    if output == "-":
        print_bytes(encoded(subject, to, per_demand))
    elif to == "coq":
        from exactloc.writers.coq import name_warning

        if warning := name_warning(output):
            print(f"warning: {warning}", file=sys.stderr)


def _is_off_the_map(problem: Problem) -> bool:
    """Whether nothing says where the problem lies, and its numbers cannot be degrees."""
    columns = (facility.demands for facility in problem.facilities)
    return problem.metadata.crs is None and not all(are_degrees(d.xs, d.ys) for d in columns)


def _subject(
    reading: Reading, to: ExportFormat, method: Method | None, digits: int, budget: int
) -> Exportable:
    """What there is to write. Only Coq has a form for a proof of infeasibility."""
    if to == "lp":
        return reading.problem
    if method is None and (path := certified_path(reading)) is not None:
        return path
    try:
        return solution_of(reading, method, digits, budget)
    except InfeasibleError as proof:
        if to != "coq":
            raise
        return proof


def _format(
    to: ExportFormat | None, output: str, per_demand: bool, method: Method | None
) -> ExportFormat:
    """The format to write, once the other options are seen to fit it."""
    if to is None and output == "-":
        raise click.UsageError("standard output has no name to show the format; give --to")
    to = to or format_of(output, "--to")
    if to == "lp" and method is not None:
        raise click.UsageError("--method has no effect with --to lp, which does not solve")
    if per_demand and to not in TABLES:
        raise click.UsageError(f"--per-demand is for the tables csv and xlsx, not for {to}")
    if to == "xlsx" and output == "-" and sys.stdout.isatty():
        raise click.UsageError("a workbook is no text for a terminal; give -o FILE")
    return to


def print_bytes(content: Iterable[bytes]) -> None:
    """Write past the console's encoding, so that a redirected export is the same as a file."""
    sys.stdout.flush()
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.buffer.writelines(content)
    else:
        sys.stdout.writelines(piece.decode("utf-8", "replace") for piece in content)
