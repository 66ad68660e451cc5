"""Finding radii that hold every optimum. The checker's `location_error` has the argument."""

from collections.abc import Sequence

from gmpy2 import isqrt, mpq

from exactloc.geometry.rationals import rational
from exactloc.results.claims import checker_number
from exactloc_check.bounds.claim import Claim
from exactloc_check.bounds.location_error import (
    Pull,
    Pulls,
    holds_within,
    pulls_of,
    stiffness,
    unproved_radii,
)
from exactloc_check.certificate import Invalid, Number

_TRIES = 6
_NEXT_TO_NOTHING = mpq(1, 10**60)


def location_radii(claim: Claim, upper: mpq) -> tuple[mpq | None, ...]:
    """For each facility of a checked claim, a radius that the checker accepts, or None."""
    count = len(claim.problem.facilities)
    try:
        pulls = pulls_of(claim)
    except Invalid:  # The costs are ranked, or the proof branches.
        return (None,) * count
    known: dict[int, Number] = {}
    for i in range(count):
        is_fixed = len(claim.problem.site(i).region or ()) == 1
        radius = 0 if is_fixed else _radius(upper, pulls, pulls.demands[i], pulls.gap)
        if radius is not None:
            known[i] = radius
    reached = sorted(known, key=known.__getitem__)
    for j in reached:
        for i in dict.fromkeys(i for i, _ in pulls.links[j] if i not in known):
            if (radius := _radius(upper, pulls, *pulls.with_links(i, known))) is not None:
                # The checker goes from the smallest radius up, and then by index.
                least, last = max((known[k], k) for k, _ in pulls.links[i] if k in known)
                if (radius, i) < (least, last):
                    radius = checker_number(_root_above(rational(least) ** 2 or _NEXT_TO_NOTHING))
                known[i] = radius
                reached.append(i)
    for i, _ in list(unproved_radii(claim, pulls, [known.get(i) for i in range(count)])):
        del known[i]
    return tuple(rational(known[i]) if i in known else None for i in range(count))


def _radius(upper: mpq, pulls: Pulls, chosen: Sequence[Pull], gap: Number) -> Number | None:
    """The stiffness falls as the radius grows, so each try asks for what the last one lacked.

    None if the radius says nothing: two placements that cost at most `upper` are never further
    apart than twice that over the weight.
    """
    if not gap:
        return 0 if holds_within(pulls, chosen, 0, 0) else None
    radius: Number = 0
    for _ in range(_TRIES):
        a, b, c = map(rational, stiffness(pulls, chosen, radius))
        if a * c <= b * b:
            return None
        # Determinant over trace is between half the least eigenvalue and all of it.
        wanted = _root_above(4 * rational(gap) * (a + c) / (a * c - b * b))
        if wanted <= rational(radius):
            weight = rational(sum(pull[0] for pull in chosen)) / pulls.force_unit
            return radius if rational(radius) * weight <= 2 * upper + rational(gap) else None
        if radius:  # On a demand, what is wanted grows as the root of the radius.
            wanted *= wanted / rational(radius)
        radius = checker_number(_root_above(wanted**2 * mpq(5, 4)))
    return None


def _root_above(square: mpq) -> mpq:
    """A decimal of about two digits that is above the square root."""
    places = (square.denominator.num_digits() - square.numerator.num_digits() + 4) // 2
    scale = mpq(10) ** places
    return (isqrt(square * scale**2 // 1) + 1) / scale
