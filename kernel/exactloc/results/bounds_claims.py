"""A proof under the general rule in the checker's types, and back."""

from exactloc.geometry.rationals import exact, rational
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded, Branch, Forces, Leaf, LimitForce, Proof
from exactloc.results.claims import checker_column, checker_number, checker_points, problem_claim
from exactloc_check.bounds import claim as checker


def bounds_claim(problem: Problem, result: Bounded | Proof) -> checker.Claim:
    """The claim of the bounds. For a proof alone, the claim that the problem is infeasible."""
    if isinstance(result, Proof):
        proof, bounds = result, None
    else:
        locations, lower, upper, proof = result
        ends = checker_number(lower), checker_number(upper)
        bounds = checker.Bounds(checker_points(locations), *ends)
    return checker.Claim(
        problem_claim(problem),
        bounds,
        list(map(forces_claim, proof.flows)),
        [checker.Branch(*n) if isinstance(n, Branch) else leaf_claim(n) for n in proof.tree],
        int(proof.root_denominator),
    )


def forces_claim(forces: Forces) -> checker.Forces:
    """A flow as the checker takes it."""
    xs, ys, denominator, multipliers = forces
    mu = None if multipliers is None else checker_column(multipliers)
    return checker.Forces(checker_column(xs), checker_column(ys), int(denominator), mu)


def leaf_claim(leaf: Leaf) -> checker.Leaf:
    """A leaf as the checker takes it."""
    limits = [
        (checker_number(x), checker_number(y), checker_number(nu)) for x, y, nu in leaf.limits
    ]
    return checker.Leaf(leaf.flow, limits, list(map(checker_number, leaf.sides)))


def claimed_result(claim: checker.Claim) -> Bounded | Proof:
    """The inverse of `bounds_claim`."""
    flows = tuple(
        Forces(
            [*map(exact, xs)], [*map(exact, ys)], unit, None if mu is None else [*map(exact, mu)]
        )
        for xs, ys, unit, mu in claim.flows
    )
    tree = tuple(Branch(*n) if isinstance(n, checker.Branch) else _leaf(n) for n in claim.tree)
    proof = Proof(flows, tree, claim.root_denominator)
    if claim.bounds is None:
        return proof
    locations, lower, upper = claim.bounds
    return Bounded(tuple(map(Vector.of, locations)), rational(lower), rational(upper), proof)


def _leaf(leaf: checker.Leaf) -> Leaf:
    limits = tuple(LimitForce(*map(exact, row)) for row in leaf.limits)
    return Leaf(leaf.flow, limits, tuple(map(exact, leaf.sides)))
