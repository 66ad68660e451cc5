"""Running a command so that every failure becomes a message and an exit status."""

import io
import sys
from collections.abc import Sequence

import click

from exactloc.errors import InputError, InternalError
from exactloc_check.certificate import Invalid
from exactloc_check.streams import abandon, open_missing_streams, say

INTERRUPTED = 130


def exit_status(
    group: click.Group,
    program: str,
    arguments: Sequence[str] | None,
    *,
    usage_errors: tuple[type[Exception], ...] = (),
) -> int:
    """Run a command line. `usage_errors` are the user's to mend, as an `InputError` is."""
    open_missing_streams()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _invoke(group, program, list(sys.argv[1:] if arguments is None else arguments))
    except click.ClickException as error:
        error.show(usage := io.StringIO())
        say(usage.getvalue().rstrip(), sys.stderr)
        return 2
    except BrokenPipeError:
        abandon(sys.stdout)
        return 141
    except OSError as error:
        if error.filename is None:
            abandon(sys.stdout)
        return _fail(f"{error.filename or 'standard output'}: {error.strerror or error}", 2)
    except MemoryError:
        return _fail("there is not enough memory for this input", 2)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except InternalError as error:
        return _fail(str(error), 3)
    except Exception as error:
        if isinstance(error, (InputError, *usage_errors)):
            return _fail(str(error), 2)
        return _fail(f"internal fault: {error!r}. Please report it, with the input.", 3)


def _invoke(group: click.Group, program: str, arguments: list[str]) -> int:
    # Not click's own main(): it exits with 1, our negative verdict, on a closed pipe or Ctrl-C.
    try:
        with group.make_context(program, arguments) as context:
            status = int(group.invoke(context) or 0)
    except click.exceptions.Exit as stop:
        status = stop.exit_code
    except Invalid as error:
        print(f"INVALID: {error}")
        status = 1
    sys.stdout.flush()
    return status


def _fail(message: str, status: int) -> int:
    say(f"error: {message}", sys.stderr)
    return status
