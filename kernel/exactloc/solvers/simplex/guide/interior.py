"""Mehrotra's predictor-corrector method, with Gondzio's correctors, on the problem's LP.

A term w·γ(z) is w·t with the slacks s_r = t − ⟨b°_r, z⟩ ≥ 0. Their multipliers λ_r ≥ 0 sum to w,
and Σ λ_r·b°_r is the term's force w·p. The method keeps every λ_r·s_r near μ while μ goes to 0.
Eliminating t, s and λ term by term leaves one sparse system in the facilities' motion.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from exactloc.solvers.simplex.guide.cholesky import Factors, Floats, Indices, Pattern

_MOST_STEPS = 100  # and one for each vertex of the largest ball
_LAST_MU = 1e-15  # of the coordinates' range times the least weight: then rounding error rules
_HEAVY = 100  # times the median weight
_DOUBT = 0.16  # the trend·(1 + trend) of a trend that is a fifth off
_BOLDNESS = 0.99  # the share of the way to the boundary that a step takes
_CORRECTORS = 2  # at most, for a step that goes less than _FAR_ENOUGH
_FAR_ENOUGH = 0.5
_AMBITION = 0.3  # how much further a corrector tries to go
_BAND = 10  # A corrector leaves each λ·s alone that is within this factor of its aim.


class Change(NamedTuple):
    """Δs and Δλ of some terms, and how much of each a step may take."""

    slacks: Floats
    loads: Floats
    primal: float
    dual: float


class Terms:
    """The terms under one gauge, links last. Arrays have a row per b°_r and a column per term.

    Only links have heads. The median weight is 1, and coordinates and gradients are at most 1.
    """

    def __init__(
        self, polar: Floats, tails: Indices, heads: Indices, points: Floats, weights: Floats
    ) -> None:
        self.polar, self.tails, self.heads = polar, tails, heads
        self.points, self.weights = points, weights
        self.links = slice(len(tails) - len(heads), None)
        # λ·s in units of μ. Heavy terms get more, or their stiffness would drown all others.
        self.care: Floats = np.maximum(1, weights / _HEAVY)
        self._lifted = np.concatenate([-polar, np.ones((1, polar.shape[1]))])

    def start(self, places: Floats, margin: float, care_of_links: float) -> None:
        """Take a point strictly inside, at which every p is 0."""
        self.care[self.links] *= care_of_links
        heights = np.einsum("kr,kt->rt", self.polar, self.differences(places) - self.points)
        self.slacks: Floats = heights.max(axis=0) + margin * self.care / self.weights - heights
        self.loads: Floats = _shares_of_origin(self.polar)[:, None] * self.weights

    def differences(self, places: Floats) -> Floats:
        """x_tail − x_head of each term."""
        z = places.take(self.tails, axis=1)
        z[:, self.links] -= places.take(self.heads, axis=1)
        return z

    def gathered(self, values: Floats, count: int, sign: int) -> Floats:
        """For each facility the sum over its terms, with this sign where it is the head."""
        return np.stack(
            [
                np.bincount(self.tails, row, count)
                + sign * np.bincount(self.heads, row[self.links], count)
                for row in values
            ]
        )

    def stiffness(self) -> Floats:
        """xx, xy and yy of how each force grows with z: the covariance of the b°_r under λ/s."""
        self._rates = self.loads / self.slacks
        self._total = self._rates.sum(axis=0)
        self.mean = np.einsum("kr,rt->kt", self.polar, self._rates) / self._total
        x, y = self.polar[:, :, None] - self.mean[:, None, :]
        pulled = self._rates * x
        parts = (pulled, x), (pulled, y), (self._rates * y, y)
        return np.stack([np.einsum("rt,rt->t", a, b) for a, b in parts])

    def _slack_change(self, motion: Floats, surplus: Floats) -> Floats:
        z = self.differences(motion)
        t = surplus / self._total + np.einsum("kt,kt->t", self.mean, z)
        change: Floats = np.einsum("kr,kt->rt", self._lifted, np.concatenate([z, t[None]]))
        return change

    def predict(self, motion: Floats) -> tuple[float, float]:
        """Take the step that aims at μ = 0. Returns the least and the most `trend`.

        That is Δs/s, and Δλ/λ is −1 less it. So it nears −1 if a slack is tight, and else 0.
        """
        self.trend = self._slack_change(motion, -self.weights)
        self.trend /= self.slacks
        return float(self.trend.min()), float(self.trend.max())

    def moments(self) -> Floats:
        """Σ λ·s, Σ λ·s·trend and Σ Δλ·Δs, which give the gap after any part of that step."""
        self._bend = self.trend + 1
        self._bend *= self.trend
        gaps = self.loads * self.slacks
        sums = (np.einsum("rt,rt->", gaps, factors) for factors in (self.trend, self._bend))
        return np.array([gaps.sum(), next(sums), -next(sums)])

    def doubts(self) -> int:
        """How many trends are far from both 0 and −1."""
        return int(np.count_nonzero(self._bend > _DOUBT) + np.count_nonzero(self._bend < -_DOUBT))

    def aim(self, mu: float) -> Floats:
        """Aim at μ, less the predictor's second-order error. Returns the forces to be cancelled."""
        self._aims = self._bend
        self._aims *= self.loads
        self._aims += mu * self.care / self.slacks
        return self._forces()

    def recentre(self, mu: float, change: Change, primal: float, dual: float) -> Floats:
        """Also aim to bring back each λ·s that so much of the change would take far from μ."""
        gaps = (self.slacks + primal * change.slacks) * (self.loads + dual * change.loads)
        most = _BAND * mu * self.care
        self._aims += np.maximum(gaps.clip(most / _BAND**2, most) - gaps, -most) / self.slacks
        return self._forces()

    def _forces(self) -> Floats:
        self._surplus = self._aims.sum(axis=0) - self.weights
        forces: Floats = np.einsum("kr,rt->kt", self.polar, self._aims)
        forces -= self._surplus * self.mean
        return forces

    def correct(self, motion: Floats) -> Change:
        """The step for that aim."""
        ds = self._slack_change(motion, self._surplus)
        dl = self._aims - self.loads
        dl -= self._rates * ds
        least = float((ds / self.slacks).min()), float((dl / self.loads).min())
        return Change(ds, dl, *(_reach(share / _BOLDNESS) for share in least))

    def advance(self, change: Change, primal: float, dual: float) -> None:
        """Go so far along the corrected step."""
        self.slacks = self.slacks + primal * change.slacks
        self.loads = self.loads + dual * change.loads


