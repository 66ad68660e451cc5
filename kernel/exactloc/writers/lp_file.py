"""The problem as a linear program in the CPLEX LP format, with exact coefficients.

It rests on two identities, and on nothing that the solvers compute. A gauge is
γ(z) = min {Σ β_r : z = Σ β_r b_r, β ≥ 0}. The K largest of some costs c ≥ 0 sum to
min {K·t + Σ u : c ≤ t + u, t ≥ 0, u ≥ 0}, and falling rank weights are a mix of such sums. Rows and
columns are scaled until every number is a terminating decimal, which leaves the optimum as it is.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import ScopeError
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.evaluation import has_obstacles
from exactloc.model.problem import Problem
from exactloc.version import __version__
from exactloc.writers.lp_syntax import WIDTH, Addend, Writer, terminating_scale
from exactloc.writers.report import printable

_HEAD = f"""\
\\ A location problem, written by exactloc {__version__}. Every number is exact.
\\ (xI, yI) is the location of facility I.
\\ dI_M_R is a multiple of vertex R of the unit ball, in the way to facility I from its demand M.
\\ lK_R is the same for link K. Terms that always cost 0 are left out.
"""
_LIMITS = "\\ wI_M_R is the same for row M of facility I's within, and mK_R for limit K.\n"
_RANKS = """\
\\ tG_K is a multiple of the K-th largest cost of ranking G, and uK_TERM of a term's excess over it.
"""
_ZERO, _ONE = mpq(0), mpq(1)


class _Way(NamedTuple):
    """z = x_i − x_j − point, with no x_j for a demand. It costs `added` · γ(z) unranked."""

    name: str
    i: int
    j: int | None
    point: Vector
    norm: str | None
    added: mpq = _ZERO


class _Level(NamedTuple):
    """`drop` times the sum of the `size` largest costs of a ranking."""

    ranking: int
    size: int
    drop: mpq

    @property
    def threshold(self) -> Addend:
        """Its t, as a multiple of a variable."""
        return terminating_scale(self.drop), f"t{self.ranking}_{self.size}"

    def excess(self, way: _Way) -> list[Addend]:
        """A term's u. The maximum needs none."""
        return [(terminating_scale(self.drop), f"u{self.size}_{way.name}")] * (self.size > 1)


def lp_lines(problem: Problem) -> Iterator[str]:
    """The file, line by line. Its optimal value is the problem's optimum."""
    if problem.is_curved:
        raise ScopeError(
            "a linear program cannot state a curved norm; use a polygon such as polygon:64 in its "
            "place, or export the proof with --to coq"
        )
    if has_obstacles(problem):
        raise ScopeError(
            "a linear program cannot state forbidden polygons, since the ground outside them is "
            "not convex; give a region in their place, or export the proof with --to coq"
        )
    return _Program(problem).lines()


class _Program:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._writer = problem, Writer()
        self._columns = lru_cache(maxsize=1024)(self._columns_of)
        self._ranks: dict[int | None, tuple[mpq, list[_Level]]] = {}
        owners = [(None, problem.objective, problem.demand_count + len(problem.links))]
        own = ((i, f.objective, len(f.demands)) for i, f in enumerate(problem.facilities))
        for owner, objective, count in chain(owners, own):
            if objective is not None and count:
                weights = objective.weights(count)
                steps = enumerate(pairwise(weights), 1)
                levels = [_Level(owner or 0, k, a - b) for k, (a, b) in steps if a > b]
                self._ranks[owner] = weights[-1], levels

    def lines(self) -> Iterator[str]:
        problem = self._problem
        yield _HEAD + _LIMITS * bool(problem.reaches) + _RANKS * bool(problem.rankings)
        for i, facility in enumerate(problem.facilities):
            if facility.name is not None:
                comment = f"facility {i}: {printable(facility.name)}"
                yield from (f"\\ {comment[k : k + WIDTH]}\n" for k in range(0, len(comment), WIDTH))
        yield "Minimize\n"
        yield from self._writer.cost(self._costs())
        yield "Subject To\n"
        for way, weight, levels in self._terms():
            yield from self._way_rows(way)
            for level in levels:
                above = [(-a, v) for a, v in (level.threshold, *level.excess(way))]
                addends = [*self._length(way, weight), *above]
                yield from self._writer.scaled_row(
                    f"{way.name}_top{level.size}", addends, "<=", _ZERO
                )
        yield from self._constraint_rows()
        yield from self._writer.end(f"{c}{i}" for i in range(len(problem.facilities)) for c in "xy")

    def _terms(self) -> Iterator[tuple[_Way, mpq, list[_Level]]]:
        """Each term that can cost something, with its weight and the levels that rank it."""
        top = self._ranks.get(None, (_ONE, []))
        for i, facility in enumerate(self._problem.facilities):
            last, levels = self._ranks.get(i, top)
            for m, (x, y, w, norm) in enumerate(facility.demands):
                if w:
                    yield _Way(f"d{i}_{m}", i, None, Vector(x, y), norm, last * w), w, levels
        for k, (i, j, w, norm) in enumerate(self._problem.links):
            if w and i != j:
                yield _Way(f"l{k}", i, j, ORIGIN, norm, top[0] * w), w, top[1]

    def _costs(self) -> Iterator[Addend]:
        for way, _, levels in self._terms():
            yield from self._length(way, way.added)
            yield from ((level.drop * a, u) for level in levels for a, u in level.excess(way))
        for level in chain.from_iterable(levels for _, levels in self._ranks.values()):
            scale, t = level.threshold
            yield level.size * level.drop * scale, t

    def _columns_of(self, norm: str | None, added: mpq) -> list[tuple[mpq, Vector]]:
        """For each vertex of the ball, the length and the displacement of a unit of its column."""
        scales = [(terminating_scale(added, *b), b) for b in self._problem.gauges[norm].vertices]
        return [(scale, b * scale) for scale, b in scales]

    def _length(self, way: _Way, factor: mpq) -> list[Addend]:
        """factor · Σ β_r."""
        columns = enumerate(self._columns(way.norm, way.added))
        return [(factor * length, f"{way.name}_{r}") for r, (length, _) in columns]

    def _way_rows(self, way: _Way) -> Iterator[str]:
        """x_i − x_j − Σ β_r b_r = point."""
        columns = list(enumerate(self._columns(way.norm, way.added)))
        for axis, letter in enumerate("xy"):
            scale = terminating_scale(way.point[axis])
            addends = [(scale, f"{letter}{way.i}")]
            if way.j is not None:
                addends.append((-scale, f"{letter}{way.j}"))
            addends += [(-scale * b[axis], f"{way.name}_{r}") for r, (_, b) in columns if b[axis]]
            yield from self._writer.row(
                f"{way.name}_{letter}", addends, "=", scale * way.point[axis]
            )

    def _constraint_rows(self) -> Iterator[str]:
        for i, facility in enumerate(self._problem.facilities):
            planes = () if facility.region is None else facility.region.half_planes
            for k, ((a, b), bound) in enumerate(planes):
                addends = [(a, f"x{i}"), (b, f"y{i}")]
                yield from self._writer.scaled_row(f"region{i}_{k}", addends, "<=", bound)
        for (_, owner, k), i, j, centre, length, norm in self._problem.reaches:
            if i != j:
                way = _Way(f"m{k}" if owner is None else f"w{i}_{k}", i, j, centre, norm)
                yield from self._way_rows(way)
                addends = self._length(way, _ONE)
                yield from self._writer.scaled_row(f"{way.name}_most", addends, "<=", length)
