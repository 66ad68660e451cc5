"""Getting an input's bytes, and its text."""

import codecs
import io
import os
import re
import sys
from typing import IO

from exactloc.errors import InputError, quoted
from exactloc.files import FilePath
from exactloc.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES
from exactloc.readers.notes import Notes

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_EXPORT = "export the points as CSV"
_FOREIGN = {
    rb"\x1f\x8b": "a gzip file; unpack it first",
    rb"\xfd7zXZ": "an xz file; unpack it first",
    rb"BZh[1-9]1AY": "a bzip2 file; unpack it first",
    rb"\x28\xb5\x2f\xfd": "a Zstandard file; unpack it first",
    rb"7z\xbc\xaf|Rar!\x1a|.{257}ustar(?:\0|  \0)": "an archive; unpack it first",
    rb"\xd0\xcf\x11\xe0": "an xls or a password-protected workbook; save it as plain xlsx or CSV",
    rb"%PDF-": "a PDF file, not a table",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": "an image, not a table",
    rb"PAR1\x15": "a Parquet file; read it with pandas and pass the DataFrame, or save it as CSV",
    rb"ARROW1\0": "a Feather file; read it with pandas and pass the DataFrame, or save it as CSV",
    rb"fgb\x03fgb": "a FlatGeobuf file; convert it to GeoPackage or GeoJSON",
    rb"SQLite format": "a database; export the points as CSV or GeoJSON",
    rb"[\x03\x30\x31\x83\x8b\xf5].[\x01-\x0c][\x01-\x1f].{8}\0\0.{28}\0[A-Z]": (
        f"a dBASE table (.dbf); if it belongs to a shapefile, give the .shp file, or else {_EXPORT}"
    ),
    rb"\x93NUMPY": f"a NumPy array; {_EXPORT}",
    rb"\x89HDF|CDF[\x01\x02]": f"an HDF5 or netCDF file; {_EXPORT}",
    rb"MATLAB \d\.\d MAT": f"a MATLAB file; {_EXPORT}",
    rb"(?:RDX\d\n)?X\n\0\0\0": f"an R data file; {_EXPORT}",
    rb"\x80[\x02-\x05]": f"a Python pickle; {_EXPORT}",
}
_PLAIN = bytes(range(32, 127)) + b"\t\n\r"
_CONTROL = r"[\0\x02-\x08\x0e-\x19]"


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


def unpacked(content: str | bytes, notes: Notes) -> str | bytes:
    """The content of a gzip file, and any other content as it is."""
    if isinstance(content, str) or not content.startswith(b"\x1f\x8b"):
        return content
    import gzip
    import zlib

    blocks, size = [], 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
            while block := stream.read(2**20):
                size += len(block)
                if size > MAX_UNPACKED_BYTES:
                    raise too_large_unpacked()
                blocks.append(block)
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip file is damaged or cut short") from None
    notes.note("compression", "gzip", "gzip file")
    return b"".join(blocks)


def too_large_unpacked() -> InputError:
    """The error for a packed file that holds too much."""
    return InputError(
        f"unpacked, the file is larger than the limit of {MAX_UNPACKED_BYTES:,} bytes"
    )


def text_of(content: str | bytes, notes: Notes) -> str:
    """The text with plain line ends, and without a byte-order mark or a Markdown fence."""
    if isinstance(content, bytes):
        content = _decode(content, notes)
    elif notes.options.encoding is not None:
        raise InputError(f"{notes.options.spell('encoding')} does not apply to a text stream")
    # Files that were joined end to end have a byte-order mark at each joint.
    text = content.replace("\r\n", "\n").replace("\r", "\n") if "\r" in content else content
    text = text.replace("\n\ufeff", "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if text.startswith("```") and text.rstrip().endswith("\n```"):
        text = text[text.index("\n") :].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InputError("the input is empty")
    return text


def _decode(data: bytes, notes: Notes) -> str:
    options = notes.options
    # Each of these has a byte near its start that plain text lacks, but for a PDF file.
    is_plain = not data[:4096].translate(None, _PLAIN) and not data.startswith(b"%PDF")
    for start, kind in () if is_plain else _FOREIGN.items():
        if re.match(start, data, re.DOTALL):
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
    if not is_plain and _is_binary(text[:4096]):
        raise InputError(f"this is a binary file, in a format that is not read; {_EXPORT}")
    if encoding not in (None, "utf-8"):
        notes.note("encoding", encoding)
    return text


def _is_binary(start: str) -> bool:
    """Whether a text has more than a stray control character or two, apart from final padding."""
    return len(re.findall(_CONTROL, start.rstrip("\0"))) > 2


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
