"""Algorithm 4.4: walk once round the boundary of v₁B°, or else the facilities coincide."""

from collections.abc import Iterator

from exactloc.arrangement.flows import weighted_sum
from exactloc.arrangement.links import link_flows
from exactloc.geometry.predicates import angle_key
from exactloc.geometry.rationals import total
from exactloc.geometry.region import Region
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.flow import Candidate, Flow
from exactloc.model.problem import Problem
from exactloc.model.terms import Demands, Facility
from exactloc.solvers.paper.trace import Step
from exactloc.solvers.paper.walk import State, Walk


def solve_hybrid(problem: Problem, *, stored: bool = False) -> tuple[Candidate, tuple[Step, ...]]:
    """An optimum of a two-facility problem, and the update steps that were tried.

    It ends on every input: q moves one way along each side of v₁B°, and each step takes it
    across a divergence set that it cannot enter again on that side.
    """
    walk = Walk(problem, "hybrid", stored=stored)
    state: State | None = None
    for start, stop, direction in _sides(walk):
        if state is None or state.q != start:
            state = walk.start(start)
        while state.q != stop and not state.is_optimal:
            state = walk.update(state, direction)
        if state.is_optimal:
            return walk.result(state)
    return _coinciding(problem), tuple(walk.steps)


def _sides(walk: Walk) -> Iterator[tuple[Vector, Vector, Vector]]:
    """Where q starts and stops on each side of v₁B°, and Δp = b°_{r+1} − b°_r.

    Only the part within both divergence ranges is walked. Under one block norm that is all of
    the boundary, or none if Σw < v₁ at a facility, which is the paper's first test.
    """
    corners = walk.ball.vertices
    if len(corners) == 1:  # Without a link, q = 0 is all there is.
        yield ORIGIN, ORIGIN, ORIGIN
        return
    weight = total(link.weight for link in walk.problem.links if link.i != link.j)
    allowed = walk.second.divergence_range.intersection(-walk.first.divergence_range)
    assert allowed is not None  # Both hold the origin.
    sides = list(zip(corners, (*corners[1:], corners[0]), strict=True))
    # The side that faces the first b_r ends at the first b°_r, so it comes last.
    sides.sort(key=lambda side: angle_key((side[0] - side[1]).perpendicular()))
    for start, stop in (*sides[1:], sides[0]):
        if part := Region([start, stop]).intersection(allowed):
            direction = (stop - start) / weight
            ends = sorted(part.vertices, key=direction.dot)
            yield ends[0], ends[-1], direction


def _coinciding(problem: Problem) -> Candidate:
    """Both facilities at the optimum of all the demands together.

    The q of any optimal flow of that static problem lies in v₁B°. Those q form a convex set,
    which has a point inside v₁B° and, as the walk has shown, none on its boundary.
    """
    from exactloc.solvers.simplex import solve_simplex

    a, b = (facility.demands for facility in problem.facilities)
    both = Demands(a.xs + b.xs, a.ys + b.ys, a.weights + b.weights, a.norms + b.norms)
    (place,), static, _ = solve_simplex(
        Problem([Facility(both)], norm=problem.norm, norms=problem.norms)
    )
    (flows,) = static.demand_flows
    first, second = flows[: len(a)], flows[len(a) :]
    q = weighted_sum(second, b.weights)
    return Candidate((place, place), Flow.of((first, second), link_flows(problem, q)))
