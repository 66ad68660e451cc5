"""Getting an input's bytes, and its text."""

import codecs
import os
import sys
from typing import IO

from exactloc.errors import InputError, quoted
from exactloc.files import FilePath
from exactloc.limits import MAX_FILE_BYTES
from exactloc.readers.notes import Notes

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN = {
    b"\x1f\x8b": "a gzip file; unpack it first",
    b"\xfd7zXZ": "an xz file; unpack it first",
    b"BZh91AY": "a bzip2 file; unpack it first",
    b"\xd0\xcf\x11\xe0": "an xls or a password-protected workbook; save it as plain xlsx or CSV",
    b"%PDF-": "a PDF file, not a table",
    b"PAR1\x15": "a Parquet file; read it with pandas and pass the DataFrame, or save it as CSV",
    b"SQLite format": "a database; export the points as CSV or GeoJSON",
}


def content_of(source: FilePath | IO[str] | IO[bytes]) -> str | bytes:
    """All that is in a file, on standard input for "-", or left in an open file."""
    try:
        if not isinstance(source, str | os.PathLike):
            return _drain(source)
        if source == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            return _drain(getattr(sys.stdin, "buffer", sys.stdin))
        with open(source, "rb") as stream:
            _require_size(os.fstat(stream.fileno()).st_size)
            return _drain(stream)
    except OSError as error:
        raise InputError(error.strerror or f"it cannot be read ({error})") from None
    except UnicodeError as error:
        raise InputError(f"{error}; pass the path, or open the file in binary mode") from None
    except ValueError as error:  # also a closed file, or a NUL in the path
        raise InputError(str(error)) from None


def _drain(stream: IO[str] | IO[bytes]) -> str | bytes:
    texts, blocks, size = [], [], 0
    while piece := stream.read(2**20):
        size += len(piece)
        _require_size(size)
        if isinstance(piece, str):
            texts.append(piece)
        else:
            blocks.append(piece)
    return "".join(texts) or b"".join(blocks)


def _require_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"the input is larger than the limit of {MAX_FILE_BYTES:,} bytes")


def text_of(content: str | bytes, notes: Notes) -> str:
    """The text with plain line ends, and without a byte-order mark or a Markdown fence."""
    if isinstance(content, bytes):
        content = _decode(content, notes)
    elif notes.options.encoding is not None:
        raise InputError(f"{notes.options.spell('encoding')} does not apply to a text stream")
    # Files that were joined end to end have a byte-order mark at each joint.
    text = content.replace("\r\n", "\n").replace("\r", "\n").replace("\n\ufeff", "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if text.startswith("```") and text.rstrip().endswith("\n```"):
        text = text[text.index("\n") :].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InputError("the input is empty")
    return text


def _decode(data: bytes, notes: Notes) -> str:
    options = notes.options
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise InputError(f"this is {kind}")
    encoding = options.encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise InputError(
                f"byte {error.start + 1:,} is not valid {encoding}, so the file is damaged or "
                f"needs another {options.spell('encoding')}"
            ) from None
        # Code pages agree on digits and separators, so a wrong guess cannot change a number.
        line = data.count(b"\n", 0, error.start) + 1
        notes.warn(
            f"line {line} is not UTF-8, so the file was read as Windows-1252; if names come out "
            f"wrong, give its code page, as in {options.spell('encoding', 'cp1251')}"
        )
        encoding, text = "cp1252", data.decode("cp1252", "replace")
    except (LookupError, ValueError):
        raise InputError(f"{quoted(encoding)} is not an encoding of text files") from None
    if encoding not in (None, "utf-8"):
        notes.note("encoding", encoding)
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of each ASCII character.
    even, odd = data[0:400:2], data[1:400:2]
    if 2 * odd.count(0) > len(odd) > 4 * even.count(0):
        return "utf-16-le"
    if 2 * even.count(0) > len(even) > 4 * odd.count(0):
        return "utf-16-be"
    return None
