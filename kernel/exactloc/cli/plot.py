"""exactloc plot"""

import sys
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from exactloc.cli.path import path_of
from exactloc.cli.progress import status_line
from exactloc.cli.search_options import searches
from exactloc.cli.source import Source, certified_path, reads_input, solution_of
from exactloc.errors import InputError
from exactloc.files import replacing
from exactloc.model.problem import Problem
from exactloc.results.methods import DEFAULT_BUDGET, DEFAULT_DIGITS, METHODS
from exactloc.results.path import OptimalPath, factor_range
from exactloc.results.solution import Solution

if TYPE_CHECKING:
    from exactloc.figures.page import Page, View

# Listed again here, because the figures' own list cannot be read without importing matplotlib.
VIEWS = ("solution", "arrangement", "divergence", "subdivision", "steps", "path")
_FORMATS = ("svg", "pdf", "png")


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
    "--view",
    type=click.Choice(VIEWS),
    help="What to draw.  [default: solution, or path for the certificate of one]",
)
@click.option(
    "--method",
    type=click.Choice(METHODS),
    help="Solve with this method. The steps are those of descent, unless it is hybrid.",
)
@searches
@click.option(
    "--facility",
    type=int,
    metavar="INDEX",
    help="Whose arrangement, divergence grid or subdivision to draw.  [default: 0]",
)
@click.option("--link-weight", metavar="V", help="The v of vB°, in place of the facility's links.")
@click.option("--from", "start", metavar="T", help="The least link factor of a path.  [default: 0]")
@click.option("--until", "end", metavar="T", help="The greatest link factor of a path.")
@click.option("--window", nargs=4, metavar="X0 Y0 X1 Y1", help="Show only this rectangle.")
@click.option(
    "--regions/--no-regions",
    default=None,
    help="Shade the optimal regions.  [default: if they exist and are quick to find]",
)
@click.option(
    "--contours/--no-contours",
    default=None,
    help="Draw a single facility's lines of equal cost.  [default: under l2 and lp:P]",
)
@click.option(
    "--detail/--no-detail",
    default=None,
    help="Magnify the optimum, or the steps, in further panels.  [default: if it is small]",
)
@click.option("--title", metavar="TEXT", help="Another title, or '' for none.")
@click.option("--legend/--no-legend", default=True, help="Show the legend, or not.")
@click.option(
    "--width", type=float, metavar="INCHES", help="[default: 5, or 7.2 for several panels]"
)
@click.option("--dpi", type=int, default=300, show_default=True, help="Pixels per inch.")
@click.option("--to", metavar="[svg|pdf|png]", help="The format, whatever FILE's name.")
def command(
    source: Source,
    output: str,
    view: "View | None",
    to: str | None,
    digits: int,
    budget: int,
    **options: Any,
) -> None:
    """Draw the solution, the path or the paper's geometry, as SVG, PDF or PNG.

    INPUT is a problem in any form that `solve` reads, or a certificate. A certificate's own
    result is drawn unless --method, --digits, --budget, --from or --until asks for another.
    """
    try:
        from exactloc.figures.page import Page
        from exactloc.figures.saving import format_of
    except ModuleNotFoundError as error:
        if error.name != "matplotlib":
            raise
        raise InputError(str(error)) from None

    if to is not None and to not in _FORMATS:
        raise click.UsageError(
            f"--to is the format, one of {', '.join(_FORMATS)}; a path's range ends at --until"
        )
    options["digits"] = None if digits == DEFAULT_DIGITS else digits
    options["budget"] = None if budget == DEFAULT_BUDGET else budget
    has_range = (options["start"], options["end"]) != (None, None)
    page = Page(view=view or ("path" if has_range else "solution"), **options)
    to = format_of(output, to or ("svg" if output == "-" else None))
    if output != "-":
        source.protect(output)
    elif to != "svg" and sys.stdout.isatty():
        raise click.UsageError(f"{to.upper()} is not written to a terminal; give -o a file")
    with status_line("reading") as report:
        subject = _subject(source, page, report, is_chosen=view is not None)
        if isinstance(subject, OptimalPath):
            page = replace(page, view="path")
        with warnings.catch_warnings(record=True) as caught:
            content = page.content(subject, to, report)
    for warning in caught:
        print(f"warning: {warning.message}", file=sys.stderr)
    if output == "-":
        sys.stdout.buffer.write(content)
    else:
        with replacing(output) as stream:
            stream.write(content)


def _subject(
    source: Source, page: "Page", report: Callable[[str], None], *, is_chosen: bool
) -> Problem | Solution | OptimalPath:
    """A certificate's own result if that is what the page shows, and otherwise the problem."""
    if page.view == "path":
        start, end = (None if t is None else str(t) for t in (page.start, page.end))
        factor_range(0 if start is None else start, end, ("--from", "--until"))
        return path_of(source, start, end, report)[1]
    reading = source.load()
    is_new = (page.method, page.digits, page.budget) != (None, None, None)
    if reading.certificate is None or page.view != "solution" or is_new:
        return reading.problem
    return (None if is_chosen else certified_path(reading)) or solution_of(reading)
