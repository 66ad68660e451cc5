"""Catching what a library warns of while it reads a file."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

_filters = threading.RLock()


@contextmanager
def caught_warnings(library: str) -> Iterator[list[str]]:
    """Collect the warnings that a library gives in this thread. All others go their usual way.

    The filters belong to the whole process, so one thread at a time swaps them and puts them back.
    """
    caught: list[str] = []
    thread = threading.get_ident()
    with _filters, warnings.catch_warnings():
        show = warnings.showwarning

        def collect(
            message: Warning | str,
            category: type[Warning],
            filename: str,
            lineno: int,
            file: TextIO | None = None,
            line: str | None = None,
        ) -> None:
            if threading.get_ident() == thread and library in filename:
                caught.append(str(message))
            else:
                show(message, category, filename, lineno, file, line)

        warnings.filterwarnings("always", module=library)
        warnings.showwarning = collect
        yield caught
