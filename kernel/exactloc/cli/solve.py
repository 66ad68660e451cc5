"""exactloc solve"""

import json
from typing import TYPE_CHECKING

import click

from exactloc.cli.answer import Request
from exactloc.cli.progress import status_line
from exactloc.cli.search_options import searches
from exactloc.cli.source import Source, reads_input
from exactloc.cli.status import as_infeasible
from exactloc.errors import ExactlocError
from exactloc.results.methods import METHODS, Method, solve
from exactloc.results.solution import Solution

if TYPE_CHECKING:
    from exactloc.results.infeasibility import InfeasibleError
from exactloc.writers.report import printable


@click.command("solve")
@reads_input()
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option(
    "--certificate", metavar="FILE", help="Write the certificate to FILE; - prints it alone."
)
@click.option("--all", "all_optima", is_flag=True, help="Describe all optimal solutions.")
@click.option("--prove-all", is_flag=True, help="As --all, and the certificate proves the regions.")
@click.option("--trace", is_flag=True, help="List the update steps; implies descent unless hybrid.")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    show_default=True,
    help="auto solves any problem; descent and hybrid are the paper's Algorithms 4.1 and 4.4.",
)
@click.option("--stored", is_flag=True, help="Let descent or hybrid store the whole arrangement.")
@click.option(
    "--at", metavar="LOCATIONS", help="JSON or a table of locations: say what they cost too."
)
@searches
def command(
    source: Source,
    as_json: bool,
    certificate: str | None,
    all_optima: bool,
    prove_all: bool,
    trace: bool,
    method: Method,
    stored: bool,
    at: str | None,
    digits: int,
    budget: int,
) -> None:
    """Find an optimum, and have it checked.

    INPUT is a problem file, a table, a workbook, a geographic file, TSPLIB, CVRPLIB, or - for
    standard input. The optimum is exact under polygons, and has proved bounds under l2 and lp:P.
    """
    if trace and method == "auto":
        method = "descent"  # Only the paper's algorithms have update steps.
    if certificate == "-" and (as_json or all_optima or trace or at is not None):
        raise click.UsageError("--certificate - leaves no room for --json, --all, --trace or --at")
    if certificate is not None and certificate != "-":
        source.protect(certificate, at)
    with status_line("reading") as report:
        reading = source.load()
        if all_optima and not prove_all:
            from exactloc.solvers.optimal_set.optima import require_listable

            require_listable(reading.problem)  # Before a long search, not after it.
        locations = None if at is None else source.locations(at, reading.problem)
        request = Request(reading, all_optima or prove_all, trace, locations)
        result: Solution | InfeasibleError
        try:
            result = solve(
                reading.problem,
                method,
                stored=stored,
                progress=report,
                digits=digits,
                budget=budget,
                prove_all=prove_all,
            )
        except ExactlocError as error:
            result = as_infeasible(error)
        report("describing the result")
        if certificate == "-":
            output = json.dumps(result.certificate)
        else:
            output = json.dumps(request.json(result)) if as_json else request.text(result)
        if certificate is not None and certificate != "-":
            report("writing the certificate")
            result.write_certificate(certificate)
            output += "" if as_json else f"\n\ncertificate: {printable(certificate)}"
    print(output)
    if not isinstance(result, Solution):
        raise click.exceptions.Exit(1)
