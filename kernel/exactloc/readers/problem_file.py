"""Problem files, and the problem inside a certificate."""

import re

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import one_file
from exactloc.limits import MAX_BALL_VERTICES, MAX_NAMED_VERTICES
from exactloc.readers.notes import Notes, Reading, counted
from exactloc.readers.options import CHANGING
from exactloc.readers.problem_document import Draft, link_in_order, listed
from exactloc.readers.strict_json import in_json_terms
from exactloc_check.numerals import MAX_DIGITS


def read_problem_file(document: object, notes: Notes) -> Reading:
    """The problem in a parsed problem file, with the options' norm and move cost put in."""
    notes.options.allow("a problem file", "encoding")
    notes.note("format", "problem", "problem file")
    return _reading(document, notes)


def read_certificate_file(document: dict[str, object], notes: Notes) -> Reading:
    """The problem in a parsed certificate. The proof is passed on, unverified."""
    options = notes.options
    options.allow("a certificate", "encoding")
    notes.note("format", "certificate", "the problem of a certificate")
    from exactloc_check.verdict import FORMATS

    if document["format"] not in FORMATS:
        known = " or ".join(f'"{name}"' for name in FORMATS)
        raise InputError(
            f"format: {quoted(document['format'])} is not {known}, "
            "and a problem file has no such key"
        )
    if "problem" not in document:
        raise InputError("the key 'problem' is missing")
    try:
        with one_file(MAX_DIGITS):  # A certificate writes out what an input may abbreviate.
            reading = _reading(document["problem"], notes)
    except InputError as error:
        raise error.at("problem") from None
    return reading._replace(certificate=None if options.given(*CHANGING) else document)


def _reading(document: object, notes: Notes) -> Reading:
    options = notes.options
    if isinstance(document, dict):
        _require_few_named_vertices(document.get("norms"))
        if options.norm is not None:
            notes.note("norm_replaced", True, f"norm set by {options.spell('norm')}")
            document = {**document, "norm": options.norm}
    try:
        draft = Draft(document)
        if options.move_cost is not None:
            _set_move_cost(draft, notes)
        problem = notes.built(draft)
    except InputError as error:
        raise in_json_terms(error) from None
    facilities, demands, links = len(problem.facilities), problem.demand_count, len(problem.links)
    notes.details.update(facilities=facilities, demands=demands, links=links)
    sizes = counted(facilities, "facility"), counted(demands, "demand"), counted(links, "link")
    return notes.of_problem(problem, sizes)


def _set_move_cost(draft: Draft, notes: Notes) -> None:
    """Give every link the move cost as its weight; without links, make a trajectory."""
    cost, option = notes.options.move_cost, notes.options.spell("move_cost")
    links = listed(draft.top, "links")
    if not links and len(draft.facilities) == 1:
        notes.warn_no_moves()
    elif links:
        costs = cost if isinstance(cost, list) else [cost] * len(links)
        if len(costs) != len(links):
            raise InputError(f"{option} has {len(costs)} costs for {counted(len(links), 'link')}")
        draft.top["links"] = [
            [*link[:2], v, *link[3:]] if isinstance(link, list) and len(link) > 2 else link
            for link, v in zip(links, costs, strict=True)
        ]
        notes.note("links_replaced", True, f"link weights set by {option}")
    else:
        link_in_order(draft, notes.options)
        notes.note("links_replaced", True, f"facilities linked in order by {option}")


def _require_few_named_vertices(norms: object) -> None:
    """A few bytes name thousands of vertices, so a short file could take hours to build."""
    names = [n for n in norms.values() if isinstance(n, str)] if isinstance(norms, dict) else []
    matches = (re.fullmatch(r"polygon:0*([1-9][0-9]{0,8})", n.strip().lower()) for n in names)
    if sum(min(int(m[1]), MAX_BALL_VERTICES) for m in matches if m) > MAX_NAMED_VERTICES:
        raise InputError(
            "norms: the polygons together have more vertices "
            f"than the limit of {MAX_NAMED_VERTICES:,}"
        )
