"""The problem as a linear program in the CPLEX LP format, with exact coefficients.

It rests on the definition of a gauge alone, γ(z) = min {Σ β_r : z = Σ β_r b_r, β ≥ 0}, and on
nothing that the solvers compute. LP readers disagree about fractions, so rows and columns are
scaled until every number is a terminating decimal. Neither kind of scaling changes the optimum.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from gmpy2 import lcm, mpq

from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.problem import Problem
from exactloc.version import __version__
from exactloc.writers.decimals import exact_decimal, recurring_part
from exactloc.writers.report import printable

_WIDTH = 100  # Some readers cut long lines short.
_HEAD = f"""\
\\ A location problem, written by exactloc {__version__}. Every number is exact.
\\ (xI, yI) is the location of facility I.
\\ dI_M_R is a multiple of vertex R of the unit ball, in the way to facility I from its demand M.
\\ lK_R is the same for link K. Terms that always cost 0 are left out.
"""


class _Term(NamedTuple):
    """weight · γ(x_i − x_j − point), with no x_j for a demand."""

    name: str
    i: int
    j: int | None
    point: Vector
    weight: mpq
    norm: str | None


def lp_lines(problem: Problem) -> Iterator[str]:
    """The file, line by line. Its optimal value is the problem's optimum."""
    gauges = problem.gauges

    @lru_cache(maxsize=1024)
    def columns(norm: str | None, weight: mpq) -> list[tuple[mpq, Vector]]:
        """For each vertex of the ball, the cost and the displacement of one unit of its column."""
        scales = [(_scale(weight, *b), b) for b in gauges[norm].vertices]
        return [(weight * scale, b * scale) for scale, b in scales]

    yield _HEAD
    for i, facility in enumerate(problem.facilities):
        if facility.name is not None:
            comment = f"facility {i}: {printable(facility.name)}"
            yield from (f"\\ {comment[k : k + _WIDTH]}\n" for k in range(0, len(comment), _WIDTH))
    addend = lru_cache(maxsize=4096)(_addend)
    yield "Minimize\n"
    costs = (
        f"{addend(cost)}{term.name}_{r}"
        for term in _terms(problem)
        for r, (cost, _) in enumerate(columns(term.norm, term.weight))
    )
    yield from _wrapped("cost:", costs)
    yield "Subject To\n"
    for term in _terms(problem):
        moves = [move for _, move in columns(term.norm, term.weight)]
        for axis, letter in enumerate("xy"):
            yield from _wrapped(f"{term.name}_{letter}:", _row(term, axis, moves, addend))
    yield "Bounds\n"
    for i in range(len(problem.facilities)):
        yield f" x{i} free\n y{i} free\n"
    yield "End\n"


def _terms(problem: Problem) -> Iterator[_Term]:
    for i, facility in enumerate(problem.facilities):
        for m, (x, y, weight, norm) in enumerate(facility.demands):
            if weight:
                yield _Term(f"d{i}_{m}", i, None, Vector(x, y), weight, norm)
    for k, (i, j, weight, norm) in enumerate(problem.links):
        if weight and i != j:
            yield _Term(f"l{k}", i, j, ORIGIN, weight, norm)


def _row(term: _Term, axis: int, moves: list[Vector], addend: Callable[[mpq], str]) -> list[str]:
    """One coordinate of x_i − x_j − Σ β_r b_r = point."""
    scale, letter = _scale(term.point[axis]), "xy"[axis]
    words = [f"{addend(scale)}{letter}{term.i}"]
    if term.j is not None:
        words.append(f"{addend(-scale)}{letter}{term.j}")
    words += [f"{addend(-scale * b[axis])}{term.name}_{r}" for r, b in enumerate(moves) if b[axis]]
    return [*words, f"= {exact_decimal(scale * term.point[axis])}"]


def _scale(*values: mpq) -> mpq:
    """A factor that makes all the values terminating decimals.

    A large one is divided by a power of ten, since floating-point solvers refuse large entries.
    """
    factor = lcm(*map(recurring_part, values))
    return mpq(factor) if factor < 100 else factor / mpq(10) ** (len(str(factor)) - 1)


def _addend(coefficient: mpq) -> str:
    sign = "- " if coefficient < 0 else "+ "
    return sign if abs(coefficient) == 1 else f"{sign}{exact_decimal(abs(coefficient))} "


def _wrapped(label: str, words: Iterable[str]) -> Iterator[str]:
    line = f" {label}"
    for k, word in enumerate(words):
        if len(line) + len(word) >= _WIDTH and k:
            yield f"{line}\n"
            line = "  "
        line += f" {word if k else word.removeprefix('+ ')}"
    yield f"{line}\n"
