"""exactloc checker"""

import click

from exactloc.files import write_text
from exactloc.writers.single_file_checker import single_file_checker


@click.command("checker")
@click.option(
    "-o", "--output", metavar="FILE", required=True, help="The file, or - for standard output."
)
def command(output: str) -> None:
    """Write the checker as one file that runs on bare Python."""
    if output == "-":
        print(single_file_checker(), end="")
    else:
        write_text(output, single_file_checker())
