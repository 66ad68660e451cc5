"""The proof that each point of a region is in some optimum: blocks and their witnesses."""

from collections.abc import Sequence

from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.regions_proof import Block
from exactloc.solvers.optimal_set.conditions import Conditions, Tie
from exactloc.solvers.optimal_set.cycles import Core
from exactloc.solvers.optimal_set.graph import components, faces_between, meet


def blocks_of(conditions: Conditions, corners: Sequence[Sequence[Vector]]) -> list[Block]:
    """What lies on and between cycles first, and then each further tie, outwards."""
    ties = [tie[:3] for tie in conditions.ties if _restricts(tie, corners)]
    regions = {a: Region(corners[a]) for i, j, _ in ties for a in (i, j)}
    faces = faces_between(regions, ties)
    pairs, waiting = [], list(faces)
    while waiting:
        if len(faces[leaf := waiting.pop()]) == 1:
            parent, _ = faces[leaf].popitem()
            a, b = sorted((leaf, parent))
            face = faces[parent].pop(leaf)
            witnesses = _pair_witnesses(regions[parent], regions[leaf], face)
            pairs.append(Block((a, b), [w if a == parent else w[::-1] for w in witnesses]))
            waiting.append(parent)
    cores = [
        Block(nodes, Core({a: regions[a] for a in nodes}, faces, conditions.locations).witnesses())
        for nodes in map(sorted, components(faces))
    ]
    return cores + pairs[::-1]


def _restricts(tie: Tie, corners: Sequence[Sequence[Vector]]) -> bool:
    """Whether the tie rules out some pair of points of its two regions."""
    ours, theirs = corners[tie.i], corners[tie.j]
    return min(len(ours), len(theirs)) > 1 and any(
        max(map(normal.dot, ours)) - min(map(normal.dot, theirs)) > bound
        for normal, bound in tie.face.half_planes
    )


def _pair_witnesses(first: Region, second: Region, face: Region) -> list[tuple[Vector, Vector]]:
    """Pairs (a, b) with a − b in the face. A corner is paired with a corner where it can be."""

    def partner(region: Region, point: Vector, sign: int) -> Vector:
        fitting = (corner for corner in region.vertices if (point - corner) * sign in face)
        return next(fitting, None) or meet(region, Region([point]) - face * sign).vertices[0]

    pairs = [(a, partner(second, a, 1)) for a in first.vertices]
    taken = {b for _, b in pairs}
    return pairs + [(partner(first, b, -1), b) for b in second.vertices if b not in taken]
