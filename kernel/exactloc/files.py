"""Writing a file so that a failure leaves the old one whole."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TypeAlias

FilePath: TypeAlias = str | os.PathLike[str]


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` only if the block ends without error."""
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if old is not None and not stat.S_ISREG(old.st_mode):
        # A device or a pipe has no content to keep, and must not be swapped for a file.
        with _blaming(path), open(path, "wb") as stream:
            yield stream
        return
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".exactloc-{os.urandom(8).hex()}.tmp")
    try:
        with _blaming(path):
            with open(draft, "xb") as stream:
                if old is not None:
                    os.chmod(draft, stat.S_IMODE(old.st_mode))
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.unlink(draft)


def write_text(path: FilePath, text: str) -> None:
    """Replace `path` with `text` in UTF-8, atomically."""
    with replacing(path) as stream:
        stream.write(text.encode("utf-8", "backslashreplace"))


@contextmanager
def _blaming(path: FilePath) -> Iterator[None]:
    """Make a system error name the user's file, not the draft beside it."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
