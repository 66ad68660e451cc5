"""The edits that may make a problem simpler, boldest first.

An edit may be invalid, out of scope or no simpler. The shrinker drops those.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.vector import Vector
from exactloc.model.objective import Objective
from exactloc.model.terms import Demand, Link
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.random_balls import CURVED, NAMED
from exactloc_fuzz.generate.sizes import common_unit

PLAIN_GAUGES = (*NAMED, Gauge([(1, 0), (0, 1), (-1, -1)]), *CURVED)
PLAIN_OBJECTIVES = tuple(map(Objective, ("max", "top:2", "centdian:1/2", "top:3", (2, 1))))

_ONE = mpq(1)


def _fewer_facilities(draft: Draft) -> Iterator[Draft]:
    everyone = range(len(draft.groups))
    for i in everyone:
        yield _only(draft, [i])
    for link in draft.links:
        yield _only(draft, sorted({link.i, link.j}))
    for kept in _with_runs_removed(len(everyone)):
        yield _only(draft, kept)
    for link in draft.links:
        keep, drop = sorted((link.i, link.j))
        yield _joined(draft, keep, drop, draft.groups[keep])
        yield _joined(draft, keep, drop, draft.groups[drop])
        yield _joined(draft, keep, drop, [*draft.groups[keep], *draft.groups[drop]])


def _with_runs_removed(count: int) -> Iterator[list[int]]:
    """The indices below `count` without all of them, then without a half, a quarter, and so on."""
    length = count
    while length:
        for start in range(0, count, length):
            yield [*range(start), *range(start + length, count)]
        length //= 2


def _only(draft: Draft, kept: Sequence[int]) -> Draft:
    new = {old: k for k, old in enumerate(kept)}
    links = [Link(new[i], new[j], v, n) for i, j, v, n in draft.links if i in new and j in new]
    objectives = {
        None if i is None else new[i]: objective
        for i, objective in draft.objectives.items()
        if i is None or i in new
    }
    rules = [
        rule._replace(ends=tuple(new[i] for i in rule.ends))
        for rule in draft.rules
        if all(i in new for i in rule.ends)
    ]
    groups = [draft.groups[i] for i in kept]
    return draft._replace(groups=groups, links=links, objectives=objectives, rules=rules)


def _joined(draft: Draft, keep: int, drop: int, group: Sequence[Demand]) -> Draft:
    """One facility with the given demands, and with the links of both."""
    links = [
        Link(keep if i == drop else i, keep if j == drop else j, weight, norm)
        for i, j, weight, norm in draft.links
        if {i, j} != {keep, drop}
    ]
    joined = draft.with_group(keep, group)._replace(links=links)
    return _only(joined, [i for i in range(len(draft.groups)) if i != drop])


def _fewer_terms(draft: Draft) -> Iterator[Draft]:
    yield draft._replace(groups=[group[:1] for group in draft.groups])
    for i, group in enumerate(draft.groups):
        for kept in _with_runs_removed(len(group)):
            yield draft.with_group(i, [group[m] for m in kept])
    for kept in _with_runs_removed(len(draft.links)):
        yield draft._replace(links=[draft.links[k] for k in kept])


def _fewer_rules(draft: Draft) -> Iterator[Draft]:
    for kept in _with_runs_removed(len(draft.rules)):
        yield draft._replace(rules=[draft.rules[k] for k in kept])
    for k, rule in enumerate(draft.rules):
        for kept in _with_runs_removed(len(rule.points)):
            if kept:
                yield draft.with_rule(k, rule._replace(points=tuple(rule.points[m] for m in kept)))


def _plainer_objectives(draft: Draft) -> Iterator[Draft]:
    for owner in draft.objectives:
        others = {i: objective for i, objective in draft.objectives.items() if i != owner}
        yield draft._replace(objectives=others)
        for plainer in PLAIN_OBJECTIVES:
            yield draft._replace(objectives={**others, owner: plainer})


def _paired_terms(draft: Draft) -> Iterator[Draft]:
    """Where a fault needs weights to balance, a demand can only go if its weight is made up for."""
    for i, group in enumerate(draft.groups):
        for (m, first), (n, second) in combinations(enumerate(group), 2):
            rest = [*group[:m], *group[m + 1 : n], *group[n + 1 :]]
            yield draft.with_group(i, rest)
            for heir in (first, second):
                yield draft.with_group(
                    i, [*rest, heir._replace(weight=first.weight + second.weight)]
                )
        for m, demand in enumerate(group):
            smaller = draft.with_group(i, [*group[:m], *group[m + 1 :]])
            for k, link in enumerate(draft.links):
                if i in (link.i, link.j):
                    yield smaller.with_link_weight(k, link.weight - demand.weight)


def _plainer_norms(draft: Draft) -> Iterator[Draft]:
    for name, gauge in draft.norms.items():
        rest = draft._replace(
            groups=[
                [d._replace(norm=None) if d.norm == name else d for d in g] for g in draft.groups
            ],
            links=[link._replace(norm=None) if link.norm == name else link for link in draft.links],
            rules=[rule._replace(norm=None) if rule.norm == name else rule for rule in draft.rules],
            norms={other: kept for other, kept in draft.norms.items() if other != name},
        )
        yield from (rest, rest._replace(norm=gauge))
    for plainer in _plainer_gauges(draft.norm):
        yield draft._replace(norm=plainer)
    for name, gauge in draft.norms.items():
        for plainer in _plainer_gauges(gauge):
            yield draft._replace(norms={**draft.norms, name: plainer})


def _plainer_gauges(gauge: Gauge) -> Iterator[Gauge]:
    yield from PLAIN_GAUGES
    if gauge.exponent is not None:
        return
    ball = gauge.vertices
    unit = common_unit(c for b in ball for c in b)
    balls = [[b / unit for b in ball]]
    for sx, sy in ((2, 2), (2, 1), (1, 2)):
        balls.append([Vector(int(x / sx), int(y / sy)) for x, y in ball])
    for b in ball:
        others = [c for c in ball if c != b and not (gauge.is_symmetric and c == -b)]
        balls.append(others)
        for moved in (Vector(_halved(b.x), b.y), Vector(b.x, _halved(b.y))):
            balls.append([*others, moved, *([-moved] if gauge.is_symmetric else [])])
    for points in balls:
        with suppress(InputError):
            yield Gauge(convex_hull(points))


def _all_weights(draft: Draft) -> Iterator[Draft]:
    unit = common_unit(term.weight for term in draft.terms)
    yield draft.with_weights(lambda _: _ONE)
    yield draft.with_weights_times(1 / unit)
    yield draft.with_weights(lambda weight: _halved(weight + 1))
    # A fault may need tiny weights.
    yield draft.with_weights(lambda _: unit)
    for factor in (2**16, 16, 2) if unit < 1 else ():
        yield draft.with_weights_times(mpq(factor))


def _all_points(draft: Draft) -> Iterator[Draft]:
    placed, points = draft.with_points, draft.points
    xs, ys = (sorted({point[axis] for point in points}) for axis in (0, 1))
    yield placed(lambda p: Vector(0, 0))
    yield placed(lambda p: Vector(xs.index(p.x), ys.index(p.y)))
    yield placed(lambda p: Vector(p.x, 0))
    yield placed(lambda p: Vector(0, p.y))
    corner = Vector(xs[0], ys[0])
    # A fault may need a large offset, but perhaps a round one, and on one axis.
    offsets = [Vector(10**k, 10**k * both) for k in range(3, 10) for both in (0, 1)]
    half = Vector(_halved(corner.x), _halved(corner.y))
    for origin in (corner, *points, *(corner - offset for offset in offsets), half):
        yield placed(origin.__rsub__)
    unit = common_unit([*xs, *ys, *(rule.length for rule in draft.rules)])
    yield draft.with_lengths_times(1 / unit)
    for factor in (2**16, 16, 2) if unit < 1 else ():
        yield draft.with_lengths_times(mpq(factor))
    yield placed(lambda p: Vector(_halved(p.x), _halved(p.y)))
    yield placed(lambda p: corner + Vector(*map(_halved, p - corner)))
    yield placed(lambda p: corner + Vector(xs.index(p.x), ys.index(p.y)))
    yield placed(lambda p: -p)


def _single_numbers(draft: Draft) -> Iterator[Draft]:
    for i, group in enumerate(draft.groups):
        for m, demand in enumerate(group):
            for changed in (
                *(demand._replace(weight=w) for w in _smaller(demand.weight)),
                *(demand._replace(x=x) for x in _smaller(demand.x)),
                *(demand._replace(y=y) for y in _smaller(demand.y)),
            ):
                yield draft.with_group(i, [*group[:m], changed, *group[m + 1 :]])
    for k, link in enumerate(draft.links):
        for weight in _smaller(link.weight):
            yield draft.with_link_weight(k, weight)


def _numbers_of_rules(draft: Draft) -> Iterator[Draft]:
    for k, rule in enumerate(draft.rules):
        for length in _smaller(rule.length) if rule.length else ():
            yield draft.with_rule(k, rule._replace(length=length))
        for m, (x, y) in enumerate(rule.points):
            nearer = *(Vector(u, y) for u in _smaller(x)), *(Vector(x, v) for v in _smaller(y))
            for point in nearer:
                points = (*rule.points[:m], point, *rule.points[m + 1 :])
                yield draft.with_rule(k, rule._replace(points=points))


def _smaller(value: mpq) -> list[mpq]:
    whole = int(value)
    near = [whole - 1 if whole > 0 else whole + 1] if abs(whole) < 16 else []
    wholes = (0, 1, -1, int(value / 1000), int(value / 10), int(value / 2), whole, *near)
    return [*map(mpq, wholes), -value]


def _halved(value: mpq) -> mpq:
    return mpq(int(value / 2))


REDUCTIONS = (
    _fewer_facilities,
    _fewer_terms,
    _fewer_rules,
    _plainer_objectives,
    _plainer_norms,
    _all_weights,
    _all_points,
    _paired_terms,
    _single_numbers,
    _numbers_of_rules,
)
