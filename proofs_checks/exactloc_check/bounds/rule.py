"""The rule of format 2: weak duality, with one function for each condition.

A term costs w * gauge(z), and a limit asks for gauge(z) <= L. A flow gives each term a force q and
a multiplier mu, which is 1 unless costs are ranked. A leaf gives each limit a force and a price nu.

1. feasible:      the stated locations meet every constraint.
2. upper bound:   with each curved length rounded up, they cost at most the upper bound.
3. multipliers:   mu >= 0, and the j largest sum to at most the first j rank weights.
                  Then the cost is at least the sum of mu * w * gauge(z).
4. ball:          q lies in mu * w times the polar ball.  Then mu * w * gauge(z) >= <q, z>.
5. tree:          a branch has a child for each edge of an obstacle.  So a feasible placement is
                  beyond each edge on the way to some leaf.
6. prices:        nu >= 0, a limit's q lies in nu times the polar ball, and each edge has a
                  sigma >= 0.  Then <q, z> - nu * L and sigma * (depth inside the edge) are <= 0.
7. conservation:  all of these add up to an affine function of the locations that is at most the
                  cost. It does not depend on a facility that has no region.
8. lower bound:   its least value over the regions' corners is at least the lower bound. A leaf
                  without a flow bounds 0 in place of the cost: a positive value shows it is empty.
"""

from collections.abc import Iterator, Mapping, Sequence
from heapq import nlargest
from itertools import accumulate
from operator import add, mul
from typing import NamedTuple

from ..certificate import Invalid, Number, Point, Polygon, Problem, Unreadable
from ..form import counter_clockwise
from ..numerals import show, show_point
from ..rule import total
from .claim import Bounds, Branch, Claim, Forces, Leaf
from .columns import Column, Vectors, column_of, quotient, vectors_of
from .form import check_claim_form
from .lengths import Norm, edges_of, polar_of
from .terms import (
    Affine,
    Table,
    cost_table,
    first_too_long,
    limit_table,
    offsets_at,
    ranked_groups,
    row_lengths,
    work_of,
)

MAX_DEPTH = 500
Side = tuple[int, Point, Point]  # a facility, and the two ends of the edge that it is beyond


class Setting(NamedTuple):
    """The problem, laid out for the conditions."""

    problem: Problem
    terms: Table
    limits: Table
    norms: Mapping[str | None, Norm]
    polars: Mapping[str | None, Norm]
    grid: int


def check_claim(claim: Claim) -> None:
    """Return if the proof shows the bounds, or infeasibility, and raise Invalid if it does not."""
    check_claim_form(claim)
    setting = setting_of(claim.problem, claim.root_denominator)
    if claim.bounds is not None:
        check_feasible(setting, claim.bounds.locations)
        check_upper_bound(setting, claim.bounds)
    works = [checked_work(setting, flow, f"flows[{k}]") for k, flow in enumerate(claim.flows)]
    for place, leaf, sides in leaves_of(claim.problem, claim.tree):
        check_prices(setting, leaf, len(sides), place)
        bound = penalty_of(setting, leaf, sides)
        if leaf.flow is not None:
            bound = sum_of(bound, works[leaf.flow])
        check_net_forces(claim.problem, bound, place)
        check_lower_bound(least_value(claim.problem, bound), leaf, claim.bounds, place)


def setting_of(problem: Problem, grid: int) -> Setting:
    """The tables and norms of a well-formed problem."""
    norms: dict[str | None, Norm] = {n: counter_clockwise(b) for n, b in problem.balls.items()}
    norms.update(problem.exponents)
    polars = {name: polar_of(norm) for name, norm in norms.items()}
    return Setting(problem, cost_table(problem), limit_table(problem), norms, polars, grid)


