"""Running a command so that every failure becomes a message and an exit status."""

import io
import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import click

from exactloc.cli.console import forgiving_streams
from exactloc.errors import ExactlocError, InputError, InternalError
from exactloc_check.certificate import Invalid
from exactloc_check.streams import abandon, open_missing_streams, say

if TYPE_CHECKING:
    from exactloc.results.infeasibility import InfeasibleError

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
    with forgiving_streams():
        given = list(sys.argv[1:] if arguments is None else arguments)
        return _reported(lambda: _invoke(group, program, given), usage_errors)


def _reported(run: Callable[[], int], usage_errors: tuple[type[Exception], ...]) -> int:
    try:
        return run()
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
    except ExactlocError as error:
        proof = as_infeasible(error)
        from exactloc.writers.deciding_report import infeasibility_text

        say(infeasibility_text(proof), sys.stderr)  # Standard output may be the file asked for.
        status = 1
    sys.stdout.flush()
    return status


def as_infeasible(error: ExactlocError) -> "InfeasibleError":
    """The error, if it is a proof of infeasibility. Any other is raised again."""
    if not isinstance(error, InputError | InternalError):
        from exactloc.results.infeasibility import InfeasibleError

        if isinstance(error, InfeasibleError):
            return error
    raise error


def _fail(message: str, status: int) -> int:
    say(f"error: {message}", sys.stderr)
    return status
