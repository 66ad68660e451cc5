"""Where the facilities are, which sector each term is in, and what a motion runs into first."""

from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact, compact, total
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.solvers.path.parts import ZERO, Fence, Pair, Sectors, Term

_Heaps: TypeAlias = dict[tuple[Sectors, int, int, Pair], list[tuple[Exact, Exact, int]]]
"""For a sector and one of its walls, the demands in it, with the nearest to that wall on top."""

Velocities: TypeAlias = Mapping[int, Pair]


class Stop(NamedTuple):
    """After this time a fence is reached, or a term reaches a ray, or with no ray, its apex."""

    time: Pair
    owner: Term | Fence
    ray: int | None = None


class Placement:
    """Facility i is at points[i] + ε·nudges[i]. The last is the ground, which stays at 0.

    The gradient of the cost is forces[0] + t·forces[1], and the cost is costs[0] + t·costs[1].
    """

    def __init__(self, problem: Problem, locations: Sequence[Vector], noise: Iterator[int]) -> None:
        self.ground = count = len(locations)
        self.points: list[Pair] = [*((compact(x), compact(y)) for x, y in locations), ZERO]
        self.nudges = [ZERO] * (count + 1)
        self.forces: list[list[Exact]] = [[0] * (2 * count + 2) for _ in range(2)]
        self._heaps: list[_Heaps] = [{} for _ in range(count)]
        self._watched: list[dict[Term | Fence, None]] = [{} for _ in range(count + 1)]
        self.terms = {term.number: term for term in _terms(problem)}
        for term in self.terms.values():
            term.shift = next(noise), next(noise)
            term.sector = self._sector_of(term)
            self.enter(term)
        for fence in _fences(problem, noise):
            self._watched[fence.i][fence] = self._watched[fence.j][fence] = None
        lengths = [(t.weight, self._level(t, t.gradient)[0]) for t in self.terms.values()]
        self.costs = [mpq(total(w[part] * length for w, length in lengths)) for part in (0, 1)]

    def _sector_of(self, term: Term) -> int:
        (x, nudge_x), (y, nudge_y) = self._level(term, (1, 0)), self._level(term, (0, 1))
        r = term.sectors.gauge.sector(Vector(x, y) if x or y else Vector(nudge_x, nudge_y))
        _, normal = term.sectors.walls[r][0]
        return (r - 1) % len(term.sectors.rays) if self._level(term, normal) > ZERO else r

    def _level(self, owner: Term | Fence, normal: Pair) -> Pair:
        """⟨normal, z⟩."""
        (x, y), (u, v) = self.points[owner.i], self.points[owner.j]
        (ex, ey), (eu, ev) = self.nudges[owner.i], self.nudges[owner.j]
        (dx, dy), (sx, sy) = (owner.point, owner.shift) if type(owner) is Term else (ZERO, ZERO)
        a, b = normal
        return a * (x - u - dx) + b * (y - v - dy), a * (ex - eu - sx) + b * (ey - ev - sy)

    def enter(self, term: Term) -> None:
        """Count a term, once its sector and rows are set."""
        self._pull(term, 1)
        if term.j != self.ground or term.rows:
            self._watched[term.i][term] = self._watched[term.j][term] = None
            return
        (x, y), (u, v) = term.point, term.shift
        for ray, (a, b) in term.sectors.walls[term.sector]:
            heap = self._heaps[term.i].setdefault((term.sectors, term.sector, ray, (a, b)), [])
            heappush(heap, (a * x + b * y, a * u + b * v, term.number))

    def withdraw(self, term: Term) -> None:
        """Undo `enter`, before the term changes. The heaps drop it when it comes to the top."""
        self._pull(term, -1)
        self._watched[term.i].pop(term, None)
        self._watched[term.j].pop(term, None)

    def _pull(self, term: Term, sign: int) -> None:
        part = int(term.j != self.ground)
        forces, weight = self.forces[part], sign * term.weight[part]
        for axis, component in enumerate(term.gradient):
            forces[2 * term.i + axis] += weight * component
            forces[2 * term.j + axis] -= weight * component

    def first_stop(self, velocities: Velocities) -> Stop:
        """What the motion reaches first. A motion that lowers the cost reaches something."""
        stops = [stop for i, v in velocities.items() for stop in self._demand_stops(i, *v)]
        for owner in {owner: None for i in velocities for owner in self._watched[i]}:
            (x, y), (u, v) = velocities.get(owner.i, ZERO), velocities.get(owner.j, ZERO)
            if x != u or y != v:
                stops += self._stops_of(owner, x - u, y - v)
        return min(stops, key=itemgetter(0))

    def _demand_stops(self, i: int, vx: Exact, vy: Exact) -> Iterator[Stop]:
        (x, y), (u, v) = self.points[i], self.nudges[i]
        for (_, sector, ray, (a, b)), heap in self._heaps[i].items():
            if heap and (rate := a * vx + b * vy) > 0:
                while heap:
                    level, nudge, number = heap[0]
                    term = self.terms[number]
                    if term.sector == sector and not term.rows:
                        yield Stop(
                            _time(level - a * x - b * y, nudge - a * u - b * v, rate), term, ray
                        )
                        break
                    heappop(heap)

    def _stops_of(self, owner: Term | Fence, vx: Exact, vy: Exact) -> Iterator[Stop]:
        walls: Sequence[tuple[int | None, Pair]]
        bound = ZERO
        if isinstance(owner, Fence):
            walls, bound = [(None, owner.normal)], owner.bound
        elif owner.rows:
            walls = [(None, (-owner.gradient[0], -owner.gradient[1]))]
        else:
            walls = owner.sectors.walls[owner.sector]
        for ray, normal in walls:
            if (rate := normal[0] * vx + normal[1] * vy) > 0:
                level, nudge = self._level(owner, normal)
                yield Stop(_time(bound[0] - level, bound[1] - nudge, rate), owner, ray)

    def advance(self, velocities: Velocities, time: Pair) -> None:
        """Move the facilities on."""
        for places, step in zip((self.points, self.nudges), time, strict=True):
            for i, (vx, vy) in velocities.items() if step else ():
                places[i] = compact(places[i][0] + step * vx), compact(places[i][1] + step * vy)
        for part, forces in enumerate(self.forces if time[0] else ()):
            slopes = (forces[2 * i] * x + forces[2 * i + 1] * y for i, (x, y) in velocities.items())
            self.costs[part] += time[0] * sum(slopes)


