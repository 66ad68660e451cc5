"""Pausing the cycle collector, which would scan millions of acyclic objects again and again."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the collector, but only in a program of one thread.

    Its switch belongs to the whole process. Another thread would lose its collections for as long
    as any run lasts, and could not tell our pause from its own.
    """
    threading = sys.modules.get("threading")  # Importing it would only slow the start.
    is_ours = gc.isenabled() and (threading is None or threading.active_count() == 1)
    if is_ours:
        gc.disable()
    try:
        yield
    finally:
        if is_ours:
            gc.enable()
