"""The optimum for every link factor, once the checker has accepted it."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.files import FilePath
from exactloc.geometry.rationals import Number, rational
from exactloc.geometry.vector import ORIGIN
from exactloc.model.path import Event, Piece, Sweep
from exactloc.model.problem import Problem
from exactloc.model.proof import Proof
from exactloc.results.certificate import certificate_dict, write_certificate
from exactloc.results.claims import problem_claim
from exactloc.results.faults import guarded, require_problem
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.path_certificate import path_claim, path_document
from exactloc.solvers.scope import require_convex_sum
from exactloc_check.identity import fingerprint
from exactloc_check.path.rule import check_path


@dataclass(frozen=True, repr=False)
class OptimalPath:
    """The optimum when every link's weight is multiplied by t. Get one from `path`.

    None exists unchecked: the constructor raises unless the checker accepts.
    """

    problem: Problem
    _sweep: Sweep

    def __post_init__(self) -> None:
        check_path(path_claim(self.problem, self._sweep))

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """The maximal intervals of t, within the path's range, on which the optimum is linear."""
        turns, locations = self._sweep.turns, [ORIGIN] * len(self.problem.facilities)
        ends = [*(turn.start for turn in turns[1:]), self._sweep.end]
        pieces = []
        for (start, demand_cost, link_cost, moves), end in zip(turns, ends, strict=True):
            for i, point in moves:
                locations[i] = point
            pieces.append(Piece(start, end, demand_cost, link_cost, tuple(locations)))
        return tuple(pieces)

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """Where two linked facilities merge or part, going by the locations of the pieces."""
        return tuple(self._events())

    def _events(self) -> Iterator[Event]:
        pairs_at: list[set[tuple[int, int]]] = [set() for _ in self.problem.facilities]
        for i, j, weight, _ in self.problem.links:
            for end in (i, j) if weight else ():
                pairs_at[end].add((min(i, j), max(i, j)))
        for old, new, turn in zip(
            self.pieces, self.pieces[1:], self._sweep.turns[1:], strict=False
        ):
            for i, j in sorted({pair for moved, _ in turn.moves for pair in pairs_at[moved]}):
                together = new.locations[i] == new.locations[j]
                if together != (old.locations[i] == old.locations[j]):
                    yield Event(new.start, "merge" if together else "part", i, j)

    def piece_at(self, t: Number) -> Piece:
        """The piece that holds t. At a breakpoint, where both are optimal, it is the later one."""
        factor, first, end = _factor(t, "t"), self.pieces[0].start, self._sweep.end
        if factor < first or (end is not None and factor > end):
            span = f"from {first} on" if end is None else f"from {first} to {end}"
            raise InputError(f"t: {factor} is outside this path, which runs {span}")
        return self.pieces[bisect_right(self.pieces, factor, key=lambda piece: piece.start) - 1]

    def cost(self, t: Number) -> mpq:
        """The optimum at the link factor t."""
        piece = self.piece_at(t)
        return piece.demand_cost + rational(t) * piece.link_cost

    @property
    def certificate(self) -> dict[str, object]:
        """The content of the certificate file, as a fresh dict that `json.dump` accepts."""
        return certificate_dict(path_document(self.problem, self._sweep))

    def write_certificate(self, path: FilePath) -> None:
        """Write the certificate file. If that fails, an older file of that name stays whole."""
        write_certificate(path_document(self.problem, self._sweep), path)

    @cached_property
    def fingerprint(self) -> str:
        """The problem's SHA-256, as the checker prints it."""
        return fingerprint(problem_claim(self.problem))

    def __repr__(self) -> str:
        turns = self._sweep.turns
        return f"<OptimalPath: pieces={len(turns)}, start={turns[0].start}, end={self._sweep.end}>"


def path(
    problem: Problem,
    *,
    start: Number = 0,
    end: Number | None = None,
    progress: Callable[[str], None] | None = None,
) -> OptimalPath:
    """The exact optimum for every link factor t from `start` to `end`, checked before it returns.

    The problem must be a sum under polygons, with no forbidden polygon. `progress` is as in
    `solve`. Raises `InfeasibleError` if it is proved that no placement is feasible.

    >>> found = path(Problem([[(0, 0, 2)], [(4, 0, 3)]], [(0, 1, 1)], norm="l1"))
    >>> [(piece.start, piece.demand_cost, piece.link_cost) for piece in found.pieces]
    [(mpq(0,1), mpq(0,1), mpq(4,1)), (mpq(2,1), mpq(8,1), mpq(0,1))]
    >>> found.events
    (Event(t=mpq(2,1), kind='merge', i=0, j=1),)
    """
    from exactloc.solvers.path import sweep_path

    require_problem(problem)
    first, last = factor_range(start, end, ("start", "end"))
    require_convex_sum(problem, "a path", "solve the problem at each link weight of interest")
    with guarded(problem, "path", progress) as report:
        report("solving")
        found = sweep_path(problem, first, last, report)
        report("checking")
        if isinstance(found, Proof):
            raise InfeasibleError(problem, found)
        return OptimalPath(problem, found)


def factor_range(
    start: Number, end: Number | None, names: tuple[str, str]
) -> tuple[mpq, mpq | None]:
    """The two ends of a range of t, which errors call by these names."""
    first, last = _factor(start, names[0]), None if end is None else _factor(end, names[1])
    if last is not None and last <= first:
        raise InputError(
            f"{names[1]}: {last} is not above {names[0]}, which is {first}; "
            "for a single link factor, solve the problem with those weights"
        )
    return first, last


def _factor(value: Number, place: str) -> mpq:
    try:
        factor = rational(value)
    except InputError as error:
        raise error.at(place) from None
    if factor < 0:
        raise InputError(f"{place}: the link factor {factor} is negative")
    return factor
