"""The command-line options that several subcommands share."""

import json
import re
from collections.abc import Callable
from typing import TypeVar, cast

import click

from exactloc.errors import InputError, quoted
from exactloc_fuzz.generate.kinds import AVOIDABLE
from exactloc_fuzz.generate.scope import EXTRAS, LINK_SHAPES, ScopeOptions
from exactloc_fuzz.judge.tolerance import DEFAULT_TOLERANCE
from exactloc_fuzz.run.arrays import CALLS
from exactloc_fuzz.run.targets import DEFAULT_TIMEOUT, Command, Function

_Callback = TypeVar("_Callback", bound=Callable[..., object])

fractions_option = click.option(
    "--fractions", is_flag=True, help='Send any rationals, with every number as a "p/q" string.'
)


def solver_options(callback: _Callback) -> _Callback:
    """--command, --python, --call, --tolerance and --timeout."""
    options = [
        click.option("--command", metavar="CMD", help="The solver, as a shell command."),
        click.option("--python", metavar="MODULE:FUNCTION", help="The solver, as a function."),
        click.option(
            "--call",
            type=click.Choice(CALLS),
            help="Give the function these NumPy arrays, for one facility. It returns a point.",
        ),
        click.option(
            "--tolerance",
            metavar="T",
            default=DEFAULT_TOLERANCE,
            help="Error allowed in decimals, relative to the problem's size. Fractions get none.",
        ),
        click.option(
            "--timeout",
            metavar="SECONDS",
            default=DEFAULT_TIMEOUT,
            help="Time allowed for one problem.",
        ),
    ]
    for option in reversed(options):
        callback = option(callback)
    return callback


def scope_options(callback: _Callback) -> _Callback:
    """One option for each key of `ScopeOptions`."""
    options = [
        click.option(
            "--norm",
            metavar="NAME",
            callback=lambda context, option, text: _name_or_list(text, "norm", "vertices"),
            help="l1, l2, linf, lp:P, hex, polygon:R or a JSON list of vertices; or block, gauge, "
            "mixed, curved or any.  [default: gauge, or l2 with --call]",
        ),
        click.option(
            "--objective",
            metavar="SPEC",
            default="sum",
            callback=lambda context, option, text: _name_or_list(text, "objective", "numbers"),
            help="sum, max, top:K, centdian:A or a JSON list of rank weights; or any.",
        ),
        click.option("--per-facility", is_flag=True, help="Rank each facility's demands apart."),
        click.option(
            "--facilities",
            metavar="N|A-B",
            callback=lambda context, option, text: None if text is None else _facilities(text),
            help="The number of facilities, or its range.  [default: 1-4, or 1 with --call]",
        ),
        click.option(
            "--links",
            type=click.Choice(LINK_SHAPES),
            default="any",
            help="The shape of the links. A chain is [0, 1, v], [1, 2, v] and so on.",
        ),
        click.option("--max-demands", metavar="N", default=6, help="The most for one facility."),
        click.option("--integers", is_flag=True, help="Send only whole numbers."),
        fractions_option,
        click.option("--unit-weights", is_flag=True, help="Give every demand and link weight 1."),
        click.option(
            "--with",
            "with_",
            metavar="KIND,…",
            multiple=True,
            callback=lambda context, option, texts: _kinds(texts),
            help=f"Add some of: {', '.join(EXTRAS)}.",
        ),
        click.option(
            "--without",
            metavar="KIND,…",
            multiple=True,
            callback=lambda context, option, texts: _kinds(texts),
            help=f"Leave out some of: {', '.join(AVOIDABLE)}.",
        ),
    ]
    for option in reversed(options):
        callback = option(callback)
    return callback


def given(scope: ScopeOptions) -> ScopeOptions:
    """The options that have a value. The defaults of the others depend on --call."""
    return cast(ScopeOptions, {key: value for key, value in scope.items() if value is not None})


def chosen_solver(command: str | None, python: str | None) -> Command | Function:
    """The one solver that the options name."""
    if command is not None and python is None:
        return Command(command)
    if python is not None and command is None:
        return Function(python)
    raise click.UsageError("give exactly one of --command and --python")


def _kinds(texts: tuple[str, ...]) -> list[str]:
    return [kind.strip() for text in texts for kind in text.split(",")]


def _name_or_list(text: str | None, option: str, items: str) -> object:
    if text is None or not text.lstrip().startswith("["):
        return text
    try:
        return json.loads(text, parse_float=str, parse_int=str)
    except (ValueError, RecursionError):
        raise InputError(f"{option}: {quoted(text)} is not a JSON list of {items}") from None


def _facilities(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", text.strip()):
        return int(match[1]), int(match[2] or match[1])
    raise InputError(
        f"facilities: expected a count such as 2 or a range such as 1-4, found {quoted(text)}"
    )
