"""What a proof says about the constraints: which of them it uses, and at what price."""

from collections.abc import Iterator

from exactloc.geometry.rationals import total
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.constraints import Constraint
from exactloc.model.evaluation import obstacle_name
from exactloc.model.problem import Problem
from exactloc.model.proof import Branch, Leaf, Proof, Side, sides_of


def leaves(problem: Problem, proof: Proof) -> Iterator[tuple[Leaf, list[tuple[Branch, Side]]]]:
    """Each leaf, with the branches above it and the side that it takes at each."""
    waiting: list[list[tuple[Branch, Side]]] = [[]]
    for node in proof.tree:
        way = waiting.pop()
        if isinstance(node, Leaf):
            yield node, way
        else:
            waiting += [[*way, (node, side)] for side in reversed(sides_of(problem, node))]


def used_constraints(problem: Problem, proof: Proof) -> tuple[Constraint, ...]:
    """The constraints without which the proof would fail."""
    used: set[Constraint] = set()
    for leaf, way in leaves(problem, proof):
        forces = net_forces(problem, proof, leaf, [side for _, side in way])
        used.update(Constraint("region", i) for i, force in enumerate(forces) if any(force))
        used.update(r.name for r, q in zip(problem.reaches, leaf.limits, strict=True) if q.price)
        used.update(obstacle_name(problem, *branch) for branch, _ in way)
    return tuple(sorted(used, key=lambda c: (c.facility is None, c.facility, c.key, c.position)))


def net_forces(problem: Problem, proof: Proof, leaf: Leaf, sides: list[Side]) -> list[Vector]:
    """The force f_i on each facility in a leaf. A region must bear any that is not 0."""
    forces = [ORIGIN] * len(problem.facilities)
    pushes: list[tuple[int, int | None, Vector]] = []
    if leaf.flow is not None:
        xs, ys, denominator, _ = proof.flows[leaf.flow]
        forces = [
            Vector(total(xs[s.start : s.stop]), total(ys[s.start : s.stop])) / denominator
            for s in problem.spans
        ]
        for k, link in enumerate(problem.links, problem.demand_count):
            pushes.append((link.i, link.j, Vector(xs[k], ys[k]) / denominator))
    pushes += [
        (r.i, r.j, Vector(q.x, q.y)) for r, q in zip(problem.reaches, leaf.limits, strict=True)
    ]
    pushes += [
        (s.facility, None, s.plane.normal * price)
        for s, price in zip(sides, leaf.sides, strict=True)
    ]
    for i, j, force in pushes:
        forces[i] += force
        if j is not None:
            forces[j] -= force
    return forces
