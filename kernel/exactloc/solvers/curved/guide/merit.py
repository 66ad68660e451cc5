"""The smooth convex function that stands in for the problem, and Newton's step on it.

With each gauge and each max(u, 0) smoothed over a width in proportion to ε, it is

    Σ base · cost  +  Σ share · (K·t + Σ max(cost − t, 0))  +  M · Σ max(excess, 0).

The second part is the sum of the K largest costs once its threshold t is best. The third is an
exact penalty: above the true prices, M no longer moves the optimum.

The unknowns are nodes, of shape (2, count): the facilities, the ground, and (t, 0) for each tier.
"""

from typing import NamedTuple, cast

import numpy as np

from exactloc.solvers.curved.arrays import Array, object_array, two_to
from exactloc.solvers.curved.guide.arithmetic import Real, dot
from exactloc.solvers.curved.guide.cholesky import Cholesky
from exactloc.solvers.curved.guide.scaling import Scaled
from exactloc.solvers.curved.guide.smoothing import Hinges, Local, hinge, outer, times
from exactloc.solvers.curved.guide.working_set import WorkingSet


class Expansion(NamedTuple):
    """The merit near some nodes.

    The minimum for (1 − s)·ε is about nodes + newton + s · tangent. `decrement` is twice what the
    Newton step promises to gain, and `bias` is ε · ∂merit/∂ε: about what the smoothing adds.
    """

    value: Real
    bias: Real
    decrement: Real
    newton: Array
    tangent: Array
    local: Local
    slide: Array  # −ε · ∂slope/∂ε of each hinge
    excess: Array  # of each constraint


class _Runs:
    """Stretches of a list in which some indices stay the same."""

    def __init__(self, *indices: Array) -> None:
        changes = np.any([np.diff(index, prepend=-1) != 0 for index in indices], axis=0)
        self.starts = np.flatnonzero(changes)
        self.counts = np.diff(self.starts, append=len(changes))
        self.indices = [index[self.starts] for index in indices]

    def sums(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts, axis=-1)


