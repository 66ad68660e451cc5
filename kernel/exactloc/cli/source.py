"""The INPUT argument, and the options that say how to read it."""

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps

import click

from exactloc.errors import InputError
from exactloc.formats.reading import Reading, load
from exactloc.solving.methods import solve
from exactloc.solving.solution import Solution


@dataclass(frozen=True)
class Source:
    """An input file that has not been read yet."""

    path: str

    def load(self) -> Reading:
        """Read the file, and print its warnings."""
        reading = load(self.path)
        for warning in reading.warnings:
            print(f"warning: {warning}", file=sys.stderr)
        return reading

    def protect(self, output: str) -> None:
        """Refuse an output file that is the input, under whatever name."""
        paths = (self.path, output)
        if all(map(os.path.exists, paths)) and os.path.samefile(*paths):
            raise InputError(f"{output}: this is the input file, which is never overwritten")


def solution_of(reading: Reading, method: str | None = None) -> Solution:
    """A certificate's own solution, unless a method is asked for; otherwise a new one."""
    if reading.certificate is not None and method is None:
        from exactloc.solving.verification import read_certificate

        return read_certificate(reading.certificate)
    return solve(reading.problem, method or "auto")


def reads_input(*, required: bool = True) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command INPUT and its options, passed as `source`: a `Source`, or None if absent."""

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @click.argument("path", metavar="INPUT" if required else "[INPUT]", required=required)
        @wraps(function)
        def wrapper(path: str | None, **others: object) -> None:
            function(source=None if path is None else Source(path), **others)

        return wrapper

    return decorate
