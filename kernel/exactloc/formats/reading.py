"""Reading a problem from a file."""

import json
from typing import NamedTuple

from exactloc.files import FilePath
from exactloc.model.document import problem_from_dict
from exactloc.model.problem import Problem


class Reading(NamedTuple):
    """A problem, with an account of how its file was understood."""

    problem: Problem
    summary: str
    details: dict[str, object]
    warnings: tuple[str, ...] = ()
    certificate: dict[str, object] | None = None


def load(source: FilePath) -> Reading:
    """The problem in a problem file or a certificate."""
    with open(source, encoding="utf-8") as stream:
        document = json.load(stream, parse_float=str)
    if "format" in document:
        problem = problem_from_dict(document["problem"])
        return Reading(problem, "certificate", {"format": "certificate"}, (), document)
    return Reading(problem_from_dict(document), "problem file", {"format": "problem"})


def read(source: FilePath) -> Problem:
    """The problem in a file."""
    return load(source).problem
