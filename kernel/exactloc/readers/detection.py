"""Which reader a file's content needs. Each is imported when it is needed, for a quick start."""

import re

from exactloc.readers.content import text_of
from exactloc.readers.notes import Notes, Reading
from exactloc.readers.problem_file import read_certificate_file, read_problem_file
from exactloc.readers.strict_json import parse_json

_JSON = r'(?:\s|//.*+|#.*+|/\*(?s:.*?)\*/)*+(?:\{|\[\s*+[-0-9"\[\]{])'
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
    if text.startswith("{") or re.match(_JSON, text):
        document = parse_json(text)
        del text
        return _read_document(document, notes)
    if re.search(_TSPLIB, text[:100_000]):
        from exactloc.readers.tsplib import read_tsplib

        return read_tsplib(text, notes)
    from exactloc.readers.delimited import read_delimited

    return read_delimited(text, notes)


def _read_document(document: object, notes: Notes) -> Reading:
    if isinstance(document, dict) and "facilities" not in document:
        if "type" in document:
            from exactloc.readers.geojson import read_geojson

            return read_geojson(document, notes)
        if "format" in document:
            return read_certificate_file(document, notes)
    return read_problem_file(document, notes)
