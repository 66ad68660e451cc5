"""How far a facility can be from its stated location in any optimum, under l2 and the sum.

Take a claim that the rule accepts, and whose tree is one leaf. Each term has the slack
w|z| - <q, z> >= 0. At the stated locations, and at any optimum, the slacks sum to at most the gap,
upper - lower. Take one facility's l2 demands, and move it by u, so that z = s + u with |u| = rho.

1. A slack is at least (w^2|z|^2 - <q, z>^2) / (2w|z|), and |z| <= |s| + rho.
2. With |s| + rho in each denominator, the sum of these bounds is N(s + u)^2 for a seminorm N.
3. N(s)^2 <= gap. So if N(u)^2 > 4 * gap on the whole circle, the slacks exceed the gap there.
4. The slacks are convex in u, so every optimum is inside the circle.

A link to a facility that is known to within r serves as a demand at its stated location. Moving
that end by r changes the slack by at most 2wr, which is added to the gap.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import lcm
from typing import NamedTuple

from ..certificate import Invalid, Number
from ..form import check_length
from ..numerals import show
from .claim import Claim, Leaf
from .columns import Vectors, ceiling, quotient
from .lengths import euclidean_above
from .terms import cost_table, offsets_at

Pull = tuple[Number, Number, Number, Number]  # w, the two parts of q, and |s| rounded up


class Pulls(NamedTuple):
    """Each facility's l2 demands, and its l2 links with their other ends."""

    demands: list[list[Pull]]
    links: list[list[tuple[int, Pull]]]
    force_unit: int
    length_unit: int
    gap: Number

    def with_links(self, i: int, known: Mapping[int, Number]) -> tuple[list[Pull], Number]:
        """A facility's demands and its links to known facilities, with the gap that they need."""
        links = [(pull, known[j]) for j, pull in self.links[i] if j in known]
        allowance = quotient(sum(2 * pull[0] * r for pull, r in links), self.force_unit)
        return [*self.demands[i], *(pull for pull, _ in links)], self.gap + allowance


def check_location_error(claim: Claim) -> None:
    """Raise Invalid unless each stated radius holds."""
    if claim.radii is None:
        return
    check_length(claim.radii, len(claim.problem.facilities), "location_error")
    if any(radius is not None for radius in claim.radii):
        for i, radius in unproved_radii(claim, pulls_of(claim), claim.radii):
            reason = f"the forces do not hold the facility within {show(radius)}"
            raise Invalid("location error", f"location_error[{i}]", reason)


def unproved_radii(
    claim: Claim, pulls: Pulls, radii: Sequence[Number | None]
) -> Iterator[tuple[int, Number]]:
    """Each (facility, radius) that does not follow. They are proved from the smallest up."""
    known: dict[int, Number] = {}
    for radius, i in sorted((radius, i) for i, radius in enumerate(radii) if radius is not None):
        if radius >= 0 and (
            len(claim.problem.site(i).region or ()) == 1
            or holds_within(pulls, pulls.demands[i], pulls.gap, radius)
            or holds_within(pulls, *pulls.with_links(i, known), radius)
        ):
            known[i] = radius
        else:
            yield i, radius


def holds_within(pulls: Pulls, chosen: Sequence[Pull], gap: Number, radius: Number) -> bool:
    """Whether N(u)^2 > 4 * gap on the circle. Without a gap, one circle serves for all."""
    if gap == 0:
        radius = 1
    a, b, c = (entry * radius * radius for entry in stiffness(pulls, chosen, radius))
    return a > 4 * gap and (a - 4 * gap) * (c - 4 * gap) > b * b


def stiffness(pulls: Pulls, chosen: Sequence[Pull], radius: Number) -> tuple[Number, ...]:
    """(a, b, c) such that N(u)^2 >= a x^2 + 2b xy + c y^2 for each u = (x, y)."""
    rho = ceiling(radius * pulls.length_unit) or 1
    scale = 2**10 * ceiling(max((w * (s + rho) for w, _, _, s in chosen), default=1))
    a: Number = 0
    b, c = a, a
    for w, x, y, s in chosen:
        share = scale // (w * (s + rho))  # Rounded down, so that the sums stay short.
        a, b, c = a + share * (w * w - x * x), b - share * x * y, c + share * (w * w - y * y)
    return tuple(quotient(n * pulls.length_unit, 2 * pulls.force_unit * scale) for n in (a, b, c))


def pulls_of(claim: Claim) -> Pulls:
    """The l2 terms of positive weight. Raises Invalid unless the argument above applies."""
    leaf, bounds, grid = claim.tree[0], claim.bounds, claim.root_denominator
    if bounds is None or claim.problem.is_ranked or not isinstance(leaf, Leaf) or leaf.flow is None:
        raise Invalid("location error", "location_error", "this needs a sum, and a single leaf")
    terms, flow = cost_table(claim.problem), claim.flows[leaf.flow]
    xs, ys, unit = Vectors(*flow[:3]).over(lcm(flow.denominator, terms.amounts.unit))
    lengths = euclidean_above(offsets_at(terms, bounds.locations, grid), grid)
    rows = zip(terms.amounts.over(unit), xs, ys, lengths.values, strict=True)
    pulls = [
        pull if pull[0] and claim.problem.exponents.get(name) == 2 else None
        for pull, name in zip(rows, terms.norms, strict=True)
    ]
    links: list[list[tuple[int, Pull]]] = [[] for _ in terms.spans]
    for link, pull in zip(terms.links, pulls[len(terms.points.xs) :], strict=True):
        if pull is not None:
            links[link.i].append((link.j, pull))
            links[link.j].append((link.i, pull))
    demands = [list(filter(None, pulls[start:stop])) for start, stop in terms.spans]
    return Pulls(demands, links, unit, grid, bounds.upper - bounds.lower)
