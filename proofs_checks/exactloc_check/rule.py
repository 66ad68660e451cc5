"""The rule: Theorem 2.4 of Maier (2015), with one function for each condition.

Every term of the cost is w * gauge(z), where z is x_i - d for a demand and x_i - x_j for a link.
The certificate gives each term a vector p. Let b range over the vertices of the term's ball.

1. ball:          <p, b> <= 1 for all b.  Then gauge(z') >= <p, z'> for every z'.
2. cone:          if w > 0, z is a non-negative combination of the b with <p, b> = 1.
                  Then gauge(z) = <p, z>.
3. conservation:  the w * p cancel at each facility.  Then the sum of w * <p, z> over all terms
                  does not depend on the locations.
4. objective:     that sum is the stated value.

By 1 and 3 no locations cost less than the sum, and by 2 the stated locations cost just that.

The rule only adds, subtracts, multiplies and compares, so it runs on any exact rational type.
"""

from collections.abc import Iterable, Sequence
from operator import mul
from typing import NamedTuple

from .certificate import Certificate, Invalid, Number, Point
from .form import check_form, counter_clockwise
from .numerals import show, show_point

Direction = tuple[int, int]


class Terms(NamedTuple):
    """All terms by column: the demands of each facility in turn, then the links."""

    zxs: list[Number]
    zys: list[Number]
    weights: list[Number]
    kinds: list[int]  # for each term, its position in `pairs`
    pairs: list[tuple[str | None, Point]]  # the distinct (ball's name, p)


def check(certificate: Certificate) -> None:
    """Return if the certificate proves its claim, and raise Invalid if it does not."""
    check_form(certificate)
    terms = list_terms(certificate)
    touching = check_ball(certificate, terms)
    check_cone(certificate, terms, touching)
    check_conservation(certificate)
    check_objective(certificate, terms)


def list_terms(certificate: Certificate) -> Terms:
    """The z, w, ball and p of every term."""
    problem, locations = certificate.problem, certificate.locations
    zxs: list[Number] = []
    zys: list[Number] = []
    weights: list[Number] = []
    norms: list[str | None] = []
    flows: list[int] = []
    for i, demands in enumerate(problem.facilities):
        x, y = locations[i]
        zxs += [x - dx for dx in demands.xs]
        zys += [y - dy for dy in demands.ys]
        weights += demands.weights
        norms += demands.norms
        flows += certificate.demand_flows[i]
    for i, j, weight, norm in problem.links:
        zxs.append(locations[i][0] - locations[j][0])
        zys.append(locations[i][1] - locations[j][1])
        weights.append(weight)
        norms.append(norm)
    flows += certificate.link_flows
    seen: dict[tuple[str | None, int], int] = {}
    kinds = [seen.setdefault(pair, len(seen)) for pair in zip(norms, flows, strict=True)]
    pairs = [(norm, certificate.vectors[flow]) for norm, flow in seen]
    return Terms(zxs, zys, weights, kinds, pairs)


def check_ball(certificate: Certificate, terms: Terms) -> list[list[Direction]]:
    """Condition 1. For each kind of term, return the directions of the b with <p, b> = 1."""
    balls = {name: counter_clockwise(ball) for name, ball in certificate.problem.balls.items()}
    cleared = {name: [over_one_denominator(b) for b in ball] for name, ball in balls.items()}
    touching = []
    for kind, (name, p) in enumerate(terms.pairs):
        px, py, p_denominator = over_one_denominator(p)
        directions = []
        for r in near_summit(cleared[name], px, py):
            bx, by, b_denominator = cleared[name][r]
            excess = px * bx + py * by - p_denominator * b_denominator
            if excess == 0:
                directions.append((bx, by))
            elif excess > 0:
                b = balls[name][r]
                residual = show(p[0] * b[0] + p[1] * b[1] - 1)
                reason = f"p = {show_point(p)} has <p, b> - 1 = {residual} at b = {show_point(b)}"
                raise Invalid("ball", place_of(certificate, terms.kinds.index(kind)), reason)
        touching.append(directions)
    return touching


