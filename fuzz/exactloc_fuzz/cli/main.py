"""The entry point of exactloc-fuzz."""

import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from exactloc.cli.status import exit_status
from exactloc_fuzz.cli.commands import group
from exactloc_fuzz.dependencies import MissingExtra
from exactloc_fuzz.run.processes import stopping_signals


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    with _terminating_like_ctrl_c():
        return exit_status(group, "exactloc-fuzz", arguments, usage_errors=(MissingExtra,))


@contextmanager
def _terminating_like_ctrl_c() -> Iterator[None]:
    """A cancelled CI job or a closed terminal must also save findings and stop the solver."""
    taken = stopping_signals() if threading.current_thread() is threading.main_thread() else []
    for number in taken:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
