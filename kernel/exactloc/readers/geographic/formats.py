"""Telling a geographic file by its content, without loading GDAL."""

import io
import re
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    from zipfile import ZipFile

Format: TypeAlias = Literal["shp", "gpkg", "gpx", "kml", "zip"]
"""A file's usual suffix. A zip file has some of the others in it, as a KMZ does."""

TITLES = {"shp": "Shapefile", "gpkg": "GeoPackage", "gpx": "GPX", "kml": "KML"}

XML_ROOT = (
    rb"(?s)(?:\xef\xbb\xbf)?\s*+(<\?xml[^<>]{0,200}\?>)?"
    rb"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*>)*+<(gpx|kml)(?=[\s>])"
)


def format_of(content: bytes | str) -> Format | None:
    """The geographic format of a file, other than GeoJSON."""
    head = content[:100_000]
    head = head.encode("utf-8", "replace") if isinstance(head, str) else head
    if b"<" in head and (root := re.match(XML_ROOT, head)):
        return "gpx" if root[2] == b"gpx" else "kml"
    if isinstance(content, str):
        return None
    if head.startswith(b"\0\0\x27\x0a") and head[28:32] == b"\xe8\x03\0\0":
        return "shp"
    if head.startswith(b"SQLite format 3\0") and head[68:72] in (b"GPKG", b"GP10", b"GP11"):
        return "gpkg"
    return "zip" if head.startswith(b"PK\x03\x04") and _has_members(content) else None


def members(archive: "ZipFile") -> list[str]:
    """The geographic files in an archive, without the shadows that macOS adds."""
    names = (name for name in archive.namelist() if not name.startswith("__MACOSX/"))
    return [name for name in names if name.rpartition(".")[2].lower() in TITLES]


def _has_members(content: bytes) -> bool:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return bool(members(archive))
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        return False
