"""Checking certificates that come from outside."""

import os
from collections.abc import Mapping

from exactloc.errors import InputError, quoted
from exactloc.files import FilePath
from exactloc.geometry.rationals import rational
from exactloc.model.problem import Problem
from exactloc.results.claims import claimed, problem_claim
from exactloc.results.solution import Solution
from exactloc_check import reader
from exactloc_check.certificate import Certificate, Unreadable
from exactloc_check.form import check_form
from exactloc_check.identity import check_same_problem
from exactloc_check.verdict import Summary, summarise_checked


def verify(certificate: FilePath | Mapping[str, object], problem: Problem | None = None) -> Summary:
    """Verify a certificate, given as a path or a dict, and that it is about `problem` if given.

    Raises `exactloc_check.Invalid` if it proves nothing, and `InputError` if it is no certificate.
    """
    if problem is not None and not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, found {quoted(problem)}; see exactloc.read")
    parsed = _parse(certificate)
    summary = summarise_checked(parsed)
    if problem is not None:
        check_same_problem(parsed.problem, problem_claim(problem))
    return summary


def read_certificate(certificate: FilePath | Mapping[str, object]) -> Solution:
    """The solution in a certificate, with its own locations and flow. Raises as `verify` does."""
    parsed = _parse(certificate)
    check_form(parsed)
    problem, result = claimed(parsed)
    return Solution(problem, rational(parsed.objective), result, "certificate")


def _parse(certificate: FilePath | Mapping[str, object]) -> Certificate:
    if not isinstance(certificate, str | os.PathLike | Mapping):
        raise InputError(f"expected a certificate as a path or a dict, found {quoted(certificate)}")
    try:
        if isinstance(certificate, Mapping):
            return reader.read_certificate(dict(certificate))
        return reader.read_certificate(reader.load_document(certificate))
    except Unreadable as error:
        place = "certificate" if isinstance(certificate, Mapping) else os.fspath(certificate)
        raise InputError(f"{place}: {error}") from None
