"""What an ordered objective asks of optimal locations, beside the cones.

The ranked sum of some terms' costs is never less than their Σ⟨q, z⟩, and in an optimum it is
equal. That is a convex condition. Where it fails, one sort gives an inequality that says so.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from operator import itemgetter, mul

from gmpy2 import mpq

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import Exact, compact, total
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.objective import Objective, rank_weights
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded
from exactloc.solvers.optimal_set.carving import Corner, carve
from exactloc.solvers.optimal_set.conditions import Conditions, Tie, ball, common, tightest
from exactloc.solvers.optimal_set.inequalities import JointInequality, reduced
from exactloc.solvers.simplex.fan import Fan, Sector

_CLOSE = mpq(1, 2**30)


def is_joint(problem: Problem) -> bool:
    """Whether the costs of several facilities are ranked together, and not only for the largest."""
    if problem.objective is None or len(problem.facilities) == 1:
        return False
    return any(rank_weights(problem.objective, problem.demand_count + len(problem.links))[1:])


class RankedConditions(Conditions):
    """These are all the conditions, unless the objective `is_joint`: then `cut_at` has the rest.

    No ranked term costs more than the optimum over λ₁. That says it all for `max`, and otherwise
    gives a bounded polytope to begin with.
    """

    def __init__(self, problem: Problem, result: Bounded) -> None:
        super().__init__(problem, result)
        self._optimum = result.upper
        self._ranked_links = () if problem.objective is None else problem.links
        gauges = problem.gauges.items()
        self._fans = {name: Fan(gauge, None, 0) for name, gauge in gauges if gauge.exponent is None}

    def _radius(self, objective: Objective) -> mpq:
        return self._optimum / rank_weights(objective, 1)[0]

    @cached_property
    def ties(self) -> list[Tie]:
        """Those of the flow, and a ball for each ranked link."""
        problem, ties = self.problem, list(super().ties)
        if problem.objective is not None:
            radius = self._radius(problem.objective)
            ties += [
                Tie(i, j, ball(problem.gauges[norm].vertices, radius / v), ("term", k))
                for k, (i, j, v, norm) in enumerate(problem.links, problem.demand_count)
                if v and i != j
            ]
        return ties

    def _own(self, i: int) -> list[HalfPlane]:
        problem, planes = self.problem, super()._own(i)
        objective = problem.objective or problem.facilities[i].objective
        if objective is None or objective.is_sum or not any(problem.facilities[i].demands.weights):
            return planes
        planes = tightest([*planes, *self._balls(i, self._radius(objective))])
        if problem.objective is not None and len(problem.facilities) > 1:
            return planes
        sides = [JointInequality((normal,), bound) for normal, bound in planes]
        corners = [(vertex,) for vertex in common(planes).vertices]
        _, cuts = carve(corners, sides, partial(self.cut_at, objective, [i]))
        return tightest([*planes, *(reduced(HalfPlane(n, bound)) for (n,), bound in cuts)])

    def _balls(self, i: int, radius: mpq) -> Iterator[HalfPlane]:
        """w·γ(x − d) ≤ radius, for all demands."""
        d = self.problem.facilities[i].demands
        for norm in set(d.norms):
            columns = zip(d.xs, d.ys, d.weights, d.norms, strict=True)
            rows = [(x, y, radius / w) for x, y, w, name in columns if w and name == norm]
            for p in self.problem.gauges[norm].polar_vertices if rows else ():
                a, b = map(compact, p)
                yield reduced(HalfPlane(p, min([a * x + b * y + r for x, y, r in rows])))

    def cut_at(
        self, objective: Objective, facilities: Sequence[int], corner: Corner
    ) -> JointInequality | None:
        """An inequality that cuts off these locations of one facility, or of all, if any does.

        The way there is tried close to the known optimum first. A cut from there is likely to pass
        through that optimum, and a few of those leave a unique one alone.
        """
        known = tuple(self.locations[i] for i in facilities)
        near = tuple(a + (b - a) * _CLOSE for a, b in zip(known, corner, strict=True))
        for points in (near, corner) if corner != known else ():
            value, slopes = self._ranked_cost(objective, dict(zip(facilities, points, strict=True)))
            forces, constant = self._work(facilities)
            normals = tuple(map(Vector.__sub__, slopes, forces))
            level = sum(map(Vector.dot, slopes, points), constant - value)
            if (cut := JointInequality(normals, level)).excess(points) > 0:
                return cut
        return None

    def _work(self, facilities: Sequence[int]) -> tuple[list[Vector], mpq]:
        """The ranked terms' Σ⟨q, z⟩, as its gradient for each facility and its constant."""
        problem, (xs, ys, unit, _) = self.problem, self.forces
        forces, constant = [], mpq(0)
        for i in facilities:
            span, d = problem.spans[i], problem.facilities[i].demands
            qx, qy = xs[span.start : span.stop], ys[span.start : span.stop]
            forces.append(Vector(total(qx), total(qy)) / unit)
            constant -= mpq(total(map(mul, qx, d.xs)) + total(map(mul, qy, d.ys)), unit)
        for k, (i, j, _, _) in enumerate(self._ranked_links, problem.demand_count):
            forces[i] += Vector(xs[k], ys[k]) / unit
            forces[j] -= Vector(xs[k], ys[k]) / unit
        return forces, constant

    def _ranked_cost(
        self, objective: Objective, points: dict[int, Vector]
    ) -> tuple[Exact, list[Vector]]:
        """The ranked sum, and a subgradient for each facility."""
        terms = sorted(self._costs(points), key=itemgetter(0), reverse=True)
        ranks = rank_weights(objective, len(terms))
        pulls: defaultdict[tuple[int, int | None, Sector], Exact] = defaultdict(int)
        for rank, (_, weight, kind) in zip(filter(None, ranks), terms, strict=False):
            pulls[kind] += rank * weight
        slopes = dict.fromkeys(points, ORIGIN)
        for (i, j, sector), pull in pulls.items():
            slopes[i] += Vector(sector.px, sector.py) * pull
            if j is not None:
                slopes[j] -= Vector(sector.px, sector.py) * pull
        value = total(map(mul, filter(None, ranks), map(itemgetter(0), terms)))
        return value, list(slopes.values())

    def _costs(
        self, points: dict[int, Vector]
    ) -> Iterator[tuple[Exact, Exact, tuple[int, int | None, Sector]]]:
        """For each ranked term: its cost, its weight, and its two facilities and sector."""
        fans = self._fans
        for i, (x, y) in points.items():
            d = self.problem.facilities[i].demands
            for dx, dy, weight, norm in zip(d.xs, d.ys, d.weights, d.norms, strict=True):
                sector = fans[norm].sector_of(zx := x - dx, zy := y - dy)
                yield weight * (sector.px * zx + sector.py * zy), weight, (i, None, sector)
        for i, j, weight, norm in self._ranked_links:
            sector = fans[norm].sector_of(*(z := points[i] - points[j]))
            yield weight * (sector.px * z.x + sector.py * z.y), weight, (i, j, sector)
