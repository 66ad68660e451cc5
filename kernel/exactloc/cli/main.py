"""The entry point: finds the subcommand, and runs it."""

import gc
from collections.abc import Sequence
from importlib import import_module

import click

from exactloc.cli.status import exit_status
from exactloc.version import __version__

_SUBCOMMANDS = ("solve", "path", "verify", "plot", "export", "checker")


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

    Exit status: 0 success, 1 invalid certificate or infeasible problem, 2 unusable input or
    usage, 3 internal fault.
    """


def script() -> int:
    """`main`, for a process that ends with it: the last collection would only cost time."""
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000)  # Large inputs are millions of objects, and none is in a cycle.
    try:
        return exit_status(exactloc, "exactloc", arguments)
    finally:
        gc.set_threshold(*thresholds)
