"""exactloc export"""

import sys

import click

from exactloc.cli.progress import status_line
from exactloc.cli.source import Source, reads_input, solution_of
from exactloc.results.methods import METHODS, Method
from exactloc.writers.exporting import FORMATS, export, pieces


@click.command("export")
@reads_input()
@click.option("--to", type=click.Choice(FORMATS), required=True, help="The format to write.")
@click.option(
    "-o", "--output", metavar="FILE", required=True, help="The file, or - for standard output."
)
@click.option(
    "--method",
    type=click.Choice(METHODS),
    help="Solve with this method. With descent or hybrid, LaTeX also gets the update steps.",
)
def command(source: Source, to: str, output: str, method: Method | None) -> None:
    """Write an LP file, LaTeX, a Coq proof or GeoJSON.

    INPUT is a problem in any form that `solve` reads, or a certificate. A certificate's own
    solution is used unless --method is given. An LP file is written without solving.
    """
    if to == "lp" and method is not None:
        raise click.UsageError("--method has no effect with --to lp, which does not solve")
    if output != "-":
        source.protect(output)
    with status_line("reading") as report:
        reading = source.load()
        report("solving")
        subject = reading.problem if to == "lp" else solution_of(reading, method)
        report("writing")
        if output != "-":
            export(subject, output, to=to)
    if output == "-":
        sys.stdout.writelines(pieces(subject, to))
    elif to == "coq":
        from exactloc.writers.coq import name_warning

        if warning := name_warning(output):
            print(f"warning: {warning}", file=sys.stderr)
