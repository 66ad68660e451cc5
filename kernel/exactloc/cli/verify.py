"""exactloc verify"""

import click

from exactloc.cli.progress import status_line
from exactloc.cli.source import Source, reads_input
from exactloc.results.verification import verify
from exactloc.writers.report import printable


@click.command("verify")
@click.argument("certificate")
@reads_input(required=False)
def command(certificate: str, source: Source | None) -> None:
    """Verify a certificate, and with INPUT, that it is about that very problem."""
    with status_line("verifying"):
        reading = None if source is None else source.load()
        summary = verify(certificate, None if reading is None else reading.problem)
    print(summary)
    if reading is not None:
        print(f"the problem is that of the input: {printable(reading.summary)}")
        if reading.problem.metadata.projection is not None:
            from exactloc.writers.lonlat import certificate_note

            print(certificate_note(reading.problem))
