"""Private copies of geographic files, in which GDAL can find nothing but the format we mean.

GDAL picks a driver by a file's name and first bytes, and some drivers open what a file points
to: a VRT, a WFS description, a GML schema. So it never gets a user's path, only a copy under a
name of ours. The binary formats have a zero byte in their signature, where a search for text
ends. In XML, all that follows the root's name is moved out of sight.
"""

import io
import os
import re
import sqlite3
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from exactloc.errors import InputError, quoted
from exactloc.limits import MAX_UNPACKED_BYTES
from exactloc.readers.content import content_of, too_large_unpacked
from exactloc.readers.geographic.formats import TITLES, XML_ROOT, format_of, members

_OUT_OF_SIGHT = b" " * 2**15
_INDEX = re.compile(
    r"(?i)CREATE VIRTUAL TABLE \S+ USING (?:rtree|Virtual(?:KNN|Spatial|Elementary))"
)


class Staged(NamedTuple):
    """A copy, with its format and the name that the user knows it by."""

    path: str
    format: str
    name: str


def staged(content: bytes, path: str | None, folder: Path) -> Iterator[Staged]:
    """Copy a file into `folder`, or each geographic file of an archive. `path` finds its parts."""
    if format_of(content) != "zip":
        yield _copy(content, path or "", folder / "0", _on_disk if path else lambda _: None)
        return
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise too_large_unpacked()
            names = set(archive.namelist())

            def packed(name: str) -> bytes | None:
                return archive.read(name) if name in names else None

            for k, name in enumerate(members(archive)):
                yield _copy(archive.read(name), name, folder / str(k), packed)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(f"the zip file cannot be unpacked: {quoted(str(error))}") from None


def _on_disk(path: str) -> bytes | None:
    content = content_of(path) if os.path.isfile(path) else None
    return content if isinstance(content, bytes) else None


def _copy(content: bytes, name: str, stem: Path, beside: Callable[[str], bytes | None]) -> Staged:
    kind = format_of(content)
    if kind is None or kind == "zip":
        raise InputError(f"{quoted(name)} is none of {', '.join(TITLES.values())}")
    if kind == "shp" and name.lower().endswith(".shx"):
        raise InputError("this is the index of a shapefile; give its .shp file")
    copy, base = stem.with_suffix(f".{kind}"), os.path.splitext(name)[0]
    if root := re.match(XML_ROOT, content):
        content = b"".join([root[1] or b"", b"<", root[2], _OUT_OF_SIGHT, content[root.end() :]])
    copy.write_bytes(content)
    if kind == "shp":
        for suffix in (".shx", ".dbf", ".prj", ".cpg"):
            if part := beside(base + suffix) or beside(base + suffix.upper()):
                stem.with_suffix(suffix).write_bytes(part)
            elif suffix in (".shx", ".dbf"):
                raise InputError(
                    f"a Shapefile needs its {suffix} file beside it; give the path of the .shp, "
                    "or a zip file with all its parts"
                )
    if kind == "gpkg":
        if edits := beside(f"{name}-wal"):  # A program that has the file open keeps them there.
            stem.with_suffix(".gpkg-wal").write_bytes(edits)
        _require_plain_tables(copy)
    return Staged(str(copy), kind, os.path.basename(base))


def _require_plain_tables(path: Path) -> None:
    """Under GDAL, a view or a virtual table can open other sources. Plain SQLite knows no such."""
    name = None
    try:
        with closing(sqlite3.connect(path)) as database:
            listing = "SELECT name, sql FROM sqlite_master WHERE type IN ('table', 'view')"
            for name, definition in database.execute(listing).fetchall():
                if not _INDEX.match(definition or ""):
                    identifier = name.replace('"', '""')
                    database.execute(f'SELECT * FROM "{identifier}" LIMIT 0')
    except sqlite3.Error as error:
        if name is None:
            raise InputError(f"the GeoPackage is damaged: {error}") from None
        raise InputError(
            f"the table {quoted(name)} is computed and not stored ({error}); "
            "save the layer to a file of its own"
        ) from None
