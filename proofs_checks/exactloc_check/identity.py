"""Which problem a certificate is about: its fingerprint, and how it differs from another."""

import hashlib
from collections.abc import Iterator
from itertools import zip_longest

from .certificate import Invalid, Problem
from .numerals import show


def canonical_lines(problem: Problem) -> Iterator[tuple[str, str]]:
    """The problem as (place, line). Names, spelling and the order of vertices leave no trace.

    Balls are numbered as the terms first use them, and each is written out before that term.
    """
    spelled = {
        name: " ".join(f"{show(x)},{show(y)}" for x, y in sorted(ball))
        for name, ball in problem.balls.items()
    }
    numbers: dict[str, int] = {}
    for place, line, norm in _term_lines(problem):
        ball = spelled[norm]
        if ball not in numbers:
            numbers[ball] = len(numbers)
            yield f"the norm of {place}", f"ball {ball}"
        yield place, f"{line} {numbers[ball]}"
    yield "facilities", f"facilities {len(problem.facilities)}"


def _term_lines(problem: Problem) -> Iterator[tuple[str, str, str | None]]:
    for i, demands in enumerate(problem.facilities):
        for m, (x, y, weight, norm) in enumerate(zip(*demands, strict=True)):
            line = f"demand {i} {show(x)} {show(y)} {show(weight)}"
            yield f"facilities[{i}].demands[{m}]", line, norm
    for k, (i, j, weight, norm) in enumerate(problem.links):
        yield f"links[{k}]", f"link {i} {j} {show(weight)}", norm


def fingerprint(problem: Problem) -> str:
    """The SHA-256 of the canonical lines, each ended by a line feed."""
    digest = hashlib.sha256()
    for _, line in canonical_lines(problem):
        digest.update(f"{line}\n".encode("ascii"))
    return digest.hexdigest()


def check_same_problem(certified: Problem, given: Problem) -> None:
    """Raise Invalid at the first difference between the two problems."""
    pairs = zip_longest(canonical_lines(certified), canonical_lines(given), fillvalue=("", ""))
    for (place, ours), (_, theirs) in pairs:
        if ours != theirs:
            reason = f"the certificate has '{ours:.200}' where the input has '{theirs:.200}'"
            raise Invalid("problem", place, reason)
