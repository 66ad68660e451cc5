"""Terms cut into pieces that share their weight, which leaves the cost as it is.

A term without a row must pull as one sector does. Its pieces can lie in several sectors that
meet at its z, and so together they have any p that the term itself may have there.
"""

from collections.abc import Iterable

from gmpy2 import mpq

from exactloc.geometry.rationals import Exact
from exactloc.geometry.vector import Vector
from exactloc.model.flow import Flow
from exactloc.solvers.scaling import quotient
from exactloc.solvers.simplex.fan import Sector
from exactloc.solvers.simplex.guess import WHOLE
from exactloc.solvers.simplex.scaled import Scaled


class Split:
    """`problem` has the pieces. Each term's first piece takes its place, and the others go last."""

    def __init__(
        self, problem: Scaled, terms: Iterable[tuple[int, int, list[tuple[int, Sector]]]]
    ) -> None:
        """Each term is its bundle, its index there, and its shares by sector, of WHOLE in all."""
        self._whole = self.problem = problem
        # By column, which is a facility's demands or, last, the links: (index, share, sector).
        self._pieces: list[tuple[int, list[tuple[int, int, Sector]]]] = []
        if terms := list(terms):
            self._cut(terms)

    def _cut(self, terms: list[tuple[int, int, list[tuple[int, Sector]]]]) -> None:
        whole, count = self._whole, len(self._whole.xs)
        unit = 1 if whole.weight_scale is None else WHOLE
        weights = [[weight * unit for weight in column] for column in whole.weights]
        links = [(i, j, weight * unit, norm) for i, j, weight, norm in whole.links]
        xs, ys, norms = list(whole.xs), list(whole.ys), list(whole.norms)
        copies: dict[int, list[int]] = {}

        def part(weight: Exact, share: int) -> Exact:
            return weight * share if unit == WHOLE else quotient(weight * share, WHOLE)

        for bundle, index, shares in terms:
            (share, sector), *others = (pair for pair in shares if pair[0])
            if bundle < count:
                column, weight = weights[bundle], whole.weights[bundle][index]
                pieces = [(index, share, sector)]
                column[index] = part(weight, share)
                for share, sector in others:
                    pieces.append((len(column), share, sector))
                    column.append(part(weight, share))
                    copies.setdefault(bundle, []).append(index)
            else:
                i, j, weight, norm = whole.links[bundle - count]
                pieces = [(bundle - count, share, sector)]
                links[bundle - count] = i, j, part(weight, share), norm
                for share, sector in others:
                    pieces.append((len(links), share, sector))
                    links.append((i, j, part(weight, share), norm))
            self._pieces.append((min(bundle, count), pieces))
        for i, indices in copies.items():
            xs[i] = [*xs[i], *map(xs[i].__getitem__, indices)]
            ys[i] = [*ys[i], *map(ys[i].__getitem__, indices)]
            norms[i] = [*norms[i], *map(norms[i].__getitem__, indices)]
        scale = whole.weight_scale and whole.weight_scale * WHOLE
        self.problem = whole._replace(
            weight_scale=scale, xs=xs, ys=ys, weights=list(weights), norms=norms, links=links
        )

    def extend(self, demand_sectors: list[list[Sector]], link_sectors: list[Sector]) -> None:
        """Turn the sectors of the terms into those of the pieces."""
        columns = [*demand_sectors, link_sectors]
        for column, ((index, _, sector), *others) in self._pieces:
            columns[column][index] = sector
            columns[column] += [piece[2] for piece in others]

    def mended(self, flow: Flow) -> Flow:
        """The flow of the whole problem: each term takes the mean p of its pieces."""
        if not self._pieces:
            return flow
        vectors = list(flow.vectors)
        columns = [*map(list, flow.demand_indices), list(flow.link_indices)]
        known: dict[tuple[tuple[int, int], ...], int] = {}
        for column, pieces in self._pieces:
            indices = columns[column]
            key = tuple([(indices[index], share) for index, share, _ in pieces])
            if key not in known:
                known[key], x, y = len(vectors), mpq(0), mpq(0)
                for index, share in key:
                    x, y = x + share * vectors[index][0], y + share * vectors[index][1]
                vectors.append(Vector(x / WHOLE, y / WHOLE))
            indices[pieces[0][0]] = known[key]
        sizes = [*map(len, self._whole.xs), len(self._whole.links)]
        *demands, links = (tuple(row[:size]) for row, size in zip(columns, sizes, strict=True))
        return Flow(tuple(vectors), tuple(demands), links)
