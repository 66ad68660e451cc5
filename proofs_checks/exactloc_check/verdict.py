"""From a file to a verdict."""

import os
from fractions import Fraction
from typing import NamedTuple

from .certificate import Certificate
from .identity import fingerprint
from .numerals import show
from .reader import load_document, read_certificate
from .rule import check


class Summary(NamedTuple):
    """What a valid certificate proves. `str()` gives the verdict as the command prints it."""

    objective: Fraction
    facilities: int
    demands: int
    links: int
    fingerprint: str

    def __str__(self) -> str:
        return (
            f"VALID: the minimum is {show(self.objective)}, and the stated locations attain it\n"
            f"problem: facilities {self.facilities}, demands {self.demands}, links {self.links}\n"
            f"problem SHA-256: {self.fingerprint}"
        )


def verify(document: object) -> Summary:
    """Verify a parsed certificate file. Raises Invalid, or Unreadable if it is none."""
    return summarise_checked(read_certificate(document))


def verify_file(path: str | os.PathLike[str]) -> Summary:
    """Verify the certificate in a file. Raises Invalid, or Unreadable if it is none."""
    return summarise_checked(read_certificate(load_document(path)))


def summarise_checked(certificate: Certificate) -> Summary:
    """Apply the rule, and describe what was proved."""
    check(certificate)
    problem = certificate.problem
    return Summary(
        Fraction(certificate.objective),
        len(problem.facilities),
        sum(len(demands.xs) for demands in problem.facilities),
        len(problem.links),
        fingerprint(problem),
    )
