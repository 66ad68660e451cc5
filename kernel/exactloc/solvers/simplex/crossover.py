"""From a guess to a basis, exactly. If the guess is right, that basis is optimal at once.

Links at their apex become joints, and one demand at its apex anchors a cluster. The terms on rays
give equations for the other clusters. One elimination of those yields the places and the loads.
A tight term that adds nothing to the basis is split, so that it keeps the p that was guessed.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, repeat

from exactloc.geometry.rationals import Exact
from exactloc.solvers.simplex.elimination import Elimination
from exactloc.solvers.simplex.fan import Sector, Wall
from exactloc.solvers.simplex.groups import Groups
from exactloc.solvers.simplex.guess import WHOLE, Guess
from exactloc.solvers.simplex.holders import GROUND, holders
from exactloc.solvers.simplex.instance import Basis, Instance
from exactloc.solvers.simplex.scaled import Scaled
from exactloc.solvers.simplex.splitting import Split

_ATTEMPTS = 3  # at dropping the rays that the exact places contradict, before all are dropped


def cross_over(problem: Scaled, guess: Guess) -> tuple[Instance, Split]:
    """The engine's state for a split copy of the problem, in the basis that the guess suggests."""
    crossover = _Crossover(problem, guess)
    rays = guess.rays
    for attempt in range(_ATTEMPTS + 1):
        if not (wrong := crossover.place(rays)):
            break
        rays = [ray for ray in rays if ray[0] not in wrong] if attempt + 1 < _ATTEMPTS else []
    split = Split(problem, crossover.spare_terms())
    instance = Instance(split.problem, crossover.basis(split))
    crossover.load(instance)
    return instance, split


