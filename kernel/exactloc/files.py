"""Writing a file so that a failure leaves the old one whole."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TypeAlias

from exactloc.errors import InputError, quoted

FilePath: TypeAlias = str | os.PathLike[str]


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` only if the block ends without error."""
    old = existing(path)
    descriptor = None if old is None else _standard_stream(path)
    if descriptor is not None or (old is not None and not stat.S_ISREG(old.st_mode)):
        # A device, a pipe or our own redirected output must not be swapped for a new file.
        with _blaming(path), open(descriptor or path, "wb", closefd=not descriptor) as stream:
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


def existing(path: FilePath) -> os.stat_result | None:
    """The file that writing to `path` would replace, if any. Raises if its folder is missing."""
    require_path(path)
    with _blaming(path):
        os.stat(os.path.dirname(path) or os.curdir)
        try:
            # Not `path` itself: a symbolic link to none/../name dangles, yet resolves to name.
            return os.stat(path if os.path.exists(path) else os.path.realpath(path))
        except FileNotFoundError:
            return None


def is_same_file(first: FilePath | int, second: FilePath | int) -> bool:
    """Whether two paths or descriptors that exist are one file.

    Some Windows drives give every file the number 0. There only the resolved names can tell.
    """
    a, b = os.stat(first), os.stat(second)
    if a.st_ino and b.st_ino:
        return os.path.samestat(a, b)
    if isinstance(first, int) or isinstance(second, int):
        return False
    return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))


def require_path(path: FilePath) -> None:
    """Refuse what cannot name a file to write."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"expected the path of the file to write, found {quoted(path)}")


def write_text(path: FilePath, text: str) -> None:
    """Replace `path` with `text` in UTF-8, atomically."""
    with replacing(path) as stream:
        stream.write(text.encode("utf-8", "backslashreplace"))


def _standard_stream(path: FilePath) -> int | None:
    for descriptor, stream in ((1, sys.stdout), (2, sys.stderr)):
        with suppress(OSError):
            if stream is not None and is_same_file(path, descriptor):
                stream.flush()
                return descriptor
    return None


@contextmanager
def _blaming(path: FilePath) -> Iterator[None]:
    """Make a system error name the user's file, not the draft beside it."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
