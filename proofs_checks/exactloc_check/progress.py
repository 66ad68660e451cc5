"""A status line on the terminal, for runs that take more than a second."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_CLEAR = "\r\x1b[K"


@contextmanager
def status_line(first: str) -> Iterator[Callable[[str], None]]:
    """Yields the function that sets the status. Only a terminal is shown anything."""
    if not sys.stderr.isatty():
        yield lambda status: None
        return
    import threading

    statuses = [first]
    done = threading.Event()

    def draw() -> None:
        start = time.monotonic()
        if done.wait(1):
            return
        while not done.is_set():
            # The cursor goes back to the margin, so that a warning overwrites the status.
            sys.stderr.write(f"{_CLEAR}{statuses[0]} ({time.monotonic() - start:.0f} s)\r")
            sys.stderr.flush()
            done.wait(0.25)
        sys.stderr.write(_CLEAR)
        sys.stderr.flush()

    thread = threading.Thread(target=draw, daemon=True)
    thread.start()
    try:
        yield lambda status: statuses.__setitem__(0, status)
    finally:
        done.set()
        thread.join()