class _Crossover:
    """Terms are numbered as in the guess. A cluster goes by one of its facilities, its leader."""

    def __init__(self, problem: Scaled, guess: Guess) -> None:
        self._problem, self._guess = problem, guess
        sizes = list(map(len, problem.xs))
        self._firsts = list(accumulate(sizes, initial=0))
        self._owners = list(chain.from_iterable(map(repeat, range(len(sizes)), sizes)))
        norms = chain(*problem.norms, (link[3] for link in problem.links))
        fans = problem.fans
        self._sectors = [fans[n].sectors[r] for n, r in zip(norms, guess.sectors, strict=True)]
        groups, demands = Groups(len(sizes)), len(self._owners)
        self._joints = {
            term - demands
            for term, _, _ in guess.apexes
            if term >= demands and groups.join(*problem.links[term - demands][:2])
        }
        self._leaders = groups.leaders()
        self._anchors: dict[int, int] = {}
        for term, _, _ in guess.apexes:
            if term < demands:
                self._anchors.setdefault(self._leaders[self._owners[term]], term)

    def _address(self, term: int) -> tuple[int, int]:
        """The term's bundle, and its index there."""
        if term >= len(self._owners):
            return len(self._leaders) + term - len(self._owners), 0
        return self._owners[term], term - self._firsts[self._owners[term]]

    def _ends(self, term: int) -> tuple[int, int, Exact, Exact]:
        """The clusters at the term's tail and head, and its d."""
        if term >= len(self._owners):
            i, j, _, _ = self._problem.links[term - len(self._owners)]
            return self._leaders[i], self._leaders[j], 0, 0
        i = self._owners[term]
        k = term - self._firsts[i]
        return self._leaders[i], GROUND, self._problem.xs[i][k], self._problem.ys[i][k]

    def place(self, rays: Sequence[tuple[int, ...]]) -> set[int]:
        """Solve for the places. Returns the terms that then lie opposite to their rays."""
        fixed = {leader: self._ends(term)[2:] for leader, term in self._anchors.items()}
        fixed[GROUND] = 0, 0
        self._rays, self._ray_ends = rays, [self._ends(term) for term, _ in rays]
        walls = [self._sectors[term].left for term, _ in rays]
        equations: list[dict[int, Exact]] = []  # in the unknowns 2·leader + axis
        sides = []
        for wall, (tail, head, dx, dy) in zip(walls, self._ray_ends, strict=True):
            equation: dict[int, Exact] = {}
            side = wall.nx * dx + wall.ny * dy
            for end, nx, ny in ((tail, wall.nx, wall.ny), (head, -wall.nx, -wall.ny)):
                if end in fixed:
                    side -= nx * fixed[end][0] + ny * fixed[end][1]
                elif tail != head:
                    if nx:
                        equation[2 * end] = nx
                    if ny:
                        equation[2 * end + 1] = ny
            equations.append(equation)
            sides.append(side)
        self._system = Elimination(equations)
        loose = [leader for leader in dict.fromkeys(self._leaders) if leader not in fixed]
        settled, rough = set(self._system.pivots.values()), (self._guess.xs, self._guess.ys)
        self._pins = {
            2 * leader + axis: self._problem.on_grid(rough[axis][leader])
            for leader in loose
            for axis in (0, 1)
            if 2 * leader + axis not in settled
        }
        values = self._system.solve(sides, self._pins)
        places = self._places = fixed | {i: (values[2 * i], values[2 * i + 1]) for i in loose}
        wrong = set()
        for k in self._system.pivots:
            tail, head, dx, dy = self._ray_ends[k]
            (x, y), (u, v) = places[tail], places[head]
            if walls[k].ux * (x - u - dx) + walls[k].uy * (y - v - dy) < 0:
                wrong.add(rays[k][0])
        return wrong

    def spare_terms(self) -> Iterator[tuple[int, int, list[tuple[int, Sector]]]]:
        """The tight terms that have no row, each by its address, with its shares by sector."""
        for k, (term, share) in enumerate(self._rays):
            if k not in self._system.pivots:
                sector = self._sectors[term]
                yield *self._address(term), [(WHOLE - share, sector), (share, sector.next)]
        used = {*self._anchors.values(), *(k + len(self._owners) for k in self._joints)}
        for term, first, second in self._guess.apexes:
            if term not in used:
                sector, more = self._sectors[term], min(second, WHOLE - first)
                rest = WHOLE - first - more, sector.fan.sectors[0]
                yield *self._address(term), [(first, sector), (more, sector.next), rest]

    def basis(self, split: Split) -> Basis:
        """Each term keeps the sector that was guessed, if it really lies in it."""
        problem, firsts = split.problem, self._firsts
        places = [self._places[leader] for leader in self._leaders]
        guessed = [self._sectors[a:b] for a, b in zip(firsts, [*firsts[1:], None], strict=True)]
        links = guessed.pop()
        split.extend(guessed, links)
        demand_sectors = list(map(_corrected, guessed, places, problem.xs, problem.ys))
        for k, (i, j, _, _) in enumerate(problem.links):
            x, y = places[i][0] - places[j][0], places[i][1] - places[j][1]
            if (x or y) and not links[k].holds(x, y):
                links[k] = links[k].fan.sector_of(x, y)
        return Basis(places, demand_sectors, links, self._joints, self._rows())

    def _rows(self) -> dict[int, list[tuple[int, int, Wall]]]:
        rows: dict[int, list[tuple[int, int, Wall]]] = {leader: [] for leader in self._leaders}
        for leader, term in self._anchors.items():
            sector, address = self._sectors[term], self._address(term)
            rows[leader] += (*address, sector.right), (*address, sector.left)
        anywhere = self._problem.sectors[0]
        across = Wall(anywhere, 0, -1, 1), Wall(anywhere, 1, 0, 1)
        for unknown in self._pins:
            rows[unknown // 2].append((unknown // 2, -1, across[unknown % 2]))
        pivots = self._system.pivots
        ends = [self._ray_ends[k][:2] for k in pivots]
        room = {leader: 2 - len(held) for leader, held in rows.items()}
        wishes = [unknown // 2 for unknown in pivots.values()]
        for k, holder in zip(pivots, holders(ends, wishes, room), strict=True):
            term = self._rays[k][0]
            rows[holder].append((*self._address(term), self._sectors[term].left))
        return rows

    def load(self, instance: Instance) -> None:
        """Give the rays their loads. What remains falls on anchors and pins."""
        forces: dict[int, Exact] = dict.fromkeys(range(2 * len(self._leaders)), 0)
        for leader, node in zip(self._leaders, instance.nodes, strict=True):
            forces[2 * leader] += node.fx
            forces[2 * leader + 1] += node.fy
        for (term, _), load in zip(self._rays, self._system.combine(forces), strict=True):
            if load:
                bundle, index = self._address(term)
                instance.bundles[bundle].tight[index][0].add_load(load)


def _corrected(
    sectors: list[Sector], place: tuple[Exact, Exact], xs: Sequence[Exact], ys: Sequence[Exact]
) -> list[Sector]:
    x, y = place
    for k, sector in enumerate(sectors):
        a, b, zx, zy = sector.right, sector.left, x - xs[k], y - ys[k]
        if a.nx * zx + a.ny * zy < 0 or b.nx * zx + b.ny * zy < 0:
            sectors[k] = sector.fan.sector_of(zx, zy)
    return sectors
