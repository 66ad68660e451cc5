"""Regions on a graph: what the solver and both halves of its proof have in common."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TypeAlias

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.region import Region
from exactloc.geometry.vector import ORIGIN
from exactloc.solvers.optimal_set.conditions import common

Faces: TypeAlias = dict[int, dict[int, Region]]
"""x_a − x_b lies in faces[a][b]."""


def faces_between(nodes: Iterable[int], ties: Iterable[tuple[int, int, Region]]) -> Faces:
    """All ties between each two nodes as one, seen from both ends."""
    faces: Faces = {a: {} for a in nodes}
    opposites: dict[int, tuple[Region, Region]] = {}  # Few distinct faces occur.
    for a, b, face in ties:
        face = faces[a][b] = meet(face, faces[a].get(b, face))
        if id(face) not in opposites:
            opposites[id(face)] = face, -face
        faces[b][a] = opposites[id(face)][1]
    return faces


def is_rigid(face: Region) -> bool:
    """Whether a tie with this face makes its ends coincide."""
    return not face.rays and face.vertices == (ORIGIN,)


def cutting(region: Region, planes: Iterable[HalfPlane]) -> list[HalfPlane]:
    """The half-planes that may cut something off. Most of the time they are few, or none."""
    return [p for p in planes if region.rays or max(map(p.excess, region.vertices)) > 0]


def meet(first: Region, second: Region) -> Region:
    """The intersection, which must not be empty."""
    planes = [] if first is second else cutting(first, second.half_planes)
    return common([*planes, *first.half_planes]) if planes else first


def components(neighbours: Mapping[int, Collection[int]]) -> Iterator[list[int]]:
    """The connected sets of more than one node. Each node follows one of its neighbours."""
    unseen = {a for a, others in neighbours.items() if others}
    for start in sorted(unseen):
        if start in unseen:
            unseen.remove(start)
            nodes = [start]
            for a in nodes:
                found = sorted(unseen.intersection(neighbours[a]))
                unseen.difference_update(found)
                nodes += found
            yield nodes