def _time(gap: Exact, nudge: Exact, rate: Exact) -> Pair:
    return (gap, nudge) if rate == 1 else (mpq(gap, rate), mpq(nudge, rate))


def _terms(problem: Problem) -> Iterator[Term]:
    """Those that can cost something."""
    ground = len(problem.facilities)
    sectors = {name: Sectors(g) for name, g in problem.gauges.items() if g.exponent is None}
    for i, (facility, span) in enumerate(zip(problem.facilities, problem.spans, strict=True)):
        d = facility.demands
        for k, x, y, weight, norm in zip(span, d.xs, d.ys, d.weights, d.norms, strict=True):
            if weight:
                yield Term(k, (i, ground), (x, y), (weight, 0), sectors[norm])
    for k, (i, j, weight, norm) in enumerate(problem.links, problem.demand_count):
        if weight and i != j:
            yield Term(k, (i, j), ZERO, (0, compact(weight)), sectors[norm])


def _fences(problem: Problem, noise: Iterator[int]) -> Iterator[Fence]:
    ground = len(problem.facilities)

    def fence(limit: int | None, ends: tuple[int, int], normal: Vector, bound: mpq) -> Fence:
        slack = next(noise)
        return Fence(limit, ends, (compact(normal.x), compact(normal.y)), (compact(bound), slack))

    for i, facility in enumerate(problem.facilities):
        for plane in () if facility.region is None else facility.region.half_planes:
            yield fence(None, (i, ground), *plane)
    for k, (_, i, j, centre, length, norm) in enumerate(problem.reaches):
        for p in problem.gauges[norm].polar_vertices if i != j else ():
            yield fence(k, (i, ground if j is None else j), p, length + p.dot(centre))
