"""What must hold before the rule of regions has a meaning."""

from ..bounds.claim import Claim, Leaf
from ..bounds.form import check_convex
from ..certificate import Invalid
from ..form import check_length
from ..path.form import check_rising
from .claim import RegionsClaim


def check_regions_form(claim: Claim, regions: RegionsClaim) -> None:
    """The bounds meet by one leaf, each outline is convex, and the blocks have their shape."""
    if claim.bounds is None or claim.bounds.lower != claim.bounds.upper:
        raise Invalid("form", "optimal_set", "the lower and upper bound must be equal")
    if len(claim.flows) != 1 or len(claim.tree) != 1 or not isinstance(claim.tree[0], Leaf):
        raise Invalid("form", "optimal_set", "the proof must have one flow and one leaf")
    count = len(claim.problem.facilities)
    check_length(regions.outlines, count, "optimal_set.regions")
    check_length(regions.sides, count, "optimal_set.sides")
    for i, outline in enumerate(regions.outlines):
        if not len(outline) == len(set(outline)) in (1, 2):
            check_convex(outline, f"optimal_set.regions[{i}]")
    for k, step in enumerate(regions.steps):
        check_rising([step.plane.facility], count, f"optimal_set.steps[{k}].half_plane")
    for k, block in enumerate(regions.blocks):
        check_rising(block.facilities, count, f"optimal_set.blocks[{k}].facilities")
        for m, witness in enumerate(block.witnesses):
            check_length(witness, len(block.facilities), f"optimal_set.blocks[{k}].witnesses[{m}]")
