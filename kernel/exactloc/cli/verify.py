"""exactloc verify"""

import click

from exactloc.cli.progress import status_line
from exactloc.cli.source import Source, reads_input
from exactloc.model.problem import Problem
from exactloc.readers.notes import Reading
from exactloc.results.verification import verify_against
from exactloc.writers.report import printable


@click.command("verify")
@click.argument("certificate")
@reads_input(required=False)
def command(certificate: str, source: Source | None) -> None:
    """Verify a certificate, and with INPUT, that it is about that very problem."""
    reading: Reading | None = None

    def read(is_path: bool) -> Problem | None:
        nonlocal reading
        if source is None:
            return None
        reading = (source.for_path() if is_path else source).load()
        return reading.problem

    with status_line("verifying"):
        summary = verify_against(certificate, read)
    print(summary)
    if reading is not None:
        print(f"the problem is that of the input: {printable(reading.summary)}")
        if reading.problem.metadata.projection is not None:
            from exactloc.writers.lonlat import certificate_note

            print(certificate_note(reading.problem))
