"""Solving the conditions on the link graph.

Facilities that must coincide become one node. A node that is pinned to a point, or has one
neighbour, passes its region on and leaves the graph. That empties a tree, and a second pass in
the other direction makes its regions exact. Only cycles of movable nodes need linear programs.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.solvers.optimal_set.conditions import Conditions, common
from exactloc.solvers.optimal_set.graph import components, faces_between, is_rigid, meet

if TYPE_CHECKING:
    from exactloc.solvers.optimal_set.cycles import Core


class Network:
    """The optimal solutions with some facilities at given points. Raises `Infeasible` if none."""

    def __init__(self, conditions: Conditions, fixed: Mapping[int, Vector]) -> None:
        known = conditions.locations
        self._node = node = _nodes(conditions)
        pinned = {a for i, a in enumerate(node) if conditions.is_pinned(i)}
        limits: dict[int, list[HalfPlane]] = {a: [] for a in node if a not in pinned}
        for i, a in enumerate(node):
            if a in limits:
                limits[a] += conditions.half_planes(i)
        self._regions = {a: Region([known[a]]) for a in pinned}
        self._regions |= {a: common(planes) for a, planes in limits.items()}
        for i, point in fixed.items():
            self._regions[node[i]] = meet(Region([point]), self._regions[node[i]])

        # Within a node, and between pinned ones, the checker has seen to the ties.
        ties = ((node[i], node[j], face) for i, j, face, _ in conditions.ties)
        open_ties = (t for t in ties if t[0] != t[1] and not pinned.issuperset(t[:2]))
        self._faces = faces_between(node, open_ties)
        self._leaves: list[tuple[int, int, Region]] = []
        self._peel()
        self._cores: list[Core] = []
        for nodes in components(self._faces):
            from exactloc.solvers.optimal_set import cycles  # Most runs have none.

            regions = {a: self._regions[a] for a in nodes}
            self._cores.append(cycles.Core(regions, self._faces, known))

    @cached_property
    def regions(self) -> tuple[tuple[Vector, ...], ...]:
        """For each facility, the vertices of the set of points that it takes in some solution."""
        regions = dict(self._regions)
        for core in self._cores:
            regions.update(core.regions())
        for leaf, parent, face in reversed(self._leaves):
            regions[leaf] = meet(regions[leaf], regions[parent] + face)
        return tuple(regions[a].vertices for a in self._node)

    @cached_property
    def locations(self) -> tuple[Vector, ...]:
        """One solution."""
        points = {a: region.vertices[0] for a, region in self._regions.items()}
        for core in self._cores:
            points.update(core.locations)
        for leaf, parent, face in reversed(self._leaves):
            allowed = Region([points[parent]]) + face
            points[leaf] = meet(self._regions[leaf], allowed).vertices[0]
        return tuple(points[a] for a in self._node)

    def _peel(self) -> None:
        """Take out pinned nodes and leaves for as long as there are any."""
        regions, faces = self._regions, self._faces
        waiting = list(faces)
        while waiting:
            a = waiting.pop()
            movable = regions[a].dimension > 0
            if movable and len(faces[a]) > 1:
                continue
            for b, face in faces[a].items():
                regions[b] = meet(regions[b], regions[a] + faces[b].pop(a))
                waiting.append(b)
                if movable:
                    self._leaves.append((a, b, face))
            faces[a].clear()


def _nodes(conditions: Conditions) -> list[int]:
    """For each facility, the first of those that ties force to coincide with it."""
    node = list(range(len(conditions.locations)))
    joined: dict[int, list[int]] = {i: [] for i in node}
    for i, j, face, _ in conditions.ties:
        if is_rigid(face):
            joined[i].append(j)
            joined[j].append(i)
    for members in components(joined):
        for i in members:
            node[i] = members[0]
    return node
