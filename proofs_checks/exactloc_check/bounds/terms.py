"""The terms of the cost, and the limits, each as one table."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, chain, pairwise, repeat
from math import lcm
from operator import mul, sub
from typing import NamedTuple

from ..certificate import NO_DEMANDS, Demands, Link, Number, Point, Problem, Ranks
from ..rule import total
from .columns import Column, Vectors, column_of, quotient, vectors_of
from .lengths import Norm, lengths_above, too_long


class Table(NamedTuple):
    """Rows that each measure a vector z: x_i - d for each facility in turn, then x_i - x_j.

    `amounts` has the w of a term, or the L of a limit. `keys` are the two lists' names in a file.
    """

    spans: list[tuple[int, int]]
    points: Vectors
    links: Sequence[Link]
    amounts: Column
    norms: Sequence[str | None]
    keys: tuple[str, str]

    def place(self, index: int) -> str:
        """Where a row stands in the file."""
        for i, (start, stop) in enumerate(self.spans):
            if index < stop:
                return f"facilities[{i}].{self.keys[0]}[{index - start}]"
        return f"{self.keys[1]}[{index - len(self.points.xs)}]"


class Affine(NamedTuple):
    """The function X -> constant + the sum over the facilities of <(xs[i], ys[i]), x_i>."""

    xs: list[Number]
    ys: list[Number]
    constant: Number


def cost_table(problem: Problem) -> Table:
    """The demands and links."""
    return _table(problem.facilities, problem.links, ("demands", "links"))


def limit_table(problem: Problem) -> Table:
    """The rows of `within` and `limits`."""
    rows = [NO_DEMANDS] * len(problem.facilities)
    for i, site in problem.sites.items():
        rows[i] = site.within
    return _table(rows, problem.limits, ("within", "limits"))


def _table(rows: Sequence[Demands], links: Sequence[Link], keys: tuple[str, str]) -> Table:
    xs = list(chain.from_iterable(row.xs for row in rows))
    ys = list(chain.from_iterable(row.ys for row in rows))
    amounts = [*chain.from_iterable(row.weights for row in rows), *(link.weight for link in links)]
    norms = [*chain.from_iterable(row.norms for row in rows), *(link.norm for link in links)]
    spans = list(pairwise(accumulate((len(row.xs) for row in rows), initial=0)))
    return Table(spans, vectors_of(xs, ys), links, column_of(amounts), norms, keys)


def offsets_at(table: Table, locations: Sequence[Point], grid: int) -> Vectors:
    """The z of each row."""
    xs, ys = [x for x, _ in locations], [y for _, y in locations]
    here = vectors_of(xs, ys, lcm(table.points.unit, grid))
    there = table.points.over(here.unit)
    counts = [stop - start for start, stop in table.spans]
    axes = []
    for own, theirs in ((here.xs, there.xs), (here.ys, there.ys)):
        to_points = map(sub, chain.from_iterable(map(repeat, own, counts)), theirs)
        axes.append([*to_points, *(own[link.i] - own[link.j] for link in table.links)])
    return Vectors(axes[0], axes[1], here.unit)


def work_of(table: Table, q: Vectors) -> Affine:
    """The sum of <q, z> over the rows, as a function of the locations."""
    forces = []
    for values in (q.xs, q.ys):
        net = [total(values[start:stop]) for start, stop in table.spans]
        for link, value in zip(table.links, values[len(table.points.xs) :], strict=True):
            net[link.i] += value
            net[link.j] -= value
        forces.append([force and quotient(force, q.unit) for force in net])
    at_points = total(map(mul, q.xs, table.points.xs)) + total(map(mul, q.ys, table.points.ys))
    return Affine(forces[0], forces[1], -quotient(at_points, q.unit * table.points.unit))


def row_lengths(table: Table, polars: Mapping[str | None, Norm], z: Vectors, grid: int) -> Column:
    """`lengths_above`, with each row under its own norm."""
    groups = _by_norm(table)
    if len(groups) == 1:
        return lengths_above(polars[table.norms[0]], z, grid)
    parts = [lengths_above(polars[name], z.only(rows), grid) for name, rows in groups.items()]
    unit = lcm(*(part.unit for part in parts))
    values: list[Number] = [0] * len(table.norms)
    for rows, part in zip(groups.values(), parts, strict=True):
        for k, value in zip(rows, part.over(unit), strict=True):
            values[k] = value
    return Column(values, unit)


def first_too_long(
    table: Table, polars: Mapping[str | None, Norm], z: Vectors, most: Column, grid: int
) -> int | None:
    """A row for which `too_long` holds under its own norm, if there is one."""
    for name, rows in _by_norm(table).items():
        if len(rows) == len(table.norms):
            verdicts = too_long(polars[name], z, most, grid)
        else:
            theirs = Column([most.values[k] for k in rows], most.unit)
            verdicts = too_long(polars[name], z.only(rows), theirs, grid)
        if True in verdicts:
            return rows[verdicts.index(True)]
    return None


def _by_norm(table: Table) -> Mapping[str | None, Sequence[int]]:
    if table.norms and table.norms.count(table.norms[0]) == len(table.norms):
        return {table.norms[0]: range(len(table.norms))}
    groups: dict[str | None, list[int]] = {}
    for k, name in enumerate(table.norms):
        groups.setdefault(name, []).append(k)
    return groups


def ranked_groups(problem: Problem, terms: Table) -> list[tuple[int, int, Ranks | None]]:
    """All terms as (start, stop, ranks). Without ranks, the costs are added."""
    count = len(terms.norms)
    if problem.objective is not None:
        return [(0, count, problem.objective)]
    groups: list[tuple[int, int, Ranks | None]] = []
    done = 0
    for i, site in sorted(problem.sites.items()):
        if site.objective is not None:
            start, stop = terms.spans[i]
            groups += [(done, start, None), (start, stop, site.objective)]
            done = stop
    return [*groups, (done, count, None)]