def check_feasible(setting: Setting, locations: Sequence[Point]) -> None:
    """Condition 1."""
    problem, limits, grid = setting.problem, setting.limits, setting.grid
    for i, point in enumerate(locations):
        region = problem.site(i).region
        if region is not None and not is_in_region(point, region):
            raise Invalid(
                "feasible", f"locations[{i}]", f"{show_point(point)} is outside its region"
            )
        for k, obstacle in enumerate(problem.obstacles(i)):
            if all(depth(point, a, b) > 0 for a, b in edges_of(obstacle)):
                reason = f"{show_point(point)} is inside its obstacle {k}"
                raise Invalid("feasible", f"locations[{i}]", reason)
    z = offsets_at(limits, locations, 1)
    if (row := first_too_long(limits, setting.polars, z, limits.amounts, grid)) is not None:
        reason = f"the distance is not shown to be at most {show(limits.amounts.at(row))}"
        raise Invalid("feasible", limits.place(row), reason)


def depth(point: Point, a: Point, b: Point) -> Number:
    """Positive to the left of the edge from a to b, where a polygon's inside is."""
    return (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])


def is_in_region(point: Point, region: Polygon) -> bool:
    """The edges decide for a polygon. A segment or a point needs the box round it too."""
    in_box = all(min(c[k] for c in region) <= point[k] <= max(c[k] for c in region) for k in (0, 1))
    return in_box and all(depth(point, a, b) >= 0 for a, b in edges_of(region))


def check_upper_bound(setting: Setting, bounds: Bounds) -> None:
    """Condition 2. The objective grows with each cost, so larger lengths give a bound."""
    terms = setting.terms
    z = offsets_at(terms, bounds.locations, setting.grid)
    lengths = row_lengths(terms, setting.polars, z, setting.grid)
    costs = list(map(mul, terms.amounts.values, lengths.values))
    parts = []
    for start, stop, ranks in ranked_groups(setting.problem, terms):
        part = costs[start:stop]
        if ranks is not None:
            weights = list(filter(None, ranks.weights(stop - start)))
            part = list(map(mul, weights, nlargest(len(weights), part)))
        parts.append(total(part))
    cost = quotient(total(parts), terms.amounts.unit * lengths.unit)
    if cost > bounds.upper:
        reason = f"the locations are only shown to cost at most {show(cost)}"
        raise Invalid("upper bound", "upper_bound", f"{reason}: {show(cost - bounds.upper)} more")


def checked_work(setting: Setting, flow: Forces, place: str) -> Affine:
    """Conditions 3 and 4. Returns the sum of <q, z>, which they show is at most the cost."""
    sizes = setting.terms.amounts
    if flow.multipliers is not None:
        mu = column_of(flow.multipliers)
        check_multipliers(setting, mu, place)
        sizes = Column(list(map(mul, mu.values, sizes.values)), mu.unit * sizes.unit)
    q = Vectors(flow.xs, flow.ys, flow.denominator)
    check_forces(setting, setting.terms, q, sizes, "ball", place)
    return work_of(setting.terms, q)


def check_multipliers(setting: Setting, mu: Column, place: str) -> None:
    """Condition 3. Where costs are added, each rank weight is 1."""
    if min(mu.values, default=0) < 0:
        row = mu.values.index(min(mu.values))
        reason = f"mu = {show(mu.at(row))} is negative at {setting.terms.place(row)}"
        raise Invalid("multipliers", place, reason)
    for start, stop, ranks in ranked_groups(setting.problem, setting.terms):
        positive = sorted(filter(None, mu.values[start:stop]), reverse=True)
        weights = [1] * len(positive) if ranks is None else ranks.weights(len(positive))
        largest = accumulate(positive)
        for j, (used, allowed) in enumerate(zip(largest, accumulate(weights), strict=True), 1):
            if used > allowed * mu.unit:
                reason = (
                    f"from {setting.terms.place(start)} on, the {j} largest sum to "
                    f"{show(quotient(used, mu.unit))}, and the rank weights to {show(allowed)}"
                )
                raise Invalid("multipliers", place, reason)


def check_forces(
    setting: Setting, table: Table, q: Vectors, sizes: Column, condition: str, place: str
) -> None:
    """Condition 4, and its like for limits. The polar of the polar norm is the norm itself."""
    if (row := first_too_long(table, setting.norms, q, sizes, setting.grid)) is not None:
        force = show_point((quotient(q.xs[row], q.unit), quotient(q.ys[row], q.unit)))
        reason = f"q = {force} is not shown to lie in {show(sizes.at(row))} times the polar ball"
        raise Invalid(condition, f"{place}, {table.place(row)}", reason)