class Merit:
    """The function for one working set. Each constraint's M is 2^raised times its first value.

    A length is smoothed over ε, or if its weight is below the mean, `grain`, its cost over
    ε · grain. A constraint is smoothed over ε / 2^raised.
    """

    def __init__(self, scaled: Scaled, working: WorkingSet, raised: Array) -> None:
        self.scaled, self.arithmetic = scaled, scaled.arithmetic
        rows, members, one = scaled.rows, working.members, self.arithmetic.real(1)
        self._base = self._choose_rows(members)[self.chosen]
        self._sharpness = self.arithmetic.array(object_array(two_to(-k) for k in raised.tolist()))
        self._weights = np.concatenate([scaled.weights, self._sharpness * 0 + 1])[self.chosen]
        self._added = self._weights * self._base
        self._points = scaled.points.take(self.chosen, axis=1)
        self.widest: Real = self._sharpness.max(initial=one)
        is_term = self.chosen < rows.terms
        self.grain: Real = self._weights[is_term].mean() if is_term.any() else one
        self._widths = self.grain / np.minimum(self._weights, self.grain)
        self._widths[~is_term] = self._sharpness[self.chosen[~is_term] - rows.terms]
        self._edges = _Runs(rows.heads[self.chosen], rows.tails[self.chosen])
        kinds = _Runs(rows.kinds[self.chosen])
        self._blocks = [
            (slice(start, start + count), scaled.smoothed(kind))
            for kind, start, count in zip(kinds.indices[0], kinds.starts, kinds.counts, strict=True)
        ]
        self._lay_out_hinges(working, members)
        self._lay_out_system()
        # About the most that the cost can change when every facility moves by 1.
        self.steepness: Real = self._added.sum() + self._rents.sum() + self.grain

    def _choose_rows(self, members: list[Array]) -> Array:
        """Set `chosen` to the rows that count, by kind. Returns the base of every row."""
        rows = self.scaled.rows
        base = self.arithmetic.zeros(rows.count)
        base[: rows.terms] += 1
        for group in self.scaled.frame.groups:
            base[group.terms] = self.arithmetic.real(group.base)
        counts = base > 0
        counts[: rows.terms] &= rows.costly
        counts[np.concatenate([np.arange(rows.terms, rows.count), *members])] = True
        chosen = np.flatnonzero(counts)
        self.chosen: Array = chosen[np.argsort(rows.kinds[chosen], kind="stable")]
        return base

    def _lay_out_hinges(self, working: WorkingSet, members: list[Array]) -> None:
        """Each hinge is factor · max(its row's cost − a node's x − bound, 0). Constraints lead."""
        scaled, rows, real = self.scaled, self.scaled.rows, self.arithmetic.real
        hinged = [np.arange(rows.terms, rows.count), *members]
        counts = [len(part) for part in hinged]
        place = np.zeros(rows.count, dtype=np.intp)
        place[self.chosen] = np.arange(len(self.chosen))
        self._hinged = place[np.concatenate(hinged)]
        self._tiers = np.repeat(np.arange(len(counts)) + rows.ground, counts)
        shares = [share for _, _, share in working.tiers]
        self._touched, self._among = np.unique(self._hinged, return_inverse=True)
        tier_factors = np.repeat(self.arithmetic.array(object_array(shares)), counts[1:])
        self._factors = np.concatenate([self._penalty() / self._sharpness, tier_factors])
        self._hinge_widths = np.concatenate([self._sharpness, tier_factors * 0 + self.grain])
        self._bounds = np.concatenate([scaled.bounds, self.arithmetic.zeros(sum(counts[1:]))])
        self._rents = np.array([real(rank * share) for _, rank, share in working.tiers])
        self._hinges, self._constraints = Hinges(), counts[0]

    def _penalty(self) -> Real:
        """A few times the greatest force that the terms can put on one facility."""
        rows = self.scaled.rows
        loads = self.arithmetic.zeros(rows.ground + 1)
        sums = self._edges.sums(self._added)
        for ends in self._edges.indices:
            np.add.at(loads, ends, sums)
        ranked = max((t[-1][0] for *_, t in self.scaled.frame.groups if t), default=0)
        return cast(Real, 8 * (loads[:-1].max() + ranked + self.grain))

    def _lay_out_system(self) -> None:
        """The ground has no equation, so its number goes to the right side, at the end."""
        rows, ranked = self.scaled.rows, self.chosen[self._hinged[self._constraints :]]
        self._ties = _Runs(rows.heads[ranked], rows.tails[ranked], self._tiers[self._constraints :])
        count = rows.ground + len(self._rents)
        self._order = np.array([*range(rows.ground), count, *range(rows.ground, count)])
        head, tail = (self._order[index] for index in self._edges.indices)
        a, b, tier = (self._order[index] for index in self._ties.indices)
        tiers = np.arange(rows.ground, count)
        inner = [(head, head), (tail, tail), (head, tail), (tail, head)]
        inner += [(a, tier), (b, tier), (tier, a), (tier, b), (tier, tier)]
        inner = [(np.where(column == count, count, row), column) for row, column in inner]
        right = [(node, np.full(len(node), count)) for node in (head, tail, tier, tiers)]
        self._system = Cholesky(count, *map(np.concatenate, zip(*inner, *right, strict=True)))

    def _spread(self, nodes: Array) -> Array:
        """x_head − x_tail for each row."""
        heads, tails = self._edges.indices
        return np.repeat(nodes[:, heads] - nodes[:, tails], self._edges.counts, axis=1)

    def _gathered(self, values: Array) -> Array:
        """For each row that has hinges, its weight times the sum over them of factor · value."""
        sums = self.arithmetic.zeros(len(self._touched))
        np.add.at(sums, self._among, self._factors * values)
        return cast(Array, sums * self._weights[self._touched])

    def _pulls(self, slopes: Array) -> Array:
        """The factor of each row's gradient in its force, if the hinges have these slopes."""
        pulls: Array = self._added.copy()
        pulls[self._touched] += self._gathered(slopes)
        return pulls

    def _linear_part(self, nodes: Array, costs: Array) -> Real:
        thresholds = nodes[0, self.scaled.rows.ground + 1 :]
        return cast(Real, (self._base * costs).sum() + (self._rents * thresholds).sum())

    def value(self, nodes: Array, epsilon: Real) -> Real:
        """The merit."""
        z, e = self._spread(nodes) - self._points, self._widths * epsilon
        costs = self._weights * _joined([g.value(z[:, at], e[at]) for at, g in self._blocks])
        value = self._linear_part(nodes, costs)
        if len(self._hinged):
            u = costs[self._hinged] - nodes[0, self._tiers] - self._bounds
            value += (self._factors * hinge(u, self._hinge_widths * epsilon)).sum()
        return value

    def expand(self, nodes: Array, epsilon: Real) -> Expansion:
        """The merit, Newton's step, and the tangent to the path of minima."""
        z, e = self._spread(nodes) - self._points, self._widths * epsilon
        parts = [gauge.expand(z[:, at], e[at]) for at, gauge in self._blocks]
        local = Local(*map(_joined, zip(*parts, strict=True)))
        costs, lift = self._weights * local.value, local.value - dot(local.gradient, z)
        value, hinges, hinged = self._linear_part(nodes, costs), self._hinges, self._hinged
        u = slide = costs[hinged] - nodes[0, self._tiers] - self._bounds
        pull = self._kept = self._added
        bias = self.arithmetic.real(0)
        if len(hinged):
            hinges.expand(u, self._hinge_widths * epsilon)
            slide = hinges.drift - hinges.curvature * self._weights[hinged] * lift[hinged]
            pull, self._kept = self._pulls(hinges.slope), self._pulls(hinges.kept)
            value += (self._factors * hinges.value).sum()
            bias = (self._factors * (hinges.value - hinges.slope * u)).sum()
        bias += (pull * lift).sum()
        excess = u[: self._constraints] / self._sharpness
        return Expansion(value, bias, *self._steps(local, pull, slide), local, slide, excess)

    def _steps(self, local: Local, pull: Array, slide: Array) -> tuple[Real, Array, Array]:
        """The decrement, Newton's step and the tangent."""
        sums, arithmetic, touched = self._edges.sums, self.arithmetic, self._touched
        stiffness, drift = local.curvature * self._kept, local.drift * self._kept
        if len(touched):
            gradient = local.gradient[:, touched]
            firmness = self._weights[touched] * self._gathered(self._hinges.curvature)
            stiffness[:, touched] += outer(gradient, firmness)
            drift[:, touched] += gradient * self._gathered(slide)
        forces, drifts = sums(local.gradient * pull), sums(drift)
        edge = sums(stiffness)[[0, 1, 1, 2]]
        push = np.array([forces[0], drifts[0], forces[1], drifts[1]])
        blocks, right = [edge, edge, -edge, -edge], [-push, push]
        if len(self._rents):
            ties, pushes = self._tier_blocks(local.gradient, slide)
            blocks, right = blocks + ties, right + pushes
        damping = arithmetic.two_to(-(arithmetic.bits * 3 // 4)) * self.grain
        entries = np.concatenate(blocks + right, axis=1)
        solution = self._system.solve(entries, arithmetic, damping)
        newton, tangent = solution.take(self._order, axis=2).swapaxes(0, 1)
        heads, tails = self._edges.indices
        decrement = (forces * (newton[:, tails] - newton[:, heads])).sum()
        if len(self._rents):
            decrement += (right[2][0] * newton[0, self._ties.indices[2]]).sum()
            decrement += (right[3][0] * newton[0, self.scaled.rows.ground + 1 :]).sum()
        return decrement, newton, tangent

    def _tier_blocks(self, gradient: Array, slide: Array) -> tuple[list[Array], list[Array]]:
        """The blocks that hold a threshold, in the order of `_lay_out_system`."""
        own, sums = slice(self._constraints, None), self._ties.sums
        factors, rows = self._factors[own], self._hinged[own]
        firmness = factors * self._hinges.curvature[own]
        x, y = sums(gradient[:, rows] * (self._weights[rows] * firmness))
        nil, none = x * 0, self._rents * 0
        column, row = np.array([x, nil, y, nil]), np.array([x, y, nil, nil])
        corner = np.array([sums(firmness), nil, nil, nil])
        pulls = [sums(factors * self._hinges.slope[own]), sums(factors * slide[own]), nil, nil]
        rents = np.array([-self._rents, none, none, none])
        return [-column, column, -row, row, corner], [np.array(pulls), rents]

    def _slopes(self, at: Expansion, step: Array, dz: Array, shrink: Real) -> Array:
        """The slope that a step predicts for each hinge."""
        rows = self._hinged
        rises = self._weights[rows] * dot(at.local.gradient[:, rows], dz[:, rows])
        rises -= step[0, self._tiers]
        return cast(Array, self._hinges.slope + self._hinges.curvature * rises + at.slide * shrink)

    def shares(self) -> Array:
        """Each constraint's price in the last expansion, as a share of its M."""
        return self._hinges.slope[: self._constraints] if self._constraints else np.zeros(0)

    @property
    def lightest(self) -> Real:
        """The least weight, as a share of the first M."""
        return cast(Real, self._weights.min() / self._penalty())

    def advance(self, at: Expansion, step: Array, shrink: Real) -> None:
        """Let the kept slopes follow a step from the last expansion."""
        dz = self._spread(step)
        slopes = at.local.gradient + times(at.local.curvature, dz)
        if shrink:
            slopes += at.local.drift * shrink
        for rows, gauge in self._blocks:
            gauge.advance(dz[:, rows], slopes[:, rows], shrink)
        if len(self._hinged):
            self._hinges.advance(self._slopes(at, step, dz, shrink))

    def forces(self, at: Expansion, step: Array, shrink: Real) -> Array:
        """The force of each row of the table that a step predicts. They balance, as the step does.

        The slope of a slack hinge falls as ε², so its tangent ends below 0. Such a row gets none.
        """
        dz, local, pull = self._spread(step), at.local, self._added
        if len(self._hinged):
            pull = self._pulls(np.maximum(self._slopes(at, step, dz, shrink), 0))
        turn = times(local.curvature, dz) + local.drift * shrink
        forces = local.gradient * pull + turn * (self._kept * (pull > 0))
        everywhere = self.arithmetic.zeros(2, self.scaled.rows.count)
        everywhere[0, self.chosen], everywhere[1, self.chosen] = forces
        return everywhere


def _joined(parts: list[Array] | tuple[Array, ...]) -> Array:
    return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=-1)
