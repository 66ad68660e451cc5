"""Which reader a file's content needs. Each is imported when it is needed, for a quick start."""

import re
from typing import TypeGuard

from exactloc.errors import InputError
from exactloc.readers.content import text_of
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.strict_json import parse_json

_JSON = r'(?:\s|//.*+|#.*+|/\*(?s:.*?)\*/)*+(?:\{|\[\s*+[-0-9"\[\]{])'
_JSON_LINES = r"\s*+\{.*\}[ \t]*+\n\s*+\{"
_NOT_COLUMNS = frozenset(("facilities", "demands", "links", "norm", "norms", "features"))
_TSPLIB = (
    r"(?im)^[ \t]*+"
    r"(?:(?:NODE_COORD|DISPLAY_DATA|EDGE_WEIGHT)_SECTION[ \t:]*+$|EDGE_WEIGHT_TYPE[ \t]*+:)"
)


def read_content(content: bytes | str, notes: Notes) -> Reading:
    """The problem in a file's content."""
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        from exactloc.readers.workbook import read_workbook

        return read_workbook(content, notes)
    text = text_of(content, notes)
    del content
    # These options say that the text is a table, whatever its first lines look like.
    is_table = notes.options.given("skip_lines", "header", "quote")
    if not is_table and (kind := _markup(text)):
        raise InputError(f"this is {kind}, which is not read; save the points as CSV")
    if text.startswith("{") or re.match(_JSON, text):
        try:
            document = parse_json(_joined(text) if re.match(_JSON_LINES, text) else text)
        except InputError:
            if not is_table:
                raise
        else:
            del text
            return _read_document(document, notes)
    start = "" if "skip_lines" in is_table else text[:100_000]
    if "_" in start and re.search(_TSPLIB, start):
        from exactloc.readers.tsplib import read_tsplib

        return read_tsplib(text, notes)
    from exactloc.readers.delimited import read_delimited

    return read_delimited(text, notes)


def _markup(text: str) -> str | None:
    start = text[:200].lstrip().lower()
    if start.startswith(("<!doctype html", "<html", "<table")):
        return "an HTML page"
    if start.startswith(("<?xml", "<!doctype", "<!--", "<svg")):
        return "an XML file"
    return "an RTF document" if start.startswith("{\\rtf") else None


def _joined(text: str) -> str:
    """JSON Lines as one list, with each record still on its line."""
    return "[" + re.sub(r"\}(?=[ \t]*+\n\s*+\{)", "},", text) + "]"


def _read_document(document: object, notes: Notes) -> Reading:
    from exactloc.readers.problem_file import read_certificate_file, read_problem_file

    match document:
        case [{"type": "Feature"}, *_]:  # GDAL's GeoJSONSeq has one on each line.
            document = {"type": "FeatureCollection", "features": document}
    if _is_table(document):
        from exactloc.readers.records import read_records

        return read_records(document, notes)
    if isinstance(document, dict) and "facilities" not in document:
        if "type" in document:
            from exactloc.readers.geojson import read_geojson

            return read_geojson(document, notes)
        if "format" in document:
            return read_certificate_file(document, notes)
    return read_problem_file(document, notes)


def _is_table(document: object) -> TypeGuard[list[object] | dict[str, object]]:
    """Whether a document is a list of rows, or an object of two or more columns."""
    if isinstance(document, list):
        return bool(document) and isinstance(document[0], dict | list)
    if not isinstance(document, dict) or not _NOT_COLUMNS.isdisjoint(document):
        return False
    return len(document) > 1 and all(isinstance(v, dict | list) for v in document.values())
