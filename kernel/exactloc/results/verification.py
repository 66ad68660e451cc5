"""Checking certificates that come from outside."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain

from exactloc.errors import InputError, ScopeError, quoted
from exactloc.files import FilePath
from exactloc.geometry.rationals import one_file, rational
from exactloc.model.document import problem_from_dict
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded, Proof
from exactloc.results.bounds_claims import claimed_result
from exactloc.results.claims import claimed, problem_claim
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.path import OptimalPath
from exactloc.results.path_certificate import claimed_sweep
from exactloc.results.solution import Solution
from exactloc_check import reader
from exactloc_check.bounds.claim import Branch, Claim, Leaf
from exactloc_check.bounds.form import check_claim_form, check_problem_form
from exactloc_check.bounds.location_error import check_location_error
from exactloc_check.bounds.reader import BOUNDS_FORMAT, read_claim
from exactloc_check.bounds.rule import leaves_of
from exactloc_check.certificate import Unreadable
from exactloc_check.form import check_form
from exactloc_check.identity import check_same_problem
from exactloc_check.numerals import MAX_DIGITS
from exactloc_check.path.reader import read_path_claim
from exactloc_check.regions.reader import read_regions_claim
from exactloc_check.summary import Summary
from exactloc_check.verdict import checked, known_format


def verify(certificate: FilePath | Mapping[str, object], problem: Problem | None = None) -> Summary:
    """Verify a certificate, given as a path or a dict, and that it is about `problem` if given.

    Raises `exactloc_check.Invalid` if it proves nothing, and `InputError` if it is no certificate.
    """
    if problem is not None and not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, found {quoted(problem)}; see exactloc.read")
    return verify_against(certificate, lambda is_path: problem)


def verify_against(
    certificate: FilePath | Mapping[str, object], read: Callable[[bool], Problem | None]
) -> Summary:
    """As `verify`. The problem is read once it is known whether the certificate is of a path."""
    with _naming(certificate):
        held = [known_format(_document(certificate))]
        problem = read("path" in held[0])
        certified, summary = checked(held.pop())  # The checker frees it, if no name is left here.
    if problem is not None:
        check_same_problem(certified, problem_claim(problem))
    return summary


def read_certificate(certificate: FilePath | Mapping[str, object]) -> Solution:
    """The solution in a certificate, with its own locations and flow.

    Raises as `verify` does, and `InfeasibleError` for a valid certificate of infeasibility.
    """
    with _naming(certificate):
        document = known_format(_document(certificate))
        if document["format"] == BOUNDS_FORMAT:
            return _bounded(document)
        parsed = reader.read_certificate(document)
    del document
    check_form(parsed)
    problem, result = claimed(parsed)
    return Solution(problem, rational(parsed.objective), result, "certificate")


def read_path_certificate(certificate: FilePath | Mapping[str, object]) -> OptimalPath:
    """The path in a certificate that `path` wrote. Raises as `read_certificate` does."""
    with _naming(certificate):
        document = known_format(_document(certificate))
        if document.get("infeasible") is True:
            read_certificate(document)
        if "path" not in document or document["format"] != BOUNDS_FORMAT:
            raise Unreadable("this is the certificate of one optimum; see read_certificate")
        parsed = read_path_claim(document)
    check_problem_form(parsed.problem)
    return OptimalPath(_problem(document), claimed_sweep(parsed))


def _problem(document: dict[str, object]) -> Problem:
    with one_file(MAX_DIGITS):
        return problem_from_dict(document["problem"])


def _bounded(document: dict[str, object]) -> Solution:
    if "path" in document:
        raise ScopeError(
            "this is the certificate of a path, which holds no single solution; give it to "
            "`exactloc path`, or in Python to read_path_certificate"
        )
    parsed = read_claim(document, ["optimal_set"])
    check_claim_form(parsed)
    problem = _problem(document)
    result = claimed_result(_aligned(parsed))
    if isinstance(result, Proof):
        raise InfeasibleError(problem, result)
    if "optimal_set" in document:
        solution = _with_regions(problem, result, document["optimal_set"])
    else:
        solution = Solution(problem, result.upper, result, "certificate")
    check_location_error(parsed)
    radii = parsed.radii or [None] * len(problem.facilities)
    vars(solution)["location_error"] = tuple(None if r is None else rational(r) for r in radii)
    return solution


def _with_regions(problem: Problem, result: Bounded, value: object) -> Solution:
    from exactloc.results.proved_regions import ProvedRegions
    from exactloc.results.regions_certificate import claimed_regions

    proof = claimed_regions(read_regions_claim(value))
    return ProvedRegions(problem, result.upper, result, "certificate", regions_proof=proof)


def _aligned(parsed: Claim) -> Claim:
    """The claim with each branch's children in the order of our edges, from the least corner."""
    deque(leaves_of(parsed.problem, parsed.tree), maxlen=0)  # Raises if the tree is not whole.
    subtrees: list[list[Branch | Leaf]] = []
    for node in reversed(parsed.tree):
        children = []
        if isinstance(node, Branch):
            corners = parsed.problem.obstacles(node.facility)[node.obstacle]
            children = [subtrees.pop() for _ in corners]
            first = corners.index(min(corners))
            children = children[first:] + children[:first]
        subtrees.append([node, *chain.from_iterable(children)])
    return parsed._replace(tree=subtrees[0])


def _document(certificate: FilePath | Mapping[str, object]) -> object:
    if not isinstance(certificate, str | os.PathLike | Mapping):
        raise InputError(f"expected a certificate as a path or a dict, found {quoted(certificate)}")
    return (
        dict(certificate) if isinstance(certificate, Mapping) else reader.load_document(certificate)
    )


@contextmanager
def _naming(certificate: FilePath | Mapping[str, object]) -> Iterator[None]:
    try:
        yield
    except Unreadable as error:
        place = "certificate" if isinstance(certificate, Mapping) else os.fspath(certificate)
        raise InputError(f"{place}: {error}") from None
