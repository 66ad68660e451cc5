"""The INPUT argument, and the options that say how to read it."""

import os
import stat
import sys
from collections.abc import Callable
from functools import wraps
from typing import NamedTuple, cast

import click

from exactloc.errors import InputError
from exactloc.files import existing
from exactloc.readers.options import CHOICES
from exactloc.readers.reading import Options, Reading, load
from exactloc.results.methods import Method, solve
from exactloc.results.solution import Solution

_FLAGS = {
    "norm": ("NORM", "l1, linf, hex, polygon:R, or the unit ball's vertices as JSON."),
    "move_cost": ("V", "Cost of moving between steps, or a JSON list with one for each move."),
    "weight": ("COLUMN", "The column of weights, by name or number, or none."),
    "columns": ("ROLES", "Roles by position (step,_,x,y,weight) or by name (x=east,y=north)."),
    "delimiter": ("MARK", "comma, semicolon, tab, space, pipe, or another character."),
    "decimal": (None, "The decimal mark, where 1,234 could be read either way."),
    "date_order": (None, "The order of day, month and year in 03/04/2026."),
    "step_order": (None, "Sort the steps as numbers, or take them as they first appear."),
    "empty_weight": ("W", "The weight of a row that has none."),
    "incomplete_rows": (None, "Leave out rows that lack a value."),
    "doubtful_rows": (None, "What to do with a point that may be a total or a comment."),
    "encoding": ("NAME", "The file's code page, such as cp1251."),
    "sheet": ("NAME", "The sheet of a workbook."),
    "skip_lines": ("N", "Leave out the first N lines of a table."),
    "header": (None, "Whether the table's first line names its columns."),
    "quote": ("MARK", "The character that quotes a cell, or none."),
}
_TYPES: dict[str, click.ParamType] = {
    "skip_lines": click.IntRange(min=0),
    **{name: click.Choice(values) for name, values in CHOICES.items()},
}


class Source(NamedTuple):
    """An input file that has not been read yet."""

    path: str
    options: Options = Options(as_flags=True)

    def load(self) -> Reading:
        """Read the file, and print its warnings."""
        reading = load(self.path, self.options)
        for warning in reading.warnings:
            print(f"warning: {warning}", file=sys.stderr)
        return reading

    def protect(self, output: str) -> None:
        """Refuse, before any work, an output file that is the input or has no folder."""
        if output.startswith("--"):
            raise click.UsageError(f"expected the file to write, found the option {output}")
        old = existing(output)
        try:
            read = os.fstat(sys.stdin.fileno()) if self.path == "-" else os.stat(self.path)
        except (OSError, ValueError, AttributeError):  # The input is no file, so they differ.
            return
        is_input = old is not None and stat.S_ISREG(read.st_mode) and os.path.samestat(read, old)
        if is_input:
            raise InputError(f"{output}: this is the input file, which is never overwritten")


def solution_of(reading: Reading, method: Method | None = None) -> Solution:
    """A certificate's own solution, unless a method is asked for; otherwise a new one."""
    if reading.certificate is not None and method is None:
        from exactloc.results.verification import read_certificate

        return read_certificate(reading.certificate)
    return solve(reading.problem, method or "auto")


def reads_input(*, required: bool = True) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command INPUT and its options, passed as `source`: a `Source`, or None if absent."""

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @click.argument("path", metavar="INPUT" if required else "[INPUT]", required=required)
        @wraps(function)
        def wrapper(path: str | None, **others: object) -> None:
            given = {name: value for name in _FLAGS if (value := others.pop(name)) is not None}
            options = Options(**cast(dict[str, None], given), as_flags=True)
            if path is None and given:
                flag = options.spell(next(iter(given)))
                raise click.UsageError(f"{flag} says how to read INPUT, and there is none")
            function(source=None if path is None else Source(path, options), **others)

        command = wrapper
        for name, (metavar, text) in reversed(_FLAGS.items()):
            flag = "--" + name.replace("_", "-")
            command = click.option(flag, type=_TYPES.get(name), metavar=metavar, help=text)(command)
        return command

    return decorate
