"""Reading the problem to replay."""

from exactloc.errors import InputError
from exactloc.formats.readers.account import Account
from exactloc.formats.readers.content import content_of, text_of
from exactloc.formats.readers.options import Options
from exactloc.formats.readers.problem_file import read_certificate_file, read_problem_file
from exactloc.formats.readers.strict_json import parse_json
from exactloc.formats.report import printable
from exactloc.geometry.rationals import one_file
from exactloc.model.problem import Problem

_NOT_A_PROBLEM = (
    "replay needs a problem file or a certificate; "
    "for any other input, `exactloc solve` writes one with --certificate"
)


def read_problem(file: str) -> Problem:
    """Unlike `exactloc.read`, this never asks for an option that replay does not have."""
    account = Account(Options())
    try:
        content = content_of(file)
        is_workbook = isinstance(content, bytes) and content.startswith(b"PK")
        if is_workbook or not (text := text_of(content, account)).lstrip().startswith("{"):
            raise InputError(_NOT_A_PROBLEM)
        with one_file():
            document = parse_json(text)
            if isinstance(document, dict) and "facilities" not in document:
                if "type" in document:  # GeoJSON
                    raise InputError(_NOT_A_PROBLEM)
                if "format" in document:
                    return read_certificate_file(document, account).problem
            return read_problem_file(document, account).problem
    except InputError as error:
        raise error.at("standard input" if file == "-" else printable(file)) from None
