"""The proof that no optimum leaves the regions: each side is a sum of the conditions.

It goes the way that the regions were found. Pinned facilities and leaves pass on what is known of
them, linear programs settle what lies on cycles, and the leaves return in reverse order.
"""

from collections.abc import Sequence
from functools import partial

from exactloc.geometry.generators import AXES
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.regions_proof import Lemma, Use
from exactloc.solvers.optimal_set.conditions import Conditions
from exactloc.solvers.optimal_set.cycles import Variables
from exactloc.solvers.optimal_set.extremes import Extremes
from exactloc.solvers.optimal_set.facts import Derived, Fact, Given, Known, Steps, Sum
from exactloc.solvers.optimal_set.graph import components, cutting, is_rigid
from exactloc.solvers.optimal_set.polytope import Row


def sides_of(
    conditions: Conditions, corners: Sequence[tuple[Vector, ...]]
) -> tuple[list[Lemma], list[list[list[Use]]]]:
    """The steps, and for each facility the uses for each edge and each side of its box."""
    known, steps = _Narrowing(conditions, corners).known, Steps()
    sides = []
    for own, ring in zip(known, corners, strict=True):
        edges = [(a - b).perpendicular() for a, b in zip(ring, (*ring[1:], ring[0]), strict=True)]
        sides.append([steps.uses(own.reason(normal)) for normal in (*edges, *AXES)])
    return steps.lemmas, sides


class _Narrowing:
    """Narrows what is `known` of each facility until it is that facility's region."""

    def __init__(self, conditions: Conditions, corners: Sequence[tuple[Vector, ...]]) -> None:
        self._corners, self._locations = corners, conditions.locations
        self.known = [_own_facts(conditions, i) for i in range(len(corners))]
        self._ties = self._tie_facts(conditions)  # about x_a − x_b, at [a][b]
        self._leaves: list[tuple[int, int, Known]] = []
        self._peel()
        while self._share_among_coinciding():
            self._peel()
        for nodes in components(self._ties):
            self._settle(nodes)
        for leaf, parent, tie in reversed(self._leaves):
            self._pass_on(parent, leaf, tie)

    def _is_done(self, a: int) -> bool:
        region = self.known[a].region
        return not region.rays and region.vertices == self._corners[a]

    def _tie_facts(self, conditions: Conditions) -> dict[int, dict[int, Known]]:
        facts: dict[int, dict[int, list[Given]]] = {a: {} for a in range(len(self.known))}
        for i, j, face, source in conditions.ties:
            if self.known[i].region.dimension or self.known[j].region.dimension:
                given = [Given(plane, source) for plane in face.half_planes]
                facts[i].setdefault(j, []).extend(given)
                facts[j].setdefault(i, []).extend(fact.reversed() for fact in given)
        return {a: {b: Known(listed) for b, listed in own.items()} for a, own in facts.items()}

    def _pass_on(self, a: int, b: int, tie: Known) -> bool:
        """Narrow b by what is known of a and of x_b − x_a. Returns whether that did anything."""
        if self._is_done(b):
            return False
        source, old = self.known[a], self.known[b]
        planes = cutting(old.region, (source.region + tie.region).half_planes)
        new = [Derived(p, b, partial(_both_reasons, source, tie, p.normal)) for p in planes]
        if new:
            self.known[b] = Known([*new, *old.facts])
        return self.known[b].region != old.region

    def _peel(self) -> None:
        ties, waiting = self._ties, list(self._ties)
        while waiting:
            a = waiting.pop()
            if len(ties[a]) < 2 or not self.known[a].region.dimension:
                for b, tie in ties[a].items():
                    self._pass_on(a, b, ties[b].pop(a))
                    self._leaves.append((a, b, tie))
                    waiting.append(b)
                ties[a].clear()

    def _rigid(self, a: int) -> list[int]:
        return [b for b, tie in self._ties[a].items() if is_rigid(tie.region)]

    def _tree_from(self, root: int) -> list[tuple[int, int]]:
        """The (parent, child) of a tree over the facilities that must coincide with the root."""
        parents, order = {root: root}, [root]
        for a in order:
            found = [b for b in self._rigid(a) if b not in parents]
            parents |= dict.fromkeys(found, a)
            order += found
        return [(parents[b], b) for b in order[1:]]

    def _share_among_coinciding(self) -> bool:
        """Gather what is known of each group, and hand it back. Returns whether any is pinned."""
        for root, *_ in components({a: self._rigid(a) for a in self._ties}):
            tree = self._tree_from(root)
            for a, b in [*((child, parent) for parent, child in reversed(tree)), *tree]:
                self._pass_on(a, b, self._ties[b][a])
        return any(ties and not self.known[a].region.dimension for a, ties in self._ties.items())

    def _settle(self, nodes: list[int]) -> None:
        """Each side that is still missing is a linear program, whose multipliers are its reason."""
        variables, facts = Variables(nodes), dict[Row, Fact]()
        for a in nodes:
            facts |= {variables.row(a, None, fact.plane): fact for fact in self.known[a].facts}
            for b, tie in self._ties[a].items():
                facts |= {variables.row(a, b, f.plane): f for f in tie.facts if a < b}
        extremes = Extremes(facts, variables.point(self._locations))
        for a in nodes:
            if self._is_done(a):
                continue
            new = []
            for plane in cutting(self.known[a].region, Region(self._corners[a]).half_planes):
                shares = extremes.multipliers(variables.form(a, plane.normal), plane.bound)
                parts = [(facts[row], share) for row, share in shares]
                new.append(Derived(plane, a, parts.copy))
            self.known[a] = Known([*new, *self.known[a].facts])
            for parent, child in self._tree_from(a):
                self._pass_on(parent, child, self._ties[child][parent])


def _own_facts(conditions: Conditions, i: int) -> Known:
    loosest_first = sorted(conditions.sourced_planes(i), reverse=True)
    return Known({p.normal: Given(p, source) for p, source in loosest_first}.values())


def _both_reasons(first: Known, second: Known, normal: Vector) -> Sum:
    return first.reason(normal) + second.reason(normal)
