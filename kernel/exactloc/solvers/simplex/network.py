"""The engine's state: where each facility is, which sector each term is in, and what is tight."""

from collections import defaultdict, deque
from collections.abc import Sequence
from heapq import heapify, heappush
from operator import attrgetter, mul

from exactloc.geometry.rationals import Exact, total
from exactloc.solvers.simplex.entries import Entry, Packing
from exactloc.solvers.simplex.fan import Sector, Wall

_px, _py = attrgetter("px"), attrgetter("py")
_SHORT = 32  # terms that are quicker to add in a plain loop


class Node:
    """A facility. Its force (fx, fy) is Σ ±w·p over its terms, joints left out."""

    __slots__ = ("cluster", "demands", "fx", "fy", "joint", "links", "x", "y")
    cluster: "Cluster"
    demands: "Demands"

    def __init__(self, x: Exact, y: Exact) -> None:
        self.x, self.y = x, y
        self.fx: Exact = 0
        self.fy: Exact = 0
        self.links: list[Link] = []
        self.joint: Link | None = None  # towards the first member of its cluster


class Bundle:
    """Terms w·γ(x_tail − x_head − d) with the same two ends. `tight` has the rows of each."""

    __slots__ = ("head", "sectors", "tail", "tight", "weights")
    tail: Node
    head: Node
    weights: Sequence[Exact]
    sectors: list[Sector]
    tight: "dict[int, list[Row]]"

    def pull(self, fx: Exact, fy: Exact) -> None:
        """Add a force at the tail, and its opposite at the head."""
        tail, head = self.tail, self.head
        tail.fx += fx
        tail.fy += fy
        head.fx -= fx
        head.fy -= fy

    def assign(self, index: int, sector: Sector) -> None:
        """Count a term as lying in another sector."""
        old, weight = self.sectors[index], self.weights[index]
        self.sectors[index] = sector
        self.pull(weight * (sector.px - old.px), weight * (sector.py - old.py))

    def is_at_apex(self, index: int) -> bool:
        """Whether the term's z is zero."""
        return self.tail.x == self.head.x and self.tail.y == self.head.y

    def force_of(self, index: int) -> tuple[Exact, Exact]:
        """w·p of a term that is no joint."""
        sector, weight = self.sectors[index], self.weights[index]
        fx, fy = weight * sector.px, weight * sector.py
        for row in self.tight.get(index, ()):
            fx -= row.load * row.nx
            fy -= row.load * row.ny
        return fx, fy


class Link(Bundle):
    """One link. A joint is a link held at z = 0, which makes its two ends one rigid body."""

    __slots__ = ("is_joint",)

    def __init__(self, tail: Node, head: Node, weight: Exact, sector: Sector, joint: bool) -> None:
        self.tail, self.head, self.weights, self.sectors = tail, head, (weight,), [sector]
        self.tight = {}
        self.is_joint = joint
        tail.links.append(self)
        head.links.append(self)
        if not joint:
            self.pull(weight * sector.px, weight * sector.py)


class Demands(Bundle):
    """The demands of one facility. Their head is the ground, a node that never moves.

    Each wall has a heap of the terms in its sector, keyed by −⟨n, d⟩, so the top is the term
    nearest to that wall wherever the facility is. A term that leaves a sector stays in the heap
    of its second wall until it comes to the top. The heaps are empty until the facility moves.
    """

    __slots__ = ("heaps", "packing", "xs", "ys")

    def __init__(
        self,
        node: Node,
        ground: Node,
        xs: Sequence[Exact],
        ys: Sequence[Exact],
        weights: Sequence[Exact],
        sectors: list[Sector],
        packing: Packing,
    ) -> None:
        self.tail, self.head, self.weights, self.sectors = node, ground, weights, sectors
        self.tight = {}
        self.xs, self.ys, self.packing = xs, ys, packing
        self.heaps: defaultdict[Wall, list[Entry]] = defaultdict(list)
        if len(sectors) > _SHORT:
            shares: dict[Sector, list[Exact]] = {sector: [] for sector in dict.fromkeys(sectors)}
            deque(map(list.append, map(shares.__getitem__, sectors), weights), maxlen=0)
            sums = list(map(total, shares.values()))
            node.fx += total(map(mul, sums, map(_px, shares)))
            node.fy += total(map(mul, sums, map(_py, shares)))
            return
        for k, sector in enumerate(sectors):
            node.fx += weights[k] * sector.px
            node.fy += weights[k] * sector.py

    def fill_heaps(self) -> None:
        """Enter every term, before the first move."""
        heaps, join, unit = self.heaps, self.packing.join, -self.packing.unit
        targets = {}
        for sector in dict.fromkeys(self.sectors):
            a, b = sector.right, sector.left
            targets[sector] = heaps[a], unit * a.nx, unit * a.ny, heaps[b], unit * b.nx, unit * b.ny
        terms = zip(range(len(self.xs)), self.xs, self.ys, self.sectors, strict=True)
        for index, x, y, sector in terms:
            first, ax, ay, second, bx, by = targets[sector]
            first.append(join(ax * x + ay * y, index))
            second.append(join(bx * x + by * y, index))
        for heap in heaps.values():
            heapify(heap)

    def is_at_apex(self, index: int) -> bool:
        return self.tail.x == self.xs[index] and self.tail.y == self.ys[index]

    def assign(self, index: int, sector: Sector) -> None:
        super().assign(index, sector)
        x, y = self.xs[index], self.ys[index]
        for wall in (sector.right, sector.left) if self.heaps else ():
            key = -(wall.nx * x + wall.ny * y) * self.packing.unit
            heappush(self.heaps[wall], self.packing.join(key, index))