def _shares_of_origin(polar: Floats) -> Floats:
    """Positive shares with Σ share·b°_r = 0: the mean value coordinates of the origin."""
    lengths = np.sqrt((polar * polar).sum(axis=0))
    (x, y), (u, v) = polar / lengths, np.roll(polar / lengths, -1, axis=1)
    tangents = np.sqrt(((x - u) ** 2 + (y - v) ** 2) / ((x + u) ** 2 + (y + v) ** 2))
    shares: Floats = (tangents + np.roll(tangents, 1)) / lengths
    return shares / float(shares.sum())


class Outlook(NamedTuple):
    """Where the predictor points: the places, and for each gauge the trends and loads."""

    places: Floats
    trends: list[Floats]
    loads: list[Floats]


def follow_path(
    groups: list[Terms], pattern: Pattern, places: Floats, report: Callable[[int], None]
) -> Iterator[Outlook]:
    """Yield an outlook whenever every trend has become plainly 0 or −1, and the plainest at last.

    An early one is wrong if the problem has detail on a scale that μ has not yet come down to.
    """
    mass = sum(float(terms.care.sum()) * terms.polar.shape[1] for terms in groups)
    last_gap = _LAST_MU * mass * min(float(terms.weights.min()) for terms in groups)
    plainest, fewest, tight = None, np.inf, -1
    for step in range(_MOST_STEPS + max(terms.polar.shape[1] for terms in groups)):
        report(step)
        if (factors := _factors(groups, pattern)) is None:
            break
        motion = _motion(groups, factors, [terms.weights * terms.mean for terms in groups])
        lows, highs = zip(*(terms.predict(motion) for terms in groups), strict=True)
        gap, first, second = np.add.reduce([terms.moments() for terms in groups]).tolist()
        if not np.isfinite([gap, first, second]).all() or gap < last_gap:
            break
        doubts = sum(terms.doubts() for terms in groups)
        outlook = Outlook(places + motion, [t.trend for t in groups], [t.loads for t in groups])
        if not doubts:
            before, tight = tight, sum(int(np.count_nonzero(t.trend < -0.5)) for t in groups)
            plainest, fewest = outlook if tight == before else None, np.inf
            if tight != before:
                yield outlook
        elif doubts <= fewest:
            plainest, fewest = outlook, doubts
        primal, dual = _reach(min(lows)), _reach(-1 - max(highs))
        left = (1 - dual) * gap + (primal - dual) * first + primal * dual * second
        mu = min(1, max(0, left / gap)) ** 3 * gap / mass
        places = places + _advance(groups, factors, mu)
    if plainest is not None:
        yield plainest


class _Step(NamedTuple):
    motion: Floats
    changes: list[Change]
    primal: float
    dual: float


def _advance(groups: list[Terms], factors: Factors, mu: float) -> Floats:
    """Step towards μ, with correctors while they lengthen a short step. Returns the motion."""
    step = _step(groups, factors, [terms.aim(mu) for terms in groups])
    for _ in range(_CORRECTORS):
        if min(step.primal, step.dual) > _FAR_ENOUGH:
            break
        further = min(1, step.primal + _AMBITION), min(1, step.dual + _AMBITION)
        pairs = zip(groups, step.changes, strict=True)
        other = _step(groups, factors, [t.recentre(mu, change, *further) for t, change in pairs])
        if other.primal + other.dual <= step.primal + step.dual:
            break
        step = other
    # A step that is cut short stays further from the boundary, or the next would be short too.
    primal, dual = (share * (3 + share) / 4 for share in (step.primal, step.dual))
    for terms, change in zip(groups, step.changes, strict=True):
        terms.advance(change, primal, dual)
    return primal * step.motion


def _step(groups: list[Terms], factors: Factors, forces: list[Floats]) -> _Step:
    motion = _motion(groups, factors, forces)
    changes = [terms.correct(motion) for terms in groups]
    return _Step(motion, changes, min(c.primal for c in changes), min(c.dual for c in changes))


def _factors(groups: list[Terms], pattern: Pattern) -> Factors | None:
    """None if the floats have given out."""
    own, linked = np.zeros((3, pattern.size // 2)), []
    for terms in groups:
        stiffness = terms.stiffness()
        own += terms.gathered(stiffness, own.shape[1], 1)
        linked.append(stiffness[:, terms.links])
    if not (np.isfinite(own).all() and own[::2].min() > 1e-200):
        return None
    return Factors(pattern, own, np.concatenate(linked, axis=1))


def _motion(groups: list[Terms], factors: Factors, forces: list[Floats]) -> Floats:
    """The motion that cancels these forces of the terms."""
    pairs = zip(groups, forces, strict=True)
    return factors.solve(-np.add.reduce([t.gathered(f, factors.count, -1) for t, f in pairs]))


def _reach(change: float) -> float:
    """How much of a step keeps a value positive that the whole would change by this share."""
    return 1 / max(1, -change)
