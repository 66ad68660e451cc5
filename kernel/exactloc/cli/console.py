"""Writing to a console whose encoding lacks some of our signs."""

import codecs
import io
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_PLAIN = {
    "≈": "~",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "−": "-",
    "–": "-",
    "…": "...",
    "·": "*",
    "×": "x",
    "→": "->",
    "°": "o",
    "∞": "inf",
    "∈": "in",
    "⟨": "<",
    "⟩": ">",
    "̃": "~",
    "Ḡ": "Gbar",
    "γ": "gamma",
    "λ": "lambda",
    "Δ": "Delta",
    "Σ": "sum",
    "μ": "mu",
}


def _spelled(error: UnicodeError) -> tuple[str, int]:
    """Our signs in ASCII. A letter of a user's name is escaped, so that nothing is lost."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    sign = error.object[error.start]
    plain = _PLAIN.get(sign) or unicodedata.normalize("NFKC", sign)
    return plain if plain.isascii() else ascii(sign)[1:-1], error.start + 1


@contextmanager
def forgiving_streams() -> Iterator[None]:
    """Within this block, no text is beyond standard output and standard error."""
    codecs.register_error("exactloc", _spelled)
    streams = [s for s in (sys.stdout, sys.stderr) if isinstance(s, io.TextIOWrapper)]
    before = [stream.errors for stream in streams]
    for stream in streams:
        stream.reconfigure(errors="exactloc")
    try:
        yield
    finally:
        for stream, errors in zip(streams, before, strict=True):
            with suppress(OSError, ValueError):  # It flushes, and the stream may have failed.
                stream.reconfigure(errors=errors)
