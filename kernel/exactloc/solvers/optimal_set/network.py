"""Solving the cone conditions on the link graph.

Facilities that must coincide become one node. A node that is pinned to a point, or has one
neighbour, passes its region on and leaves the graph. That empties a tree, and a second pass in
the other direction makes its regions exact. Only cycles of movable nodes need linear programs.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.solvers.optimal_set.conditions import Conditions, common
from exactloc.solvers.optimal_set.cycles import Core


class Network:
    """The optimal solutions with some facilities at given points. Raises `Infeasible` if none."""

    def __init__(self, conditions: Conditions, fixed: Mapping[int, Vector]) -> None:
        known = conditions.result.locations
        self._node = node = _nodes(conditions)
        pinned = {a for i, a in enumerate(node) if conditions.is_pinned(i)}
        limits: dict[int, list[HalfPlane]] = {a: [] for a in node if a not in pinned}
        for i, a in enumerate(node):
            if a in limits:
                limits[a] += conditions.half_planes(i)
        self._regions = {a: Region([known[a]]) for a in pinned}
        self._regions |= {a: common(planes) for a, planes in limits.items()}
        for i, point in fixed.items():
            self._regions[node[i]] = _meet(Region([point]), self._regions[node[i]])

        # x_a − x_b lies in cones[a][b]. Between pinned nodes the checker has seen to that.
        self._cones: dict[int, dict[int, Region]] = {a: {} for a in node}
        for i, j, cone in conditions.ties:
            a, b = node[i], node[j]
            if a != b and not (a in pinned and b in pinned):
                self._cones[a][b] = _meet(cone, self._cones[a].get(b, cone))
                self._cones[b][a] = -self._cones[a][b]
        self._leaves: list[tuple[int, int, Region]] = []
        self._peel()
        self._cores = [
            Core({a: self._regions[a] for a in nodes}, self._cones, known)
            for nodes in self._components()
        ]

    @cached_property
    def regions(self) -> tuple[tuple[Vector, ...], ...]:
        """For each facility, the vertices of the set of points that it takes in some solution."""
        regions = dict(self._regions)
        for core in self._cores:
            regions.update(core.regions())
        for leaf, parent, cone in reversed(self._leaves):
            regions[leaf] = _meet(regions[leaf], regions[parent] + cone)
        return tuple(regions[a].vertices for a in self._node)

    @cached_property
    def locations(self) -> tuple[Vector, ...]:
        """One solution."""
        points = {a: region.vertices[0] for a, region in self._regions.items()}
        for core in self._cores:
            points.update(core.locations)
        for leaf, parent, cone in reversed(self._leaves):
            allowed = Region([points[parent]], cone.rays)
            points[leaf] = _meet(self._regions[leaf], allowed).vertices[0]
        return tuple(points[a] for a in self._node)

    def _peel(self) -> None:
        """Take out pinned nodes and leaves for as long as there are any."""
        regions, cones = self._regions, self._cones
        waiting = list(cones)
        while waiting:
            a = waiting.pop()
            movable = regions[a].dimension > 0
            if movable and len(cones[a]) > 1:
                continue
            for b, cone in cones[a].items():
                regions[b] = _meet(regions[b], regions[a] + cones[b].pop(a))
                waiting.append(b)
                if movable:
                    self._leaves.append((a, b, cone))
            cones[a].clear()

    def _components(self) -> Iterator[list[int]]:
        unseen = {a for a, neighbours in self._cones.items() if neighbours}
        for start in sorted(unseen):
            if start in unseen:
                unseen.remove(start)
                nodes = [start]
                for a in nodes:
                    found = sorted(unseen.intersection(self._cones[a]))
                    unseen.difference_update(found)
                    nodes += found
                yield nodes


def _meet(first: Region, second: Region) -> Region:
    """The intersection. Most of the time few half-planes of the second cut the first, or none."""
    if first is second:
        return first
    cutting = [
        plane
        for plane in second.half_planes
        if first.rays or max(map(plane.excess, first.vertices)) > 0
    ]
    return common([*cutting, *first.half_planes]) if cutting else first


def _nodes(conditions: Conditions) -> list[int]:
    """For each facility, the first of those that links force to coincide with it."""
    count = len(conditions.problem.facilities)
    joined: list[list[int]] = [[] for _ in range(count)]
    for i, j, cone in conditions.ties:
        if not cone.rays:
            joined[i].append(j)
            joined[j].append(i)
    node = [-1] * count
    for first in range(count):
        waiting = [first]
        while waiting:
            if node[i := waiting.pop()] < 0:
                node[i] = first
                waiting += joined[i]
    return node
