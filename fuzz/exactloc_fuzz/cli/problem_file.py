"""Reading the problem to replay."""

from exactloc.errors import InputError
from exactloc.geometry.rationals import one_file
from exactloc.model.problem import Problem
from exactloc.readers.content import content_of, text_of
from exactloc.readers.notes import Notes
from exactloc.readers.options import Options
from exactloc.readers.problem_file import read_certificate_file, read_problem_file
from exactloc.readers.strict_json import parse_json
from exactloc.writers.report import printable

_NOT_A_PROBLEM = (
    "replay needs a problem file or a certificate; "
    "for any other input, `exactloc solve` writes one with --certificate"
)


def read_problem(file: str) -> Problem:
    """Unlike `exactloc.read`, this never asks for an option that replay does not have."""
    notes = Notes(Options())
    try:
        content = content_of(file)
        is_workbook = isinstance(content, bytes) and content.startswith(b"PK")
        if is_workbook or not (text := text_of(content, notes)).lstrip().startswith("{"):
            raise InputError(_NOT_A_PROBLEM)
        with one_file():
            document = parse_json(text)
            if isinstance(document, dict) and "facilities" not in document:
                if "type" in document:  # GeoJSON
                    raise InputError(_NOT_A_PROBLEM)
                if "format" in document:
                    return read_certificate_file(document, notes).problem
            return read_problem_file(document, notes).problem
    except InputError as error:
        raise error.at("standard input" if file == "-" else printable(file)) from None
