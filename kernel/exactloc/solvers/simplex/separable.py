"""Problems whose balls are parallelograms with the same diagonals, such as `l1` or `linf`.

Such a norm is a·|⟨m, z⟩| + b·|⟨n, z⟩|, so the problem falls into two problems on a line.
"""

from collections.abc import Callable, Iterable, Sequence

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import Vector
from exactloc.model.flow import Flow
from exactloc.solvers.simplex.cuts import Line
from exactloc.solvers.simplex.fan import Wall
from exactloc.solvers.simplex.scaled import Scaled


def solve_separable(
    problem: Scaled, report: Callable[[str], None]
) -> tuple[tuple[Vector, ...], Flow]:
    """Optimal locations and their flow."""
    rights = {name: fan.sectors[0].right for name, fan in problem.fans.items()}
    lefts = {name: fan.sectors[0].left for name, fan in problem.fans.items()}
    first, second = (_line(problem, walls, report) for walls in (rights, lefts))
    m, n = rights[None], lefts[None]
    determinant = m.nx * n.ny - m.ny * n.nx
    places = list(zip(first.places, second.places, strict=True))
    locations = {
        (u, v): problem.unscaled(
            mpq(u * n.ny - v * m.ny, determinant), mpq(v * m.nx - u * n.nx, determinant)
        )
        for u, v in set(places)
    }
    known: dict[tuple[Exact, Exact, Exact], int] = {}

    def numbers(along_m: list[Exact], along_n: list[Exact], ws: Iterable[Exact]) -> tuple[int, ...]:
        keys = zip(along_m, along_n, ws, strict=True)
        return tuple([known.setdefault(key, len(known)) for key in keys])

    demands = tuple(
        numbers(first.forces(i), second.forces(i), weights) if weights else ()
        for i, weights in enumerate(problem.weights)
    )
    links = numbers(first.tensions(), second.tensions(), (link[2] for link in problem.links))
    unit = 2 * (problem.gradient_scale or 1)
    vectors = tuple(
        Vector(a * m.nx + b * n.nx, a * m.ny + b * n.ny) / (unit * weight or 1)
        for a, b, weight in known
    )
    return tuple(map(locations.__getitem__, places)), Flow(vectors, demands, links)


def _line(problem: Scaled, walls: dict[str | None, Wall], report: Callable[[str], None]) -> Line:
    """The problem across one wall. Its weights are doubled, since a gradient's jump is."""
    nx, ny = walls[None].nx, walls[None].ny
    jumps = {name: wall.jump for name, wall in walls.items()}
    points: list[Sequence[Exact]] = [
        [nx * x + ny * y for x, y in zip(xs, ys, strict=True)] if xs else ()
        for xs, ys in zip(problem.xs, problem.ys, strict=True)
    ]
    weights: list[Sequence[Exact]] = [
        [weight * jumps[norm] for weight, norm in zip(column, norms, strict=True)] if column else ()
        for column, norms in zip(problem.weights, problem.norms, strict=True)
    ]
    links = [(i, j, weight * jumps[norm]) for i, j, weight, norm in problem.links]
    return Line(points, weights, links, lambda: report("solving: minimum cuts"))
