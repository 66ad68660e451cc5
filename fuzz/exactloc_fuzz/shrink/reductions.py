"""The edits that may make a problem simpler, boldest first.

An edit may be invalid, out of scope or no simpler. The shrinker drops those.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations

import gmpy2
from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.vector import Vector
from exactloc.model.terms import Demand, Link
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.random_balls import NAMED

PLAIN_GAUGES = (*NAMED, Gauge([(1, 0), (0, 1), (-1, -1)]))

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
    return draft._replace(groups=[draft.groups[i] for i in kept], links=links)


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
    ball = gauge.vertices
    unit = _common_unit(c for b in ball for c in b)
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


def _all_numbers(draft: Draft) -> Iterator[Draft]:
    def mapped(change: Callable[[Demand], Demand]) -> Draft:
        return draft._replace(groups=[[change(d) for d in group] for group in draft.groups])

    def placed(place: Callable[[Vector], Vector]) -> Draft:
        return mapped(lambda d: Demand(*place(d.point), d.weight, d.norm))

    def shifted(origin: Vector) -> Draft:
        return placed(lambda point: point - origin)

    unit_links = [link._replace(weight=_ONE) for link in draft.links]
    yield mapped(lambda d: d._replace(weight=_ONE))._replace(links=unit_links)
    yield draft.with_weights_times(1 / _common_unit(term.weight for term in draft.terms))
    points = [demand.point for demand in draft.demands]
    xs, ys = (sorted({point[axis] for point in points}) for axis in (0, 1))
    yield placed(lambda p: Vector(0, 0))
    yield placed(lambda p: Vector(xs.index(p.x), ys.index(p.y)))
    yield placed(lambda p: Vector(p.x, 0))
    yield placed(lambda p: Vector(0, p.y))
    for origin in (Vector(xs[0], ys[0]), *points, Vector(_halved(xs[0]), _halved(ys[0]))):
        yield shifted(origin)
    unit = _common_unit([*xs, *ys])
    yield placed(lambda p: p / unit)
    yield placed(lambda p: Vector(_halved(p.x), _halved(p.y)))
    yield placed(lambda p: -p)
    halved_links = [link._replace(weight=_halved(link.weight + 1)) for link in draft.links]
    yield mapped(lambda d: d._replace(weight=_halved(d.weight + 1)))._replace(links=halved_links)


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


def _smaller(value: mpq) -> list[mpq]:
    whole = int(value)
    near = [whole - 1 if whole > 0 else whole + 1] if abs(whole) < 16 else []
    wholes = (0, 1, -1, int(value / 1000), int(value / 10), int(value / 2), whole, *near)
    return [*map(mpq, wholes), -value]


def _halved(value: mpq) -> mpq:
    return mpq(int(value / 2))


def _common_unit(values: Iterable[mpq]) -> mpq:
    """The largest rational of which every value is a whole multiple; 1 if all are zero."""
    listed = list(values)
    top = gmpy2.gcd(*(value.numerator for value in listed))
    return mpq(top, gmpy2.lcm(*(value.denominator for value in listed))) or _ONE


REDUCTIONS = (
    _fewer_facilities,
    _fewer_terms,
    _plainer_norms,
    _all_numbers,
    _paired_terms,
    _single_numbers,
)
