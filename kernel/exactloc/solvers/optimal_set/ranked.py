"""What an ordered objective asks of optimal locations, beside the cones.

The ranked sum of some terms' costs is never less than their Σ⟨q, z⟩, and in an optimum it is
equal. That is a convex condition. Where it fails, one sort gives an inequality that says so.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from operator import itemgetter

from gmpy2 import mpq

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import total
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.objective import Objective, rank_weights
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded
from exactloc.solvers.optimal_set.carving import Corner, carve
from exactloc.solvers.optimal_set.conditions import Conditions, Tie, ball, common, tightest
from exactloc.solvers.optimal_set.inequalities import JointInequality, reduced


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
        demands = self.problem.facilities[i].demands
        for norm in set(demands.norms):
            rows = [(x, y, radius / w) for x, y, w, name in demands if w and name == norm]
            for p in self.problem.gauges[norm].polar_vertices if rows else ():
                a, b = p
                yield reduced(HalfPlane(p, min([a * x + b * y + r for x, y, r in rows])))

    def cut_at(
        self, objective: Objective, facilities: Sequence[int], corner: Corner
    ) -> JointInequality | None:
        """An inequality that cuts off these locations of one facility, or of all, if any does."""
        points = dict(zip(facilities, corner, strict=True))
        if all(self.locations[i] == point for i, point in points.items()):
            return None
        terms = sorted(self._costs(points), key=itemgetter(0), reverse=True)
        xs, ys, unit, _ = self.forces
        normals, gaps = dict.fromkeys(facilities, ORIGIN), []
        ranks = rank_weights(objective, len(terms))
        for rank, (cost, k, i, j, gradient, z) in zip(ranks, terms, strict=True):
            if rank or xs[k] or ys[k]:
                force = Vector(xs[k], ys[k]) / unit
                gaps.append(rank * cost - force.dot(z))
                normals[i] += gradient * rank - force
                if j is not None:
                    normals[j] -= gradient * rank - force
        if not (gap := total(gaps)):
            return None
        level = JointInequality(tuple(normals.values()), mpq(0))
        return level._replace(bound=level.excess(corner) - gap)

    def _costs(
        self, points: dict[int, Vector]
    ) -> Iterator[tuple[mpq, int, int, int | None, Vector, Vector]]:
        """For each term: its cost, number, two facilities, gradient w·p, and z."""
        problem, gauges = self.problem, self.problem.gauges
        rows: list[tuple[int, int, int | None, Vector, mpq, str | None]] = [
            (k, i, None, Vector(x - dx, y - dy), w, norm)
            for i, (x, y) in points.items()
            for k, (dx, dy, w, norm) in enumerate(
                problem.facilities[i].demands, problem.spans[i].start
            )
        ]
        if problem.objective is not None:
            links = enumerate(problem.links, problem.demand_count)
            rows += [(k, a, b, points[a] - points[b], v, norm) for k, (a, b, v, norm) in links]
        for k, i, j, z, weight, norm in rows:
            gradient = gauges[norm].subdifferential(z)[0] * weight
            yield gradient.dot(z), k, i, j, gradient, z
