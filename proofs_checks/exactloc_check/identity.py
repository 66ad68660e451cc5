"""Which problem a certificate is about: its fingerprint, and how it differs from another."""

import hashlib
from collections.abc import Iterator
from itertools import groupby, zip_longest

from .certificate import Invalid, Polygon, Problem, Site
from .numerals import show


def canonical_lines(problem: Problem) -> Iterator[tuple[str, str]]:
    """The problem as (place, line). Names, spelling and the order of vertices leave no trace.

    Balls are numbered as the terms first use them, and each is written out before that term.
    """
    spelled = {name: _corners(ball) for name, ball in problem.balls.items()}
    spelled |= {name: f"lp:{show(exponent)}" for name, exponent in problem.exponents.items()}
    numbers: dict[str, int] = {}
    for place, line, norm in _term_lines(problem):
        ball = spelled[norm]
        if ball not in numbers:
            numbers[ball] = len(numbers)
            yield f"the norm of {place}", f"ball {ball}"
        yield place, f"{line} {numbers[ball]}"
    yield from _shape_lines(problem)
    yield "facilities", f"facilities {len(problem.facilities)}"


def _term_lines(problem: Problem) -> Iterator[tuple[str, str, str | None]]:
    for i, demands in enumerate(problem.facilities):
        for m, (x, y, weight, norm) in enumerate(zip(*demands, strict=True)):
            line = f"demand {i} {show(x)} {show(y)} {show(weight)}"
            yield f"facilities[{i}].demands[{m}]", line, norm
    for k, (i, j, weight, norm) in enumerate(problem.links):
        yield f"links[{k}]", f"link {i} {j} {show(weight)}", norm
    for i, site in sorted(problem.sites.items()):
        for m, (x, y, length, norm) in enumerate(zip(*site.within, strict=True)):
            line = f"within {i} {show(x)} {show(y)} {show(length)}"
            yield f"facilities[{i}].within[{m}]", line, norm
    for k, (i, j, length, norm) in enumerate(problem.limits):
        yield f"limits[{k}]", f"limit {i} {j} {show(length)}", norm


def _shape_lines(problem: Problem) -> Iterator[tuple[str, str]]:
    """The objectives, regions and obstacles: those of all facilities, and then each one's own."""
    count = len(problem.links) + sum(len(demands.xs) for demands in problem.facilities)
    owners = [("", "all", Site(problem.objective, forbidden=problem.forbidden), count)]
    for i, site in sorted(problem.sites.items()):
        owners.append((f"facilities[{i}].", str(i), site, len(problem.facilities[i].xs)))
    for place, owner, site, count in owners:
        weights = [] if site.objective is None else site.objective.weights(count)
        if set(weights) - {1}:
            runs = " ".join(f"{len(list(run))}*{show(weight)}" for weight, run in groupby(weights))
            yield f"{place}objective", f"objective {owner} {runs}"
        if site.region is not None:
            yield f"{place}region", f"region {owner} {_corners(site.region)}"
        for k, polygon in enumerate(site.forbidden):
            yield f"{place}forbidden[{k}]", f"forbidden {owner} {_corners(polygon)}"


def _corners(polygon: Polygon) -> str:
    return " ".join(f"{show(x)},{show(y)}" for x, y in sorted(polygon))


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