def leaves_of(
    problem: Problem, tree: Sequence[Branch | Leaf]
) -> Iterator[tuple[str, Leaf, tuple[Side, ...]]]:
    """Condition 5. Yields each leaf with its place, and the edges on the way to it."""
    waiting: list[tuple[Side, ...]] = [()]
    for k, node in enumerate(tree):
        if not waiting:
            raise Invalid("tree", f"tree[{k}]", "the tree is complete before this node")
        if len(sides := waiting.pop()) > MAX_DEPTH:
            raise Unreadable(f"tree[{k}] is deeper in the tree than the limit of {MAX_DEPTH}")
        if isinstance(node, Leaf):
            yield f"tree[{k}]", node, sides
        else:
            edges = edges_of(problem.obstacles(node.facility)[node.obstacle])
            waiting += [(*sides, (node.facility, a, b)) for a, b in reversed(edges)]
    if waiting:
        raise Invalid("tree", "tree", f"it ends with {len(waiting)} of its children missing")


def check_prices(setting: Setting, leaf: Leaf, side_count: int, place: str) -> None:
    """Condition 6."""
    if len(leaf.sides) != side_count:
        reason = f"expected {side_count} sides, one per branch above, found {len(leaf.sides)}"
        raise Invalid("tree", place, reason)
    prices = [nu for _, _, nu in leaf.limits]
    if (least := min([0, *prices, *leaf.sides])) < 0:
        raise Invalid("prices", place, f"the price {show(least)} is negative")
    check_forces(setting, setting.limits, limit_forces(leaf), column_of(prices), "prices", place)


def limit_forces(leaf: Leaf) -> Vectors:
    """The q of each limit."""
    return vectors_of([x for x, _, _ in leaf.limits], [y for _, y, _ in leaf.limits])


def penalty_of(setting: Setting, leaf: Leaf, sides: Sequence[Side]) -> Affine:
    """The sum of <q, z> - nu * L and of sigma * depth. It is at most 0 where the leaf applies."""
    xs, ys, constant = work_of(setting.limits, limit_forces(leaf))
    lengths = setting.limits.amounts
    paid = total(
        nu * length for (_, _, nu), length in zip(leaf.limits, lengths.values, strict=True)
    )
    constant -= quotient(paid, lengths.unit)
    for sigma, (i, a, b) in zip(leaf.sides, sides, strict=True):
        xs[i] += sigma * (a[1] - b[1])
        ys[i] += sigma * (b[0] - a[0])
        constant += sigma * depth((0, 0), a, b)
    return Affine(xs, ys, constant)


def sum_of(f: Affine, g: Affine) -> Affine:
    """f + g."""
    return Affine(list(map(add, f.xs, g.xs)), list(map(add, f.ys, g.ys)), f.constant + g.constant)


def check_net_forces(problem: Problem, bound: Affine, place: str) -> None:
    """Condition 7."""
    for i, force in enumerate(zip(bound.xs, bound.ys, strict=True)):
        if force != (0, 0) and problem.site(i).region is None:
            reason = f"the forces sum to {show_point(force)}, not to zero"
            raise Invalid("conservation", f"{place}, facilities[{i}]", reason)


def least_value(problem: Problem, bound: Affine) -> Number:
    """Over a region, a linear function is least at a corner."""
    return bound.constant + total(
        min(bound.xs[i] * x + bound.ys[i] * y for x, y in site.region)
        for i, site in problem.sites.items()
        if site.region is not None
    )


def check_lower_bound(least: Number, leaf: Leaf, bounds: Bounds | None, place: str) -> None:
    """Condition 8."""
    if leaf.flow is None:
        if least <= 0:
            reason = f"the bound {show(least)} is not positive, so the leaf may not be empty"
            raise Invalid("lower bound", place, reason)
    elif bounds is None:
        raise Invalid("lower bound", place, "a bound on the cost does not show infeasibility")
    elif least < bounds.lower:
        reason = f"this proves only {show(least)}: {show(bounds.lower - least)} less"
        raise Invalid("lower bound", place, reason)
