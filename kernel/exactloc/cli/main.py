"""The entry point: finds the subcommand, and turns every failure into a message and a status."""

import gc
import io
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from exactloc.errors import InputError, InternalError
from exactloc.version import __version__
from exactloc_check.certificate import Invalid
from exactloc_check.streams import abandon, open_missing_streams, say

_SUBCOMMANDS = ("solve", "verify", "plot", "export", "checker")


class _LazyGroup(click.Group):
    """Imports only the subcommand that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_SUBCOMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _SUBCOMMANDS:
            return None
        command: click.Command = import_module(f"exactloc.cli.{cmd_name}").command
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="exactloc %(version)s")
def exactloc() -> None:
    """Exact, certified facility location in the plane.

    Exit status: 0 success, 1 invalid certificate, 2 unusable input or usage, 3 internal fault.
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    open_missing_streams()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000)  # Large inputs are millions of objects, and none is in a cycle.
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except click.ClickException as error:
        error.show(usage := io.StringIO())
        say(usage.getvalue().rstrip(), sys.stderr)
        return 2
    except InputError as error:
        return _fail(str(error), 2)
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
        return _fail("interrupted", 130)
    except InternalError as error:
        return _fail(str(error), 3)
    except Exception as error:
        return _fail(f"internal fault: {error!r}. Please report it, with the input.", 3)
    finally:
        gc.set_threshold(*thresholds)


def _run(arguments: list[str]) -> int:
    # Not click's own main(): it exits with 1, our negative verdict, on a closed pipe or Ctrl-C.
    try:
        with exactloc.make_context("exactloc", arguments) as context:
            exactloc.invoke(context)
        status = 0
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
