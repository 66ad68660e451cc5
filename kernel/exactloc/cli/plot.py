"""exactloc plot"""

import sys
import warnings

import click

from exactloc.cli.progress import status_line
from exactloc.cli.source import Source, reads_input, solution_of
from exactloc.errors import InputError
from exactloc.files import replacing
from exactloc.results.methods import METHODS, Method

# Listed again here, because the figures' own list cannot be read without importing matplotlib.
VIEWS = ("solution", "arrangement", "divergence", "subdivision", "steps")


@click.command("plot")
@reads_input()
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    required=True,
    help="A file ending in .svg, .pdf or .png, or - for standard output.",
)
@click.option(
    "--view", type=click.Choice(VIEWS), default="solution", show_default=True, help="What to draw."
)
@click.option(
    "--method",
    type=click.Choice(METHODS),
    help="Solve with this method. The steps are those of descent, unless it is hybrid.",
)
@click.option(
    "--facility",
    type=int,
    metavar="INDEX",
    help="Whose arrangement, divergence grid or subdivision to draw.  [default: 0]",
)
@click.option("--link-weight", metavar="V", help="The v of vB°, in place of the facility's links.")
@click.option("--window", nargs=4, metavar="X0 Y0 X1 Y1", help="Show only this rectangle.")
@click.option("--regions/--no-regions", default=None, help="Shade the optimal regions, or not.")
@click.option(
    "--detail/--no-detail",
    default=None,
    help="Magnify the optimum in a second panel.  [default: if it is small]",
)
@click.option("--title", metavar="TEXT", help="Another title, or '' for none.")
@click.option("--legend/--no-legend", default=True, help="Show the legend, or not.")
@click.option("--width", type=float, metavar="INCHES", help="[default: 5, or 7.2 for two panels]")
@click.option("--dpi", type=int, default=300, show_default=True, help="Pixels per inch.")
@click.option(
    "--to", type=click.Choice(("svg", "pdf", "png")), help="The format, whatever FILE's name."
)
def command(
    source: Source,
    output: str,
    view: str,
    method: Method | None,
    facility: int | None,
    link_weight: str | None,
    window: tuple[str, ...] | None,
    regions: bool | None,
    detail: bool | None,
    title: str | None,
    legend: bool,
    width: float | None,
    dpi: int,
    to: str | None,
) -> None:
    """Draw the solution or the paper's geometry, as SVG, PDF or PNG.

    INPUT is a problem in any form that `solve` reads, or a certificate. A certificate's own
    solution is drawn unless --method is given.
    """
    try:
        from exactloc.figures.page import Page
        from exactloc.figures.saving import format_of
    except ModuleNotFoundError as error:
        if error.name != "matplotlib":
            raise
        raise InputError(str(error)) from None

    page = Page(
        view, method, facility, link_weight, window, regions, detail, title, legend, width, dpi
    )
    to = format_of(output, to or ("svg" if output == "-" else None))
    if output != "-":
        source.protect(output)
    elif to != "svg" and sys.stdout.isatty():
        raise click.UsageError(f"{to.upper()} is not written to a terminal; give -o a file")
    with status_line("reading") as report:
        reading = source.load()
        is_given = reading.certificate is not None and view == "solution" and method is None
        subject = solution_of(reading) if is_given else reading.problem
        with warnings.catch_warnings(record=True) as caught:
            content = page.content(subject, to, report)
    for warning in caught:
        print(f"warning: {warning.message}", file=sys.stderr)
    if output == "-":
        sys.stdout.buffer.write(content)
    else:
        with replacing(output) as stream:
            stream.write(content)
