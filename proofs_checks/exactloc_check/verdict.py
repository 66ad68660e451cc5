"""From a file to a verdict."""

import os
from fractions import Fraction

from .bounds.location_error import check_location_error
from .bounds.reader import BOUNDS_FORMAT, read_claim
from .bounds.rule import check_claim
from .certificate import Problem, Unreadable
from .path.reader import read_path_claim
from .path.rule import check_path
from .path.statement import path_statement
from .reader import FORMAT, load_document, read_certificate
from .regions.reader import read_regions_claim
from .regions.rule import check_regions
from .regions.statement import regions_statement
from .scaling import check_scaled
from .summary import INFEASIBLE, Summary, bounds_statement, general_summary, sizes_of

FORMATS = (FORMAT, BOUNDS_FORMAT)


def verify(document: object) -> Summary:
    """Verify a parsed certificate file. Raises Invalid, or Unreadable if it is none."""
    return checked(document)[1]


def verify_file(path: str | os.PathLike[str]) -> Summary:
    """Verify the certificate in a file. Raises Invalid, or Unreadable if it is none."""
    return checked(load_document(path))[1]


def checked(document: object) -> tuple[Problem, Summary]:
    """Apply the rule of the document's format. Returns its problem, and what was proved."""
    document = known_format(document)
    if document["format"] == FORMAT:
        certificate = read_certificate(document)
        del document  # As large as all the rest.
        check_scaled(certificate)
        problem = certificate.problem
        return problem, Summary(Fraction(certificate.objective), *sizes_of(problem))
    if "path" in document:
        path = read_path_claim(document)
        del document
        check_path(path)
        return path.problem, general_summary(path.problem, path_statement(path))
    claim = read_claim(document, ["optimal_set"])
    regions = read_regions_claim(document["optimal_set"]) if "optimal_set" in document else None
    del document
    check_claim(claim)
    check_location_error(claim)
    if claim.bounds is None:
        return claim.problem, general_summary(claim.problem, INFEASIBLE)
    bounds = claim.bounds.lower, claim.bounds.upper
    statement = bounds_statement(*bounds)
    if regions is not None:
        check_regions(claim, regions)
        statement += "\n" + regions_statement(regions)
    return claim.problem, general_summary(claim.problem, statement, bounds)


def known_format(document: object) -> dict[str, object]:
    """The document, if it says that it is a certificate of a format that this checker knows."""
    if not isinstance(document, dict) or document.get("format") not in FORMATS:
        known = " or ".join(f'"{name}"' for name in FORMATS)
        raise Unreadable(f'not a certificate that this checker knows: "format" is not {known}')
    return document
