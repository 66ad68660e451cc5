"""What a valid proof of regions adds to the verdict."""

from .claim import RegionsClaim


def regions_statement(regions: RegionsClaim) -> str:
    """Whether the optimum is unique."""
    movable = sum(len(outline) > 1 for outline in regions.outlines)
    if not movable:
        return "optimal set: the optimum is unique"
    return (
        f"optimal set: the optimum is not unique; each stated region is exactly that facility's "
        f"optimal locations, and {movable} of {len(regions.outlines)} are more than a point"
    )
