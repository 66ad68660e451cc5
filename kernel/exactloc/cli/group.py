"""The command's top level, which finds the subcommand."""

from importlib import import_module

import click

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
