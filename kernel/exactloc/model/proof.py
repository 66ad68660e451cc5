"""A solver's unchecked answer under the general rule: bounds by weak duality, over a tree.

Terms count through the demands of each facility in turn, then the links. Limits count as in
`Problem.reaches`. docs/reference/certificates.md states the rule.
"""

from collections.abc import Sequence
from itertools import chain
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import Exact, compact
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.flow import Candidate, Flow
from exactloc.model.problem import Problem


class Forces(NamedTuple):
    """The force q = μ·w·p of each term is (x, y) / denominator. Whole numbers check fastest.

    `multipliers` holds μ for each term if the problem has rankings, and is None otherwise.
    """

    xs: Sequence[Exact]
    ys: Sequence[Exact]
    denominator: int = 1
    multipliers: Sequence[Exact] | None = None

    @staticmethod
    def of(problem: Problem, flow: Flow) -> "Forces":
        """The forces w·p of a flow."""
        weights = term_weights(problem)
        indices = [*chain.from_iterable(flow.demand_indices), *flow.link_indices]
        components = ([compact(p[axis]) for p in flow.vectors] for axis in (0, 1))
        xs, ys = (list(map(mul, weights, map(c.__getitem__, indices))) for c in components)
        return Forces(xs, ys)

    def flow(self, problem: Problem) -> Flow:
        """The p of each term. It is 0 where μ·w is."""
        sizes = term_weights(problem)
        if self.multipliers is not None:
            sizes = list(map(mul, sizes, self.multipliers))
        vectors = [
            Vector(x, y) / (size * self.denominator) if size else ORIGIN
            for x, y, size in zip(self.xs, self.ys, sizes, strict=True)
        ]
        rows = [vectors[span.start : span.stop] for span in problem.spans]
        return Flow.of(rows, vectors[problem.demand_count :])


class LimitForce(NamedTuple):
    """The force ν·p of a limit, and its price ν ≥ 0."""

    x: Exact
    y: Exact
    price: Exact


class Branch(NamedTuple):
    """The facility is beyond some edge of `problem.obstacles(facility)[obstacle]`.

    One subtree per edge follows. Edge e runs from vertex e to vertex e + 1.
    """

    facility: int
    obstacle: int


class Side(NamedTuple):
    """A choice at a branch: the facility lies in this half-plane, ⟨normal, x⟩ ≤ bound.

    For the edge from a to b, the normal is (a_y − b_y, b_x − a_x): it points into the obstacle.
    """

    facility: int
    plane: HalfPlane


class Leaf(NamedTuple):
    """A bound for the placements on this way down. Without `flow`, it proves there are none.

    `flow` is an index into `Proof.flows`. `sides` has a price σ ≥ 0 for each `Side` above, which
    adds σ·(⟨normal, x⟩ − bound) to the cost.
    """

    flow: int | None
    limits: tuple[LimitForce, ...] = ()
    sides: tuple[Exact, ...] = ()


class Proof(NamedTuple):
    """The tree in preorder. The checker rounds roots up to multiples of 1 / root_denominator."""

    flows: tuple[Forces, ...]
    tree: tuple[Branch | Leaf, ...]
    root_denominator: int = 1


class Bounded(NamedTuple):
    """Feasible locations that cost at most `upper`, and a proof that none cost under `lower`."""

    locations: tuple[Vector, ...]
    lower: mpq
    upper: mpq
    proof: Proof

    @staticmethod
    def of(problem: Problem, candidate: Candidate, value: mpq) -> "Bounded":
        """An optimum of a plain problem, under the general rule."""
        proof = Proof((Forces.of(problem, candidate.flow),), (Leaf(0),))
        return Bounded(candidate.locations, value, value, proof)


class Relaxation(NamedTuple):
    """What a convex solver finds for a problem without its obstacles, but within some sides.

    It is one leaf. If `forces` is None it proves that nothing is feasible, and `locations` is
    empty. `locations` is also empty if only the lower bound was found; `upper` then means nothing.
    """

    locations: tuple[Vector, ...]
    lower: mpq
    upper: mpq
    forces: Forces | None
    limits: tuple[LimitForce, ...] = ()
    sides: tuple[Exact, ...] = ()
    root_denominator: int = 1


def sides_of(problem: Problem, branch: Branch) -> list[Side]:
    """The side beyond each edge of a branch's obstacle."""
    planes = problem.obstacles(branch.facility)[branch.obstacle].half_planes
    return [Side(branch.facility, HalfPlane(-normal, -bound)) for normal, bound in planes]


def term_weights(problem: Problem) -> list[Exact]:
    """The w of each term."""
    demands = chain.from_iterable(facility.demands.weights for facility in problem.facilities)
    return [*demands, *(compact(link.weight) for link in problem.links)]