class Row:
    """A tight wall: the equation ⟨n, z⟩ = 0 for one term, or with index −1, a starting pin.

    Its multiplier `load` takes load·n off the term's force. From 0 to `limit` that carries the
    term's p along an edge of B°. A pin belongs to no term, so its limit is 0.
    """

    __slots__ = ("bundle", "holder", "index", "limit", "load", "nx", "ny", "wall")
    holder: "Cluster"

    def __init__(self, bundle: Bundle, index: int, wall: Wall) -> None:
        self.bundle, self.index, self.wall = bundle, index, wall
        self.nx, self.ny = wall.nx, wall.ny
        self.limit = bundle.weights[index] * wall.jump if index >= 0 else 0
        self.load: Exact = 0
        bundle.tight.setdefault(index, []).append(self)

    def add_load(self, extra: Exact) -> None:
        """Change the multiplier, and with it the forces at both ends."""
        self.load += extra
        fx, fy = extra * self.nx, extra * self.ny
        tail, head = self.bundle.tail, self.bundle.head
        tail.fx -= fx
        tail.fy -= fy
        head.fx += fx
        head.fy += fy

    def remove(self) -> None:
        """Take the row out of the basis."""
        if self.load:
            self.add_load(-self.load)
        self.holder.rows.remove(self)
        siblings = self.bundle.tight[self.index]
        siblings.remove(self)
        if not siblings:
            del self.bundle.tight[self.index]

    def far_end(self) -> "Cluster":
        """The cluster at the end that does not hold this row."""
        tail = self.bundle.tail.cluster
        return self.bundle.head.cluster if tail is self.holder else tail


class Cluster:
    """Facilities that joints hold together. It has two degrees of freedom, and holds two rows.

    `members` lists each node after the one that its `joint` leads to. During a pivot (vx, vy)
    is the cluster's velocity, and `cause` is the row through which another cluster moves it.
    """

    __slots__ = ("cause", "members", "rows", "size", "vx", "vy")

    def __init__(self, first: Node) -> None:
        self.rows: list[Row] = []
        self.vx: Exact = 0
        self.vy: Exact = 0
        self.cause: Row | None = None
        self.members = [first]
        first.joint = None
        size = 0
        for node in self.members:
            node.cluster = self
            size += 2 + len(node.links)
            for link in node.links:
                if link.is_joint and link is not node.joint:
                    child = link.head if link.tail is node else link.tail
                    child.joint = link
                    self.members.append(child)
        self.size = size  # what it takes to walk the members and their links

    def hold(self, row: Row) -> None:
        """Become the cluster that answers for this row."""
        self.rows.append(row)
        row.holder = self

    def joint_forces(self) -> list[tuple[Link, Exact, Exact]]:
        """The w·p that each joint must carry to balance the members beyond it."""
        beyond = {node: (node.fx, node.fy) for node in self.members}
        forces = []
        for node in reversed(self.members):
            if (link := node.joint) is not None:
                fx, fy = beyond[node]
                parent = link.head if link.tail is node else link.tail
                gx, gy = beyond[parent]
                beyond[parent] = fx + gx, fy + gy
                forces.append((link, -fx, -fy) if link.tail is node else (link, fx, fy))
        return forces
