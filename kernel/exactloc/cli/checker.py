"""exactloc checker"""

import click

from exactloc.files import write_text
from exactloc.formats.single_file import single_file_checker


@click.command("checker")
@click.option("-o", "--output", metavar="FILE", required=True, help="The Python file to write.")
def command(output: str) -> None:
    """Write the checker as one file that runs on bare Python."""
    write_text(output, single_file_checker())
