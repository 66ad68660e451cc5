"""The INPUT argument, and the options that say how to read it."""

import os
import stat
import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import wraps
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from exactloc.errors import InputError
from exactloc.files import existing, is_same_file
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.readers.notes import Notes
from exactloc.readers.options import CHOICES
from exactloc.readers.reading import Options, Reading, load
from exactloc.results.methods import DEFAULT_BUDGET, DEFAULT_DIGITS, Method, solve
from exactloc.results.solution import Solution

if TYPE_CHECKING:
    from exactloc.results.path import OptimalPath

_FLAGS = {
    "norm": ("NORM", "l1, l2, linf, lp:P, hex, polygon:R, or the unit ball's vertices as JSON."),
    "move_cost": ("V", "Cost of moving between steps, or a JSON list with one for each move."),
    "objective": ("SPEC", "sum, max, top:K, centdian:A, or a falling list of rank weights."),
    "per_facility": (None, "Let the objective rank each facility's demands on their own."),
    "region": ("SHAPE", "Where every facility must stand: JSON corners, WKT or a geographic file."),
    "forbid": ("SHAPE", "Convex polygons in which no facility may stand. May be repeated."),
    "max_move": ("L", "A limit on each move of a trajectory."),
    "fix": ("FACILITY=X,Y", "Fix a facility, given by name or number. May be repeated."),
    "links": ("FILE", "A table of from, to and weight that links facilities by name."),
    "crs": ("CRS", "The input's coordinate system, such as EPSG:4326, where it does not say."),
    "project": ("auto|CRS", "Solve in this plane, and give longitude and latitude back."),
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
    "layer": ("NAME", "The layer of a geographic file."),
    "skip_lines": ("N", "Leave out the first N lines of a table."),
    "header": (None, "Whether the table's first line names its columns."),
    "quote": ("MARK", "The character that quotes a cell, or none."),
}
_TYPES: "dict[str, click.IntRange | click.Choice[str]]" = {
    "skip_lines": click.IntRange(min=0),
    **{name: click.Choice(values) for name, values in CHOICES.items()},
}
_REPEATED = ("forbid", "fix")


class Source(NamedTuple):
    """An input file that has not been read yet."""

    path: str
    options: Options = Options(as_flags=True)

    def for_path(self) -> "Source":
        """The same input, where t is the move cost of a table that is given none."""
        return self._replace(options=self.options._replace(default_move_cost=1))

    def load(self) -> Reading:
        """Read the file, and print its warnings."""
        reading = load(self.path, self.options)
        _warn(reading.warnings)
        return reading

    def locations(self, at: str, problem: Problem) -> tuple[Vector, ...]:
        """The value of --at, as points in the plane of this input's problem."""
        from exactloc.readers.locations import load_locations

        notes = Notes(self.options)
        points = load_locations(at, problem, notes)
        _warn(notes.warnings)
        return points

    def protect(self, output: str, *others: str | None) -> None:
        """Refuse at once an output file that has no folder, or is an input, as `others` are."""
        if output.startswith("--"):
            raise click.UsageError(f"expected the file to write, found the option {output}")
        old = existing(output)
        if old is None or not stat.S_ISREG(old.st_mode):
            return
        options, target = self.options, os.path.realpath(output)
        forbidden = options.forbid if isinstance(options.forbid, tuple) else ()
        for path in (self.path, options.region, options.links, *forbidden, *others):
            try:
                read = sys.stdin.fileno() if path == "-" else path
                is_input = isinstance(read, str | int) and is_same_file(read, target)
            except (OSError, ValueError, AttributeError):  # The input is no file, so they differ.
                continue
            if is_input:
                which = "the input" if path is self.path else "an input"
                raise InputError(f"{output}: this is {which} file, which is never overwritten")


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def solution_of(
    reading: Reading,
    method: Method | None = None,
    digits: int = DEFAULT_DIGITS,
    budget: int = DEFAULT_BUDGET,
) -> Solution:
    """A certificate's own solution, unless a method or another search is asked for."""
    is_default = (method, digits, budget) == (None, DEFAULT_DIGITS, DEFAULT_BUDGET)
    if reading.certificate is not None and is_default:
        from exactloc.results.verification import read_certificate

        solution = read_certificate(reading.certificate)
        metadata = reading.problem.metadata
        if metadata.crs is not None:
            solution = replace(solution, problem=solution.problem.with_metadata(metadata))
        return solution
    return solve(reading.problem, method or "auto", digits=digits, budget=budget)


def certified_path(reading: Reading) -> "OptimalPath | None":
    """The path that the input proves, if it is the certificate of one."""
    if reading.certificate is None or "path" not in reading.certificate:
        return None
    from exactloc.results.verification import read_path_certificate

    found, metadata = read_path_certificate(reading.certificate), reading.problem.metadata
    if metadata.crs is None:
        return found
    return replace(found, problem=found.problem.with_metadata(metadata))


def reads_input(*, required: bool = True) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command INPUT and its options, passed as `source`: a `Source`, or None if absent."""

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @click.argument("path", metavar="INPUT" if required else "[INPUT]", required=required)
        @wraps(function)
        def wrapper(path: str | None, **others: Any) -> None:
            values = {name: others.pop(name) for name in _FLAGS}
            given = {
                name: v for name, v in values.items() if v not in (None, ()) and v is not False
            }
            options = Options(as_flags=True)._replace(**given)
            if path is None and given:
                flag = options.spell(next(iter(given)))
                raise click.UsageError(f"{flag} says how to read INPUT, and there is none")
            function(source=None if path is None else Source(path, options), **others)

        command = wrapper
        for name, (metavar, text) in reversed(_FLAGS.items()):
            flag = "--" + name.replace("_", "-")
            if name == "per_facility":
                option = click.option(flag, is_flag=True, help=text)
            else:
                kind, repeats = _TYPES.get(name), name in _REPEATED
                option = click.option(flag, type=kind, multiple=repeats, metavar=metavar, help=text)
            command = option(command)
        return command

    return decorate
