"""The entry point of exactloc-fuzz: every failure becomes a message and an exit status."""

import io
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import click

from exactloc.errors import InputError, InternalError
from exactloc_check.streams import abandon, open_missing_streams, say
from exactloc_fuzz.cli.commands import INTERRUPTED, group
from exactloc_fuzz.dependencies import MissingExtra
from exactloc_fuzz.run.processes import stopping_signals


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    open_missing_streams()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _terminating_like_ctrl_c():
            status = _invoke(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
        return status
    except click.ClickException as error:
        error.show(usage := io.StringIO())
        say(usage.getvalue().rstrip(), sys.stderr)
        return 2
    except BrokenPipeError:
        abandon(sys.stdout)
        return 141
    except (InputError, MissingExtra) as error:
        status, message = 2, str(error)
    except OSError as error:
        if error.filename is None:
            abandon(sys.stdout)
        place = f"{error.filename}: " if error.filename else ""
        status, message = 2, f"{place}{error.strerror or error}"
    except KeyboardInterrupt:
        status, message = INTERRUPTED, "interrupted"
    except InternalError as error:
        status, message = 3, str(error)
    except Exception as error:
        status, message = 3, f"internal fault: {error!r}. Please report it, with the command line."
    say(f"error: {message}", sys.stderr)
    return status


def _invoke(arguments: list[str]) -> int:
    # click's own main() would exit with 1 on Ctrl-C, and so accuse the solver.
    try:
        with group.make_context("exactloc-fuzz", arguments) as context:
            return int(group.invoke(context))
    except click.exceptions.Exit as stop:
        return stop.exit_code


@contextmanager
def _terminating_like_ctrl_c() -> Iterator[None]:
    """A cancelled CI job or a closed terminal must also save findings and stop the solver."""
    taken = stopping_signals() if threading.current_thread() is threading.main_thread() else []
    for number in taken:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
