"""Where the simplex starts. A poor start costs time, and never the result."""

from collections.abc import Sequence
from typing import NamedTuple

from exactloc.geometry.rationals import Exact, total
from exactloc.geometry.vector import Vector
from exactloc.solvers.simplex.groups import Groups
from exactloc.solvers.simplex.instance import Basis
from exactloc.solvers.simplex.scaled import Scaled

# Each was tuned by counting pivots and crossed walls on the benchmark's problems.
_ENOUGH = 400  # demands from which to judge where a crowd is
_STIFFNESS = 3  # of a link as a spring, per unit of weight
_GRIP = 6  # of a lone demand on its facility, against the same weight spread out
_HOLD = 3  # A lone demand with over one part in so many of all the pull tends to keep its facility.
_SWEEPS = 4  # rounds of relaxing the springs
_RELUCTANCE = 8  # to merge facilities for being close


class Outset(NamedTuple):
    """Where the facilities start, the links that are joints, and the leader of each one's tree.

    `anchors` has the leaders that start on their only demand, and are held there by its rows.
    """

    xs: list[Exact]
    ys: list[Exact]
    joints: set[int]
    trees: list[int]
    anchors: set[int]

    @staticmethod
    def of(problem: Scaled, near: Sequence[Vector] | None) -> "Outset":
        """Near these locations, or else near each facility's demands."""
        if near is None:
            crowds = list(map(Crowd.of, problem.xs, problem.ys))
            forest = Forest(crowds, problem.weights, [link[:3] for link in problem.links])
            whole = problem.length_scale is not None
            xs, ys = (forest.centres(axis, whole=whole) for axis in (0, 1))
            return Outset(xs, ys, forest.joints, forest.trees, forest.anchors)
        scale, groups = problem.length_scale or 1, Groups(len(near))
        xs, ys = ([problem.on_grid(point[axis] * scale) for point in near] for axis in (0, 1))
        links = sorted(enumerate(problem.links), key=lambda pair: pair[1][2], reverse=True)
        joints = {k for k, (i, j, v, _) in links if v and near[i] == near[j] and groups.join(i, j)}
        return Outset(xs, ys, joints, groups.leaders(), set())

    def basis(self, problem: Scaled) -> Basis:
        """A first basis, in which each cluster is anchored or pinned where it starts."""
        xs, ys, fans = self.xs, self.ys, problem.fans
        sectors = list(map(problem.sectors_of, range(len(xs)), xs, ys))
        rows = {}
        for i in dict.fromkeys(self.trees):
            term, sector = (0, sectors[i][0]) if i in self.anchors else (-1, problem.sectors[0])
            rows[i] = [(i, term, sector.right), (i, term, sector.left)]
        links = [fans[n].sector_of(xs[i] - xs[j], ys[i] - ys[j]) for i, j, _, n in problem.links]
        return Basis(list(zip(xs, ys, strict=True)), sectors, links, self.joints, rows)


class Crowd(NamedTuple):
    """Roughly where a facility's demands are: the medians, and the interquartile ranges' sum."""

    centre: tuple[Exact, Exact]
    spread: Exact

    @staticmethod
    def of(xs: Sequence[Exact], ys: Sequence[Exact]) -> "Crowd | None":
        """Judged from a bounded number of the points. None if there are none."""
        if not xs:
            return None
        if len(xs) == 1:
            return Crowd((xs[0], ys[0]), 0)
        stride = 1 + len(xs) // _ENOUGH
        xs, ys = sorted(xs[::stride]), sorted(ys[::stride])
        middle, low, high = len(xs) // 2, len(xs) // 4, 3 * len(xs) // 4
        return Crowd((xs[middle], ys[middle]), xs[high] - xs[low] + ys[high] - ys[low])

    def yields(self, other: "Crowd", weight: Exact, pull: Exact) -> bool:
        """Whether the pull would easily draw a facility of that weight to the other centre."""
        (x, y), (u, v) = self.centre, other.centre
        distance = max(x - u, u - x) + max(y - v, v - y)
        return _RELUCTANCE * weight * distance < pull * min(self.spread, other.spread)


class Forest:
    """Links so heavy that their ends likely coincide. Each tree of them starts at one point.

    `joints` has the links' indices, and `trees` has for each facility the one that leads its tree.
    """

    def __init__(
        self,
        crowds: Sequence[Crowd | None],
        demand_weights: Sequence[Sequence[Exact]],
        links: Sequence[tuple[int, int, Exact]],
    ) -> None:
        self._crowds = crowds
        held = self._held = [total(weights) for weights in demand_weights]
        pulls = list(held)
        for i, j, weight in links:
            pulls[i] += weight
            pulls[j] += weight
        groups = Groups(len(held))
        self.joints = set()
        for k in sorted(
            range(len(links)), key=[link[2] for link in links].__getitem__, reverse=True
        ):
            i, j, weight = links[k]
            a, b = groups.leader(i), groups.leader(j)
            if a == b or not weight:
                continue
            lighter = held[a] if held[a] < held[b] else held[b]
            ours, theirs = crowds[a], crowds[b]
            if (
                not lighter
                or weight >= held[a] + held[b]
                or 2 * weight >= pulls[a]
                or 2 * weight >= pulls[b]
                or (ours and theirs and ours.spread and ours.yields(theirs, lighter, weight))
            ):
                self.joints.add(k)
                groups.join(a, b)
                held[a] += held[b]
                pulls[a] += pulls[b] - 2 * weight
        self.trees = groups.leaders()
        joined = {self.trees[links[k][0]] for k in self.joints}
        self._lone = {i for i in self.trees if i not in joined and len(demand_weights[i]) == 1}
        self.anchors = {i for i in self._lone if _HOLD * held[i] > pulls[i]}
        self._springs: dict[int, list[tuple[int, Exact]]] = {tree: [] for tree in self.trees}
        for i, j, weight in links:
            if (a := self.trees[i]) != (b := self.trees[j]):
                self._springs[a].append((b, _STIFFNESS * weight))
                self._springs[b].append((a, _STIFFNESS * weight))

    def centres(self, axis: int, *, whole: bool) -> list[Exact]:
        """One coordinate for each facility: the median of the centres in its tree.

        Whole coordinates are then drawn towards their neighbours, as if links were springs.
        """
        pooled: dict[int, list[Exact]] = {tree: [] for tree in self._springs}
        for crowd, tree in zip(self._crowds, self.trees, strict=True):
            if crowd is not None:
                pooled[tree].append(crowd.centre[axis])
        median = {tree: sorted(pool)[len(pool) // 2] for tree, pool in pooled.items()}
        place = dict(median)
        held = [mass * _GRIP if i in self._lone else mass for i, mass in enumerate(self._held)]
        masses = [
            (tree, held[tree] * median[tree], held[tree] + sum([k for _, k in springs]), springs)
            for tree, springs in self._springs.items()
            if springs and whole and tree not in self.anchors
        ]
        for tree, moment, mass, springs in masses * _SWEEPS:
            for other, stiffness in springs:
                moment += stiffness * place[other]
            place[tree] = int(moment // mass)
        return [place[tree] for tree in self.trees]
