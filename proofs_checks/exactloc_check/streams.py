"""Standard streams that are closed or full must not change the exit status by accident."""

import os
import sys
from typing import TextIO


def open_missing_streams() -> None:
    """Put the null device in the place of each standard stream that was closed at the start."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115


def say(text: str, stream: TextIO) -> OSError | None:
    """Print a line, and return the error if that fails."""
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        abandon(stream)
        return error
    return None


def abandon(stream: TextIO) -> None:
    """Python flushes a failed stream again as it exits, and would then print a traceback."""
    if stream in (sys.__stdout__, sys.__stderr__):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