def near_summit(ring: Sequence[tuple[int, int, int]], px: int, py: int) -> Iterable[int]:
    """Positions in a convex ring, among which are all where <p, b> is greatest.

    Round the ring <p, b> rises once and falls once, so a vertex that neither neighbour beats is
    a summit, and only a neighbour can tie with it. The climb ends at such a vertex.
    """
    if len(ring) <= 32:
        return range(len(ring))

    def beats(r: int, s: int) -> bool:
        (ax, ay, a_denominator), (bx, by, b_denominator) = ring[r], ring[s]
        return (px * ax + py * ay) * b_denominator > (px * bx + py * by) * a_denominator

    r, stride = 0, len(ring) // 2
    while stride:
        if beats(ahead := (r + stride) % len(ring), r):
            r = ahead
        elif beats(behind := (r - stride) % len(ring), r):
            r = behind
        else:
            stride //= 2
    return r - 1, r, (r + 1) % len(ring)


def check_cone(certificate: Certificate, terms: Terms, touching: list[list[Direction]]) -> None:
    """Condition 2."""
    walls = [walls_of(directions) for directions in touching]
    for index, (zx, zy, kind) in enumerate(zip(terms.zxs, terms.zys, terms.kinds, strict=True)):
        for nx, ny in walls[kind]:
            if nx * zx + ny * zy < 0 and terms.weights[index] > 0:
                reason = (
                    f"z = {show_point((zx, zy))} is not in K(p) for "
                    f"p = {show_point(terms.pairs[kind][1])}: <n, z> = {show(nx * zx + ny * zy)} "
                    f"for its inward normal n = {show_point((nx, ny))}"
                )
                raise Invalid("cone", place_of(certificate, index), reason)


def walls_of(directions: Sequence[Direction]) -> list[Direction]:
    """Vectors n such that z is a non-negative combination of `directions` iff all <n, z> >= 0.

    A line touches a convex polygon in no vertex, in one, or in two.
    """
    if not directions:
        return [(1, 0), (-1, 0), (0, 1), (0, -1)]
    if len(directions) == 1:
        [(ax, ay)] = directions
        return [(-ay, ax), (ay, -ax), (ax, ay)]
    (ax, ay), (bx, by) = directions
    if ax * by > ay * bx:
        return [(-ay, ax), (by, -bx)]
    return [(ay, -ax), (-by, bx)]


def check_conservation(certificate: Certificate) -> None:
    """Condition 3, one coordinate at a time."""
    problem = certificate.problem
    residuals = []
    for axis in (0, 1):
        component = [p[axis] for p in certificate.vectors]
        parts = [
            list(map(mul, demands.weights, map(component.__getitem__, flows)))
            for demands, flows in zip(problem.facilities, certificate.demand_flows, strict=True)
        ]
        for link, flow in zip(problem.links, certificate.link_flows, strict=True):
            parts[link.i].append(link.weight * component[flow])
            parts[link.j].append(-link.weight * component[flow])
        residuals.append([total(part) for part in parts])
    for i, (x, y) in enumerate(zip(*residuals, strict=True)):
        if x != 0 or y != 0:
            reason = f"the weighted flows sum to {show_point((x, y))}, not to zero"
            raise Invalid("conservation", f"facilities[{i}]", reason)


def check_objective(certificate: Certificate, terms: Terms) -> None:
    """Condition 4. After conditions 1 and 2, w * <p, z> is the true cost of each term."""
    pxs = map([p[0] for _, p in terms.pairs].__getitem__, terms.kinds)
    pys = map([p[1] for _, p in terms.pairs].__getitem__, terms.kinds)
    columns = zip(terms.weights, pxs, terms.zxs, pys, terms.zys, strict=True)
    cost = total(w * (px * zx + py * zy) for w, px, zx, py, zy in columns)
    if cost != certificate.objective:
        excess = show(certificate.objective - cost)
        reason = f"the locations cost {show(cost)}; stated value - cost = {excess}"
        raise Invalid("objective", "objective", reason)


def over_one_denominator(point: Point) -> tuple[int, int, int]:
    """Integers (x, y, d) with d > 0 such that the point is (x/d, y/d)."""
    x, y = point
    x_denominator, y_denominator = int(x.denominator), int(y.denominator)
    return (
        int(x.numerator) * y_denominator,
        int(y.numerator) * x_denominator,
        x_denominator * y_denominator,
    )


def total(values: Iterable[Number]) -> Number:
    """The sum, taken as a tree: a running sum over many denominators takes quadratic time."""
    level = list(values)
    while len(level) > 32:
        level = [sum(level[k : k + 32]) for k in range(0, len(level), 32)]
    return sum(level)


def place_of(certificate: Certificate, index: int) -> str:
    """Where the term with this position in `Terms` stands in the file."""
    for i, demands in enumerate(certificate.problem.facilities):
        if index < len(demands.xs):
            return f"facilities[{i}].demands[{index}]"
        index -= len(demands.xs)
    return f"links[{index}]"
