"""What the name of a coordinate system shows without PROJ, which is slow to load or absent."""

import re
from collections.abc import Mapping
from importlib.util import find_spec
from numbers import Integral

from exactloc.errors import InputError, quoted
from exactloc.model.metadata import LONLAT

_CODE = re.compile(
    r"(?i)(?:urn:(?:x-)?ogc:def:crs:|https?://www\.opengis\.net/def/crs/|\+init=)?"
    r"(?:(EPSG|ESRI|OGC)[:/](?:[0-9.]*[:/])?)?([0-9]{1,9}|CRS84)"
)


def crs_text(value: object) -> str:
    """A user's CRS as text, and as AUTHORITY:CODE if it is given by a code.

    >>> crs_text("urn:ogc:def:crs:EPSG::25832"), crs_text(3857), crs_text("OGC:CRS84")
    ('EPSG:25832', 'EPSG:3857', 'EPSG:4326')
    """
    if hasattr(value, "to_wkt"):
        value = getattr(value, "srs", None) or value.to_wkt()
    if isinstance(value, bool) or not isinstance(value, str | Integral):
        raise InputError(f"expected a coordinate system such as EPSG:4326, found {quoted(value)}")
    text = str(value).strip()
    if not (code := _CODE.fullmatch(text)):
        return text
    return _joined(code) if code[2].isdigit() else LONLAT


def _joined(code: re.Match[str]) -> str:
    return f"{(code[1] or 'EPSG').upper()}:{code[2]}"


def urn_of(crs: str) -> str | None:
    """The name that GeoJSON's member `crs` has for a system with a code."""
    code = _CODE.fullmatch(crs)
    return code and "urn:ogc:def:crs:" + _joined(code).replace(":", "::")


def stated_crs(document: Mapping[object, object] | Mapping[str, object]) -> str | None:
    """The system that an older GeoJSON file names. A link to one is never followed."""
    member = document.get("crs")
    properties = member.get("properties") if isinstance(member, Mapping) else None
    name = properties.get("name", properties.get("code")) if isinstance(properties, dict) else None
    return crs_text(name) if isinstance(name, str | int) and not isinstance(name, bool) else None


def has_proj() -> bool:
    """Whether pyproj is installed."""
    return find_spec("pyproj") is not None


def is_known_plane(crs: str) -> bool:
    """Web Mercator, the British and French grids, and the UTM zones of ETRS89, NAD83 and WGS 84."""
    return re.fullmatch(r"EPSG:(?:3857|27700|2154|(?:258|269|326|327)[0-9]{2})", crs) is not None
