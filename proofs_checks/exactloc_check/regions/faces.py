"""Complementary slackness: where the bound of a leaf is equal to the cost.

The bounds meet, so X is optimal if, and only if, it is feasible and no inequality of the rule of
bounds has slack. Let b range over the corners of a row's ball. Each row then keeps to its face:

term:    w * gauge(z) = <q, z>.  So z is a non-negative combination of the b with <q, b> = w.
limit:   gauge(z) <= L and <q, z> = nu * L.  So z / L is in the hull of the b with <q, b> = nu.
         If there is no such b, then L = 0 and z = 0.
region:  x is in the region, and the net force f has its least <f, x> there.  So x is in the hull
         of the corners at which it has.
"""

from collections.abc import Sequence
from typing import cast

from ..bounds.claim import Claim, Leaf
from ..bounds.columns import Vectors, quotient
from ..bounds.rule import is_in_region, limit_forces, sum_of
from ..bounds.terms import cost_table, limit_table, work_of
from ..certificate import Number, Point
from ..meter import Corners, Meter
from ..rows import Row, Rows, dot
from ..rule import total


class Faces:
    """The faces of a checked claim with one flow and one leaf."""

    def __init__(self, claim: Claim) -> None:
        self._flow, leaf = claim.flows[0], cast(Leaf, claim.tree[0])
        self.rows, self._prices = Rows(claim.problem), leaf.limits
        self._corners, terms = Corners(self.rows), cost_table(claim.problem)
        self._spans = terms.spans
        self._net = sum_of(
            work_of(terms, Vectors(self._flow.xs, self._flow.ys, self._flow.denominator)),
            work_of(limit_table(claim.problem), limit_forces(leaf)),
        )

    def term_most(self, k: int, n: Point) -> Number | None:
        """The greatest <n, z> on a term's face, or None if there is no greatest."""
        row, q = self.rows.terms[k], (self._flow.xs[k], self._flow.ys[k])
        touching = self._touching(row, q, row.amount * self._flow.denominator)
        return None if any(dot(n, b) > 0 for b in touching) else 0

    def limit_most(self, k: int, n: Point) -> Number:
        """The greatest <n, z> on a limit's face."""
        row, (x, y, nu) = self.rows.limits[k], self._prices[k]
        return row.amount * max((dot(n, b) for b in self._touching(row, (x, y), nu)), default=0)

    def region_most(self, i: int, n: Point) -> Number | None:
        """The greatest <n, x> on the face of a facility's region, or None if it has no region."""
        region, force = self.rows.problem.site(i).region, (self._net.xs[i], self._net.ys[i])
        if region is None:
            return None
        least = min(dot(force, corner) for corner in region)
        return max(dot(n, corner) for corner in region if dot(force, corner) == least)

    def _touching(self, row: Row, q: Point, size: Number) -> list[Point]:
        return [b for b in self.rows.balls[row.norm] if dot(q, b) == size]

    def term_holds(self, k: int, z: Point) -> bool:
        """Whether z is on a term's face."""
        row, q = self.rows.terms[k], (self._flow.xs[k], self._flow.ys[k])
        return row.amount * self._flow.denominator * self.rows.length(row, z) == dot(q, z)

    def limit_holds(self, k: int, z: Point) -> bool:
        """Whether z is on a limit's face."""
        row, (x, y, nu) = self.rows.limits[k], self._prices[k]
        return self.rows.length(row, z) <= row.amount and dot((x, y), z) == nu * row.amount

    def region_holds(self, i: int, point: Point) -> bool:
        """Whether a point is on the face of a facility's region. Without a region, any is."""
        region, force = self.rows.problem.site(i).region, (self._net.xs[i], self._net.ys[i])
        return region is None or (
            is_in_region(point, region) and all(dot(force, point) <= dot(force, c) for c in region)
        )

    def demands_hold(self, i: int, optimal: Point, points: Sequence[Point]) -> bool:
        """Whether each point is on the faces of all of a facility's demands, as `optimal` is.

        No slack is negative, so it is enough that their sum, cost less work, is as at `optimal`.
        """
        start, stop = self._spans[i]
        fx, fy = (total(q[start:stop]) for q in (self._flow.xs, self._flow.ys))
        force = quotient(fx, self._flow.denominator), quotient(fy, self._flow.denominator)
        meter = Meter(self.rows, self._corners, i, optimal)
        return len({meter.cost_at(x) - dot(force, x) for x in (optimal, *points)}) == 1
