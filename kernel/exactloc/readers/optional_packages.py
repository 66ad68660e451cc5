"""Optional libraries, and the one line that says how to get them."""

from collections.abc import Iterator
from contextlib import contextmanager

from exactloc.errors import InputError


@contextmanager
def needs_extra(extra: str, task: str, otherwise: str = "") -> Iterator[None]:
    """Turn an import that fails in the block into advice. `otherwise` is a way to do without.

    >>> with needs_extra("geo", "reading WKT"):
    ...     import no_such_library
    Traceback (most recent call last):
    exactloc.errors.InputError: reading WKT needs no_such_library: run pip install ".[geo]" in \
the exactloc checkout
    """
    try:
        yield
    except ImportError as error:
        library = (error.name or "another library").partition(".")[0]
        raise InputError(
            f'{task} needs {library}: run pip install ".[{extra}]" in the exactloc checkout'
            + (f", or {otherwise}" if otherwise else "")
        ) from None
